namespace GraphSupOU.Functional;

/// <summary>
/// Tests the day, the week and the year for a season, and removes those that it finds by sine waves, keeping only the waves that stand out.
/// With no timestamps it tests the periods of the commonest steps, such as 12 and 24. It also removes any large change in the day's shape
/// through the year.
/// </summary>
public sealed record CalendarSeasons : Detrender
{
    /// <summary>Waves down to half an hour follow a morning peak or a sunrise.</summary>
    private const int DailyWaves = 48;

    /// <summary>Waves down to three hours let a weekend's day differ in shape from a working day.</summary>
    private const int WeeklyWaves = 56;

    /// <summary>Waves down to a month follow a monsoon or a flu season.</summary>
    private const int YearlyWaves = 12;

    /// <summary>The day's first waves may change through the year, each along this many yearly waves.</summary>
    private const int ShiftingWaves = 12, ShiftWaves = 2;

    /// <summary>
    /// That change counts at a node if it explains this share of what is left. In a single year, weather gives a few percent.
    /// </summary>
    private const double LeastShift = 0.1;

    /// <summary>It is looked for at this many nodes, taken evenly.</summary>
    private const int NodesTried = 48;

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
            ? Assumed(allowedFor ?? [.. series.Adjustments.SelectMany(removed => removed.Periods)])
            : from period in series.Time.CalendarPeriods()
              where series.Rows >= period.Rows && !SeasonTest.IsReliable(series.Rows, period.Rows)
              where !series.Adjustments.SelectMany(removed => removed.Periods).Concat(allowedFor ?? [])
                  .Any(removed => Math.Abs(removed - period.Rows) < 1)
              select new Warning(
                  WarningCodes.SeasonNotTested,
                  Invariant($"{series.Rows} rows are too few to rule out a {period.Name} season, and none was removed. ")
                      + (
                          allowedFor is null
                              ? Invariant($"If there is one, give {period.Rows} in 'periods' with 'method: harmonic', or use --period {period.Rows} --harmonic.")
                              : Invariant($"If there is one, give {period.Rows} in 'periods', or use --period {period.Rows}.")
                      )
              );

    /// <summary>The note for periods that were found with no timestamps to confirm them.</summary>
    private static Warning[] Assumed(ValueList<double> periods) =>
        periods is [] ? [] : [new(
            WarningCodes.PeriodSuggested,
            $"The series has no timestamps, but repeats every {string.Join(" and ", periods.Select(period => Invariant($"{period}")))} rows, which is taken "
                + "for a season. For another period, or none, set 'periods', or use --period."
        )];

    internal override IEnumerable<Error?> Problems(int rows) => [];

    private protected override IEnumerable<Warning> Doubts(TimeSeries series) => base.Doubts(series).Concat(Unsettled(series));

    private protected override TimeSeries Remove(TimeSeries series)
    {
        var found = Find(series);
        ValueList<double> frequencies = [.. found.SelectMany(season => season.Waves)];
        var rest = frequencies.Count > 0 || RemovesTrend ? HarmonicRegression.Remove(series, frequencies, RemovesTrend) : series;
        return series.Time?.CalendarPeriods().ToArray() is [("daily", var day), .., ("yearly", var year)]
            && series.Rows >= Seasons.LeastCycles * year
            && found is [var (period, waves), ..]
            && period == day
                ? WithoutShifts(rest, [.. waves.Take(ShiftingWaves)], HarmonicSeason.FirstOf([year], _ => ShiftWaves))
                : rest;
    }

    /// <summary>Each season that a series has, with the frequencies of its waves that stand out.</summary>
    internal static List<(double Period, double[] Waves)> Find(TimeSeries series)
    {
        List<(double, double[])> found = [];
        if (series.CheckSizes() is not null)
            return found;
        var test = new SeasonTest(series);
        List<double> shorter = [];
        foreach (var (name, period) in series.Time?.CalendarPeriods() ?? UsualIn(test, series.Rows).Select(period => ("", period)))
        {
            var most = name == "daily" ? DailyWaves : name == "weekly" ? WeeklyWaves : YearlyWaves;
            var waves = name != "yearly" || !SeasonTest.IsOnceRound(series.Rows, period) ? test.Waves(period, most, shorter)
                : found.Count > 0 && HasNights(series) ? SeasonTest.LeadingOf(period)
                : test.WavesOnceRound(period);
            if (waves is not [])
                found.Add((period, waves));
            shorter.AddRange(Enumerable.Range(1, most).Select(k => k / period));
        }
        return found;
    }

    /// <summary>
    /// Whether some node is at its least for a third of the time. With a daily season that is the sun, which also has a yearly one.
    /// </summary>
    private static bool HasNights(TimeSeries series) =>
        NodeNames.Evenly(series.Order, NodesTried)
            .Select(node => Vectors.Sorted(Vectors.Present(series.ByNode.RowSpan(node))))
            .Any(sorted => sorted is [var least, .., var most] && least < most && sorted[sorted.Length / 3] == least);

    /// <summary>
    /// The usual periods at which a series repeats. A season's second and third waves would each pass for a shorter one, and a season for
    /// one that is nearly as long.
    /// So only the strongest of near ones is kept, and none that goes into another, except as a day into a week.
    /// </summary>
    private static IEnumerable<double> UsualIn(SeasonTest test, int rows)
    {
        double[] found = [.. UsualPeriods.Where(period => test.Waves(period, 1, []).Length > 0)];
        bool Hides(double other, double period) =>
            (other > period && double.IsInteger(other / period) && other != 7 * period)
            || (Seasons.AreNear(period, other, rows / 2) && test.Strength(other) > test.Strength(period));
        return found.Where(period => !found.Any(other => Hides(other, period)));
    }

    private static TimeSeries WithoutShifts(TimeSeries series, ValueList<double> daily, ValueList<double> yearly)
    {
        var clock = LocalClock.Of(series.Time);
        var waves = ShiftingDay.Waves(daily, yearly, clock, 0, series.Rows);
        var fit = new WaveFit(waves, ridge: 1);
        bool IsLarge(int node)
        {
            var values = Vectors.Create(series.Rows, t => double.IsNaN(series[t, node]) ? 0 : series[t, node]);
            var before = Vectors.Dot(values, values);
            fit.RemoveFrom(values);
            return Vectors.Dot(values, values) < (1 - LeastShift) * before;
        }
        if (!NodeNames.Evenly(series.Order, NodesTried).Any(IsLarge))
            return series;
        var (isLarge, coefficients) = (Work.Map(series.Nodes.Count, IsLarge), new Matrix(series.Nodes.Count, waves.Rows));
        var rest = EachNode(
            series, 0, (node, values, _) => (isLarge[node] ? fit.RemoveFrom(values) : []).CopyTo(coefficients.RowSpan(node)));
        return rest.With(rest.ByNode, new ShiftingDay(daily, yearly, coefficients, clock));
    }
}
