namespace GraphSupOU.Functional.Tests;

/// <summary>The one fit of waves, the one autoregression, and the agreement of all that comes from the one entrance to gaps.</summary>
public class OneWayTests
{
    [Fact]
    public void A_fit_of_waves_is_least_squares_on_the_rows_that_it_sees_and_ignores_a_wave_that_is_always_zero()
    {
        var waves = HarmonicSeason.Waves([1 / 7.3, 0.5], null, 0, 60);
        double[] values = [.. Samples.Normal(60, 1, 1).Data];
        double[][] design = [.. Enumerable.Range(0, 45).Select(t => waves.Column(t).Take(4).ToArray())];
        var expected = MathNet.Numerics.LinearRegression.MultipleRegression.QR(design, values[..45]);
        var (fit, rest) = (new WaveFit(waves, heldOut: new(45, 60)), values.ToArray());
        Close.To([.. expected, 0], fit.RemoveFrom(rest), 1e-10);
        Close.To(values.Select((value, t) => value - expected.Select((weight, k) => weight * waves[k, t]).Sum()), rest, 1e-10);
        Close.To(rest, fit.RemoveFrom(new Matrix(1, 60, values)).Data, 1e-10);
    }

    [Fact]
    public void An_autoregression_is_recovered_from_its_autocovariances()
    {
        // x = 0.5·x₋₁ − 0.3·x₋₂ + e has ρ₁ = 0.5/1.3, and each later ρ follows by the same recursion.
        const double First = 0.5 / 1.3, Second = 0.5 * First - 0.3;
        var fitted = new YuleWalker([1, First, Second, 0.5 * Second - 0.3 * First]);
        Close.To([1, -0.5, 0.3, 0], fitted.Filter(3), 1e-12);
        Close.To(1 - 0.5 * First + 0.3 * Second, fitted.Noise(2), 1e-12);
        Close.To([14 / 3.0, -8 / 3.0, 1], YuleWalker.Autocovariances([1, -2, 3], 2), 1e-12);
    }

    [Fact]
    public void Draws_of_the_gaps_scatter_about_their_estimates_as_the_intervals_say()
    {
        var whole = Models.Paper.Path(1000);
        var series = Samples.Series(1000, 24, (t, node) => (37 * t + 11 * node) % 100 < 10 ? double.NaN : whole[t, node]);
        var filled = series.Fill(options: new() { Level = 0.8 }).OrThrow();
        double Inside(Matrix draw) =>
            Gaps.Cells(series).Average(cell => new Interval(filled.Lower.ByNode.Data[cell], filled.Upper.ByNode.Data[cell]).Contains(draw.Data[cell]) ? 1.0 : 0);
        Close.To([0.8, 0.8], [Inside(Gaps.Filled(series)), Inside(Gaps.Draws(series, Graph.Isolated(series.Nodes).OrThrow(), 1).Completed(0).ByNode)], 0.05);
    }

    [Fact]
    public void A_filled_short_record_has_the_long_term_mean_of_its_outlook()
    {
        var (shared, noise) = (Samples.Autoregression(1500, 1, 0.99, 1), Samples.Normal(1500, 4, 2));
        var series = Samples.Series(1500, 4, (t, node) => node == 3 && t < 1300 ? double.NaN : shared[t, 0] + 0.3 * noise[t, node]);
        var (filled, mean) = (series.Fill().OrThrow().Estimate.Column(3).Average(), series.Outlook().OrThrow().Means[3]);
        Assert.InRange(Math.Abs(filled - mean.Mean), 0, 0.25 * (mean.Interval.Upper - mean.Interval.Lower));
        Assert.False(mean.Interval.Contains(mean.Observed));
    }

    [Fact]
    public void A_draw_bridges_a_node_with_few_values_and_keeps_a_constant_one()
    {
        var noise = Samples.Autoregression(100, 2, 0.5, 1);
        var series = Samples.Series(100, 4, (t, node) =>
            node == 3 ? (t % 33 == 0 ? t : double.NaN) : t % 10 == node ? double.NaN : node == 2 ? 5 : noise[t, node]);
        Close.To(Enumerable.Repeat(5.0, 100), Gaps.Filled(series).Row(2), 0);
        Close.To(Enumerable.Range(0, 100).Select(t => (double)t), Gaps.Filled(series).Row(3), 1e-12);
        Close.To(Gaps.Filled(series.WithNodes(["1", "2"])).Row(0), Gaps.Filled(series).Row(0), 1e-12);
    }

    [Fact]
    public void In_a_large_network_a_node_that_ends_early_is_drawn_from_its_twin()
    {
        var noise = Samples.Normal(5000, 700, 1);
        double Whole(int t, int node) => node == 0 ? noise[t, 1] + 0.1 * noise[t, 0] : noise[t, node];
        var filled = Gaps.Filled(Samples.Series(5000, 700, (t, node) => node == 0 && t >= 2900 ? double.NaN : Whole(t, node)));
        Assert.InRange(Enumerable.Range(2900, 2100).Average(t => Math.Pow(filled[0, t] - Whole(t, 0), 2)), 0.01, 0.5);
    }

