namespace GraphSupOU.Functional.Tests;

public class ManyGapsTests
{
    private static TimeSeries Hide(TimeSeries series, Func<int, int, bool> isHidden) =>
        TimeSeries
            .Create(
                series.Nodes,
                Matrix.Create(series.Rows, series.Nodes.Count, (t, node) => isHidden(t, node) ? double.NaN : series[t, node])
            )
            .OrThrow();

    [Fact]
    public void With_most_values_missing_the_fit_is_near_the_whole_one_and_its_intervals_are_wider()
    {
        var (whole, coins, estimator) = (Models.Paper.Path(2000), Samples.Normal(2000, 24, 1), new WhittleEstimator(MixingFamily.Gamma));
        var (full, gappy) = (
            estimator.Fit(whole, Reference.Portugal).OrThrow(),
            estimator.Fit(Hide(whole, (t, node) => coins[t, node] < 0.25), Reference.Portugal).OrThrow()
        );
        foreach (var name in new[] { "alpha", "c" })
        {
            Close.To(full[name].Value, gappy[name].Value, 0.06);
            Assert.InRange(gappy[name].StandardError.Value / full[name].StandardError.Value, 1, 4);
        }
        Assert.Equal(gappy["c"].Value, gappy.NetworkEffect);
        Assert.Contains("gaps-filled", gappy.Codes());
    }

    [Theory]
    [InlineData(0.03, 2)]
    [InlineData(0.1, 4)]
    [InlineData(0.4, 8)]
    public void The_draws_follow_the_share_that_is_missing(double share, int draws)
    {
        var gappy = Hide(Models.Small.Path(600), (t, node) => (37 * t + 11 * node) % 100 < 100 * share);
        var fit = new WhittleEstimator(MixingFamily.Gamma).Fit(gappy).OrThrow();
        Assert.Contains($"between {draws} draws", fit.IntervalMethod);
    }

    [Fact]
    public void A_season_is_fitted_to_the_observed_values_alone()
    {
        var wave = TimeSeries.Create(["a"], Matrix.Create(480, 1, (t, _) => 5 + 3 * double.SinPi(t / 12.0))).OrThrow();
        var rest = new HarmonicRegression([24]).Remainder(Hide(wave, (t, _) => t % 24 == 6 && t < 400)).OrThrow();
        Assert.InRange(Vectors.Present(rest.ByNode.Data).ToArray().Max(Math.Abs), 0, 1e-3);
    }

    [Fact]
    public void In_a_large_network_a_node_s_shortlist_has_its_neighbours_and_the_node_most_like_it()
    {
        var (values, graph) = (Samples.Normal(200, 400, 1), Graph.Ring(200).OrThrow());
        Vectors.AddScaled(-1, values.RowSpan(7), values.RowSpan(150));
        var seasons = Seasons.Of(TimeSeries.Create(graph.Nodes, values.Transpose()).OrThrow(), []);
        HashSet<int> tried = [.. new NodeRegressions(seasons, graph, 400).Shortlists(values, [.. Enumerable.Range(0, 200)])(7)];
        Assert.Equal(32, tried.Count);
        Assert.Superset(new HashSet<int> { 6, 8, 150 }, tried);
    }

    [Fact]
    public void Hours_that_are_never_observed_and_bounds_that_the_data_break_are_named()
    {
        var rest = new HarmonicRegression([24]).Remainder(Hide(Models.Small.Path(600), (t, node) => node == 1 && t % 24 < 10)).OrThrow();
        Assert.Contains(new WhittleEstimator(MixingFamily.Gamma).Fit(rest).OrThrow().Warnings, warning =>
            warning.Code == "unseen-season" && warning.Message.Contains("'2'")
        );
        Fails.With("outside-bounds", rest.Fill(options: new() { Min = 0, Max = 0.1 }), "own units");
    }

    [Fact]
    public void A_single_gap_in_an_autoregression_gets_the_known_mean_and_variance()
    {
        var whole = Samples.Autoregression(8000, 2, 0.8, 1);
        var filled = Hide(whole, (t, node) => t % 20 == 5 + node).Fill().OrThrow();
        int[] rows = [.. Enumerable.Range(0, 400).Select(k => 20 * k + 5)];
        Close.To(rows.Select(t => 0.8 / 1.64 * (whole[t - 1, 0] + whole[t + 1, 0])), rows.Select(t => filled.Estimate[t, 0]), 0.2);
        Close.To(2 * 1.96 / Math.Sqrt(1.64), rows.Average(t => filled.Upper[t, 0] - filled.Lower[t, 0]), 0.3);
        Assert.Equal((whole[4, 0], whole[4, 0]), (filled.Estimate[4, 0], filled.Lower[4, 0]));
    }

