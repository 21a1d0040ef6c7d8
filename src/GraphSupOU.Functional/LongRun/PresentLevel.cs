namespace GraphSupOU.Functional;

/// <summary>
/// A series' <see cref="DriftingLevel"/> in its own units. It takes the past to today's level, and a future on from there.
/// A node that comes near 0, as a river does, drifts by a factor, so that it stays positive and its swings keep their proportion.
/// Any other drifts by an amount, as does one that may be negative.
/// </summary>
/// <param name="Drift">The drift. For a factor it is that of the mean's square root.</param>
/// <param name="Roots">The root of each node's mean, or NaN if it drifts by an amount.</param>
/// <param name="Rule">The values that are possible.</param>
internal sealed record PresentLevel(DriftingLevel Drift, ValueList<double> Roots, PossibleRule Rule)
{
    /// <summary>A node comes near 0 if its least value is under this share of its mean.</summary>
    private const double NearZero = 0.4;

    /// <summary>A root is never taken to fall under this share of its mean.</summary>
    private const double LeastRoot = 0.1;

    public static PresentLevel Of(LongRunInput input, double prior)
    {
        var series = input.Series;
        var means = Work.Map(series.Nodes.Count, node => Vectors.MeanOfPresent(series.ByNode.RowSpan(node)));
        double Root(int node)
        {
            var least = TensorPrimitives.Min(Vectors.Present(series.ByNode.RowSpan(node)));
            return input.Rule.ByNode[node].Bounds.Lower >= 0 && least >= 0 && least < NearZero * means[node]
                ? Math.Sqrt(means[node])
                : double.NaN;
        }
        var roots = Work.Map(means.Length, Root);
        double Scaled(int node, double anomaly) => double.IsNaN(roots[node]) ? anomaly : Math.Sqrt(Math.Max(means[node] + anomaly, 0));
        return new(
            new DriftFit(input.Seasons.Periods, series.Rows, prior).Of(means.Length, input.Anomalies(), Scaled), new(roots), input.Rule);
    }

    /// <summary>The record's values, with one row per node, as they would have been at today's level.</summary>
    public Matrix ToPresent(Matrix values)
    {
        var moved = Matrix.Unset(values.Rows, values.Columns);
        Work.For(values.Rows, node =>
        {
            for (var t = 0; t < values.Columns; t++)
                moved[node, t] = Moved(node, values[node, t], Drift.At(t, node), Drift.Levels[node, DriftingLevel.Present]);
        });
        Rule.Confine(moved, 0);
        return moved;
    }

    /// <summary>Takes a node's future at today's level, in place, along the drift plus some of its standard errors.</summary>
    public void Continue(int node, Span<double> path, int firstRow, double errors)
    {
        for (var t = 0; t < path.Length; t++)
        {
            var level = Drift.At(firstRow + t, node) + errors * Drift.DoubtAfter(t + 1, node);
            path[t] = Moved(node, path[t], Drift.Levels[node, DriftingLevel.Present], level);
        }
    }

    private double Moved(int node, double value, double from, double to)
    {
        if (double.IsNaN(Roots[node]))
            return value + to - from;
        var factor = Math.Max(1 + to / Roots[node], LeastRoot) / Math.Max(1 + from / Roots[node], LeastRoot);
        return value * factor * factor;
    }
}
