using MathNet.Numerics.Statistics;

namespace GraphSupOU.Functional.Tests;

/// <summary>The free model's three operations, against each other and against processes that are known.</summary>
public class FreeModelTests
{
    private static readonly Graph River = Graph.Path(5, directed: true).OrThrow();

    /// <summary>A river's path, with a level and a unit for each node.</summary>
    private static TimeSeries Flows(int rows, int seed = 1)
    {
        var path = Models.WithJumps(River, -0.8, Models.Gamma(1.6)).Simulate(rows, seed).OrThrow();
        return TimeSeries.Create(River.Nodes, Matrix.Create(rows, 5, (t, node) => 10 * node + Math.Pow(3, node) * path[t, node])).OrThrow();
    }

    private static TimeSeries Without(TimeSeries series, Func<int, int, bool> isGap) =>
        TimeSeries.Create(series.Nodes, Matrix.Create(series.Rows, series.Nodes.Count, (t, node) => isGap(t, node) ? double.NaN : series[t, node])).OrThrow();

    /// <summary>With 700 rows the nodes have remainders, and with 2,000 every channel is a mode.</summary>
    [Theory]
    [InlineData(700)]
    [InlineData(2000)]
    public void Driving_undoes_the_filter_and_no_more_shocks_give_the_prediction(int rows)
    {
        var series = Flows(rows);
        var memory = NetworkMemory.Fit(series, River).OrThrow();
        var shocks = memory.ToShocks(series).OrThrow();
        Close.To(series.ToMatrix(), memory.ToScores(shocks).OrThrow().ToMatrix(), 1e-8);

        var longer = Matrix.Create(rows + 8, shocks.Nodes.Count, (t, channel) => t < rows ? shocks[t, channel] : 0);
        var driven = TimeSeries.Create(shocks.Nodes, longer).Bind(memory.ToScores).OrThrow();
        var predicted = NetworkPrediction.Of(memory, series.ByNode.RowsLess(memory.Means), new(rows - 1, 1), [1, 8], knowsLevel: true);
        for (var node = 0; node < 5; node++)
            Close.To(
                [(driven[rows, node] - memory.Means[node]) / memory.Scales[node], (driven[rows + 7, node] - memory.Means[node]) / memory.Scales[node]],
                predicted.Select(ahead => ahead[node, 0] / memory.Scales[node]),
                1e-4);
    }

    [Fact]
    public void Row_by_row_it_predicts_what_it_does_from_many_origins()
    {
        var series = Flows(700);
        var memory = NetworkMemory.Fit(series, River).OrThrow();
        var centred = series.ByNode.RowsLess(memory.Means);
        var (next, all) = (NetworkPrediction.RowByRow(memory, centred), NetworkPrediction.Of(memory, centred, new(0, 700), [1], knowsLevel: true)[0]);
        Assert.All([1, 2, 3, 50, 51, 600], row => Close.To(all.Column(row - 1), next(row), 1e-9));
    }

    [Fact]
    public void A_node_that_follows_another_is_predicted_from_it()
    {
        var noise = Samples.Normal(3001, 2, 1);
        var series = Samples.Series(3000, 2, (t, node) => node == 0 ? noise[t + 1, 0] : 0.8 * noise[t, 0] + 0.6 * noise[t, 1]);
        var memory = NetworkMemory.Fit(series).OrThrow();
        Close.To(0.8, memory.Leads[0][1, 0], 0.05);
        Close.To(Matrix.FromDiagonal([1, 0.36]), memory.ShockCovariance, 0.05);
        Close.To([0, 0.8 * series[2999, 0]], memory.Predict(series, 1).OrThrow().ToMatrix().Data, 0.15);
    }

    [Fact]
    public void A_gap_in_an_autoregression_gets_the_mean_and_the_spread_of_its_bridge()
    {
        var series = Samples.Autoregression(20_000, 1, 0.8, 1);
        var memory = NetworkMemory.Fit(series).OrThrow();
        var gappy = Without(series, (t, _) => t % 20 == 10);
        var (means, draws) = (memory.Condition(gappy).OrThrow(), memory.Condition(gappy, seed: 1).OrThrow());
        int[] gaps = [.. Enumerable.Range(0, 1000).Select(k => 20 * k + 10)];
        Close.To(gaps.Select(t => 0.8 / 1.64 * (series[t - 1, 0] + series[t + 1, 0])), gaps.Select(t => means[t, 0]), 0.2);
        Close.To(1 / 1.64, gaps.Select(t => draws[t, 0] - means[t, 0]).Variance(), 0.06);
        Assert.Equal(series[0, 0], draws[0, 0]);
    }

    [Fact]
    public void It_is_fitted_with_gaps_and_predicts_through_them()
    {
        var series = Flows(3000);
        var gappy = Without(series, (t, node) => t < 2995 && (7 * t + 3 * node) % 23 == 0);
        var (whole, memory) = (NetworkMemory.Fit(series, River).OrThrow(), NetworkMemory.Fit(gappy, River).OrThrow());
        Close.To(whole.ShockCovariance, memory.ShockCovariance, 0.03);
        var moved = memory.Predict(gappy, 3).OrThrow().ByNode - whole.Predict(series, 3).OrThrow().ByNode;
        Assert.InRange(moved.RowsOver(whole.Scales.Span).MaxAbs, 0, 0.25);
    }

