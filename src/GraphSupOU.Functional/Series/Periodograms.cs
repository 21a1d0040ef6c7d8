using System.Numerics;

namespace GraphSupOU.Functional;

/// <summary>Fourier transforms of the rows of a matrix, two at a time.</summary>
internal static class Periodograms
{
    /// <summary>
    /// Hands each row's transform, Σ_t x_t·e^(−2πikt/N) for k from 0 to N/2, to a function that may be called from several threads.
    /// The values are valid only during that call.
    /// </summary>
    public static void ForEach(Matrix values, Action<int, Complex[]> receive)
    {
        var fourier = Fourier.Of(values.Columns);
        Work.For(
            (values.Rows + 1) / 2,
            () => (Pair: new Matrix(2, values.Columns), Half: new Complex[values.Columns / 2 + 1]),
            (pair, scratch) =>
            {
                // Each is centred and brought to size 1 first, so that neither drowns the other in rounding error.
                var count = Math.Min(2, values.Rows - 2 * pair);
                var sizes = Vectors.Create(count, side => Normalise(values.RowSpan(2 * pair + side), scratch.Pair.RowSpan(side)));
                Span<double> real = scratch.Pair.RowSpan(0), imaginary = scratch.Pair.RowSpan(1);
                if (count == 1)
                    imaginary.Clear();
                fourier.Forward(real, imaginary);
                for (var side = 0; side < count; side++)
                {
                    var half = sizes[side] / 2;
                    for (var k = 1; k < scratch.Half.Length; k++)
                        scratch.Half[k] = side == 0
                            ? new(half * (real[k] + real[^k]), half * (imaginary[k] - imaginary[^k]))
                            : new(half * (imaginary[k] + imaginary[^k]), half * (real[^k] - real[k]));
                    receive(2 * pair + side, scratch.Half);
                }
            },
            "spectra"
        );
    }

    public static double Power(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;

    private static double Normalise(ReadOnlySpan<double> values, Span<double> target)
    {
        Vectors.Affine(1, values, -Vectors.Mean(values), target);
        var size = Vectors.Norm(target);
        Vectors.Scale(size > 0 ? 1 / size : 0, target);
        return size;
    }
}
