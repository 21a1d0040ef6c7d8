namespace GraphSupOU.Functional;

/// <summary>Some nodes, and the sources whose past may lead them.</summary>
/// <param name="Targets">The nodes that are led.</param>
/// <param name="Sources">The nodes that may lead them, themselves included.</param>
/// <param name="Lags">The rows back that they reach.</param>
/// <param name="Shapes">
/// For each target, the ways of weighing its sources that all nodes share. There is one row for each lag and way, and one column for each
/// lag and source.
/// </param>
internal sealed record LeadSources(int[] Targets, int[] Sources, int Lags, Matrix[] Shapes)
{
    /// <summary>With up to this many nodes, any may lead any other.</summary>
    private const int MostForAll = 48;

    /// <summary>On a larger network each node has this many sources: the nearest on the graph, and then those most like it.</summary>
    private const int MostEach = 12;

    /// <summary>
    /// The sources of every node. The shared shapes are the node itself, its neighbours upstream, theirs, and any downstream.
    /// </summary>
    public static LeadSources[] For(Graph graph, int[] order, Func<int, int, double> likeness, int lags)
    {
        var upstream = graph.Averaging.ToDense();
        Matrix[] near = graph.IsDirected ? [upstream, SparseMatrix.NormaliseRows(graph.Adjacency).ToDense()] : [upstream];
        var further = graph.Averaging.Times(1, upstream);
        Matrix[] shapes = [Matrix.Identity(graph.Size), .. near, further];
        LeadSources Group(int[] targets, int[] sources) =>
            new(targets, sources, lags, Array.ConvertAll(targets, node => AtEachLag(shapes, node, sources, lags)));
        if (graph.Size <= MostForAll)
            return [Group(order, order)];

        // Weights are rounded, so that the order of the nodes settles ties and rounding error does not.
        int[] Nearest(int node) =>
        [
            .. order
                .OrderByDescending(other => other == node ? 2 : Math.Round(Math.Max(near[0][node, other], near[^1][node, other]), 9))
                .ThenByDescending(other => Math.Round(further[node, other], 9))
                .ThenByDescending(other => likeness(node, other))
                .Take(MostEach),
        ];
        return Work.Map(order.Length, rank => Group([order[rank]], Nearest(order[rank])));
    }

    private static Matrix AtEachLag(Matrix[] shapes, int node, int[] sources, int lags) =>
        Matrix.Create(lags * shapes.Length, lags * sources.Length, (s, k) =>
            s / shapes.Length == k / sources.Length ? shapes[s % shapes.Length][node, sources[k % sources.Length]] : 0);
}
