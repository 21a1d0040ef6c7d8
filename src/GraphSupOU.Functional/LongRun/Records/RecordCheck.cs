using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>The lowest mean over a window that a node or total reaches once in so many years, such as a river's 7Q10.</summary>
/// <param name="Name">The node's or the total's name.</param>
/// <param name="Window">The window.</param>
/// <param name="Years">The mean number of years from one that is as low to the next.</param>
/// <param name="Value">The mean.</param>
/// <param name="Interval">Its 95% interval, for what a record of the real one's length can show.</param>
public sealed record Low(string Name, TimeLength Window, int Years, double Value, Interval Interval);

/// <summary>One statistic at each node, in the real record and in generated ones of its length.</summary>
/// <param name="Name">The statistic, in words.</param>
/// <param name="Real">Its value in the real record.</param>
/// <param name="Generated">Its mean over the generated records.</param>
/// <param name="Unlike">The nodes at which the two differ by more than generated records differ by chance.</param>
public sealed record Likeness(string Name, ValueList<double> Real, ValueList<double> Generated, ValueList<string> Unlike);

/// <summary>The real record beside some generated ones of its length, from which the lows and the check both come.</summary>
/// <param name="Real">The real record's statistics.</param>
/// <param name="Generated">Those of each generated record.</param>
internal sealed record RecordCheck(RecordStatistics Real, RecordStatistics[] Generated)
{
    private static readonly int[] ReturnYears = [2, 10, 50];

    private const double FewestIndependent = 3;

    /// <summary>A difference is more than chance beyond the quantile of this probability.</summary>
    private const double Unlikely = 0.995;

    /// <summary>The lows for each node and total, window, and number of years.</summary>
    public IEnumerable<Low> Lows(ValueList<string> names, Interval[] bounds, ValueList<TimeLength> windows) =>
        from channel in names.Index()
        from window in windows.Index()
        let yearly = Array.ConvertAll(Generated, record => record.YearlyLows[window.Index].RowSpan(channel.Index).ToArray())
        from years in ReturnYears
        let low = LowOf(yearly, years, bounds[channel.Index])
        select new Low(channel.Item, window.Item, years, low.Value, low.Interval);

    /// <summary>The statistics that the record can show, and then each window's low of one year in ten.</summary>
    public IEnumerable<Likeness> Likenesses(ValueList<string> nodes, ValueList<TimeLength> windows)
    {
        Likeness Of(string name, Func<RecordStatistics, int, double> statistic)
        {
            var critical = StudentT.InvCDF(0, 1, Generated.Length - 1, Unlikely);
            var drawn = Work.Map(nodes.Count, node => Array.ConvertAll(Generated, record => statistic(record, node)));
            var (real, means) = (
                Vectors.Create(nodes.Count, node => statistic(Real, node)),
                Array.ConvertAll(drawn, own => Vectors.Mean(own))
            );
            bool IsUnlike(int node) =>
                Math.Abs(real[node] - means[node]) > critical * RecordStatistics.Deviation(drawn[node]) + 1e-9 * Math.Abs(real[node]);
            return new(name, new(real), new(means), [.. nodes.Where((_, node) => IsUnlike(node))]);
        }
        return RecordStatistics
            .Names.Select((name, k) => Of(name, (record, node) => record.ByNode[k, node]))
            .Concat(
                windows.Select(
                    (window, w) =>
                        Of($"one-in-ten-year low of {window.InWords}", (record, node) =>
                            Vectors.Quantile([.. record.YearlyLows[w].Row(node).Order()], 0.1)
                        )
                )
            )
            .Where(likeness => likeness.Real.Any(double.IsFinite));
    }

    /// <summary>
    /// The quantile of the lows of all generated years. Its error is taken from how far each generated record's own estimate strays, where
    /// that estimate lies as many standard deviations under the record's mean low as the quantile does under that of all.
    /// </summary>
    private static (double Value, Interval Interval) LowOf(double[][] yearly, int years, Interval bounds)
    {
        // Lows that stay above a bound are compared by their ratios, unless some come so near it that those mean nothing.
        double[] all = [.. yearly.SelectMany(record => record).Order()];
        var value = Math.Clamp(Vectors.Quantile(all, 1.0 / years), bounds.Lower, bounds.Upper);
        var floor = bounds.Lower - 0.1 * RecordStatistics.Deviation(all);
        var byRatio = double.IsFinite(floor) && all[0] > floor;
        double Scaled(double low) => byRatio ? Math.Log(low - floor) : low;
        double Unscaled(double scaled) => Math.Clamp(byRatio ? floor + Math.Exp(scaled) : scaled, bounds.Lower, bounds.Upper);

        var pooled = Array.ConvertAll(all, Scaled);
        var distance = RecordStatistics.Deviation(pooled) is > 0 and var spread ? (Scaled(value) - Vectors.Mean(pooled)) / spread : 0;
        var estimates = Array.ConvertAll(yearly, record => AtDistance(Array.ConvertAll(record, Scaled)));
        double AtDistance(double[] own) => Vectors.Mean(own) + distance * RecordStatistics.Deviation(own);

        // The spread of the estimates is itself known only from so many generated records, and from the real record's years. Under long
        // memory each is worth only a share of an independent year. That share counts twice, since the slow variation which lowers it is
        // also the part of the memory that is least well measured.
        var (length, ofMeans) = (yearly[0].Length, RecordStatistics.Deviation(Array.ConvertAll(yearly, record => record.Average(Scaled))));
        var share = ofMeans > 0 ? Math.Min(Math.Pow(RecordStatistics.Deviation(pooled) / ofMeans, 2) / length, 1) : 1;
        var degrees = 1 / (1.0 / (yearly.Length - 1) + 1 / Math.Max(share * share * length, Math.Min(FewestIndependent, length)));
        var half = StudentT.InvCDF(0, 1, degrees, 0.975) * RecordStatistics.Deviation(estimates) * Math.Sqrt(1 + 1.0 / yearly.Length);
        return (value, new(Math.Min(Unscaled(Scaled(value) - half), value), Math.Max(Unscaled(Scaled(value) + half), value)));
    }
}
