using LanguageExt;

namespace GraphSupOU.Functional.Tests;

public class BacktestTests
{
    [Fact]
    public void After_a_quick_trend_is_removed_intervals_cover_and_forecasts_hold_up()
    {
        var model = Models.WithJumps(Graph.Ring(6).OrThrow(), -0.7, MixingMeasure.OrnsteinUhlenbeck(0.1).OrThrow());
        var x = model.Path(6000);
        Backtest With(Stl stl) =>
            Backtest
                .Run(x, new([1, 20]), rows =>
                    from clean in stl.Remainder(rows)
                    from fit in new WhittleEstimator(MixingFamily.GammaRate).Fit(clean, model.Graph)
                    from forecaster in fit.ToForecaster(clean, new() { UseFreeMemory = false })
                    select forecaster
                )
                .OrThrow();
        Backtest removed = With(Samples.StlWithTrend(24)),
            kept = With(Stl.Periodic(24));
        Assert.All(removed["supou"].Coverage, share => Assert.InRange(share, 0.9, 0.98));
        Assert.All(["supou", "gnar"], name => Close.To([1, 1], removed[name].Rmse.Zip(kept[name].Rmse, (a, b) => a / b), 0.08));
        Assert.Equal("stale-trend", Assert.Single(removed.Warnings).Code);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void With_more_nodes_than_rows_forecasts_still_beat_the_mean(bool directed)
    {
        var model = Models.WithJumps(Graph.Ring(50, directed).OrThrow(), -0.6, Models.Gamma(2));
        Assert.All([1, 2, 3], seed =>
        {
            var backtest = Backtest
                .Run(model.Path(60, seed), new([1], 0.5), rows =>
                    new WhittleEstimator(MixingFamily.Gamma).Fit(rows, model.Graph).Bind(fit => fit.ToForecaster(rows))
                )
                .OrThrow();
            Assert.InRange(backtest["supou"].Rmse[0], 0, backtest["mean"].Rmse[0]);
        });
    }

    [Fact]
    public void The_baselines_do_not_depend_on_the_model()
    {
        var x = Models.Small.Path(800);
        var lifted = Samples.Series(800, 4, (t, j) => 10 + x[t, j]);
        var backtest = Backtest.Run(lifted, new([1]), rows => Models.Small.ToForecaster(rows)).OrThrow();
        Close.To(Backtest.Run(x, new([1]), rows => Models.Small.ToForecaster(rows)).OrThrow()["mean"].Rmse, backtest["mean"].Rmse, 1e-9);
    }

    [Fact]
    public void On_data_from_the_model_intervals_cover_and_no_baseline_wins()
    {
        var backtest = Backtest
            .Run(Models.Paper.Path(5000), new([1, 5, 20]), rows => Train(rows, Reference.Portugal, MixingFamily.Gamma))
            .OrThrow();
        Assert.All(backtest["supou"].Coverage, coverage => Assert.InRange(coverage, 0.93, 0.97));
        Assert.Equal(["supou", "mean", "persistence", "ar", "gnar", "var"], backtest.Models.Select(model => model.Name));
        Assert.All(backtest.Models, model => Assert.InRange(backtest["supou"].Rmse[1], 0, 1.002 * model.Rmse[1]));
    }

    [Fact]
    public void Scores_have_their_definitions()
    {
        var x = Samples.Autoregression(20_000, 2, 0, 1);
        var backtest = Backtest
            .Run(x, new([1, 3], 0.5), rows => Train(rows, Graph.Path(2).OrThrow(), MixingFamily.OrnsteinUhlenbeck))
            .OrThrow();
        double[] errors = [.. from t in Enumerable.Range(9999, 9998) from j in new[] { 0, 1 } select x[t + 3, j] - x[t, j]];
        Assert.Equal(9998, backtest.Origins);
        Close.To(
            [Math.Sqrt(errors.Average(e => e * e)), errors.Average(Math.Abs)],
            [backtest["persistence"].Rmse[1], backtest["persistence"].Mae[1]],
            1e-12
        );
        Close.To(1 / Math.Sqrt(Math.PI), backtest["mean"].Crps[0], 0.01);
    }

    [Fact]
    public void GNAR_agrees_with_NumPy()
    {
        // gnar_rmse in tests/reference/oracle.py, on the square roots less their training means.
        var backtest = Backtest
            .Run(Reference.IrishWind.Sqrt().OrThrow(), new([1, 5, 20]), rows => Train(rows, Reference.IrishGraph, MixingFamily.Gamma))
            .OrThrow();
        Close.To([0.65085001, 0.76351816, 0.77597874], backtest["gnar"].Rmse, 1e-6);
    }

    [SeededProperty(MaxTest = 8)]
    public void Changing_the_future_changes_no_forecast(int seed, PositiveInt origin)
    {
        var (x, last, random) = (Models.Small.Path(420, seed), 300 + origin.Get, new Random(seed));
        var holes = Matrix.Create(420, 4, (_, _) => random.Next(25) == 0 ? double.NaN : 0);
        Matrix[] Forecasts(double change)
        {
            var series = Samples.Series(420, 4, (t, j) => 50 + x[t, j] + holes[t, j] + (t > last ? change * (j + 1) : 0));
            var backtest = Backtest.Run(series, new([1, 5]) { FirstTestRow = 300, KeepForecasts = true }, rows =>
                rows.Log().Bind(Samples.StlWithTrend(50).Remainder).Bind(clean => Train(clean, Models.Small.Graph, MixingFamily.Auto))
            );
            return
            [
                .. from kept in backtest.OrThrow().Forecasts
                from values in new[] { kept.Point, kept.Lower, kept.Upper }
                select values.View.RowRange(0, last - 298).ToMatrix(),
            ];
        }

        Assert.Equal(Forecasts(0), Forecasts(30));
    }

    [Fact]
    public void Each_refit_sees_only_the_rows_up_to_its_origin()
    {
        var (x, seen) = (Models.Small.Path(200), new List<TimeSeries>());
        Backtest
            .Run(x, new([2], 0.5) { RefitEvery = 40 }, rows =>
            {
                seen.Add(rows);
                return Train(rows, Models.Small.Graph, MixingFamily.Gamma);
            })
            .OrThrow();
        Assert.Equal(new[] { 100, 140, 180 }.Select(rows => x.Slice(0, rows).OrThrow()), seen);
    }

    [SharedFact]
    public void On_four_real_series_it_beats_GNAR_and_covers()
    {
        (string Name, int Period)[] sets = [("irish-wind", 365), ("gefcom2014-wind", 24), ("danube-discharge", 365), ("la-traffic", 288)];
        var ratios = sets.SelectMany(set =>
            {
                var raw = Reference.ReadSeries(Repository.Data($"{set.Name}/series.csv"));
                var graph = Graph
                    .FromEdges(Reference.ReadGraph(Repository.Data($"{set.Name}/edges.csv")).Edges, nodes: raw.Nodes)
                    .OrThrow();
                var scaled =
                    set.Name == "irish-wind" ? raw.Sqrt()
                    : set.Name == "danube-discharge" ? raw.Log()
                    : raw;
                var season = Stl.Periodic(set.Period);
                var backtest = Backtest
                    .Run(scaled.OrThrow(), new([1, 5, 20]), rows => season.Remainder(rows).Bind(clean => Train(clean, graph, MixingFamily.Auto)))
                    .OrThrow();
                Assert.DoesNotContain(backtest.Warnings, warning => warning.Code == "detrended-before-backtest");
                Assert.All(backtest["supou"].Coverage, coverage => Assert.InRange(coverage, 0.90, 0.98));
                return backtest["supou"].Rmse.Zip(backtest["gnar"].Rmse, (ours, theirs) => ours / theirs);
            })
            .ToArray();
        Assert.InRange(Math.Exp(ratios.Average(Math.Log)), 0, 1);
        Assert.InRange(ratios.Max(), 0, 1.03);
    }

    private static Fin<Forecaster> Train(TimeSeries rows, Graph graph, MixingFamily family) =>
        new WhittleEstimator(family).Fit(rows, graph).Bind(fit => fit.ToForecaster(rows));
}
