namespace GraphSupOU.Pipelines;

internal static class LossSurfaceStep
{
    private static readonly Shape<(double Alpha, double NetworkEffect)> Truth = Shape.Section<(double, double)>(options =>
    {
        var (alpha, effect) = (
            options.Required("alpha", Shape.Number, "The true alpha."),
            options.Required("c", Shape.Number, "The true c.")
        );
        return () => Check.All(MixingMeasure.Gamma(alpha).FirstError(), Drift.CheckEffect(effect)).Map(_ => (alpha, effect));
    });

    public static StepDefinition Definition { get; } = new(
        "loss-surface",
        "Evaluates the paper's loss for Gamma mixing on a grid, for the data's radii or for a known model's.",
        Needs: Stage.None, Gives: Stage.None, Read, Nesting.Top
    );

    private static Planner Read(SectionReader options)
    {
        var name = options.Optional("name", Shape.Name, "surface", "Its name in results.");
        var truth = options.MaybeValue("truth", Truth, "A model whose exact radii stand in for the data's.");
        var lags = options.MaybeValue("lags", Shape.Whole(1, 5000), "N*. By default all that were computed, or 30 with 'truth'.");
        var alphas = options.Optional("alpha", Shape.Number.OneOrMore(), [1.05, 6], "The least and the greatest alpha.");
        var effects = options.Optional("c", Shape.Number.OneOrMore(), [-0.99, 0.99], "The least and the greatest c.");
        var points = options.Optional("points", Shape.Whole(2, 300), 100, "The number of values of each.");
        double[] Grid(ValueList<double> ends) =>
            Vectors.Create(points, i => Math.Round(double.Lerp(ends[0], ends[1], i / (points - 1.0)), 12));

        Fin<RunState> Run(RunState state) =>
            from radii in truth is { } known ? ExactRadii(state.Graph, known.Alpha, known.NetworkEffect, lags ?? 30) : state.Analysis.Radii!
            from surface in radii.LossSurface(state.Graph, Grid(alphas), Grid(effects), lags)
            select state.With(analysis => analysis with { Surfaces = [.. analysis.Surfaces, new NamedSurface(name, surface, truth)] });

        options.Require(
            () => Check.That(
                alphas is [> 1 and var least, var most] && least < most, $"'alpha' must be two rising numbers above 1, such as [1.05, 6]."),
            () => Check.That(
                effects is [> -1 and var low, < 1 and var high] && low < high,
                $"'c' must be two rising numbers between -1 and 1, such as [-0.99, 0.99]."
            )
        );
        Error? CheckPlace(Outline outline) =>
            truth is null
                ? Check.That(outline.Has.HasFlag(Stage.Radii), "step-order", $"It needs the step 'spectral-radii' before it, or a 'truth'.")
                    ?? MinimiseLossStep.CheckLags(lags, outline)
                : Check.That(outline.Has.HasFlag(Stage.Graph), "missing-key", $"A 'truth' needs the pipeline's 'graph'.");
        return outline => Check.All(CheckPlace(outline)).Map(_ => new PlannedStep(outline, Run));
    }

    private static Fin<SpectralRadii> ExactRadii(Graph graph, double alpha, double effect, int lags) =>
        from mixing in MixingMeasure.Gamma(alpha)
        from model in SupOUModel.Create(graph, effect, mixing)
        from scaled in model.ExactScaledAutocovariance(lags)
        from radii in scaled.SpectralRadii(EigenvalueRule.Modulus)
        select radii;
}
