namespace GraphSupOU.Functional;

/// <summary>
/// A weight for the <see cref="IncrementMoments"/>. The inverse of their estimated covariance would have hundreds of noisy entries and
/// bias the fit. So the covariance is replaced by the nearest product of one matrix over the scales and one over the hops.
/// </summary>
internal static class SeparableWeight
{
    private const int Hops = IncrementMoments.PerScale;

    /// <summary>A matrix that takes the moments' errors to nearly independent ones of size 1.</summary>
    public static Matrix Whitener(Matrix covariance)
    {
        var scales = covariance.Rows / Hops;
        var (overScales, overHops) = (
            Matrix.Identity(scales),
            Matrix.FromDiagonal(Enumerable.Range(0, Hops).Select(k => k == 0 ? 1.0 : 0))
        );
        for (int round = 0, rank = 1; round < 4; round++)
        {
            overScales = Inverse(
                Matrix.Create(scales, scales, (s, t) => Sum(overHops, (i, j) => covariance[s * Hops + i, t * Hops + j]) / rank)
            ).Inverse;
            (overHops, rank) = Inverse(
                Matrix.Create(Hops, Hops, (i, j) => Sum(overScales, (s, t) => covariance[s * Hops + i, t * Hops + j]) / scales)
            );
        }
        var (left, right) = (Semidefinite.Root(overScales), Semidefinite.Root(overHops));
        return Matrix.Create(covariance.Rows, covariance.Rows, (row, column) =>
            left[column / Hops, row / Hops] * right[column % Hops, row % Hops]
        );
    }

    /// <summary>A graph with short paths, or with none, leaves some moments empty or the same as others.</summary>
    private static (Matrix Inverse, int Rank) Inverse(Matrix covariance) => Semidefinite.PseudoInverse(covariance, 1e-7);

    private static double Sum(Matrix weights, Func<int, int, double> entry) =>
        Vectors.Dot(weights.Data, Matrix.Create(weights.Rows, weights.Rows, entry).Data);
}
