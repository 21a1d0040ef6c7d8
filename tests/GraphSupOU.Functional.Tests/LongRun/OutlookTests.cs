namespace GraphSupOU.Functional.Tests;

/// <summary>Outlooks against closed forms, and on series whose level, trend or ties are known.</summary>
public class OutlookTests
{
    private static readonly TimeAxis Months = TimeAxis.Create(new DateTime(1900, 1, 1), TimeUnit.Months).OrThrow();

    [SeededProperty(MaxTest = 20)]
    public void The_variance_of_a_weighted_sum_is_its_double_sum(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        var parts = new MemoryParts(500, [new(1 / 12.0, 12)]);
        var memory = parts.Sum(Matrix.Create(1, parts.Spectra.Rows, (_, _) => random.NextDouble()));
        var weights = Vectors.Create(1 + random.Next(400), _ => random.NextDouble() - 0.5);
        var lagged = memory.Autocovariances(0, weights.Length);
        Close.To(weights.Select((one, i) => one * weights.Select((other, j) => other * lagged[Math.Abs(i - j)]).Sum()).Sum(), memory.VarianceOf(0, weights), 1e-9);
    }

    [Fact]
    public void Independent_rows_give_the_textbook_range_about_the_coming_season()
    {
        var noise = Samples.Autoregression(6003, 4, 0, 1);
        var unit = Vectors.Norm(noise.ByNode.Data) / Math.Sqrt(noise.ByNode.Data.Length);
        var outlook = Monthly(6003, 4, (t, node) => 50 + 9 * double.SinPi(t / 6.0) + noise[t, node] / unit)
            .Outlook(new() { Spans = [TimeLength.Years(1), TimeLength.Rows(1)], Totals = [new("all")] })
            .OrThrow();
        Assert.Equal([12], outlook.Periods);
        Close.To(50 - 1.2816 / Math.Sqrt(12), outlook.Quantile("1", 0.1).Value, 0.06);
        Close.To(200 + 1.2816 * Math.Sqrt(4 / 12.0), outlook.Quantile("all", 0.9).Value, 0.15);
        Close.To(59, outlook.Quantile("2", 0.5, span: 1).Value, 0.15);
    }

    [Fact]
    public void The_answer_is_in_the_users_units_whatever_was_done_to_the_series_and_scales_with_them()
    {
        var scores = Samples.Autoregression(600, 3, 0.7, 2);
        var series = Monthly(600, 3, (t, node) => Math.Exp(scores[t, node] / 2));
        var plain = series.Outlook().OrThrow().Spans[0].Quantiles;
        Close.To(plain, series.Log().Bind(logs => logs.Outlook()).OrThrow().Spans[0].Quantiles, 1e-6);
        Close.To(1e6 * plain, series.With(1e6 * series.ByNode).Outlook().OrThrow().Spans[0].Quantiles, 1);
        Assert.True(plain[0, 2] - plain[0, 1] > plain[0, 1] - plain[0, 0]);
    }

    [Fact]
    public void A_short_record_in_a_wet_spell_gets_its_long_term_mean_from_its_neighbour()
    {
        var (climate, own) = (Samples.Autoregression(1200, 2, 0.5, 3), Samples.Autoregression(1200, 1, 0.3, 4));
        double Long(int t, int node) => 20 + climate[t, 0] + 0.3 * climate[t, 1] * node + (t >= 1100 ? 4 : 0);
        double Short(int t) => 5 + 2 * Long(t, 0) + 0.5 * own[t, 0];
        var outlook = Monthly(1200, 3, (t, node) => node < 2 ? Long(t, node) : t >= 1100 ? Short(t) : double.NaN).Outlook().OrThrow();
        var (truth, found) = (Enumerable.Range(0, 1200).Average(Short), outlook.Means[2]);
        Assert.InRange(found.Observed - truth, 6, 9);
        Assert.True(found.Interval.Contains(truth) && found.Interval.Upper - found.Interval.Lower < 3, found.ToString());
        Assert.Equal(outlook.Means[0].Interval.Lower, outlook.Means[0].Interval.Upper);
        Assert.Contains(outlook.Warnings, warning => warning.Code == "short-records");
    }

    [Fact]
    public void A_trend_is_measured_per_year_and_is_not_taken_for_shifts_in_level()
    {
        var noise = Samples.Autoregression(1200, 3, 0.5, 5);
        var series = Monthly(1200, 3, (t, node) => noise[t, node] + 0.04 * t / 12);
        Assert.All(series.Outlook().OrThrow().Trends, trend => Assert.True(trend.Interval.Contains(0.04) && trend.Interval.Lower > 0, trend.ToString()));
        var findings = new WhittleEstimator(MixingFamily.Auto).Fit(series).OrThrow().Findings;
        Assert.Equal(Verdict.Yes, findings.Single(finding => finding.Topic == "trend").Verdict);
        Assert.Contains("steady trend", findings[0].Summary);
        Assert.All(Monthly(1200, 3, (t, node) => noise[t, node]).Outlook().OrThrow().Trends, trend => Assert.True(trend.Interval.Contains(0)));
    }

    [Fact]
    public void A_long_span_is_doubted_a_longer_one_refused_and_a_node_that_never_varies_stays_so()
    {
        var noise = Samples.Autoregression(120, 1, 0.5, 6);
        var series = Monthly(120, 2, (t, node) => node == 0 ? noise[t, 0] : 7);
        var outlook = series.Outlook(new() { Spans = [TimeLength.Years(10)], Backtest = true }).OrThrow();
        Assert.Equal(["long-span", "outlook-not-scored"], outlook.Warnings.Select(warning => warning.Code));
        Assert.All(outlook.Spans[0].Quantiles.Row(1), value => Close.To(7, value, 1e-9));
        Assert.Equal("span-too-long", series.Outlook(new() { Spans = [TimeLength.Years(11)] }).Errors()[0].Code);
        Assert.Equal("no-times", noise.Outlook(new() { Spans = [TimeLength.Years(1)] }).Errors()[0].Code);
    }

