namespace GraphSupOU.Pipelines;

internal static class CompareGraphsStep
{
    private const string OwnName = "main";

    public static StepDefinition Definition { get; } = new(
        "compare-graphs",
        $"Fits the series on several graphs and ranks them by what they predict. The pipeline's own graph takes part as '{OwnName}'.",
        Needs: Stage.Series, Gives: Stage.None, Read, Nesting.Top
    );

    private static Planner Read(SectionReader options)
    {
        var sources = options.Required(
            "graphs",
            GraphSource.Syntax.ByName() with { Label = "a mapping from names to graphs" },
            "The other graphs by name, each with the keys of the pipeline's 'graph'."
        );

        Fin<RunState> Run(RunState state) =>
            from loaded in sources.Select(source => source.Value.Load(state.Series.Nodes, [])).Collect()
            let others = sources.Zip(loaded, (source, graph) => KeyValuePair.Create(source.Key, graph.Value))
            from scores in state.Series.CompareGraphs(
                state.Analysis.Graph is { } own ? others.Prepend(KeyValuePair.Create(OwnName, own)) : others
            )
            select state
                .With(analysis => analysis with { Graphs = scores })
                .Warn("A graph to compare", loaded.SelectMany(graph => graph.Warnings));

        options.Require(() =>
            Check.That(
                sources.Count > 0 && sources.All(source => source.Key != OwnName), $"Give at least one graph, and name none '{OwnName}'.")
        );
        return StepDefinition.Running(Run);
    }
}
