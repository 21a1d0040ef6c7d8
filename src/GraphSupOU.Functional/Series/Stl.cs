namespace GraphSupOU.Functional;

/// <summary>
/// Seasonal decomposition by LOESS, equal to R's <c>stl(x, "periodic")</c>.
/// Each period removes its season in turn. The trend stays, unless <see cref="RemovesTrend"/> is set.
/// </summary>
public sealed record Stl : Detrender
{
    private Stl(ValueList<int> periods) => Periods = periods;

    /// <summary>The periods in rows, in the order of their removal.</summary>
    public ValueList<int> Periods { get; }

    /// <summary>
    /// Whether the last period removes the trend too, as in the paper. It holds all variation slower than about 1.5 of the last period,
    /// so after a short period such as 24 it takes the long memory with it.
    /// </summary>
    public bool RemovesTrend { get; init; }

    /// <summary>STL with seasons that repeat exactly.</summary>
    public static Stl Periodic(params IEnumerable<int> periods) => new([.. periods]);

    internal override IEnumerable<Error?> Problems(int rows) =>
        Periods
            .Select(period =>
                Check.AtLeast(period, 2, "A period")
                ?? Check.That(
                    rows > 2L * period,
                    "too-few-rows",
                    $"STL needs more than two whole periods, which for period {period} is at least {2L * period + 1} rows, but there are {rows}. Use a shorter period or more rows, or the harmonic method."
                )
            )
            .Append(Check.AtLeast(Periods.Count, 1, "The number of periods"))
            .Append(Seasons.CheckApart(Periods.Select(period => (double)period), rows));

    private protected override TimeSeries Remove(TimeSeries series)
    {
        int d = series.Nodes.Count,
            rows = series.Rows;
        var passes = Periods.Select(period => new SeasonPass(rows, period, LocalClock.Of(series.Time))).ToArray();
        var profiles = Periods.Select(period => new Matrix(d, period)).ToArray();
        var trends = RemovesTrend ? new Matrix(d, rows) : null;
        var remainder = EachNode(series, rows + passes.Max(pass => pass.ScratchLength), (node, values, scratch) =>
        {
            var trend = trends is null ? scratch.AsSpan(0, rows) : trends.RowSpan(node);
            for (var i = 0; i < passes.Length; i++)
                passes[i].Remove(values, profiles[i].RowSpan(node), trend, scratch.AsSpan(rows));
            if (RemovesTrend)
                Vectors.AddScaled(-1, trend, values);
        });
        var seasons = profiles.Zip(passes, Adjustment (profile, pass) => new Season(profile) { Clock = pass.Clock });
        return remainder.With(remainder.ByNode, trends is null ? seasons : seasons.Append(new Trend(trends)));
    }
}
