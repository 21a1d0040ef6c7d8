namespace GraphSupOU.Functional;

/// <summary>
/// Fits a <see cref="FreeMemory"/> by Whittle's likelihood. The spectrum f = Σ w·s is linear in the parts' variances w, and the update
/// w ← w·Σ(s·I/f²)/Σ(s/f) raises the likelihood while it keeps them positive. Each channel is first fitted as one of a pool of channels
/// like it. It then departs from the pool as far as its own rows warrant, which is far at quick scales and little at the slowest.
/// </summary>
internal static class FreeMemoryFit
{
    /// <summary>Fewer rows than this give too few frequencies to tell one life from another.</summary>
    public const int FewestRows = 24;

    /// <summary>
    /// The updates for a pool, and then for each channel. The weights are smooth because they are not taken to the limit.
    /// </summary>
    private const int PoolPasses = 150, OwnPasses = 60;

    /// <summary>In each band, the pool counts as this many frequencies of the channel's own.</summary>
    public const double UsualPooling = 8;

    /// <summary>
    /// Channels are pooled by a kernel of this width in the logarithm of their power at this many slowest frequencies. Like ones differ by
    /// about a third of it by chance. One that trends, jumps or never varies lies far off, and so does not lend the others its memory.
    /// </summary>
    private const double SlownessWidth = 1, SlowFrequencies = 16;

    /// <summary>The variance of each part in each channel, from the channels' periodograms in the parts' bands.</summary>
    public static Matrix Variances(MemoryParts parts, Matrix periodograms, double pooling = UsualPooling)
    {
        var counts = parts.Bands.Counts;
        var sizes = Sizes(periodograms, counts);
        var own = periodograms.RowsOver(sizes);
        var (pools, poolOf) = Pools(own, Slowness(own, counts));
        var pooled = Update(Even(pools.Rows, parts.Spectra.Rows), parts.Spectra, pools, counts, PoolPasses);
        var start = Matrix.Stack([.. poolOf.Select(pool => pooled.View.RowRange(pool, 1))]);
        var expected = start * parts.Spectra;
        var leans = Work.Map(own.Rows, j => IsUnlike(own.RowSpan(j), expected.RowSpan(j), counts) ? 0 : pooling);
        var blended = Matrix.Create(
            own.Rows, own.Columns, (j, b) => double.Lerp(own[j, b], expected[j, b], leans[j] / (leans[j] + counts[b])));
        var variances = Update(start, parts.Spectra, blended, Vectors.Plus(pooling, counts), OwnPasses);
        return variances.RowsOver(Array.ConvertAll(sizes, size => 1 / size));
    }

    /// <summary>The variances of the parts that fit one spectrum.</summary>
    public static Matrix OfPool(Matrix spectra, Matrix periodogram, double[] counts) =>
        Update(Even(1, spectra.Rows), spectra, periodogram, counts, PoolPasses);

    /// <summary>
    /// The geometric mean of each periodogram, which is the size of a one-step error and so precise under any memory. Where a season was
    /// removed a band can hold nothing but rounding error, and is left out.
    /// </summary>
    public static double[] Sizes(Matrix periodograms, double[] counts) =>
        Vectors.Create(periodograms.Rows, channel =>
        {
            const double Least = 1e-120, Rounding = 1e-20;
            var power = periodograms.Row(channel);
            var floor = Rounding * power.Max();
            int[] bands = [.. Enumerable.Range(0, counts.Length).Where(b => power[b] >= floor)];
            return Math.Exp(bands.Sum(b => counts[b] * Math.Log(Math.Max(power[b], Least))) / bands.Sum(b => counts[b]));
        });

    /// <summary>
    /// Whether a channel's power clearly strays from its pool's by more than a factor of e, in the
    /// narrow bands where the pool would decide.
    /// Such a channel stands alone. Otherwise one with no seasonal peaks, say, would get those of the others.
    /// </summary>
    private static bool IsUnlike(ReadOnlySpan<double> own, ReadOnlySpan<double> pool, double[] counts)
    {
        // By chance, the logarithm of the mean of n frequencies is low by about 1/2n, and has a variance of about 1/(n − 0.4).
        var excess = new List<double>();
        for (var b = 0; b < counts.Length; b++)
            if (counts[b] <= UsualPooling && own[b] > 0)
                excess.Add(Math.Pow(Math.Log(own[b] / pool[b]) + 0.5 / counts[b], 2) - 1 / (counts[b] - 0.4));
        var (mean, variance) = MathNet.Numerics.Statistics.Statistics.MeanVariance(excess);
        return mean - Math.Sqrt(variance / excess.Count) > 1;
    }

    private static Matrix Even(int rows, int parts) => Matrix.Create(rows, parts, (_, _) => 1.0 / parts);

    private static double[] Slowness(Matrix periodograms, double[] counts)
    {
        var slowest = Vectors.Create(counts.Length, band => Math.Clamp(SlowFrequencies - counts.Take(band).Sum(), 0, counts[band]));
        return Array.ConvertAll(periodograms.Times(slowest), power => Math.Log(Math.Max(power, 1e-30)));
    }

    /// <summary>
    /// The mean periodogram about each of some places, by a normal kernel; and the nearest of those to each channel's.
    /// </summary>
    private static (Matrix Pools, int[] PoolOf) Pools(Matrix periodograms, double[] ofChannels)
    {
        var spacing = SlownessWidth / 6;
        var places = Array.ConvertAll(ofChannels, value => Math.Round(value / spacing) * spacing);
        double[] centres = [.. places.Distinct().Order()];
        var kernel = Matrix.Create(centres.Length, places.Length, (pool, j) =>
            Math.Exp(-Math.Pow((centres[pool] - places[j]) / SlownessWidth, 2) / 2)
        );
        var pools = (kernel * periodograms).RowsOver(kernel.Times(Vectors.Create(places.Length, _ => 1)));
        return (pools, Array.ConvertAll(places, place => Array.IndexOf(centres, place)));
    }

    private static Matrix Update(Matrix start, Matrix spectra, Matrix periodograms, double[] counts, int passes)
    {
        // Every part keeps a sliver of a one-step error's variance, so that no sum is 0 and no product underflows.
        const double Sliver = 1e-12;
        var (variances, weighted) = (start.Copy(), spectra.Transpose().RowsOver(Array.ConvertAll(counts, count => 1 / count)));
        for (var pass = 0; pass < passes; pass++)
        {
            Work.ThrowIfCancelled();
            var (inverse, ratio) = (variances * spectra, periodograms.Copy());
            TensorPrimitives.Reciprocal<double>(inverse.Data, inverse.Data);
            TensorPrimitives.Multiply<double>(ratio.Data, inverse.Data, ratio.Data);
            TensorPrimitives.Multiply<double>(ratio.Data, inverse.Data, ratio.Data);
            TensorPrimitives.Multiply<double>(variances.Data, (ratio * weighted).Data, variances.Data);
            TensorPrimitives.Divide<double>(variances.Data, (inverse * weighted).Data, variances.Data);
            TensorPrimitives.Max(variances.Data, Sliver, variances.Data);
        }
        return variances;
    }
}
