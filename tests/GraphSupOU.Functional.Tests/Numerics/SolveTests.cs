namespace GraphSupOU.Functional.Tests;

/// <summary>Least squares, and what happens when a solve fails or stops early.</summary>
public class SolveTests
{
    [SeededProperty]
    public void Subtracting_a_block_is_a_ridge_regression_on_the_rest(int seed, bool hasManyTargets)
    {
        var (targets, ridge) = (hasManyTargets ? 3 : 1, Math.Abs(seed % 3));
        var cases = Samples.Normal(4 + targets, 30, seed);
        var blocks = new TimeBlock(0, 30).Split(4);
        var solved = (NormalEquations.Of(cases.View, targets) - NormalEquations.Of(blocks[^1].Of(cases), targets)).Solve(ridge);

        var rest = cases.ToMathNet().SubMatrix(0, cases.Rows, 0, 22).Transpose();
        var x = rest.SubMatrix(0, 22, 0, 4).Stack(Math.Sqrt(ridge) * Matrix.Identity(4).ToMathNet());
        var y = rest.SubMatrix(0, 22, 4, targets).Stack(new Matrix(4, targets).ToMathNet());
        Close.To(Matrix.From(x.QR().Solve(y).Transpose()), solved, 1e-9);
    }

    [Fact]
    public void A_matrix_that_no_ridge_can_mend_is_an_error() =>
        Fails.With("solve-failed", Work.Run<Cholesky>(null, () => Cholesky.WithRidge(Matrix.From(new[,] { { 1, 100.0 }, { 100, 1 } }))));

    [Theory]
    [InlineData(1, true)]
    [InlineData(300, false)]
    public void A_draw_of_the_gaps_that_is_stopped_early_says_so(int iterations, bool isWarned)
    {
        var (whole, random) = (Models.Paper.Path(200), new Random(1));
        var gappy = whole.With(Matrix.Create(24, 200, (node, t) => random.Next(3) == 0 ? double.NaN : whole[t, node]));
        var chain = new GapChain(gappy, Models.Paper.Graph, Gaps.Lines(gappy), iterations);
        chain.Next(1);
        Assert.Equal(isWarned ? "gaps-not-converged" : null, chain.Warning?.Code);
    }

    [Fact]
    public void A_regression_whose_residuals_cannot_be_fitted_says_that_it_took_them_as_white()
    {
        var x = Samples.Autoregression(200, 2, 0.5, 1);
        var rest = Samples.Series(200, 2, (_, _) => 3).Regress([new("x", x)]).OrThrow();
        Assert.Contains(rest.Preparation.Warnings, warning => warning.Code == "residual-memory-unknown");
    }

    [Fact]
    public void A_season_from_very_few_values_says_that_it_has_not_settled()
    {
        var whole = Samples.Autoregression(2000, 2, 0.5, 1);
        var sparse = Samples.Series(2000, 2, (t, node) => node == 1 && t % 53 > 2 ? double.NaN : whole[t, node] + 9 * double.SinPi(t / 5.0));
        var warning = Assert.Single(new HarmonicRegression([10]).Remainder(sparse).OrThrow().Preparation.Warnings);
        Assert.Equal(("season-not-converged", true), (warning.Code, warning.Message.Contains("At '2', ")));
    }

    [Fact]
    public void So_does_a_season_whose_gaps_crowd_at_one_phase()
    {
        var noise = Samples.Normal(4800, 1, 1);
        var series = Samples.Series(4800, 1, (t, _) => t % 24 < 6 && t > 48 ? double.NaN : 20 * double.CosPi(t / 12.0) + noise[t, 0]);
        Assert.Contains(new HarmonicRegression([24], 8).Remainder(series).OrThrow().Preparation.Warnings, warning => warning.Code == "season-not-converged");
    }
}
