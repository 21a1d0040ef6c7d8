namespace GraphSupOU.Functional;

/// <summary>
/// The variance of a sum of dependent terms, from their projections on the slowest cosines (Lazarus, Lewis, Stock and Watson, 2018).
/// Unlike a kernel estimate it has a known sampling law, so t and F critical values allow for its own error.
/// </summary>
internal static class CosineVariance
{
    /// <summary>The number of cosines, which is the degrees of freedom.</summary>
    public static int Degrees(int rows) => Math.Max(2, (int)(0.4 * Math.Pow(rows, 2.0 / 3)));

    /// <summary>The covariance of the row sums of a matrix that has one column per time.</summary>
    public static Matrix OfSums(Matrix terms) => OfSums(terms, Degrees(terms.Columns));

    /// <summary>The same from a given number of cosines, for columns that are already sums over blocks of time.</summary>
    public static Matrix OfSums(Matrix terms, int degrees)
    {
        var blocks = new TimeBlock(0, terms.Columns).Split(Math.Min(terms.Columns, 16 * degrees));

        // The cosines are nearly constant over a block, so the terms are summed first, about their mean.
        var (means, count) = (terms.RowMeans(), blocks.Length);
        var sums = Matrix.Create(terms.Rows, count, (i, b) => Vectors.Sum(terms.RowSpan(i)[blocks[b].Range]) - means[i] * blocks[b].Length);
        var table = Vectors.Create(4 * count, k => Math.Sqrt(2) * double.CosPi(k / (2.0 * count)));
        var projections = Work.Map(degrees, j => sums.Times(Vectors.Create(count, b => table[(j + 1L) * (2 * b + 1) % table.Length])));
        return MatrixProduct.Gram(Matrix.Create(terms.Rows, degrees, (i, j) => projections[j][i]).View, 1.0 / degrees);
    }
}
