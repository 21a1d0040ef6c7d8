using FsCheck;
using FsCheck.Fluent;
using static GraphSupOU.Testing.Arbitraries;

namespace GraphSupOU.Testing;

/// <summary>
/// All that <see cref="Arbitraries"/> makes, and also pairs, densities and jumps. A measure on pairs holds its own network effects, so
/// it takes <see cref="SupOUModel.FromPairs"/> and no c. Register the class with <c>Arbitrary = [typeof(FullArbitraries)]</c>.
/// </summary>
public static class FullArbitraries
{
    /// <inheritdoc cref="Arbitraries.Graphs"/>
    public static Arbitrary<Graph> Graphs() => Arbitraries.Graphs();

    /// <summary>Gamma measures, sums of exponentials, measures on up to three pairs, and densities with and without bounds.</summary>
    public static Arbitrary<MixingMeasure> Mixings() =>
        Arb.From(Gen.Frequency((3, Arbitraries.Mixings().Generator), (1, Pairs()), (1, Densities())), Arbitraries.Mixings().Shrinker);

    /// <summary>Models on those graphs and measures, with shocks that are Gaussian, jumps of each built-in law, or a sum of both.</summary>
    public static Arbitrary<SupOUModel> Models() =>
        Arb.From(
            from gaussian in Arbitraries.Models().Generator
            from mixing in Mixings().Generator
            from levy in Bases(gaussian.Levy)
            select ModelOf(gaussian.Graph, gaussian.NetworkEffect, mixing, levy),
            Arbitraries.Models().Shrinker
        );

    private static Gen<MixingMeasure> Pairs() =>
        from count in Gen.Choose(1, 3)
        from effects in Between(-0.95, 0.95).ArrayOf(count)
        from rates in Between(0.05, 3).ArrayOf(count)
        from sizes in Between(0.1, 1).ArrayOf(count)
        select MixingMeasure.Pairs(rates.Select((rate, i) => new MixingPair(effects[i] * rate, rate, sizes[i] / sizes.Sum()))).OrThrow();

    /// <summary>A power of θ between two bounds, or a density that reaches down to 0 and so can have long memory.</summary>
    private static Gen<MixingMeasure> Densities() =>
        Gen.OneOf(
            from power in Between(-2, 2)
            from lower in Between(0.05, 1)
            from width in Between(0.2, 3)
            select MixingMeasure.FromDensity(theta => Math.Pow(theta, power), lower, lower + width).OrThrow(),
            from power in Between(0.3, 3)
            select MixingMeasure.FromDensity(theta => Math.Pow(theta, power) * Math.Exp(-theta * theta)).OrThrow()
        );

    /// <summary>The Gaussian basis itself, or one with jumps that takes its dimension and dependence from it.</summary>
    private static Gen<LevyBasis> Bases(LevyBasis gaussian)
    {
        var (mean, covariance) = (gaussian.Mean, gaussian.Covariance);
        var poisson =
            from intensity in Between(0.5, 3)
            from shape in Between(0.5, 3)
            from sizes in Between(0.2, 1).ArrayOf(mean.Count)
            from law in Gen.Elements(
                JumpLaw.Normal(mean, covariance),
                JumpLaw.StudentT(4 + shape, mean, covariance),
                JumpLaw.Exponential(sizes),
                JumpLaw.Gamma(shape, sizes)
            )
            select LevyBasis.CompoundPoisson(intensity, law.OrThrow()).OrThrow();
        var inverseGaussian =
            from shape in Between(0.5, 3)
            from skew in Between(-1, 1).ArrayOf(mean.Count)
            select LevyBasis.NormalInverseGaussian(shape, mean, skew, covariance).OrThrow();
        var both = poisson.Select(jumps => LevyBasis.Sum(gaussian, jumps).OrThrow());
        return Gen.OneOf(Gen.Constant(gaussian), poisson, inverseGaussian, both);
    }
}
