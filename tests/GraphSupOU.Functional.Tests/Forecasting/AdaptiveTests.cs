using LanguageExt;

namespace GraphSupOU.Functional.Tests;

/// <summary>Intervals that follow the conditions, and the correction from all nodes.</summary>
public class AdaptiveTests
{
    private static readonly Graph Line = Graph.Path(4).OrThrow();
    private static readonly ForecasterOptions Adaptive = new() { UseFreeMemory = false, KeepsSign = false };

    /// <summary>Autoregressions whose shocks all grow fourfold in every third spell of 100 rows.</summary>
    private static TimeSeries Stormy(int rows)
    {
        var values = Samples.Normal(rows, 4, 1).ToArray();
        for (var t = 1; t < rows; t++)
            for (var node = 0; node < 4; node++)
                values[t, node] = 0.6 * values[t - 1, node] + (t / 100 % 3 == 0 ? 4 : 1) * values[t, node];
        return Samples.Series(Matrix.From(values));
    }

    /// <summary>A clear-sky curve that is 0 from 18:00 to 06:00, times a cloud factor that persists.</summary>
    private static TimeSeries Solar(int days)
    {
        var clouds = Samples.Autoregression(24 * days, 4, 0.9, 2);
        return Samples.Series(24 * days, 4, (t, node) =>
            t % 24 is > 6 and < 18 ? 100 * Math.Sin(Math.PI * (t % 24 - 6) / 12) / (1 + Math.Exp(-clouds[t, node] / 2)) : 0
        );
    }

    private static Fin<Forecaster> Train(TimeSeries rows, ForecasterOptions options) =>
        new WhittleEstimator(MixingFamily.GammaRate).Fit(rows, Line).Bind(fit => fit.ToForecaster(rows, options));

    private static Backtest Both(TimeSeries series, BacktestOptions options, Detrender season = null) =>
        Backtest.Compare(series, options, given =>
            from rows in season?.Remainder(given) ?? given
            from adaptive in Train(rows, Adaptive)
            from constant in Train(rows, Samples.FamilyAlone)
            select ValueList.Create<NamedForecaster>([new("adaptive", adaptive), new("constant", constant)])).OrThrow();

    [Fact]
    public void Widths_follow_rough_and_calm_spells_for_the_baselines_too()
    {
        var backtest = Both(Stormy(6000), new([1]));
        Assert.True(backtest["constant"].RoughCoverage[0] < 0.87);
        foreach (var name in new[] { "adaptive", "ar" })
        {
            Assert.InRange(backtest[name].RoughCoverage[0], 0.925, 0.98);
            Assert.InRange(backtest[name].CalmCoverage[0], 0.925, 0.975);
            Assert.True(backtest[name].IntervalScore[0] < 0.8 * backtest["constant"].IntervalScore[0]);
        }
    }

