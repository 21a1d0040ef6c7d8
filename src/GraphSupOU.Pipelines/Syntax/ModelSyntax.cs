namespace GraphSupOU.Pipelines;

/// <summary>A model written out in a pipeline file. It is built once the graph is known.</summary>
internal static class ModelSyntax
{
    public static Shape<Func<Graph, Fin<SupOUModel>>> Model { get; } =
        Shape.Section<Func<Graph, Fin<SupOUModel>>>(options =>
        {
            var effect = options.MaybeValue(
                "c",
                Shape.Number,
                "The network effect, between -1 and 1, or 0 if it is left out. A negative c pulls nodes towards their neighbours."
            );
            var mixing = options.Required("mixing", MixingSyntax.Measure, "The law of the rates at which shocks fade.");
            var levy = options.Maybe("levy", LevySyntax.Basis, "The shocks. By default they are standard Gaussian.");
            Fin<SupOUModel> On(Graph graph, LevyBasis? basis) =>
                SupOUModel.Create(graph, effect ?? mixing.OwnNetworkEffect ?? 0, mixing, basis);
            return () =>
                Graph
                    .Path(1)
                    .Bind(any => On(any, null))
                    .Map<Func<Graph, Fin<SupOUModel>>>(_ =>
                        graph => levy is null ? On(graph, null) : levy(graph.Size).Bind(basis => On(graph, basis))
                    );
        });
}
