using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GraphSupOU.Functional;

/// <summary>Eigenvalues, ascending, and orthonormal eigenvectors, one to a row, by Householder reduction and implicit QL.</summary>
internal sealed record SymmetricEigen(double[] Values, Matrix Basis)
{
    /// <summary>The basis is built in strips of this many columns, each of which stays in the cache while it is transformed.</summary>
    private const int Strip = 64;

    /// <summary>Reflections are applied this many at a time, which turns them into matrix products.</summary>
    private const int Block = 48;

    public static SymmetricEigen Of(Matrix matrix)
    {
        var n = matrix.Rows;
        var (diagonal, coupling, reflectors) = Tridiagonalise(matrix);
        var sweeps = Diagonalise(diagonal, coupling);
        var order = Enumerable.Range(0, n).OrderBy(i => diagonal[i]).ToArray();
        var blocks = Work.Map((n + Block - 2) / Block, index => Gather(reflectors, index * Block));
        var basis = new Matrix(n, n);
        Work.For(
            (n + Strip - 1) / Strip,
            index =>
            {
                int left = index * Strip,
                    width = Math.Min(Strip, n - left);
                var strip = Reflect(blocks, n, left, width);
                foreach (var sweep in sweeps)
                    sweep.Apply(strip.Data, strip.Columns);
                for (var i = 0; i < n; i++)
                    strip.RowSpan(order[i])[..width].CopyTo(basis.RowSpan(i)[left..]);
            },
            n > Strip ? "eigenvectors" : null
        );
        return new SymmetricEigen(Vectors.Create(n, i => diagonal[order[i]]), basis);
    }

    /// <summary>The eigenvalues alone, ascending.</summary>
    public static double[] ValuesOf(Matrix matrix)
    {
        var (diagonal, coupling, _) = Tridiagonalise(matrix);
        Diagonalise(diagonal, coupling);
        Array.Sort(diagonal);
        return diagonal;
    }

    /// <summary>The matrix with a function applied to each eigenvalue.</summary>
    public Matrix Map(Func<double, double> function) => ScaledColumns(function) * Basis;

    /// <summary>The eigenvectors as columns, each multiplied by a function of its eigenvalue.</summary>
    public Matrix ScaledColumns(Func<double, double> function)
    {
        var scales = Array.ConvertAll(Values, value => function(value));
        return Matrix.Create(Basis.Rows, Basis.Rows, (i, j) => Basis[j, i] * scales[j]);
    }

    /// <summary>
    /// Row k of the third result holds, right of its diagonal, the vector v of the reflection I − vvᵀ that clears column k.
    /// </summary>
    private static (double[] Diagonal, double[] Coupling, Matrix Reflectors) Tridiagonalise(Matrix matrix)
    {
        var n = matrix.Rows;
        var a = matrix.Copy();
        double[] diagonal = new double[n],
            coupling = new double[n],
            scratch = new double[n];
        for (var k = 0; k < n; k++)
        {
            if (k % 128 == 127)
                Work.Report("eigenvalues", k, n);
            diagonal[k] = a[k, k];
            var v = a.RowSpan(k)[(k + 1)..];
            coupling[k] = Householder.Make(v);
            var w = scratch.AsSpan(0, v.Length);
            w.Clear();
            // Only the upper triangle is read and kept up to date: w = Av, then A −= vwᵀ + wvᵀ.
            for (var i = 0; i < v.Length; i++)
            {
                var row = a.RowSpan(k + 1 + i)[(k + 1 + i)..];
                w[i] += Vectors.Dot(row, v[i..]);
                Vectors.AddScaled(v[i], row[1..], w[(i + 1)..]);
            }
            Vectors.AddScaled(-0.5 * Vectors.Dot(v, w), v, w);
            for (var i = 0; i < v.Length; i++)
            {
                var row = a.RowSpan(k + 1 + i)[(k + 1 + i)..];
                Vectors.AddScaled(-v[i], w[i..], row);
                Vectors.AddScaled(-w[i], v[i..], row);
            }
        }
        return (diagonal, coupling, a);
    }

    /// <summary>
    /// The reflections from a first one on, as I − VᵀY. With their vectors as the rows of V, row k of Y is vₖ − Σ (vₖ·vⱼ)yⱼ over j &lt; k.
    /// Both leave out the leading columns, which are zero.
    /// </summary>
    private static (Matrix V, Matrix Y) Gather(Matrix reflectors, int first)
    {
        var length = reflectors.Rows - first - 1;
        var v = new Matrix(Math.Min(Block, length), length);
        for (var k = 0; k < v.Rows; k++)
            reflectors.RowSpan(first + k)[(first + k + 1)..].CopyTo(v.RowSpan(k)[k..]);
        var y = v.Copy();
        for (var k = 1; k < v.Rows; k++)
            for (var j = 0; j < k; j++)
                Vectors.AddScaled(-Vectors.Dot(v.RowSpan(k), v.RowSpan(j)), y.RowSpan(j), y.RowSpan(k));
        return (v, y);
    }

