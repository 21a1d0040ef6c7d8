using LanguageExt;

namespace GraphSupOU.Functional.Tests;

/// <summary>Models and graphs are compared on equal terms.</summary>
public class FairScoreTests
{
    private static readonly TimeSeries Series = Samples.Autoregression(1000, 2, 0.8, 1);

    [Fact]
    public void Each_horizon_is_scored_from_every_origin_that_it_can_follow()
    {
        var (alone, beside) = (Run(Series, new([1])), Run(Series, new([1, 100])));
        Close.To(alone["supou"].Rmse[0], beside["supou"].Rmse[0], 1e-12);
        Assert.Equal([2 * 300, 2 * 201], beside["supou"].Count);
    }

    [Fact]
    public void A_model_gains_nothing_from_the_rows_that_it_cannot_forecast()
    {
        // The covariate says nothing, and is missing just where the series is hard to forecast.
        static bool IsWild(int t) => t >= 800 && t % 50 < 20;
        var noise = Samples.Normal(1000, 2, 2);
        var series = Samples.Series(1000, 2, (t, node) => Series[t, node] + (IsWild(t) ? 30 * noise[t, node] : 0));
        var useless = Samples.Series(1000, 2, (t, node) => IsWild(t) ? double.NaN : noise[999 - t, node]);
        var backtest = Backtest.Compare(series, new([30]), rows =>
            from plain in Train(rows)
            from gappy in rows.Regress([new("useless", useless) { Shifts = [0] }]).Bind(Train)
            select ValueList.Create<NamedForecaster>([new("plain", plain), new("gappy", gappy)])
        ).OrThrow();
        Close.To(1, backtest["gappy"].Rmse[0] / backtest["plain"].Rmse[0], 0.05);
        Assert.DoesNotContain(backtest.Tests, test => test is { Model: "gappy", Baseline: "ar", Verdict: "better" });
        Assert.All(backtest.Models, model => Assert.Equal([2 * (271 - 80)], model.Count));
        Assert.Contains(backtest.Warnings, warning => warning.Code == "values-not-scored" && warning.Message.StartsWith("160 ", StringComparison.Ordinal));
    }

    [Fact]
    public void A_baseline_fills_its_own_gaps_and_widens_after_them()
    {
        var gappy = Samples.Series(1000, 2, (t, node) => t is >= 900 and < 910 ? double.NaN : Series[t, node]);
        var kept = Run(gappy, new([1, 20]) { KeepForecasts = true }).Forecasts.First(each => each.Model == "persistence");
        var (before, after) = (899 - kept.FirstOrigin, 909 - kept.FirstOrigin);
        Close.To(Series[899, 0], kept.Point[after, 0], 1e-9);
        Assert.True(kept.Upper[after, 0] - kept.Lower[after, 0] > 1.5 * (kept.Upper[before, 0] - kept.Lower[before, 0]));
    }

    [Fact]
    public void Many_horizons_are_forecast_a_few_origins_at_a_time_with_the_same_scores()
    {
        var (series, last) = (Samples.Autoregression(1300, 40, 0.8, 1), new BatchCounter());
        BacktestOptions Options(ValueList<int> horizons) => new(horizons) { FirstTestRow = 420, Baselines = [new("last", _ => last)] };
        var many = Run(series, Options([.. Enumerable.Range(1, 200)]));
        Assert.InRange(last.MostOrigins, 1, 500);
        var few = Run(series, Options([1, 200]));
        Close.To(few["supou"].Crps, [many["supou"].Crps[0], many["supou"].Crps[^1]], 1e-9);
        Close.To(few.Tests.Select(test => test.Statistic), [many.Tests[0].Statistic, many.Tests[^1].Statistic], 1e-8);
    }

    [Fact]
    public void Errors_of_a_large_network_are_measured_on_every_working_day()
    {
        // Fridays are ten times as rough as other days, so a sample of one weekday is far too wide or far too narrow.
        var noise = Samples.Normal(1600, 500, 1);
        var days = TimeAxis.Create(new DateTime(2018, 1, 1), TimeUnit.BusinessDays).OrThrow();
        var values = Matrix.Create(1600, 500, (t, node) => (t % 5 == 4 ? 10 : 1) * noise[t, node]);
        var series = TimeSeries.Create(NodeNames.Numbered(500), values, time: days).OrThrow();
        var model = SupOUModel.Create(Graph.Isolated(series.Nodes).OrThrow(), 0, MixingMeasure.OrnsteinUhlenbeck(9).OrThrow()).OrThrow();
        Close.To(Math.Sqrt((4 + 100) / 5.0), model.ToForecaster(series, Samples.FamilyAlone).OrThrow().Errors.Calibration.Scales.Row(0).Average(), 0.1);
    }

    [Fact]
    public void A_large_network_allows_for_a_season_of_few_cycles_as_a_small_one_does()
    {
        var model = MixingMeasure.OrnsteinUhlenbeck(0.01).OrThrow();
        double Widening(int nodes)
        {
            var rest = new HarmonicRegression([700]).Remainder(Samples.Autoregression(2100, nodes, 0.99, 1)).OrThrow();
            var known = SupOUModel.Create(Graph.Isolated(rest.Nodes).OrThrow(), 0, model).OrThrow();
            double Size(IntervalKind kind) => known.ToForecaster(rest, new() { Intervals = kind }).OrThrow().Errors.Calibration.Scales.Row(11).Average();
            return Size(IntervalKind.Adaptive) / Size(IntervalKind.Constant);
        }
        var small = Widening(100);
        Assert.True(small > 1.2);
        Close.To(small, Widening(400), 0.06);
    }

    [Fact]
    public void A_large_river_is_compared_with_a_rival_on_equal_terms()
    {
        // With no network effect, the river can be neither better nor worse than no edges.
        var river = Graph.Path(420, directed: true).OrThrow();
        var series = SupOUModel.Create(river, 0, Models.Gamma(1.2)).OrThrow().Path(200);
        var estimator = new GmmEstimator(MixingFamily.GammaRate) { Increments = true, Intervals = false, Fixed = [new("c", 0)] };
        Close.To(1, series.CompareGraphs([new("river", river)], _ => estimator).OrThrow()[0].RelativeError, 0.005);
    }

    private static Backtest Run(TimeSeries series, BacktestOptions options) => Backtest.Run(series, options, Train).OrThrow();

    private static Fin<Forecaster> Train(TimeSeries rows) =>
        new WhittleEstimator(MixingFamily.OrnsteinUhlenbeck).Fit(rows).Bind(fit => fit.ToForecaster(rows));

    /// <summary>Forecasts the last value, and notes the most origins that it is given at once.</summary>
    private sealed class BatchCounter : BatchPredictor
    {
        public int MostOrigins { get; private set; }

        public override int Memory => 1;

        internal override Matrix[] PredictAll(Matrix z, Origins origins, IReadOnlyList<int> horizons)
        {
            MostOrigins = Math.Max(MostOrigins, origins.Count);
            return [.. horizons.Select(_ => origins.At(z, 0))];
        }
    }
}
