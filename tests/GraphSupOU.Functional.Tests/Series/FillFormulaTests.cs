namespace GraphSupOU.Functional.Tests;

/// <summary>The small rules by which gaps are filled.</summary>
public class FillFormulaTests
{
    [Fact]
    public void An_intervals_ends_are_the_quantiles_of_the_errors_if_there_are_enough_and_otherwise_Students()
    {
        var (low, high) = Gaps.Multiples(Enumerable.Range(-30, 101).Select(error => error / 10.0), 0.8);
        Close.To([-2, 6], [low, high], 1e-12);
        var usual = MathNet.Numerics.Distributions.StudentT.InvCDF(0, 1, 32, 0.9);
        Close.To(usual, Gaps.Multiples(Enumerable.Range(0, 24).Select(error => 100.0 * error), 0.8).High, 1e-9);
    }

    [Fact]
    public void A_node_is_sparse_if_it_is_mostly_missing_and_has_few_pairs_or_one_long_gap()
    {
        Func<int, bool>[] isSeen = [t => true, t => t % 3 == 0, t => t % 5 < 2, t => t % 5 < 3 && t >= 100, t => t >= 150, t => t % 14 < 2, t => true];
        var series = Samples.Series(400, isSeen.Length, (t, node) => isSeen[node](t) ? Math.Sin(t * t + node) : double.NaN);
        Assert.Equal([1, 3, 5], SparseNodes.In(series));
        Assert.Equal([0], SparseNodes.In(series.WithNodes(["2", "4", "6"])));
    }

    [Fact]
    public void A_constant_node_is_passed_through_and_changes_nothing_at_the_others()
    {
        var noise = Samples.Autoregression(200, 2, 0.5, 1);
        var series = Samples.Series(200, 3, (t, node) => (t + 3 * node) % 11 == 0 ? double.NaN : node == 2 ? 5 : noise[t, node]);
        FilledSeries Filled(TimeSeries given) => new HarmonicRegression([10]).Remainder(given).Bind(rest => rest.Fill()).OrThrow();
        var filled = Filled(series);
        Assert.All([filled.Estimate, filled.Lower, filled.Upper], each => Close.To(Enumerable.Repeat(5.0, 200), each.Column(2), 1e-9));
        Close.To(Filled(series.WithNodes(["1", "2"])).Upper.Column(1), filled.Upper.Column(1), 1e-9);
        Close.To(5, Filled(series.WithNodes(["3"])).Estimate[5, 0], 1e-9);
        Fails.With("constant-column", Samples.Series(200, 2, (t, node) => node == 0 ? noise[t, 0] : t < 3 ? 5 : double.NaN).Fill(), "'2'");
    }

    [Fact]
    public void A_short_record_is_its_neighbour_plus_noise_with_an_interval_of_that_noise()
    {
        var (others, noise) = (Samples.Autoregression(600, 3, 0.5, 1), Samples.Normal(600, 3, 2));
        double Whole(int t, int node) => 4 * others[t, 0] + (node == 3 ? 10 + 0.5 * Math.Sqrt(2) * Math.Sin(t * t) : 0.5 * noise[t, node]);
        var series = Samples.Series(600, 4, (t, node) => node == 3 && t < 400 ? double.NaN : Whole(t, node));
        var filled = series.Fill(options: new() { Level = 0.8 }).OrThrow();
        var gaps = Enumerable.Range(0, 400).ToArray();
        Close.To(0.58, Math.Sqrt(gaps.Average(t => Math.Pow(filled.Estimate[t, 3] - Whole(t, 3), 2))), 0.06);
        Close.To([0.76, 0.76], [gaps.Average(t => filled.Upper[t, 3] - filled.Estimate[t, 3]), gaps.Average(t => filled.Estimate[t, 3] - filled.Lower[t, 3])], 0.12);
    }
}
