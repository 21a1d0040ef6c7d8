using System.Numerics;
using FftFlat;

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
            var z = Centred(terms, i, terms.Columns);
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
        var length = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * rows));
        var window = new double[length + 2];
        for (var k = 0; k < rows; k++)
            window[k] = window[(length - k) % length] = Window(kernel, k / width);
        new RealFourierTransform(length).Forward(window);

        Matrix centred = new(terms.Rows, rows),
            smoothed = new(terms.Rows, rows);
        Work.For(
            terms.Rows,
            () => new RealFourierTransform(length),
            (i, fft) =>
            {
                var z = Centred(terms, i, length + 2);
                z.AsSpan(0, rows).CopyTo(centred.RowSpan(i));
                var spectrum = fft.Forward(z);
                for (var k = 0; k < spectrum.Length; k++)
                    spectrum[k] *= window[2 * k] / rows;
                fft.Inverse(spectrum)[..rows].CopyTo(smoothed.RowSpan(i));
            }
        );
        return MatrixProduct.Of(centred.View, smoothed.View.Transposed).Symmetrised();
    }

    private static double[] Centred(Matrix terms, int row, int length)
    {
        var z = new double[length];
        Vectors.Affine(1, terms.RowSpan(row), -Vectors.Mean(terms.RowSpan(row)), z);
        return z;
    }
}
