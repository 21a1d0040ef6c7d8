namespace GraphSupOU.Pipelines;

internal static class SaveModelStep
{
    public static StepDefinition Definition { get; } = new(
        "save-model",
        "Saves a fit with its transform, season and past errors, for 'supou forecast' to use with no refit.",
        Needs: Stage.Fit, Gives: Stage.None, Read, Nesting.Top
    );

    private static Planner Read(SectionReader options)
    {
        var fit = options.Maybe("fit", Shape.Name, "The fit's name. By default, the last fit.");
        var path = options.Optional("path", Shape.Path, "model.json", "The file, relative to the output folder.");
        var training = ForecasterSyntax.Read(options);
        var bounds = BoundsSyntax.Read(options, new ValueBounds());
        options.Require(() => bounds.BoundsProblem);
        Fin<RunState> Run(RunState state, string chosen) =>
            from trained in ForecasterSyntax.Train(state, chosen, training)
            from named in Check.All(bounds.CheckNames(state.Series.Nodes))
            let model = trained.Forecasters[^1].Forecaster.WithBounds(bounds)
            select trained.Writing(new OutputFile(path, stream => ModelFile.Write(model, stream)));
        return outline =>
            from chosen in outline.FitNamed(fit)
            from after in outline.Writing(path)
            select new PlannedStep(after, state => Run(state, chosen));
    }
}
