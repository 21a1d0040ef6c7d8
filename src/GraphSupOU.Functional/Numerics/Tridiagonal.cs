using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GraphSupOU.Functional;

/// <summary>
/// Householder's reduction of a symmetric matrix to three diagonals. Only its upper triangle is read and kept up to date.
/// </summary>
internal static class Tridiagonal
{
    /// <summary>
    /// While more rows than this are left, the matrix does not fit the nearest caches, and each step makes one pass and not two.
    /// </summary>
    private const int LargeRows = 256;

    /// <summary>
    /// Row k of the third result holds, right of its diagonal, the vector v of the reflection I − vvᵀ that clears column k.
    /// </summary>
    public static (double[] Diagonal, double[] Coupling, Matrix Reflectors) Reduce(Matrix matrix)
    {
        var (n, a) = (matrix.Rows, matrix.Copy());
        double[] diagonal = new double[n], coupling = new double[n], scratch = new double[n];
        for (var k = ReduceLarge(a, diagonal, coupling); k < n; k++)
        {
            diagonal[k] = a[k, k];
            var v = a.RowSpan(k)[(k + 1)..];
            coupling[k] = Householder.Make(v);
            var w = scratch.AsSpan(0, v.Length);
            w.Clear();

            // w = Av, and then A −= vwᵀ + wvᵀ.
            for (var i = 0; i < v.Length; i++)
            {
                var row = a.RowSpan(k + 1 + i)[(k + 1 + i)..];
                w[i] += Vectors.Dot(row, v[i..]);
                Vectors.AddScaled(v[i], row[1..], w[(i + 1)..]);
            }
            Vectors.AddScaled(-0.5 * Vectors.Dot(v, w), v, w);
            Update(a, k + 1, v, w);
        }
        return (diagonal, coupling, a);
    }

    private static void Update(Matrix a, int first, ReadOnlySpan<double> v, ReadOnlySpan<double> w, int rows = int.MaxValue)
    {
        for (var i = 0; i < Math.Min(rows, v.Length); i++)
        {
            var row = a.RowSpan(first + i)[(first + i)..];
            Vectors.AddScaled(-v[i], w[i..], row);
            Vectors.AddScaled(-w[i], v[i..], row);
        }
    }

    /// <summary>
    /// The same steps for the leading rows, with each one's update put off until the next one's product. Gives their number.
    /// </summary>
    private static int ReduceLarge(Matrix a, double[] diagonal, double[] coupling)
    {
        var (n, steps) = (a.Rows, a.Rows - LargeRows);
        if (steps <= 0)
            return 0;

        // These are indexed by column: the reflection that is still to be applied, and the new one with its product in two parts.
        double[] v = new double[n], w = new double[n], next = new double[n];
        double[][] parts = [new double[n], new double[n]];
        for (var k = 0; k < steps; k++)
        {
            if (k % 128 == 127)
                Work.Report("eigenvalues", k, n);
            Update(a, k, v.AsSpan(k), w.AsSpan(k), rows: 1);
            diagonal[k] = a[k, k];
            coupling[k] = Householder.Make(a.RowSpan(k)[(k + 1)..]);
            a.RowSpan(k).CopyTo(next);

            // The rows are cut where the triangle's area is halved.
            int[] cuts = [k + 1, n - (int)((n - k - 1) * Math.Sqrt(0.5)), n];
            Work.For(2, part =>
            {
                Array.Clear(parts[part]);
                for (var i = cuts[part]; i < cuts[part + 1]; i++)
                    Pass(a.RowSpan(i)[i..], v.AsSpan(i), w.AsSpan(i), next.AsSpan(i), parts[part].AsSpan(i));
            });
            (v, next) = (next, v);
            TensorPrimitives.Add<double>(parts[0], parts[1], w);
            Vectors.AddScaled(-0.5 * Vectors.Dot(v.AsSpan(k + 1), w.AsSpan(k + 1)), v.AsSpan(k + 1), w.AsSpan(k + 1));
        }
        Update(a, steps, v.AsSpan(steps), w.AsSpan(steps));
        return steps;
    }

    /// <summary>Applies the last reflection to a row from its diagonal on, and adds that row's part of the product with the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Pass(
        Span<double> row, ReadOnlySpan<double> v, ReadOnlySpan<double> w, ReadOnlySpan<double> next, Span<double> product)
    {
        var (byW, byV, own) = (Vector256.Create(-v[0]), Vector256.Create(-w[0]), Vector256.Create(next[0]));
        var (dots, j, before) = (Vector256<double>.Zero, 0, product[0]);
        fixed (double* a = row, pv = v, pw = w, u = next, p = product)
            for (; j + 4 <= row.Length; j += 4)
            {
                var cell = Vector256.FusedMultiplyAdd(byW, Vector256.Load(pw + j), Vector256.Load(a + j));
                cell = Vector256.FusedMultiplyAdd(byV, Vector256.Load(pv + j), cell);
                cell.Store(a + j);
                dots = Vector256.FusedMultiplyAdd(cell, Vector256.Load(u + j), dots);
                Vector256.FusedMultiplyAdd(own, cell, Vector256.Load(p + j)).Store(p + j);
            }
        var sum = dots[0] + dots[1] + dots[2] + dots[3];
        for (; j < row.Length; j++)
        {
            row[j] -= v[0] * w[j] + w[0] * v[j];
            sum += row[j] * next[j];
            product[j] += next[0] * row[j];
        }

        // The diagonal counts once, so what the pass added to its own entry is dropped.
        product[0] = before + sum;
    }
}
