using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>
/// How far estimates miss, as the nodes show when each is left out. All are for a place with a <see cref="Neighbourhood.Doubt"/> of 1.
/// </summary>
/// <param name="Scale">The scale of the errors.</param>
/// <param name="Spread">Their root mean square, by the size of the estimate.</param>
/// <param name="Shape">The distribution of an error over that.</param>
/// <param name="Level">
/// The standard error of a place's long-term mean. It is widened as a t law's 95% interval is, since nodes are few.
/// </param>
/// <param name="Size">
/// The greater of the root mean square errors in the logarithms of the nodes' spreads and of their positive means.
/// </param>
internal sealed record SiteErrors(SiteScale Scale, Lookup Spread, Marginal Shape, double Level, double Size)
{
    /// <summary>The normal score at the end of a 95% interval.</summary>
    public const double Score95 = 1.96;

    private const int SpreadKnots = 16;

    /// <summary>At each knot the spread of all errors counts as this many values, so that a knot with few is not left to chance.</summary>
    private const double PriorValues = 10;

    /// <summary>The errors of a fit to some values with one row per node.</summary>
    public static SiteErrors Of(Kriging kriging, Matrix values, SiteScale scale)
    {
        var nodes = kriging.Tried;
        var around = Array.ConvertAll(nodes, kriging.Without);
        var (estimates, errors) = (new List<double>(), new List<double>());
        foreach (var (node, near) in nodes.Zip(around))
            foreach (var (t, estimate) in scale.To(near.Estimate(values)).Index().Where(each => !scale.IsOff(each.Item)))
            {
                estimates.Add(estimate);
                errors.Add((scale.To(values[node, t]) - estimate) / near.Doubt);
            }
        var spread = SpreadOf([.. estimates], [.. errors]);
        var shape = new Marginal(Vectors.Sorted(Vectors.Create(errors.Count, i => errors[i] / spread.At(estimates[i]))));

        // An estimate from weights that may be negative could itself be, so it is kept within the nodes' own range.
        double[] Misses(Func<double[], double> statistic, SiteScale by) =>
            Vectors.Create(nodes.Length, k =>
            {
                double[] others = [.. around[k].Nodes.Select(node => statistic([.. values.RowSpan(node)]))];
                var estimate = Math.Max(Vectors.Dot(around[k].Weights.Span, others), by.IsPositive ? others.Min() : double.MinValue);
                return by.Miss(statistic([.. values.RowSpan(nodes[k])]), estimate);
            });
        var (ofMeans, ofSpreads) = (Misses(own => Vectors.Mean(own), scale), Misses(own => Vectors.Deviation(own), new(IsPositive: true)));
        var widening = StudentT.InvCDF(0, 1, nodes.Length - 1, 0.975) / Score95;
        var level = widening * RootMeanSquare([.. ofMeans.Zip(around, (miss, near) => miss / near.LevelDoubt)]);
        return new(scale, spread, shape, level, Math.Max(RootMeanSquare(ofSpreads), scale.IsPositive ? RootMeanSquare(ofMeans) : 0));
    }

    /// <summary>The quantile of a place's value at a normal score, for each of some estimates.</summary>
    public double[] Quantile(double[] estimates, Neighbourhood near, double score)
    {
        var factor = near.Doubt * Shape.ValueAt(score);
        return Array.ConvertAll(Scale.To(estimates), scaled => Scale.IsOff(scaled) ? 0 : Scale.From(scaled + factor * Spread.At(scaled)));
    }

    /// <summary>A node's errors over their usual size, about their own mean.</summary>
    public double[] Residuals(Neighbourhood near, int node, Matrix values)
    {
        var estimates = Scale.To(near.Estimate(values));
        var errors = Vectors.Create(estimates.Length, t =>
            Scale.IsOff(estimates[t]) ? double.NaN : (Scale.To(values[node, t]) - estimates[t]) / near.Doubt / Spread.At(estimates[t]));
        var mean = Vectors.MeanOfPresent(errors);
        return Array.ConvertAll(errors, error => double.IsNaN(error) ? 0 : error - mean);
    }

    private static double RootMeanSquare(double[] values) => Vectors.Norm(values) / Math.Sqrt(values.Length);

    private static Lookup SpreadOf(double[] estimates, double[] errors)
    {
        var overall = Math.Max(Math.Pow(RootMeanSquare(errors), 2), 1e-300);
        return Lookup.Of(estimates.Min(), estimates.Max(), SpreadKnots, (knot, step) =>
        {
            double squares = PriorValues * overall, count = PriorValues;
            for (var i = 0; i < errors.Length; i++)
            {
                var weight = Math.Max(1 - Math.Abs(estimates[i] - knot) / step, 0);
                squares += weight * errors[i] * errors[i];
                count += weight;
            }
            return Math.Sqrt(squares / count);
        });
    }
}
