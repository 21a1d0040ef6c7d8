namespace GraphSupOU.Functional;

/// <summary>How gaps are filled.</summary>
public sealed record FillOptions
{
    /// <summary>The coverage of the intervals.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>The least value that a node can take. Estimates and intervals are cut off there.</summary>
    public double? Min { get; init; }

    /// <summary>The greatest value that a node can take.</summary>
    public double? Max { get; init; }

    /// <summary>Whether a node that is never negative is kept so, unless <see cref="Min"/> is set. By default it is not.</summary>
    public bool KeepsSign { get; init; }

    internal Error? Problem =>
        Check.Level(Level)
        ?? Check.Bounds(Min, Max);
}

/// <summary>A series with no gaps, in its original units. Where a value was observed, all three hold it.</summary>
/// <param name="Estimate">The series with each gap's best estimate. After a transform that is a median.</param>
/// <param name="Lower">The lower ends of the gaps' intervals.</param>
/// <param name="Upper">The upper ends.</param>
public sealed record FilledSeries(TimeSeries Estimate, TimeSeries Lower, TimeSeries Upper)
{
    /// <summary>The reasons to doubt it.</summary>
    public ValueList<Warning> Warnings { get; init; } = [];
}

/// <summary>Estimates of a series' missing values.</summary>
public static class Filling
{
    private const int FewestRows = 32;

    /// <summary>With fewer values than this, the intervals of a node can cover far more or less often than they say.</summary>
    private const int FewValues = 100;

