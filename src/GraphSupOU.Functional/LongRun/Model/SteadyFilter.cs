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
}
