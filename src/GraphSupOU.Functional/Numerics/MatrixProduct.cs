using System.Runtime.Intrinsics;

namespace GraphSupOU.Functional;

/// <summary>Matrix products on the widest kernel that the processor has, over all cores.</summary>
internal static class MatrixProduct
{
    /// <summary>Multiples of every kernel's tile, so that the cut into tasks moves no entry to an edge tile.</summary>
    private const int TaskRows = 768,
        TaskColumns = 1440;

    public static ProductKernel Kernel { get; } =
        Vector512.IsHardwareAccelerated ? new ProductKernel<Lanes512, Vector512<double>>()
        : Vector256.IsHardwareAccelerated ? new ProductKernel<Lanes256, Vector256<double>>()
        : new ProductKernel<Lanes128, Vector128<double>>();

    public static Matrix Of(MatrixView left, MatrixView right, string? stage = null)
    {
        var result = new Matrix(left.Rows, right.Columns);
        Add(1, left, right, result.View, stage);
        return result;
    }

    /// <summary>factor·x·xᵀ, exactly symmetric, computing only the blocks on and below the diagonal.</summary>
    public static Matrix Gram(MatrixView x, double factor = 1)
    {
        const int Band = 192;
        var result = new Matrix(x.Rows, x.Rows);
        var bands = (x.Rows + Band - 1) / Band;
        Work.For(
            bands,
            task =>
            {
                int top = (bands - 1 - task) * Band,
                    rows = Math.Min(Band, x.Rows - top);
                if (RowProducts.Suits(x, x))
                    RowProducts.Add(factor, x, x, result.View, lowerOnly: true);
                else
                    Add(factor, x.RowRange(top, rows), x.RowRange(0, top + rows).Transposed, result.View.Block(top, rows, 0, top + rows));
            },
            bands > 1 ? "covariance" : null
        );
        for (var i = 0; i < x.Rows; i++)
            for (var j = 0; j < i; j++)
                result[j, i] = result[i, j];
        return result;
    }

    /// <summary>Overwrites z with square·z, a stretch of columns at a time, so that a long series is never held twice.</summary>
    public static Matrix ApplyInPlace(Matrix square, Matrix z, string stage, bool lowerTriangular = false)
    {
        const int Stretch = 960;
        var band = lowerTriangular ? 384 : z.Rows;
        Work.For(
            (z.Columns + Stretch - 1) / Stretch,
            () => new Matrix(z.Rows, Math.Min(Stretch, z.Columns)),
            (index, product) =>
            {
                int start = index * Stretch,
                    count = Math.Min(Stretch, z.Columns - start);
                Array.Clear(product.Data);
                for (var top = 0; top < z.Rows; top += band)
                {
                    var end = Math.Min(top + band, z.Rows);
                    Kernel.Add(
                        1,
                        square.View.Block(top, end - top, 0, end),
                        z.View.Block(0, end, start, count),
                        product.View.Block(top, end - top, 0, count)
                    );
                }
                for (var row = 0; row < z.Rows; row++)
                    product.RowSpan(row)[..count].CopyTo(z.RowSpan(row)[start..]);
            },
            stage
        );
        return z;
    }

    /// <summary>target += factor·left·right.</summary>
    public static void Add(double factor, MatrixView left, MatrixView right, MatrixView target, string? stage = null)
    {
        if (left.Columns != right.Rows || target.Rows != left.Rows || target.Columns != right.Columns || target.ColumnStride != 1)
            throw new ArgumentException(
                $"A {left.Rows} × {left.Columns} matrix cannot be multiplied by a {right.Rows} × {right.Columns} one."
            );
        if (RowProducts.Suits(left, right.Transposed))
        {
            RowProducts.Add(factor, left, right.Transposed, target);
            return;
        }
        if ((double)left.Rows * left.Columns * right.Columns < 2e6)
        {
            Kernel.Add(factor, left, right, target);
            return;
        }
        int down = (left.Rows + TaskRows - 1) / TaskRows,
            across = (right.Columns + TaskColumns - 1) / TaskColumns;
        int height = EvenShare(left.Rows, down),
            width = EvenShare(right.Columns, across);
        Work.For(
            down * across,
            task =>
            {
                int i = Math.Min(task % down * height, left.Rows),
                    rows = Math.Min(height, left.Rows - i);
                int j = Math.Min(task / down * width, right.Columns),
                    columns = Math.Min(width, right.Columns - j);
                Kernel.Add(factor, left.RowRange(i, rows), right.ColumnRange(j, columns), target.Block(i, rows, j, columns));
            },
            stage
        );
    }

    private static int EvenShare(int size, int parts) => ((size + parts - 1) / parts + 23) / 24 * 24;
}
