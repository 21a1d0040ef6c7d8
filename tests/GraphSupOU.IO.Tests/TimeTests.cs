using LanguageExt;

namespace GraphSupOU.IO.Tests;

public sealed class TimeTests : IDisposable
{
    private static readonly string[] Autumn = ["2021-10-31 01:00", "2021-10-31 02:00", "2021-10-31 02:00", "2021-10-31 03:00"];
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("2020-03-01T13:00:00Z|2020-03-01T14:00:00Z", "2020-03-01T15:00:00Z")]
    [InlineData("2020-03-29 01:00+01:00|2020-03-29 03:00+02:00", "2020-03-29T02:00:00Z")]
    [InlineData("2020-03-28T00:00+01:00|2020-03-29T00:00+01:00|2020-03-30T00:00+02:00", "2020-03-31")]
    [InlineData("3/13/2020 11:30 PM|3/14/2020 12:00 AM", "2020-03-14T00:30:00")]
    [InlineData("13-Mar-61|14-Mar-61", "1961-03-15")]
    [InlineData("2020-01-01 23:00|2020-01-01 24:00", "2020-01-02T01:00:00")]
    [InlineData("2020-01|2020-02", "2020-03-01")]
    [InlineData("Dec 2019|Jan 2020", "2020-02-01")]
    [InlineData("2020Q3|2020Q4", "2021-01-01")]
    [InlineData("2019-12-31|2020-01-31", "2020-02-29")]
    [InlineData("01/11/2019|01/12/2019|01/01/2020", "2020-02-01")]
    [InlineData("2021-01-01|2021-01-04|2021-01-05|2021-01-06|2021-01-07|2021-01-08", "2021-01-11")]
    [InlineData("1600000000|1600003600", "2020-09-13T14:26:40Z")]
    [InlineData("2020-01-01 00:00:00.999|2020-01-01 00:00:01.000", "2020-01-01T00:00:01.001")]
    public void The_step_is_found_and_goes_on(string stamps, string next)
    {
        var series = Read(stamps.Split('|')).OrThrow().Value;
        Assert.Equal((stamps.Split('|').Length, next), (series.Rows, series.Time.Format(series.Rows)));
    }

    [Fact]
    public void A_repeated_hour_needs_a_policy()
    {
        Fails.With("duplicate-time", Read(Autumn), "line 3 and line 4", "'time-zone'", "'aggregate'");
        Assert.Equal([1, 2.5, 4], Read(Autumn, new() { Aggregate = Aggregation.Mean }).OrThrow().Value.Column(0));
        Assert.Equal([1, 3, 4], Read(Autumn, new() { Aggregate = Aggregation.Last }).OrThrow().Value.Column(0));
        Assert.Equal([1, 2, 3, 4], Read(Autumn, new() { TimeZone = "Europe/Berlin" }).OrThrow().Value.Column(0));
        Assert.Equal([4, 3, 2, 1], Read([.. Autumn.Reverse()], new() { TimeZone = "Europe/Berlin" }).OrThrow().Value.Column(0));
    }

    [Fact]
    public void A_skipped_hour_is_reported_or_undone_by_the_zone()
    {
        string[] spring = [.. Enumerable.Range(0, 15).Where(hour => hour != 2).Select(hour => $"2021-03-28 {hour}:00")];
        var naive = Read(spring).OrThrow();
        Assert.Equal(double.NaN, naive.Value[2, 0]);
        Assert.Contains(naive.Warnings, warning => warning.Code == "absent-rows" && warning.Message.Contains("'time-zone'"));
        Assert.Equal(14, Read(spring, new() { TimeZone = "Europe/Berlin" }).OrThrow().Value.Rows);
    }

    [Fact]
    public void Irregular_times_are_refused_or_resampled()
    {
        string[] stamps = ["2020-01-01 00:10", "2020-01-01 00:40", "2020-01-01 01:10", "2020-01-01 01:55", "2020-01-01 02:25"];
        Fails.With("irregular-time", Read(stamps), "line 5", "'resample'");
        Assert.Equal([1.5, 3.5, 5], Read(stamps, new() { Resample = TimeSpan.FromHours(1) }).OrThrow().Value.Column(0));
        Assert.Equal(
            [3, 7],
            Read(stamps, new() { Resample = TimeSpan.FromHours(1), Aggregate = Aggregation.Sum }).OrThrow().Value.Column(0)
        );
    }

    [Fact]
    public void A_mistyped_time_is_named()
    {
        Fails.With("too-many-missing", Read(["2020-01-01", "2020-01-02", "2020-01-03", "2920-01-04"]), "line 5", "'from' and 'to'");
        Fails.With("invalid-time", Read(["2020-02-28", "2020-02-29", "2020-02-30"]), "line 4", "2020-02-30");
    }

    private Fin<Loaded<TimeSeries>> Read(string[] stamps, SeriesOptions options = null) =>
        SeriesFile.Read(folder.Write("in.csv", $"time,a\n{string.Concat(stamps.Select((stamp, i) => $"{stamp},{i + 1}\n"))}"), options);
}
