namespace GraphSupOU.Pipelines;

internal static class WhittleStep
{
    public static StepDefinition Definition { get; } = new(
        "whittle",
        "The recommended estimator: the Whittle likelihood over the graph's modes, with intervals and checks of the fit.",
        Needs: Stage.Series, Gives: Stage.Fit, Read
    );

    private static Planner Read(SectionReader options)
    {
        var fits = new FitSyntax(options, family => new WhittleEstimator(family));
        var estimator = new WhittleEstimator
        {
            Sampling = FitSyntax.Sampling(options),
            Noise = options.Optional(
                "noise",
                Shape.Flag,
                false,
                "Whether to estimate white measurement noise too, with one variance for all nodes."
            ),
            Fixed = options.Optional(
                "fixed",
                Shape.Number.ByName().Select(held => held.Select(pair => new FixedValue(pair.Key, pair.Value)).ToValueList()),
                [],
                "Parameters to hold, such as {c: 0}."
            ),
            Level = FitSyntax.Level(options),
            Intervals = options.Optional("intervals", Shape.Flag, true, "Whether to find intervals and check the fit."),
            MovingSeasons = FitSyntax.MovingSeasons(options),
        };
        return outline =>
            fits.Plan(outline, [0], (family, _) => estimator with { Family = family }, (state, own) => own.Fit(state.Series, state.Graph));
    }
}
