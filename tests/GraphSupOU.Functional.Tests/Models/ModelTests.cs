using MathNet.Numerics;

namespace GraphSupOU.Functional.Tests;

public class ModelTests
{
    public static TheoryData<int> ReferenceCases => [.. Enumerable.Range(0, 15)];

    [Theory]
    [MemberData(nameof(ReferenceCases))]
    public void Moments_agree_with_SciPy_quadrature(int index)
    {
        var entry = Reference.Values["moments"][index];
        var model = Reference.Model(entry);
        Close.To(entry["mean"].Numbers(), model.Mean, 1e-9);
        Close.To(entry["covariance"]["0"].ToMatrix(), model.Variance, 1e-9);
        Close.To(entry["covariance"]["0.5"].ToMatrix(), model.Autocovariance(0.5), 1e-9);
        Close.To(entry["covariance"]["10"].ToMatrix(), model.Autocovariance(10), 1e-9);
        Close.To(entry["covariance"]["10"].ToMatrix().Transpose(), model.Autocovariance(-10), 1e-9);
    }

    [SeededProperty]
    public void The_Lyapunov_solution_leaves_no_residual(SupOUModel model)
    {
        var (k, p) = (model.Drift.ToMathNet(), Lyapunov.Solve(model.Drift, model.Levy.Covariance).OrThrow());
        Close.To(-1 * model.Levy.Covariance, Matrix.From(k * p.ToMathNet() + p.ToMathNet() * k.Transpose()), 1e-11);
        Close.To(-1 * model.Levy.Covariance, Lyapunov.Apply(model.Drift, p), 1e-11);

        // Pairs have a drift each, and so no one equation.
        if (model.Mixing is not PairMixing)
            Close.To(model.Mixing.MeanInverseRate * p, model.Variance, 1e-9);
    }

    [Fact]
    public void An_unstable_drift_has_no_Lyapunov_solution() =>
        Fails.With("unstable-drift", Lyapunov.Solve(Matrix.FromDiagonal([-1, 0.3]), Matrix.Identity(2)));

    [SeededProperty]
    public void The_Neumann_series_stays_within_its_bound(SupOUModel model, PositiveInt terms)
    {
        var expansion = NeumannExpansion.Of(model.Graph, model.NetworkEffect, terms.Get).OrThrow();
        Assert.InRange(((-model.Drift.ToMathNet()).Inverse() - expansion.Sum.ToMathNet()).InfinityNorm(), 0, expansion.ErrorBound + 1e-12);
    }

    [SeededProperty]
    public void Gamma_closed_forms_agree_with_quadrature(PositiveInt shape, PositiveInt scale, PositiveInt time)
    {
        double alpha = 1.3 + shape.Get / 10.0,
            rate = scale.Get / 20.0,
            x = time.Get / 10.0;
        double Integral(double at) =>
            Integrate.GaussLegendre(
                u => MathNet.Numerics.Distributions.Gamma.PDF(alpha, rate, Math.Exp(u)) * Math.Exp(-Math.Exp(u) * at),
                -80,
                8,
                1024
            );
        var mixing = MixingMeasure.Gamma(alpha, rate).OrThrow();
        Close.To(Integral(0), mixing.MeanInverseRate, 1e-9);
        Close.To(Integral(x) / Integral(0), mixing.Autocorrelation(x), 1e-9);
    }

    [SeededProperty]
    public void R_starts_at_the_identity_and_is_continuous_there(SupOUModel model)
    {
        // Only for pairs is R worked out by inverting the variance, which rounds.
        Close.To(Matrix.Identity(model.Graph.Nodes.Count), model.ScaledAutocovariance(0), model.Mixing is PairMixing ? 1e-10 : 0);
        Close.To(Matrix.Identity(model.Graph.Nodes.Count), model.ScaledAutocovariance(1e-12), 1e-9);
    }

