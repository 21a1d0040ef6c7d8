using System.Numerics;

namespace GraphSupOU.Functional;

/// <summary>How well a sum of exponentials must stand in for φ.</summary>
/// <param name="Horizon">The longest time at which it is needed.</param>
/// <param name="Digits">The decimal places to which it must be right.</param>
/// <param name="Refinement">Above 1 for complex times, along which e^(−θx) oscillates.</param>
internal sealed record Resolution(double Horizon, double Digits, double Refinement = 1)
{
    public static Resolution Exact(double horizon) => new(horizon, 14);

    /// <summary>Rates below this can be pooled at their mean, with an error of second order in θx.</summary>
    public double SlowestRate => Math.Pow(10, -Digits / 2) / Math.Max(Horizon, 1e-100);
}

/// <summary>φ(x) = Σ Shares[i]·e^(−Rates[i]·x). A share is a rate's part of the variance, which is its weight under θ⁻¹π/m.</summary>
internal sealed record RateAtoms(ValueList<double> Rates, ValueList<double> Shares)
{
    public int Count => Rates.Count;

    public Complex Transform(Complex time) =>
        Enumerable.Range(0, Count).Aggregate(Complex.Zero, (sum, i) => sum + Shares[i] * Complex.Exp(-Rates[i] * time));

    public double[] Transform(double scale, ReadOnlySpan<double> times)
    {
        double[] sum = new double[times.Length],
            term = new double[times.Length];
        for (var i = 0; i < Count; i++)
        {
            Vectors.Affine(-Rates[i] * scale, times, 0, term);
            TensorPrimitives.Exp<double>(term, term);
            Vectors.AddScaled(Shares[i], term, sum);
        }
        return sum;
    }

    /// <summary>The atoms below a rate replaced by one with their total share and mean. The rates must ascend.</summary>
    public RateAtoms PoolBelow(double rate)
    {
        var slow = Rates.TakeWhile(value => value < rate).Count();
        var share = Vectors.Sum(Shares.Span[..slow]);
        return slow < 2 || share == 0
            ? this
            : new RateAtoms(
                [Vectors.Dot(Rates.Span[..slow], Shares.Span[..slow]) / share, .. Rates.Span[slow..]],
                [share, .. Shares.Span[slow..]]
            );
    }

    /// <summary>See <see cref="MixingMeasure.RateSampler"/>.</summary>
    public Func<SeededRandom, double> Sampler(bool lasting)
    {
        var total = 0.0;
        var cumulative = Vectors.Create(Count, i => total += lasting ? Shares[i] : Shares[i] * Rates[i]);
        return random => Rates[Array.BinarySearch(cumulative, total * random.NextDouble()) is var found && found < 0 ? ~found : found];
    }
}
