using NodaTime;

namespace GraphSupOU.IO.Tests;

/// <summary>Clock changes, opening hours and holidays.</summary>
public sealed class CalendarTests : IDisposable
{
    private static readonly DateTime Monday = new(2024, 1, 1);
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_zones_clock_changes_come_back_as_consecutive_rows()
    {
        var changes = 0;
        foreach (var zone in DateTimeZoneProviders.Tzdb.Ids.Select(id => DateTimeZoneProviders.Tzdb[id]))
            foreach (
                var interval in zone.GetZoneIntervals(Instant.FromUtc(2011, 1, 1, 0, 0), Instant.FromUtc(2024, 1, 1, 0, 0)).Skip(1).TakeLast(2)
            )
            {
                var instants = Enumerable.Range(-60, 120).Select(step => interval.Start + Duration.FromMinutes(30 * step)).ToArray();
                var clocks = instants.Select(instant => instant.InZone(zone).ToDateTimeUnspecified());
                var series = Read(changes++ % 2 == 0 ? Lines(clocks) : Lines(clocks).Reverse(), new() { TimeZone = zone.Id }).Value;
                Assert.Equal((zone.Id, instants[0].ToDateTimeUtc()), (zone.Id, series.Time.Start));
                Assert.Equal(Enumerable.Range(0, 120).Select(Value), series.Column(0));
            }
        Assert.InRange(changes, 400, 1200);
    }

    /// <summary>Hours as Spain's market counts them, and as Texas labels them.</summary>
    [Theory]
    [InlineData("Europe/Madrid", 3, 30, "1-24 1-23 1-24", "2024-03-30T00:00:00Z")]
    [InlineData("Europe/Madrid", 10, 26, "1-24 1-25 1-24", "2024-10-25T23:00:00Z")]
    [InlineData("America/Chicago", 3, 9, "1-24 1-2,4-24 1-24", "2024-03-09T07:00:00Z")]
    [InlineData("America/Chicago", 11, 2, "1-24 1-2,2-24 1-24", "2024-11-02T06:00:00Z")]
    [InlineData("Europe/London", 10, 26, "1-48 1-50 1-48", "2024-10-25T23:00:00Z")]
    [InlineData("Europe/London", 3, 30, "1-48 1-46 1-48", "2024-03-30T00:00:00Z")]
    public void Numbered_hours_and_periods_run_on_through_a_clock_change(string zone, int month, int day, string days, string start)
    {
        var labels = (
            from each in days.Split(' ').Index()
            from run in each.Item.Split(',').Select(run => Array.ConvertAll(run.Split('-'), int.Parse))
            from number in Enumerable.Range(run[0], run[1] - run[0] + 1)
            select $"{new DateTime(2024, month, day).AddDays(each.Index):yyyy-MM-dd},{number}"
        ).ToArray();
        var text =
            $"date,{(days.Contains("48") ? "period" : "hora")},a\n{string.Concat(labels.Select((label, row) => $"{label},{Value(row)}\n"))}";
        var series = SeriesFile.Read(folder.Write("in.csv", text), new() { TimeZone = zone }).OrThrow().Value;
        Assert.Equal(start, series.Time.Format(0));
        Assert.Equal(Enumerable.Range(0, labels.Length).Select(Value), series.Column(0));
    }

    [Fact]
    public void Opening_hours_are_regular_on_the_local_clock()
    {
        var open = Enumerable
            .Range(0, 24 * 120)
            .Select(hour => Monday.AddHours(hour))
            .Where(time => IsWeekday(time) && time.Hour is >= 9 and < 16)
            .ToArray();
        var loaded = Read(Lines(open), new() { TimeZone = "America/New_York" });
        Assert.Empty(loaded.Warnings);
        Assert.Equal(open, Enumerable.Range(0, loaded.Value.Rows).Select(row => loaded.Value.Time.At(row).Value));
    }

