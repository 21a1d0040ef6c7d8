namespace GraphSupOU.Functional;

/// <summary>What a <see cref="NodeRegression"/> leaves unexplained: its memory, and how it carries into a gap.</summary>
internal static class NodeResiduals
{
    private const int NodesToBorrowFrom = 24;

    /// <summary>The correlations that are tried: lives from half a row to some thousands, and the shares that are not mere noise.</summary>
    private const int Lives = 24;
    private static readonly double[] Shares = [0.25, 0.5, 0.75, 0.9, 0.97, 1];

    /// <summary>Evenly spaced ones of some nodes, which are enough to stand for them all.</summary>
    public static int[] Lenders(int[] nodes) => NodeNames.Evenly(nodes, NodesToBorrowFrom);

    /// <summary>The pooled memory, with variance 1, of what is left of some nodes by their regressions.</summary>
    public static FreeMemory Memory(TimeSeries series, int[] fullest, Func<int, NodeRegression> regress, Seasons seasons)
    {
        var nodes = Lenders(fullest);
        var residuals = Matrix.FromRows(
            Work.Map(nodes.Length, i => regress(nodes[i]).Fitted.Select((fitted, t) => series[t, nodes[i]] - fitted).ToArray())
        );
        var left = new TimeSeries([.. nodes.Select(node => series.Nodes[node])], residuals, 1);
        var adjusted = left.With(new WaveFit(seasons.Waves(series.Rows)).RemoveFrom(Gaps.Filled(left).Copy()));
        return NetworkFit.Of(adjusted, Graph.Isolated(left.Nodes).OrThrow(), adjusted.ByNode.RowMeans(), []).Free.Pooled();
    }

    /// <summary>
    /// The correlation, share·exp(−lag/life), under which each of a node's own residuals is likeliest given the one on either side.
    /// </summary>
    public static Func<int, double> OwnCorrelation(double[] values, NodeRegression regression)
    {
        const int MostCases = 300;
        int[] seen = [.. Enumerable.Range(0, values.Length).Where(t => !double.IsNaN(values[t]))];
        var residuals = Array.ConvertAll(seen, t => (values[t] - regression.Fitted[t]) / Math.Sqrt(Math.Max(regression.Variance, 1e-300)));
        double Loss(Func<int, double> correlation)
        {
            var loss = 0.0;
            for (var i = 1; i < seen.Length - 1; i += seen.Length / MostCases + 1)
            {
                var (before, after, unknown) = Bridge(
                    correlation(seen[i] - seen[i - 1]),
                    correlation(seen[i + 1] - seen[i]),
                    correlation(seen[i + 1] - seen[i - 1])
                );
                loss += Math.Log(unknown) + Math.Pow(residuals[i] - before * residuals[i - 1] - after * residuals[i + 1], 2) / unknown;
            }
            return loss;
        }
        return (
            from share in Shares
            from life in Enumerable.Range(0, Lives).Select(k => Math.Pow(1.5, k) / 2)
            select (Func<int, double>)(lag => share * Math.Exp(-lag / life))
        ).MinBy(Loss)!;
    }

    /// <summary>
    /// Some values with their gaps taken from a filling, which is bent to meet the values at both ends of each; and at each row the share
    /// of the residual's variance that those ends leave unknown.
    /// </summary>
    public static (double[] Values, double[] Unknown) Joined(ReadOnlySpan<double> observed, double[] filling, Func<int, double> correlation)
    {
        double[] joined = [.. observed], unknown = new double[observed.Length];
        for (var first = 0; first < joined.Length; first++)
        {
            if (!double.IsNaN(joined[first]))
                continue;
            var end = joined.AsSpan(first).IndexOfAnyExcept(double.NaN) is >= 0 and var length ? first + length : joined.Length;
            var (hasBefore, hasAfter) = (first > 0, end < joined.Length);
            var (before, after) = (hasBefore ? joined[first - 1] - filling[first - 1] : 0, hasAfter ? joined[end] - filling[end] : 0);
            var across = hasBefore && hasAfter ? correlation(end - first + 1) : 0;
            for (var t = first; t < end; t++)
            {
                var (left, right) = (hasBefore ? correlation(t - first + 1) : 0, hasAfter ? correlation(end - t) : 0);
                (var ofBefore, var ofAfter, unknown[t]) = Bridge(left, right, across);
                joined[t] = filling[t] + ofBefore * before + ofAfter * after;
            }
        }
        return (joined, unknown);
    }

    /// <summary>The best weights on the values before and after, from their correlations, and the share of variance that is left.</summary>
    private static (double Before, double After, double Unknown) Bridge(double left, double right, double across)
    {
        var (before, after) = ((left - across * right) / (1 - across * across), (right - across * left) / (1 - across * across));
        return (before, after, Math.Max(1 - before * left - after * right, 1e-12));
    }
}
