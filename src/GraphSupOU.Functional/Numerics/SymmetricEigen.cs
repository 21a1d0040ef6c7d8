using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GraphSupOU.Functional;

/// <summary>Eigenvalues, ascending, and orthonormal eigenvectors, one to a row, by Householder reduction and implicit QL.</summary>
internal sealed record SymmetricEigen(double[] Values, Matrix Basis)
{
    /// <summary>The basis is built in strips of this many columns, each of which stays in the cache while it is transformed.</summary>
    private const int Strip = 32;

    /// <summary>The columns that are reflected together, which suits the matrix product better.</summary>
    private const int Panel = 3 * Strip;

    /// <summary>Reflections are applied this many at a time, which turns them into matrix products.</summary>
    private const int Block = 48;

    public static SymmetricEigen Of(Matrix matrix)
    {
        var n = matrix.Rows;
        var (diagonal, coupling, reflectors) = Tridiagonal.Reduce(matrix);
        var sweeps = Diagonalise(diagonal, coupling);
        var order = Enumerable.Range(0, n).OrderBy(i => diagonal[i]).ToArray();
        var blocks = Work.Map((n + Block - 2) / Block, index => Gather(reflectors, index * Block));
        var basis = new Matrix(n, n);
        Work.For(
            (n + Panel - 1) / Panel,
            index =>
            {
                var panel = Reflect(blocks, n, index * Panel, Math.Min(Panel, n - index * Panel));
                var (cells, offset) = Scratch.Aligned(n * Strip);
                for (var start = 0; start < panel.Columns; start += Strip)
                {
                    panel.View.ColumnRange(start, Strip).CopyTo(new MatrixView(cells, offset, n, Strip, Strip, 1));
                    Rotate(sweeps, cells.AsSpan(offset), n);
                    var left = index * Panel + start;
                    for (var i = 0; i < n; i++)
                        cells.AsSpan(offset + order[i] * Strip, Math.Min(Strip, n - left)).CopyTo(basis.RowSpan(i)[left..]);
                }
            },
            n > Panel ? "eigenvectors" : null
        );
        return new SymmetricEigen(Vectors.Create(n, i => diagonal[order[i]]), basis);
    }

    /// <summary>The eigenvalues alone, ascending.</summary>
    public static double[] ValuesOf(Matrix matrix)
    {
        var (diagonal, coupling, _) = Tridiagonal.Reduce(matrix);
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

    /// <summary>
    /// Applies the sweeps to a strip. Each may follow one row behind the one before it, so a batch of them goes up the strip together,
    /// a band at a time, and finds that band in the nearest cache.
    /// </summary>
    private static void Rotate(List<Sweep> sweeps, Span<double> strip, int rows)
    {
        const int Batch = 24, Band = 64;
        for (var first = 0; first < sweeps.Count; first += Batch)
            for (var top = rows; top > -Batch; top -= Band)
                for (var k = 0; k < Math.Min(Batch, sweeps.Count - first); k++)
                    sweeps[first + k].Apply(strip, Strip, top + k, top + k - Band);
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
        /// <summary>Applies those whose lower row is from one row up to just below another.</summary>
        public void Apply(Span<double> strip, int width, int from, int until)
        {
            var (first, end) = (Math.Max(High - from, 0), Math.Min(High - until, Turns.Length / 2));
            if (first >= end)
                return;
            if (Vector512.IsHardwareAccelerated)
                Apply<Lanes512, Vector512<double>>(strip, width, first, end);
            else if (Vector256.IsHardwareAccelerated)
                Apply<Lanes256, Vector256<double>>(strip, width, first, end);
            else
                Apply<Lanes128, Vector128<double>>(strip, width, first, end);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private unsafe void Apply<TLanes, TVector>(Span<double> strip, int width, int first, int end)
            where TLanes : struct, ILanes<TVector>
            where TVector : struct
        {
            // Each rotation hands its upper row to the next, so four vectors of it stay in registers all the way.
            var lane = TLanes.Width;
            fixed (
                double* cells = strip,
                    turns = Turns
            )
                for (var left = 0; left < width; left += 4 * lane)
                {
                    var lower = cells + (High - first) * width + left;
                    TVector y0 = TLanes.Load(lower),
                        y1 = TLanes.Load(lower + lane),
                        y2 = TLanes.Load(lower + 2 * lane),
                        y3 = TLanes.Load(lower + 3 * lane);
                    for (double* turn = turns + 2 * first, last = turns + 2 * end; turn < last; turn += 2, lower -= width)
                    {
                        TVector cosine = TLanes.Broadcast(turn[0]),
                            sine = TLanes.Broadcast(turn[1]),
                            minus = TLanes.Broadcast(-turn[1]);
                        y0 = Turn<TLanes, TVector>(cosine, sine, minus, y0, lower, width);
                        y1 = Turn<TLanes, TVector>(cosine, sine, minus, y1, lower + lane, width);
                        y2 = Turn<TLanes, TVector>(cosine, sine, minus, y2, lower + 2 * lane, width);
                        y3 = Turn<TLanes, TVector>(cosine, sine, minus, y3, lower + 3 * lane, width);
                    }
                    TLanes.Store(y0, lower);
                    TLanes.Store(y1, lower + lane);
                    TLanes.Store(y2, lower + 2 * lane);
                    TLanes.Store(y3, lower + 3 * lane);
                }
        }

        /// <summary>Rotates the row above with y, stores the lower result and returns the upper.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static unsafe TVector Turn<TLanes, TVector>(
            TVector cosine,
            TVector sine,
            TVector minusSine,
            TVector y,
            double* lower,
            int width
        )
            where TLanes : struct, ILanes<TVector>
            where TVector : struct
        {
            var x = TLanes.Load(lower - width);
            TLanes.Store(TLanes.MultiplyAdd(sine, x, TLanes.Multiply(cosine, y)), lower);
            return TLanes.MultiplyAdd(minusSine, y, TLanes.Multiply(cosine, x));
        }
    }
}
