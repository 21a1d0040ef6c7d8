namespace GraphSupOU.Functional;

/// <summary>
/// Whether a graph's edges join the nodes that lead one another, more than they would if the nodes were relabelled at random.
/// Where all nodes move together any graph shows a network effect, and only this tells the right one from a wrong one.
/// </summary>
/// <param name="Score">How far the graph stands out from its shuffles, in standard deviations.</param>
/// <param name="PValue">The share of shuffles that stand out as far.</param>
/// <param name="SameShare">
/// The share that are the same graph again, which is the least that the p-value can be. It is 1 for a complete graph.
/// </param>
internal sealed record ShuffleTest(double Score, double PValue, double SameShare)
{
    /// <summary>The share of shuffles whose neighbours are as alike, within one row, in what their own pasts do not predict.</summary>
    public double TogetherPValue { get; init; } = 1;

    /// <summary>The lags of its own past that are taken out of each node first.</summary>
    private const int Order = 10;

    public static ShuffleTest Of(TimeSeries series, Graph graph)
    {
        var inOrder = series.Order;
        var (leads, together) = Leads(series);
        var edges = (
            from to in Enumerable.Range(0, graph.Size)
            let sources = graph.Averaging.ColumnsOf(to)
            let total = sources.Sum(source => graph.Adjacency[source, to])
            from source in sources
            select (From: source, To: to, Weight: graph.Adjacency[source, to] / total)
        ).ToArray();
        var shuffles = (int)Math.Clamp(1e8 / edges.Length, 99, 999);
        var scores = new Matrix(leads.Length, shuffles + 1);
        var alike = new double[shuffles + 1];
        Work.For(shuffles + 1, shuffle =>
        {
            int[] drawn = [.. inOrder];
            if (shuffle > 0)
                new SeededRandom(SeededRandom.Split(1, shuffle)).Shuffle(drawn);
            var label = new int[graph.Size];
            for (var rank = 0; rank < label.Length; rank++)
                label[inOrder[rank]] = drawn[rank];
            for (var k = 0; k < leads.Length; k++)
                scores[k, shuffle] = edges.Sum(edge => edge.Weight * leads[k][label[edge.From], label[edge.To]]);
            alike[shuffle] = edges.Sum(edge => edge.Weight * together[label[edge.From], label[edge.To]]);
        });
        return FromScores(scores, 1e-9 * graph.Size * leads.Max(lead => lead.MaxAbs)) with
        {
            TogetherPValue = (double)alike.Count(score => score >= alike[0] - 1e-9 * graph.Size) / alike.Length,
        };
    }

    /// <summary>
    /// The test from each statistic's scores, the graph's own first. Taking the most extreme statistic of each shuffle keeps it exact.
    /// </summary>
    private static ShuffleTest FromScores(Matrix scores, double tie)
    {
        var extremes = new double[scores.Columns];
        var same = scores.Row(0).Count(score => Math.Abs(score - scores[0, 0]) <= tie);
        for (var k = 0; k < scores.Rows && same < scores.Columns; k++)
        {
            var row = scores.RowSpan(k);
            Vectors.Affine(1, row, -Vectors.Mean(row), row);
            var spread = Math.Max(Vectors.Norm(row) / Math.Sqrt(row.Length), tie);
            for (var i = 0; i < row.Length; i++)
                extremes[i] = Math.Max(extremes[i], Math.Abs(row[i]) / spread);
        }
        return new ShuffleTest(
            extremes[0],
            (double)extremes.Count(score => score >= extremes[0] - 1e-7) / extremes.Length,
            (double)same / extremes.Length
        );
    }

    /// <summary>
    /// Two matrices whose entry [i, j] says how far node i's last value predicts what node j's own past does not.
    /// The second weighs those errors by their inverse covariance, as a likelihood would, which sees through shocks common to all nodes.
    /// With them come the correlations of those errors.
    /// </summary>
    private static (Matrix[] Leads, Matrix Together) Leads(TimeSeries series)
    {
        var nodes = series.Nodes.Count;
        var latest = SampleMoments.Latest(series);
        var z = latest.RowsOver(Vectors.Create(nodes, node => Math.Max(Vectors.Norm(latest.RowSpan(node)), 1e-300)));
        var rows = z.Columns;
        var order = Math.Min(Order, rows / 5);
        var pooled = Matrix.FromRows(Work.Map(nodes, node => YuleWalker.Autocovariances(z.RowSpan(node), order))).Transpose().RowMeans();
        var (filter, errors) = (new YuleWalker(pooled.Span).Filter(order), Matrix.Unset(nodes, rows - order));
        Work.For(nodes, node => Stencil.Filter(filter, z.RowSpan(node), errors.RowSpan(node)));

        // What a node's own last value still predicts would otherwise be credited to every node that is correlated with it.
        var products = MatrixProduct.Of(z.View.ColumnRange(order - 1, errors.Columns), errors.View.Transposed);
        var correlations = MatrixProduct.Gram(z.View);
        var lead = Matrix.Create(nodes, nodes, (i, j) => products[i, j] - products[j, j] * correlations[i, j]);
        var covariance = MatrixProduct.Gram(errors.View);
        var precision = Cholesky.WithRidge(covariance.Shrunk(Shrinkage.OfCorrelations(rows, 2 * nodes))).Inverse();
        var weighted = lead * precision;
        var together = Matrix.Create(nodes, nodes, (i, j) => covariance[i, j] / Math.Sqrt(covariance[i, i] * covariance[j, j] + 1e-300));
        return ([lead, 1 / precision.MaxAbs * weighted], together);
    }
}