    [Fact]
    public void The_middle_of_a_long_gap_gets_its_known_variance()
    {
        var filled = Hide(Samples.Autoregression(8000, 2, 0.8, 1), (t, _) => t % 40 is >= 10 and < 19).Fill().OrThrow();
        double Width(int row) => Enumerable.Range(0, 200).Average(k => filled.Upper[40 * k + row, 0] - filled.Lower[40 * k + row, 0]);
        double Variance(int before, int after) => (1 - Math.Pow(0.64, before)) * (1 - Math.Pow(0.64, after)) / (1 - Math.Pow(0.64, 10));
        Close.To(Math.Sqrt(Variance(5, 5) / Variance(1, 9)), Width(14) / Width(10), 0.08);
    }

    [Theory]
    [InlineData(5, 1)]
    [InlineData(20, 1)]
    [InlineData(40, 1)]
    [InlineData(400, 3)]
    public void A_node_with_a_short_or_a_sampled_record_is_filled_with_intervals_that_hold(int rows, int every)
    {
        var runs = Work.Map(24, seed =>
        {
            var (common, own) = (Samples.Autoregression(400, 1, 0.8, seed), Samples.Autoregression(400, 4, 0.5, 100 + seed));
            var whole = Samples.Series(400, 4, (t, node) => 50 + common[t, 0] + own[t, node] / 2);
            var filled = Hide(whole, (t, node) => node == 1 && (t >= rows || t % every > 0)).Fill().OrThrow();
            Assert.Equal(rows < 100, filled.Warnings.Any(warning => warning.Code == "few-values"));
            int[] gaps = [.. Enumerable.Range(0, 400).Where(t => t >= rows || t % every > 0)];
            return (
                Covered: gaps.Average(t => filled.Lower[t, 1] <= whole[t, 1] && whole[t, 1] <= filled.Upper[t, 1] ? 1 : 0),
                Square: gaps.Average(t => Math.Pow(filled.Estimate[t, 1] - whole[t, 1], 2))
            );
        });
        Assert.InRange(runs.Average(run => run.Covered), 0.89, 0.99);

        // The node's variance is 3.1, and the others leave 0.44 of it unexplained.
        Assert.InRange(runs.Average(run => run.Square), 0.2, rows < 20 ? 6 : rows < 100 ? 1 : 0.5);
    }

    [Theory]
    [InlineData(0.995, 0.3)]
    [InlineData(0.3, 0.995)]
    public void A_sampled_node_is_filled_by_its_own_memory_and_not_by_the_others(double own, double others)
    {
        var (first, rest) = (Samples.Autoregression(2000, 1, own, 1), Samples.Autoregression(2000, 5, others, 2));
        var whole = Samples.Series(2000, 5, (t, node) => node == 0 ? first[t, 0] : rest[t, node]);
        var filled = Hide(whole, (t, node) => node == 0 && t % 4 > 0).Fill().OrThrow();
        int[] gaps = [.. Enumerable.Range(0, 2000).Where(t => t % 4 > 0)];
        Assert.InRange(gaps.Average(t => filled.Lower[t, 0] <= whole[t, 0] && whole[t, 0] <= filled.Upper[t, 0] ? 1 : 0), 0.88, 0.995);

        // With shocks of variance 1, the best errors are 0.91 for the smooth node and 1.02 for the rough one.
        Assert.InRange(Math.Sqrt(gaps.Average(t => Math.Pow(filled.Estimate[t, 0] - whole[t, 0], 2))), 0.8, 1.2);
    }

    [Fact]
    public void Intervals_hold_after_a_quick_trend_was_removed()
    {
        var (whole, coins) = (Samples.Autoregression(1500, 4, 0.5, 1), Samples.Normal(1500, 4, 2));
        var filled = Samples.StlWithTrend(7).Remainder(Hide(whole, (t, node) => coins[t, node] > 1.5)).Bind(rest => rest.Fill()).OrThrow();
        var covered = from t in Enumerable.Range(0, 1500)
                      from node in Enumerable.Range(0, 4)
                      where coins[t, node] > 1.5
                      select filled.Lower[t, node] <= whole[t, node] && whole[t, node] <= filled.Upper[t, node] ? 1 : 0;
        Assert.InRange(covered.Average(), 0.91, 0.98);
    }

