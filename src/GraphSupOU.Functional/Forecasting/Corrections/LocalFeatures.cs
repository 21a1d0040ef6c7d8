namespace GraphSupOU.Functional;

/// <summary>
/// What a <see cref="LocalCorrection"/> sees of a node: its last rows, the same for the mean of its neighbours, two longer means, the
/// forecast there and around, and its strongest neighbours' last rows. Bent features follow, with which a rise and a fall can differ.
/// </summary>
internal sealed class LocalFeatures
{
    /// <summary>The number of features without the bent ones, and with them.</summary>
    public const int Straight = 14, WithBent = 20;

    /// <summary>The number of past rows that they look at.</summary>
    public const int Memory = 24;

    /// <summary>The places of the model's own forecast, at the node and around it.</summary>
    public const int OwnForecast = 2 * Lags + 2, ForecastAround = OwnForecast + 1;

    /// <summary>The last rows that are features one by one. Three show a level, a slope and a bend.</summary>
    private const int Lags = 3;

    /// <summary>The strongest neighbours that are features one by one. Few networks have more at a typical node.</summary>
    private const int Leaders = 4;

    private readonly Matrix[] shared;
    private readonly Matrix[] bent = [];
    private readonly int[][] leaders;

    public LocalFeatures(Matrix z, Origins origins, Graph graph, int count)
    {
        (Graph, Count) = (graph, count);
        var own = Enumerable.Range(0, Lags).Select(lag => origins.At(z, -lag)).ToArray();
        shared = [.. own, .. own.Select(values => graph.Averaging.Times(1, values)), origins.Mean(z, Memory / 3), origins.Mean(z, Memory)];
        leaders = Work.Map(graph.Size, node =>
            graph
                .Averaging.ColumnsOf(node)
                .OrderByDescending(other => graph.Adjacency[other, node])
                .ThenBy(other => graph.Nodes[other], StringComparer.Ordinal)
                .Take(Leaders)
                .ToArray()
        );
        if (count == Straight)
            return;

        // Differences of sizes, and medians that pass over a spike. Each has a mean near 0, and so needs no constant beside it.
        var (change, level, recent) = ((own[0] - own[1]).Abs(), own[0].Abs(), shared[^2].Abs());
        var jolt = change - (own[1] - own[2]).Abs();
        bent =
        [
            jolt,
            graph.Averaging.Times(1, jolt),
            level - own[1].Abs(),
            level - recent,
            Median(own),
            Median([own[0], shared[Lags], shared[^2]]),
        ];
    }

    public Graph Graph { get; }

    public int Count { get; }

    /// <summary>A node's features with one column per origin, in the first rows of a matrix. A leader that it lacks is all 0.</summary>
    public void Write(int node, Matrix forecast, Matrix forecastAround, Matrix rows)
    {
        for (var k = 0; k < shared.Length; k++)
            shared[k].RowSpan(node).CopyTo(rows.RowSpan(k));
        forecast.RowSpan(node).CopyTo(rows.RowSpan(OwnForecast));
        forecastAround.RowSpan(node).CopyTo(rows.RowSpan(ForecastAround));
        for (var k = 0; k < Leaders; k++)
            if (k < leaders[node].Length)
                shared[0].RowSpan(leaders[node][k]).CopyTo(rows.RowSpan(ForecastAround + 1 + k));
            else
                rows.RowSpan(ForecastAround + 1 + k).Clear();
        for (var k = 0; k < bent.Length; k++)
            bent[k].RowSpan(node).CopyTo(rows.RowSpan(Straight + k));
    }

    private static Matrix Median(Matrix[] three)
    {
        var (low, high) = (three[0].Copy(), three[0].Copy());
        TensorPrimitives.Min<double>(low.Data, three[1].Data, low.Data);
        TensorPrimitives.Max<double>(high.Data, three[1].Data, high.Data);
        TensorPrimitives.Min<double>(high.Data, three[2].Data, high.Data);
        TensorPrimitives.Max<double>(low.Data, high.Data, low.Data);
        return low;
    }
}
