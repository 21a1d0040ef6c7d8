namespace GraphSupOU.Pipelines;

internal static class MinimiseLossStep
{
    public static StepDefinition Definition { get; } = new(
        "minimise-loss",
        "The paper's estimator: fits a curve to the spectral radii.",
        Needs: Stage.Radii, Gives: Stage.Fit, Read
    );

    private static Planner Read(SectionReader options)
    {
        var fits = new FitSyntax(options, family => new TwoStepEstimator(family));
        var lags = options.Maybe(
            "lags",
            Shape.Whole(1).OneOrMore(),
            "N*, the number of lags in the loss. By default, all that were computed."
        );
        var alphaMax = options.Optional("alpha-max", Shape.Number, 100, "The greatest alpha tried.");
        return outline => CheckLags(lags?.Max(), outline) ?? fits.Plan(
            outline,
            lags ?? [outline.Lags],
            (family, count) => new TwoStepEstimator(family, count) { AlphaMax = alphaMax },
            (state, estimator) => Minimise(state, (TwoStepEstimator)estimator),
            hasLevy: false
        );
    }

    public static Error? CheckLags(int? lags, Outline outline) =>
        Check.That(
            !(lags > outline.Lags),
            $"It asks for {lags} lags, but 'autocovariance' computes only {outline.Lags}. Raise that step's 'lags'."
        );

    private static Fin<Fit> Minimise(RunState state, TwoStepEstimator estimator) =>
        state.Analysis.Radii!.MinimiseLoss(state.Graph, estimator.Family, estimator.Lags, estimator.AlphaMax);
}
