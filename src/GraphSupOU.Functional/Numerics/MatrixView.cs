using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>A window on an array as a matrix with any strides, so that blocks and transposes cost no copy.</summary>
internal readonly record struct MatrixView(double[] Data, int Offset, int Rows, int Columns, int RowStride, int ColumnStride)
{
    public MatrixView Transposed => new(Data, Offset, Columns, Rows, ColumnStride, RowStride);

    public MatrixView Block(int row, int rows, int column, int columns) =>
        row < 0 || column < 0 || rows < 0 || columns < 0 || row + rows > Rows || column + columns > Columns
            ? throw new ArgumentOutOfRangeException(nameof(row), "The block lies outside the matrix.")
            : new(Data, Offset + row * RowStride + column * ColumnStride, rows, columns, RowStride, ColumnStride);

    public MatrixView RowRange(int first, int count) => Block(first, count, 0, Columns);

    public MatrixView ColumnRange(int first, int count) => Block(0, Rows, first, count);

    /// <summary>One row, whose entries must be contiguous.</summary>
    public Span<double> RowSpan(int row) => Data.AsSpan(Offset + row * RowStride, Columns);

    public Matrix ToMatrix()
    {
        var result = Matrix.Unset(Rows, Columns);
        CopyTo(result.View);
        return result;
    }

    /// <summary>Copies in tiles, which keeps a transposing copy in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(MatrixView target)
    {
        const int Tile = 32;
        if (ColumnStride == 1 && target.ColumnStride == 1)
        {
            for (var i = 0; i < Rows; i++)
                Data.AsSpan(Offset + i * RowStride, Columns).CopyTo(target.Data.AsSpan(target.Offset + i * target.RowStride));
            return;
        }
        for (var top = 0; top < Rows; top += Tile)
            for (var left = 0; left < Columns; left += Tile)
                for (var i = top; i < Math.Min(top + Tile, Rows); i++)
                {
                    int from = Offset + i * RowStride,
                        to = target.Offset + i * target.RowStride,
                        end = Math.Min(left + Tile, Columns);
                    for (var j = left; j < end; j++)
                        target.Data[to + j * target.ColumnStride] = Data[from + j * ColumnStride];
                }
    }
}
