using MathNet.Numerics;

namespace GraphSupOU.Functional;

/// <summary>
/// Brownian motion on an inverse Gaussian clock, whose jumps z have the Lévy density
/// √(λ/2π)·z^(−3/2)·e^(−λz/2). There are infinitely many small ones, so those with λz/2 below a cut
/// are replaced by Brownian motion of the same mean and covariance (Asmussen and Rosiński, 2001).
/// </summary>
internal sealed record NormalInverseGaussianBasis(double Shape, ValueList<double> Location, ValueList<double> Skew, Matrix Spread)
    : LevyBasis
{
    /// <summary>The small jumps hold 0.075% of the fourth cumulant.</summary>
    private const double Cut = 0.01;

    public override ValueList<double> Mean => [.. Location.Zip(Skew, (location, skew) => location + skew)];

    public override Matrix Covariance => Spread.Plus(1 / Shape, Matrix.Outer(Skew));

    internal override Matrix Diffusion => ((1 - FirstMoment) * Spread).Plus(1 / Shape - SecondMoment, Matrix.Outer(Skew));

    internal override IEnumerable<CompoundPoissonBasis> JumpStreams => [new(Intensity, new LargeJumps(this))];

    /// <summary>The integrals of 1, z and z² over the large jumps.</summary>
    private double Intensity => Shape * (Math.Exp(-Cut) / Math.Sqrt(Math.PI * Cut) - FirstMoment);

    private static double FirstMoment => SpecialFunctions.Erfc(Math.Sqrt(Cut));

    private double SecondMoment => SpecialFunctions.GammaUpperRegularized(1.5, Cut) / Shape;

    private sealed record LargeJumps(NormalInverseGaussianBasis Basis)
        : JumpLaw(
            new(Vectors.Scaled(FirstMoment / Basis.Intensity, Basis.Skew.Span)),
            (FirstMoment / Basis.Intensity * Basis.Spread).Plus(
                Basis.SecondMoment / Basis.Intensity - Math.Pow(FirstMoment / Basis.Intensity, 2),
                Matrix.Outer(Basis.Skew)
            )
        )
    {
        internal override JumpSampler Sampler()
        {
            var normal = CentredNormal(Basis.Spread);
            return (random, jump) =>
            {
                // Pareto proposals, thinned by the exponential factor.
                double size;
                do size = Cut / Math.Pow(random.NextDouble(), 2);
                while (random.NextExponential() < size - Cut);
                var clock = 2 * size / Basis.Shape;
                normal(random, jump);
                Vectors.Scale(Math.Sqrt(clock), jump);
                Vectors.AddScaled(clock, Basis.Skew.Span, jump);
            };
        }
    }
}
