namespace GraphSupOU.Functional;

/// <summary>
/// Fills nodes that were seen too seldom for a <see cref="NetworkMemory"/> to learn how they move:
/// short records, and stations that are sampled
/// every few rows. Each is a regression on the other nodes, bent to meet its own values. Its intervals are measured by hiding the other
/// nodes in its pattern, so they allow for all that so few values leave unknown.
/// </summary>
/// <param name="series">The series, with its seasons still in it, since the other nodes are to supply those.</param>
/// <param name="completed">Its values, with no gaps at the dense nodes.</param>
/// <param name="regressions">The maker of its nodes' regressions.</param>
/// <param name="dense">The nodes that are not sparse.</param>
internal sealed class SparseNodes(TimeSeries series, Matrix completed, NodeRegressions regressions, int[] dense)
{
    /// <summary>
    /// A node that is mostly missing is sparse if it has fewer pairs of successive values than this, or one very long gap.
    /// </summary>
    private const int FewestPairs = 30;

    private const int Trials = 48, ErrorsPerTrial = 500;

    /// <summary>
    /// The nodes to fill in this way. Sparse nodes cannot draw on each other here, so if most are sparse it is only those that have no
    /// successive values at all.
    /// </summary>
    public static int[] In(TimeSeries series)
    {
        var sparse = Doubtful(series);
        return 2 * sparse.Length <= series.Nodes.Count ? sparse : Array.FindAll(sparse, node => Gaps.Pattern(series, node).Pairs == 0);
    }

    /// <summary>All the sparse nodes.</summary>
    public static int[] Doubtful(TimeSeries series) =>
        [
            .. from node in Enumerable.Range(0, series.Nodes.Count)
            where 2 * series.Missing[node] >= series.Rows - 1
            let pattern = Gaps.Pattern(series, node)
            where pattern.Pairs < FewestPairs || 4 * pattern.LongestGap >= series.Rows
            select node,
        ];

    /// <summary>A sparse node's estimates, and the ends of their intervals.</summary>
    public double[][] Fill(int node, double level)
    {
        double[] values = [.. series.Column(node)];
        var (mean, spread) = Estimate(node, values);
        var (lenders, random, rows) = (NodeResiduals.Lenders(dense), new SeededRandom(4), series.Rows);
        var shifts = Enumerable.Range(0, Trials).Select(_ => random.Next(rows)).ToArray();
        var errors = Work.Map(Trials, trial =>
        {
            var lender = lenders[trial % lenders.Length];
            var hidden = Vectors.Create(rows, t => double.IsNaN(values[(t + shifts[trial]) % rows]) ? double.NaN : completed[lender, t]);
            var (guess, size) = Estimate(lender, hidden);
            return Enumerable.Range(0, Math.Min(rows, ErrorsPerTrial))
                .Select(k => (int)((trial + k * 1_000_003L) % rows))
                .Where(t => double.IsNaN(hidden[t]))
                .Select(t => (series[t, lender] - guess[t]) / size[t])
                .ToArray();
        });
        var (low, high) = Gaps.Multiples(errors.SelectMany(each => each), level);
        return [.. new[] { 0, low, high }.Select(multiple => Vectors.Create(rows, t => mean[t] + multiple * spread[t]))];
    }

    /// <summary>
    /// At each row, the surer of two estimates: with the other nodes and without. Near its own values a smooth node is better off alone.
    /// </summary>
    private (double[] Mean, double[] Spread) Estimate(int node, double[] values)
    {
        (double[] Mean, double[] Variance) From(int[] sources)
        {
            var regression = regressions.Of(node, values, completed, sources);
            var (mean, unknown) = NodeResiduals.Joined(values, regression.Fitted, NodeResiduals.OwnCorrelation(values, regression));
            return (mean, Vectors.Scaled(regression.Variance, unknown));
        }
        var (with, alone) = (From(dense), From([]));
        return (
            Vectors.Create(values.Length, t => alone.Variance[t] < with.Variance[t] ? alone.Mean[t] : with.Mean[t]),
            Vectors.Create(values.Length, t => Math.Sqrt(Math.Min(alone.Variance[t], with.Variance[t])))
        );
    }
}
