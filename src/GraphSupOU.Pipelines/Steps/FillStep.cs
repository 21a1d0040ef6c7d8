namespace GraphSupOU.Pipelines;

internal static class FillStep
{
    public static StepDefinition Definition { get; } = new(
        "fill",
        "Writes the series in its original units with each gap's best estimate, and beside it a list of the gaps with their intervals.",
        Needs: Stage.Series, Gives: Stage.None, Read, Nesting.Top
    );

    private static Planner Read(SectionReader options)
    {
        var path = options.Optional(
            "path",
            Shape.Path,
            "filled.csv",
            "A .csv or .parquet file, relative to the output folder. The list has -gaps added to its name."
        );
        var settings = BoundsSyntax.Read(
            options, new FillOptions { Level = FitSyntax.Level(options), KeepsSign = FitSyntax.KeepsSign(options) });
        var sites = SiteSyntax.Read(options);
        options.Require(() => settings.Problem, () => SaveStep.CheckFormat(path));
        return outline =>
        {
            var list = $"{Path.ChangeExtension(path, null)}-gaps{Path.GetExtension(path)}";
            return outline.Writing(path, list).Map(after => new PlannedStep(after, state =>
                SiteSyntax.Fit(state, sites).Bind(placed => Run(placed.State, settings with { Sites = placed.Sites }, path, list))));
        };
    }

    private static Fin<RunState> Run(RunState state, FillOptions settings, string path, string list) =>
        from valid in Check.All(
            Check.That(
                !state.Series.Adjustments.OfType<Regression>().Any(),
                "step-order",
                $"Filling gaps does not use covariates. Put this step before 'regress'."
            )
        )
        from filled in state.Series.Fill(state.Graph, settings)

            // Undoing a transform changes last digits, so the observed values are written as they were read.
        let original = state.Analysis.Original!.WithNodes(filled.Estimate.Nodes)
        let whole = original.With(original.FilledFrom(filled.Estimate.ByNode))
        select state
            .With(analysis => analysis with { Filled = filled })
            .Warn("The filled values", filled.Warnings.Except(state.Series.Preparation.Warnings))
            .Writing(OutputFile.Of(path, () => OutputTable.Of(whole)), OutputFile.Of(list, () => ListOfGaps(original, filled)));

    private static OutputTable ListOfGaps(TimeSeries original, FilledSeries filled)
    {
        var cells = Gaps.Cells(original);
        Array.Sort(Array.ConvertAll(cells, cell => cell % original.Rows * original.Nodes.Count + cell / original.Rows), cells);
        var rows = Array.ConvertAll(cells, cell => cell % original.Rows);
        NumberColumn Numbers(string name, TimeSeries values) =>
            new(name, Array.ConvertAll(cells, cell => values.ByNode.Data[cell]).AsMemory());
        return new OutputTable([
            .. original.Time is { } time ? [new StampColumn("time", time, rows)] : Array.Empty<OutputColumn>(),
            new WholeColumn("row", rows),
            new TextColumn("node", [.. cells.Select(cell => original.Nodes[cell / original.Rows])]),
            Numbers("estimate", filled.Estimate),
            Numbers("lower", filled.Lower),
            Numbers("upper", filled.Upper),
        ]);
    }
}
