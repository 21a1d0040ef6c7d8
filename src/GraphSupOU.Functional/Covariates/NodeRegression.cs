namespace GraphSupOU.Functional;

/// <summary>One node's least squares, as sums over blocks of time. How far the blocks disagree gives the intervals.</summary>
/// <param name="Normal">XXᵀ.</param>
/// <param name="Cross">Xy.</param>
internal sealed record NodeRegression(Matrix Normal, double[] Cross)
{
    /// <summary>The blocks are long enough to be nearly independent, and many enough to measure a variance.</summary>
    public const int Blocks = 24;

    /// <summary>From a design with the target as its last row.</summary>
    public static NodeRegression Of(Matrix rows)
    {
        var (gram, count) = (MatrixProduct.Gram(rows.View), rows.Rows - 1);
        return new(gram.View.Block(0, count, 0, count).ToMatrix(), [.. gram.RowSpan(count)[..count]]);
    }

    /// <summary>The target less what some coefficients explain.</summary>
    public static double[] Residuals(Matrix rows, ReadOnlySpan<double> coefficients)
    {
        double[] residuals = [.. rows.RowSpan(rows.Rows - 1)];
        for (var k = 0; k < coefficients.Length; k++)
            Vectors.AddScaled(-coefficients[k], rows.RowSpan(k), residuals);
        return residuals;
    }

    /// <summary>The products of each column with the residuals, with one column per block.</summary>
    public static Matrix Scores(Matrix rows, ReadOnlySpan<double> coefficients)
    {
        var residuals = Residuals(rows, coefficients);
        Range Block(int block) => (int)((long)block * rows.Columns / Blocks)..(int)((block + 1L) * rows.Columns / Blocks);
        return Matrix.Create(rows.Rows - 1, Blocks, (k, block) =>
            Vectors.Dot(rows.RowSpan(k)[Block(block)], residuals.AsSpan(Block(block)))
        );
    }
}
