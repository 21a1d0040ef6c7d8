using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>The eigenvalues of a real matrix, with no vectors: Hessenberg reduction, then Francis's double-shift QR.</summary>
internal static class GeneralEigen
{
    /// <summary>A real eigenvalue has an imaginary part of exactly zero. Those that do not converge are NaN.</summary>
    public static Complex[] Values(Matrix matrix) => OfHessenberg(ToHessenberg(matrix));

    /// <summary>The eigenvalues of an upper Hessenberg matrix, which is overwritten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex[] OfHessenberg(Matrix hessenberg)
    {
        const double Epsilon = 2.2e-16;
        int n = hessenberg.Rows,
            steps = 0;
        var h = hessenberg.Data;
        var values = new Complex[n];
        var floor = 1e-3 * Epsilon * Vectors.Norm(h) / Math.Max(n, 1);
        for (var high = n - 1; high >= 0;)
        {
            var low = high;
            while (
                low > 0
                && Math.Abs(h[low * n + low - 1])
                    > Math.Max(floor, Epsilon * (Math.Abs(h[(low - 1) * (n + 1)]) + Math.Abs(h[low * (n + 1)])))
            )
                low--;
            if (low == high)
            {
                values[high] = h[high * (n + 1)];
                (high, steps) = (high - 1, 0);
                continue;
            }
            double a = h[(high - 1) * (n + 1)],
                b = h[(high - 1) * n + high],
                c = h[high * n + high - 1],
                d = h[high * (n + 1)];
            if (low == high - 1)
            {
                double middle = (a + d) / 2,
                    discriminant = (a - d) * (a - d) / 4 + b * c,
                    root = Math.Sqrt(Math.Abs(discriminant));
                var half = discriminant >= 0 ? new Complex(root, 0) : new Complex(0, root);
                (values[low], values[high]) = (middle + half, middle - half);
                (high, steps) = (high - 2, 0);
                continue;
            }
            if (++steps > 300)
            {
                values.AsSpan(0, high + 1).Fill(Complex.NaN);
                break;
            }
            if (n > 100)
                Work.ThrowIfCancelled();
            // An occasional unrelated shift breaks the cycles that permutation-like matrices fall into.
            var nudge = Math.Abs(c) + Math.Abs(h[(high - 1) * n + high - 2]);
            var (trace, determinant) =
                steps % 10 == 0
                    ? (2 * d + 1.4 * nudge, (d + 0.7 * nudge) * (d + 0.7 * nudge) + 0.4 * nudge * nudge)
                    : (a + d, a * d - b * c);
            ChaseBulge(h, n, low, high, trace, determinant);
        }
        return values;
    }

    /// <summary>One QR step on rows low..high, with the two shifts whose sum and product are given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void ChaseBulge(double[] data, nint n, nint low, nint high, double trace, double determinant)
    {
        fixed (double* h = data)
        {
            var corner = h + low * (n + 1);
            var x = corner[0] * (corner[0] - trace) + corner[1] * corner[n] + determinant;
            var y = corner[n] * (corner[0] + corner[n + 1] - trace);
            var z = corner[n] * corner[2 * n + 1];
            for (var k = low; k < high; k++)
            {
                // The last reflection has only two rows. Aliasing the third to the second, with a zero weight, keeps one loop.
                nint third = k < high - 1 ? 2 : 1;
                double* r0 = h + k * n,
                    r1 = r0 + n,
                    r2 = r0 + third * n;
                if (k > low)
                    (x, y, z) = (r0[k - 1], r1[k - 1], third == 2 ? r2[k - 1] : 0);
                var norm = Math.CopySign(Math.Sqrt(x * x + y * y + z * z), x);
                if (norm == 0)
                    continue;
                if (k > low)
                    (r0[k - 1], r1[k - 1], r2[k - 1]) = (-norm, 0, 0);
                double overHead = 1 / (x + norm),
                    overNorm = -1 / norm;
                double v1 = y * overHead,
                    v2 = z * overHead,
                    t0 = (x + norm) * overNorm,
                    t1 = y * overNorm,
                    t2 = z * overNorm;

                // The next reflection waits for the first columns, which go singly. The vectors end at the last, as they did a step ago.
                var j = k;
                for (var end = high - Math.Max(high - k - 2, 0) / Vector<double>.Count * Vector<double>.Count; j <= end; j++)
                    Reflect(r0 + j, r1 + j, r2 + j, v1, v2, t0, t1, t2);
                for (; j <= high; j += Vector<double>.Count)
                {
                    Vector<double> p = Vector.Load(r0 + j),
                        q = Vector.Load(r1 + j),
                        r = Vector.Load(r2 + j),
                        sum = Vector.MultiplyAddEstimate(new(v2), r, Vector.MultiplyAddEstimate(new(v1), q, p));
                    Vector.MultiplyAddEstimate(new(t2), sum, r).Store(r2 + j);
                    Vector.MultiplyAddEstimate(new(t1), sum, q).Store(r1 + j);
                    Vector.MultiplyAddEstimate(new(t0), sum, p).Store(r0 + j);
                }
                for (double* row = h + Math.Min(k + 3, high) * n + k, top = h + low * n; row >= top; row -= n)
                    Reflect(row, row + 1, row + third, v1, v2, t0, t1, t2);
            }
        }
    }

