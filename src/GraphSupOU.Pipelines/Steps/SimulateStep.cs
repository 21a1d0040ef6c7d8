namespace GraphSupOU.Pipelines;

internal static class SimulateStep
{
    public static StepDefinition Definition { get; } = new(
        "simulate",
        "Draws a path of a model on the graph, or of an earlier fit. It becomes the series.",
        Needs: Stage.None, Gives: Stage.Series, Read, Nesting.Top | Nesting.MonteCarlo
    );

    private static Planner Read(SectionReader options)
    {
        var rows = options.Required("rows", Shape.Whole(1), "The length of the path.");
        var seed = options.MaybeValue(
            "seed",
            Shape.Integer,
            "The seed. Inside monte-carlo each run has its own, and this may be left out."
        );
        var model = options.Maybe("model", ModelSyntax.Model, "The model. Give this or 'fit'.");
        var settings = new SimulationOptions
        {
            Delta = options.Optional("delta", Shape.Number, 1, "With 'model': the time between rows."),
            Sampling =
                options.Optional(
                    "sampling",
                    Shape.Choice("point", "average"),
                    "point",
                    "With 'model': whether rows are instants, or exact means over their interval."
                ) == "point"
                    ? Sampling.Point
                    : Sampling.Average,
            BurnIn = options.MaybeValue(
                "burn-in",
                Shape.Whole(0),
                "With 'model': start from zero this many rows early, as the paper does, and not from the stationary law."
            ),
        };
        var fit = options.Maybe("fit", Shape.Name,
            "The name of an earlier fit to simulate. Outside monte-carlo, its path has the drift of any seasons that move.");
        var intensity = options.MaybeValue(
            "intensity",
            Shape.Number,
            "With 'fit': the rate of normal jumps that make up the shocks. By default they are Gaussian."
        );

        Fin<RunState> FromModel(RunState state, long own) =>
            from truth in model!(state.Analysis.Graph!)
            from path in truth.Simulate(rows, state.Seed(own), settings)
            select With(state, truth, path);

        Fin<RunState> FromFit(RunState state, long own) =>
            from named in state.FitNamed(fit!)
            from truth in named.Fit.ToModel()
            from path in state.RunSeed is null
                ? named.Fit.Simulate(rows, own, intensity)
                : named.Fit.SteadyPath(rows, state.Seed(own), intensity)
            select With(state, truth, path);

        options.Require(
            () => Check.That(model is null != fit is null, $"Give either a 'model' or the name of a 'fit'.")
                ?? (model is null
                    ? options.Only("a fit", "rows", "seed", "fit", "intensity")
                    : options.Except("a model", "fit", "intensity")),
            () => Check.Positive(settings.Delta, "'delta'"),
            () => Check.Positive(intensity ?? 1, "'intensity'")
        );
        return outline =>
            from valid in Check.All(
                Check.That(
                    seed is not null || outline.Nesting == Nesting.MonteCarlo,
                    "missing-key",
                    $"It needs a 'seed', such as 1, so that the path can be drawn again."
                ),
                model is null ? outline.FitNamed(fit).FirstError() : Check.That(
                    outline.Has.HasFlag(Stage.Graph),
                    "missing-key",
                    $"A 'model' needs the pipeline's 'graph'. For one node use {{shape: path, size: 1}}."
                )
            )
            let own = seed ?? outline.Done.Count(name => name == "simulate")
            select new PlannedStep(outline, state => model is null ? FromFit(state, own) : FromModel(state, own));
    }

    private static RunState With(RunState state, SupOUModel truth, TimeSeries path) =>
        state.With(analysis => analysis with { Original = path, Series = path }) with
        {
            Truth = truth,
            Preparing = [],
        };
}
