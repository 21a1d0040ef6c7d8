namespace GraphSupOU.Functional.Tests;

/// <summary>What a fit gets, and keeps, whichever family and estimator made it.</summary>
public class NamedFamilyTests
{
    private static readonly TimeSeries Path = Models.Small.Path(600);

    [Theory]
    [InlineData(Sampling.Point)]
    [InlineData(Sampling.Average)]
    public void A_family_with_the_wrong_time_scale_does_not_take_its_misfit_for_noise(Sampling truth)
    {
        var model = Models.WithJumps(Reference.Portugal, -0.7, Models.Gamma(1.6, rate: 0.3));
        var path = model.Simulate(3000, 1, new() { Sampling = truth }).OrThrow();
        foreach (var family in new[] { MixingFamily.Gamma, MixingFamily.OrnsteinUhlenbeck })
        {
            var fit = new WhittleEstimator(family).Fit(path, model.Graph).OrThrow();
            Assert.Equal((truth, 0), (fit.Sampling, fit.NoiseVariance));
            Assert.Equal(new WhittleEstimator(family) { Sampling = truth }.Fit(path, model.Graph).OrThrow().Estimates, fit.Estimates);
        }
    }

    [Fact]
    public void Gamma_mixing_does_not_push_the_Irish_stations_apart()
    {
        var rest = Reference.IrishWind.Sqrt().Bind(new HarmonicRegression([365.25]).Remainder).OrThrow();
        var fit = new WhittleEstimator(MixingFamily.Gamma).Fit(rest, Reference.IrishGraph).OrThrow();
        Assert.Equal(Sampling.Average, fit.Sampling);
        Assert.True(fit.NetworkEffect < 0);
    }

    [Fact]
    public void A_named_family_gets_d_the_trend_and_the_warning_of_a_lasting_change()
    {
        var stepped = Samples.Series(600, 4, (t, node) => Path[t, node] + (node == 0 && t >= 300 ? 5 : 0));
        var fit = new WhittleEstimator(MixingFamily.Gamma).Fit(stepped).OrThrow();
        Assert.NotNull(fit.MemoryProfile);
        Assert.Contains(fit.Findings, finding => finding.Topic == "trend");
        Assert.Contains("regime-change", fit.Codes());
    }

    [Fact]
    public void A_fit_refuses_any_series_but_its_own()
    {
        var radii = Path.ScaledAutocovariance(10).Bind(scaled => scaled.SpectralRadii()).OrThrow();
        var best = radii.MinimiseLoss(Models.Small.Graph, MixingFamily.Gamma).OrThrow();
        var other = Models.Small.Path(600, seed: 2);
        Assert.Equal(best.WithLevyMoments(Models.Small.Path(600)).Levy, best.WithLevyMoments().Levy);
        Assert.Equal("series-mismatch", Assert.Throws<SupOUException>(() => best.WithLevyMoments(other)).Errors[0].Code);
        Fails.With("series-mismatch", best.WithLevyMoments().ToForecaster(other));
        Fails.With("series-mismatch", best.WithLevyMoments().WithBootstrapIntervals(other, 20, 1));
    }

    [Fact]
    public void A_free_measure_on_radii_has_lives_that_suit_their_series()
    {
        var radii = Path.ScaledAutocovariance(10).Bind(scaled => scaled.SpectralRadii()).OrThrow();
        var fit = radii.MinimiseLoss(Models.Small.Graph, MixingFamily.Free).OrThrow();
        Close.To(Path.Rows / 2.0, 1 / fit.Mixing.FewRates.Min(), 1e-9);
    }

    [Fact]
    public void The_bootstrap_refits_paths_with_the_gaps_of_the_data()
    {
        var gappy = Samples.Series(600, 4, (t, node) => (t / 20 + node) % 2 == 0 ? double.NaN : Path[t, node]);
        double Error(TimeSeries series) =>
            new WhittleEstimator(MixingFamily.Gamma) { Sampling = Sampling.Point }
                .Fit(series, Models.Small.Graph)
                .Bind(fit => fit.WithBootstrapIntervals(series, 40, 1))
                .OrThrow()["c"].StandardError.Value;
        Assert.InRange(Error(gappy) / Error(Path), 1.3, 6);
    }

    [Fact]
    public void Gaps_that_are_too_many_for_an_estimate_are_refused()
    {
        var gappy = Samples.Series(600, 4, (t, node) => (t / 10 + node) % 5 > 0 ? double.NaN : Path[t, node]);
        Fails.With("too-many-missing", new WhittleEstimator().Fit(gappy), "80%", "'resample'");
        Fails.With("too-many-missing", gappy.ScaledAutocovariance(5), "80%");
    }

    [Fact]
    public void A_search_whose_every_step_fails_has_not_converged()
    {
        static double Loss(double[] x) => (x[0] - 1) * (x[0] - 1);
        Minimum Search(double sign) => new Minimiser([-5], [5]).Guided(Loss, x => ([sign * 2 * (x[0] - 1)], 2 * Matrix.Identity(1)), [[3]], 1e-12);
        Assert.False(Search(sign: -1).Converged);
        Assert.True(Search(sign: 1).Converged);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.MaxValue)]
    public void An_eigenproblem_that_cannot_be_solved_is_an_error(double entry) =>
        Assert.Throws<SupOUException>(() => SymmetricEigen.Of(Matrix.Create(4, 4, (i, j) => i + j > 2 ? entry : 1)));
}
