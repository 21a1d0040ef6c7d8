namespace GraphSupOU.Functional;

/// <summary>
/// Covariance matrices that may be singular or slightly indefinite. Each is judged on its correlation scale, so units do not matter.
/// </summary>
internal static class Semidefinite
{
    public static bool Holds(Matrix covariance) =>
        Cholesky.Of(covariance).Succeeded || SymmetricEigen.ValuesOf(Standardise(covariance).Correlation)[0] >= -1e-9;

    /// <summary>
    /// A true covariance with the same variances. Setting the negative eigenvalues to zero adds to every variance, so each is scaled back.
    /// </summary>
    public static Matrix Repair(Matrix covariance)
    {
        if (Cholesky.Of(covariance).Succeeded)
            return covariance;
        var root = Root(covariance);
        var growth = Vectors.Create(root.Rows, i => covariance[i, i] > 0 ? Vectors.Norm(root.RowSpan(i)) / Math.Sqrt(covariance[i, i]) : 1);
        return MatrixProduct.Gram(root.RowsOver(growth).View);
    }

    /// <summary>A square B for which BBᵀ is the matrix with its negative eigenvalues set to zero.</summary>
    public static Matrix Root(Matrix covariance)
    {
        if (Cholesky.Of(covariance) is { Succeeded: true } cholesky)
            return cholesky.Lower;
        var (correlation, scales) = Standardise(covariance);
        var root = SymmetricEigen.Of(correlation).ScaledColumns(value => Math.Sqrt(Math.Max(value, 0)));
        return Matrix.Create(root.Rows, root.Rows, (i, j) => scales[i] * root[i, j]);
    }

    /// <summary>The inverse on the directions whose eigenvalue exceeds a share of the largest, and how many those are.</summary>
    public static (Matrix Inverse, int Rank) PseudoInverse(Matrix covariance, double tolerance = 1e-12)
    {
        var (correlation, scales) = Standardise(covariance);
        var eigen = SymmetricEigen.Of(correlation);
        var floor = tolerance * Math.Max(eigen.Values.LastOrDefault(), 0);
        var inverse = eigen.Map(value => value > floor ? 1 / value : 0);
        return (
            Matrix.Create(inverse.Rows, inverse.Rows, (i, j) => scales[i] * scales[j] > 0 ? inverse[i, j] / scales[i] / scales[j] : 0),
            eigen.Values.Count(value => value > floor)
        );
    }

    private static (Matrix Correlation, double[] Scales) Standardise(Matrix covariance)
    {
        var scales = Vectors.Create(covariance.Rows, i => Math.Sqrt(Math.Abs(covariance[i, i])));
        double Unit(int i) => scales[i] > 0 ? scales[i] : 1;
        return (
            Matrix.Create(scales.Length, scales.Length, (i, j) => (covariance[i, j] + covariance[j, i]) / 2 / Unit(i) / Unit(j)),
            scales
        );
    }
}