    [Fact]
    public void What_a_richer_family_gains_by_chance_on_a_draw_does_not_get_it_chosen()
    {
        var families = Work.Map(6, seed =>
        {
            var coins = Samples.Normal(1000, 24, seed);
            var gappy = Hide(Models.Paper.Path(1000, seed), (t, node) => coins[t, node] < 0.25);
            return new WhittleEstimator { Intervals = false }.Fit(gappy, Models.Paper.Graph).OrThrow().Family;
        });
        Assert.All(families, family => Assert.Equal(MixingFamily.GammaRate, family));
    }

    [Fact]
    public void With_few_successive_values_an_interval_holds_the_estimates_under_both_samplings()
    {
        var coins = Samples.Normal(1000, 1, 1);
        var gappy = Hide(Models.Paper.Path(1000), (t, _) => coins[t, 0] < 0.25);
        Estimate Alpha(Sampling sampling) =>
            new WhittleEstimator(MixingFamily.Gamma) { Sampling = sampling }.Fit(gappy, Models.Paper.Graph).OrThrow()["alpha"];
        var (chosen, instants, means) = (Alpha(Sampling.Auto), Alpha(Sampling.Point), Alpha(Sampling.Average));
        Assert.False(instants.Interval.Contains(means.Value));
        Assert.True(chosen.Interval.Contains(instants.Value) && chosen.Interval.Contains(means.Value));
    }

    [Fact]
    public void Rows_with_no_value_at_any_node_are_filled_no_worse_than_by_straight_lines()
    {
        // Two nodes wander slowly, but most are mere noise, and one law for them all suits neither.
        // For those two a straight line is all but the best guess. On this many rows, chance moves the ratio by well under 1%.
        const int Rows = 24_000;
        var (noise, coins, slow) = (Samples.Normal(Rows, 8, 1), Samples.Normal(Rows, 1, 2), Samples.Autoregression(Rows, 1, 0.99, 3));
        var whole = Samples.Series(Rows, 8, (t, node) => node < 2 ? slow[t, 0] + noise[t, node] / 10 : noise[t, node]);
        var gappy = Hide(whole, (t, _) => coins[t / 2, 0] > 1.5);
        var (filled, lines) = (gappy.Fill().OrThrow().Estimate.ByNode, gappy.ByNode.Copy());
        Work.For(8, node => Gaps.Bridge(lines.RowSpan(node)));
        double Error(Matrix values, int node) => Vectors.Norm((values - whole.ByNode).RowSpan(node));
        Assert.All(Enumerable.Range(0, 8), node => Assert.InRange(Error(filled, node) / Error(lines, node), 0, node < 2 ? 1.01 : 0.9));
    }

    [Fact]
    public void Only_skewed_data_that_are_never_negative_get_a_square_root()
    {
        var noise = Samples.Normal(500, 3, 1);
        int Transforms(Func<double, double> of) =>
            Samples.Series(500, 3, (t, node) => of(noise[t, node])).SqrtIfSkewed().OrThrow().Adjustments.Count;
        Assert.Equal((1, 0, 0), (Transforms(Math.Exp), Transforms(x => Math.Exp(x) - 1), Transforms(x => 10 + x)));
    }

    [Fact]
    public void A_node_that_starts_late_keeps_its_season_and_is_filled_from_its_twin_in_its_own_units()
    {
        var (common, own) = (Samples.Autoregression(1200, 1, 0.9, 1), Samples.Normal(1200, 3, 2));
        var whole = Samples.Series(1200, 3, (t, node) =>
            Math.Exp((node == 0 ? 2 * Math.Cos(Math.PI * t / 6) : 0) + common[t, 0] / 3 + own[t, node] / 50)
        );
        var rest = Hide(whole, (t, node) => node == 0 && t < 700).Log().Bind(new HarmonicRegression([12], 1).Remainder).OrThrow();
        Close.To(2, rest.Adjustments.OfType<HarmonicSeason>().Single().Coefficients[0, 1], 0.1);
        var filled = rest.Fill().OrThrow();
        Assert.InRange(Enumerable.Range(0, 700).Average(t => Math.Abs(Math.Log(filled.Estimate[t, 0] / whole[t, 0]))), 0, 0.12);
    }
}
