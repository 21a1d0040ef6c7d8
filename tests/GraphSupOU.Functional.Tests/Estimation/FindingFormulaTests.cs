using MathNet.Numerics.Statistics;

namespace GraphSupOU.Functional.Tests;

/// <summary>The formulas behind the findings, against plain loops and closed forms.</summary>
public class FindingFormulaTests
{
    [Fact]
    public void The_best_step_takes_most_from_the_squares_about_the_mean()
    {
        double[] values = [.. Samples.Normal(30, 1, 1).Column(0).Select((value, t) => t < 11 ? value : value + 2)];
        static double Squares(double[] some) => some.Variance() * (some.Length - 1);
        double Gain(int place) => Squares(values) - Squares(values[..place]) - Squares(values[place..]);
        var (found, gain) = RegimeChange.Split(values, 3);
        Assert.Equal(Enumerable.Range(3, 25).MaxBy(Gain), found);
        Close.To(Gain(found), gain, 1e-10);
    }

    /// <summary>The blocks' means are a step plus ±1, so its t statistic is its size times √(8·30/32), and the rows add next to nothing.</summary>
    [Theory]
    [InlineData(1, 5.5)]
    [InlineData(20, 6.698)]
    public void A_step_counts_from_the_bar_for_its_number_of_nodes(int nodes, double bar)
    {
        RegimeChange At(double statistic) =>
            RegimeChange.Find(Vectors.Create(320, t => (t < 160 ? 0 : statistic / Math.Sqrt(7.5)) + (t / 10 % 2 == 0 ? 1 : -1) + 0.01 * Math.Sin(t * t)), nodes);
        Assert.Null(At(bar - 0.05));
        Assert.True(At(bar + 0.6).IsLevel);
    }

    [Fact]
    public void The_spread_of_means_is_the_root_mean_square_of_their_changes_over_that_of_single_rows()
    {
        var series = Samples.Autoregression(900, 1, 0.6, 1);
        var fit = new WhittleEstimator(MixingFamily.OrnsteinUhlenbeck).Fit(series).OrThrow();
        double[] Squares(int rows) => series.Column(0).Chunk(rows).Select(Enumerable.Average).ToArray() is var means ? [.. means.Skip(1).Zip(means, (next, mean) => Math.Pow(next - mean, 2))] : [];
        var spread = fit.Evidence.Spreads.Single(each => each.Rows == 9);
        Close.To([Math.Sqrt(Squares(9).Average() / Squares(1).Average()), Math.Sqrt(1.5 * Squares(9).Variance() / 99) / Squares(9).Average() / 2], [spread.Seen, spread.Error], 1e-9);
        var slope = Math.Exp(-fit.Mixing.FewRates[0]);
        double Change(int rows) =>
            (from i in Enumerable.Range(0, 2 * rows) from j in Enumerable.Range(0, 2 * rows) select (i < rows == j < rows ? 1 : -1) * Math.Pow(slope, Math.Abs(i - j))).Sum() / rows / rows;
        Close.To(Math.Sqrt(Change(9) / Change(1)), spread.Fitted / fit.Evidence.Spreads[0].Fitted, 1e-6);
    }

    [Fact]
    public void A_shocks_life_is_read_off_least_squares_on_all_nodes()
    {
        var series = Samples.Series(Samples.Autoregression(200, 2, 0.7, 1).ToMatrix() * Matrix.Create(2, 2, (i, j) => i == j ? 1 : 0.3));
        var z = series.ByNode.RowsLess(series.ByNode.RowMeans()).ToMathNet();
        var slopes = z.TransposeAndMultiply(z).Solve(z.SubMatrix(0, 2, 0, 198).TransposeAndMultiply(z.SubMatrix(0, 2, 2, 198))) * 200 / 198;
        var shock = ShockLife.Of(series, Graph.Path(2, directed: true).OrThrow()).OrThrow();
        Close.To([2, slopes.Trace() / 2, slopes[0, 1], 2 / Math.Sqrt(200)], [shock.Lags[2], shock.Own[2], shock.Neighbour[2], shock.NeighbourErrors[2]], 1e-6);
    }

    [Fact]
    public void The_shuffles_find_a_lead_along_the_true_edges_and_count_how_often_a_shuffle_is_the_same_graph()
    {
        var noise = Samples.Normal(2000, 4, 1);
        var series = Samples.Series(2000, 4, (t, node) => noise[t, node] + (t > 0 && node > 0 ? 0.6 * noise[t - 1, node - 1] : 0));
        var test = ShuffleTest.Of(series, Graph.Path(4, directed: true).OrThrow());

        // Of the 24 orders, 11 keep no edge, 9 one, 3 two and 1 all three. So the graph lies 2.25/√0.6875 standard deviations out.
        Close.To([1 / 24.0, 1 / 24.0], [test.SameShare, test.PValue], 0.015);
        Close.To(2.25 / Math.Sqrt(0.6875), test.Score, 0.2);
    }
}
