using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GraphSupOU.Functional;

/// <summary>
/// Many rotations of neighbouring rows, to be applied to each strip of a matrix's columns. A rotation's cosine is left out and kept as
/// a scale for each of its two rows, which halves the arithmetic (Gentleman, 1973).
/// </summary>
internal sealed class PlaneRotations
{
    /// <summary>The columns in a strip, which stays in the cache while it is rotated.</summary>
    public const int Strip = 32;

    private const int MostInBatch = 24, Band = 64;

    /// <summary>
    /// A cosine under the first is zero to within rounding. Rows are brought to scale before any falls far under the second.
    /// </summary>
    private const double LeastCosine = 1e-20, LeastScale = 1e-80;

    /// <summary>Each batch of sweeps, and the scales to be applied after it, if any.</summary>
    private readonly List<(List<Sweep> Sweeps, double[]? Scales)> batches = [];
    private readonly int rows;

    /// <summary>
    /// Takes over some sweeps, and overwrites each cosine and sine by the multiples of each other that its two rows gain.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PlaneRotations(List<Sweep> sweeps, int rows)
    {
        this.rows = rows;
        var (scales, first) = (Vectors.Create(rows, _ => 1), 0);
        for (var k = 0; k < sweeps.Count; k++)
        {
            var (turns, rescales) = (sweeps[k].Turns, k == sweeps.Count - 1);
            for (int i = 0, lower = sweeps[k].High; i < turns.Length; i += 2, lower--)
            {
                var cosine = Math.Abs(turns[i]) < LeastCosine ? LeastCosine : turns[i];
                double below = scales[lower], above = scales[lower - 1], ratio = turns[i + 1] / (cosine * above * below);
                (turns[i], turns[i + 1]) = (ratio * above * above, -ratio * below * below);
                (scales[lower], scales[lower - 1]) = (cosine * below, cosine * above);
                rescales |= Math.Abs(cosine * below) < LeastScale | Math.Abs(cosine * above) < LeastScale;
            }
            if (!rescales && k + 1 - first < MostInBatch)
                continue;
            batches.Add((sweeps[first..(k + 1)], rescales ? scales : null));
            (scales, first) = (rescales ? Vectors.Create(rows, _ => 1) : scales, k + 1);
        }
    }

    /// <summary>
    /// Rotates a strip. Each sweep may follow one row behind the one before it, so a batch of them goes up the strip together,
    /// a band at a time, and finds that band in the nearest cache.
    /// </summary>
    public void Apply(Span<double> strip)
    {
        foreach (var (sweeps, scales) in batches)
        {
            for (var top = rows; top > -MostInBatch; top -= Band)
                for (var k = 0; k < sweeps.Count; k++)
                    Apply(sweeps[k], strip, top + k, top + k - Band);
            for (var row = 0; row < scales?.Length; row++)
                Vectors.Scale(scales[row], strip.Slice(row * Strip, Strip));
        }
    }

    /// <summary>Applies the rotations whose lower row is from one row up to just below another.</summary>
    private static void Apply(Sweep sweep, Span<double> strip, int from, int until)
    {
        var (first, end) = (Math.Max(sweep.High - from, 0), Math.Min(sweep.High - until, sweep.Turns.Length / 2));
        if (first >= end)
            return;
        if (Vector512.IsHardwareAccelerated)
            Apply<Lanes512, Vector512<double>>(sweep, strip, first, end);
        else if (Vector256.IsHardwareAccelerated)
            Apply<Lanes256, Vector256<double>>(sweep, strip, first, end);
        else
            Apply<Lanes128, Vector128<double>>(sweep, strip, first, end);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Apply<TLanes, TVector>(Sweep sweep, Span<double> strip, int first, int end)
        where TLanes : struct, ILanes<TVector>
        where TVector : struct
    {
        // Each rotation hands its upper row to the next, so four vectors of it stay in registers all the way.
        var lane = TLanes.Width;
        fixed (double* cells = strip, turns = sweep.Turns)
            for (var left = 0; left < Strip; left += 4 * lane)
            {
                var lower = cells + (sweep.High - first) * Strip + left;
                TVector y0 = TLanes.Load(lower),
                    y1 = TLanes.Load(lower + lane),
                    y2 = TLanes.Load(lower + 2 * lane),
                    y3 = TLanes.Load(lower + 3 * lane);
                for (double* turn = turns + 2 * first, last = turns + 2 * end; turn < last; turn += 2, lower -= Strip)
                {
                    TVector down = TLanes.Broadcast(turn[0]), up = TLanes.Broadcast(turn[1]);
                    y0 = Turn<TLanes, TVector>(down, up, y0, lower);
                    y1 = Turn<TLanes, TVector>(down, up, y1, lower + lane);
                    y2 = Turn<TLanes, TVector>(down, up, y2, lower + 2 * lane);
                    y3 = Turn<TLanes, TVector>(down, up, y3, lower + 3 * lane);
                }
                TLanes.Store(y0, lower);
                TLanes.Store(y1, lower + lane);
                TLanes.Store(y2, lower + 2 * lane);
                TLanes.Store(y3, lower + 3 * lane);
            }
    }

    /// <summary>Rotates the row above with y, stores the lower result and returns the upper.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe TVector Turn<TLanes, TVector>(TVector down, TVector up, TVector y, double* lower)
        where TLanes : struct, ILanes<TVector>
        where TVector : struct
    {
        var x = TLanes.Load(lower - Strip);
        TLanes.Store(TLanes.MultiplyAdd(down, x, y), lower);
        return TLanes.MultiplyAdd(up, y, x);
    }

    /// <summary>Rotations of neighbouring rows, from row High upwards, as pairs of cosine and sine.</summary>
    internal sealed record Sweep(int High, double[] Turns);
}
