using MathNet.Numerics.LinearAlgebra;

namespace GraphSupOU.Functional.Tests;

public class ForecastTests
{
    private static readonly SupOUModel Ring = Models.WithJumps(Graph.Ring(6).OrThrow(), -0.7, Models.Gamma(1.8));

    [SeededProperty]
    public void An_OU_forecast_is_the_matrix_exponential_of_the_last_row(SupOUModel any, bool isLong)
    {
        var model = SupOUModel.Create(any.Graph, any.NetworkEffect, MixingMeasure.OrnsteinUhlenbeck(0.3).OrThrow(), any.Levy).OrThrow();
        var x = model.Simulate(isLong ? 400 : 30, 1, new() { Delta = 0.5 }).OrThrow();
        var forecast = model.ToForecaster(x, Samples.FamilyAlone).Bind(forecaster => forecaster.Forecast(x, 4)).OrThrow();
        var last = x.Nodes.Select((_, j) => x[x.Rows - 1, j] - model.Mean[j]).ToValueList();
        for (var h = 1; h <= 4; h++)
            Close.To(
                (Samples.Exponential(0.3 * 0.5 * h * model.Drift) * last).Zip(model.Mean, (a, b) => a + b),
                forecast.Point.Row(h - 1),
                1e-8
            );
    }

    [SeededProperty]
    public void A_small_forecast_is_a_direct_solve_of_the_full_system(SupOUModel model) =>
        CompareWithDirectSolve(model, PredictionMethod.Joint);

    [Fact]
    public void Prediction_by_modes_is_exact_when_they_are_uncorrelated() => CompareWithDirectSolve(Ring, PredictionMethod.Modes);

    [Fact]
    public void Season_trend_and_transform_are_put_back_with_future_times()
    {
        var noise = Ring.Path(700);
        static double Level(int t) => 5 + Math.Sin(2 * Math.PI * t / 7);
        var raw = TimeSeries
            .Create(
                noise.Nodes,
                Matrix.Create(700, 6, (t, j) => Math.Exp(Level(t) + 0.001 * noise[t, j])),
                time: TimeAxis.Every(TimeSpan.FromDays(1), new DateTime(2020, 1, 1)).OrThrow()
            )
            .OrThrow();
        var clean = raw.Slice(0, 600).Bind(Transforms.Log).Bind(Samples.StlWithTrend(7).Remainder).OrThrow();
        var forecaster = new WhittleEstimator(MixingFamily.Gamma).Fit(clean, Ring.Graph).Bind(fit => fit.ToForecaster(clean)).OrThrow();
        Forecast fromTraining = forecaster.Forecast(clean, 9).OrThrow(),
            fromNew = forecaster.Forecast(raw.Slice(303, 397).OrThrow(), 9).OrThrow();
        Close.To(Enumerable.Range(600, 9).Select(Level), fromTraining.Point.Column(2).Select(value => Math.Log(value)), 0.02);
        Close.To(Enumerable.Range(700, 9).Select(Level), fromNew.Point.Column(2).Select(value => Math.Log(value)), 0.02);
        Assert.Equal(new DateTime(2020, 1, 1).AddDays(700), fromNew.Time.Start);
        Fails.With("time-mismatch", forecaster.Forecast(Samples.Series(raw.ToMatrix()), 9), "first-row");
    }

    [Fact]
    public void A_fit_refuses_a_series_on_another_scale_and_a_forecaster_one_node_in_other_units()
    {
        var raw = Ring.Path(600);
        var clean = raw.Standardise().OrThrow();
        var fit = new WhittleEstimator(MixingFamily.Gamma).Fit(clean, Ring.Graph).OrThrow();
        Fails.With("series-mismatch", fit.ToForecaster(raw));
        Close.To(fit.Forecast(clean, 3).OrThrow().Point, fit.Forecast(raw, 3).OrThrow().Point, 1e-9);
        LanguageExt.Fin<Forecast> Scaled(double factor) =>
            fit.ToForecaster(clean).Bind(forecaster => forecaster.Forecast(Samples.Series(600, raw.Nodes.Count, (t, node) => (node == 2 ? factor : 1) * raw[t, node]), 3));
        Assert.Empty(Scaled(1).OrThrow().Warnings);
        Assert.All([10, 100, 0.001], factor => Fails.With("unlike-training", Scaled(factor), "on: '3' "));
    }

    [Fact]
    public void Other_units_are_refused_in_a_few_rows_and_in_the_last_rows_alone_and_so_is_a_lost_sign()
    {
        var noise = Samples.Autoregression(600, 2, 0.5, 1);
        TimeSeries Levels(int rows, Func<int, double> factor) => Samples.Series(rows, 2, (t, node) => (node == 0 ? factor(t) : 1) * (10 + noise[t, node]));
        var forecaster = new WhittleEstimator().Fit(Levels(600, _ => 1)).Bind(fit => fit.ToForecaster()).OrThrow();
        Assert.True(forecaster.Forecast(Levels(24, _ => 1.5), 1).IsSucc);
        TimeSeries[] wrong = [Levels(24, _ => 10), Levels(24, _ => 0.01), Levels(600, t => t < 592 ? 1 : 100), Levels(600, _ => -1)];
        Assert.All(wrong, series => Fails.With("unlike-training", forecaster.Forecast(series, 1), "on: '1' "));
    }

