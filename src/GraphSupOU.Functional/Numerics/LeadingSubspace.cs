namespace GraphSupOU.Functional;

/// <summary>Nearly the leading eigenvectors of a large symmetric matrix, by subspace iteration.</summary>
internal static class LeadingSubspace
{
    /// <summary>The vectors, one to a row, from that with the least eigenvalue.</summary>
    /// <param name="start">Rows to start from. If they come from the data, the result does not depend on the order of the nodes.</param>
    /// <param name="times">Some rows times the matrix.</param>
    /// <param name="rounds">The number of products.</param>
    public static Matrix Of(Matrix start, Func<Matrix, Matrix> times, int rounds)
    {
        var basis = start;
        for (var round = 0; round < rounds; round++)
        {
            basis = times(basis);
            basis = Cholesky.WithRidge(MatrixProduct.Gram(basis.View)).InverseLower() * basis;
        }
        return SymmetricEigen.Of(MatrixProduct.Of(times(basis).View, basis.View.Transposed).Symmetrised()).Basis * basis;
    }
}