    [SeededProperty]
    public void One_exponential_is_the_OU_semigroup(SupOUModel any, PositiveInt s, PositiveInt t)
    {
        var model = SupOUModel.Create(any.Graph, any.NetworkEffect, MixingMeasure.Exponentials([0.07], [1]).OrThrow()).OrThrow();
        Assert.Equal(MixingMeasure.OrnsteinUhlenbeck(0.07).OrThrow(), model.Mixing);
        Close.To(Samples.Exponential(0.07 * s.Get * model.Drift), model.ScaledAutocovariance(s.Get), 1e-12);
        Close.To(model.ScaledAutocovariance(s.Get + t.Get), model.ScaledAutocovariance(s.Get) * model.ScaledAutocovariance(t.Get), 1e-12);
    }

    [SeededProperty]
    public void Levy_moments_invert_the_moments(SupOUModel model) => AssertInverts(model);

    [SeededProperty]
    public void Pairs_sum_the_OU_moments_and_invert(SupOUModel any)
    {
        SupOUModel Single(double c, double rate) =>
            SupOUModel.Create(any.Graph, c, MixingMeasure.OrnsteinUhlenbeck(rate).OrThrow(), any.Levy).OrThrow();
        var model = SupOUModel
            .FromPairs(any.Graph, MixingMeasure.Pairs([new(-0.15, 0.2, 0.3), new(1, 2, 0.7)]).OrThrow(), any.Levy)
            .OrThrow();
        Close.To(0.3 * Single(-0.75, 0.2).Autocovariance(1.5) + 0.7 * Single(0.5, 2).Autocovariance(1.5), model.Autocovariance(1.5), 1e-11);
        Close.To(model.Autocovariance(1.5), model.ScaledAutocovariance(1.5) * model.Variance, 1e-9);
        AssertInverts(model);
    }

    [SeededProperty]
    public void The_spectral_radius_is_that_of_R(SupOUModel model) =>
        Close.To(
            model.ScaledAutocovariance(2).ToMathNet().Evd().EigenValues.Max(value => value.Magnitude),
            model.SpectralRadius(2),
            model.Graph.IsDirected ? 5e-3 : 1e-10
        );

    [Fact]
    public void A_positive_c_has_a_larger_radius_than_the_paper_says() =>
        Close.To(0.803, SupOUModel.Create(Reference.Portugal, 0.5, MixingMeasure.Gamma(1.5).OrThrow()).OrThrow().SpectralRadius(1), 5e-4);

    [Fact]
    public void Long_lags_on_a_directed_cycle_agree_with_the_eigenvalues()
    {
        var model = SupOUModel.Create(Graph.Ring(9, directed: true).OrThrow(), -0.999, MixingMeasure.Gamma(1.4).OrThrow()).OrThrow();
        var expected = Enumerable
            .Range(0, 9)
            .Sum(k =>
                System
                    .Numerics.Complex.Pow(
                        1 + 500 * (1 - 0.999 * System.Numerics.Complex.FromPolarCoordinates(1, 2 * Math.PI * k / 9)),
                        -0.4
                    )
                    .Real
            );
        Close.To(expected, model.ScaledAutocovariance(500).ToMathNet().Trace(), 1e-9);
    }

    [Fact]
    public void Invalid_models_cannot_be_built_and_every_fault_is_listed()
    {
        Assert.Equal(2, MixingMeasure.Gamma(1, -2).Errors().Count);
        Fails.With("invalid-argument", MixingMeasure.Exponentials([1, 2], [0.5, 0.6]), "sum to 1");
        Fails.With("invalid-argument", MixingMeasure.Pairs([new(2, 1, 1)]), "theta2");
        Fails.With("invalid-argument", SupOUModel.Create(Reference.Portugal, -1, MixingMeasure.Gamma(2).OrThrow()), "between -1 and 1");
        Fails.With(
            "invalid-argument",
            LevyBasis.Gaussian(
                [0, 0],
                Matrix.From(
                    new double[,]
                    {
                        { 1, 2 },
                        { 2, 1 },
                    }
                )
            ),
            "semidefinite"
        );
        Assert.Equal("invalid-argument", Assert.Throws<SupOUException>(() => MixingMeasure.Gamma(double.NaN).OrThrow()).Errors[0].Code);
    }

    private static void AssertInverts(SupOUModel model)
    {
        var levy = model.Dynamics.LevyMomentsFor(model.Mean.Span, model.Variance);
        Close.To(model.Levy.Mean, levy.Mean, 1e-10);
        Close.To(model.Levy.Covariance, levy.Covariance, 1e-9);
    }
}