    [Fact]
    public void A_large_series_is_filled_as_well_as_its_law_allows_and_its_intervals_cover()
    {
        // Between two seen values of an autoregression with the slope φ, the error has (1 − φ²)/(1 + φ²) of the series' variance.
        var whole = Samples.Autoregression(100_001, 50, 0.8, 1);
        var series = Samples.Series(100_001, 50, (t, node) => t < 20_000 && (t + node) % 20 == 7 ? double.NaN : whole[t, node]);
        var (filled, truth, cells) = (series.Fill().OrThrow(), whole.ByNode.Data, Gaps.Cells(series));
        double[] estimate = filled.Estimate.ByNode.Data, lower = filled.Lower.ByNode.Data, upper = filled.Upper.ByNode.Data;
        Close.To(0.36 / 1.64, cells.Average(cell => Math.Pow(estimate[cell] - truth[cell], 2)) / truth.Average(value => value * value), 0.01);
        Close.To(0.95, cells.Average(cell => lower[cell] <= truth[cell] && truth[cell] <= upper[cell] ? 1.0 : 0), 0.01);
        Assert.Equal(truth.Length - cells.Length, truth.Where((value, cell) => estimate[cell] == value).Count());
    }

    [Fact]
    public void A_graph_meets_its_shuffles_on_a_draw_that_does_not_follow_it()
    {
        var whole = Models.Paper.Path(500);
        var series = whole.With(Samples.Series(500, 24, (t, node) => (37 * t + 11 * node) % 100 < 12 ? double.NaN : whole[t, node]).ByNode);
        var fit = new WhittleEstimator(MixingFamily.Gamma).Fit(series, Models.Paper.Graph).OrThrow();
        Assert.Contains("widened for the gaps", fit.IntervalMethod);
        Assert.Equal(ShuffleTest.Of(series, fit.Graph).Score, fit.Evidence.Shuffles.Score);
    }

    [Fact]
    public void A_quick_node_among_slow_ones_is_drawn_and_filled_as_a_quick_one()
    {
        var (slow, quick) = (Samples.Autoregression(1500, 8, 0.98, 1), Samples.Normal(1500, 1, 2));
        var series = Samples.Series(1500, 8, (t, node) => node > 0 ? slow[t, node] : t is >= 500 and < 1100 ? double.NaN : quick[t, 0]);
        var (drawn, filled, gap) = (Gaps.Filled(series), series.Fill().OrThrow().Estimate, Enumerable.Range(500, 600).ToArray());
        Close.To([1, 0], [gap.Average(t => drawn[0, t] * drawn[0, t]), gap.Average(t => drawn[0, t] * drawn[0, t - 1])], 0.25);
        Assert.InRange(gap.Average(t => filled[t, 0] * filled[t, 0]), 0, 0.1);
    }

    [Fact]
    public void A_node_that_is_mostly_missing_is_drawn_with_its_own_variance()
    {
        var noise = Samples.Normal(4000, 4, 1);
        var drawn = Gaps.Filled(Samples.Series(4000, 4, (t, node) => node == 0 && t < 3200 ? double.NaN : noise[t, node]));
        Close.To(1, Vectors.Deviation(drawn.RowSpan(0)[..3200]), 0.1);
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0)]
    public void Where_two_near_twins_are_both_missing_their_intervals_still_cover(double apart)
    {
        var (whole, coins) = (Samples.Autoregression(4000, 5, 0.9, 1), Samples.Normal(4000, 5, 2));
        var series = Samples.Series(4000, 5, (t, node) => coins[t, node] < -1 ? double.NaN : node == 1 ? whole[t, 0] + apart * whole[t, 1] : whole[t, node]);
        var filled = series.Fill().OrThrow();
        double Coverage(int node, Func<int, bool> counts) =>
            Enumerable.Range(0, 4000).Where(counts).Average(t => new Interval(filled.Lower[t, node], filled.Upper[t, node]).Contains(whole[t, node]) ? 1.0 : 0);
        Assert.InRange(Coverage(0, t => double.IsNaN(series[t, 0]) && double.IsNaN(series[t, 1])), 0.87, 1);
        Assert.InRange(Coverage(2, t => double.IsNaN(series[t, 2])), 0.9, 0.985);
    }

    [Fact]
    public void A_draw_that_knows_no_graph_keeps_which_node_leads()
    {
        var (noise, coins) = (Samples.Normal(4001, 2, 1), Samples.Normal(4000, 2, 2));
        double Upstream(int t) => noise[t + 1, 0] + noise[t, 0];
        var drawn = Gaps.Filled(Samples.Series(4000, 2, (t, node) =>
            coins[t, node] < -0.85 ? double.NaN : node == 0 ? Upstream(t) : Upstream(Math.Max(t - 1, 0)) + noise[t, 1]));
        Close.To([2, 0], [Vectors.Dot(drawn.RowSpan(0)[..^1], drawn.RowSpan(1)[1..]) / 4000, Vectors.Dot(drawn.RowSpan(1)[..^1], drawn.RowSpan(0)[1..]) / 4000], 0.15);
    }

    [Fact]
    public void Draws_of_a_series_that_is_mostly_gaps_do_not_make_up_leads_between_unrelated_nodes()
    {
        // Between unrelated noises, a squared correlation times the number of rows has the mean 1.
        static double Leads(int seed)
        {
            var (noise, coins) = (Samples.Normal(1000, 5, seed), Samples.Normal(1000, 5, 100 + seed));
            var series = Samples.Series(1000, 5, (t, node) => coins[t, node] < 0.5 ? double.NaN : noise[t, node]);
            var drawn = Gaps.Draws(series, Graph.Isolated(series.Nodes).OrThrow(), 1).Completed(0);
            return series.Order.Average(one => series.Order.Except([one]).Average(other =>
                1000 * Math.Pow(MathNet.Numerics.Statistics.Correlation.Pearson(drawn.Column(one).Skip(1), drawn.Column(other).SkipLast(1)), 2)));
        }
        Close.To(1, Work.Map(24, Leads).Average(), 0.25);
    }
}
