namespace GraphSupOU.Functional.Tests;

public class TwoStepTests
{
    private static readonly TimeSeries Wind = Reference.IrishWind.Sqrt().Bind(Samples.StlWithTrend(365).Remainder).OrThrow();

    [Theory]
    [InlineData("largestReal", EigenvalueRule.LargestReal)]
    [InlineData("modulus", EigenvalueRule.Modulus)]
    public void Radii_agree_with_NumPy(string key, EigenvalueRule rule) =>
        Close.To(Reference.Values["irishWind"][key].Numbers(), Radii(Wind, 100, rule).Values, 1e-8);

    [Fact]
    public void The_Irish_wind_fit_agrees_with_SciPy()
    {
        var expected = Reference.Values["irishWind"]["twoStep40"];
        var fit = (
            from r in Wind.ScaledAutocovariance(lags: 40)
            from radii in r.SpectralRadii()
            from best in radii.MinimiseLoss(Reference.IrishGraph, MixingFamily.Gamma)
            select best.WithLevyMoments(Wind)
        ).OrThrow();
        Close.To([expected["alpha"].Number(), expected["c"].Number()], [fit["alpha"].Value, fit.NetworkEffect], 1e-5);
        Close.To(expected["loss"].Number(), fit.Loss, 1e-12);
        Close.To(expected["levyMean"].Numbers(), fit.Levy.Mean, 1e-7);
        Close.To(expected["levyCovariance"].ToMatrix(), fit.Levy.Covariance, 1e-5);
        Assert.Equal(fit, new TwoStepEstimator(MixingFamily.Gamma, 40).Fit(Wind, Reference.IrishGraph).OrThrow());
    }

    [Fact]
    public void The_matrices_agree_with_their_definition()
    {
        var x = Wind.ToMatrix().ToMathNet();
        var means = x.ColumnSums() / x.RowCount;
        var z = x.MapIndexed((_, j, value) => value - means[j]);
        var lagged =
            z.SubMatrix(3, z.RowCount - 3, 0, 12).TransposeThisAndMultiply(z.SubMatrix(0, z.RowCount - 3, 0, 12)) / (z.RowCount - 3);
        Close.To(
            Matrix.From(lagged * (z.TransposeThisAndMultiply(z) / (z.RowCount - 1)).Inverse()),
            Wind.ScaledAutocovariance(9).OrThrow()[3],
            1e-11
        );
    }

