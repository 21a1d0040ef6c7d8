namespace GraphSupOU.Functional;

/// <summary>
/// The one way to a series' missing values: draws for fits, estimates with intervals for users, whole records for the long run, and
/// values from the past alone for forecasts. Behind it are two laws. A <see cref="NetworkMemory"/> holds how all nodes move together.
/// A <see cref="NodeRegression"/> holds how one node follows the others over years, which is what matters in a short record.
/// </summary>
internal static partial class Gaps
{
    /// <summary>Fewer values than this do not show how a node moves.</summary>
    public const int FewestValues = 30;

    /// <summary>The gaps' places in the values' storage: node after node in their <see cref="NodeOrder"/>, and then by time.</summary>
    public static int[] Cells(TimeSeries series)
    {
        var (cells, count) = (new int[TensorPrimitives.Sum(series.Missing)], 0);
        var values = series.ByNode.Data;
        foreach (var node in series.Order.Where(node => series.Missing[node] > 0))
            for (var cell = node * series.Rows; cell < (node + 1) * series.Rows; cell++)
                if (double.IsNaN(values[cell]))
                    cells[count++] = cell;
        return cells;
    }

    /// <summary>The share of the values that are missing: of all, and at the node that lacks most.</summary>
    public static (double All, double Worst) Shares(TimeSeries series) =>
        (1.0 * TensorPrimitives.Sum(series.Missing) / series.ByNode.Data.Length, 1.0 * TensorPrimitives.Max(series.Missing) / series.Rows);

    /// <summary>
    /// The share of the pairs of successive values that were observed, in a series or in the one that it completes. On a draw of the gaps,
    /// a model gains more by chance than on real values. So the cost of its parameters is divided by this.
    /// </summary>
    public static double PairsSeen(TimeSeries series)
    {
        var seen = series.Completes ?? series;
        return seen.HasGaps ? Math.Max(seen.Order.Average(node => Pattern(seen, node).Pairs), 1) / (seen.Rows - 1) : 1;
    }

    /// <summary>Whether most missing values follow another.</summary>
    public static bool AreLong(TimeSeries series) => series.HasGaps && 1 - PairsSeen(series) < 1.5 * Shares(series).All;

    /// <summary>A node's pairs of successive values, and its longest gap.</summary>
    public static (int Pairs, int LongestGap) Pattern(TimeSeries series, int node)
    {
        var (pairs, longest, gap) = (0, 0, 0);
        for (var t = 0; t < series.Rows; t++)
        {
            pairs += t > 0 && !double.IsNaN(series[t, node] + series[t - 1, node]) ? 1 : 0;
            longest = Math.Max(longest, gap = double.IsNaN(series[t, node]) ? gap + 1 : 0);
        }
        return (pairs, longest);
    }

    /// <summary>
    /// The values with each gap drawn at random, given all that was observed. A best guess would be smoother than the data, and make the
    /// memory look longer. The draw is given no graph, so it favours none. <see cref="DrawOf"/> remembers it.
    /// It starts from <see cref="Guesses"/>. A fit can take what is left of their error for slow variation, so by default little is left.
    /// </summary>
    public static GapDraw Draw(TimeSeries series, double? errorLeft = null)
    {
        var moving = series.WithNodes([.. series.Nodes.Where((_, node) =>
            series.Rows - series.Missing[node] >= FewestValues && !TimeSeries.IsConstant(series.ByNode.RowSpan(node)))]);
        if (!moving.HasGaps)
            return new(Lines(series), null);
        var chain = new GapChain(moving, null, Guesses(moving)).Settled(errorLeft ?? (IsLarge(series) ? 0.03 : 0.003));
        var drawn = moving.With(chain.Latest).WithNodes(series.Nodes);
        return new(drawn.HasGaps ? drawn.FilledFrom(Lines(series)) : drawn.ByNode, chain.Warning);
    }

    /// <summary>
    /// Several draws, each by a law that follows the graph and is fitted to the draw before. Only the gaps'
    /// values are held, and a function gives the series with any one of the draws. A large series has only its own draw.
    /// </summary>
    public static (Func<int, TimeSeries> Completed, Warning? Warning) Draws(TimeSeries series, Graph graph, int count)
    {
        if (IsLarge(series))
            return (_ => series.With(Filled(series)) with { Completes = series }, DrawOf(series).Warning);

        // The draw that was given no graph is near already, and each further one comes nearer.
        var chain = new GapChain(series, graph, Filled(series)).Settled(errorLeft: 0.33, fewestSteps: 0);
        var (cells, draws) = (chain.Cells, chain.Next(count));
        return (draw => series.With(series.ByNode.With(cells, draws[draw])) with { Completes = series }, chain.Warning);
    }

