namespace GraphSupOU.IO;

/// <summary>A graph from the places of its nodes.</summary>
internal static class SiteGraph
{
    /// <summary>With no rule, a node has at least this many neighbours, which is the fewest that can surround it in a plane.</summary>
    private const int FewestNeighbours = 3;

    /// <summary>More than this would join groups of nodes that are rightly apart at the cost of blurring all the rest.</summary>
    private const int MostNeighbours = 6;

    /// <summary>Joins the sites by the user's rule, or with none to the fewest nearest neighbours that leave no group apart.</summary>
    public static Fin<Loaded<Graph>> Of(ValueList<Site> sites, GraphOptions options)
    {
        if (options.Within is not null || options.Nearest is not null)
            return (
                options.Within is { } distance
                    ? Graph.WithinDistance(sites, distance)
                    : Graph.NearestNeighbours(sites, options.Nearest!.Value, options.Directed)
            )
                .Map(graph => new Loaded<Graph>(graph, []));
        if (sites.Count == 1)
            return Graph.Isolated([sites[0].Node]).Map(graph => new Loaded<Graph>(graph, []));

        // In a small network, so many neighbours would join every pair, and the graph would say nothing.
        var most = Math.Clamp((sites.Count - 1) / 2, 1, MostNeighbours);
        var least = Math.Min(FewestNeighbours, most);
        Graph Nearest(int count) => Graph.NearestNeighbours(sites, count, options.Directed).OrThrow();
        var chosen = Enumerable.Range(least, most - least + 1).FirstOrDefault(count => IsConnected(Nearest(count)), least);
        var message =
            $"Coordinates came with no rule, so each node was joined to its {chosen} nearest. To choose, set 'nearest' or 'within'.";
        return new Loaded<Graph>(Nearest(chosen), [new Warning(WarningCodes.ChosenGraph, message)]);
    }

    private static bool IsConnected(Graph graph)
    {
        var neighbours = graph
            .Edges.SelectMany(edge => new[] { (edge.From, edge.To), (From: edge.To, To: edge.From) })
            .ToLookup(pair => pair.From, pair => pair.To);
        System.Collections.Generic.HashSet<string> reached = [graph.Nodes[0]];
        for (var frontier = new Stack<string>(reached); frontier.TryPop(out var node);)
            foreach (var next in neighbours[node].Where(reached.Add))
                frontier.Push(next);
        return reached.Count == graph.Size;
    }
}
