namespace GraphSupOU.Functional;

/// <summary>The Lyapunov operator P ↦ KP + PKᵀ and its inverse.</summary>
public static class Lyapunov
{
    /// <summary>KP + PKᵀ.</summary>
    public static Matrix Apply(Matrix drift, Matrix covariance) =>
        drift * covariance + MatrixProduct.Of(covariance.View, drift.View.Transposed);

    /// <summary>
    /// The P with KP + PKᵀ = −Σ, in O(d³) and with no need of an eigenbasis. Every eigenvalue of K must have a negative real part.
    /// </summary>
    public static Fin<Matrix> Solve(Matrix drift, Matrix covariance) =>
        from valid in Check.All(
            Check.That(
                drift.Rows > 0 && drift.Rows == drift.Columns && covariance.Rows == drift.Rows && covariance.Columns == drift.Rows,
                $"K and Σ must be square and of one size, but are {drift.Rows} × {drift.Columns} and {covariance.Rows} × {covariance.Columns}."
            )
        )
        let solver = new LyapunovSolver(drift, Math.Sqrt(drift.MaxAbs / new LowerUpper(drift).Inverse().MaxAbs))
        from stable in Check.All(
            Check.That(
                solver.IsStable,
                "unstable-drift",
                $"K has an eigenvalue whose real part is not negative, so there is no stationary variance."
            )
        )
        select solver.Solve(covariance);
}

/// <summary>
/// Smith's doubling. With G = (qI − K)⁻¹ and A = 2qG − I, the solution is P = Σ_k Aᵏ(2q·GΣGᵀ)Aᵏᵀ, and each doubling
/// squares the error. The powers A, A², A⁴, … are kept for the next right-hand side.
/// </summary>
internal sealed class LyapunovSolver
{
    private readonly Matrix resolvent;
    private readonly List<Matrix> powers = [];

    /// <summary>The best shift q is the geometric mean of the smallest and the largest rate.</summary>
    public LyapunovSolver(Matrix drift, double shift)
    {
        var identity = Matrix.Identity(drift.Rows);
        resolvent = Math.Sqrt(2 * shift) * new LowerUpper(shift * identity - drift).Inverse();
        var power = Math.Sqrt(2 * shift) * resolvent - identity;
        for (; Vectors.Norm(power.Data) > 1e-9 && powers.Count < 45; power *= power)
            powers.Add(power);
        IsStable = Vectors.Norm(power.Data) <= 1e-9;
    }

    public bool IsStable { get; }

    /// <summary>The P with KP + PKᵀ = −Σ.</summary>
    public Matrix Solve(Matrix covariance) => powers.Aggregate(resolvent.Sandwich(covariance), (sum, power) => sum + power.Sandwich(sum));

    /// <summary>The P with KᵀP + PK = −Σ, which is the adjoint map.</summary>
    public Matrix SolveAdjoint(Matrix covariance) =>
        powers.Aggregate(resolvent.Transpose().Sandwich(covariance), (sum, power) => sum + power.Transpose().Sandwich(sum));
}
