namespace GraphSupOU.Functional;

internal static partial class Gaps
{
    /// <summary>With fewer values than this, the intervals of a node can cover far more or less often than they say.</summary>
    private const int FewValues = 100;

    /// <summary>The fewest draws by which the gaps' errors are sized. A large series starts from half as many.</summary>
    private const int SizingDraws = 8;

    /// <summary>The error for nodes whose gaps can get no intervals, or null.</summary>
    public static Error? CheckForIntervals(TimeSeries series) =>
        (SparseNodes.In(series).Length == series.Nodes.Count ? series.CheckRange() : series.CheckSizes())
        ?? series.WithNodes([.. SparseNodes.Doubtful(series).Select(node => series.Nodes[node])])
            .CheckVaries("So few values do not show that they are constant. Leave them out with 'exclude'.");

    /// <summary>Three series in the original units: with each gap's best estimate, and with each end of its interval.</summary>
    public static (TimeSeries[] Three, Warning?[] Warnings) Intervals(TimeSeries series, Graph graph, double level)
    {
        var sparse = SparseNodes.In(series);
        var (three, warning) = Estimates(series, graph, sparse, level);
        for (var k = 0; k < three.Length; k++)
            three[k] = three[k].Restore();
        return (three, [warning, .. Doubts(series, sparse)]);
    }

    /// <summary>
    /// The multiples of a gap's standard deviation at which its interval ends. Real errors have heavy tails, so the multiples are measured
    /// on errors over their standard deviations, if there are enough of those.
    /// </summary>
    public static (double Low, double High) Multiples(IEnumerable<double> errors, double level)
    {
        double[] sorted = [.. errors.Where(double.IsFinite).Order()];
        var usual = MathNet.Numerics.Distributions.StudentT.InvCDF(0, 1, GapVariances.Gain * SizingDraws, (1 + level) / 2);
        return sorted.Length * (1 - level) < 5
            ? (-usual, usual)
            : (Math.Min(Vectors.Quantile(sorted, (1 - level) / 2), 0), Math.Max(Vectors.Quantile(sorted, (1 + level) / 2), 0));
    }

    /// <summary>The warning for some nodes that were seen over under half of the period, if there are any.</summary>
    public static Warning[] ShortRecords(string[] names) =>
        names is [] ? [] : [new(
            WarningCodes.ShortRecords,
            $"Under half of the period was observed at {Wording.Names(names)}. The rest is inferred from the values that were seen, "
                + "there and at any other nodes. That assumes no trend of their own, and no change in the gaps."
        )];

    private static Warning?[] Doubts(TimeSeries series, int[] sparse)
    {
        string[] Named(IEnumerable<int> nodes) => [.. nodes.Order().Select(node => series.Nodes[node])];
        int[] few = [.. series.Order.Where(node => series.Missing[node] > 0 && series.Rows - series.Missing[node] < FewValues)];
        var rough = Named(few.Union(SparseNodes.Doubtful(series).Except(sparse)));
        var tooFew = $"Too little was observed at {Wording.Names(rough)} to know well how they move. "
            + "The estimates there are rough, and their intervals may be too narrow.";
        return [rough is [] ? null : new(WarningCodes.FewValues, tooFew), .. ShortRecords(Named(sparse.Except(few)))];
    }

    /// <summary>The estimates and the two ends of their intervals, by one law for all the nodes.</summary>
    private static (TimeSeries[], Warning?) Together(TimeSeries series, Graph graph, double level)
    {
        if (!series.HasGaps)
            return ([series, series, series], null);
        var (errorLeft, draws) = IsLarge(series) ? (0.1, SizingDraws / 2) : (0.003, SizingDraws);
        var chain = new GapChain(series, graph, Guesses(series)).Settled(errorLeft);
        var (low, high) = Multiples(GapTrial.Errors(series, chain.Latest, graph, draws), level);
        var (cells, (means, spreads), warning) = (chain.Cells, chain.Summarise(draws), chain.Warning);
        TimeSeries Moved(double multiple) =>
            series.With(series.ByNode.With(cells, Vectors.Create(cells.Length, i => means[i] + multiple * spreads[i])));
        return ([Moved(0), Moved(low), Moved(high)], warning);
    }

    /// <summary>The same three for all nodes. A constant node stays so, and sparse ones are filled from the dense ones.</summary>
    private static (TimeSeries[], Warning?) Estimates(TimeSeries series, Graph graph, int[] rest, double level)
    {
        int[] constant = [.. series.Order.Where(node => TimeSeries.IsConstant(series.ByNode.RowSpan(node)))];
        if (rest is [] && constant is [])
            return Together(series, graph, level);
        int[] dense = [.. series.Order.Except(rest).Except(constant)];
        ValueList<string> names = [.. dense.Select(node => series.Nodes[node])];
        var (ofDense, warning) =
            dense is [] ? ([series, series, series], null) : Together(series.WithNodes(names), graph.Subgraph(names).OrThrow(), level);
        TimeSeries Widened(TimeSeries some)
        {
            var values = some.WithNodes(series.Nodes).ByNode.Copy();
            Array.ForEach(constant, node => values.RowSpan(node).Fill(Vectors.Present(series.ByNode.RowSpan(node))[0]));
            return series.With(values).BeforeRemovals();
        }
        var three = Array.ConvertAll(ofDense, Widened);
        var seasons = Seasons.Of(series, [.. series.Adjustments.SelectMany(each => each.Periods).Distinct()]);
        var sparse = new SparseNodes(
            series.BeforeRemovals(), three[0].ByNode.Copy(), new(seasons, graph, series.Rows), dense is [] ? constant : dense);
        foreach (var (done, node) in rest.Index())
        {
            Work.Report("short records", done, rest.Length);
            foreach (var (k, values) in sparse.Fill(node, level).Index())
                values.CopyTo(three[k].ByNode.RowSpan(node));
        }
        return (three, warning);
    }
}