    /// <summary>Some columns of the product of all the reflections, padded to groups of four vectors.</summary>
    private static Matrix Reflect((Matrix V, Matrix Y)[] blocks, int n, int left, int width)
    {
        var columns = new Matrix(n, (width + 31) / 32 * 32);
        for (var j = 0; j < width; j++)
            columns[left + j, j] = 1;
        foreach (var (v, y) in blocks)
        {
            var moved = columns.View.RowRange(n - v.Columns, v.Columns);
            MatrixProduct.Add(-1, v.View.Transposed, MatrixProduct.Of(y.View, moved).View, moved);
        }
        return columns;
    }

    /// <summary>Turns the diagonal into the eigenvalues, and returns the plane rotations that did it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<Sweep> Diagonalise(double[] d, double[] e)
    {
        var sweeps = new List<Sweep>();
        var negligible = 0.0;
        for (var i = 0; i < d.Length; i++)
            negligible = Math.Max(negligible, 1e-16 * (Math.Abs(d[i]) + Math.Abs(e[i])));
        for (var low = 0; low < d.Length; low++)
            for (var attempt = 0; attempt < 100; attempt++)
            {
                var high = low;
                while (high < d.Length - 1 && Math.Abs(e[high]) > negligible)
                    high++;
                if (high == low)
                    break;
                var gap = (d[low + 1] - d[low]) / (2 * e[low]);
                var lead = d[high] - d[low] + e[low] / (gap + Math.CopySign(double.Hypot(gap, 1), gap));
                double sine = 1,
                    cosine = 1,
                    carried = 0;
                var turns = new double[2 * (high - low)];
                for (var i = high - 1; i >= low; i--)
                {
                    double bulge = sine * e[i],
                        kept = cosine * e[i],
                        length = Length(bulge, lead);
                    e[i + 1] = length;
                    (sine, cosine) = length == 0 ? (0, 1) : (bulge / length, lead / length);
                    var lower = d[i + 1] - carried;
                    var mixed = (d[i] - lower) * sine + 2 * cosine * kept;
                    carried = sine * mixed;
                    d[i + 1] = lower + carried;
                    lead = cosine * mixed - kept;
                    (turns[2 * (high - 1 - i)], turns[2 * (high - 1 - i) + 1]) = (cosine, sine);
                }
                (d[low], e[low], e[high]) = (d[low] - carried, lead, 0);
                sweeps.Add(new Sweep(high, turns));
            }
        return sweeps;
    }

    /// <summary>Hypot is several times slower, and needed only where the squares could overflow or vanish.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Length(double x, double y) =>
        x * x + y * y is > 1e-280 and < 1e280 and var square ? Math.Sqrt(square) : double.Hypot(x, y);

    /// <summary>Rotations of neighbouring rows, from row High upwards, as pairs of cosine and sine.</summary>
    private sealed record Sweep(int High, double[] Turns)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Apply(double[] strip, int width)
        {
            var cells = MemoryMarshal.Cast<double, Vector<double>>(strip.AsSpan());
            var stride = width / Vector<double>.Count;

            // Each rotation hands its upper row to the next, so four vectors of it stay in registers for the whole sweep.
            for (var left = 0; left < stride; left += 4)
            {
                ref var lower = ref cells[High * stride + left];
                Vector<double> y0 = lower,
                    y1 = Unsafe.Add(ref lower, 1),
                    y2 = Unsafe.Add(ref lower, 2),
                    y3 = Unsafe.Add(ref lower, 3);
                for (var k = 0; k < Turns.Length; k += 2)
                {
                    Vector<double> cosine = new(Turns[k]),
                        sine = new(Turns[k + 1]);
                    ref var upper = ref Unsafe.Subtract(ref lower, stride);
                    y0 = Turn(cosine, sine, upper, y0, out lower);
                    y1 = Turn(cosine, sine, Unsafe.Add(ref upper, 1), y1, out Unsafe.Add(ref lower, 1));
                    y2 = Turn(cosine, sine, Unsafe.Add(ref upper, 2), y2, out Unsafe.Add(ref lower, 2));
                    y3 = Turn(cosine, sine, Unsafe.Add(ref upper, 3), y3, out Unsafe.Add(ref lower, 3));
                    lower = ref upper;
                }
                (lower, Unsafe.Add(ref lower, 1), Unsafe.Add(ref lower, 2), Unsafe.Add(ref lower, 3)) = (y0, y1, y2, y3);
            }
        }

        /// <summary>Rotates x above y, stores the lower result and returns the upper.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector<double> Turn(
            Vector<double> cosine,
            Vector<double> sine,
            Vector<double> x,
            Vector<double> y,
            out Vector<double> lower
        )
        {
            lower = Vector.MultiplyAddEstimate(sine, x, cosine * y);
            return Vector.MultiplyAddEstimate(-sine, y, cosine * x);
        }
    }
}
