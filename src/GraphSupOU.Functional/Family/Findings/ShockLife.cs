namespace GraphSupOU.Functional;

/// <summary>
/// How a departure from the usual at one node fades there and spreads to its neighbours, as the data show it with no model. Each node
/// some rows ahead is regressed on all nodes now (Jordà's local projections), and the slopes on the node that departed are read off.
/// </summary>
public sealed record ShockLife
{
    /// <summary>
    /// This many nodes, taken evenly, stand for all. Each is told apart from up to this many that are most like it.
    /// </summary>
    private const int MostShocked = 48, MostHeld = 250;

    private ShockLife(double[] lags, double[] own, double[] neighbour, double[] errors) =>
        (Lags, Own, Neighbour, NeighbourErrors) = (new(lags), new(own), new(neighbour), new(errors));

    /// <summary>Some numbers of rows later, from 0 to a tenth of the record.</summary>
    public ValueList<double> Lags { get; }

    /// <summary>The share of the departure that is then left at a typical node.</summary>
    public ValueList<double> Own { get; }

    /// <summary>The share that is then at a neighbour, or downstream of it. It is NaN if there are no edges.</summary>
    public ValueList<double> Neighbour { get; }

    /// <summary>The rows after which it has fallen to half, or null if it has not by the last lag.</summary>
    public double? Half => RowsUntil(0.5);

    /// <summary>The rows after which it has fallen to a tenth.</summary>
    public double? Tenth => RowsUntil(0.1);

    /// <summary>The standard error of each of <see cref="Neighbour"/>.</summary>
    internal ValueList<double> NeighbourErrors { get; }

    /// <summary>The life of a shock in a series, from which the seasons should have been removed.</summary>
    /// <param name="series">The series. It needs 24 rows.</param>
    /// <param name="graph">The network, which only says who the neighbours are.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public static Fin<ShockLife> Of(TimeSeries series, Graph? graph = null, Execution? execution = null) =>
        Work.Run(execution, () =>
            from valid in Check.All(
                series.CheckRows(FreeMemoryFit.FewestRows, "A shock's life"),
                series.CheckRange() ?? series.CheckVaries("Leave out such columns.")
            )
            from aligned in graph?.AlignTo(series.Nodes) ?? Graph.Isolated(series.Nodes)
            select Measure(series, aligned));

    private static ShockLife Measure(TimeSeries series, Graph graph)
    {
        var values = SampleMoments.Latest(series);
        var (rows, products) = (values.Columns, MatrixProduct.Gram(values.View));
        double[] lags =
            [0, .. Enumerable.Range(0, 80).Select(k => Math.Round(Math.Pow(1.2, k))).Distinct()
                .Where(lag => lag <= Math.Max(rows / 10, 4))];

        // A slope on one node, with the others held, is the slope on the part of it that they do not explain.
        (double[] Own, double[] Neighbour) Responses(int node)
        {
            double Likeness(int other) =>
                Math.Round(Math.Abs(products[node, other]) / Math.Sqrt(products[other, other] * products[node, node]), 9);
            int[] held =
                [node, .. series.Order.Where(other => other != node).OrderByDescending(Likeness).Take(Math.Min(MostHeld, rows / 5))];
            var weights = Cholesky.WithRidge(products.Among(held), relativeRidge: 1e-8)
                .Solve(Vectors.Create(held.Length, i => i == 0 ? 1 : 0));
            var alone = new double[rows];
            foreach (var (i, other) in held.Index())
                Vectors.AddScaled(weights[i], values.RowSpan(other), alone);
            double Slope(int target, int lag) =>
                Vectors.Dot(values.RowSpan(target)[lag..], alone.AsSpan(0, rows - lag)) * rows / (rows - lag);
            int[] next = [.. held.Where(other => graph.Adjacency[node, other] > 0).Take(8)];
            return (
                Array.ConvertAll(lags, lag => lag == 0 ? 1 : Slope(node, (int)lag)),
                Array.ConvertAll(lags, lag => next is [] ? double.NaN : lag == 0 ? 0 : next.Average(other => Slope(other, (int)lag)))
            );
        }
        int[] shocked = NodeNames.Evenly(series.Order, MostShocked);
        var responses = Work.Map(shocked.Length, i => Responses(shocked[i]));
        double[] Passed(int h) => [.. responses.Select(each => each.Neighbour[h]).Where(double.IsFinite)];

        // The error of a median is a quarter more than that of a mean, and a normal spread is 1.5 times the median distance from the
        // middle.
        double Error(double[] shares) =>
            Vectors.Median(shares) is var middle && shares.Length > 2
                ? Math.Max(1.25 * 1.5 * Vectors.Median(shares.Select(share => Math.Abs(share - middle))),
                    1 / Math.Sqrt(rows)) / Math.Sqrt(shares.Length)
                : 2 / Math.Sqrt(rows);
        return new(
            lags,
            Vectors.Create(lags.Length, h => Typical(responses.Select(each => each.Own[h]))),
            Vectors.Create(lags.Length, h => Vectors.Median(Passed(h))),
            Vectors.Create(lags.Length, h => Error(Passed(h)))
        );
    }

    /// <summary>The mean without the outer seventh on either side. A node that nearly repeats another has a wild slope.</summary>
    private static double Typical(IEnumerable<double> slopes)
    {
        double[] sorted = [.. slopes.Order()];
        return sorted[(sorted.Length / 7)..^(sorted.Length / 7)].Average();
    }

    private double? RowsUntil(double share)
    {
        var after = Enumerable.Range(0, Own.Count).FirstOrDefault(h => Own[h] <= share);
        return after == 0 ? null : double.Lerp(Lags[after - 1], Lags[after], (Own[after - 1] - share) / (Own[after - 1] - Own[after]));
    }
}
