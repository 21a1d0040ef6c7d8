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
                    overNorm = 1 / norm;
                double v1 = y * overHead,
                    v2 = z * overHead,
                    t0 = (x + norm) * overNorm,
                    t1 = y * overNorm,
                    t2 = z * overNorm;
                var j = k;
                for (; j + Vector<double>.Count <= high + 1; j += Vector<double>.Count)
                {
                    Vector<double> p = Vector.Load(r0 + j),
                        q = Vector.Load(r1 + j),
                        r = Vector.Load(r2 + j),
                        sum = p + v1 * q + v2 * r;
                    (r - t2 * sum).Store(r2 + j);
                    (q - t1 * sum).Store(r1 + j);
                    (p - t0 * sum).Store(r0 + j);
                }
                for (; j <= high; j++)
                {
                    double p = r0[j],
                        q = r1[j],
                        r = r2[j],
                        sum = p + v1 * q + v2 * r;
                    (r2[j], r1[j], r0[j]) = (r - t2 * sum, q - t1 * sum, p - t0 * sum);
                }
                for (double* row = h + Math.Min(k + 3, high) * n + k, top = h + low * n; row >= top; row -= n)
                {
                    double p = row[0],
                        q = row[1],
                        r = row[third],
                        sum = p + v1 * q + v2 * r;
                    (row[third], row[1], row[0]) = (r - t2 * sum, q - t1 * sum, p - t0 * sum);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Matrix ToHessenberg(Matrix matrix)
    {
        var n = matrix.Rows;
        var h = matrix.Copy();
        double[] reflector = new double[n],
            combined = new double[n];
        for (var k = 0; k < n - 2; k++)
        {
            if (n > 100)
                Work.ThrowIfCancelled();
            Span<double> v = reflector.AsSpan(k + 1),
                w = combined.AsSpan(k + 1);
            for (var i = 0; i < v.Length; i++)
                (v[i], h[k + 1 + i, k]) = (h[k + 1 + i, k], 0);
            h[k + 1, k] = Householder.Make(v);
            w.Clear();
            for (var i = 0; i < v.Length; i++)
                Vectors.AddScaled(v[i], h.RowSpan(k + 1 + i)[(k + 1)..], w);
            for (var i = 0; i < n; i++)
            {
                var row = h.RowSpan(i)[(k + 1)..];
                if (i > k)
                    Vectors.AddScaled(-reflector[i], w, row);
                Vectors.AddScaled(-Vectors.Dot(row, v), v, row);
            }
        }
        return h;
    }
}
