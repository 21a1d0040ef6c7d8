namespace GraphSupOU.Functional.Tests;

public class IncrementTests
{
    private static readonly GmmEstimator Gamma = new(MixingFamily.Gamma);

    /// <summary>Each node flows into the one with half its number.</summary>
    private static Graph River(int nodes) =>
        Graph.FromEdges(Enumerable.Range(2, nodes - 1).Select(i => new Edge($"{i}", $"{i / 2}")), directed: true).OrThrow();

    [Theory]
    [InlineData(Sampling.Point, true)]
    [InlineData(Sampling.Average, true)]
    [InlineData(Sampling.Point, false)]
    public void The_series_give_the_moments_that_dense_matrices_do(Sampling sampling, bool directed)
    {
        var graph = directed ? River(9) : Graph.Path(5).OrThrow();
        var shocks = LevyBasis
            .Gaussian(new double[graph.Size], Matrix.Create(graph.Size, graph.Size, (i, j) => i == j ? 1 + i : 0.4))
            .OrThrow();
        var (model, observation) = (SupOUModel.Create(graph, -0.6, Models.Gamma(1.5), shocks).OrThrow(), new Observation(1, sampling));
        var moments = new IncrementMoments(model.Path(200), graph);
        Matrix At(int lag) => observation.Autocovariance(model, lag);
        Matrix Power(int k) => k == 0 ? Matrix.Identity(graph.Size) : graph.NormalisedAdjacency.Transpose() * Power(k - 1);
        double Pooled(int a, Matrix product, int b) => (Power(a) * product * Power(b).Transpose()).Diagonal().Sum();

        var table = Matrix.Create(moments.Size, moments.Size, (k, l) => Pooled(k, 2 * At(0) - At(1) - At(1).Transpose(), l));
        var expected = from scale in moments.Scales
                       from a in new[] { 0, 1 }
                       from b in new[] { 0, 1, 2 }
                       select Pooled(a, At(scale.Ahead) + At(scale.Behind) - At(scale.Ahead + scale.Behind) - At(0), b);
        Close.To(expected, new IncrementModel(moments, new(model.Mixing, -0.6, observation)).Expected(table), 1e-6);
    }

    [Fact]
    public void A_river_gives_back_its_truth_with_findings_and_shocks()
    {
        var fit = Gamma.Fit(Models.WithJumps(River(31), -0.8, Models.Gamma(1.5)).Path(3000), River(31)).OrThrow();
        Close.To([1.5, -0.8], fit.Estimates.Select(estimate => estimate.Value), 0.06);
        Assert.All(fit.Estimates, estimate => Assert.InRange(estimate.StandardError.Value, 0.005, 0.04));
        Assert.Equal([Verdict.Yes, Verdict.Yes, Verdict.No], fit.Findings.Skip(1).Select(finding => finding.Verdict));
        Close.To(5, fit.Levy.Covariance.Diagonal().Average(), 0.3);
    }

    [Fact]
    public void The_family_and_the_sampling_are_chosen_and_a_misfit_is_seen()
    {
        var series = Models.WithJumps(River(15), -0.6, MixingMeasure.OrnsteinUhlenbeck(0.3).OrThrow()).Path(6000);
        var means = TimeSeries
            .Create(series.Nodes, Matrix.Create(1500, 15, (t, node) => Enumerable.Range(4 * t, 4).Average(row => series[row, node])))
            .OrThrow();
        var fit = Estimator.For(River(15)).Fit(series, River(15)).OrThrow();
        Assert.Equal(("ou", Sampling.Point, Verdict.No), (fit.Family.Name, fit.Sampling, fit.Findings[0].Verdict));
        Assert.Equal(Sampling.Average, Estimator.For(River(15)).Fit(means, River(15)).OrThrow().Sampling);

        var smooth = TimeSeries
            .Create(series.Nodes, Matrix.Create(5000, 15, (t, node) => Enumerable.Range(t, 4).Average(row => series[row, node])))
            .OrThrow();
        Assert.Equal(Verdict.No, Gamma.Fit(smooth, River(15)).OrThrow().Findings[2].Verdict);
    }

    [Fact]
    public void The_sparse_forecast_is_nearly_the_best_and_its_scenarios_follow_it()
    {
        var model = Models.WithJumps(River(12), -0.8, Models.Gamma(1.5));
        var series = model.Path(4000);
        var (joint, sparse) = (
            model.ToForecaster(series, new() { Method = PredictionMethod.Joint }).OrThrow(),
            model.ToForecaster(series, new() { Method = PredictionMethod.Sparse }).OrThrow()
        );
        static double Size(Forecaster forecaster, int horizon, int node) =>
            forecaster.Errors.Calibration.Scales[forecaster.Errors.Calibration.Horizons.Span.IndexOf(horizon), node];
        foreach (var horizon in new[] { 1, 20 })
            Close.To(
                1,
                Enumerable.Range(0, 12).Average(node => Size(sparse, horizon, node) / Size(joint, horizon, node)),
                0.015
            );

        var (predictor, shock) = (sparse.PredictorFor(4000), Matrix.Create(12, 2, (node, h) => h == 0 ? node : 0));
        Close.To(predictor.PredictAll(shock, new Origins(0, 1), [1])[0].Data, predictor.Propagate(shock).Column(1), 1e-12);
    }
}
