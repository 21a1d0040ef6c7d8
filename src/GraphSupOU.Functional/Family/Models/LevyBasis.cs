namespace GraphSupOU.Functional;

/// <summary>The shocks that drive the process.</summary>
public abstract record LevyBasis
{
    private protected LevyBasis() { }

    /// <summary>μ, the mean of the shocks per unit time.</summary>
    public abstract ValueList<double> Mean { get; }

    /// <summary>Σ, the covariance of the shocks per unit time.</summary>
    public abstract Matrix Covariance { get; }

    /// <summary>Brownian shocks with any mean and covariance.</summary>
    public static Fin<LevyBasis> Gaussian(IEnumerable<double> mean, Matrix covariance)
    {
        var levels = mean.ToValueList();
        return Check.Build<LevyBasis>(() => new LevyMoments(levels, covariance), CheckMoments(levels, covariance));
    }

    /// <summary>A steady inflow with no randomness, to add to other shocks.</summary>
    public static Fin<LevyBasis> Drift(IEnumerable<double> mean)
    {
        var levels = mean.ToValueList();
        return Gaussian(levels, new Matrix(levels.Count, levels.Count));
    }

    /// <summary>Jumps that arrive at random, <paramref name="intensity"/> (ϱ) per unit time: μ = ϱ·E U and Σ = ϱ·E UUᵀ.</summary>
    public static Fin<LevyBasis> CompoundPoisson(double intensity, JumpLaw jumps) =>
        Check.Build<LevyBasis>(() => new CompoundPoissonBasis(intensity, jumps), Check.Positive(intensity, "The intensity"));

    /// <summary>
    /// Normal inverse Gaussian shocks: per unit time, location + Z·skew + √Z·N(0, covariance), where Z is inverse Gaussian with mean 1.
    /// </summary>
    /// <param name="shape">The inverse of Z's variance. The smaller it is, the heavier the tails.</param>
    /// <param name="location">The drift.</param>
    /// <param name="skew">The direction in which large shocks lean.</param>
    /// <param name="covariance">The covariance given Z = 1.</param>
    public static Fin<LevyBasis> NormalInverseGaussian(
        double shape,
        IEnumerable<double> location,
        IEnumerable<double> skew,
        Matrix covariance
    )
    {
        ValueList<double> drift = [.. location],
            lean = [.. skew];
        return Check.Build<LevyBasis>(
            () => new NormalInverseGaussianBasis(shape, drift, lean, covariance),
            Check.Positive(shape, "The shape"),
            CheckMoments(drift, covariance) ?? CheckMoments(lean, covariance)
        );
    }

    /// <summary>The sum of independent bases.</summary>
    public static Fin<LevyBasis> Sum(params IEnumerable<LevyBasis> terms)
    {
        var all = terms.ToValueList();
        return Check.Build<LevyBasis>(
            () => new SumBasis(all),
            Check.That(all.DistinctBy(term => term.Mean.Count).Count() == 1, $"A sum needs one or more bases, all of one dimension.")
        );
    }

    /// <summary>
    /// The streams of jumps that a simulation draws one by one. The rest of μ is drift, and the rest of Σ is <see cref="Diffusion"/>.
    /// </summary>
    internal virtual IEnumerable<CompoundPoissonBasis> JumpStreams => [];

    /// <summary>The covariance of the Brownian part.</summary>
    internal abstract Matrix Diffusion { get; }

    internal static Error? CheckMoments(ValueList<double> mean, Matrix covariance) =>
        Check.That(
            mean.Count > 0 && covariance.Rows == mean.Count && covariance.Columns == mean.Count,
            $"The mean has {mean.Count} entries and the covariance is {covariance.Rows} × {covariance.Columns}. Give one entry, row and column per node."
        )
        ?? Check.That(mean.All(double.IsFinite) && covariance.Data.All(double.IsFinite), $"The mean and covariance must be finite numbers.")
        ?? Check.That((covariance - covariance.Transpose()).MaxAbs <= 1e-10 * covariance.MaxAbs, $"The covariance must be symmetric.")
        ?? Check.That(Semidefinite.Holds(covariance), $"The covariance must be positive semidefinite, but has a negative eigenvalue.");
}

/// <summary>
/// A basis known only by μ and Σ, as a fit gives it. An estimated Σ may be indefinite; simulation repairs it and draws Gaussian shocks.
/// </summary>
public sealed record LevyMoments : LevyBasis
{
    internal LevyMoments(ValueList<double> mean, Matrix covariance) => (Mean, Covariance) = (mean, covariance);

    /// <inheritdoc/>
    public override ValueList<double> Mean { get; }

    /// <inheritdoc/>
    public override Matrix Covariance { get; }

    internal override Matrix Diffusion => Semidefinite.Repair(Covariance);
}

internal sealed record CompoundPoissonBasis(double Intensity, JumpLaw Jumps) : LevyBasis
{
    public override ValueList<double> Mean => new(Vectors.Scaled(Intensity, Jumps.Mean.Span));

    public override Matrix Covariance => Intensity * (Jumps.Covariance + Matrix.Outer(Jumps.Mean));

    internal override IEnumerable<CompoundPoissonBasis> JumpStreams => [this];

    internal override Matrix Diffusion => new(Jumps.Mean.Count, Jumps.Mean.Count);
}

internal sealed record SumBasis(ValueList<LevyBasis> Terms) : LevyBasis
{
    public override ValueList<double> Mean => Terms.Select(term => term.Mean).Aggregate((a, b) => [.. a.Zip(b, (x, y) => x + y)]);

    public override Matrix Covariance => Terms.Select(term => term.Covariance).Aggregate((a, b) => a + b);

    internal override IEnumerable<CompoundPoissonBasis> JumpStreams => Terms.SelectMany(term => term.JumpStreams);

    internal override Matrix Diffusion => Terms.Select(term => term.Diffusion).Aggregate((a, b) => a + b);
}
