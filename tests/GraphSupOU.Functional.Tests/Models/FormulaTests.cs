namespace GraphSupOU.Functional.Tests;

/// <summary>Single formulas, in cases that can be worked out on paper.</summary>
public class FormulaTests
{
    /// <summary>Gamma(α, β) has the mean α/β. Weighting it by 1/θ gives Gamma(α − 1, β).</summary>
    [Theory]
    [InlineData(false, 2.5 / 4)]
    [InlineData(true, 1.5 / 4)]
    public void Rates_drawn_from_a_Gamma_measure_have_its_mean(bool lasting, double mean)
    {
        var (draw, random) = (Models.Gamma(2.5, 4).RateSampler(lasting), new SeededRandom(1));
        Close.To(mean, Enumerable.Range(0, 20_000).Average(_ => draw(random)), 0.012);
    }

    [Fact]
    public void Normal_inverse_Gaussian_shocks_have_the_moments_of_their_clock()
    {
        // The clock has mean 1 and variance 1/4, so Σ = I + skew·skewᵀ/4.
        var basis = LevyBasis.NormalInverseGaussian(4, [1, 0], [2, -4], Matrix.Identity(2)).OrThrow();
        Close.To([3, -4], basis.Mean, 1e-12);
        Close.To([2, -2, -2, 5], basis.Covariance.ToArray().Cast<double>(), 1e-12);
    }

    [SeededProperty]
    public void The_jumps_and_the_diffusion_that_are_simulated_add_up_to_the_covariance(SupOUModel model)
    {
        var simulated = model.Levy.JumpStreams.Aggregate(model.Levy.Diffusion, (sum, jumps) => sum + jumps.Covariance);
        Close.To(model.Levy.Covariance, simulated, 1e-9);
    }

    [Fact]
    public void The_effect_of_pairs_is_weighted_by_how_long_each_lasts()
    {
        // The effects are −0.8 and 0.5, and the shares of m are 0.25/0.1 and 0.75/1.5.
        var pairs = MixingMeasure.Pairs([new(-0.08, 0.1, 0.25), new(0.75, 1.5, 0.75)]).OrThrow();
        Close.To((-0.8 * 2.5 + 0.5 * 0.5) / 3, SupOUModel.FromPairs(Graph.Path(2).OrThrow(), pairs).OrThrow().NetworkEffect, 1e-12);
    }

    [Fact]
    public void The_Neumann_bound_is_reached_when_no_terms_cancel()
    {
        var model = SupOUModel.Create(Graph.Ring(5).OrThrow(), -0.6, Models.Gamma(2)).OrThrow();
        var expansion = NeumannExpansion.Of(model.Graph, -0.6, 4).OrThrow();
        Close.To(((-model.Drift.ToMathNet()).Inverse() - expansion.Sum.ToMathNet()).InfinityNorm(), expansion.ErrorBound, 1e-12);
    }

    [Fact]
    public void The_bound_on_zeta_is_reached_by_a_lone_node()
    {
        // An OU process of rate 1/2 with μ = 3 and Σ = 1 has mean 6 and variance 1. What is older than r has faded by e^(−r/2).
        var shocks = LevyBasis.Gaussian([3], Matrix.Identity(1)).OrThrow();
        var model = SupOUModel.Create(Graph.Path(1).OrThrow(), 0, MixingMeasure.OrnsteinUhlenbeck(0.5).OrThrow(), shocks).OrThrow();
        Close.To(Math.Exp(-1) * Math.Sqrt(37), WeakDependence.Bound(model, 2), 1e-12);
    }
}
