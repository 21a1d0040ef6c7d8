using System.Buffers;
using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>The single-threaded matrix product: operands packed into panels, and a tile of the result held in registers.</summary>
internal abstract class ProductKernel
{
    /// <summary>target += factor·left·right. The target's rows must be contiguous.</summary>
    public abstract void Add(double factor, MatrixView left, MatrixView right, MatrixView target);
}

internal sealed unsafe class ProductKernel<TLanes, TVector> : ProductKernel
    where TLanes : struct, ILanes<TVector>
    where TVector : struct
{
    private const int DepthBlock = 256,
        RowBlock = 1024,
        ColumnBlock = 240,
        Alignment = 8;

    private static int TileColumns => 3 * TLanes.Width;

    public override void Add(double factor, MatrixView left, MatrixView right, MatrixView target)
    {
        var depthBlock = Math.Min(DepthBlock, left.Columns);
        var leftSize = RoundUp(Math.Min(RowBlock, left.Rows), Alignment) * depthBlock;
        var buffer = ArrayPool<double>.Shared.Rent(
            leftSize + RoundUp(Math.Min(ColumnBlock, right.Columns), TileColumns) * depthBlock + Alignment
        );
        fixed (double* start = buffer)
        {
            double* a = Align(start),
                b = a + leftSize;
            for (var i = 0; i < left.Rows; i += RowBlock)
                for (var k = 0; k < left.Columns; k += DepthBlock)
                {
                    int rows = Math.Min(RowBlock, left.Rows - i),
                        depth = Math.Min(DepthBlock, left.Columns - k);
                    Pack(left.Block(i, rows, k, depth), TLanes.TileRows, a);
                    for (var j = 0; j < right.Columns; j += ColumnBlock)
                    {
                        var columns = Math.Min(ColumnBlock, right.Columns - j);
                        Pack(right.Block(k, depth, j, columns).Transposed, TileColumns, b);
                        Multiply(factor, a, b, depth, target.Block(i, rows, j, columns));
                    }
                }
        }
        ArrayPool<double>.Shared.Return(buffer);
    }

    private static int RoundUp(int value, int unit) => (value + unit - 1) / unit * unit;

    private static double* Align(double* pointer) => (double*)(((nuint)pointer + 63) & ~(nuint)63);

    /// <summary>Lays the rows out in panels of the given height, column after column, padded with zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack(MatrixView source, int height, double* packed)
    {
        nint rowStride = source.RowStride,
            columnStride = source.ColumnStride;
        var depth = source.Columns;
        fixed (double* data = source.Data)
            for (var top = 0; top < source.Rows; top += height, packed += height * depth)
            {
                var rows = Math.Min(height, source.Rows - top);
                var from = data + source.Offset + top * rowStride;
                if (rows < height)
                    new Span<double>(packed, height * depth).Clear();
                var done = 0;
                if (rowStride == 1)
                {
                    done = rows / TLanes.Width * TLanes.Width;
                    for (var k = 0; k < depth; k++)
                        for (var i = 0; i < done; i += TLanes.Width)
                            TLanes.Store(TLanes.Load(from + k * columnStride + i), packed + k * height + i);
                }
                for (; done + 4 <= rows; done += 4)
                {
                    double* cell = from + done * rowStride,
                        to = packed + done;
                    for (var k = 0; k < depth; k++, cell += columnStride, to += height)
                        (to[0], to[1], to[2], to[3]) = (cell[0], cell[rowStride], cell[2 * rowStride], cell[3 * rowStride]);
                }
                for (; done < rows; done++)
                    for (var k = 0; k < depth; k++)
                        packed[k * height + done] = from[done * rowStride + k * columnStride];
            }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(double factor, double* a, double* b, int depth, MatrixView target)
    {
        var edge = stackalloc double[TLanes.TileRows * TileColumns];
        fixed (double* data = target.Data)
            for (var i = 0; i < target.Rows; i += TLanes.TileRows)
                for (var j = 0; j < target.Columns; j += TileColumns)
                {
                    int rows = Math.Min(TLanes.TileRows, target.Rows - i),
                        columns = Math.Min(TileColumns, target.Columns - j);
                    var c = data + target.Offset + (nint)i * target.RowStride + j;
                    if (rows == TLanes.TileRows && columns == TileColumns)
                    {
                        Tile(factor, a + i * depth, b + j * depth, depth, c, target.RowStride);
                        continue;
                    }
                    new Span<double>(edge, TLanes.TileRows * TileColumns).Clear();
                    Tile(factor, a + i * depth, b + j * depth, depth, edge, TileColumns);
                    for (var r = 0; r < rows; r++)
                        for (var s = 0; s < columns; s++)
                            c[(nint)r * target.RowStride + s] += edge[r * TileColumns + s];
                }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Tile(double factor, double* a, double* b, int depth, double* c, nint stride)
    {
        Row r0 = default,
            r1 = default,
            r2 = default,
            r3 = default,
            r4 = default,
            r5 = default,
            r6 = default,
            r7 = default;
        for (var k = 0; k < depth; k++, a += TLanes.TileRows, b += 3 * TLanes.Width)
        {
            TVector x = TLanes.Load(b),
                y = TLanes.Load(b + TLanes.Width),
                z = TLanes.Load(b + 2 * TLanes.Width);
            r0.Add(a[0], x, y, z);
            r1.Add(a[1], x, y, z);
            r2.Add(a[2], x, y, z);
            r3.Add(a[3], x, y, z);
            if (TLanes.TileRows == 8)
            {
                r4.Add(a[4], x, y, z);
                r5.Add(a[5], x, y, z);
                r6.Add(a[6], x, y, z);
                r7.Add(a[7], x, y, z);
            }
        }
        var scale = TLanes.Broadcast(factor);
        r0.AddTo(c, scale);
        r1.AddTo(c + stride, scale);
        r2.AddTo(c + 2 * stride, scale);
        r3.AddTo(c + 3 * stride, scale);
        if (TLanes.TileRows == 8)
        {
            r4.AddTo(c + 4 * stride, scale);
            r5.AddTo(c + 5 * stride, scale);
            r6.AddTo(c + 6 * stride, scale);
            r7.AddTo(c + 7 * stride, scale);
        }
    }

    /// <summary>One row of the tile, which the compiler keeps in three registers.</summary>
    private struct Row
    {
        private TVector first,
            second,
            third;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double factor, TVector x, TVector y, TVector z)
        {
            var spread = TLanes.Broadcast(factor);
            first = TLanes.MultiplyAdd(spread, x, first);
            second = TLanes.MultiplyAdd(spread, y, second);
            third = TLanes.MultiplyAdd(spread, z, third);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void AddTo(double* target, TVector scale)
        {
            TLanes.Store(TLanes.MultiplyAdd(scale, first, TLanes.Load(target)), target);
            TLanes.Store(TLanes.MultiplyAdd(scale, second, TLanes.Load(target + TLanes.Width)), target + TLanes.Width);
            TLanes.Store(TLanes.MultiplyAdd(scale, third, TLanes.Load(target + 2 * TLanes.Width)), target + 2 * TLanes.Width);
        }
    }
}
