namespace GraphSupOU.Functional;

/// <summary>
/// What a <see cref="LocalCorrection"/> sees of a node: its last rows, the same for the mean of its neighbours, two longer means, the
/// forecast there and around, and its strongest neighbours' last rows. Nonlinear features follow, with which a rise and a fall can differ.
/// </summary>
internal sealed class LocalFeatures
{
    /// <summary>The number of features without the nonlinear ones, and with them.</summary>
    public const int Linear = 14, WithNonlinear = 20;

    /// <summary>The number of past rows that they look at.</summary>
    public const int Memory = 24;

    /// <summary>The places of the model's own forecast, at the node and around it.</summary>
    public const int OwnForecast = 2 * Lags + 2, ForecastAround = OwnForecast + 1;

    /// <summary>The last rows that are features one by one. Three show a level, a slope and a bend.</summary>
    private const int Lags = 3;

    /// <summary>The strongest neighbours that are features one by one. Few networks have more at a typical node.</summary>
    private const int Leaders = 4;

    private readonly Graph graph;
    private readonly Matrix none;
    private readonly Matrix[] shared;
    private readonly Matrix[] nonlinear = [];
    private readonly int[][] leaders;

    public LocalFeatures(Matrix z, Origins origins, Graph graph, int count)
    {
        (this.graph, Count, none) = (graph, count, new Matrix(1, origins.Count));
        var own = Enumerable.Range(0, Lags).Select(lag => origins.At(z, -lag)).ToArray();
        shared = [.. own, .. own.Select(values => graph.Averaging.Times(1, values)), origins.Mean(z, Memory / 3), origins.Mean(z, Memory)];
        var ranks = NodeNames.Ranks(graph.Order);
        leaders = Work.Map(graph.Size, node =>
            graph
                .Averaging.ColumnsOf(node)
                .OrderByDescending(other => graph.Adjacency[other, node])
                .ThenBy(other => ranks[other])
                .Take(Leaders)
                .ToArray()
        );
        if (count == Linear)
            return;

        // Differences of sizes, and medians that pass over a spike. Each has a mean near 0, and so needs no constant beside it.
        var (change, level, recent) = ((own[0] - own[1]).Abs(), own[0].Abs(), shared[^2].Abs());
        var growth = change - (own[1] - own[2]).Abs();
        nonlinear =
        [
            growth,
            graph.Averaging.Times(1, growth),
            level - own[1].Abs(),
            level - recent,
            Median(own),
            Median([own[0], shared[Lags], shared[^2]]),
        ];
    }

    public int Count { get; }

    /// <summary>Each node's features beside some forecasts, as rows with a column per origin. A leader that it lacks is all 0.</summary>
    public Func<int, MatrixView[]> With(Matrix forecasts)
    {
        Matrix[] first = [.. shared, forecasts, graph.Averaging.Times(1, forecasts)];
        return node =>
        [
            .. first.Select(feature => feature.View.RowRange(node, 1)),
            .. leaders[node].Select(leader => shared[0].View.RowRange(leader, 1)),
            .. Enumerable.Repeat(none.View, Leaders - leaders[node].Length),
            .. nonlinear.Select(feature => feature.View.RowRange(node, 1)),
        ];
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