    [Fact]
    public void Where_there_is_nothing_to_learn_nothing_is_lost()
    {
        var backtest = Both(Samples.Autoregression(3000, 4, 0.6, 3), new([1, 5]));
        Close.To([1, 1], backtest["adaptive"].IntervalScore.Zip(backtest["constant"].IntervalScore, (a, b) => a / b), 0.02);
        Close.To([1, 1], backtest["adaptive"].Rmse.Zip(backtest["constant"].Rmse, (a, b) => a / b), 0.005);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Solar_power_has_no_width_at_night_and_enough_at_midday(bool byWaves)
    {
        Detrender season = byWaves ? new HarmonicRegression([24]) : Stl.Periodic(24);
        var backtest = Both(
            Solar(400),
            new([1, 12])
            {
                KeepForecasts = true,
                Min = 0,
                Baselines = [],
            },
            season
        );
        foreach (var kept in backtest.Forecasts.Where(kept => kept.Model == "adaptive"))
        {
            var cells = (
                from i in Enumerable.Range(0, kept.Point.Rows)
                from node in Enumerable.Range(0, 4)
                select (
                    Hour: (kept.FirstOrigin + i + kept.Horizon) % 24,
                    Low: kept.Lower[i, node],
                    High: kept.Upper[i, node],
                    Actual: kept.Actual[i, node]
                )
            ).ToArray();
            Assert.All(cells.Where(cell => cell.Hour is <= 6 or >= 18), cell => Assert.Equal((0, 0), (cell.Low, cell.High)));
            Assert.InRange(
                cells
                    .Where(cell => cell.Hour is >= 11 and <= 13)
                    .Average(cell => cell.Low <= cell.Actual && cell.Actual <= cell.High ? 1 : 0),
                0.92,
                0.98
            );
        }
    }

    [Fact]
    public void An_hour_that_has_left_its_bound_gets_a_width_again()
    {
        var series = Solar(40);
        var forecaster = Train(new HarmonicRegression([24]).Remainder(series).OrThrow(), Adaptive).OrThrow();
        var longerDays = Samples.Series(series.Rows, 4, (t, node) => t % 24 == 6 && node == 0 ? 5 : series[t, node]);
        var forecast = forecaster.Forecast(longerDays, 24, new() { FirstRow = 0, Scenarios = 2 }).OrThrow();
        Assert.True(forecast.Upper[6, 0] > forecast.Lower[6, 0]);
        Assert.Equal((0, 0, 0), (forecast.Upper[6, 1], forecast.Upper[5, 0], forecast.Scenarios[1][5, 0]));
    }

    [Fact]
    public void Rows_after_an_origin_change_nothing_in_its_forecast_or_interval()
    {
        const int LastSame = 1000;
        var stormy = Stormy(1200);
        TimeSeries With(double later) => Samples.Series(1200, 4, (t, node) => t % 97 == node ? double.NaN
                : t > LastSame ? later * stormy[t, node]
                : stormy[t, node]);
        var options = new BacktestOptions([1, 7])
        {
            KeepForecasts = true,
            RefitEvery = 150,
            Baselines = [.. Baseline.Usual, Baseline.Har, Baseline.Seasonal],
        };
        var (one, other) = (Both(With(1), options, new HarmonicRegression([24])), Both(With(-30), options, new HarmonicRegression([24])));
        Assert.Equal(2 * 9, one.Forecasts.Count);
        foreach (var (a, b) in one.Forecasts.Zip(other.Forecasts))
        {
            var last = LastSame - a.FirstOrigin;
            for (var i = 0; i <= last; i++)
                Assert.Equal([a.Point.Row(i), a.Lower.Row(i), a.Upper.Row(i)], [b.Point.Row(i), b.Lower.Row(i), b.Upper.Row(i)]);
            Assert.NotEqual(a.Upper.Row(a.Upper.Rows - 1), b.Upper.Row(a.Upper.Rows - 1));
        }
    }

    [Fact]
    public void Quantiles_scenarios_and_totals_widen_together_in_a_storm()
    {
        var series = Stormy(3100);
        var forecaster = Train(series, Adaptive).OrThrow();
        var options = new ForecastOptions
        {
            Quantiles = [0.025, 0.5, 0.975],
            Scenarios = 1000,
            Totals = [new("all")],
        };
        var (calm, storm) = (
            forecaster.Forecast(series.Slice(0, 2990).OrThrow(), 2, options).OrThrow(),
            forecaster.Forecast(series, 2, options).OrThrow()
        );
        static double Width(ColumnForecast fan) => fan.Upper[0] - fan.Lower[0];
        Assert.InRange(Width(storm["1"]) / Width(calm["1"]), 2, 6);
        Assert.InRange(Width(storm["all"]) / Width(calm["all"]), 2, 6);
        Close.To(storm.Lower, storm.Quantiles[0], 1e-9);
        Close.To(storm["all"].Upper, storm["all"].Quantiles[2], 1e-9);
        Assert.InRange(
            storm.Scenarios.Average(path => path[1, 0] > storm.Lower[1, 0] && path[1, 0] < storm.Upper[1, 0] ? 1 : 0),
            0.92,
            0.98
        );
        Fails.With("invalid-argument", forecaster.Forecast(series, 1, new() { Quantiles = [10] }), "0.1 for 10%");
    }

    [Fact]
    public void A_leader_that_is_no_neighbour_is_found()
    {
        var noise = Samples.Autoregression(3001, 4, 0.5, 4);
        var backtest = Both(
            Samples.Series(3000, 4, (t, node) => node == 3 ? noise[t, 0] + 0.1 * noise[t, 3] : noise[t + 1, node]),
            new([1])
        );
        Assert.InRange(backtest["adaptive"].Nodes[3].Rmse[0], 0.09, 0.15);
        Assert.True(backtest["constant"].Nodes[3].Rmse[0] > 0.9);
        Assert.Equal("better", backtest.Tests.Single(test => test is { Model: "adaptive", Baseline: "ar" }).Verdict);
        Assert.Equal("worse", backtest.Tests.Single(test => test is { Model: "constant", Baseline: "var" }).Verdict);
    }

    [Fact]
    public void Scores_and_tests_agree_with_plain_loops_over_the_forecasts()
    {
        var series = Stormy(900);
        var backtest = Both(
            series,
            new([1]) { KeepForecasts = true, Baselines = [Baseline.Har, Baseline.Seasonal] },
            Stl.Periodic(10)
        );
        var (ours, har, naive) = (backtest.Forecasts[0], backtest.Forecasts[2], backtest.Forecasts[3]);
        int[] origins = [.. Enumerable.Range(0, backtest.Origins)];
        Close.To(origins.Select(i => series[ours.FirstOrigin + i + 1 - 10, 2]), naive.Point.Column(2), 1e-9);

        double Score(double y, double low, double high) =>
            high
            - low
            + (
                y < low ? 40 * (low - y)
                : y > high ? 40 * (y - high)
                : 0
            );
        Close.To(
            origins.Average(i => Score(ours.Actual[i, 1], ours.Lower[i, 1], ours.Upper[i, 1])),
            backtest["adaptive"].Nodes[1].IntervalScore[0],
            1e-9
        );

        double Loss(BacktestForecasts kept, int i) => kept.Actual.Row(i).Zip(kept.Point.Row(i), (y, f) => (y - f) * (y - f)).Sum();
        double[] d = [.. origins.Select(i => Loss(ours, i) - Loss(har, i))];
        var (mean, n, variance) = (d.Average(), d.Length, 0.0);
        foreach (var i in origins)
            foreach (var j in origins)
                variance += Math.Max(0, 1 - Math.Abs(i - j) / 7.0) * (d[i] - mean) * (d[j] - mean) / n;
        Close.To(mean / Math.Sqrt(variance / (n - 1)), backtest.Tests[0].Statistic, 1e-9);
    }

    [Fact]
    public void Har_is_least_squares_on_the_last_row_and_two_means()
    {
        var z = Samples.Autoregression(400, 1, 0.7, 5).Column(0);
        double[] Regressors(int t) => [z[t], z.Skip(t - 4).Take(5).Average(), z.Skip(t - 21).Take(22).Average()];
        var rows = Enumerable.Range(24, 375).ToArray();
        var weights = MathNet.Numerics.Fit.MultiDim([.. rows.Select(Regressors)], [.. rows.Select(t => z[t + 1])]);
        var predictor = Baseline.Har.Train(new TrainingData(Matrix.Create(1, 400, (_, t) => z[t]), Graph.Isolated(["1"]).OrThrow()));
        Close.To(
            weights.Zip(Regressors(399), (w, x) => w * x).Sum(),
            predictor.Predict(Matrix.Create(22, 1, (t, _) => z[378 + t]), 1)[0, 0],
            1e-9
        );
    }
}
