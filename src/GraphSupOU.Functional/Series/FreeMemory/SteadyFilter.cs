using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GraphSupOU.Functional;

/// <summary>
/// A <see cref="MemoryFilter"/> with no seasonal terms, once its gain has settled. It is a supOU process row by row: each shock is shared
/// among some terms, each term fades at its own rate, and a row is its own shock plus the sum of the terms.
/// </summary>
/// <param name="Decays">The share of each term that is left after a row.</param>
/// <param name="Gains">The share of a shock that each term takes.</param>
internal sealed record SteadyFilter(ValueList<double> Decays, ValueList<double> Gains)
{
    public static SteadyFilter Of(MemoryFilter filter) =>
        new([.. RealParts(filter.Poles)], new(Vectors.Scaled(1 / filter.Variance, RealParts(filter.Gain))));

    /// <summary>One of a <see cref="MemoryFilter"/>'s vectors, without the imaginary parts that only seasonal terms need.</summary>
    public static ReadOnlySpan<double> RealParts(ReadOnlySpan<double> vector) => vector[..(vector.Length / 2)];

    /// <summary>
    /// Turns each row of some values, in place, into its shocks under its own filter, as if zeros had gone before. That undoes
    /// <see cref="Drive"/>. Run backwards in time, it is the transpose of that map. The filters must have the same decays.
    /// </summary>
    public static void Whiten(IReadOnlyList<SteadyFilter> filters, Matrix values, bool backwards)
    {
        // Each step waits on the last, so several rows go side by side in one vector.
        var lanes = Vector<double>.Count;
        var terms = filters[0].Decays.Span.LastIndexOfAnyExcept(0.0) + 1;
        Work.For((values.Rows + lanes - 1) / lanes, group =>
        {
            var (side, gains) = (Scratch.Rent(lanes * values.Columns), new double[terms * lanes]);
            var rows = Math.Min(lanes, values.Rows - group * lanes);
            if (rows < lanes)
                Array.Clear(side);
            for (var lane = 0; lane < rows; lane++)
                for (var k = 0; k < terms; k++)
                    gains[k * lanes + lane] = filters[group * lanes + lane].Gains[k];
            var (own, sideBySide) = (values.View.RowRange(group * lanes, rows), new MatrixView(side, 0, values.Columns, rows, lanes, 1));
            own.CopyTo(sideBySide.Transposed);
            Whiten(filters[0].Decays.Span[..terms], Lanes(gains), Lanes(side)[..values.Columns], backwards);
            sideBySide.Transposed.CopyTo(own);
            Scratch.Return(side);
        });
    }

    /// <summary>Turns shocks, in place, into the rows that follow a state. The state moves on with them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Drive(Span<double> shocks, Span<double> state)
    {
        var decays = MemoryMarshal.Cast<double, Vector<double>>(Decays.Span);
        var gains = MemoryMarshal.Cast<double, Vector<double>>(Gains.Span);
        var terms = MemoryMarshal.Cast<double, Vector<double>>(state);
        foreach (ref var value in shocks)
        {
            var sum = Vector<double>.Zero;
            for (var k = 0; k < terms.Length; k++)
            {
                sum += terms[k];
                terms[k] = decays[k] * terms[k] + value * gains[k];
            }
            value += Vector.Sum(sum);
        }
    }

    private static Span<Vector<double>> Lanes(double[] values) => MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Whiten(ReadOnlySpan<double> decays, Span<Vector<double>> gains, Span<Vector<double>> values, bool backwards)
    {
        // A faint floor keeps what has faded from underflow, on which a processor is very slow.
        var (floor, next, allGains) = (new Vector<double>(1e-150), Vector<double>.Zero, Vector<double>.Zero);
        foreach (var gain in gains)
            allGains += gain;
        Span<Vector<double>> terms = stackalloc Vector<double>[decays.Length];
        for (var i = 0; i < values.Length; i++)
        {
            ref var value = ref values[backwards ? values.Length - 1 - i : i];
            var shock = value - next + floor;
            value = shock;

            // The old terms are summed apart from the new shock, so that the sum need not wait for it.
            var carried = Vector<double>.Zero;
            for (var k = 0; k < terms.Length; k++)
            {
                var faded = decays[k] * terms[k];
                terms[k] = Vector.MultiplyAddEstimate(shock, gains[k], faded);
                carried += faded;
            }
            next = Vector.MultiplyAddEstimate(shock, allGains, carried);
        }
    }
}