    /// <summary>Adds to three entries (t0, t1, t2) times their product with (1, v1, v2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Reflect(double* first, double* second, double* third, double v1, double v2, double t0, double t1, double t2)
    {
        double p = *first, q = *second, r = *third, sum = double.MultiplyAddEstimate(v2, r, double.MultiplyAddEstimate(v1, q, p));
        *third = double.MultiplyAddEstimate(t2, sum, r);
        *second = double.MultiplyAddEstimate(t1, sum, q);
        *first = double.MultiplyAddEstimate(t0, sum, p);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Matrix ToHessenberg(Matrix matrix)
    {
        // Rows are padded with zeros to whole vectors, and so is the reflection's vector v.
        var (n, width) = (matrix.Rows, Vector<double>.Count);
        var h = new Matrix(n, (n + width - 1) / width * width);
        matrix.View.CopyTo(h.View);
        double[] v = new double[h.Columns], left = new double[h.Columns];
        for (var k = 0; k < n - 2; k++)
        {
            if (n > 100)
                Work.ThrowIfCancelled();
            v[k] = 0;
            for (var i = k + 1; i < n; i++)
                (v[i], h[i, k]) = (h[i, k], 0);
            h[k + 1, k] = Householder.Make(v.AsSpan(k + 1, n - k - 1));
            ReflectBothSides(h, k + 1, v, left);
        }
        return h.View.ColumnRange(0, n).ToMatrix();
    }

    /// <summary>H ← (I − vvᵀ)·H·(I − vvᵀ), where v is zero before a first entry, and H's columns before that one are done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void ReflectBothSides(Matrix matrix, nint first, double[] vector, double[] scratch)
    {
        nint n = matrix.Rows, stride = matrix.Columns, width = Vector<double>.Count, start = first / width * width;
        fixed (double* h = matrix.Data, v = vector, w = scratch)
        {
            scratch.AsSpan().Clear();
            for (var i = first; i < n; i++)
                for (var j = start; j < stride; j += width)
                    Vector.MultiplyAddEstimate(new(v[i]), Vector.Load(h + i * stride + j), Vector.Load(w + j)).Store(w + j);
            for (var j = start; j < first; j++)
                w[j] = 0;
            var both = Vectors.Dot(vector, scratch);
            for (nint i = 0; i < n; i++)
            {
                var row = h + i * stride;
                var products = Vector<double>.Zero;
                for (var j = start; j < stride; j += width)
                    products = Vector.MultiplyAddEstimate(Vector.Load(row + j), Vector.Load(v + j), products);
                Vector<double> byW = new(-v[i]), byV = new(v[i] * both - Vector.Sum(products));
                for (var j = start; j < stride; j += width)
                    Vector
                        .MultiplyAddEstimate(
                            byV,
                            Vector.Load(v + j),
                            Vector.MultiplyAddEstimate(byW, Vector.Load(w + j), Vector.Load(row + j))
                        )
                        .Store(row + j);
            }
        }
    }
}