    [Theory]
    [InlineData("trends")]
    [InlineData("dies")]
    [InlineData("never varies")]
    public void A_node_unlike_the_rest_leaves_their_outlook_and_trend_alone(string other)
    {
        var noise = Samples.Autoregression(1200, 2, 0.5, 8);
        var unit = Vectors.Norm(noise.ByNode.Data) / Math.Sqrt(noise.ByNode.Data.Length);
        double Value(int t, int node) =>
            (node, other) switch
            {
                (0, _) => 10 + noise[t, 0] / unit,
                (_, "trends") => t / 10.0 + noise[t, 1] / unit,
                (_, "dies") => t < 800 ? 10 + noise[t, 1] / unit : 0,
                _ => 5,
            };
        var options = new OutlookOptions { Spans = [TimeLength.Years(5)], Periods = [] };
        var (alone, beside) = (Monthly(1200, 1, Value).Outlook(options).OrThrow(), Monthly(1200, 2, Value).Outlook(options).OrThrow());
        Close.To(alone.Spans[0].Quantiles[0, 0], beside.Spans[0].Quantiles[0, 0], 0.03);
        Close.To(
            1,
            (beside.Trends[0].Interval.Upper - beside.Trends[0].Slope) / (alone.Trends[0].Interval.Upper - alone.Trends[0].Slope),
            0.15
        );
    }

    [Fact]
    public void A_total_is_the_sum_of_its_nodes_and_a_dry_summer_is_foretold_as_dry()
    {
        var river = new MadeUpRiver(Quick: 2, Slow: 20, Loss: 0.6).Flows(years: 20, gauges: 2, seed: 1).Slice(0, 7150).OrThrow();
        var outlook =
            river.Outlook(new() { Spans = [TimeLength.Days(30), TimeLength.Years(1)], Totals = [new("twice", ["1"], [2])] }).OrThrow();
        Close.To(0, outlook.Quantile("1", 1 - 0.9).Value, 0.01 * river.Column(0).Average());
        Close.To(outlook.Spans[1].Quantiles.Row(0).Select(value => 2 * value), outlook.Spans[1].Quantiles.Row(2), 1e-12);
    }

    [Fact]
    public void A_steady_rise_is_foretold_from_where_it_stands_with_no_ceiling()
    {
        var noise = Samples.Autoregression(360, 1, 0.3, 1);
        var series = Monthly(360, 1, (t, _) => 100 + 0.2 * t + noise[t, 0]);
        var next = series.Outlook().OrThrow().Spans[0].Quantiles.Row(0);
        Close.To(171, next[1], 4);
        Assert.True(next[2] - next[0] > 1);
        var model = RecordModel.Fit(series).OrThrow();
        Close.To(171, Enumerable.Range(0, 50).Average(seed => model.Path(seed, 3).OrThrow()[0, 0]), 4);
    }

    [Fact]
    public void A_mast_of_eight_months_has_a_mean_for_the_whole_year_and_a_late_jump_is_refused()
    {
        var noise = Samples.Autoregression(240, 2, 0.3, 1);
        double Wind(int t) => 50 + 6 * double.SinPi(t / 6.0) + 2 * noise[t, 0];
        var outlook =
            Monthly(240, 2, (t, node) => node == 0 ? Wind(t) : t < 232 ? double.NaN : Wind(t) + 0.1 * noise[t, 1]).Outlook().OrThrow();
        Assert.DoesNotContain(outlook.Warnings, warning => warning.Code == "unseen-season");
        Assert.True(outlook.Means[1].Interval.Contains(50));
        var jumped = Monthly(240, 1, (t, _) => Wind(t) + (t >= 230 ? 30 : 0)).Outlook();
        Fails.With("regime-change", jumped, "rose about 1919-03-01");
    }

    [Theory]
    [InlineData(8766, 730.5)]
    [InlineData(720, 42)]
    [InlineData(168, 24)]
    [InlineData(12, 1)]
    public void A_block_never_beats_against_a_season(int span, double length) =>
        Assert.Equal(length, NextMeans.BlockLength(span, 100_000, span == 720 ? [168, 8766] : [24, 8766]));

    [Fact]
    public void A_span_that_is_far_from_whole_rows_is_refused() =>
        Assert.Contains(
            "'45d' is 1.48 rows, since a row is 30 days",
            Monthly(120, 1, (t, _) => t % 7).Outlook(new() { Spans = [TimeLength.Days(45)] }).Errors()[0].Message
        );

    [Fact]
    public void Neighbours_that_only_move_together_make_the_graph_matter()
    {
        var (graph, shocks) = (Graph.Path(10).OrThrow(), Samples.Autoregression(1500, 11, 0.6, 7));
        var series = Samples.Series(Matrix.Create(1500, 10, (t, node) => shocks[t, node] + shocks[t, node + 1]));
        var finding = new WhittleEstimator(MixingFamily.OrnsteinUhlenbeck).Fit(series, graph).OrThrow().Findings[1];
        Assert.Equal(Verdict.Yes, finding.Verdict);
        Assert.Contains("move together within a row", finding.Summary);
    }

    private static TimeSeries Monthly(int rows, int nodes, Func<int, int, double> value) =>
        TimeSeries.Create(NodeNames.Numbered(nodes), Matrix.Create(rows, nodes, value), time: Months).OrThrow();
}
