using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>A square matrix stored by its non-zero entries, row by row.</summary>
internal sealed class SparseMatrix
{
    private readonly int[][] columns;
    private readonly double[][] values;

    /// <summary>From each row's columns and values.</summary>
    public SparseMatrix(int[][] columns, double[][] values) =>
        (this.columns, this.values, Count) = (columns, values, columns.Sum(row => row.Length));

    public int Size => columns.Length;

    /// <summary>The number of non-zero entries.</summary>
    public int Count { get; }

    /// <summary>A non-negative matrix with each non-zero row divided by its sum.</summary>
    public static SparseMatrix NormaliseRows(Matrix matrix)
    {
        var columns = Work.Map(matrix.Rows, i => Enumerable.Range(0, matrix.Columns).Where(j => matrix[i, j] != 0).ToArray());
        return new SparseMatrix(columns, Work.Map(matrix.Rows, i =>
            {
                var total = Vectors.Sum(matrix.RowSpan(i));
                return Array.ConvertAll(columns[i], j => matrix[i, j] / total);
            }));
    }

    public IReadOnlyList<int> ColumnsOf(int row) => columns[row];

    public SparseMatrix Transpose()
    {
        var entries = columns
            .SelectMany((at, row) => at.Select((column, k) => (Row: row, Column: column, Value: values[row][k])))
            .ToLookup(entry => entry.Column);
        int[] all = [.. Enumerable.Range(0, Size)];
        return new(
            Array.ConvertAll(all, i => entries[i].Select(entry => entry.Row).ToArray()),
            Array.ConvertAll(all, i => entries[i].Select(entry => entry.Value).ToArray())
        );
    }

    /// <summary>The sum of squares of each row.</summary>
    public double[] RowSquares() => Array.ConvertAll(values, row => Vectors.Dot(row, row));

    /// <summary>target = this·x, which suits rows with many entries, and an x that fits in the cache.</summary>
    public void Multiply(MatrixView x, MatrixView target)
    {
        var offsets = new int[Size];
        foreach (var (top, weights, used) in Bands)
        {
            for (var k = 0; k < used.Length; k++)
                offsets[k] = x.Offset + used[k] * x.RowStride;
            Stencil.Apply(weights, x.Data, offsets, target.RowRange(top, weights.Rows));
        }
    }

    /// <summary>
    /// The rows a few at a time, as dense blocks of the columns that they use; or singly, where such a block is mostly zeros.
    /// </summary>
    private (int Top, Matrix Weights, int[] Columns)[] Bands =>
        field ??=
        [
            .. from rows in Enumerable.Range(0, Size).Chunk(Stencil.RowsAtOnce)
            let band = Band(rows)
            let isDense = 2 * rows.Sum(row => columns[row].Length) >= band.Weights.Data.Length
            from part in isDense ? [band] : Array.ConvertAll(rows, row => Band([row]))
            select part,
        ];

    private (int Top, Matrix Weights, int[] Columns) Band(int[] rows)
    {
        int[] used = [.. rows.SelectMany(row => columns[row]).Distinct().Order()];
        var weights = new Matrix(rows.Length, used.Length);
        foreach (var (i, row) in rows.Index())
            for (var k = 0; k < columns[row].Length; k++)
                weights[i, Array.BinarySearch(used, columns[row][k])] += values[row][k];
        return (rows[0], weights, used);
    }

    public Matrix ToDense()
    {
        var dense = new Matrix(Size, Size);
        for (var i = 0; i < Size; i++)
            for (var k = 0; k < columns[i].Length; k++)
                dense[i, columns[i][k]] = values[i][k];
        return dense;
    }

    /// <summary>target = factor·this·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(double factor, ReadOnlySpan<double> x, Span<double> target)
    {
        for (var i = 0; i < Size; i++)
        {
            var (at, weights, sum) = (columns[i], values[i], 0.0);
            for (var k = 0; k < at.Length; k++)
                sum += weights[k] * x[at[k]];
            target[i] = factor * sum;
        }
    }

    /// <summary>factor·this·x, on the dense kernel once that is the quicker.</summary>
    public Matrix Times(double factor, Matrix x)
    {
        var result = new Matrix(Size, x.Columns);
        if (Size > 32 && Count > Size * Size / 8)
            MatrixProduct.Add(factor, ToDense().View, x.View, result.View);
        else
            for (var i = 0; i < Size; i++)
                for (var k = 0; k < columns[i].Length; k++)
                    Vectors.AddScaled(factor * values[i][k], x.RowSpan(columns[i][k]), result.RowSpan(i));
        return result;
    }
}
