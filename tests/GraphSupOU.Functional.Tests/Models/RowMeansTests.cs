namespace GraphSupOU.Functional.Tests;

/// <summary>Rows that are means, against the mean of many instants.</summary>
public class RowMeansTests
{
    private static readonly MixingMeasure Mixed = MixingMeasure.GammaPlusOrnsteinUhlenbeck(1.7, 2, 3, 0.6).OrThrow();

    public static TheoryData<string> Graphs => ["path", "river", "ring"];

    [Theory]
    [MemberData(nameof(Graphs))]
    public void The_covariance_of_means_is_the_mean_of_covariances(string shape)
    {
        const int Steps = 60;
        const double Delta = 0.7;
        var model = Model(shape, Mixed, Gaussian());
        var instants = Enumerable.Range(0, 4 * Steps).Select(k => model.Autocovariance(k * Delta / Steps)).ToArray();
        foreach (var lag in new[] { 0, 1, 2 })
        {
            var sum = new Matrix(3, 3);
            for (var k = 1 - Steps; k < Steps; k++)
                sum +=
                    (Steps - Math.Abs(k))
                    / (double)(Steps * Steps)
                    * (lag * Steps + k >= 0 ? instants[lag * Steps + k] : instants[-lag * Steps - k].Transpose());
            Close.To(sum, model.AutocovarianceOfMeans(lag, Delta), 2e-4);
        }
    }

    [Theory]
    [InlineData("path")]
    [InlineData("ring")]
    public void The_expected_periodogram_is_the_transform_of_the_autocovariances(string shape)
    {
        const int Rows = 20;
        var model = Model(shape, Mixed, Gaussian());
        var observation = new Observation(1.5, Sampling.Average);
        var grid = new FrequencyGrid(Rows, 2);
        var spectra = new ModeSpectra(grid, model.Graph, new Candidate(Mixed, model.NetworkEffect, observation));
        foreach (var eigenvalue in model.Graph.Modes.Values)
        {
            System.Numerics.Complex At(int lag)
            {
                var (times, weights) = observation.Window(lag);
                return times
                    .Zip(weights, (time, weight) => weight * Mixed.Autocorrelation((1 - 0.6 * eigenvalue) * time))
                    .Aggregate((a, b) => a + b);
            }
            var lags = Enumerable.Range(0, Rows).Select(At).ToArray();
            double Plain(double omega) =>
                lags.Select(
                        (value, h) =>
                            (h == 0 ? 1 : 2)
                            * (1 - (double)h / Rows)
                            * (value * System.Numerics.Complex.FromPolarCoordinates(1, -omega * h)).Real
                    )
                    .Sum();
            Assert.All(grid.Frequencies.Zip(spectra.Of(eigenvalue), (omega, value) => value / Plain(omega)), ratio =>
                Assert.Equal(1, ratio, 1e-5)
            );
            Assert.Equal(lags[3].Real, observation.OfMode(model.Dynamics, eigenvalue, [0, 3])[1], 1e-7);
        }
    }

    /// <summary>One seed gives the same jumps at any spacing, so a fine path can be averaged by hand.</summary>
    [Theory]
    [MemberData(nameof(Graphs))]
    public void A_path_of_means_is_the_mean_of_a_fine_path_with_the_same_jumps(string shape)
    {
        const int Steps = 2000;
        var model = Model(shape, Mixed, JumpLaw.StandardNormal(3).Bind(jumps => LevyBasis.CompoundPoisson(2, jumps)).OrThrow());
        var means = model.Simulate(8, 5, new() { Sampling = Sampling.Average }).OrThrow();
        var fine = model.Simulate(8 * Steps, 5, new() { Delta = 1.0 / Steps }).OrThrow();
        var byHand = Matrix.Create(8, 3, (row, node) => fine.Column(node).Skip(row * Steps).Take(Steps).Average());
        Close.To(byHand, means.ToMatrix(), 2e-3);
    }

    [Theory]
    [MemberData(nameof(Graphs))]
    public void Gaussian_means_have_the_models_covariances(string shape)
    {
        var model = Model(shape, MixingMeasure.Exponentials([0.6, 4], [0.3, 0.7]).OrThrow(), Gaussian());
        var z = model.Simulate(200_000, 1, new() { Sampling = Sampling.Average }).OrThrow().ByNode;
        foreach (var lag in new[] { 0, 1, 2 })
            Close.To(
                model.AutocovarianceOfMeans(lag),
                Matrix.Create(3, 3, (i, j) => Vectors.Dot(z.RowSpan(i)[lag..], z.RowSpan(j)[..^lag]) / z.Columns),
                0.015
            );
    }

    [Theory]
    [InlineData("path", Sampling.Average)]
    [InlineData("path", Sampling.Point)]
    [InlineData("river", Sampling.Average)]
    [InlineData("river", Sampling.Point)]
    public void Estimators_find_the_sampling_and_undo_it(string shape, Sampling truth)
    {
        var model = Model(shape, MixingMeasure.Gamma(4).OrThrow(), Gaussian());
        var path = model.Simulate(30_000, 2, new() { Sampling = truth }).OrThrow();
        Estimator estimator =
            shape == "path"
                ? new WhittleEstimator(MixingFamily.Gamma) { Sampling = Sampling.Auto, Intervals = false }
                : new GmmEstimator(MixingFamily.Gamma, Lags: 5) { Intervals = false };
        var fit = estimator.Fit(path, model.Graph).OrThrow();
        Assert.Equal(truth, fit.Sampling);
        Assert.Equal(4, fit["alpha"].Value, 0.2);
        Assert.Equal(-0.6, fit.NetworkEffect, 0.04);
        Close.To(model.Levy.Covariance, fit.Levy.Covariance, 0.08);
        Assert.Equal(fit.Sampling, ((IRefitting)fit.Estimator).Repeating(fit).Fit(fit.Simulate(500, 1).OrThrow(), model.Graph).OrThrow().Sampling);
    }

    [Theory]
    [InlineData(PredictionMethod.Joint)]
    [InlineData(PredictionMethod.Modes)]
    public void A_forecast_of_means_solves_their_normal_equations(PredictionMethod method)
    {
        // For a lone OU process of rate 1, means have the variance 2/e and the first lags (1 − 1/e)² and that over e.
        var model = SupOUModel.Create(Graph.Path(1).OrThrow(), 0, MixingMeasure.OrnsteinUhlenbeck(1).OrThrow()).OrThrow();
        var first = Math.Pow(1 - 1 / Math.E, 2);
        var weights = new LowerUpper(Matrix.From(new[,] { { 2 / Math.E, first }, { first, 2 / Math.E } })).Solve([first / Math.E, first]);
        var predictor = ModelPredictor.For(method, model, new Observation(1, Sampling.Average), 2);
        Assert.Equal(3 * weights[0] + 5 * weights[1], predictor.Predict(Matrix.From(new double[,] { { 3 }, { 5 } }), 1)[0, 0], 1e-7);
    }

    private static LevyBasis Gaussian() =>
        LevyBasis.Gaussian([0, 0, 0], Matrix.Create(3, 3, (i, j) => i == j ? 1 + i / 2.0 : 0.4)).OrThrow();

    private static SupOUModel Model(string shape, MixingMeasure mixing, LevyBasis levy) =>
        (shape == "ring" ? Graph.Ring(3, true) : Graph.Path(3, shape == "river"))
            .Bind(graph => SupOUModel.Create(graph, -0.6, mixing, levy))
            .OrThrow();
}
