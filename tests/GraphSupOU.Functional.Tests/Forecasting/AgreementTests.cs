using LanguageExt;

namespace GraphSupOU.Functional.Tests;

/// <summary>What a backtest scores is what a forecast gives, and neither depends on where the data start.</summary>
public class AgreementTests
{
    private static readonly Graph Line = Graph.Path(3).OrThrow();
    private static readonly TimeAxis Hours = TimeAxis.Every(TimeSpan.FromHours(1), new DateTime(2024, 1, 1)).OrThrow();
    private static readonly ForecasterOptions Full = new() { Intervals = IntervalKind.Adaptive, UseAllNodes = true };

    [SeededProperty(MaxTest = 24)]
    public void A_forecast_is_the_one_that_a_backtest_scores_at_any_origin(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        T Any<T>(params T[] items) => items[random.Next(items.Length)];
        var (training, gapShare, hasWeather, max) = (Any(200, 700), Any(0, 0.02, 0.3), Any(false, true), Any<double?>(null, 12));
        var (method, outage) = (Any(PredictionMethod.Modes, PredictionMethod.Sparse), training + random.Next(100));
        var isFree = Any(false, true);
        var weather = Timed(Samples.Autoregression(training + 150, 3, 0.9, random.Next()).ToMatrix());
        var whole = Solar(training + 140, random.Next(), hasWeather ? weather : null);
        bool IsGap(int t, int node) => node > 0 && (t >= training && random.NextDouble() < gapShare || node == 1 && t >= outage);
        var series = Timed(Matrix.Create(whole.Rows, 3, (t, node) => IsGap(t, node) ? double.NaN : whole[t, node]));
        Fin<Forecaster> Train(TimeSeries rows) =>
            from rest in hasWeather ? rows.Regress([new("weather", weather)]) : rows
            from forecaster in Trained(rest, Full with { Method = isFree ? PredictionMethod.Auto : method, UseFreeMemory = isFree })
            select forecaster with { Min = 0 };

        var options = new BacktestOptions([1, 7]) { FirstTestRow = training, KeepForecasts = true, Max = max, Baselines = [] };
        var backtest = Backtest.Run(series, options, Train).OrThrow();
        var shipped = series.Slice(0, training).Bind(Train).OrThrow();
        foreach (var origin in new[] { 0, random.Next(backtest.Origins), backtest.Origins - 1 })
        {
            var forecast = shipped.Forecast(series.Slice(0, training + origin).OrThrow(), 7, new() { Max = max }).OrThrow();

            // A backtest scores the model itself, with no guard against a last value that may be a slip.
            foreach (var kept in forecast.Warnings.Any(warning => warning.Code == "unjudged-values") ? [] : backtest.Forecasts)
            {
                Close.To(kept.Point.Row(origin), forecast.Point.Row(kept.Horizon - 1), 1e-9);
                Close.To(kept.Lower.Row(origin), forecast.Lower.Row(kept.Horizon - 1), 1e-9);
                Close.To(kept.Upper.Row(origin), forecast.Upper.Row(kept.Horizon - 1), 1e-9);
            }
        }
    }

    [SeededProperty(MaxTest = 12)]
    public void A_forecast_does_not_depend_on_the_hour_or_day_at_which_a_long_file_starts(
        DoNotSize<int> seed,
        bool hasSeason,
        bool hasGaps,
        bool isFree
    )
    {
        var random = new Random(seed.Item);
        var whole = Solar(2400, random.Next());
        var series = Timed(Matrix.Create(2400, 3, (t, node) => hasGaps && t > 600 && random.Next(20) == 0 ? double.NaN : whole[t, node]));
        var forecaster = series.Slice(0, 600).Bind(rows => Trained(rows, Full with { UseFreeMemory = isFree }, hasSeason)).OrThrow();
        var start = 1 + random.Next(300);
        var early = forecaster.Forecast(series, 30).OrThrow();
        var late = series.Slice(start, 2400 - start).Bind(rows => forecaster.Forecast(rows, 30)).OrThrow();
        Close.To(early.Point, late.Point, 1e-9);
        Close.To(early.Upper, late.Upper, 1e-9);
    }

