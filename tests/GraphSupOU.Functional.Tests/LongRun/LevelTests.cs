namespace GraphSupOU.Functional.Tests;

/// <summary>The drift, the idle hours and the bounds, on series whose truth is known.</summary>
public class LevelTests
{
    private static TimeSeries Hourly(int rows, Func<DateTime, int, double> value) =>
        new(["a"], Matrix.Create(1, rows, (_, t) => value(new DateTime(2021, 1, 1).AddHours(t), t)), 1, TimeAxis.Every(TimeSpan.FromHours(1), new(2021, 1, 1)).OrThrow());

    [Fact]
    public void A_clear_line_is_followed_and_noise_is_not()
    {
        var noise = Samples.Normal(2, 400, 1);
        var drift = new DriftFit([], 400).Of(2, node => Vectors.Create(400, t => noise[node, t] + (node == 0 ? (t - 199.5) / 20 : 0)), (_, mean) => mean);
        Close.To([-5, 5, 12], [drift.At(100, 0), drift.At(300, 0), drift.At(440, 0)], 0.4);
        Assert.All([0, 400, 480], row => Assert.InRange(drift.At(row, 1), -0.1, 0.1));
        Assert.InRange(drift.DoubtAfter(200, 0), 2 * drift.DoubtAfter(40, 0), 5);
    }

    [Fact]
    public void Nodes_that_each_hide_a_small_rise_show_it_together()
    {
        var noise = Samples.Normal(40, 30, 1);
        var series = Samples.Series(40, 30, (t, node) => noise[t, node] + t / 40.0);
        var finding = TrendFinding.Measure(series, Graph.Isolated(series.Nodes).OrThrow());
        Assert.StartsWith("Together, the nodes rise", finding.Answer(null, false).Summary);
        OutlookOptions[] options = [new(), new() { Totals = [new("all")] }, new() { Totals = [new("two", ["1", "2"])] }];
        Assert.Single(options.Select(each => series.Outlook(each).OrThrow().Subject.Trend.PValue).Distinct());
    }

    [Fact]
    public void An_hour_is_idle_in_the_months_in_which_it_is_dark_and_not_during_an_outage()
    {
        var random = new Random(1);
        static bool IsLit(DateTime time) => time.Hour is >= 8 and < 16 || (time.Hour == 6 && time.Month is >= 4 and < 9);
        var series = Hourly(8760, (time, _) => IsLit(time) && time.Month != 7 ? 1 + random.NextDouble() : 0);
        var levels = PossibleRule.Of(series).Idle.Levels(0, 8760)(0);
        Assert.Equal(Enumerable.Range(0, 8760).Select(t => IsLit(series.Time.At(t).Value)), levels.Select(double.IsNaN));
    }

    [Fact]
    public void Rain_and_a_gauge_that_is_read_every_third_hour_have_no_idle_hours()
    {
        var weather = Samples.Autoregression(8760, 1, 0.9, 1);
        Assert.Null(PossibleRule.Of(Hourly(8760, (_, t) => Math.Max(weather[t, 0] - 3, 0))).Idle);
        Assert.Null(PossibleRule.Of(Hourly(8760, (_, t) => t % 3 == 0 ? 20 + weather[t, 0] : double.NaN)).Idle);
    }

    [Fact]
    public void A_capacity_gives_way_once_new_data_have_passed_it()
    {
        var wind = Samples.Autoregression(2500, 1, 0.9, 1);
        TimeSeries Farm(int rows) => Hourly(rows, (_, t) => Math.Clamp(40 + 12 * wind[t, 0], 0, t < 2000 ? 48 : 55));
        var forecaster = new WhittleEstimator().Fit(Farm(2000)).Bind(fit => fit.ToForecaster()).OrThrow();
        Assert.Equal([48, 55], new[] { 2000, 2500 }.Select(rows => forecaster.Forecast(Farm(rows)).OrThrow().Upper.Data.Max()));
    }

    [Fact]
    public void The_days_change_through_the_year_is_removed_and_put_back()
    {
        var noise = Samples.Normal(1, 2 * 8766, 1);
        static double Shape(int t) => double.CosPi(t / 12.0) * (3 + 2 * double.CosPi(t / 4383.0));
        var rest = new CalendarSeasons().Remainder(Hourly(2 * 8766, (_, t) => Shape(t) + noise[0, t])).OrThrow();
        Close.To(1, Vectors.Deviation(rest.ByNode.Data), 0.02);
        Assert.All([20_000, 22_004], row => Close.To(Shape(row), rest.Adjustments.Cast<RemovedPart>().Sum(part => part.At(row, 0)), 0.2));
    }

    [Fact]
    public void Records_that_have_lost_a_single_years_season_fail_the_check()
    {
        var noise = Samples.Normal(1, 365, 1);
        var days = TimeAxis.Every(TimeSpan.FromDays(1), new(2021, 1, 1)).OrThrow();
        TimeSeries Year(int shift) => new(["a"], Matrix.Create(1, 365, (_, t) => 25 - 20 * double.CosPi(2.0 * (t + shift) / 365) + noise[0, t]), 1, days);
        var compared = Year(0).Generate().OrThrow().Compare(Enumerable.Range(0, 24).Select(k => Year(15 * k))).OrThrow();
        Assert.Equal(["mean in the highest month", "mean in the lowest month"], compared.Where(each => each.Differs).Select(each => each.Name).Take(2));
    }
}
