namespace GraphSupOU.Functional;

/// <summary>What a <see cref="NodeRegression"/> leaves unexplained: its memory, and how it carries into a gap.</summary>
internal static class NodeResiduals
{
    private const int NodesToBorrowFrom = 24;

    /// <summary>Evenly spaced ones of some nodes, which are enough to stand for them all.</summary>
    public static int[] Lenders(int[] nodes) => [.. nodes.Where((_, rank) => rank % ((nodes.Length - 1) / NodesToBorrowFrom + 1) == 0)];

    /// <summary>The pooled memory, with variance 1, of what is left of some nodes by their regressions.</summary>
    public static FreeMemory Memory(TimeSeries series, int[] fullest, Func<int, NodeRegression> regress, Seasons seasons)
    {
        var nodes = Lenders(fullest);
        var residuals = Matrix.FromRows(
            Work.Map(nodes.Length, i => regress(nodes[i]).Fitted.Select((fitted, t) => series[t, nodes[i]] - fitted).ToArray())
        );
        var filled = new TimeSeries([.. nodes.Select(node => series.Nodes[node])], residuals, 1).Filled;
        return FreeMemoryFit.Of(seasons.Anomalies(filled), []).Pooled(bySize: false);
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
                joined[t] = filling[t] + ((left - across * right) * before + (right - across * left) * after) / (1 - across * across);
                unknown[t] = Math.Max(1 - (left * left - 2 * across * left * right + right * right) / (1 - across * across), 0);
            }
        }
        return (joined, unknown);
    }
}
