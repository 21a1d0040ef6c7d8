namespace GraphSupOU.Functional;

/// <summary>
/// The factor L of a positive definite matrix LLᵀ. It is ours because MathNet's throws without saying which column failed.
/// </summary>
internal sealed class Cholesky
{
    /// <summary>Columns are taken this many at a time, which turns most of the work into matrix products.</summary>
    private const int Block = 48;

    private static readonly double[] FurtherRidges = [0, 1e-9, 1e-7, 1e-5, 1e-3, 0.1, 10];

    private Cholesky(Matrix lower, int failedAt) => (Lower, FailedAt) = (lower, failedAt);

    public Matrix Lower { get; }

    /// <summary>The first column that depends on those before it, or −1. Rows up to and including it are valid.</summary>
    public int FailedAt { get; }

    public bool Succeeded => FailedAt < 0;

    public double LogDeterminant => 2 * Lower.Diagonal().Sum(Math.Log);

    /// <summary>A pivot below the tolerance, relative to its diagonal entry, counts as zero.</summary>
    public static Cholesky Of(Matrix matrix, double tolerance = 1e-13)
    {
        var (n, lower) = (matrix.Rows, new Matrix(matrix.Rows, matrix.Rows));
        for (var first = 0; first < n; first += Block)
        {
            // A block of columns, less what the earlier ones explain of it.
            var width = Math.Min(Block, n - first);
            for (var i = first; i < n; i++)
                matrix.RowSpan(i)[first..Math.Min(i + 1, first + width)].CopyTo(lower.RowSpan(i)[first..]);
            if (first > 0)
                MatrixProduct.Add(
                    -1,
                    lower.View.Block(first, n - first, 0, first),
                    lower.View.Block(first, width, 0, first).Transposed,
                    lower.View.Block(first, n - first, first, width)
                );

            for (var i = first; i < first + width; i++)
            {
                var row = lower.Data.AsSpan(i * n + first, width);
                for (var j = 0; j < i - first; j++)
                    row[j] =
                        (row[j] - Vectors.Dot(row[..j], lower.Data.AsSpan((first + j) * n + first, j))) / lower.Data[(first + j) * (n + 1)];
                var pivot = row[i - first] - Vectors.Dot(row[..(i - first)], row[..(i - first)]);
                row[(i - first)..].Clear();
                if (!(pivot > tolerance * Math.Abs(matrix[i, i])))
                    return new Cholesky(lower, i);
                row[i - first] = Math.Sqrt(pivot);
            }
            if (first + width < n)
                SolveBelow(lower.View.Block(first, width, first, width), lower.View.Block(first + width, n - first - width, first, width));
        }
        return new Cholesky(lower, -1);
    }

    /// <summary>
    /// Factors a covariance matrix plus a ridge, and plus the least further ridge that rounding or collinear columns call for.
    /// If none will do it throws, and <see cref="Work.Run"/> returns that as an error.
    /// </summary>
    /// <param name="covariance">The matrix.</param>
    /// <param name="ridge">What is added to each variance.</param>
    /// <param name="relativeRidge">The share of itself that is added to each variance.</param>
    public static Cholesky WithRidge(Matrix covariance, double ridge = 0, double relativeRidge = 0)
    {
        var variances = covariance.Diagonal();
        var ridged = covariance.Copy();
        foreach (var further in FurtherRidges)
        {
            // A variable that never varies takes a variance of 1, and so gets no weight.
            for (var k = 0; k < variances.Count; k++)
                ridged[k, k] = (variances[k] * (1 + relativeRidge) + ridge) * (1 + further) is var variance && variance <= 0 ? 1 : variance;
            if (Of(ridged) is { Succeeded: true } factor)
                return factor;
        }
        throw SupOUException.SolveFailed();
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
        var (n, inverse) = (Lower.Rows, Matrix.Identity(Lower.Rows));
        for (var first = 0; first < n; first += Block)
        {
            var height = Math.Min(Block, n - first);

            // The earlier rows are zero above their diagonal, so each band of columns needs only the rows from its own on.
            const int Band = 8 * Block;
            Work.For((first + Band - 1) / Band, band =>
            {
                var (left, width) = (band * Band, Math.Min(Band, first - band * Band));
                MatrixProduct.Add(
                    -1,
                    Lower.View.Block(first, height, left, first - left),
                    inverse.View.Block(left, first - left, left, width),
                    inverse.View.Block(first, height, left, width)
                );
            });
            for (var i = first; i < first + height; i++)
            {
                var row = inverse.RowSpan(i);
                for (var j = first; j < i; j++)
                    Vectors.AddScaled(-Lower[i, j], inverse.RowSpan(j)[..(j + 1)], row[..(j + 1)]);
                Vectors.Scale(1 / Lower[i, i], row[..(i + 1)]);
            }
        }
        return inverse;
    }

    public Matrix Inverse() => MatrixProduct.Gram(InverseLower().View.Transposed);

    /// <summary>Replaces the rows below a factored block by those rows times the inverse of its transpose.</summary>
    private static void SolveBelow(MatrixView factored, MatrixView below)
    {
        var (factor, columns) = (factored.ToMatrix(), below.Transposed.ToMatrix());
        for (var j = 0; j < columns.Rows; j++)
        {
            for (var k = 0; k < j; k++)
                Vectors.AddScaled(-factor[j, k], columns.RowSpan(k), columns.RowSpan(j));
            Vectors.Scale(1 / factor[j, j], columns.RowSpan(j));
        }
        columns.View.Transposed.CopyTo(below);
    }
}
