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

        // Σ_b x_b·cos(πj(b + ½)/n) is the real part of a transform of twice the length, turned by half a step.
        var (fourier, projections) = (Fourier.Of(2 * count), new Matrix(terms.Rows, degrees));
        Work.For(terms.Rows, i =>
        {
            double[] real = new double[2 * count], imaginary = new double[2 * count];
            sums.RowSpan(i).CopyTo(real);
            fourier.Forward(real, imaginary);
            for (var j = 1; j <= degrees; j++)
            {
                var (sine, cosine) = double.SinCosPi(j / (2.0 * count));
                projections[i, j - 1] = cosine * real[j % real.Length] + sine * imaginary[j % real.Length];
            }
        });
        return MatrixProduct.Gram(projections.View, 2.0 / degrees);
    }
}
