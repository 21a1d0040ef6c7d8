namespace GraphSupOU.Functional;

/// <summary>
/// The factor L of a positive definite matrix LLᵀ. It is ours because MathNet's throws without saying which column failed.
/// </summary>
internal sealed class Cholesky
{
    private Cholesky(Matrix lower, int failedAt) => (Lower, FailedAt) = (lower, failedAt);

    public Matrix Lower { get; }

    /// <summary>The first column that depends on those before it, or −1. Rows up to and including it are valid.</summary>
    public int FailedAt { get; }

    public bool Succeeded => FailedAt < 0;

    public double LogDeterminant => 2 * Lower.Diagonal().Sum(Math.Log);

    /// <summary>A pivot below the tolerance, relative to its diagonal entry, counts as zero.</summary>
    public static Cholesky Of(Matrix matrix, double tolerance = 1e-13)
    {
        var lower = new Matrix(matrix.Rows, matrix.Rows);
        for (var i = 0; i < matrix.Rows; i++)
        {
            var row = lower.RowSpan(i);
            for (var j = 0; j < i; j++)
                row[j] = (matrix[i, j] - Vectors.Dot(row[..j], lower.RowSpan(j)[..j])) / lower[j, j];
            var pivot = matrix[i, i] - Vectors.Dot(row[..i], row[..i]);
            if (!(pivot > tolerance * Math.Abs(matrix[i, i])))
                return new Cholesky(lower, i);
            row[i] = Math.Sqrt(pivot);
        }
        return new Cholesky(lower, -1);
    }

    /// <summary>Factors a covariance matrix with the least ridge that rounding or collinear columns call for.</summary>
    public static Cholesky WithLeastRidge(Matrix covariance)
    {
        var factor = Of(covariance);
        for (var ridge = 1e-9; !factor.Succeeded && ridge < 100; ridge *= 100)
            factor = Of(covariance + Matrix.FromDiagonal(covariance.Diagonal().Select(variance => variance > 0 ? ridge * variance : 1)));
        return factor;
    }

    /// <summary>Solves LLᵀx = b.</summary>
    public double[] Solve(ReadOnlySpan<double> b) => SolveUpper(SolveLower(b));

    /// <summary>Solves Lx = b, on the leading block if b is short.</summary>
    public double[] SolveLower(ReadOnlySpan<double> b)
    {
        var x = b.ToArray();
        for (var i = 0; i < x.Length; i++)
            x[i] = (x[i] - Vectors.Dot(Lower.RowSpan(i)[..i], x.AsSpan(0, i))) / Lower[i, i];
        return x;
    }

    /// <summary>Solves Lᵀx = b, on the leading block if b is short.</summary>
    public double[] SolveUpper(ReadOnlySpan<double> b)
    {
        var x = b.ToArray();
        for (var i = x.Length - 1; i >= 0; i--)
        {
            x[i] /= Lower[i, i];
            Vectors.AddScaled(-x[i], Lower.RowSpan(i)[..i], x.AsSpan(0, i));
        }
        return x;
    }

    /// <summary>L⁻¹, which whitens.</summary>
    public Matrix InverseLower()
    {
        var inverse = Matrix.Identity(Lower.Rows);
        for (var i = 0; i < Lower.Rows; i++)
        {
            var row = inverse.RowSpan(i);
            for (var j = 0; j < i; j++)
                Vectors.AddScaled(-Lower[i, j], inverse.RowSpan(j)[..(j + 1)], row[..(j + 1)]);
            Vectors.Scale(1 / Lower[i, i], row);
        }
        return inverse;
    }

    public Matrix Inverse() => MatrixProduct.Gram(InverseLower().View.Transposed);
}
