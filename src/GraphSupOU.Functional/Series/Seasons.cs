namespace GraphSupOU.Functional;

/// <summary>The seasons of a record in its own units.</summary>
/// <param name="Periods">Their periods in rows, from the shortest.</param>
/// <param name="Frequencies">The waves of its seasonal mean.</param>
/// <param name="Time">The record's timestamps.</param>
internal sealed record Seasons(ValueList<double> Periods, ValueList<double> Frequencies, TimeAxis? Time)
{
    /// <summary>
    /// A period that is given gets up to this many waves, which is a value for each month, and no more than it has cycles.
    /// </summary>
    private const int MostWaves = 6;

    /// <summary>The calendar's seasons are tested on this many of the fullest nodes.</summary>
    private const int NodesTested = 64;

    /// <summary>The seasons of some periods, or if those are null the ones that the series shows.</summary>
    public static Seasons Of(TimeSeries series, ValueList<double>? periods)
    {
        int Count(double period) => Math.Clamp((int)(series.Rows / period), 1, MostWaves);
        if (periods is not null)
            return new([.. periods.Order()], HarmonicSeason.FirstOf(periods, Count), series.Time);
        var fewestGaps = TensorPrimitives.Min(series.Missing);
        int[] fullest = [.. series.Order.Where(node => series.Missing[node] <= fewestGaps + series.Rows / 10)];
        var found = CalendarSeasons.Find(series.WithNodes([.. NodeNames.Evenly(fullest, NodesTested).Select(node => series.Nodes[node])]));
        return new([.. found.Select(season => season.Period)], [.. found.SelectMany(season => season.Waves)], series.Time);
    }

    public static Error? CheckPeriods(ValueList<double>? periods, int rows) =>
        Check.That(
            periods?.All(period => period >= 2 && period <= rows) != false,
            $"Each period must be from 2 rows to the length of the series."
        );

    /// <summary>A constant and the waves of the mean, at the first rows.</summary>
    public Matrix Waves(int rows) => HarmonicSeason.Waves(Frequencies, LocalClock.Of(Time), 0, rows);
}
