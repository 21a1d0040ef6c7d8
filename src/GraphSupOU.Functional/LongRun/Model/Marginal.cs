using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>
/// A distribution, as its quantile at each normal score. It is a sample's own, zeros and bounds included, and goes on beyond the
/// sample's extremes as its outer tenths lead up to them.
/// </summary>
internal sealed record Marginal
{
    private const double Furthest = 5, Step = 0.2;
    private const int Knots = 51;

    /// <summary>The score of a tenth in each tail.</summary>
    private const double Tenth = 1.28;

    private static readonly double[] KnotScores = Vectors.Create(Knots, k => k * Step - Furthest);
    private static readonly double[] KnotChances = Array.ConvertAll(KnotScores, score => Normal.CDF(0, 1, score));

    private readonly ValueList<double> quantiles;
    private readonly double lower, upper;

    /// <summary>The knots in one unit of score.</summary>
    private readonly double density = 1 / Step;

    /// <param name="sample">Some values, from the least.</param>
    /// <param name="bounds">The least and the greatest value that is possible. By default any is.</param>
    public Marginal(double[] sample, Interval? bounds = null)
    {
        (lower, upper) = bounds ?? new(double.NegativeInfinity, double.PositiveInfinity);
        var count = sample.Length;
        var outermost = -Normal.InvCDF(0, 1, 0.5 / count);
        var inner = Math.Min(Tenth, outermost / 2);
        var innerChance = Normal.CDF(0, 1, inner);
        double Within(double chance) => Vectors.Quantile(sample, Math.Clamp((chance * count - 0.5) / Math.Max(count - 1, 1), 0, 1));

        // Beyond an extreme the quantile keeps its slope, or if there is a bound closes in on that at a steady rate.
        double Beyond(double score)
        {
            var side = Math.Sign(score);
            var (extreme, bound) = side > 0 ? (sample[^1], upper) : (sample[0], lower);
            var slope = Math.Abs(extreme - Within(side > 0 ? innerChance : 1 - innerChance)) / Math.Max(outermost - inner, 1e-9);
            var move = slope * (Math.Abs(score) - outermost);
            var room = side * (bound - extreme);
            return extreme + side * (double.IsInfinity(room) ? move : room > 0 ? room * Vectors.OneMinusExp(move / room) : 0);
        }
        var knots = Vectors.Create(Knots, k => Math.Abs(KnotScores[k]) <= outermost ? Within(KnotChances[k]) : Beyond(KnotScores[k]));
        AtLower = sample[0] > lower ? double.NegativeInfinity : Normal.InvCDF(0, 1, (double)sample.Count(value => value <= lower) / count);
        AtUpper =
            sample[^1] < upper ? double.PositiveInfinity : -Normal.InvCDF(0, 1, (double)sample.Count(value => value >= upper) / count);

        // The line between two knots must meet a bound at the very score where the values do, so the outer knot lies beyond the bound.
        if (Array.FindIndex(KnotScores, score => score > AtLower + 1e-6) is > 0 and var first)
            knots.AsSpan(0, first).Fill(knots[first] - (knots[first] - lower) * Step / (KnotScores[first] - AtLower));
        if (Array.FindLastIndex(KnotScores, score => score < AtUpper - 1e-6) is >= 0 and < Knots - 1 and var last)
            knots.AsSpan(last + 1).Fill(knots[last] + (upper - knots[last]) * Step / (AtUpper - KnotScores[last]));
        quantiles = new(knots);
    }

    private Marginal(ValueList<double> quantiles, double density)
    {
        this.quantiles = quantiles;
        this.density = density;
        lower = AtLower = double.NegativeInfinity;
        upper = AtUpper = double.PositiveInfinity;
    }

    /// <summary>Under this score the value is at the lower bound. It is infinite if no value was.</summary>
    public double AtLower { get; }

    /// <summary>Over this score the value is at the upper bound.</summary>
    public double AtUpper { get; }

    /// <summary>
    /// The map that takes each quantile of another distribution of scores to the same quantile of this one. Its knots reach as far as
    /// those scores do, which for a rare storm in a dry place is far beyond five.
    /// </summary>
    public Marginal From(Marginal scores)
    {
        var stretch = Math.Max(Math.Max(-scores.quantiles[0], scores.quantiles[^1]) / Furthest, 1);
        return new(
            new ValueList<double>(Array.ConvertAll(KnotScores, knot => ValueAt(scores.ScoreOf(stretch * knot)))), 1 / Step / stretch);
    }

    /// <summary>Such a map, followed by a rising function.</summary>
    public Marginal Then(Func<double, double> next) => new(quantiles.Select(next).ToValueList(), density);

    /// <summary>The quantile at a score. It stays level beyond the last knots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueAt(double score)
    {
        var place = score * density + Furthest / Step;
        place = place < 0 ? 0 : place > Knots - 1 ? Knots - 1 : place;
        var below = Math.Min(double.ConvertToIntegerNative<int>(place), Knots - 2);
        var value = quantiles[below] + (place - below) * (quantiles[below + 1] - quantiles[below]);
        return value < lower ? lower : value > upper ? upper : value;
    }

    /// <summary>The score of a value. One that many values equal gets the middle of their scores.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ScoreOf(double value)
    {
        if (value <= lower || value >= upper)
            return Math.Clamp(value <= lower ? Middle(AtLower) : -Middle(-AtUpper), -Furthest, Furthest);

        // The knots from `first` up to `end` equal the value, to rounding.
        var knots = quantiles.Span;
        var slack = 1e-11 * Math.Abs(value);
        var first = 0;
        for (var stride = 32; stride > 0; stride /= 2)
            first += first + stride <= Knots && knots[first + stride - 1] < value - slack ? stride : 0;
        var end = first;
        while (end < Knots && knots[end] <= value + slack)
            end++;
        return end > first ? (KnotScores[first] + KnotScores[end - 1]) / 2
            : first is 0 or Knots ? KnotScores[Math.Min(first, Knots - 1)]
            : KnotScores[first - 1] + Step * (value - knots[first - 1]) / (knots[first] - knots[first - 1]);
    }

    private static double Middle(double score) => Normal.InvCDF(0, 1, Math.Min(Normal.CDF(0, 1, score) / 2, 0.5));
}