    [Fact]
    public void The_variance_of_an_ou_process_lives_near_its_own_life()
    {
        var memory = NetworkMemory.Fit(Samples.Autoregression(20_000, 1, Math.Exp(-1 / 20.0), 1)).OrThrow();
        Close.To(memory.Autocovariances(0, 1)[0], memory.Variances.Row(0).Sum(), 1e-9);
        Assert.All(memory.Variances.Row(0), variance => Assert.True(variance >= 0));
        Assert.InRange(memory.Variances.Row(0).Where((_, k) => memory.Lives[k].Life is > 20 / 2.6 and < 20 * 2.6).Sum(), 0.85, 1.1);
    }

    [Fact]
    public void A_path_has_the_models_variance_from_its_first_row_on()
    {
        var memory = NetworkMemory.Fit(Samples.Autoregression(5000, 1, 0.95, 1)).OrThrow();
        var paths = Enumerable.Range(0, 1500).Select(seed => memory.Simulate(40, seed).OrThrow()).ToArray();
        var variance = memory.Autocovariances(0, 1)[0] * Math.Pow(memory.Scales[0], 2);
        Assert.All([0, 39], row => Assert.InRange(paths.Select(path => path[row, 0]).Variance() / variance, 0.88, 1.12));
    }

    [Fact]
    public void The_check_passes_its_own_series_and_fails_a_cycle_that_was_left_in()
    {
        var series = Flows(2000);
        Assert.Equal(Verdict.Yes, NetworkMemory.Fit(series, River).Bind(memory => memory.Judge(series)).OrThrow().Verdict);
        var noise = Samples.Normal(2000, 3, 1);
        var cycling = Samples.Series(2000, 3, (t, node) => noise[t, node] + 3 * double.CosPi(t / 5.0));
        Assert.Equal(Verdict.No, NetworkMemory.Fit(cycling).Bind(memory => memory.Judge(cycling)).OrThrow().Verdict);
    }

    [Fact]
    public void A_node_with_no_moving_season_does_not_get_that_of_another()
    {
        var (noise, sizes) = (Samples.Autoregression(6000, 2, 0.5, 1), Samples.Autoregression(6000, 1, 0.999, 2));
        var series = Samples.Series(6000, 2, (t, node) => noise[t, node] + (node == 0 ? sizes[t, 0] * (double.CosPi(t / 12.0) + double.CosPi(t / 6.0)) : 0));
        var memory = NetworkFit.Of(series, Graph.Isolated(series.Nodes).OrThrow(), series.ByNode.RowMeans(), [new(1 / 24.0, 24), new(2 / 24.0, 24)]);
        var quiet = Math.Abs(memory.Modes[0, 1]) > 0.9 ? 0 : 1;
        Assert.InRange(memory.Variances.Row(quiet).Where((_, k) => memory.Lives[k].Frequency > 0).Sum(), 0, 0.1);
    }

    [Fact]
    public void Many_nodes_get_nearly_their_leading_mode()
    {
        var (noise, common) = (Samples.Normal(450, 300, 1), Samples.Normal(1, 300, 2));
        var scores = Matrix.Create(450, 300, (node, t) => noise[node, t] + (node % 2 == 0 ? 2 : -2) * common[0, t]);
        var mode = PrincipalModes.Of(scores, [.. Enumerable.Range(0, 450)], 20, 1).Patterns.Row(0);
        Assert.InRange(Math.Abs(mode.Select((entry, node) => node % 2 == 0 ? entry : -entry).Sum()) / Math.Sqrt(450), 0.99, 1);
    }

    [Fact]
    public void An_outlook_rises_with_a_flood_in_the_last_row()
    {
        var path = Samples.Autoregression(8000, 1, 0.97, 1);
        double Median(double last) =>
            Samples.Series(8000, 1, (t, _) => t < 7999 ? path[t, 0] : last).Outlook(new() { Spans = [TimeLength.Rows(240)] }).OrThrow().Quantile("1", 0.5).Value;

        // The next 240 rows keep (0.97 + 0.97² + …)/240 = 0.135 of the last one.
        Assert.InRange((Median(path[7998, 0] + 3) - Median(path[7998, 0] - 3)) / 6, 0.08, 0.2);
    }

    [Fact]
    public void Leads_that_would_feed_on_themselves_are_damped()
    {
        var walk = Samples.Autoregression(2000, 2, 1, 1).ByNode;
        var leads = LeadFit.Of([walk], 2, LeadSources.For(Graph.Path(2).OrThrow(), [0, 1], Gaps.Likeness(walk), 2));
        var response = leads.Restore(Matrix.Create(2, 200, (_, t) => t == 0 ? 1 : 0));
        Assert.InRange(response[0, 1], 0.7, 1);
        Assert.InRange(Math.Abs(response[0, 199]), 0, 1e-6);
    }

    [Fact]
    public void A_series_with_other_nodes_or_too_few_rows_is_refused()
    {
        var memory = NetworkMemory.Fit(Flows(100), River).OrThrow();
        var other = Samples.Autoregression(100, 2, 0.5, 1);
        Assert.All([memory.Predict(other, 1), memory.Condition(other), memory.ToShocks(other)], refused => Assert.Contains("needs", refused.Errors()[0].Message));
        Assert.Equal("too-few-rows", NetworkMemory.Fit(Flows(10)).Errors()[0].Code);
    }
}
