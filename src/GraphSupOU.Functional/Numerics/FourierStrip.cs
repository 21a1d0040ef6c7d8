using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>
/// The Fourier transforms of eight series side by side, so that every step is a vector operation. A strip has one row for each time,
/// which holds the eight real parts and then the eight imaginary parts. The work grows with the sum of the length's prime factors.
/// </summary>
internal sealed unsafe class FourierStrip
{
    public const int Width = 8, RowSize = 2 * Width;

    private readonly int[] radices;
    private readonly int[] rows;

    /// <summary>e^(−2πik/N), as pairs of a real and an imaginary part.</summary>
    private readonly double[] roots;

    public FourierStrip(int length)
    {
        int[] primes = [.. PrimeFactors(length)];
        var twos = primes.Count(prime => prime == 2);
        radices = [.. Enumerable.Repeat(2, twos % 2), .. Enumerable.Repeat(4, twos / 2), .. primes[twos..]];
        (Length, roots, rows) = (length, new double[2 * length], new int[length]);
        for (var k = 0; k < length; k++)
        {
            (roots[2 * k + 1], roots[2 * k]) = double.SinCosPi(-2.0 * k / length);
            var (rest, size) = (k, length);
            foreach (var radix in radices)
                (rows[k], rest) = (rows[k] + rest % radix * (size /= radix), rest / radix);
        }
    }

    public int Length { get; }

    /// <summary>The prime factors in ascending order, with repeats.</summary>
    public static IEnumerable<int> PrimeFactors(int number)
    {
        for (var prime = 2; (long)prime * prime <= number; prime++)
            for (; number % prime == 0; number /= prime)
                yield return prime;
        if (number > 1)
            yield return number;
    }

    /// <summary>Copies up to eight values. All eight take a few instructions, where a copy of unknown length takes a call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(ReadOnlySpan<double> source, Span<double> target)
    {
        if (source.Length == Width)
            source[..Width].CopyTo(target);
        else
            source.CopyTo(target);
    }

    /// <summary>Where in a transformed strip a frequency's row starts. The transform is done in place, which shuffles them.</summary>
    public int PlaceOf(int frequency) => rows[frequency] * RowSize;

    /// <summary>Replaces each series by Σ_t x_t·e^(−2πikt/N).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transform(Span<double> strip)
    {
        fixed (double* first = strip[..(Length * RowSize)], root = roots)
            Transform(first, Length, 0, root);
    }

    /// <summary>One step splits a transform into shorter ones. Each is finished before the next, while it is in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transform(double* first, int size, int depth, double* root)
    {
        if (size == 1)
            return;
        var (radix, part) = (radices[depth], size / radices[depth]);
        if (radix == 4)
            SplitInFour(first, part, root, 2 * (Length / size));
        else if (radix == 2)
            SplitInTwo(first, part, root, 2 * (Length / size));
        else
            SplitInOdd(first, radix, part, root, 2 * (Length / size));
        for (var i = 0; i < radix && part > 1; i++)
            Transform(first + i * part * RowSize, part, depth + 1, root);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SplitInTwo(double* first, nint part, double* root, nint step)
    {
        for (nint t = 0, gap = part * RowSize; t < part; t++)
            for (double* x = first + t * RowSize, end = x + Width; x < end; x += Vector<double>.Count)
            {
                Pair a = Pair.At(x), b = Pair.At(x + gap);
                (a + b).Store(x);
                (a - b).Times(root + t * step).Store(x + gap);
            }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SplitInFour(double* first, nint part, double* root, nint step)
    {
        for (nint t = 0, gap = part * RowSize; t < part; t++)
            for (double* x = first + t * RowSize, end = x + Width; x < end; x += Vector<double>.Count)
            {
                Pair a = Pair.At(x), b = Pair.At(x + gap), c = Pair.At(x + 2 * gap), d = Pair.At(x + 3 * gap);
                Pair even = a + c, odd = b + d, evenChange = a - c, oddChange = b - d;
                (even + odd).Store(x);
                (even - odd).Times(root + 2 * t * step).Store(x + 2 * gap);
                evenChange.LessITimes(oddChange).Times(root + t * step).Store(x + gap);
                evenChange.PlusITimes(oddChange).Times(root + 3 * t * step).Store(x + 3 * gap);
            }
    }

    /// <summary>The terms j and radix − j share a cosine and a sine, so their sums and differences halve the work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SplitInOdd(double* first, int radix, nint part, double* root, nint step)
    {
        var (half, gap, whole) = (radix / 2, part * RowSize, radix * part * step);
        var folded = stackalloc Pair[2 * half];
        for (nint t = 0; t < part; t++)
            for (double* x = first + t * RowSize, end = x + Width; x < end; x += Vector<double>.Count)
            {
                Pair start = Pair.At(x), total = start;
                for (var j = 1; j <= half; j++)
                {
                    Pair a = Pair.At(x + j * gap), b = Pair.At(x + (radix - j) * gap);
                    folded[2 * j - 2] = a + b;
                    folded[2 * j - 1] = a - b;
                    total += a + b;
                }
                total.Store(x);
                for (var k = 1; k <= half; k++)
                {
                    Pair cosines = start, sines = default;
                    for (nint j = 0, turn = k * part * step, angle = turn; j < 2 * half; j += 2)
                    {
                        cosines = cosines.Plus(root[angle], folded[j]);
                        sines = sines.Plus(root[angle + 1], folded[j + 1]);
                        angle += turn - whole;
                        angle += angle >> 63 & whole;
                    }
                    cosines.PlusITimes(sines).Times(root + k * t * step).Store(x + k * gap);
                    cosines.LessITimes(sines).Times(root + (radix - k) * t * step).Store(x + (radix - k) * gap);
                }
            }
    }

    /// <summary>A vector of complex numbers.</summary>
    private readonly struct Pair(Vector<double> real, Vector<double> imaginary)
    {
        private readonly Vector<double> real = real, imaginary = imaginary;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Pair At(double* place) => new(Vector.Load(place), Vector.Load(place + Width));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Pair operator +(Pair a, Pair b) => new(a.real + b.real, a.imaginary + b.imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Pair operator -(Pair a, Pair b) => new(a.real - b.real, a.imaginary - b.imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Pair PlusITimes(Pair other) => new(real - other.imaginary, imaginary + other.real);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Pair LessITimes(Pair other) => new(real + other.imaginary, imaginary - other.real);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Pair Plus(double factor, Pair other) =>
            new(
                Vector.MultiplyAddEstimate(new(factor), other.real, real),
                Vector.MultiplyAddEstimate(new(factor), other.imaginary, imaginary)
            );

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Pair Times(double* root)
        {
            Vector<double> cosine = new(root[0]), sine = new(root[1]);
            return new(real * cosine - imaginary * sine, Vector.MultiplyAddEstimate(real, sine, imaginary * cosine));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Store(double* place)
        {
            real.Store(place);
            imaginary.Store(place + Width);
        }
    }
}