    /// <summary>Each gap's best estimate and interval, from the values around it at its own node and at the others.</summary>
    /// <param name="series">The series, after any transform and with its seasons removed.</param>
    /// <param name="graph">The network. Without one, nodes still inform each other through their correlation.</param>
    /// <param name="options">The level and any bounds.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public static Fin<FilledSeries> Fill(
        this TimeSeries series,
        Graph? graph = null,
        FillOptions? options = null,
        Execution? execution = null
    )
    {
        options ??= new();
        return Work.Run(execution, () =>
            from valid in Check.All(
                options.Problem,
                Check.That(
                    series.Rows >= FewestRows,
                    "too-few-rows",
                    $"Filling gaps needs at least {FewestRows} rows, but there are {series.Rows}."
                ),
                (SparseNodes.In(series).Length == series.Nodes.Count ? series.CheckRange() : series.CheckSizes())
                    ?? series.WithNodes([.. SparseNodes.Doubtful(series).Select(node => series.Nodes[node])])
                        .CheckVaries("So few values do not show that they are constant. Leave them out with 'exclude'."),
                series.Outside(options.Min, options.Max) is { } outside ? new CodedError("outside-bounds", outside) : null
            )
            from aligned in graph?.AlignTo(series.Nodes) ?? Graph.Isolated(series.Nodes).ToFin()
            select series.HasGaps
                ? FillGaps(TrendOutlook.WithSlowTrends(series) ?? series, aligned, options)
                : new FilledSeries(series.Restore(), series.Restore(), series.Restore())
        );
    }

    /// <summary>
    /// The multiples of a gap's standard deviation at which its interval ends. Real errors have heavy tails, so the multiples are measured
    /// on errors over their standard deviations, if there are enough of those.
    /// </summary>
    internal static (double Low, double High) Multiples(IEnumerable<double> errors, double level)
    {
        double[] sorted = [.. errors.Where(double.IsFinite).Order()];
        var usual = MathNet.Numerics.Distributions.StudentT.InvCDF(0, 1, GapVariances.PlainDraws, (1 + level) / 2);
        return sorted.Length * (1 - level) < 5
            ? (-usual, usual)
            : (Math.Min(Vectors.Quantile(sorted, (1 - level) / 2), 0), Math.Max(Vectors.Quantile(sorted, (1 + level) / 2), 0));
    }

    /// <summary>
    /// A quick trend must have been put back: it has seen the values that the trial hides, and would make them look easy.
    /// </summary>
    private static FilledSeries FillGaps(TimeSeries series, Graph graph, FillOptions options)
    {
        var sparse = SparseNodes.In(series);
        var (three, warning) = Estimates(series, graph, sparse, options.Level);
        for (var k = 0; k < three.Length; k++)
            three[k] = three[k].Restore();
        var neverNegative = options.KeepsSign && !(options.Max < 0) ? series.NeverNegative() : [];
        double Least(int node) => options.Min ?? (neverNegative.ElementAtOrDefault(node) ? 0 : double.NegativeInfinity);
        foreach (var filled in three.Select(each => each.ByNode.Data))
            for (var cell = 0; cell < filled.Length; cell++)
                if (double.IsNaN(series.ByNode.Data[cell]))
                    filled[cell] = Math.Clamp(filled[cell], Least(cell / series.Rows), options.Max ?? double.PositiveInfinity);
        return new(three[0], three[1], three[2])
        {
            Warnings = [.. series.Preparation.Warnings.Concat([warning, .. Doubts(series, sparse)]).OfType<Warning>()],
        };
    }

    private static IEnumerable<Warning> Doubts(TimeSeries series, int[] sparse)
    {
        string[] Named(IEnumerable<int> nodes) => [.. nodes.Order().Select(node => series.Nodes[node])];
        int[] few =
        [
            .. Enumerable
                .Range(0, series.Nodes.Count)
                .Where(node => series.Missing[node] > 0 && series.Rows - series.Missing[node] < FewValues),
        ];
        if (Named(few.Union(SparseNodes.Doubtful(series).Except(sparse))) is [_, ..] rough)
            yield return new(
                "few-values",
                $"Too little was observed at {Wording.Names(rough)} to know well how they move. The estimates there are rough, and their intervals may be too narrow."
            );
        if (Named(sparse.Except(few)) is [_, ..] inferred)
            yield return new(
                "short-records",
                $"Under half of the period was observed at {Wording.Names(inferred)}. The rest is inferred from their own values and the other nodes. That assumes no trend of their own, and no change in the gaps."
            );
    }

    /// <summary>The estimates and the two ends of their intervals, by one law for all the nodes.</summary>
    private static (TimeSeries[], Warning?) Together(TimeSeries series, Graph graph, double level)
    {
        if (!series.HasGaps)
            return ([series, series, series], null);
        var chain = new GapChain(series, graph);
        var (mean, spread) = chain.Summarise();
        var trial = new GapTrial(series, graph, chain.Latest);
        var (estimate, (low, high)) = (trial.Mended(series, mean), Multiples(trial.Errors, level));
        return ([series.With(estimate), series.With(estimate.Plus(low, spread)), series.With(estimate.Plus(high, spread))], chain.Warning);
    }

    /// <summary>The same three for all nodes. A constant node stays so, and sparse ones are filled from the dense ones.</summary>
    private static (TimeSeries[], Warning?) Estimates(TimeSeries series, Graph graph, int[] rest, double level)
    {
        int[] constant = [.. series.Order.Where(node => TimeSeries.IsConstant(series.ByNode.RowSpan(node)))];
        if (rest is [] && constant is [])
            return Together(series, graph, level);
        int[] dense = [.. series.Order.Except(rest).Except(constant)];
        ValueList<string> names = [.. dense.Select(node => series.Nodes[node])];
        var (ofDense, warning) = dense is [] ? ([series, series, series], null) : Together(series.WithNodes(names), graph.Subgraph(names).OrThrow(), level);
        TimeSeries Widened(TimeSeries some)
        {
            var values = some.WithNodes(series.Nodes).ByNode.Copy();
            Array.ForEach(constant, node => values.RowSpan(node).Fill(Vectors.Present(series.ByNode.RowSpan(node))[0]));
            return series.With(values).BeforeRemovals();
        }
        var three = Array.ConvertAll(ofDense, Widened);
        var seasons = Seasons.Of(series, [.. series.Adjustments.SelectMany(each => each.Periods).Distinct()]);
        var sparse = new SparseNodes(series.BeforeRemovals(), three[0].ByNode.Copy(), graph, dense is [] ? constant : dense, seasons);
        foreach (var (done, node) in rest.Index())
        {
            Work.Report("short records", done, rest.Length);
            foreach (var (k, values) in sparse.Fill(node, level).Index())
                values.CopyTo(three[k].ByNode.RowSpan(node));
        }
        return (three, warning);
    }
}
