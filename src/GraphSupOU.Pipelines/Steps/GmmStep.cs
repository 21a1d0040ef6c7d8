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
        var fits = new FitSyntax(options, family => new GmmEstimator(family) { Increments = !family.HoldsEffects });
        var lags = options.Optional(
            "lags",
            Shape.Whole(1, 1000).OneOrMore(),
            [5],
            "The greatest lag matched. With 'increments' it has no effect."
        );
        var held = options.Optional(
            "fixed",
            LevySyntax.Rows.ByName() with
            {
                Label = "a mapping from names to values",
            },
            [],
            "Parameters to hold, such as {alpha: 3, mean: 0}. mean and covariance hold all their entries; \"mean[node]\" and \"covariance[node,node]\" hold one."
        );
        var estimator = new GmmEstimator(MixingFamily.Gamma)
        {
            Fixed =
            [
                .. held.Where(pair => !IsWhole(pair.Key) && pair.Value is [[_]]).Select(pair => new FixedValue(pair.Key, pair.Value[0][0])),
            ],
            Increments = options.Optional(
                "increments",
                Shape.Flag,
                false,
                "Match the series' changes and not its levels. That suits long memory and large graphs, takes 'mixing: auto', and chooses its own lags, moments and weight."
            ),
            Sampling = FitSyntax.Sampling(options),
            Moments = options.MaybeValue(
                "moments",
                Shape.Choice<MomentSet>(),
                "What to match of each lagged product; the paper's is vech. By default symmetric, or on a directed graph vec."
            ),
            Weight = options.Optional(
                "weight",
                Shape.Choice<GmmWeight>(),
                GmmWeight.Efficient,
                "The weight. With too many moments for the rows, efficient falls back to diagonal."
            ),
            Kernel = options.Optional(
                "kernel",
                Shape.Choice<HacKernel>(),
                HacKernel.QuadraticSpectral,
                "The lag window of the long-run variances."
            ),
            Bandwidth = options.MaybeValue("bandwidth", Shape.Number, "Its bandwidth in rows. By default it is chosen from the data."),
            Covariance = options.Optional(
                "covariance",
                Shape.Choice<CovarianceForm>(),
                CovarianceForm.Full,
                "The form of the Lévy covariance."
            ),
            ExtraMoments = options.Optional(
                "extra-moments",
                Shape.Number,
                4,
                "δ: the shocks are taken to have 4 + δ moments when the condition for a normal limit is checked."
            ),
            Level = FitSyntax.Level(options),
            Intervals = options.Optional("intervals", Shape.Flag, true, "Whether to find standard errors and the weak dependence."),
        };
        estimator = FitSyntax.WithSettings(options, estimator);

        Fin<Fit> Fit(RunState state, GmmEstimator each) =>
            from entries in held.Where(pair => IsWhole(pair.Key))
                .Select(pair => Entries(pair.Key, pair.Value, state.Series.Nodes, each.Covariance))
                .Collect()
            from fit in (each with { Fixed = [.. entries.SelectMany(values => values), .. each.Fixed] }).Fit(state.Series, state.Graph)
            select fit;

        string[] forLevels = ["moments", "weight", "kernel", "bandwidth", "covariance", "extra-moments"];
        options.Require(
            () => estimator.Increments ? options.Except("increments", forLevels) : null,
            () => ResultExtensions.Together(
                held.Select(pair => Check.That(IsWhole(pair.Key) || pair.Value is [[_]], $"'{pair.Key}' must be held at one number."))
            )
        );
        Estimator For(MixingFamily family, int count) => estimator with { Family = family, Lags = count };
        return outline => fits.Plan(outline, lags, For, (state, each) => Fit(state, (GmmEstimator)each));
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