    [SeededProperty]
    public void Exact_radii_give_back_the_truth(PositiveInt shape, PositiveInt pull, bool fine)
    {
        double alpha = 1.05 + shape.Get / 25.0,
            c = -pull.Get / 105.0;
        var fit = ExactFit(Graph.Ring(5).OrThrow(), c, MixingMeasure.Gamma(alpha).OrThrow(), MixingFamily.Gamma, fine ? 0.25 : 1);
        Close.To([alpha, c], fit.Estimates.Select(estimate => estimate.Value), 1e-6);
        Assert.Equal(FitStatus.Converged, fit.Status);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Exponentials_take_c_from_the_whole_matrices(bool directed)
    {
        var fit = ExactFit(
            Graph.Ring(4, directed).OrThrow(),
            -0.6,
            MixingMeasure.Exponentials([0.1, 1.5], [0.3, 0.7]).OrThrow(),
            MixingFamily.Exponentials(2)
        );
        Close.To([0.1, 1.5, 0.3, 0.7, -0.6], fit.Estimates.Select(estimate => estimate.Value), 1e-5);
        Assert.Contains(fit.Warnings, warning => warning.Code == "c-from-matrices");
    }

    // The exact R(h) is one Jordan block here, whose eigenvalue is only defined to about ε^(1/4).
    [Fact]
    public void An_acyclic_graph_takes_c_from_the_whole_matrices() =>
        Close.To(
            [2.5, 0.4],
            ExactFit(Graph.Path(4, directed: true).OrThrow(), 0.4, MixingMeasure.Gamma(2.5).OrThrow(), MixingFamily.Gamma)
                .Estimates.Select(estimate => estimate.Value),
            1e-3
        );

    [Fact]
    public void A_family_of_ones_own_is_fitted()
    {
        var family = MixingFamily.Custom("uniform", [new("top", 0.2, 10)], values => MixingMeasure.FromDensity(_ => 1, 0.1, values[0]));
        var fit = ExactFit(Graph.Ring(4).OrThrow(), -0.5, MixingMeasure.FromDensity(_ => 1, 0.1, 2).OrThrow(), family);
        Close.To([2, -0.5], fit.Estimates.Select(estimate => estimate.Value), 1e-6);
    }

    [SeededProperty(MaxTest = 200)]
    public void No_point_of_a_fine_grid_beats_the_minimum(int seed, PositiveInt persistence)
    {
        var graph = Graph.Path(4).OrThrow();
        var radii = Radii(Samples.Autoregression(200, 4, persistence.Get / 101.0, seed), 20);
        var surface = radii
            .LossSurface(
                graph,
                Enumerable.Range(0, 60).Select(i => 1 + 99 * Math.Pow(0.82, i)),
                Enumerable.Range(-30, 61).Select(i => Math.Tanh(i * 0.165))
            )
            .OrThrow();
        var fit = radii.MinimiseLoss(graph, MixingFamily.Gamma).OrThrow();
        Assert.True(
            fit.Loss <= surface.Loss.Data.Min() * (1 + 1e-9),
            $"{fit} has loss {fit.Loss}, and the grid {surface.Loss.Data.Min()}."
        );
        Assert.NotEqual(FitStatus.IterationLimit, fit.Status);
    }

    [SeededProperty]
    public void Radii_do_not_change_under_an_invertible_map(int seed)
    {
        var series = Samples.Autoregression(150, 4, 0.7, seed);
        var map = (Samples.Normal(4, 4, seed + 1) + 5 * Matrix.Identity(4)) * Matrix.FromDiagonal([1e-4, 1, 1e4, 3]);
        Close.To(
            Radii(series, 8, EigenvalueRule.Modulus).Values,
            Radii(Samples.Series(series.ToMatrix() * map), 8, EigenvalueRule.Modulus).Values,
            1e-9
        );
    }

    [SeededProperty]
    public void Relabelling_the_nodes_permutes_the_answer(Graph graph, int seed)
    {
        var d = graph.Nodes.Count;
        var series = Samples.Autoregression(300, d, 0.8, seed);
        var reversed = TimeSeries.Create(series.Nodes.Reverse(), Matrix.Create(300, d, (t, j) => series[t, d - 1 - j])).OrThrow();
        var estimator = new TwoStepEstimator(MixingFamily.OrnsteinUhlenbeck, 6) { Eigenvalue = EigenvalueRule.Modulus };
        Fit fit = estimator.Fit(series, graph).OrThrow(),
            other = estimator.Fit(reversed, graph).OrThrow();
        Close.To(fit.NetworkEffect, other.NetworkEffect, 1e-5);
        Close.To(fit.Levy.Covariance, Matrix.Create(d, d, (i, j) => other.Levy.Covariance[d - 1 - i, d - 1 - j]), 1e-5);
    }

    [Fact]
    public void A_sweep_equals_separate_fits_at_any_thread_count()
    {
        Fit Alone(int lags) => Radii(Wind, 60).MinimiseLoss(Reference.IrishGraph, MixingFamily.Gamma, lags).OrThrow();
        var serial = Wind.ScaledAutocovariance(60, execution: new() { Threads = 1 })
            .Bind(r => r.SpectralRadii(execution: new() { Threads = 1 }))
            .OrThrow();
        Assert.Equal(
            [Alone(10), Alone(60)],
            serial.Sweep(Reference.IrishGraph, MixingFamily.Gamma, [10, 60], execution: new() { Threads = 3 }).OrThrow()
        );
    }

    [Fact]
    public void The_limits_are_reported_when_they_apply()
    {
        string[] Codes(Fit fit) => [.. fit.Warnings.Select(warning => warning.Code)];
        var ring = Graph.Ring(6).OrThrow();
        Assert.Equal(["graph-only-through-radius"], Codes(ExactFit(ring, -0.5, MixingMeasure.Gamma(1.5).OrThrow(), MixingFamily.Gamma)));
        Assert.Contains("positive-c", Codes(ExactFit(ring, 0, MixingMeasure.Gamma(1.5, 0.7).OrThrow(), MixingFamily.Gamma)));
        Assert.Contains("ou-limit", Codes(ExactFit(ring, 0, MixingMeasure.OrnsteinUhlenbeck(0.3).OrThrow(), MixingFamily.Gamma)));
        var noisy = Codes(new TwoStepEstimator(MixingFamily.Gamma, 60).Fit(Samples.Autoregression(300, 6, 0.3, 1), ring).OrThrow());
        Assert.Contains("eigenvalue-bias", noisy);
        Assert.Contains("lags-left-out", noisy);
    }

    [Fact]
    public void A_singular_variance_names_its_cause_and_shrinkage_fits_anyway()
    {
        var x = Samples.Autoregression(100, 4, 0.6, 1);
        TimeSeries WithLast(Func<int, double> last) => Samples.Series(100, 4, (t, j) => j == 3 ? last(t) : x[t, j]);
        TimeSeries constant = WithLast(_ => 0.1),
            multiple = WithLast(t => -3 * x[t, 1]),
            wide = x.Slice(0, 4).OrThrow();
        Fails.With("constant-column", constant.ScaledAutocovariance(3), "'4'", "shrinkage");
        Fails.With("singular-covariance", multiple.ScaledAutocovariance(3), "'4' is a multiple of '2'");
        Fails.With("singular-covariance", WithLast(t => x[t, 0] + x[t, 2]).ScaledAutocovariance(3), "linear combination of '1', '3'");
        Fails.With("singular-covariance", wide.ScaledAutocovariance(3), "4 nodes and only 4 rows");
        Fails.With("too-few-rows", x.ScaledAutocovariance(100), "fewer lags");
        Assert.All(new[] { constant, multiple, wide }, series => Assert.Contains(
                new TwoStepEstimator(MixingFamily.Gamma, 3) { Shrinkage = 0.1 }
                    .Fit(series, Graph.Path(4).OrThrow())
                    .OrThrow()
                    .Warnings,
                warning => warning.Code == "shrinkage"
            ));
    }

    private static SpectralRadii Radii(TimeSeries series, int lags, EigenvalueRule rule = EigenvalueRule.LargestReal) =>
        series.ScaledAutocovariance(lags).Bind(r => r.SpectralRadii(rule)).OrThrow();

    private static Fit ExactFit(Graph graph, double c, MixingMeasure mixing, MixingFamily family, double delta = 1) =>
        SupOUModel
            .Create(graph, c, mixing)
            .OrThrow()
            .ExactScaledAutocovariance(30, delta)
            .Bind(r => r.SpectralRadii())
            .Bind(radii => radii.MinimiseLoss(graph, family))
            .OrThrow();
}
