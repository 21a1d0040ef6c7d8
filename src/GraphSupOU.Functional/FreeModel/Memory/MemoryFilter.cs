using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GraphSupOU.Functional;

/// <summary>
/// The best linear prediction of one channel of a <see cref="FreeMemory"/> from all its rows so far, at a fixed cost for each row.
/// It is the Kalman filter, with its gain found by Schur's recursion (Morf, Sidhu and Kailath, 1974), which needs no matrix.
/// A series of ones is filtered beside the data, which gives the generalised least squares estimate of an unknown level.
/// </summary>
internal sealed class MemoryFilter
{
    /// <summary>Complex vectors with one entry per term are stored as all the real parts and then all the imaginary ones.</summary>
    private readonly double[] poles, gain, gainChange;

    /// <summary>The sums of e·u/v and u²/v, for the errors e of the data, those u of the ones, and their variance v.</summary>
    private double levelScore, levelPrecision;

    /// <summary>The sums of the real parts of <see cref="StateOfOnes"/> and of the gain's change.</summary>
    private double nextOfOnes, nextChange;

    public MemoryFilter(FreeMemory memory, int channel)
    {
        var width = WidthFor(memory.Terms.Count);
        (poles, gain, State, StateOfOnes) = (new double[2 * width], new double[2 * width], new double[2 * width], new double[2 * width]);
        foreach (var (k, term) in memory.Terms.Index())
            (poles[k], poles[width + k]) = (term.Pole.Real, term.Pole.Imaginary);
        for (var k = 0; k < memory.Terms.Count; k++)
            (gain[k], gain[width + k]) = (memory.Weights[channel, k] * poles[k], memory.Weights[channel, k] * poles[width + k]);
        (gainChange, nextChange, Variance) = ([.. gain], Vectors.Sum(gain.AsSpan(0, width)), memory.Variances[channel]);
        IsSound = Variance > 0;
    }

    /// <summary>The factor by which each term of the state is carried to the next row.</summary>
    public double[] Poles => poles;

    /// <summary>What the next error, over its variance, will add to the state.</summary>
    public ReadOnlySpan<double> Gain => gain;

    /// <summary>What each term predicts for the next row, if the level is 0.</summary>
    public double[] State { get; }

    /// <summary>The same if every row so far had been 1.</summary>
    public double[] StateOfOnes { get; }

    /// <summary>The prediction of the next row, if the level is 0.</summary>
    public double Next { get; private set; }

    /// <summary>What a level of 1 adds to that prediction's error.</summary>
    public double ErrorOfOne => 1 - nextOfOnes;

    /// <summary>The variance of that error.</summary>
    public double Variance { get; private set; }

    /// <summary>
    /// Whether the weights have so far been those of a true autocovariance, which keeps each partial correlation below 1.
    /// </summary>
    public bool IsSound { get; private set; }

    /// <summary>The level that the rows so far suggest.</summary>
    public double Level => levelPrecision > 0 ? levelScore / levelPrecision : 0;

    /// <summary>The variance of that estimate.</summary>
    public double LevelVariance => 1 / levelPrecision;

    /// <summary>The number of terms, rounded up to whole vectors.</summary>
    public static int WidthFor(int terms) => (terms + 7) / 8 * 8;

    /// <summary>The filter after some rows that were all 0.</summary>
    public static MemoryFilter After(FreeMemory memory, int channel, int rows)
    {
        var filter = new MemoryFilter(memory, channel);
        for (var t = 0; t < rows; t++)
            filter.Add(0);
        return filter;
    }

    /// <summary>Turns the next rows, in place, into the errors of their predictions.</summary>
    public void Whiten(Span<double> values)
    {
        foreach (ref var value in values)
            value = Add(value);
    }

    /// <summary>Turns errors, in place, into the next rows that would have had them.</summary>
    public void Drive(Span<double> errors)
    {
        foreach (ref var value in errors)
        {
            value += Next;
            Add(value);
        }
    }

    /// <summary>Turns independent shocks of variance 1, in place, into a sample of the next rows.</summary>
    public void Simulate(Span<double> shocks)
    {
        foreach (ref var value in shocks)
        {
            value = Next + Math.Sqrt(Variance) * value;
            Add(value);
        }
    }

    /// <summary>Takes in the next row, and returns the error of its prediction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Add(double value)
    {
        const double MostCorrelation = 1 - 1e-12, Negligible = 1e-150;
        var (error, errorOfOnes, precision) = (value - Next, ErrorOfOne, 1 / Variance);
        (levelScore, levelPrecision) = (
            levelScore + error * errorOfOnes * precision,
            levelPrecision + errorOfOnes * errorOfOnes * precision
        );
        var partial = Math.Clamp(nextChange * precision, -MostCorrelation, MostCorrelation);
        IsSound &= Math.Abs(partial) < MostCorrelation;
        static Span<Vector<double>> Lanes(double[] values) => MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan());
        Span<Vector<double>> p = Lanes(poles), g = Lanes(gain), change = Lanes(gainChange), x = Lanes(State), ones = Lanes(StateOfOnes);
        Vector<double> sum = default, sumOfOnes = default, sumOfChange = default;

        // What has faded is kept from underflow, on which a processor is very slow.
        var floor = new Vector<double>(Negligible);
        for (int re = 0, im = p.Length / 2; im < p.Length; re++, im++)
        {
            var (a, b, gainRe, gainIm) = (p[re], p[im], g[re], g[im]);
            var (turnedRe, turnedIm) = (a * change[re] - b * change[im] + floor, a * change[im] + b * change[re] + floor);
            var (stateRe, stateIm, onesRe, onesIm) = (x[re], x[im], ones[re], ones[im]);
            sum += x[re] = a * stateRe - b * stateIm + error * precision * gainRe + floor;
            x[im] = a * stateIm + b * stateRe + error * precision * gainIm + floor;
            sumOfOnes += ones[re] = a * onesRe - b * onesIm + errorOfOnes * precision * gainRe;
            ones[im] = a * onesIm + b * onesRe + errorOfOnes * precision * gainIm;
            sumOfChange += change[re] = turnedRe - partial * gainRe;
            change[im] = turnedIm - partial * gainIm;
            g[re] = gainRe - partial * turnedRe;
            g[im] = gainIm - partial * turnedIm;
        }
        (Next, nextOfOnes, nextChange) = (Vector.Sum(sum), Vector.Sum(sumOfOnes), Vector.Sum(sumOfChange));
        Variance *= 1 - partial * partial;
        return error;
    }
}
