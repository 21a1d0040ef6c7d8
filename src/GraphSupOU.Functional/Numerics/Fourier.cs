using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>
/// The discrete Fourier transform of one length, in place, for any number of threads. The libraries that we tried are scalar or need a
/// power of two, which can pad a series to four times its length.
/// </summary>
internal abstract class Fourier
{
    /// <summary>A length whose prime factors add up to more than this is quicker done as a convolution.</summary>
    private const int MostFactorSum = 200;

    private static readonly int[] OddParts = [1, 3, 5, 9, 15, 25, 27, 45];

    public static Fourier Of(int length) =>
        FourierStrip.PrimeFactors(length).Sum() <= MostFactorSum ? new ByFactors(length) : new ByChirp(length);

    /// <summary>A length that is quick to transform, and little over a given one.</summary>
    public static int QuickLength(int least) =>
        (int)OddParts.Min(odd => odd * (long)BitOperations.RoundUpToPowerOf2((uint)((least + odd - 1) / odd)));

    /// <summary>Multiplies each of some complex numbers by its own factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(Span<double> real, Span<double> imaginary, ReadOnlySpan<double> byReal, ReadOnlySpan<double> byImaginary)
    {
        var k = 0;
        for (; k + Vector<double>.Count <= byReal.Length; k += Vector<double>.Count)
        {
            Vector<double> a = new(real[k..]), b = new(imaginary[k..]), c = new(byReal[k..]), d = new(byImaginary[k..]);
            (a * c - b * d).CopyTo(real[k..]);
            (a * d + b * c).CopyTo(imaginary[k..]);
        }
        for (; k < byReal.Length; k++)
            (real[k], imaginary[k]) = (
                real[k] * byReal[k] - imaginary[k] * byImaginary[k],
                real[k] * byImaginary[k] + imaginary[k] * byReal[k]
            );
    }

    /// <summary>Replaces x by Σ_t x_t·e^(−2πikt/N).</summary>
    public abstract void Forward(Span<double> real, Span<double> imaginary);

    /// <summary>The same with the opposite sign, which is N times the inverse.</summary>
    public void Backward(Span<double> real, Span<double> imaginary) => Forward(imaginary, real);

    /// <summary>
    /// The series is laid out as a nearly square table, whose columns are transformed and then its rows (Bailey, 1990). A strip of
    /// either fits in the cache, so a long series costs hardly more for each value than a short one.
    /// </summary>
    private sealed class ByFactors : Fourier
    {
        private const int Width = FourierStrip.Width, RowSize = FourierStrip.RowSize;

        /// <summary>The columns that are copied together, since memory is far quicker read in runs of several cache lines.</summary>
        private const int AtOnce = 4 * Width;
        private readonly FourierStrip down, across;

        /// <summary>
        /// The turn e^(−2πi·row·column/N) between the two, as that of a strip's first column times that of a column within it.
        /// </summary>
        private readonly Complex[] turnsOfStrips;
        private readonly double[] turnsWithin;

