using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional.Tests;

/// <summary>What surrounds an estimate: standard errors, tests and the choice between families.</summary>
public class InferenceTests
{
    private static readonly GmmEstimator Gmm = new(MixingFamily.Gamma, 2);

    /// <summary>For an AR(1) with ρ = 0.6, Andrews' α(1) is 4ρ²/(1 − ρ²)² = 3.516 and his α(2) is 4ρ²/(1 − ρ)⁴ = 56.25.</summary>
    [Theory]
    [InlineData(HacKernel.Bartlett, 1.1447, 3.516, 1.0 / 3)]
    [InlineData(HacKernel.QuadraticSpectral, 1.3221, 56.25, 1.0 / 5)]
    public void The_bandwidth_for_an_autoregression_is_Andrews(HacKernel kernel, double constant, double alpha, double power)
    {
        var terms = Samples.Autoregression(50_000, 2, 0.6, 1).ToMatrix().Transpose();
        Close.To(1, LongRunVariance.Bandwidth(terms, kernel) / (constant * Math.Pow(alpha * 50_000, power)), 0.02);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(0)]
    [InlineData(3)]
    public void Intervals_are_the_same_whatever_the_number_of_threads(int threads)
    {
        var graph = Graph.Lattice(4, 5).OrThrow();
        var series = SupOUModel.Create(graph, -0.5, Models.Gamma(1.6)).OrThrow().Simulate(400, 1).OrThrow();
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        Fit With(int count) =>
            new WhittleEstimator(MixingFamily.Gamma)
                .Fit(series, graph, new Execution { Threads = count, Cancellation = stop.Token })
                .OrThrow();
        Assert.Equal(With(1).Estimates, With(threads).Estimates);
    }

    [Fact]
    public void The_cosine_transform_is_the_plain_sum()
    {
        var terms = Samples.Normal(3, 101, 1);
        var centred = terms.RowsLess(terms.RowMeans());
        var projections = Matrix.Create(3, 9, (i, j) =>
            Enumerable.Range(0, 101).Sum(t => centred[i, t] * Math.Sqrt(2) * Math.Cos(Math.PI * (j + 1) * (t + 0.5) / 101))
        );
        Close.To(1.0 / 9 * projections * projections.Transpose(), CosineVariance.OfSums(terms, 9), 1e-11);
    }

    [Fact]
    public void The_cosines_find_the_variance_of_a_sum_of_dependent_terms()
    {
        // A sum of N terms of an AR(1) has a variance of about N/(1 − ρ)². The mean of 100 estimates from 63 cosines is good to 2%.
        var terms = Samples.Autoregression(2000, 100, 0.5, 1).ToMatrix().Transpose();
        Close.To(1, CosineVariance.OfSums(terms).Diagonal().Average() / (2000 / 0.25), 0.06);
    }

    [Fact]
    public void The_J_test_has_a_degree_of_freedom_for_each_spare_moment()
    {
        // Four means, and ten products at each of lags 0 to 2, against alpha, c, four entries of μ and ten of Σ.
        var fit = (Gmm with { Moments = MomentSet.Symmetric }).Fit(Models.Small.Path(4000), Models.Small.Graph).OrThrow();
        Assert.Equal(34 - 16, fit.Gmm.JTest.DegreesOfFreedom);

        // All but two of the rows have both lags.
        Close.To(1 - ChiSquared.CDF(18, 3998 * fit.Loss), fit.Gmm.JTest.PValue, 1e-9);
    }

    [Fact]
    public void A_narrow_interval_reaches_about_two_standard_errors_each_way()
    {
        var fit = Gmm.Fit(Models.Small.Path(8000), Models.Small.Graph).OrThrow();
        Assert.All(fit.Estimates, estimate =>
            Close.To(1.96, (estimate.Interval.Upper - estimate.Interval.Lower) / 2 / estimate.StandardError.Value, 0.01)
        );
    }

    /// <summary>
    /// Part of a constrained Σ's error comes from those of alpha and c. Unless the weight is efficient, it is correlated with the rest.
    /// </summary>
    [Fact]
    public void The_standard_error_of_a_scalar_covariance_is_the_size_of_its_errors()
    {
        var estimator = Gmm with { Covariance = CovarianceForm.Scalar, Weight = GmmWeight.Diagonal, Sampling = Sampling.Point };
        var errors = Work.Map(50, seed =>
        {
            var estimate = estimator.Fit(Models.Small.Path(4000, seed), Models.Small.Graph).OrThrow().Gmm.LevyEstimates[^1];
            return (estimate.Value - 5) / estimate.StandardError.Value;
        });

        // A standard deviation from 50 runs is good to 10%.
        Close.To(1, MathNet.Numerics.Statistics.Statistics.StandardDeviation(errors), 0.3);
    }