    [Fact]
    public void Data_that_do_not_say_where_they_start_get_the_widths_of_an_average_hour_and_a_warning()
    {
        var series = Solar(600, 1);
        var forecaster = Trained(series, Full, hasSeason: false).OrThrow();
        var forecast = forecaster.Forecast(Samples.Series(series.Slice(12, 588).OrThrow().ToMatrix()), 24).OrThrow();
        Assert.Contains(forecast.Warnings, warning => warning.Code == "place-unknown");
        Assert.All((forecast.Upper - forecast.Lower).Column(0), width => Assert.True(width > 0.1));
    }

    [Fact]
    public void A_fixed_minute_is_let_go_after_an_earlier_sunrise_a_day_ago()
    {
        const int Day = 1440;
        var minutes = TimeAxis.Every(TimeSpan.FromMinutes(1), Hours.Start).OrThrow();
        var clouds = Samples.Autoregression(26 * Day, 1, 0.9, 1);
        TimeSeries Sun(int rows, int sunrise) =>
            TimeSeries.Create(["1"], Matrix.Create(rows, 1, (t, _) => t % Day >= sunrise && t % Day < 1300 ? 30 + clouds[t, 0] : 0), time: minutes).OrThrow();
        var winter = Sun(24 * Day, 480);
        var fit = new WhittleEstimator(MixingFamily.OrnsteinUhlenbeck) { Intervals = false }.Fit(winter).OrThrow();
        var forecaster = fit.ToForecaster(winter, new() { Intervals = IntervalKind.Adaptive }).OrThrow();
        Assert.Equal(0, forecaster.Forecast(Sun(25 * Day + 400, 480), 1).OrThrow().Upper[0, 0]);
        Assert.InRange(forecaster.Forecast(Sun(25 * Day + 400, 360), 1).OrThrow().Point[0, 0], 20, 40);
    }

    [Fact]
    public void Equal_calls_give_equal_values()
    {
        var weather = Timed(Samples.Autoregression(420, 3, 0.9, 1).ToMatrix());
        object[] Results()
        {
            var series = Solar(400, 2, weather);
            Fin<TimeSeries> Prepared(TimeSeries rows) => rows.Sqrt().Bind(root => root.Regress([new("weather", weather)]));
            var forecaster = Prepared(series).Bind(rows => Trained(rows, Full)).OrThrow();
            var backtest = Backtest.Run(series, new([2]), rows => Prepared(rows).Bind(rest => Trained(rest, Full))).OrThrow();
            return [Prepared(series).OrThrow(), forecaster, forecaster.Forecast(series, 3).OrThrow(), backtest];
        }
        Assert.Equal(Results(), Results());
    }

    /// <summary>Power that is 0 from 18:00 to 06:00, and by day follows persistent clouds and any weather.</summary>
    private static TimeSeries Solar(int rows, int seed, TimeSeries weather = null)
    {
        var clouds = Samples.Autoregression(rows, 3, 0.8, seed);
        return Timed(Matrix.Create(rows, 3, (t, node) => t % 24 is > 6 and < 18 ? Math.Exp(2 + (clouds[t, node] + (weather?[t, node] ?? 0)) / 8) : 0));
    }

    private static TimeSeries Timed(Matrix values) => TimeSeries.Create(Line.Nodes, values, time: Hours).OrThrow();

    private static Fin<Forecaster> Trained(TimeSeries rows, ForecasterOptions options, bool hasSeason = true) =>
        from rest in hasSeason ? new HarmonicRegression([24]).Remainder(rows) : rows
        from fit in new WhittleEstimator(MixingFamily.Gamma) { Intervals = false }.Fit(rest, Line)
        from forecaster in fit.ToForecaster(rest, options)
        select forecaster;
}
