namespace GraphSupOU.Functional.Tests;

public class MixingTests
{
    [SeededProperty]
    public void Built_in_measures_conform(MixingMeasure mixing) => Assert.Empty(MixingConformance.Violations(mixing));

    [Fact]
    public void Pairs_conform() =>
        Assert.Empty(MixingConformance.Violations(MixingMeasure.Pairs([new(-0.1, 0.2, 0.5), new(0.5, 1, 0.5)]).OrThrow()));

    [Theory]
    [InlineData(1.05)]
    [InlineData(2)]
    [InlineData(7)]
    public void A_Gamma_density_conforms_and_has_the_closed_form(double alpha)
    {
        var mixing = MixingMeasure.FromDensity(theta => Math.Pow(theta, alpha - 1) * Math.Exp(-2 * theta)).OrThrow();
        Assert.Empty(MixingConformance.Violations(mixing, x => Math.Pow(1 + x / 2, 1 - alpha)));
        Close.To(2 / (alpha - 1), mixing.MeanInverseRate, 1e-9);
        Assert.Equal(alpha <= 2, mixing.Memory == MemoryClass.LongMemory);
    }

    [Fact]
    public void A_density_with_jumps_needs_no_bounds() =>
        Assert.Empty(
            MixingConformance.Violations(MixingMeasure.FromDensity(theta => theta is > 1 and < 3 ? theta : 0).OrThrow(), x =>
                (Math.Exp(-x) - Math.Exp(-3 * x)) / (2 * x)
            )
        );

    [Fact]
    public void The_suite_notices_a_wrong_closed_form() =>
        Assert.NotEmpty(MixingConformance.Violations(MixingMeasure.Gamma(2).OrThrow(), x => Math.Exp(-x)));

    [Fact]
    public void Densities_of_no_process_are_refused()
    {
        Fails.With("invalid-argument", MixingMeasure.FromDensity(theta => Math.Exp(-theta)), "infinite");
        Fails.With("invalid-argument", MixingMeasure.FromDensity(theta => 1 - theta, 0.5, 2), "not negative");
        Fails.With("invalid-argument", MixingMeasure.FromDensity(theta => theta), "upper bound");
    }

    [Theory]
    [InlineData(1.0001, 5)]
    [InlineData(1.5, 9)]
    [InlineData(4, 13)]
    [InlineData(100, 9)]
    public void Gamma_as_a_sum_of_exponentials_has_the_digits_asked_for(double alpha, double digits)
    {
        var mixing = MixingMeasure.Gamma(alpha, 3).OrThrow();
        double[] times = [0, 0.001, 0.03, 0.5, 7, 100, 1e4];
        Close.To(
            times.Select(mixing.Autocorrelation),
            mixing.Discretise(new Resolution(1e4, digits)).Transform(1, times),
            Math.Pow(10, -digits)
        );
    }
}
