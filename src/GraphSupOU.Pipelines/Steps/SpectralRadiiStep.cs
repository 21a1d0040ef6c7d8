namespace GraphSupOU.Pipelines;

internal static class SpectralRadiiStep
{
    public static StepDefinition Definition { get; } =
        new("spectral-radii", "Takes one eigenvalue of R(h) at each lag.", Stage.Autocovariance, Stage.Radii, Read);

    private static Planner Read(SectionReader options)
    {
        var rule = options.Optional(
            "eigenvalue",
            Shape.Choice<EigenvalueRule>(),
            EigenvalueRule.LargestReal,
            "Which one: the paper's results use the largest real one, and its text the modulus."
        );
        return StepDefinition.Running(state =>
            state.Autocovariances!.SpectralRadii(rule).Map(radii => state.With(analysis => analysis with { Radii = radii }))
        );
    }
}
