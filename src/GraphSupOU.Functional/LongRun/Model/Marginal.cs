using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>
/// A node's distribution at one time of year, as its quantile at each normal score. It is the record's own, zeros and bounds included,
/// and goes on beyond the record's extremes as its outer tenths lead up to them.
/// </summary>
internal sealed record Marginal
{
    private const double Furthest = 4, Step = 0.2;
    private const int Knots = 41;

    /// <summary>The score of a tenth in each tail.</summary>
    private const double Tenth = 1.28;

    private readonly ValueList<double> quantiles;
    private readonly Interval bounds;

    /// <summary>Beyond these scores the value is at a bound. They are infinite if no value was.</summary>
    private readonly double atLower, atUpper;

    /// <param name="sample">Some values, which are sorted in place.</param>
    /// <param name="bounds">The least and the greatest value that is possible.</param>
    public Marginal(Span<double> sample, Interval bounds)
    {
        sample.Sort();
        var (sorted, count) = (sample.ToArray(), sample.Length);
        var outermost = -Normal.InvCDF(0, 1, 0.5 / count);
        double Within(double score) =>
            Vectors.Quantile(sorted, Math.Clamp((Normal.CDF(0, 1, score) * count - 0.5) / Math.Max(count - 1, 1), 0, 1));

        // Beyond an extreme the quantile keeps its slope, or if there is a bound closes in on that at a steady rate.
        double Beyond(double score)
        {
            var (side, inner) = (Math.Sign(score), Math.Min(Tenth, outermost / 2));
            var (extreme, bound) = side > 0 ? (sorted[^1], bounds.Upper) : (sorted[0], bounds.Lower);
            var (move, room) = (
                Math.Abs(extreme - Within(side * inner)) / Math.Max(outermost - inner, 1e-9) * (Math.Abs(score) - outermost),
                Math.Abs(bound - extreme)
            );
            return extreme + side * (double.IsInfinity(room) ? move : room > 0 ? room * Vectors.OneMinusExp(move / room) : 0);
        }
        quantiles = new(
            Vectors.Create(Knots, k => k * Step - Furthest is var score && Math.Abs(score) <= outermost ? Within(score) : Beyond(score))
        );
        this.bounds = bounds;
        atLower = Normal.InvCDF(0, 1, (double)sorted.Count(value => value <= bounds.Lower) / count);
        atUpper = -Normal.InvCDF(0, 1, (double)sorted.Count(value => value >= bounds.Upper) / count);
    }

    /// <summary>Turns scores into values, in place, each by the distribution of its cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Undo(Span<double> scores, ReadOnlySpan<Marginal> marginals, int[] cells)
    {
        for (var t = 0; t < scores.Length; t++)
            scores[t] = marginals[cells[t]].ValueAt(scores[t]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueAt(double score)
    {
        if (score <= atLower || score >= atUpper)
            return score <= atLower ? bounds.Lower : bounds.Upper;
        var place = (score + Furthest) * (1 / Step);
        var below = Math.Clamp((int)place, 0, Knots - 2);
        var value = quantiles[below] + (place - below) * (quantiles[below + 1] - quantiles[below]);
        return value < bounds.Lower ? bounds.Lower : value > bounds.Upper ? bounds.Upper : value;
    }

    /// <summary>The score of a value. One at a bound, where many may lie, gets the middle of their scores.</summary>
    public double ScoreOf(double value)
    {
        if (value <= bounds.Lower || value >= bounds.Upper)
            return Math.Clamp(value <= bounds.Lower ? Middle(atLower) : -Middle(-atUpper), -Furthest, Furthest);
        var found = quantiles.Span.BinarySearch(value);
        if (found >= 0)
            return (quantiles.Span.IndexOf(value) + quantiles.Span.LastIndexOf(value)) * Step / 2 - Furthest;
        var above = Math.Clamp(~found, 1, Knots - 1);
        var share = (value - quantiles[above - 1]) / Math.Max(quantiles[above] - quantiles[above - 1], 1e-300);
        return (above - 1 + Math.Clamp(share, 0, 1)) * Step - Furthest;
    }

    private static double Middle(double score) => Normal.InvCDF(0, 1, Math.Min(Normal.CDF(0, 1, score) / 2, 0.5));
}
