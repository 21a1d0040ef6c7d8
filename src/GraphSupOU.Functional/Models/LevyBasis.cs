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
    public static Validation<Error, LevyBasis> Gaussian(IEnumerable<double> mean, Matrix covariance)
    {
        var levels = mean.ToValueList();
        return Check.Build<LevyBasis>(() => new LevyMoments(levels, covariance), CheckMoments(levels, covariance));
    }

    internal static Error? CheckMoments(ValueList<double> mean, Matrix covariance) =>
        Check.That(mean.Count > 0 && covariance.Rows == mean.Count && covariance.Columns == mean.Count,
            $"The mean has {mean.Count} entries and the covariance is {covariance.Rows} × {covariance.Columns}. Give one entry, row and column per node.")
        ?? Check.That(mean.All(double.IsFinite) && covariance.Data.All(double.IsFinite), $"The mean and covariance must be finite numbers.")
        ?? Check.That((covariance - covariance.Transpose()).MaxAbs <= 1e-10 * covariance.MaxAbs, $"The covariance must be symmetric.")
        ?? Check.That(Semidefinite.Holds(covariance), $"The covariance must be positive semidefinite, but has a negative eigenvalue.");
}

/// <summary>A basis known only by μ and Σ, as a fit gives it. An estimated Σ may be indefinite; simulation repairs it and draws Gaussian shocks.</summary>
public sealed record LevyMoments : LevyBasis
{
    internal LevyMoments(ValueList<double> mean, Matrix covariance) => (Mean, Covariance) = (mean, covariance);

    /// <inheritdoc/>
    public override ValueList<double> Mean { get; }

    /// <inheritdoc/>
    public override Matrix Covariance { get; }
}
