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
    public static SteadyFilter Of(FreeMemory memory, MemoryFilter filter) =>
        new([.. TermsOf(memory, filter.Poles)], new(Vectors.Scaled(1 / filter.Variance, TermsOf(memory, filter.Gain))));

    /// <summary>The length of a state. It has whole vectors, and a spare last term that is 0.</summary>
    public static int WidthFor(FreeMemory memory) => MemoryFilter.WidthFor(memory.Terms.Count + 1);

    /// <summary>The real parts of one of a <see cref="MemoryFilter"/>'s vectors. Those that follow them are 0.</summary>
    public static ReadOnlySpan<double> TermsOf(FreeMemory memory, ReadOnlySpan<double> vector) => vector[..WidthFor(memory)];

    /// <summary>
    /// The filter whose rows also get a share of their own fading average. Variation that is much slower than that average is scaled by
    /// the factor, and what is quicker stays as it is.
    /// </summary>
    /// <param name="factor">The factor.</param>
    /// <param name="life">The life of the average, in rows. It must differ from that of every term.</param>
    public SteadyFilter WithSlowScaled(double factor, double life)
    {
        // The average fades by d and a term by p. Their convolution is (pʰ − dʰ)/(p − d), so the result has one more term: the spare one.
        var decay = Math.Exp(-1 / life);
        var share = (factor - 1) * (1 - decay);
        var gains = Vectors.Create(Gains.Count - 1, k => Gains[k] * (1 + share / (Decays[k] - decay)));
        return new([.. Decays.SkipLast(1), decay], [.. gains, share + Gains.Sum() - gains.Sum()]);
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
}