    [Fact]
    public void Bounds_cut_off_intervals_scenarios_and_totals()
    {
        var x = Ring.Path(600);
        var shares = Samples.Series(600, 6, (t, j) => Math.Clamp(0.5 + x[t, j], 0, 1));
        var fit = new WhittleEstimator(MixingFamily.Gamma).Fit(shares, Ring.Graph).OrThrow();
        Assert.Equal(1, fit.Forecast(shares, 5).OrThrow().Upper.Data.Max());
        var bounded = fit.Forecast(
                shares,
                5,
                new()
                {
                    Min = 0,
                    Max = 1,
                    Scenarios = 20,
                    Totals = [new("all")],
                }
            )
            .OrThrow();
        Assert.All(bounded.Scenarios.Append(bounded.Lower).Append(bounded.Upper).SelectMany(values => values.Data), value =>
            Assert.InRange(value, 0, 1)
        );
        Close.To(bounded.Nodes.Sum(node => bounded[node].Point[4]), bounded["all"].Point[4], 1e-12);
        Assert.Empty(bounded.Warnings);
    }

    [Fact]
    public void Monthly_times_keep_their_day_after_February()
    {
        var axis = TimeAxis.Create(new DateTime(2020, 1, 30), TimeUnit.Months).OrThrow();
        Assert.Equal([new DateTime(2020, 2, 29), new DateTime(2020, 3, 30)], [axis.From(1).Start, axis.From(1).At(1).Value]);
    }

    [Fact]
    public void Missing_latest_rows_are_a_longer_horizon()
    {
        var x = Ring.Path(900);
        var forecaster = Ring.ToForecaster(x, Samples.FamilyAlone).OrThrow();
        Forecast earlier = forecaster.Forecast(x.Slice(0, 898).OrThrow(), 3).OrThrow(),
            gappy = forecaster.Forecast(Samples.Series(900, 6, (t, j) => t >= 898 ? double.NaN : x[t, j]), 1).OrThrow();
        Close.To(earlier.Point.Row(2), gappy.Point.Row(0), 0.01);
        Close.To(earlier.Upper.Row(2), gappy.Upper.Row(0), 0.01);
        Assert.Contains(gappy.Warnings, warning => warning.Code == "latest-rows-missing");
    }

    [Fact]
    public void A_gap_at_one_node_borrows_from_the_nodes_that_move_with_it()
    {
        var levy = LevyBasis
            .Gaussian(
                [0, 0],
                Matrix.From(
                    new[,]
                    {
                        { 1, 0.99 },
                        { 0.99, 1 },
                    }
                )
            )
            .OrThrow();
        var model = SupOUModel.Create(Graph.Path(2).OrThrow(), 0, MixingMeasure.OrnsteinUhlenbeck(0.1).OrThrow(), levy).OrThrow();
        var x = model.Path(2000);
        var shocked = Samples.Series(2000, 2, (t, j) => t < 1999 ? x[t, j]
            : j == 0 ? x[1998, 0] * Math.Exp(-0.1) + 10
            : double.NaN);
        Close.To(
            Math.Exp(-0.1) * (x[1998, 1] * Math.Exp(-0.1) + 9.9),
            model.ToForecaster(x).Bind(forecaster => forecaster.Forecast(shocked, 1)).OrThrow().Point[0, 1],
            0.2
        );
    }

    [Fact]
    public void Scenarios_are_seeded_keep_the_dependence_and_agree_with_the_intervals()
    {
        var x = Ring.Path(4000);
        var options = new ForecastOptions
        {
            Scenarios = 3000,
            Seed = 5,
            Totals = [new Total("all", x.Nodes)],
        };
        var forecaster = Ring.ToForecaster(x).OrThrow();
        var forecast = forecaster.Forecast(x, 8, options).OrThrow();
        Assert.Equal(forecast, forecaster.Forecast(x, 8, options, new() { Threads = 1 }).OrThrow());
        Close.To(
            0.95,
            forecast.Scenarios.Average(path => forecast.Lower[7, 0] <= path[7, 0] && path[7, 0] <= forecast.Upper[7, 0] ? 1.0 : 0),
            0.02
        );

        // The sum over a ring is its slowest mode, whose errors are far larger than those of independent nodes.
        var rows = new TrainingRows(History.Of(x, Ring.Mean), x.ByNode, Ring.Graph);
        var errors = PastForecasts.Of(forecaster.PredictorFor(4000), rows, [8]).Misses(0).ToMathNet().ColumnSums().Order().ToArray();
        Close.To(
            1,
            (forecast.Totals[0].Upper[7] - forecast.Totals[0].Lower[7])
                / (Vectors.Quantile(errors, 0.975) - Vectors.Quantile(errors, 0.025)),
            0.1
        );
    }

    private static void CompareWithDirectSolve(SupOUModel model, PredictionMethod method)
    {
        const int Rows = 12;
        var (d, x) = (model.Graph.Size, model.Path(Rows));
        var lags = Enumerable.Range(-Rows, 2 * Rows + 4).ToDictionary(lag => lag, lag => model.Autocovariance(lag));
        var past = Matrix<double>.Build.Dense(Rows * d, Rows * d, (a, b) => lags[a / d - b / d][a % d, b % d]);
        var solved = past.Solve(Vector<double>.Build.Dense(Rows * d, a => x[a / d, a % d] - model.Mean[a % d]));
        var expected = Matrix.Create(3, d, (h, i) =>
            model.Mean[i] + Enumerable.Range(0, Rows * d).Sum(b => lags[Rows + h - b / d][i, b % d] * solved[b])
        );
        Close.To(
            expected,
            model.ToForecaster(x, new() { Method = method }).Bind(forecaster => forecaster.Forecast(x, 3)).OrThrow().Point,
            1e-8
        );
    }
}
