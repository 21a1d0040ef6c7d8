using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GraphSupOU.Functional;

/// <summary>
/// A <see cref="MemoryFilter"/> once its gain has settled. It is a supOU process row by row: each shock is shared among some terms, each
/// term fades at its own rate, and a row is its own shock plus the sum of the terms. A seasonal term also turns.
/// Vectors hold all the real parts and then all the imaginary ones, as those of that filter do.
/// </summary>
/// <param name="Poles">The factor by which each term is carried to the next row.</param>
/// <param name="Gains">The share of a shock that each term takes.</param>
/// <param name="Variance">The variance of the shocks.</param>
internal sealed record SteadyFilter(ValueList<double> Poles, ValueList<double> Gains, double Variance)
{
    /// <summary>This keeps what has faded from underflow, on which a processor is very slow.</summary>
    private const double Floor = 1e-150;

    /// <summary>The number of terms, which come first, that do not turn.</summary>
    private readonly int unturning = Poles.Span[(Poles.Count / 2)..].IndexOfAnyExcept(0.0) is >= 0 and var first ? first : Poles.Count / 2;

    public static SteadyFilter Of(MemoryFilter filter) =>
        new([.. filter.Poles], new(Vectors.Scaled(1 / filter.Variance, filter.Gain)), filter.Variance);

    /// <summary>
    /// Turns each row of some values, in place, into its shocks under its own filter, as if zeros had gone before. That undoes
    /// <see cref="Drive(Span{double})"/>. Run backwards in time, it is the transpose of that map. The filters must have the same poles.
    /// </summary>
    public static void Whiten(IReadOnlyList<SteadyFilter> filters, Matrix values, bool backwards)
    {
        // Each step waits on the last, so several rows go side by side in one vector.
        var lanes = Vector<double>.Count;
        var length = filters[0].Gains.Count;
        Work.For((values.Rows + lanes - 1) / lanes, group =>
        {
            var (side, gains) = (Scratch.Rent(lanes * values.Columns), new double[length * lanes]);
            var rows = Math.Min(lanes, values.Rows - group * lanes);
            if (rows < lanes)
                Array.Clear(side);
            for (var lane = 0; lane < rows; lane++)
                for (var k = 0; k < length; k++)
                    gains[k * lanes + lane] = filters[group * lanes + lane].Gains[k];
            var (own, sideBySide) = (values.View.RowRange(group * lanes, rows), new MatrixView(side, 0, values.Columns, rows, lanes, 1));
            own.CopyTo(sideBySide.Transposed);
            filters[0].Whiten(Lanes(gains), Lanes(side)[..values.Columns], backwards);
            sideBySide.Transposed.CopyTo(own);
            Scratch.Return(side);
        });
    }

    /// <summary>Turns shocks, in place, into the rows that they cause.</summary>
    public void Drive(Span<double> shocks) => Drive(shocks, stackalloc double[Poles.Count]);

    /// <summary>Turns shocks, in place, into the rows that follow a state. The state moves on with them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Drive(Span<double> shocks, Span<double> state)
    {
        var poles = MemoryMarshal.Cast<double, Vector<double>>(Poles.Span);
        var gains = MemoryMarshal.Cast<double, Vector<double>>(Gains.Span);
        var terms = MemoryMarshal.Cast<double, Vector<double>>(state);
        var (plain, half) = (unturning / Vector<double>.Count, terms.Length / 2);
        foreach (ref var value in shocks)
        {
            var sum = Vector<double>.Zero;
            for (var k = 0; k < plain; k++)
            {
                sum += terms[k];
                terms[k] = poles[k] * terms[k] + (value + Floor) * gains[k];
            }
            for (int re = plain, im = half + plain; re < half; re++, im++)
            {
                var (real, imaginary) = (terms[re], terms[im]);
                sum += real;
                terms[re] = poles[re] * real - poles[im] * imaginary + (value + Floor) * gains[re];
                terms[im] = poles[re] * imaginary + poles[im] * real + (value + Floor) * gains[im];
            }
            value += Vector.Sum(sum);
        }
    }

    private static Span<Vector<double>> Lanes(double[] values) => MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Whiten(Span<Vector<double>> gains, Span<Vector<double>> values, bool backwards)
    {
        var poles = Poles.Span;
        var half = poles.Length / 2;
        var count = poles[..half].LastIndexOfAnyExcept(0.0) + 1;
        var decays = poles[..Math.Min(unturning, count)];
        var (floor, next, allGains) = (new Vector<double>(Floor), Vector<double>.Zero, Vector<double>.Zero);
        foreach (var gain in gains[..half])
            allGains += gain;
        Span<Vector<double>> terms = stackalloc Vector<double>[poles.Length];
        for (var i = 0; i < values.Length; i++)
        {
            ref var value = ref values[backwards ? values.Length - 1 - i : i];
            var shock = value - next + floor;
            value = shock;

            // The old terms are summed apart from the new shock, so that the sum need not wait for it.
            var carried = Vector<double>.Zero;
            for (var k = 0; k < decays.Length; k++)
            {
                var faded = decays[k] * terms[k];
                terms[k] = Vector.MultiplyAddEstimate(shock, gains[k], faded);
                carried += faded;
            }
            for (int re = decays.Length, im = half + re; re < count; re++, im++)
            {
                var faded = poles[re] * terms[re] - poles[im] * terms[im];
                terms[im] = poles[re] * terms[im] + poles[im] * terms[re] + shock * gains[im];
                terms[re] = faded + shock * gains[re];
                carried += faded;
            }
            next = Vector.MultiplyAddEstimate(shock, allGains, carried);
        }
    }
}
