namespace GraphSupOU.Functional;

/// <summary>
/// A record in which every node spans the whole period. A gap takes the node's regression on the fuller nodes, and a residual.
/// A short record cannot show how slowly its residual varies, so that memory is borrowed from the fuller nodes' own residuals.
/// </summary>
/// <param name="Expected">The values, with each gap's best estimate.</param>
/// <param name="Drawn">The values, with gaps that vary as real values do about those estimates.</param>
/// <param name="MeanErrors">The standard error of each node's mean over the whole period.</param>
internal sealed record WholeRecord(Matrix Expected, Matrix Drawn, double[] MeanErrors)
{
    /// <summary>Nodes differ in how their residuals drift, so an error that rests on borrowed memory has the tails of this t law.</summary>
    public const double Degrees = 4;

    /// <summary>
    /// Nodes are completed in groups, by the share of the fullest node's values that they have. Each draws on those before.
    /// </summary>
    private static readonly double[] Groups = [0.9, 0.5, 0.2, 0];

    public static WholeRecord Of(TimeSeries series, Graph? graph, Seasons seasons, Interval[] bounds)
    {
        var (nodes, rows) = (series.Nodes.Count, series.Rows);
        var record = new WholeRecord(series.ByNode.Copy(), series.ByNode.Copy(), new double[nodes]);
        double most = rows - TensorPrimitives.Min(series.Missing);
        var groups = series.Order
            .GroupBy(node => Array.FindIndex(Groups, share => rows - series.Missing[node] >= share * most))
            .OrderBy(group => group.Key)
            .Select(group => group.ToArray())
            .ToArray();
        var regressions = new NodeRegressions(seasons, graph, rows);
        NodeRegression Regress(int node, Matrix others, IEnumerable<int> candidates) =>
            regressions.Of(node, series.ByNode.RowSpan(node).ToArray(), others, candidates);

        // The fullest nodes first take their own season across their gaps, so that each can then draw on the rest.
        var (fullest, rough, season) = (groups[0], Gaps.Lines(series), new WaveFit(regressions.Waves));
        Work.For(fullest.Length, i =>
        {
            var values = rough.RowSpan(fullest[i]);
            var usual = regressions.Waves.WeightedRows(season.RemoveFrom(values));
            NodeResiduals.Joined(series.ByNode.RowSpan(fullest[i]), usual, lag => Math.Exp(-lag / 10.0)).Values.CopyTo(values);
        });
        var triedFor = regressions.Shortlists(rough, fullest);
        var memory = NodeResiduals.Memory(series, fullest, node => Regress(node, rough, triedFor(node)), seasons);
        var correlations = memory.Autocovariances(0, rows + 2);
        foreach (var (index, group) in groups.Index())
        {
            int[] gappy = [.. group.Where(node => series.Missing[node] > 0)],
                sources = [.. groups.Take(index).SelectMany(each => each)];
            Work.For(
                gappy.Length,
                i =>
                {
                    var node = gappy[i];
                    var regression = index == 0 ? Regress(node, rough, triedFor(node)) : Regress(node, record.Expected, sources);
                    var observed = series.ByNode.RowSpan(node).ToArray();
                    var share = 1.0 / (rows - series.Missing[node]);
                    var size = Math.Sqrt(
                        regression.Variance
                            / Math.Max(1 - memory.VarianceOf(0, Array.ConvertAll(observed, value => double.IsNaN(value) ? 0 : share)), 0.05)
                    );
                    var inherited =
                        index == 0
                            ? 0
                            : regression.Sources.Zip(regression.Slopes, (source, slope) => slope * record.MeanErrors[source]).Sum();
                    record.MeanErrors[node] = double.Hypot(size * Math.Sqrt(memory.VarianceOf(0, regression.ErrorWeights())), inherited);
                    var noisy = Noise(memory, observed, size, Array.IndexOf(group, node) + index * nodes);
                    Vectors.AddScaled(1, regression.Fitted, noisy);
                    foreach (var (target, filling) in new[] { (record.Expected, regression.Fitted), (record.Drawn, noisy) })
                        TensorPrimitives.Clamp<double>(
                            NodeResiduals.Joined(observed, filling, lag => correlations[lag]).Values,
                            bounds[node].Lower,
                            bounds[node].Upper,
                            target.RowSpan(node)
                        );
                },
                "short records"
            );
        }
        return record;
    }

    /// <summary>A residual of some size at every row, whose mean over the gaps is 0, so that it leaves the node's mean as it is.</summary>
    private static double[] Noise(FreeMemory memory, double[] observed, double size, int seed)
    {
        var noise = new double[observed.Length];
        new SeededRandom(SeededRandom.Split(1, seed)).FillNormal(noise);
        new MemoryFilter(memory, 0).Simulate(noise);
        Vectors.Affine(size, noise, -size * noise.Where((_, t) => double.IsNaN(observed[t])).Average(), noise);
        return noise;
    }
}
