using GraphSupOU.Testing;

namespace GraphSupOU.Functional.Tests;

public class MixtureTests
{
    private static readonly MixingMeasure Pairs = MixingMeasure.Pairs([new(-0.2, 0.5, 0.5), new(1, 2, 0.5)]).OrThrow();

    [Fact]
    public void A_mixture_obeys_the_laws_of_a_measure() =>
        Assert.Empty(MixingConformance.Violations(MixingMeasure.GammaPlusOrnsteinUhlenbeck(1.5, 4, 1, 0.8).OrThrow()));

    /// <summary>Shocks of different kinds are independent, so their covariances add.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_mixtures_covariance_is_the_weighted_sum_of_its_measures(bool directed)
    {
        var graph = Graph.Path(4, directed).OrThrow();
        MixingMeasure[] measures = [MixingMeasure.Gamma(1.5, 2).OrThrow(), MixingMeasure.FromDensity(_ => 1, 1, 2).OrThrow(), Pairs];
        double[] weights = [0.2, 0.3, 0.5];
        Matrix Of(MixingMeasure measure) =>
            SupOUModel.Create(graph, measure.OwnNetworkEffect ?? -0.7, measure).OrThrow().Autocovariance(2.5);
        Close.To(
            measures.Zip(weights, (measure, weight) => weight * Of(measure)).Aggregate((a, b) => a + b),
            Of(MixingMeasure.Mixture(measures, weights).OrThrow()),
            1e-10
        );
    }

    [Fact]
    public void Weights_must_sum_to_one() => Fails.With("invalid-argument", MixingMeasure.Mixture([Pairs, Pairs], [0.5, 0.6]), "sum to 1");
}
