namespace GraphSupOU.Pipelines;

internal static class AutocovarianceStep
{
    public static StepDefinition Definition { get; } = new(
        "autocovariance",
        "Computes the scaled autocovariances R(h), the first step of the paper's estimator.",
        Needs: Stage.Series, Gives: Stage.Autocovariance, Read
    );

    private static Planner Read(SectionReader options)
    {
        var lags = options.Optional("lags", Shape.Whole(1, 5000), 40, "The greatest lag.");
        var shrinkage = options.Optional(
            "shrinkage",
            Shape.Number,
            0,
            "From 0 to 1: how far to shrink the correlations, which makes a singular covariance matrix usable."
        );
        options.Require(() => ScaledAutocovariances.CheckShrinkage(shrinkage));
        return outline => new PlannedStep(outline with { Lags = lags }, state =>
            state.Series.ScaledAutocovariance(lags, shrinkage).Map(scaled => state with { Autocovariances = scaled })
        );
    }
}
