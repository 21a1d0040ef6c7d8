using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>The lowest mean over a window that a node or total reaches once in so many years, such as a river's 7Q10.</summary>
/// <param name="Name">The node's or the total's name.</param>
/// <param name="Window">The window.</param>
/// <param name="Years">The mean number of years from one that is as low to the next.</param>
/// <param name="Value">The mean.</param>
/// <param name="Interval">Its 95% interval, for what a record of the real one's length can show.</param>
public sealed record Low(string Name, TimeLength Window, int Years, double Value, Interval Interval);

/// <summary>From the yearly lows of generated records as long as the real one, to the lows of one year in so many.</summary>
internal static class Lows
{
    private static readonly int[] ReturnYears = [2, 10, 50];

    private const double FewestIndependent = 3;

    /// <summary>The lows for each window and number of years. A window that no year can show, for its gaps, has none.</summary>
    /// <param name="name">The node's or the total's name.</param>
    /// <param name="bounds">The values that it can take.</param>
    /// <param name="windows">The windows.</param>
    /// <param name="records">For each generated record and window, the low of each year.</param>
    public static IEnumerable<Low> Of(string name, Interval bounds, ValueList<TimeLength> windows, double[][][] records) =>
        from window in windows.Index()
        let yearly = Array.ConvertAll(records, record => Array.FindAll(record[window.Index], double.IsFinite))
        where yearly[0].Length > 1
        from years in ReturnYears
        let low = LowOf(yearly, years, bounds)
        select new Low(name, window.Item, years, low.Value, low.Interval);

    /// <summary>
    /// The quantile of the lows of all generated years. Its error is taken from how far each generated record's own estimate strays. That
    /// is its own quantile; or, if that strays less, as it does beyond the record's length, the value that lies as many standard
    /// deviations under the record's mean low as the quantile does under that of all.
    /// </summary>
    private static (double Value, Interval Interval) LowOf(double[][] yearly, int years, Interval bounds)
    {
        // Lows that stay above a bound are compared by their ratios, unless some come so near it that those mean nothing.
        double[] all = [.. yearly.SelectMany(record => record).Order()];
        var value = Math.Clamp(Vectors.Quantile(all, 1.0 / years), bounds.Lower, bounds.Upper);
        var floor = bounds.Lower - 0.1 * Vectors.Deviation(all);
        var byRatio = double.IsFinite(floor) && all[0] > floor;
        double Scaled(double low) => byRatio ? Math.Log(low - floor) : low;
        double Unscaled(double scaled) => Math.Clamp(byRatio ? floor + Math.Exp(scaled) : scaled, bounds.Lower, bounds.Upper);

        var pooled = Array.ConvertAll(all, Scaled);
        var distance = Vectors.Deviation(pooled) is > 0 and var spread ? (Scaled(value) - Vectors.Mean(pooled)) / spread : 0;
        var scaled = Array.ConvertAll(yearly, record => Vectors.Sorted(Array.ConvertAll(record, Scaled)));
        var error = Math.Max(
            Vectors.Deviation(Array.ConvertAll(scaled, own => Vectors.Quantile(own, 1.0 / years))),
            Vectors.Deviation(Array.ConvertAll(scaled, own => Vectors.Mean(own) + distance * Vectors.Deviation(own)))
        );

        // The spread of the estimates is itself known only from so many generated records, and from the real record's years. Under long
        // memory each is worth only a share of an independent year. That share counts twice, since the slow variation which lowers it is
        // also the part of the memory that is least well measured.
        var (length, ofMeans) = (yearly[0].Length, Vectors.Deviation(Array.ConvertAll(yearly, record => record.Average(Scaled))));
        var share = ofMeans > 0 ? Math.Min(Math.Pow(Vectors.Deviation(pooled) / ofMeans, 2) / length, 1) : 1;
        var degrees = 1 / (1.0 / (yearly.Length - 1) + 1 / Math.Max(share * share * length, Math.Min(FewestIndependent, length)));
        var half = StudentT.InvCDF(0, 1, degrees, 0.975) * error * Math.Sqrt(1 + 1.0 / yearly.Length);
        return (value, new(Math.Min(Unscaled(Scaled(value) - half), value), Math.Max(Unscaled(Scaled(value) + half), value)));
    }
}
