namespace GraphSupOU.Benchmarks;

/// <summary>The inputs of tests/reference/baseline.py, drawn in the same way.</summary>
internal static class Inputs
{
    public static Graph Portugal { get; } = GraphFile.Read(Repository.File("data/portugal/edges.csv")).OrThrow().Value;

    /// <summary>Gamma mixing with normal jumps that have unit variance and one correlation.</summary>
    public static SupOUModel Model(Graph graph, double alpha = 1.5, double c = -0.8, double intensity = 5, double correlation = 0) =>
        (
            from mixing in MixingMeasure.Gamma(alpha)
            from jumps in JumpLaw.Normal(new double[graph.Size], Matrix.Create(graph.Size, graph.Size, (i, j) => i == j ? 1 : correlation))
            from levy in LevyBasis.CompoundPoisson(intensity, jumps)
            from model in SupOUModel.Create(graph, c, mixing, levy)
            select model
        ).OrThrow();

    /// <summary>A random river, in which each node flows into one of the 30 before it.</summary>
    public static Graph River(int nodes)
    {
        var random = new SeededRandom(1);
        return Graph
            .FromEdges(
                Enumerable.Range(1, nodes - 1).Select(i => new Edge($"g{i}", $"g{random.Next(Math.Max(i - 30, 0), i)}")),
                directed: true
            )
            .OrThrow();
    }

    /// <summary>Writes series.parquet and edges.csv for a river of 1,000 nodes and 5,000 rows.</summary>
    public static void WriteRiver(string folder)
    {
        var river = River(1000);
        var mixing = MixingMeasure.Exponentials([1, 0.1, 0.01], [0.9, 0.09, 0.01]).OrThrow();
        SeriesFile
            .Write(SupOUModel.Create(river, -0.8, mixing).OrThrow().Simulate(5000, 1).OrThrow(), Path.Combine(folder, "series.parquet"))
            .OrThrow();
        File.WriteAllLines(Path.Combine(folder, "edges.csv"), river.Edges.Select(edge => $"{edge.From},{edge.To}").Prepend("from,to"));
    }

    /// <summary>The 1,494-bus grid with a graph OU path on it. The graph is read afresh, so that a fit must decompose it.</summary>
    public static (TimeSeries Series, Graph Graph) Europe()
    {
        static Graph Read() => GraphFile.Read(Repository.Data("re-europe-grid/edges.csv")).OrThrow().Value;
        var (graph, random) = (Read(), new SeededRandom(0));
        var y = new Matrix(graph.Size, 26_304);
        random.FillNormal(y.Data);
        for (var j = 0; j < y.Rows; j++)
            for (var (t, decay) = (1, Math.Exp(-0.5 * (1 - 0.8 * graph.Modes.Values[j].Real))); t < y.Columns; t++)
                y[j, t] += decay * y[j, t - 1];
        var hours = TimeAxis.Every(TimeSpan.FromHours(1), new DateTime(2012, 1, 1)).OrThrow();
        return (new TimeSeries(graph.Nodes, MatrixProduct.ApplyInPlace(graph.Modes.ToNodes, y, "nodes"), 1, hours), Read());
    }
}