    /// <summary>The series with its gaps at their means under a model that is known, or with a draw of them.</summary>
    public static Fin<TimeSeries> Given(NetworkMemory memory, TimeSeries series, long? seed)
    {
        var gaps = new GapPlaces(series);
        var scores = series.ByNode.RowsLess(memory.Means).RowsOver(memory.Scales.Span).With(gaps.Cells, new double[gaps.Cells.Length]);
        var equations = new GapEquations(new(memory, new(Graph.Isolated(series.Nodes).OrThrow(), series.Order)), gaps);
        var solution = equations.Solve(scores, scores.Copy(), seed, GapEquations.Tolerance, GapEquations.MostIterations);
        double ValueAt(int cell, int gap) => memory.Means[cell / series.Rows] + memory.Scales[cell / series.Rows] * solution.Moves[gap];
        return solution.Converged
            ? series.With(series.ByNode.With(gaps.Cells, [.. gaps.Cells.Select(ValueAt)]))
            : new CodedError(WarningCodes.GapsNotConverged, "The search for the missing values did not settle. Give rows with fewer gaps.");
    }

    /// <summary>The autocorrelation of some values at lag 1, from the size of their changes. It is never below 0.</summary>
    public static double Persistence(ReadOnlySpan<double> values) =>
        values.IsEmpty ? 0 : Math.Max(1 - Math.Pow(Vectors.NormOfChanges(values) / NetworkFit.ScaleOf(values), 2) / 2 / values.Length, 0);

    /// <summary>The series with every node over the whole period, within some bounds.</summary>
    public static WholeRecord Record(TimeSeries series, Graph? graph, Seasons seasons, Interval[] bounds) =>
        series.HasGaps ? WholeRecord.Of(series, graph, seasons, bounds) : new(series.ByNode, series.ByNode, new double[bounds.Length]);

    /// <summary>The size of the correlation between any two rows of some values, on a sample of their columns.</summary>
    public static Func<int, int, double> Likeness(Matrix values)
    {
        var stride = values.Columns / NodeRegression.RowsToChoose + 1;
        var some = Matrix.Create(values.Rows, values.Columns / stride, (node, k) => values[node, k * stride]);
        var products = MatrixProduct.Gram(some.RowsLess(some.RowMeans()).View);
        return (one, other) =>
            Math.Round(Math.Abs(products[one, other]) / Math.Sqrt(products[one, one] * products[other, other] + 1e-300), 9);
    }

    /// <summary>The values with straight lines across the gaps. A node with too few values for a law stays so.</summary>
    public static Matrix Lines(TimeSeries series)
    {
        var lines = series.ByNode.Copy();
        Work.For(lines.Rows, node => Bridge(lines.RowSpan(node)));
        return lines;
    }

    /// <summary>
    /// The values with each gap at its mean, if each node were an autoregression of order 1. In a long gap that fades to the node's mean.
    /// A straight line there would be taken for slow variation, which the draws would then repeat.
    /// </summary>
    private static Matrix Guesses(TimeSeries series)
    {
        const double MostKept = 0.9999;
        var guesses = Matrix.Unset(series.Nodes.Count, series.Rows);
        Work.For(guesses.Rows, node =>
        {
            var seen = Vectors.Present(series.ByNode.RowSpan(node));
            var kept = Math.Min(Persistence(seen), MostKept);
            var level = Enumerable.Repeat(Vectors.Mean(seen), series.Rows).ToArray();
            NodeResiduals.Joined(series.ByNode.RowSpan(node), level, lag => Math.Pow(kept, lag)).Values.CopyTo(guesses.RowSpan(node));
        });
        return guesses;
    }

    /// <summary>Bridges each gap with a straight line, and repeats the nearest value at the ends.</summary>
    public static void Bridge(Span<double> values)
    {
        for (int start; (start = values.IndexOf(double.NaN)) >= 0;)
        {
            var end = values[start..].IndexOfAnyExcept(double.NaN) is >= 0 and var length ? start + length : values.Length;
            var after = end < values.Length ? values[end] : start > 0 ? values[start - 1] : 0;
            var before = start > 0 ? values[start - 1] : after;
            for (var t = start; t < end; t++)
                values[t] = before + (after - before) * (t - start + 1) / (end - start + 1);
            values = values[(end - 1)..];
        }
    }

    /// <summary>A series this large shows its law well after few steps, and can afford few draws.</summary>
    public static bool IsLarge(TimeSeries series) => series.ByNode.Data.Length > 5_000_000;
}
