using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>
/// One node's values as normal scores, and back. A value at a bound says only that its score lies beyond some edge. A river that has been
/// dry for a month is further from flowing than one that dried up yesterday, and must be so in the scores, or generated rivers would
/// flicker. So each such score is its expected value given the rows up to it, under a first-order autoregression.
/// </summary>
internal sealed record NormalScores
{
    private readonly Marginal marginal;
    private readonly Interval bounds;

    /// <summary>The correlation of one score with the next.</summary>
    private readonly double correlation;

    /// <summary>
    /// Beyond these scores a value is at a bound. Each lies half way across the gap that real scores leave about an edge.
    /// </summary>
    private readonly double lowerCut, upperCut;

    /// <summary>Between them it is no nearer to a bound that was reached than the real values came.</summary>
    private readonly double least, greatest;

    /// <param name="values">The node's record, with NaN in its gaps.</param>
    /// <param name="sorted">Its values, from the least.</param>
    /// <param name="bounds">Its bounds, which no value passes.</param>
    public NormalScores(double[] values, double[] sorted, Interval bounds)
    {
        this.bounds = bounds;
        marginal = new(sorted, bounds);
        (lowerCut, upperCut) = (marginal.AtLower, marginal.AtUpper);
        (least, greatest) = bounds;
        if (!ReachesBound)
            return;

        // For scores of variance v, the mean square of a change is 2·v·(1 − correlation).
        var scores = Plain(values);
        var size = scores.Where(double.IsFinite).Average(score => score * score);
        var squares = scores.Skip(1).Zip(scores, (next, score) => (next - score) * (next - score)).Where(double.IsFinite);
        correlation = Math.Clamp(1 - squares.DefaultIfEmpty(2 * size).Average() / (2 * size), 0, 0.9999);
        double Entry(double edge) => Under(edge, correlation * edge, 1 - correlation * correlation).Mean;
        if (double.IsFinite(marginal.AtLower))
        {
            least = sorted.First(value => value > bounds.Lower);
            lowerCut = (Entry(marginal.AtLower) + Math.Max(marginal.ScoreOf(least), marginal.AtLower)) / 2;
        }
        if (double.IsFinite(marginal.AtUpper))
        {
            greatest = Math.Max(sorted.Last(value => value < bounds.Upper), least);
            upperCut = Math.Max((Math.Min(marginal.ScoreOf(greatest), marginal.AtUpper) - Entry(-marginal.AtUpper)) / 2, lowerCut);
        }
    }

    private bool ReachesBound => double.IsFinite(marginal.AtLower) || double.IsFinite(marginal.AtUpper);

    /// <summary>The mean and variance of a normal law, given that its value lies under an edge.</summary>
    public static (double Mean, double Variance) Under(double edge, double mean, double variance)
    {
        // Further than this above the edge the ratio below underflows, and the answer is nearly the edge itself.
        var spread = Math.Sqrt(variance);
        var reach = Math.Max((edge - mean) / spread, -30);
        var ratio = Normal.PDF(0, 1, reach) / Normal.CDF(0, 1, reach);
        return (edge - spread * (reach + ratio), variance * Math.Max(1 - ratio * (reach + ratio), 0));
    }

    /// <summary>The value that has a score.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ValueAt(double score)
    {
        if (score <= lowerCut || score >= upperCut)
            return score <= lowerCut ? bounds.Lower : bounds.Upper;
        var value = marginal.ValueAt(score);
        return value < least ? least : value > greatest ? greatest : value;
    }

    /// <summary>The scores of some consecutive values, with NaN in their gaps.</summary>
    public double[] Of(double[] values)
    {
        var scores = Plain(values);
        var (mean, variance) = (0.0, 1.0);
        for (var t = 0; t < scores.Length && ReachesBound; t++)
        {
            mean *= correlation;
            variance = 1 - correlation * correlation * (1 - variance);
            if (values[t] <= bounds.Lower && double.IsFinite(marginal.AtLower))
            {
                (mean, variance) = Under(marginal.AtLower, mean, variance);
                scores[t] = Math.Min(mean, lowerCut - 0.01);
            }
            else if (values[t] >= bounds.Upper && double.IsFinite(marginal.AtUpper))
            {
                (mean, variance) = Under(-marginal.AtUpper, -mean, variance);
                mean = -mean;
                scores[t] = Math.Max(mean, upperCut + 0.01);
            }
            else if (!double.IsNaN(scores[t]))
                (mean, variance) = (scores[t], 0);
        }
        return scores;
    }

    private double[] Plain(double[] values) => Array.ConvertAll(values, value => double.IsNaN(value) ? value : marginal.ScoreOf(value));
}
