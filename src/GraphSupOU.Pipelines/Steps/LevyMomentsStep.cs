namespace GraphSupOU.Pipelines;

internal static class LevyMomentsStep
{
    public static StepDefinition Definition { get; } = new("levy-moments", "Adds the Lévy mean and covariance to each fit so far that has none.", Stage.Fit, Stage.None,
        Shape.Section<Planner>(_ => () => StepDefinition.Planning(outline => new PlannedStep(outline with { Fits = [.. outline.Fits.Select(fit => fit with { HasLevy = true })] }, state =>
            state.Replacing([.. state.Analysis.Fits.Where(named => named.Fit.Levy is null).GroupBy(named => named.Series, ReferenceEqualityComparer.Instance).SelectMany(group =>
                group.Zip(TwoStep.WithLevyMoments([.. group.Select(named => named.Fit)], group.First().Series), (named, fit) => named with { Fit = fit }))])))));
}
