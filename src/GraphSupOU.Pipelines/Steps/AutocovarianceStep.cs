namespace GraphSupOU.Pipelines;

internal static class AutocovarianceStep
{
    public static StepDefinition Definition { get; } =
        new(
            "autocovariance",
            "Computes the scaled autocovariances R(h), the first step of the paper's estimator.",
            Stage.Series,
            Stage.Autocovariance,
            Shape.Section<Planner>(Read)
        );

    private static Func<Fin<Planner>> Read(SectionReader options)
    {
        var lags = options.Optional("lags", Shape.Whole(1, 5000), 40, "The greatest lag.");
        var shrinkage = options.Optional(
            "shrinkage",
            Shape.Number,
            0,
            "From 0 to 1: how far to shrink the correlations, which makes a singular covariance matrix usable."
        );
        return () =>
            Check
                .All(ScaledAutocovariances.CheckShrinkage(shrinkage))
                .Bind(_ =>
                    StepDefinition.Planning(outline => new PlannedStep(outline with { Lags = lags }, state =>
                        state.Series.ScaledAutocovariance(lags, shrinkage).Map(scaled => state with { Autocovariances = scaled })
                    ))
                );
    }
}
