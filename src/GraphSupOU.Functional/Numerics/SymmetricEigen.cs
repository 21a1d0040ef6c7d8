using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>Eigenvalues, ascending, and orthonormal eigenvectors, one to a row, by Householder reduction and implicit QL.</summary>
internal sealed record SymmetricEigen(double[] Values, Matrix Basis)
{
    private const int Strip = PlaneRotations.Strip;

    /// <summary>The columns that are reflected together, which suits the matrix product better.</summary>
    private const int Panel = 3 * Strip;

    /// <summary>Reflections are applied this many at a time, which turns them into matrix products.</summary>
    private const int Block = 48;

    /// <summary>An eigenvalue takes two or three sweeps. One that takes this many never settles.</summary>
    private const int MostSweeps = 100;

    public static SymmetricEigen Of(Matrix matrix)
    {
        var n = matrix.Rows;
        var (diagonal, coupling, reflectors) = Tridiagonal.Reduce(matrix);
        var rotations = new PlaneRotations(Diagonalise(diagonal, coupling), n);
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
                    rotations.Apply(cells.AsSpan(offset, n * Strip));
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

    /// <summary>Turns the diagonal into the eigenvalues, and returns the plane rotations that did it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<PlaneRotations.Sweep> Diagonalise(double[] d, double[] e)
    {
        var sweeps = new List<PlaneRotations.Sweep>();
        var negligible = 0.0;
        for (var i = 0; i < d.Length; i++)
            negligible = Math.Max(negligible, 1e-16 * (Math.Abs(d[i]) + Math.Abs(e[i])));
        for (var low = 0; low < d.Length; low++)
            for (var attempt = 0; ; attempt++)
            {
                if (attempt == MostSweeps || !double.IsFinite(negligible + d[low]))
                    throw SupOUException.SolveFailed();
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
                sweeps.Add(new(high, turns));
            }
        return sweeps;
    }

    /// <summary>Hypot is several times slower, and needed only where the squares could overflow or vanish.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Length(double x, double y) =>
        x * x + y * y is > 1e-280 and < 1e280 and var square ? Math.Sqrt(square) : double.Hypot(x, y);
}
