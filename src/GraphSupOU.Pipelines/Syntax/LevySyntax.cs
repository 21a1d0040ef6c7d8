using System.Text.Json.Nodes;

namespace GraphSupOU.Pipelines;

/// <summary>
/// Shocks written out in a pipeline file, as functions of the number of nodes. One number stands for the same value at every node.
/// </summary>
internal static class LevySyntax
{
    private static readonly Shape<ValueList<double>> Numbers = Shape.Number.OneOrMore();

    /// <summary>A list of single numbers is a diagonal.</summary>
    public static Shape<ValueList<ValueList<double>>> Rows { get; } =
        Numbers.OneOrMore() with
        {
            Label = "a number, a list of variances, or a list of rows",
        };

    private static readonly Shape<Func<int, Fin<JumpLaw>>> Jumps = Shape.Section<Func<int, Fin<JumpLaw>>>(options =>
    {
        var family = options.Required("family", Shape.Choice("normal", "student-t", "exponential", "gamma"), "The law of a jump.");
        var moments = new Moments(options, family is "exponential" or "gamma" ? 1 : 0);
        var degrees = options.Optional("degrees", Shape.Number, 5, "For student-t: the degrees of freedom, above 2.");
        var shape = options.Optional("shape", Shape.Number, 1, "For gamma: the shape.");
        return () =>
            moments.Tried(
                options.Only(
                    family,
                    family switch
                    {
                        "normal" => ["family", .. Moments.Keys],
                        "student-t" => ["family", "degrees", .. Moments.Keys],
                        "exponential" => ["family", "mean"],
                        _ => ["family", "shape", "mean"],
                    }
                ),
                (mean, covariance) =>
                    (
                        family switch
                        {
                            "normal" => JumpLaw.Normal(mean, covariance),
                            "student-t" => JumpLaw.StudentT(degrees, mean, covariance),
                            _ => JumpLaw.Gamma(shape, mean),
                        }
                    )
            );
    });

    public static Shape<Func<int, Fin<LevyBasis>>> Basis { get; } =
        Shape.Section<Func<int, Fin<LevyBasis>>>(options =>
        {
            var family = options.Required(
                "family",
                Shape.Choice("compound-poisson", "gaussian", "normal-inverse-gaussian", "drift", "sum"),
                "The kind of shocks."
            );
            var intensity = options.Optional("intensity", Shape.Number, 1, "For compound-poisson: the jumps per unit time.");
            var jumps = options.Maybe("jumps", Jumps, "For compound-poisson: the law of a jump, by default standard normal.");
            var moments = new Moments(options, 0);
            var shape = options.Optional(
                "shape",
                Shape.Number,
                1,
                "For normal-inverse-gaussian: the smaller, the heavier the tails. Its 'mean' is the location."
            );
            var skew = options.Optional("skew", Numbers, [0], "For normal-inverse-gaussian: the direction in which large shocks lean.");
            var terms = options.Optional("terms", Term.OneOrMore(), [], "For sum: the shocks to add, each written as 'levy' is.");
            return () =>
                family switch
                {
                    "compound-poisson" => Check
                        .All(options.Only(family, "family", "intensity", "jumps"), Check.Positive(intensity, "The intensity"))
                        .Map<Func<int, Fin<LevyBasis>>>(_ =>
                            nodes =>
                                (jumps?.Invoke(nodes) ?? JumpLaw.StandardNormal(nodes)).Bind(law =>
                                    LevyBasis.CompoundPoisson(intensity, law)
                                )
                        ),
                    "sum" => Check
                        .All(options.Only(family, "family", "terms"), Check.That(terms.Count > 0, "missing-key", $"sum needs 'terms'."))
                        .Map<Func<int, Fin<LevyBasis>>>(_ =>
                            nodes => terms.Select(term => term(nodes)).Collect().Bind(all => LevyBasis.Sum(all))
                        ),
                    "gaussian" => moments.Tried(options.Only(family, ["family", .. Moments.Keys]), (mean, covariance) =>
                        LevyBasis.Gaussian(mean, covariance)
                    ),
                    "drift" => moments.Tried(options.Only(family, "family", "mean"), (mean, _) => LevyBasis.Drift(mean)),
                    _ => moments.Tried(
                        options.Only(family, ["family", "shape", "skew", .. Moments.Keys]),
                        (mean, covariance) =>
                            Vector(skew, mean.Count, "skew")
                                .Bind(lean => LevyBasis.NormalInverseGaussian(shape, mean, lean, covariance)),
                        skew.Count
                    ),
                };
        });

    private static Shape<Func<int, Fin<LevyBasis>>> Term =>
        new("a mapping", () => new JsonObject { ["$ref"] = "#/$defs/levy" }, (node, what, checker) => Basis.Read(node, what, checker));

    public static Fin<ValueList<double>> Vector(ValueList<double> given, int nodes, string name) =>
        given.Count == 1 ? Enumerable.Repeat(given[0], nodes).ToValueList()
        : given.Count == nodes ? given
        : CodedError.Invalid($"'{name}' has {given.Count} values for {nodes} nodes. Give one for all, or one for each.");

    public static Fin<Matrix> Covariance(ValueList<ValueList<double>> rows, double correlation, int nodes) =>
        rows.All(row => row.Count == 1)
            ? Vector([.. rows.Select(row => row[0])], nodes, "covariance")
                .Map(variances =>
                    Matrix.Create(nodes, nodes, (i, j) =>
                        i == j ? variances[i] : correlation * Math.Sqrt(Math.Abs(variances[i] * variances[j]))
                    )
                )
            : Check
                .All(
                    Check.That(
                        rows.Count == nodes && rows.All(row => row.Count == nodes),
                        $"'covariance' must have a row and a column for each of the {nodes} nodes."
                    ),
                    Check.That(correlation == 0, $"Give either a whole covariance matrix or 'correlation', not both.")
                )
                .Map(_ => Matrix.Create(nodes, nodes, (i, j) => rows[i][j]));

    private sealed class Moments(SectionReader options, double defaultMean)
    {
        public static readonly string[] Keys = ["mean", "covariance", "correlation"];

        private readonly ValueList<double>? mean = options.Maybe(
            "mean",
            Numbers,
            "The mean at each node: by default 0, or 1 for exponential and gamma jumps."
        );
        private readonly ValueList<ValueList<double>> rows = options.Optional(
            "covariance",
            Rows,
            [
                [1],
            ],
            "The covariance."
        );
        private readonly double correlation = options.Optional("correlation", Shape.Number, 0, "The correlation between every two nodes.");

        /// <summary>The builder for any number of nodes, once it has been tried on the number that the values imply.</summary>
        public Fin<Func<int, Fin<T>>> Tried<T>(Error? stray, Func<ValueList<double>, Matrix, Fin<T>> build, int otherLength = 1)
        {
            Fin<T> For(int nodes) =>
                from level in Vector(mean ?? [defaultMean], nodes, "mean")
                from spread in Covariance(rows, correlation, nodes)
                from built in build(level, spread)
                select built;
            var implied = new[] { 2, mean?.Count ?? 1, rows.Count, otherLength }.Max();
            return stray ?? Limits.CheckNodes(implied) ?? For(implied).Map<Func<int, Fin<T>>>(_ => For);
        }
    }
}
