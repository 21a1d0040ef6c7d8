namespace GraphSupOU.Functional;

/// <summary>The one rule by which a noisy estimate is moved towards a safer target (James and Stein, 1961).</summary>
internal static class Shrinkage
{
    /// <summary>The share of an estimate's departure from its target that is kept: that which noise does not explain.</summary>
    /// <param name="departure">The square of the departure.</param>
    /// <param name="noise">The square that noise alone would give.</param>
    public static double KeptShare(double departure, double noise) => departure > noise ? 1 - noise / departure : 0;

    /// <summary>The share of the correlations that some rows can support, if it takes a number of rows to support half.</summary>
    public static double OfCorrelations(int rows, double rowsForHalf) => KeptShare(rows + rowsForHalf, rowsForHalf);

    /// <summary>A covariance with its variances as they are, and a share of each correlation kept.</summary>
    public static Matrix Shrunk(this Matrix covariance, double kept) =>
        Matrix.Create(covariance.Rows, covariance.Columns, (i, j) => i == j ? covariance[i, j] : kept * covariance[i, j]);
}
