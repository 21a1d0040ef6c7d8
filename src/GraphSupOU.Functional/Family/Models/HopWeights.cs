namespace GraphSupOU.Functional;

/// <summary>
/// The weights w_k for which φ(−K·t) = Σ_k w_k·(−cĀᵀ)ᵏ. A shock of rate θ makes a Poisson number of hops along the edges,
/// with mean θt, so w_k is the chance of k hops. It needs no eigenbasis, and does not depend on c.
/// </summary>
internal static class HopWeights
{
    /// <summary>With more terms than this, squaring a matrix exponential is quicker.</summary>
    public const int MostTerms = 1500;

    /// <summary>The weights of a weighted sum over some times, up to a given number of hops; or null if too many are needed.</summary>
    public static double[]? Of(MixingMeasure mixing, double[] times, double[] weights, int mostHops)
    {
        var sum = new double[Math.Min(mostHops, MostTerms)];
        for (var i = 0; i < times.Length; i++)
            mixing.AddHopChances(times[i], weights[i], sum);
        var isComplete = mostHops <= MostTerms || weights.Sum() - Vectors.Sum(sum) < 1e-13;
        return isComplete ? sum[..(Array.FindLastIndex(sum, weight => weight > 1e-20) + 1)] : null;
    }

    /// <summary>
    /// Adds a multiple of the probabilities of 0, 1, 2, …, given the first one's logarithm and the ratio of each to the one before.
    /// </summary>
    public static void Add(double weight, double logFirst, Func<int, double> ratio, Span<double> target)
    {
        // The first probabilities may underflow although later ones do not, so they are followed as logarithms until they can be held.
        var k = 0;
        for (; logFirst < -600 && k < target.Length; k++)
            logFirst += Math.Log(ratio(k + 1));
        for (var chance = Math.Exp(logFirst); k < target.Length && (chance > 1e-22 || ratio(k + 1) >= 1); chance *= ratio(++k))
            target[k] += weight * chance;
    }
}
