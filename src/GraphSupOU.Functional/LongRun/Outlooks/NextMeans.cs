namespace GraphSupOU.Functional;

/// <summary>
/// The law of the mean over the next span. The record is cut into blocks, twelve to a span, whose departures from the season are put on one
/// scale and turned into normal scores. The scores' memory gives paths of the next twelve blocks, from the present state and with the
/// level unknown, and each path is turned back and averaged.
/// </summary>
internal static class NextMeans
{
    private const int BlocksInSpan = 12, Paths = 2000;

    /// <summary>The waves of each season that its spread follows.</summary>
    private const int SpreadWaves = 3;

    /// <summary>The seasonal spread is never taken to be under about this share, squared, of its mean.</summary>
    private const double LeastRootOfSpread = 0.15;

    /// <summary>
    /// Doubt about the memory gives each path a scale of its own, as in a t law with this many degrees of freedom for each span in the
    /// record. With that, the 80% range covers 80% of simulated paths, on average over short and long memory.
    /// </summary>
    private const double DegreesPerSpan = 2, FewestDegrees = 3;

    /// <summary>For each channel, a sorted sample of its next mean.</summary>
    /// <param name="record">The channels, which are pooled in fitting their memory.</param>
    /// <param name="bounds">The values that each can take.</param>
    /// <param name="seasons">Their seasons.</param>
    /// <param name="span">The rows in a span.</param>
    public static Func<int, double[]> Of(WholeRecord record, Interval[] bounds, Seasons seasons, int span)
    {
        var (channels, rows) = (record.Drawn.Rows, record.Drawn.Columns);
        var ahead = Math.Min(span, Math.Max(BlocksInSpan, (int)Math.Ceiling(FreeMemoryFit.FewestRows * (double)span / rows)));
        var past = (int)((long)rows * ahead / span);
        int Edge(int block) => rows + (int)Math.Round((double)(block - past) * span / ahead);
        TimeBlock[] blocks = [.. Enumerable.Range(0, past + ahead).Select(block => new TimeBlock(Edge(block), Edge(block + 1)))];
        double[] Means(ReadOnlySpan<double> values, int count)
        {
            var means = new double[count];
            for (var b = 0; b < count; b++)
                means[b] = Vectors.Mean(values[blocks[b].Range]);
            return means;
        }

        // The spread is fitted to the root of each departure's size, which is nearly symmetric even where floods are not.
        var (fitMean, fitSpread) = (
            Seasons.Fitter(seasons.Waves(rows + span), rows),
            Seasons.Fitter(seasons.FirstWaves(SpreadWaves, rows + span), rows)
        );
        var (drawn, present) = (new Matrix(channels, past), new Matrix(channels, past));
        var scales = Work.Map(
            channels,
            j =>
            {
                double[] values = [.. record.Drawn.RowSpan(j)];
                var usual = fitMean(values);
                var roots = Vectors.Create(rows, t => Math.Sqrt(Math.Abs(values[t] - usual[t])));
                var least = Math.Max(LeastRootOfSpread * Vectors.Mean(roots), 1e-75);
                var (centres, spreads) = (
                    Means(usual, blocks.Length),
                    Means(Array.ConvertAll(fitSpread(roots), root => Math.Max(root, least) * Math.Max(root, least)), blocks.Length)
                );
                foreach (var (target, source) in new[] { (drawn, record.Drawn), (present, record.Expected) })
                    foreach (var (b, mean) in Means(source.RowSpan(j), past).Index())
                        target[j, b] = (mean - centres[b]) / spreads[b];
                return (Centres: centres[past..], Spreads: spreads[past..]);
            },
            "outlook"
        );
        var marginals = Work.Map(channels, j => new Marginal(Vectors.Sorted(drawn.RowSpan(j))));
        var memory = ScoreMemory.Of(drawn, marginals);
        var shocks = Shocks(ahead + 2, Math.Max(DegreesPerSpan * rows / span, FewestDegrees));

        return j =>
        {
            var (expected, effects) = Predict(memory, j, Vectors.Create(past, b => marginals[j].ScoreOf(present[j, b])), ahead);
            var (scores, means) = (MatrixProduct.Of(effects.View.Transposed, shocks.View.RowRange(0, ahead + 1)), new double[Paths]);
            for (var b = 0; b < ahead; b++)
                for (var path = 0; path < Paths; path++)
                {
                    var value =
                        scales[j].Centres[b]
                        + scales[j].Spreads[b] * marginals[j].ValueAt(expected[b] + scores[b, path])
                        + record.MeanErrors[j] * shocks[ahead + 1, path];
                    means[path] += Math.Clamp(value, bounds[j].Lower, bounds[j].Upper) * blocks[past + b].Length / span;
                }
            Array.Sort(means);
            return means;
        };
    }

    /// <summary>The expected scores of the next blocks; and what a unit shock in each of them, or in the level, adds to those.</summary>
    private static (double[] Expected, Matrix Effects) Predict(FreeMemory memory, int channel, double[] scores, int ahead)
    {
        var filter = new MemoryFilter(memory, channel);
        foreach (var score in scores)
            filter.Add(score);
        var readout = memory.Readout([.. Enumerable.Range(1, ahead)]);
        var (aboutZero, ofLevel) = (
            readout.Times(filter.State),
            Array.ConvertAll(readout.Times(filter.StateOfOnes), followed => 1 - followed)
        );
        var effects = new Matrix(ahead + 1, ahead);
        for (var shock = 0; shock < ahead; shock++)
        {
            effects[shock, shock] = 1;
            filter.Copy().Simulate(effects.RowSpan(shock));
            Vectors.AddScaled(-1, aboutZero, effects.RowSpan(shock));
        }
        Vectors.AddScaled(Math.Sqrt(filter.LevelVariance), ofLevel, effects.RowSpan(ahead));
        Vectors.AddScaled(filter.Level, ofLevel, aboutZero);
        return (aboutZero, effects);
    }

    /// <summary>Shocks with one column per path. They come in opposite pairs, and are the same for every call.</summary>
    private static Matrix Shocks(int count, double degrees)
    {
        var (random, shocks) = (new SeededRandom(1), new Matrix(Paths, count));
        for (var pair = 0; pair < Paths / 2; pair++)
        {
            random.FillNormal(shocks.RowSpan(2 * pair));
            Vectors.Scale(Math.Sqrt(degrees / 2 / random.NextGamma(degrees / 2)), shocks.RowSpan(2 * pair));
            Vectors.AddScaled(-1, shocks.RowSpan(2 * pair), shocks.RowSpan(2 * pair + 1));
        }
        return shocks.Transpose();
    }
}
