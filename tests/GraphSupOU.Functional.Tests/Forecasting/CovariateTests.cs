namespace GraphSupOU.Functional.Tests;

public class CovariateTests
{
    private static readonly TimeAxis Days = TimeAxis.Every(TimeSpan.FromDays(1), new DateTime(2020, 1, 6)).OrThrow();
    private static readonly TimeSeries X = Timed(1020, (t, node) => Weather[t, node]);
    private static readonly TimeSeries Noise = Models.WithJumps(Graph.Path(4).OrThrow(), -0.5, Models.Gamma(1.5)).Path(1000);

    private static TimeSeries Weather => field ??= Samples.Autoregression(1020, 4, 0.9, 1);

    private static TimeSeries Timed(int rows, Func<int, int, double> value, TimeAxis time = null, int nodes = 4) =>
        TimeSeries.Create(Enumerable.Range(1, nodes).Select(i => $"{i}"), Matrix.Create(rows, nodes, value), time: time ?? Days).OrThrow();

    private static TimeSeries With(Func<int, int, double> signal) => Timed(1000, (t, node) => signal(t, node) + Noise[t, node] / 20);

    private static Covariate Slope(TimeSeries values) => new("x", values) { Shape = ResponseShape.Linear, Shifts = [0] };

    private static Forecaster Train(TimeSeries rest) =>
        new WhittleEstimator(MixingFamily.Gamma).Fit(rest).Bind(fit => fit.ToForecaster(rest, Samples.FamilyAlone)).OrThrow();

    [Fact]
    public void Each_nodes_slope_is_found_at_its_shift_despite_gaps()
    {
        var gappy = Timed(1020, (t, node) => t % 50 == 7 ? double.NaN : X[t, node]);
        var series = With((t, node) => t % 31 == 3 ? double.NaN : (1 + node) * X[Math.Max(t - 1, 0), node]);
        var rest = series.Regress([new("x", gappy) { Shape = ResponseShape.Linear, Shifts = [-1, 0] }]).OrThrow();
        var effects = rest.Responses[0].Effects.ToDictionary(effect => effect.Name);
        Close.To([1, 2, 3, 4], effects["slope at shift -1"].NodeValues, 0.02);
        Close.To(0, effects["slope at shift 0"].Value, 0.01);
        Assert.Contains("covariate-gaps", new WhittleEstimator(MixingFamily.Gamma).Fit(rest).OrThrow().Codes());
    }

