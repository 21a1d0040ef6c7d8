using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace GraphSupOU.Functional;

/// <summary>
/// Measures trends on <see cref="YearlyMeans"/>. The line is fitted under fractional noise at each strength of memory d, and those fits are
/// averaged by their restricted likelihoods.
/// </summary>
/// <param name="time">The timestamps.</param>
/// <param name="periods">The periods of the seasons, in rows.</param>
internal sealed class Trends(TimeAxis? time, IEnumerable<double> periods)
{
    /// <summary>This many nodes, taken evenly, stand for all when they are tested together.</summary>
    private const int NodesTogether = 64;

    /// <summary>From short memory to the longest that a stationary series can have.</summary>
    private static readonly double[] Memories = Vectors.Create(11, k => 0.049 * k);

    /// <summary>
    /// A chance trend hides the memory that made it, so each d also has the weight exp(this·d). More would miss too many real trends,
    /// and less would find too many false ones at α = 1.4.
    /// </summary>
    private const double Leaning = 1.8;

    private readonly Cached<ValueList<int>, Cholesky[]> noises = new();

    /// <summary>The trend of some values that have no season.</summary>
    /// <param name="name">Their name.</param>
    /// <param name="values">The values, with NaN in their gaps.</param>
    public NodeTrend Of(string name, ReadOnlySpan<double> values)
    {
        var (kept, means, _, length) = YearlyMeans.Of(values, periods);
        if (means.Length < 3)
            return new(name, double.NaN, new(double.NaN, double.NaN)) { PValue = double.NaN };
        if (TimeSeries.IsConstant(means))
            return new(name, 0, new(0, 0)) { PValue = 1 };
        var perYear = (time is null ? 1 : Durations.DaysInYear / time.DaysPerRow()) / length;
        var (slope, interval, p) = Line(kept, Vectors.Plus(-Vectors.Mean(means), means));
        return new(name, perYear * slope, new(perYear * interval.Lower, perYear * interval.Upper)) { PValue = p };
    }

    /// <summary>The trend of the nodes' mean, with each in its own standard deviations about its own mean.</summary>
    public NodeTrend Together(int[] order, Func<int, double[]> valuesOf)
    {
        double[] Standardised(double[] values) =>
            Vectors.Scaled(1 / NetworkFit.ScaleOf(Vectors.Present(values)), Vectors.Plus(-Vectors.MeanOfPresent(values), values));
        var some = NodeNames.Evenly(order, NodesTogether);
        var byTime = Matrix.FromRows(Work.Map(some.Length, k => Standardised(valuesOf(some[k])))).Transpose();
        return Of("the nodes together", Vectors.Create(byTime.Rows, t => Vectors.MeanOfPresent(byTime.RowSpan(t))));
    }

    private (double Slope, Interval Interval, double PValue) Line(ValueList<int> blocks, double[] means)
    {
        var (size, degrees) = (Vectors.Norm(means), means.Length - 2);
        (double Slope, double Error, double LogLikelihood) Fit(Cholesky noise)
        {
            // After whitening, the constant is taken out of both the line and the means.
            var one = noise.SolveLower(Vectors.Create(means.Length, _ => 1));
            var (line, rest) =
                (noise.SolveLower([.. blocks.Select(block => (double)block)]), noise.SolveLower(Vectors.Scaled(1 / size, means)));
            var ofOne = Vectors.Dot(one, one);
            Vectors.AddScaled(-Vectors.Dot(one, line) / ofOne, one, line);
            Vectors.AddScaled(-Vectors.Dot(one, rest) / ofOne, one, rest);
            var ofLine = Vectors.Dot(line, line);
            var slope = Vectors.Dot(line, rest) / ofLine;
            Vectors.AddScaled(-slope, line, rest);
            var variance = Math.Max(Vectors.Dot(rest, rest) / degrees, 1e-20);
            return (slope, Math.Sqrt(variance / ofLine),
                -(Math.Log(ofOne * ofLine) + noise.LogDeterminant + degrees * Math.Log(variance)) / 2);
        }
        var fits = Array.ConvertAll(
            noises.Get(blocks, _ => Array.ConvertAll(Memories, d => Cholesky.Of(YearlyMeans.FractionalNoise(blocks, d)))), Fit);
        var best = fits.Max(fit => fit.LogLikelihood);
        var weights = Vectors.Create(fits.Length, k => Math.Exp(fits[k].LogLikelihood - best + Leaning * Memories[k]));
        Vectors.Scale(1 / Vectors.Sum(weights), weights);
        double Under(double slope) => fits.Zip(weights, (fit, weight) => weight * StudentT.CDF(fit.Slope, fit.Error, degrees, slope)).Sum();
        var centre = fits.Zip(weights, (fit, weight) => weight * fit.Slope).Sum();
        var reach = fits.Max(fit => Math.Abs(fit.Slope - centre) + 20 * fit.Error);
        double Quantile(double share) => size * (centre + reach * Brent.FindRoot(x => Under(centre + reach * x) - share, -1, 1, 1e-9, 200));
        return (size * centre, new(Quantile(0.025), Quantile(0.975)), 2 * Math.Clamp(Math.Min(Under(0), 1 - Under(0)), 0, 0.5));
    }
}