        public ByFactors(int length)
        {
            var (rows, columns) = FourierStrip.PrimeFactors(length).Reverse().Aggregate((Rows: 1, Columns: 1), (table, prime) =>
                table.Rows < table.Columns ? (table.Rows * prime, table.Columns) : (table.Rows, table.Columns * prime)
            );
            (down, across) = (new(rows), new(columns));
            (turnsOfStrips, turnsWithin) = (new Complex[Strips(columns) * rows], new double[rows * RowSize]);
            for (var row = 0; row < rows; row++)
            {
                for (var strip = 0; strip < Strips(columns); strip++)
                {
                    var (sine, cosine) = double.SinCosPi(-2.0 * row * strip * Width / length);
                    turnsOfStrips[strip * rows + row] = new(cosine, sine);
                }
                for (var j = 0; j < Width; j++)
                    (turnsWithin[row * RowSize + Width + j], turnsWithin[row * RowSize + j]) = double.SinCosPi(-2.0 * row * j / length);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Forward(Span<double> real, Span<double> imaginary)
        {
            var (rows, columns) = (down.Length, across.Length);
            var (tall, wide) = (rows * RowSize, columns * RowSize);
            var (cells, offset) = Scratch.RentAligned(Strips(rows) * wide + AtOnce / Width * tall);
            Span<double> turned = cells.AsSpan(offset, Strips(rows) * wide),
                strips = cells.AsSpan(offset + turned.Length, AtOnce / Width * tall);
            turned[^wide..].Clear();
            strips.Clear();
            for (var left = 0; left < columns; left += AtOnce)
            {
                var count = Math.Min(AtOnce, columns - left);
                for (var row = 0; row < rows; row++)
                    for (int j = 0, from = row * columns + left, to = row * RowSize; j < count; j += Width, to += tall)
                    {
                        FourierStrip.Copy(real.Slice(from + j, Math.Min(Width, count - j)), strips[to..]);
                        FourierStrip.Copy(imaginary.Slice(from + j, Math.Min(Width, count - j)), strips[(to + Width)..]);
                    }
                for (var j = 0; j < count; j += Width)
                {
                    down.Transform(strips[(j / Width * tall)..]);
                    TurnAndTranspose(strips[(j / Width * tall)..], left + j, Math.Min(Width, count - j), turned);
                }
            }
            for (var top = 0; top < rows; top += AtOnce)
            {
                var count = Math.Min(AtOnce, rows - top);
                for (var j = 0; j < count; j += Width)
                    across.Transform(turned[((top + j) / Width * wide)..]);
                for (var column = 0; column < columns; column++)
                    for (
                        int j = 0, from = top / Width * wide + across.PlaceOf(column), to = column * rows + top;
                        j < count;
                        j += Width, from += wide
                    )
                    {
                        FourierStrip.Copy(turned.Slice(from, Math.Min(Width, count - j)), real[(to + j)..]);
                        FourierStrip.Copy(turned.Slice(from + Width, Math.Min(Width, count - j)), imaginary[(to + j)..]);
                    }
            }
            Scratch.Return(cells);
        }

        private static int Strips(int count) => (count + Width - 1) / Width;

        /// <summary>Moves a transformed strip of columns into the strips of rows.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private unsafe void TurnAndTranspose(Span<double> strip, int left, int count, Span<double> turned)
        {
            fixed (double* first = strip, target = turned, within = turnsWithin)
                for (var row = 0; row < down.Length; row++)
                {
                    var turn = turnsOfStrips[left / Width * down.Length + row];
                    double* x = first + down.PlaceOf(row),
                        own = within + row * RowSize,
                        to = target + (row / Width * across.Length + left) * RowSize + row % Width;
                    for (var j = 0; j < Width; j += Vector<double>.Count)
                    {
                        Vector<double> a = Vector.Load(x + j),
                            b = Vector.Load(x + Width + j),
                            c = Vector.Load(own + j),
                            d = Vector.Load(own + Width + j);
                        Vector<double> cosine = c * turn.Real - d * turn.Imaginary, sine = c * turn.Imaginary + d * turn.Real;
                        (a * cosine - b * sine).Store(x + j);
                        (a * sine + b * cosine).Store(x + Width + j);
                    }
                    for (var j = 0; j < count; j++, to += RowSize)
                        (to[0], to[Width]) = (x[j], x[Width + j]);
                }
        }
    }

    /// <summary>Any length, as a convolution of a quick length (Bluestein, 1970).</summary>
    private sealed class ByChirp : Fourier
    {
        private readonly Matrix chirp, filter;
        private readonly ByFactors padded;

        public ByChirp(int length)
        {
            var size = QuickLength(2 * length - 1);
            (chirp, filter, padded) = (new Matrix(2, length), new Matrix(2, size), new ByFactors(size));
            for (var k = 0; k < length; k++)
            {
                var (sine, cosine) = double.SinCosPi((double)((long)k * k % (2L * length)) / length);
                (chirp[0, k], chirp[1, k]) = (cosine, -sine);
                filter[0, k] = filter[0, (size - k) % size] = cosine / size;
                filter[1, k] = filter[1, (size - k) % size] = sine / size;
            }
            padded.Forward(filter.RowSpan(0), filter.RowSpan(1));
        }

        public override void Forward(Span<double> real, Span<double> imaginary)
        {
            var (length, size) = (chirp.Columns, filter.Columns);
            var cells = Scratch.Rent(2 * size);
            Span<double> longReal = cells.AsSpan(0, size), longImaginary = cells.AsSpan(size, size);
            Multiply(real, imaginary, chirp.RowSpan(0), chirp.RowSpan(1));
            real[..length].CopyTo(longReal);
            imaginary[..length].CopyTo(longImaginary);
            longReal[length..].Clear();
            longImaginary[length..].Clear();
            padded.Forward(longReal, longImaginary);
            Multiply(longReal, longImaginary, filter.RowSpan(0), filter.RowSpan(1));
            padded.Backward(longReal, longImaginary);
            longReal[..length].CopyTo(real);
            longImaginary[..length].CopyTo(imaginary);
            Multiply(real, imaginary, chirp.RowSpan(0), chirp.RowSpan(1));
            Scratch.Return(cells);
        }
    }
}
