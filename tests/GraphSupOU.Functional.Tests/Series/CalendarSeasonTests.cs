namespace GraphSupOU.Functional.Tests;

public class CalendarSeasonTests
{
    private static readonly DateTime Monday = new(2024, 1, 1);

    [Theory]
    [InlineData(1, 2000, new[] { 24.0 })]
    [InlineData(1, 2000, new[] { 24.0, 168 })]
    [InlineData(24, 2500, new[] { 365.25 })]
    [InlineData(24, 500, new[] { 7.0 })]
    public void The_seasons_that_are_there_are_found_and_removed(int hours, int rows, double[] periods)
    {
        var noise = Samples.Autoregression(rows, 4, 0.8, 1);
        var series = Timed(rows, 4, hours, (t, node) =>
            noise[t, node] + periods.Sum(period => 2 * Math.Sin(2 * Math.PI * t / period + node))
        );
        Assert.Equal(periods, CalendarSeasons.PeriodsOf(series));
        var left = new CalendarSeasons().Remainder(series).OrThrow();
        Assert.InRange(Vectors.Norm((left.ByNode - noise.ByNode).Data) / Vectors.Norm(noise.ByNode.Data), 0, 0.35);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    public void Long_memory_is_seldom_taken_for_a_season(int nodes)
    {
        var model = Graph.Path(nodes).Bind(graph => SupOUModel.Create(graph, -0.8, MixingMeasure.Gamma(1.2).OrThrow())).OrThrow();
        var path = model.Simulate(100_000, 1).OrThrow();
        bool Finds(int stretch) => CalendarSeasons.PeriodsOf(Timed(1000, nodes, 24, (t, node) => path[1000 * stretch + t, node])).Count > 0;
        Assert.InRange(Enumerable.Range(0, 100).Count(Finds), 0, 3);
    }

    [Fact]
    public void With_no_timestamps_a_period_is_found_and_told()
    {
        var noise = Samples.Normal(1000, 2, 1);
        var series = Samples.Series(1000, 2, (t, node) => noise[t, node] + (t % 24 is > 6 and < 12 ? 2 : 0));
        var rest = new CalendarSeasons().Remainder(series).OrThrow();
        Close.To(1, Vectors.Deviation(rest.ByNode.Data), 0.05);
        Assert.Contains("every 24 rows", Assert.Single(rest.Preparation.Warnings).Message);
    }

    [Fact]
    public void Periods_follow_the_calendars_own_rows()
    {
        var daylight = from day in Enumerable.Range(0, 7) from hour in Enumerable.Range(7, 11) select TimeSpan.FromHours(24 * day + hour);
        Assert.Equal(
            [11, 77, 4017.75],
            TimeAxis.Weekly(daylight, Monday.AddHours(7)).OrThrow().CalendarPeriods().Select(period => period.Rows)
        );
        Assert.Equal([12], TimeAxis.Create(Monday, TimeUnit.Months).OrThrow().CalendarPeriods().Select(period => period.Rows));
        Assert.Equal(5, TimeAxis.Create(Monday, TimeUnit.BusinessDays).OrThrow().CalendarPeriods().First().Rows);
    }

    private static TimeSeries Timed(int rows, int nodes, int hours, Func<int, int, double> value) =>
        TimeSeries
            .Create(
                NodeNames.Numbered(nodes),
                Matrix.Create(rows, nodes, value),
                time: TimeAxis.Every(TimeSpan.FromHours(hours), Monday).OrThrow()
            )
            .OrThrow();
}
