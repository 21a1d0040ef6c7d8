namespace GraphSupOU.Pipelines;

internal static class GmmStep
{
    public static StepDefinition Definition { get; } = new(
        "gmm",
        "The generalised method of moments. It takes any graph, rivers included.",
        Needs: Stage.Series, Gives: Stage.Fit, Read
    )
    {
        FitDetails = fit => fit.Gmm is { } details ? GmmJson.Of(details) : null,
    };

    private static Planner Read(SectionReader options)
    {
        var fits = new FitSyntax(options, family => new GmmEstimator(family));
        var lags = options.Maybe("lags", Shape.Whole(1, 1000).OneOrMore(), "For levels: the greatest lag matched, or else 5.");
        var held = options.Optional(
            "fixed",
            LevySyntax.Rows.ByName() with
            {
                Label = "a mapping from names to values",
            },
            [],
            "Parameters to hold, such as {alpha: 3, mean: 0}. mean and covariance hold all their entries; \"mean[node]\" and \"covariance[node,node]\" hold one."
        );
        var estimator = new GmmEstimator
        {
            Fixed =
            [
                .. held.Where(pair => !IsWhole(pair.Key) && pair.Value is [[_]]).Select(pair => new FixedValue(pair.Key, pair.Value[0][0])),
            ],
            Increments = options.MaybeValue(
                "increments",
                Shape.Flag,
                "Whether to match the series' changes, which suits long memory and large graphs, and not its levels as the paper does. "
                    + "By default it does, unless you give a key that is for levels, fit pairs, or restrict the Lévy moments."
            ),
            Sampling = FitSyntax.Sampling(options),
            Moments = options.MaybeValue(
                "moments",
                Shape.Choice<MomentSet>(),
                "For levels: what to match of each lagged product, or else symmetric, and on a directed graph vec. The paper's is vech."
            ),
            Weight = options.MaybeValue(
                "weight",
                Shape.Choice<GmmWeight>(),
                "For levels: the weight, or else efficient. With too many moments for the rows, that falls back to diagonal."
            ),
            Kernel = options.MaybeValue(
                "kernel",
                Shape.Choice<HacKernel>(),
                "For levels: the lag window of the long-run variances, or else quadratic-spectral."
            ),
            Bandwidth = options.MaybeValue(
                "bandwidth", Shape.Number, "For levels: its bandwidth in rows, or else one chosen from the data."),
            Covariance = options.Optional(
                "covariance",
                Shape.Choice<CovarianceForm>(),
                CovarianceForm.Full,
                "The form of the Lévy covariance."
            ),
            ExtraMoments = options.MaybeValue(
                "extra-moments",
                Shape.Number,
                "For levels: δ, or else 4. The shocks are taken to have 4 + δ moments when the condition for a normal limit is checked."
            ),
            Level = FitSyntax.Level(options),
            Intervals = options.Optional("intervals", Shape.Flag, true, "Whether to find standard errors and the weak dependence."),
            MovingSeasons = FitSyntax.MovingSeasons(options),
        };

        // The entries of a whole mean or covariance are named only once the nodes are known.
        if (held.Any(pair => IsWhole(pair.Key)))
            estimator = estimator with { Increments = estimator.Increments ?? false };

        Fin<Fit> Fit(RunState state, GmmEstimator each) =>
            from entries in held.Where(pair => IsWhole(pair.Key))
                .Select(pair => Entries(pair.Key, pair.Value, state.Series.Nodes, each.Covariance))
                .Collect()
            from fit in (each with { Fixed = [.. entries.SelectMany(values => values), .. each.Fixed] }).Fit(state.Series, state.Graph)
            select fit;

        options.Require(
            () => ResultExtensions.Together(
                held.Select(pair => Check.That(IsWhole(pair.Key) || pair.Value is [[_]], $"'{pair.Key}' must be held at one number."))
            )
        );
        Estimator For(MixingFamily family, int count) => estimator with { Family = family, Lags = lags is null ? null : count };
        return outline => fits.Plan(outline, lags ?? [0], For, (state, each) => Fit(state, (GmmEstimator)each));
    }

    private static bool IsWhole(string name) => name is "mean" or "covariance";

    /// <summary>All the entries of μ, or all that Σ has in its form.</summary>
    private static Fin<IEnumerable<FixedValue>> Entries(
        string name,
        ValueList<ValueList<double>> rows,
        ValueList<string> nodes,
        CovarianceForm form
    ) =>
        from mean in LevySyntax.Vector(name == "mean" ? [.. rows.SelectMany(row => row)] : [0], nodes.Count, name)
        from covariance in LevySyntax.Covariance(
            name == "mean"
                ?
                [
                    [1],
                ]
                : rows,
            0,
            nodes.Count
        )
        from levy in LevyBasis.Gaussian(mean, covariance)
        from free in LevyParameters.For(nodes, form, [])
        from valid in Check.All(
            Check.That(
                free.Covariance(free.Read((LevyMoments)levy)) == covariance,
                $"The covariance that is held is not {Json.Word(form)}."
            )
        )
        select free
            .Names.Zip(free.Read((LevyMoments)levy), (entry, value) => new FixedValue(entry, value))
            .Where(entry => entry.Name.StartsWith("mean[", StringComparison.Ordinal) == (name == "mean"));
}
