namespace GraphSupOU.Pipelines;

internal static class LevyMomentsStep
{
    public static StepDefinition Definition { get; } = new(
        "levy-moments",
        "Adds the Lévy mean and covariance to each fit so far that has none.",
        Needs: Stage.Fit, Gives: Stage.None, _ => Planned
    );

    private static Fin<PlannedStep> Planned(Outline outline) =>
        new PlannedStep(outline with { Fits = [.. outline.Fits.Select(fit => fit with { HasLevy = true })] }, Run);

    /// <summary>Fits of one series share its sample moments.</summary>
    private static Fin<RunState> Run(RunState state)
    {
        var bySeries = state
            .Analysis.Fits.Where(named => named.Fit.Levy is null)
            .GroupBy(named => named.Fit.Series, ReferenceEqualityComparer.Instance);
        return state.Replacing([.. bySeries.SelectMany(WithMoments)]);
    }

    private static IEnumerable<NamedFit> WithMoments(IEnumerable<NamedFit> fits) =>
        fits.Zip(TwoStep.WithLevyMoments([.. fits.Select(named => named.Fit)]), (named, fit) => named with { Fit = fit });
}
