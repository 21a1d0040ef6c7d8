namespace GraphSupOU.Functional;

/// <summary>
/// Tests the day, the week and the year for a season, and removes those that it finds by sine waves, keeping only the waves that stand out.
/// A series with no timestamps is left as it is.
/// </summary>
public sealed record CalendarSeasons : Detrender
{
    /// <summary>Waves down to half an hour follow a morning peak or a sunrise.</summary>
    private const int DailyWaves = 48;

    /// <summary>Waves down to three hours let a weekend's day differ in shape from a working day.</summary>
    private const int WeeklyWaves = 56;

    /// <summary>Waves down to a month follow a monsoon or a flu season.</summary>
    private const int YearlyWaves = 12;

    /// <summary>The periods of the commonest steps: days, months, hours, half hours, weeks, quarter hours and five minutes.</summary>
    private static readonly double[] UsualPeriods = [7, 12, 24, 48, 52.18, 96, 144, 168, 288, 365.25];

    /// <summary>Whether a straight line is fitted and removed as well. The default is no.</summary>
    public bool RemovesTrend { get; init; }

    /// <summary>The periods, in rows, of the seasons that a series has.</summary>
    public static ValueList<double> PeriodsOf(TimeSeries series) => [.. Find(series).Select(season => season.Period)];

    /// <summary>The warnings for seasons that a remainder may still have, since they could not be tested or confirmed.</summary>
    /// <param name="series">The remainder.</param>
    /// <param name="allowedFor">
    /// The periods that are allowed for without being removed, or null if the user chooses how to remove one.
    /// </param>
    internal static IEnumerable<Warning> Unsettled(TimeSeries series, ValueList<double>? allowedFor = null) =>
        series.Time is null
            ? new[] { Suggestion(series) }.OfType<Warning>()
            : from period in series.Time.CalendarPeriods()
              where series.Rows >= period.Rows && !SeasonTest.IsReliable(series.Rows, period.Rows)
              where !series.Adjustments.SelectMany(removed => removed.Periods).Concat(allowedFor ?? [])
                  .Any(removed => Math.Abs(removed - period.Rows) < 1)
              select new Warning(
                  "season-not-tested",
                  Invariant($"{series.Rows} rows are too few to rule out a {period.Name} season, and none was removed. ")
                      + (
                          allowedFor is null
                              ? Invariant($"If there is one, give {period.Rows} in 'periods' with 'method: harmonic', or use --period {period.Rows} --harmonic.")
                              : Invariant($"If there is one, give {period.Rows} in 'periods', or use --period {period.Rows}.")
                      )
              );

    /// <summary>For a series with no timestamps, the advice to remove a common period at which it has a season; or null.</summary>
    private static Warning? Suggestion(TimeSeries series)
    {
        if (series.CheckSizes() is not null)
            return null;
        var test = new SeasonTest(series);
        double[] found = [.. UsualPeriods.Where(period => test.Waves(period, 1, []).Length > 0)];

        // A season's second and third waves would each pass for a shorter one.
        double[] longest = [.. found.Where(period => !found.Any(other => other > period && double.IsInteger(other / period)))];
        return longest.Length == 0
            ? null
            : new(
                "period-suggested",
                $"The series seems to repeat every {string.Join(" and ", longest.Select(period => Invariant($"{period}")))} rows, but has no timestamps "
                    + "to confirm it, so nothing was removed. If that is a day, a week or a year, give it in 'periods', or with --period."
            );
    }

    internal override IEnumerable<Error?> Problems(int rows) => [];

    private protected override IEnumerable<Warning> Doubts(TimeSeries series) => base.Doubts(series).Concat(Unsettled(series));

    private protected override TimeSeries Remove(TimeSeries series)
    {
        ValueList<double> frequencies = [.. Find(series).SelectMany(season => season.Waves)];
        return frequencies.Count > 0 || RemovesTrend ? HarmonicRegression.Remove(series, frequencies, RemovesTrend) : series;
    }

    /// <summary>Each season that a series has, with the frequencies of its waves that stand out.</summary>
    internal static List<(double Period, double[] Waves)> Find(TimeSeries series)
    {
        List<(double, double[])> found = [];
        if (series.Time is null || series.CheckSizes() is not null)
            return found;
        var test = new SeasonTest(series);
        List<double> shorter = [];
        foreach (var (name, period) in series.Time.CalendarPeriods())
        {
            var most = name == "daily" ? DailyWaves : name == "weekly" ? WeeklyWaves : YearlyWaves;
            if (test.Waves(period, most, shorter) is { Length: > 0 } waves)
                found.Add((period, waves));
            shorter.AddRange(Enumerable.Range(1, most).Select(k => k / period));
        }
        return found;
    }
}
