using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>From a statistic of each year in generated records as long as the real one, to what is reached once in so many years.</summary>
internal static class ReturnLevels
{
    public static readonly int[] Years = [2, 10, 50];

    /// <summary>An interval has at least this many degrees of freedom, however few or alike the years are.</summary>
    private const double FewestIndependent = 3;

    /// <summary>
    /// A quantile of all generated years, with its 95% interval.
    /// Its error is taken from how far each generated record's own estimate strays.
    /// That is its own quantile; or, if that strays less, as it does beyond the record's length, the value that lies as many standard
    /// deviations from the record's mean as the quantile does from that of all.
    /// </summary>
    public static (double Value, Interval Interval) Of(double[][] yearly, double probability, Interval bounds)
    {
        // Values that stay above a bound are compared by their ratios, unless some come so near it that those mean nothing.
        double[] all = [.. yearly.SelectMany(record => record).Order()];
        var value = Math.Clamp(Vectors.Quantile(all, probability), bounds.Lower, bounds.Upper);
        var floor = bounds.Lower - 0.1 * Vectors.Deviation(all);
        var byRatio = double.IsFinite(floor) && all[0] > floor;
        double Scaled(double own) => byRatio ? Math.Log(own - floor) : own;
        double Unscaled(double scaled) => Math.Clamp(byRatio ? floor + Math.Exp(scaled) : scaled, bounds.Lower, bounds.Upper);

        var pooled = Array.ConvertAll(all, Scaled);
        var distance = Vectors.Deviation(pooled) is > 0 and var spread ? (Scaled(value) - Vectors.Mean(pooled)) / spread : 0;
        var scaled = Array.ConvertAll(yearly, record => Vectors.Sorted(Array.ConvertAll(record, Scaled)));
        var error = Math.Max(
            Vectors.Deviation(Array.ConvertAll(scaled, own => Vectors.Quantile(own, probability))),
            Vectors.Deviation(Array.ConvertAll(scaled, own => Vectors.Mean(own) + distance * (own.Length > 1 ? Vectors.Deviation(own) : 0)))
        );

        // The spread of the estimates is itself known only from so many generated records, and from the real record's years. Under long
        // memory each is worth only a share of an independent year. That share counts twice, since the slow variation which lowers it is
        // also the part of the memory that is least well measured.
        var (length, ofMeans) = (yearly[0].Length, Vectors.Deviation(Array.ConvertAll(yearly, record => record.Average(Scaled))));
        var share = ofMeans > 0 ? Math.Min(Math.Pow(Vectors.Deviation(pooled) / ofMeans, 2) / length, 1) : 1;
        var degrees = 1 / (1.0 / (yearly.Length - 1) + 1 / Math.Max(share * share * length, FewestIndependent));
        var half = StudentT.InvCDF(0, 1, degrees, 0.975) * error * Math.Sqrt(1 + 1.0 / yearly.Length);
        return (value, new(Math.Min(Unscaled(Scaled(value) - half), value), Math.Max(Unscaled(Scaled(value) + half), value)));
    }
}