    /// <summary>The sandwich M·S·Mᵀ/N with M = (FᵀF)⁻¹Fᵀ, built in full from the model's own moments.</summary>
    [Fact]
    public void The_standard_errors_of_the_Levy_moments_are_those_of_a_dense_sandwich()
    {
        const int Bandwidth = 6;
        var graph = Graph.Path(2).OrThrow();
        var path = Models.WithJumps(graph, -0.5, Models.Gamma(5)).Path(3000);
        var series = Samples.Series(3000, 2, (t, node) => 1 + node + path[t, node]);
        var estimator = Gmm with { Covariance = CovarianceForm.Scalar, Weight = GmmWeight.Identity, Moments = MomentSet.Vec };
        estimator = estimator with { Kernel = HacKernel.Bartlett, Bandwidth = Bandwidth };
        var fit = estimator.Fit(series, graph).OrThrow();
        Estimate[] estimates = [fit["alpha"], fit["c"], .. fit.Gmm.LevyEstimates];

        var layout = new MomentLayout(2, 2, MomentSet.Vec);
        double[] Moments(int moved, double step)
        {
            double[] p = [.. estimates.Select((estimate, k) => estimate.Value + (k == moved ? step : 0))];
            var levy = LevyBasis.Gaussian([p[2], p[3]], p[4] * Matrix.Identity(2)).OrThrow();
            return new MomentSample(layout, SupOUModel.Create(graph, p[1], Models.Gamma(p[0]), levy).OrThrow(), 1).Values;
        }
        var slopes = Matrix.Create(layout.Count, 5, (moment, k) => (Moments(k, 1e-5)[moment] - Moments(k, -1e-5)[moment]) / 2e-5);
        var terms = new MomentSample(layout, SampleMoments.Of(series)).Terms();
        var influence = Matrix.From(slopes.ToMathNet().PseudoInverse()) * terms.RowsLess(terms.RowMeans());
        double Error(int k) =>
            Math.Sqrt((
                from t in Enumerable.Range(0, terms.Columns)
                from lag in Enumerable.Range(0, Math.Min(Bandwidth, t + 1))
                select (lag == 0 ? 1 : 2) * (1 - (double)lag / Bandwidth) * influence[k, t] * influence[k, t - lag]
            ).Sum()) / terms.Columns;
        Close.To([1, 1, 1, 1, 1], estimates.Select((estimate, k) => estimate.StandardError.Value / Error(k)), 1e-3);
    }

    [Fact]
    public void With_many_gaps_the_test_of_c_and_its_interval_still_agree()
    {
        var (model, random) = (Models.WithJumps(Models.Small.Graph, -0.15, Models.Gamma(5)), new Random(1));
        var whole = model.Path(1500);
        var gappy = Samples.Series(1500, 4, (t, node) => random.Next(4) == 0 ? double.NaN : whole[t, node]);
        Fit At(double level) => new WhittleEstimator(MixingFamily.Gamma) { Level = level }.Fit(gappy, model.Graph).OrThrow();
        var interval = At(1 - At(0.95).Findings.Single(finding => finding.Topic == "graph-matters").PValue.Value)["c"].Interval;
        Close.To(0, Math.Min(Math.Abs(interval.Lower), Math.Abs(interval.Upper)), 1e-6);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_interval_for_c_just_reaches_zero_at_the_level_of_its_p_value(bool byGmm)
    {
        var model = Models.WithJumps(Models.Small.Graph, -0.05, Models.Gamma(5));
        Fit At(double level)
        {
            Estimator estimator = byGmm ? Gmm with { Level = level } : new WhittleEstimator(MixingFamily.Gamma) { Level = level };
            return estimator.Fit(model.Path(3000), model.Graph).OrThrow();
        }

        var p = At(0.95).Findings.Single(finding => finding.Topic == "graph-matters").PValue.Value;
        var interval = At(1 - p)["c"].Interval;
        Close.To(0, Math.Min(Math.Abs(interval.Lower), Math.Abs(interval.Upper)), 1e-6);
    }

    [Fact]
    public void Families_are_charged_the_logarithm_of_the_rows_for_each_effective_parameter()
    {
        var fit = new WhittleEstimator(MixingFamily.Auto).Fit(Models.Small.Path(401), Models.Small.Graph).OrThrow();

        // The loss is the mean of minus the log-likelihood over 4 modes and 200 frequencies.
        var criteria = fit.Whittle.Comparison.Select(score => 2 * 4 * 200 * score.Fit.Loss + Math.Log(401) * score.EffectiveParameters);
        Close.To(criteria.Select(value => value - criteria.Min()), fit.Whittle.Comparison.Select(score => score.Criterion), 1e-8);
    }
}