    [Fact]
    public void Intervals_cover_under_long_memory()
    {
        var model = Models.WithJumps(Graph.Path(4).OrThrow(), -0.5, Models.Gamma(1.5));
        var effects = Work.Map(200, seed =>
        {
            var (x, noise) = (model.Path(600, 1000 + seed), model.Path(600, seed));
            return Samples.Series(600, 4, (t, node) => 2 * x[t, node] + noise[t, node]).Regress([Slope(x)]).OrThrow().Responses[0].Effects[0];
        });

        // Of 200 honest 95% intervals, fewer than 180 or more than 197 cover in under 1 trial in 250.
        Assert.InRange(effects.Count(effect => effect.Interval.Contains(2)), 180, 197);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_season_and_a_seasonal_covariate_each_keep_their_own_part(bool seasonFirst)
    {
        static double Wave(int t) => Math.Cos(2 * Math.PI * t / 50);
        Covariate[] x = [Slope(Timed(1020, (t, node) => 10 * Wave(t) + X[t, node]))];
        var (series, season) = (With((t, node) => 2 * x[0].Values[t, node] - 5 * Wave(t)), new HarmonicRegression([50], 1));
        var rest = (
            seasonFirst ? season.Remainder(series).Bind(level => level.Regress(x)) : series.Regress(x).Bind(season.Remainder)
        ).OrThrow();
        Close.To(2, rest.Responses[0].Effects[0].Value, 0.01);
        Close.To(-5, rest.Adjustments.OfType<HarmonicSeason>().Single().Coefficients[0, 1], 0.1);
        Close.To(series.ToMatrix(), rest.Restore().ToMatrix(), 1e-9);
    }

    [Fact]
    public void A_spline_forecasts_from_the_future_rows_and_goes_on_straight_with_a_warning()
    {
        static double Curve(double x) => 3 * Math.Tanh(x / 3);
        var series = With((t, node) => Curve(X[t, node]));
        var forecaster = Train(series.Regress([new("x", X) { Shifts = [0] }]).OrThrow());
        Close.To(Matrix.Create(20, 4, (h, node) => Curve(X[1000 + h, node])), forecaster.Forecast(series, 20).OrThrow().Point, 0.35);

        var storm = forecaster
            .Forecast(series, 20, new() { Covariates = [new("x", Timed(1020, (t, node) => t < 1000 ? X[t, node] : t - 990))] })
            .OrThrow();
        Close.To(storm.Point[15, 0] - storm.Point[11, 0], storm.Point[19, 0] - storm.Point[15, 0], 0.02);
        Assert.Contains(storm.Warnings, warning => warning.Code == "covariate-beyond-range");
        Fails.With("covariate-too-short", forecaster.Forecast(series, 21), "'x'", $"must reach {Days.At(1020):yyyy-MM-dd}");
        Fails.With("unknown-covariate", forecaster.Forecast(series, 1, new() { Covariates = [new("y", X)] }), "'y'");
    }

    [Fact]
    public void Weekdays_and_holidays_need_no_values()
    {
        var holidays = Covariate.Holidays(Enumerable.Range(0, 35).Select(k => DateOnly.FromDateTime(Days.At(30 * k + 12).Value)));
        static double Effect(int t) => (t % 7 == 6 ? -2 : 0) + (t % 30 == 12 ? 5 : 0);
        var series = With((t, _) => Effect(t));
        var rest = new CalendarSeasons().Remainder(series).Bind(level => level.Regress([Covariate.Weekday, holidays])).OrThrow();
        Close.To(-2, rest.Responses[0].Effects.Single(effect => effect.Name == "Sunday less Monday").Value, 0.03);
        Close.To(Matrix.Create(7, 4, (h, _) => Effect(1000 + h)), Train(rest).Forecast(series, 7).OrThrow().Point, 0.3);
    }

    [Fact]
    public void Finding_a_rows_date_in_a_time_zone_makes_no_search()
    {
        var berlin = TimeAxis.Every(TimeSpan.FromHours(1), new DateTime(2020, 1, 5, 23, 0, 0, DateTimeKind.Utc)).OrThrow().InZone("europe/berlin").OrThrow();
        Assert.Equal(new DateOnly(2020, 1, 6), berlin.DaysOf(0).First);

        // A search through the names of all zones allocates, and a direct look-up does not.
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var row = 0; row < 1000; row++)
            berlin.DaysOf(row);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4000);
    }

    [Fact]
    public void A_covariate_that_is_not_known_ahead_is_used_only_as_far_as_its_shifts_allow()
    {
        var series = With((t, node) => X[Math.Max(t - 3, 0), node]);
        Covariate[] rain = [new("rain", X.Slice(0, 1000).OrThrow()) { Shifts = [-3], IsKnownAhead = false }];
        var forecaster = Train(series.Regress(rain).OrThrow());
        Close.To(X[999, 1], forecaster.Forecast(series, 3).OrThrow().Point[2, 1], 0.3);
        Fails.With("covariate-not-known", forecaster.Forecast(series, 4), "'rain'", "3 at most");
        Fails.With("covariate-not-known", Backtest.Run(series, new([4]), rows => rows.Regress(rain).Map(Train)), "'rain'");
    }

    [Fact]
    public void In_a_backtest_the_regression_sees_only_the_training_rows_and_serves_the_baselines()
    {
        Backtest Run(double later) =>
            Backtest
                .Run(With((t, node) => (t < 700 ? 2 : later) * X[t, node]), new([5]) { KeepForecasts = true }, rows =>
                    rows.Regress([new("x", X)]).Map(Train)
                )
                .OrThrow();
        var (same, changed) = (Run(2), Run(-2));
        Assert.True(same["mean"].Rmse[0] < 0.2);
        Assert.Equal(same.Forecasts[0].Point.Row(0), changed.Forecasts[0].Point.Row(0));
        Assert.Contains(same.Warnings, warning => warning.Code == "covariates-taken-as-known");
    }

    [Fact]
    public void Unusable_covariates_are_named_with_the_cause()
    {
        var series = With((t, node) => X[t, node]);
        void Refused(string code, string cause, TimeSeries values) =>
            Fails.With(code, series.Regress([new("x", X), new("bad", values)]), "'bad'", cause);
        Refused("constant-covariate", "every row", Timed(1000, (_, _) => 3));
        Refused("collinear-covariates", "'x'", Timed(1000, (t, node) => 1 - 2 * X[t, node]));
        Refused("node-mismatch", "'4'", Timed(1000, (t, _) => t, nodes: 3));
        Refused("covariate-too-short", "only 100", Timed(100, (t, _) => t));
        Refused("time-mismatch", "7 days", Timed(1000, (t, _) => t, TimeAxis.Every(TimeSpan.FromDays(7), Days.Start).OrThrow()));
        Refused("time-mismatch", "timestamps", Weather);
        Refused(
            "time-zone-differs",
            "time-zone",
            Timed(1000, (t, _) => t, TimeAxis.Every(TimeSpan.FromDays(1), DateTime.SpecifyKind(Days.Start, DateTimeKind.Utc)).OrThrow())
        );
        Fails.With(
            "constant-covariate",
            new HarmonicRegression([10])
                .Remainder(series)
                .Bind(level => level.Regress([new("wave", Timed(1000, (t, _) => Math.Sin(Math.PI * t / 5)))])),
            "season"
        );
    }
}
