namespace GraphSupOU.Functional.Tests;

/// <summary>A path simulated from a fit looks like the data, or the findings say that it does not.</summary>
public class PathTests
{
    private static readonly Graph Ring = Graph.Ring(6).OrThrow(), River = Graph.Path(6, directed: true).OrThrow();

    private static double[] Values(PathFigures figures) => [figures.Variance, figures.Changes, figures.Correlation, figures.Persistence];

    private static double[] Figures(TimeSeries series) => Values(PathFigures.Of(SampleMoments.Of(series).Centred, new(0, series.Rows)));

    private static double VarianceRatio(Fit fit) =>
        Vectors.Median(Enumerable.Range(1, 7).Select(seed => Figures(fit.Simulate(fit.Series.Rows, seed).OrThrow())[0])) / Figures(fit.Series)[0];

    [Fact]
    public void The_four_figures_are_those_of_the_textbook()
    {
        var x = Models.Small.Path(5000);
        double[][] nodes = [.. Enumerable.Range(0, 4).Select(node => x.Column(node).ToArray())];
        var total = Vectors.Create(x.Rows, t => nodes.Sum(node => node[t]));
        Close.To(
            [
                nodes.Average(MathNet.Numerics.Statistics.Statistics.PopulationVariance),
                nodes.Average(node => MathNet.Numerics.Statistics.Statistics.PopulationVariance(node.Skip(1).Zip(node, (a, b) => a - b))),
                (MathNet.Numerics.Statistics.Correlation.PearsonMatrix(nodes).Enumerate().Sum() - 4) / 12,
                MathNet.Numerics.Statistics.Correlation.Pearson(total[5..], total[..^5]),
            ],
            Figures(x),
            1e-3
        );
    }

    [Theory]
    [InlineData(false, Sampling.Point)]
    [InlineData(true, Sampling.Average)]
    public void The_figures_that_a_fit_expects_are_the_mean_of_its_paths(bool directed, Sampling sampling)
    {
        var model = Models.WithJumps(directed ? River : Ring, -0.6, Models.Gamma(1.5));
        var fit = new Fit(new WhittleEstimator(), model.Graph, 0.5, MixingFamily.Gamma, -0.6, model.Mixing)
        {
            Levy = new(model.Levy.Mean, Matrix.Create(6, 6, (i, j) => i == j ? 0.3 : 0.1)),
            Sampling = sampling,
            NoiseVariance = 0.05,
        };
        var paths = Work.Map(200, seed => Figures(fit.Simulate(2000, seed).OrThrow()));
        Close.To(Vectors.Create(4, k => paths.Average(path => path[k])), Values(PathFigures.Expected(fit, 2000)), 0.015);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Repairing_the_shocks_does_not_swell_the_process(bool directed)
    {
        var dynamics = new Dynamics(directed ? River : Ring, -0.998, Models.Gamma(3));
        var variance = MatrixProduct.Gram(Matrix.Create(6, 8, (i, k) => (1 + i % 3) * Math.Cos(k * (i + 1.0) * (i + 1.0)) + 1).View);
        var raw = dynamics.LevyMomentsFor(new double[6], variance).Covariance;
        var repaired = dynamics.Repaired(raw);
        Assert.False(Semidefinite.Holds(raw));
        Assert.True(Semidefinite.Holds(repaired));
        var solved = dynamics.Mixing.MeanInverseRate * Lyapunov.Solve(dynamics.MeanDrift.Matrix, repaired).OrThrow();
        Close.To(1, solved.Diagonal().Sum() / variance.Diagonal().Sum(), 1e-6);
    }

    [Fact]
    public void A_fit_to_increments_that_misses_the_slow_variation_keeps_the_variance_and_is_rejected()
    {
        var (quick, slow) = (Samples.Autoregression(4000, 6, 0.3, 1), Samples.Autoregression(4000, 1, 0.97, 2));
        var series = Samples.Series(4000, 6, (t, node) => quick[t, node] + 0.4 * slow[t, 0]);
        var fit = new GmmEstimator(MixingFamily.OrnsteinUhlenbeck) { Fixed = [new("c", 0)] }.Fit(series, River).OrThrow();
        Assert.InRange(VarianceRatio(fit), 0.8, 1.2);
        Assert.Equal("changes more from row to row", fit.Evidence.Path.Fault);

        // The paths overrule an estimator whose own check is content.
        var content = QualityFinding.Of(new Evidence { Check = new(Verdict.Yes, "", 1), Path = fit.Evidence.Path });
        Assert.Equal(Verdict.No, content.Verdict);
        Assert.Contains("changes more from row to row than the data", content.Summary);
    }

    [Fact]
    public void Paths_of_the_true_family_are_seldom_called_unlike_it()
    {
        var model = Models.WithJumps(Ring, -0.8, Models.Gamma(1.5));
        var faults = Work.Map(40, seed => new WhittleEstimator(MixingFamily.Gamma).Fit(model.Path(1000, seed), Ring).OrThrow().Evidence.Path.Fault);
        Assert.InRange(faults.Count(fault => fault is not null), 0, 2);
    }

    [Fact]
    public void A_path_of_any_length_has_the_drift_of_a_season_that_moves()
    {
        var (noise, size) = (Samples.Autoregression(3000, 2, 0.5, 1), Samples.Autoregression(3000, 1, 0.995, 2));
        var rest = Stl.Periodic(12).Remainder(Samples.Series(3000, 2, (t, node) => noise[t, node] + 0.3 * size[t, 0] * double.SinPi(t / 6.0))).OrThrow();
        var fit = new WhittleEstimator().Fit(rest).OrThrow();
        Assert.Equal([12], fit.MovingPeriods);
        Assert.True(Figures(fit.SteadyPath(3000, 1, null).OrThrow())[0] < 0.5 * Figures(rest)[0]);
        Close.To([1, 1, 1, 1], Figures(fit.Simulate(20_000, 1).OrThrow()).Zip(Figures(rest), (own, real) => own / real), 0.2);
    }

    [Fact]
    public void On_Irish_wind_a_path_has_the_variance_and_c_is_not_identified()
    {
        var fit = new WhittleEstimator().Fit(new HarmonicRegression([365.25]).Remainder(Reference.IrishWind).OrThrow(), Reference.IrishGraph).OrThrow();
        Assert.InRange(VarianceRatio(fit), 0.9, 1.1);
        Assert.Contains(fit.Warnings, warning => warning.Code == "not-identified" && warning.Message.StartsWith("c is not", StringComparison.Ordinal));
        Assert.Contains("c is not identified", fit.Findings[1].Evidence);
    }
}
