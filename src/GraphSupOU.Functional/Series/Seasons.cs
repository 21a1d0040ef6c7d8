namespace GraphSupOU.Functional;

/// <summary>The seasons of a record in its own units.</summary>
/// <param name="Periods">Their periods in rows, from the shortest.</param>
/// <param name="Frequencies">The waves of its seasonal mean.</param>
/// <param name="Time">The record's timestamps.</param>
internal sealed record Seasons(ValueList<double> Periods, ValueList<double> Frequencies, TimeAxis? Time)
{
    /// <summary>A record holds a season if it has this share of its period, as 365 days do of a year.</summary>
    public const double LeastCycles = 0.95;

    /// <summary>
    /// A period that is given gets up to this many waves, which is a value for each month, and no more than it has cycles.
    /// </summary>
    private const int MostWaves = 6;

    /// <summary>The calendar's seasons are tested on this many of the fullest nodes.</summary>
    private const int NodesTested = 64;

    /// <summary>Whether the yearly season is there only because a single year could not rule it out.</summary>
    public bool IsYearAssumed { get; init; }

    /// <summary>The seasons of some periods, or if those are null the ones that the series shows.</summary>
    public static Seasons Of(TimeSeries series, ValueList<double>? periods)
    {
        int Count(double period) => Math.Clamp((int)(series.Rows / period), 1, MostWaves);
        if (periods is not null)
            return new([.. periods.Order()], HarmonicSeason.FirstOf(periods, Count), series.Time);
        var fewestGaps = TensorPrimitives.Min(series.Missing);
        int[] fullest = [.. series.Order.Where(node => series.Missing[node] <= fewestGaps + series.Rows / 10)];
        var found = CalendarSeasons.Find(series.WithNodes([.. NodeNames.Evenly(fullest, NodesTested).Select(node => series.Nodes[node])]));

        // One year cannot show that it has no season. Weather that is taken for one does far less harm than a December as sunny as June.
        var year = Cycle.YearOf(series.Time)?.Period ?? double.PositiveInfinity;
        var isAssumed = SeasonTest.IsOnceRound(series.Rows, year) && found.All(season => season.Period != year);
        if (isAssumed)
            found.Add((year, SeasonTest.LeadingOf(year)));
        return new([.. found.Select(season => season.Period)], [.. found.SelectMany(season => season.Waves)],
            series.Time)
        { IsYearAssumed = isAssumed };
    }

    /// <summary>The years that a series spans, or NaN if it has no timestamps.</summary>
    public static double YearsOf(TimeSeries series) => series.Rows / Cycle.YearOf(series.Time)?.Period ?? double.NaN;

    /// <summary>Whether a series has timestamps, and they do not go round the year.</summary>
    public static bool IsPartOfYear(TimeSeries series) => YearsOf(series) < LeastCycles;

    public static Error? CheckPeriods(ValueList<double>? periods, int rows) =>
        Check.That(
            periods?.All(period => period >= 2 && LeastCycles * period <= rows) != false,
            $"Each period must be from 2 rows to the length of the series."
        );

    /// <summary>Whether two periods drift apart by under one cycle in some rows, which therefore cannot tell their seasons apart.</summary>
    public static bool AreNear(double one, double other, int rows) =>
        rows * Math.Abs(1 / one - 1 / other) < Math.Min(rows / Math.Max(one, other) / 5, 1);

    /// <summary>The error for two such periods.</summary>
    public static Error? CheckApart(IEnumerable<double> periods, int rows) =>
        (from one in periods
         from other in periods
         where one < other && AreNear(one, other, rows)
         select CodedError.Invalid(Invariant(
             $"The periods {one} and {other} are too nearly equal for {rows} rows to tell apart. Keep one of them in 'periods'.")))
        .FirstOrDefault();

    /// <summary>A constant and the waves of the mean, at the first rows.</summary>
    public Matrix Waves(int rows) => HarmonicSeason.Waves(Frequencies, LocalClock.Of(Time), 0, rows);
}