    [Fact]
    public void Trading_days_with_many_holidays_are_taken_row_by_row()
    {
        var random = new Random(1);
        var days = Enumerable.Range(0, 700).Select(day => Monday.AddDays(day)).Where(day => IsWeekday(day) && random.Next(3) > 0).ToArray();
        var loaded = Read(Lines(days).Reverse());
        Assert.Equal("row-by-row", Assert.Single(loaded.Warnings).Code);
        Assert.Equal(Enumerable.Range(0, days.Length).Select(Value), loaded.Value.Column(0));
        Assert.Equal(TimeUnit.BusinessDays, Read(Lines(days), new() { Calendar = CalendarRule.Clock }).Value.Time.Unit);
        Assert.Equal(loaded.Value, Read(Lines(days), new() { MaxMissing = 0.5 }).Value);
    }

    [SeededProperty]
    public void Rows_absent_at_random_are_gaps_and_no_timetable(int seed, bool hourly)
    {
        var random = new Random(seed);
        var count = random.Next(40, 600);
        var times = Enumerable.Range(0, count).Where(row => row == 0 || row == count - 1 || random.Next(25) > 0);
        var series = Read(
            Lines(times.Select(row => Monday.AddHours(hourly ? row : 24 * row))),
            new() { Calendar = CalendarRule.Auto, MaxMissing = 0.5 }
        ).Value;
        Assert.Equal((TimeUnit.Ticks, count), (series.Time.Unit, series.Rows));
    }

    [Fact]
    public void A_model_with_a_timetable_forecasts_from_a_day_of_new_rows()
    {
        var path = Repository.File("tests/cases/daylight-only/series.csv");
        var series = Samples.StlWithTrend(11).Remainder(SeriesFile.Read(path).OrThrow().Value).OrThrow();
        var fit = new WhittleEstimator(MixingFamily.Gamma).Fit(series, Graph.FromEdges([], false, series.Nodes).OrThrow());
        ModelFile.Write(fit.Bind(found => found.ToForecaster(series)).OrThrow(), folder["model.json"]).OrThrow();
        var latest = SeriesFile.Read(path, new() { From = "2024-06-08", MaxMissing = 0.99 }).OrThrow().Value;
        var forecast = ModelFile.Read(folder["model.json"]).OrThrow().Forecast(latest, 11).OrThrow();
        Assert.Equal("2024-06-10T07:00:00", forecast.Time.Format(0));
        Assert.True(forecast.Point[5, 0] > 2 * forecast.Point[0, 0]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_daily_season_follows_the_local_clock_and_is_saved_so(bool stl)
    {
        var path = Repository.File("tests/cases/season-in-utc/series.csv");
        var raw = SeriesFile.Read(path, new() { TimeZone = "Europe/Berlin" }).OrThrow().Value;
        var series = (stl ? Stl.Periodic(24) : (Detrender)new HarmonicRegression([24], 12))
            .Remainder(raw)
            .OrThrow();
        var fit = new WhittleEstimator(MixingFamily.Gamma).Fit(series, Graph.FromEdges([], false, series.Nodes).OrThrow());
        var forecaster = fit.Bind(found => found.ToForecaster(series)).OrThrow();
        ModelFile.Write(forecaster, folder["model.json"]).OrThrow();
        var forecast = ModelFile.Read(folder["model.json"]).OrThrow().Forecast(raw, 24).OrThrow();
        Assert.Equal(forecaster.Forecast(raw, 24).OrThrow().Point, forecast.Point);

        // Seven o'clock in Berlin's summer is five in UTC.
        var seven = Enumerable.Range(0, 24).Single(row => forecast.Time.At(row).Value.Hour == 5);
        Assert.InRange(forecast.Point[seven, 0], 85, 95);
    }

    private static bool IsWeekday(DateTime time) => time.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday);

    private static double Value(int row) => row * row % 101;

    private static IEnumerable<string> Lines(IEnumerable<DateTime> times) => times.Select((time, row) => $"{time:s},{Value(row)}\n");

    private Loaded<TimeSeries> Read(IEnumerable<string> lines, SeriesOptions options = null) =>
        SeriesFile.Read(folder.Write("in.csv", $"time,a\n{string.Concat(lines)}"), options).OrThrow();
}
