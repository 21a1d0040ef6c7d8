using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>One STL decomposition with the defaults of R's <c>stl(x, "periodic")</c>, for a given length and period.</summary>
internal sealed class PeriodicStl
{
    private readonly int length,
        period;
    private readonly LoessSmoother lowPass,
        trendSmoother;

    /// <summary>For the positions in the period that occur once more than the others, then for those others.</summary>
    private readonly CycleSmoother[] cycles;

    public PeriodicStl(int length, int period)
    {
        var seasonWindow = 10L * length + 1;
        (this.length, this.period) = (length, period);
        lowPass = new LoessSmoother(length, Math.Max(period | 1, 3), 1);
        trendSmoother = new LoessSmoother(length, (int)Math.Ceiling(1.5 * period / (1 - 1.5 / seasonWindow)) | 1, 1);
        cycles =
        [
            new(0, length % period, length / period + 1, seasonWindow),
            new(length % period, period - length % period, length / period, seasonWindow),
        ];
    }

    /// <summary>The length of the work space that <see cref="Decompose"/> needs.</summary>
    public int ScratchLength => 3 * (length + 2 * period);

    /// <summary>Finds one period of the season, and the trend.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decompose(ReadOnlySpan<double> values, Span<double> profile, Span<double> trend, Span<double> scratch)
    {
        var padded = length + 2 * period;
        Span<double> extended = scratch[..padded],
            a = scratch.Slice(padded, padded),
            b = scratch.Slice(2 * padded, padded);
        Span<double> season = extended.Slice(period, length),
            work = a[..length];
        trend.Clear();
        for (var pass = 0; pass < 2; pass++)
        {
            TensorPrimitives.Subtract(values, trend, work);
            foreach (var cycle in cycles)
                cycle.Smooth(work, period, extended);
            MovingAverage(extended, period, a);
            MovingAverage(a[..(length + period + 1)], period, b);
            MovingAverage(b[..(length + 2)], 3, a);
            lowPass.Smooth(work, b[..length]);
            Vectors.AddScaled(-1, b[..length], season);
            TensorPrimitives.Subtract(values, season, work);
            trendSmoother.Smooth(work, trend);
        }
        profile.Clear();
        for (var start = 0; start < length; start += period)
            Vectors.AddScaled(1, season[start..Math.Min(start + period, length)], profile[..Math.Min(period, length - start)]);
        foreach (var cycle in cycles)
            Vectors.Scale(1.0 / cycle.Count, profile.Slice(cycle.FirstPhase, cycle.Phases));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MovingAverage(ReadOnlySpan<double> values, int width, Span<double> averages)
    {
        double sum = Vectors.Sum(values[..width]),
            scale = 1.0 / width;
        averages[0] = sum * scale;
        for (var t = width; t < values.Length; t++)
            averages[t - width + 1] = (sum += values[t] - values[t - width]) * scale;
    }

    /// <summary>
    /// Smooths the values at each of a run of positions in the period, and extends them by one cycle each way. The window is so wide
    /// that only the two ends are fitted, with a straight line between them.
    /// </summary>
    private sealed record CycleSmoother(int FirstPhase, int Phases, int Count, long Window)
    {
        private readonly Matrix ends = new(
            4,
            Count,
            [.. new[] { -1, 0, Count - 1, Count }.SelectMany(position => LoessSmoother.Weights(Count, Window, 0, position))]
        );

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Smooth(ReadOnlySpan<double> values, int period, Span<double> extended)
        {
            if (Phases == 0)
                return;
            ReadOnlySpan<int> cycles = [0, 1, Count, Count + 1];
            for (var end = 0; end < 4; end++)
            {
                var fitted = extended.Slice(cycles[end] * period + FirstPhase, Phases);
                fitted.Clear();
                for (var k = 0; k < Count; k++)
                    Vectors.AddScaled(ends[end, k], values.Slice(k * period + FirstPhase, Phases), fitted);
            }
            Span<double> first = extended.Slice(period + FirstPhase, Phases),
                last = extended.Slice(Count * period + FirstPhase, Phases);
            for (var k = 1; k < Count - 1; k++)
            {
                var share = (double)k / (Count - 1);
                var between = extended.Slice((k + 1) * period + FirstPhase, Phases);
                Vectors.Affine(1 - share, first, 0, between);
                Vectors.AddScaled(share, last, between);
            }
        }
    }
}
