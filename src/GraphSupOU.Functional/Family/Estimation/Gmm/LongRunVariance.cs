namespace GraphSupOU.Functional;

/// <summary>The HAC estimate Σ_k w(k/b)·Γ̂(k) of the long-run covariance of some series, one to a row.</summary>
internal static class LongRunVariance
{
    /// <summary>Andrews' (1991) bandwidth from AR(1) fits, with every series counting alike whatever its scale.</summary>
    public static double Bandwidth(Matrix terms, HacKernel kernel)
    {
        double top = 0,
            bottom = 0;
        for (var i = 0; i < terms.Rows; i++)
        {
            var z = Vectors.Plus(-Vectors.Mean(terms.RowSpan(i)), terms.RowSpan(i));
            var rho =
                Vectors.Dot(z.AsSpan(1), z.AsSpan(..^1)) / Vectors.Dot(z, z) is var raw && double.IsFinite(raw)
                    ? Math.Clamp(raw, -0.98, 0.98)
                    : 0;
            var weight = Math.Pow((1 + rho) / (1 - rho), 2);
            top += weight * 4 * rho * rho / Math.Pow(kernel == HacKernel.Bartlett ? 1 - rho * rho : (1 - rho) * (1 - rho), 2);
            bottom += weight;
        }
        var scaled = top / bottom * terms.Columns;
        return Math.Clamp(
            kernel == HacKernel.Bartlett ? 1.1447 * Math.Cbrt(scaled) : 1.3221 * Math.Pow(scaled, 0.2),
            1,
            terms.Columns / 4.0
        );
    }

    public static double Window(HacKernel kernel, double x)
    {
        var angle = 1.2 * Math.PI * x;
        return kernel == HacKernel.Bartlett ? Math.Max(1 - x, 0)
            : angle < 1e-3 ? 1 - angle * angle / 10
            : 3 * (Math.Sin(angle) / angle - Math.Cos(angle)) / (angle * angle);
    }

    /// <summary>
    /// Z·T·Zᵀ/N for the Toeplitz matrix T of the window. Each row is smoothed by FFT, so the cost does not depend on the bandwidth.
    /// </summary>
    public static Matrix Of(Matrix terms, HacKernel kernel, double? bandwidth)
    {
        var (rows, width) = (terms.Columns, bandwidth ?? Bandwidth(terms, kernel));
        var length = Fourier.QuickLength(2 * rows);
        var (fourier, window) = (Fourier.Of(length), new double[length]);
        for (var k = 0; k < rows; k++)
            window[k] = window[(length - k) % length] = Window(kernel, k / width) / rows / length;
        fourier.Forward(window, new double[length]);

        // The window is even, so its transform is real, and one complex transform can carry two rows if they are of one size.
        var (centred, smoothed) = (terms.RowsLess(terms.RowMeans()), new Matrix(terms.Rows, rows));
        Work.For((terms.Rows + 1) / 2, () => new Matrix(2, length), (pair, both) =>
        {
            var sizes = Vectors.Create(Math.Min(2, terms.Rows - 2 * pair), side => Vectors.Norm(centred.RowSpan(2 * pair + side)));
            Array.Clear(both.Data);
            foreach (var (side, size) in sizes.Index())
                Vectors.Affine(size > 0 ? 1 / size : 0, centred.RowSpan(2 * pair + side), 0, both.RowSpan(side));
            fourier.Forward(both.RowSpan(0), both.RowSpan(1));
            for (var side = 0; side < 2; side++)
                TensorPrimitives.Multiply(both.RowSpan(side), window, both.RowSpan(side));
            fourier.Backward(both.RowSpan(0), both.RowSpan(1));
            foreach (var (side, size) in sizes.Index())
                Vectors.Affine(size, both.RowSpan(side)[..rows], 0, smoothed.RowSpan(2 * pair + side));
        });
        return MatrixProduct.Of(centred.View, smoothed.View.Transposed).Symmetrised();
    }
}
