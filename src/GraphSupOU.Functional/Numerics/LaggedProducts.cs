using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>The lagged covariances Ĉ(h) = Σ_t z[t + h]·z[t]ᵀ / (N − h) of centred rows, for h = 1, 2, ….</summary>
internal static class LaggedProducts
{
    private const int TileRows = 256,
        TileColumns = 240,
        BlocksAtOnce = 4;

    /// <summary>
    /// A few lags take one product each. From five on, the frequency domain is quicker, and its cost hardly grows with their number.
    /// </summary>
    public static Matrix[] Covariances(Matrix z, int lags) => lags < 5 ? Directly(z, lags) : ThroughSpectra(z, lags);

    private static Matrix[] Directly(Matrix z, int lags) => Work.Map(lags, index =>
        {
            int lag = index + 1,
                count = z.Columns - lag;
            var result = new Matrix(z.Rows, z.Rows);
            MatrixProduct.Add(1.0 / count, z.View.ColumnRange(lag, count), z.View.ColumnRange(0, count).Transposed, result.View);
            return result;
        });

    /// <summary>
    /// Time is cut into blocks. With U the transform of a block and the lags after it, and W that of the block alone,
    /// Σ_blocks U·Wᴴ is one matrix product per frequency, and its inverse transform holds every lag.
    /// </summary>
    private static Matrix[] ThroughSpectra(Matrix z, int lags)
    {
        int d = z.Rows,
            length = CheapestLength(z, lags),
            blocks = BlockCount(z, lags, length),
            parts = length + 2;
        double[] leading = Scratch.Rent(parts * blocks * d),
            trailing = Scratch.Rent(parts * blocks * d);
        var fourier = new FourierStrip(length);
        Work.For(
            (blocks + BlocksAtOnce - 1) / BlocksAtOnce,
            () => new double[length * FourierStrip.RowSize],
            (task, strip) =>
            {
                for (var block = task * BlocksAtOnce; block < Math.Min((task + 1) * BlocksAtOnce, blocks); block++)
                    for (var top = 0; top < d; top += FourierStrip.Width)
                    {
                        var (start, count) = (block * (length - lags), Math.Min(FourierStrip.Width, d - top));
                        MatrixView Place(double[] spectra) => new(spectra, block * d + top, parts, count, blocks * d, 1);
                        var values = z.View.Block(top, count, start, Math.Min(length, z.Columns - start));
                        TransformBlock(fourier, values, length - lags, strip, Place(leading), Place(trailing));
                    }
            }
        );

        // The real parts of all blocks at one frequency, followed by the imaginary parts.
        MatrixView At(double[] spectra, int frequency) => new(spectra, 2 * frequency * blocks * d, 2 * blocks, d, d, 1);

        var inverse = InverseTransform(length, lags, z.Columns);
        var results = Work.Map(lags, _ => new Matrix(d, d));
        int height = Math.Clamp(16_000_000 / parts / Math.Min(d, TileColumns) / 8 * 8, 8, TileRows),
            down = (d + height - 1) / height;
        var tiles = down * ((d + TileColumns - 1) / TileColumns);
        Work.For(
            tiles,
            tile =>
            {
                int top = tile % down * height,
                    rows = Math.Min(height, d - top),
                    left = tile / down * TileColumns,
                    columns = Math.Min(TileColumns, d - left);
                var cells = rows * columns;
                double[] cross = ArrayPool<double>.Shared.Rent(parts * cells),
                    lagged = ArrayPool<double>.Shared.Rent(lags * cells);
                Work.For(parts / 2, frequency =>
                {
                    MatrixView u = At(leading, frequency).ColumnRange(top, rows).Transposed,
                        w = At(trailing, frequency).ColumnRange(left, columns);
                    MatrixView real = new(cross, 2 * frequency * cells, rows, columns, columns, 1),
                        imaginary = real with { Offset = real.Offset + cells };
                    cross.AsSpan(real.Offset, 2 * cells).Clear();
                    MatrixProduct.Kernel.Add(1, u, w, real);
                    MatrixProduct.Kernel.Add(1, u.ColumnRange(blocks, blocks), w.RowRange(0, blocks), imaginary);
                    MatrixProduct.Kernel.Add(-1, u.ColumnRange(0, blocks), w.RowRange(blocks, blocks), imaginary);
                });
                lagged.AsSpan(0, lags * cells).Clear();
                MatrixProduct.Add(
                    1,
                    inverse.View,
                    new MatrixView(cross, 0, parts, cells, cells, 1),
                    new MatrixView(lagged, 0, lags, cells, cells, 1)
                );
                for (var h = 0; h < lags; h++)
                    for (var i = 0; i < rows; i++)
                        lagged.AsSpan(h * cells + i * columns, columns).CopyTo(results[h].RowSpan(top + i)[left..]);
                ArrayPool<double>.Shared.Return(cross);
                ArrayPool<double>.Shared.Return(lagged);
            },
            tiles > 1 ? "lagged covariances" : null
        );
        Scratch.Return(leading);
        Scratch.Return(trailing);
        return results;
    }

    /// <summary>
    /// The transforms of a few nodes' values, and of the first of them alone, as the two parts of one complex transform.
    /// Each target has two rows for each frequency: the real parts, and the imaginary ones.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TransformBlock(
        FourierStrip fourier,
        MatrixView values,
        int first,
        double[] strip,
        MatrixView ofAll,
        MatrixView ofFirst
    )
    {
        const int Width = FourierStrip.Width, RowSize = FourierStrip.RowSize;
        Array.Clear(strip);
        for (var i = 0; i < values.Rows; i++)
        {
            var row = values.RowSpan(i);
            for (var t = 0; t < row.Length; t++)
                strip[t * RowSize + i] = row[t] / 2;
        }
        for (var t = 0; t < first; t++)
            strip.AsSpan(t * RowSize, Width).CopyTo(strip.AsSpan(t * RowSize + Width));
        fourier.Transform(strip);
        Span<double> parts = stackalloc double[4 * Width];
        for (var k = 0; k <= fourier.Length / 2; k++)
        {
            var (ahead, behind) = (fourier.PlaceOf(k), fourier.PlaceOf(k == 0 ? 0 : fourier.Length - k));
            for (var j = 0; j < Width; j += Vector<double>.Count)
            {
                Vector<double> a = new(strip, ahead + j),
                    b = new(strip, ahead + Width + j),
                    c = new(strip, behind + j),
                    d = new(strip, behind + Width + j);
                (a + c).CopyTo(parts[j..]);
                (b - d).CopyTo(parts[(Width + j)..]);
                (b + d).CopyTo(parts[(2 * Width + j)..]);
                (c - a).CopyTo(parts[(3 * Width + j)..]);
            }
            FourierStrip.Copy(parts[..values.Rows], ofAll.RowSpan(2 * k));
            FourierStrip.Copy(parts.Slice(Width, values.Rows), ofAll.RowSpan(2 * k + 1));
            FourierStrip.Copy(parts.Slice(2 * Width, values.Rows), ofFirst.RowSpan(2 * k));
            FourierStrip.Copy(parts.Slice(3 * Width, values.Rows), ofFirst.RowSpan(2 * k + 1));
        }
    }

    private static int BlockCount(Matrix z, int lags, int length) => (z.Columns + length - lags - 1) / (length - lags);

    private static int CheapestLength(Matrix z, int lags) =>
        Enumerable
            .Range(3, 24)
            .SelectMany(power => (int[])[4 << power, 6 << power])
            .Where(length => length > 1.5 * lags)
            .MinBy(length => (double)length * ((4 + 200.0 / z.Rows) * BlockCount(z, lags, length) + 3 * lags));

    /// <summary>The rows of the inverse real transform for lags 1, 2, …, each divided by N − h.</summary>
    private static Matrix InverseTransform(int length, int lags, int rows)
    {
        var cosines = Vectors.Create(length + length / 4, k => double.CosPi(2.0 * k / length));
        var result = new Matrix(lags, length + 2);
        for (var h = 1; h <= lags; h++)
        {
            var unit = 1 / ((double)length * (rows - h));
            var row = result.RowSpan(h - 1);
            for (int k = 0, phase = 0; k <= length / 2; k++, phase += phase + h < length ? h : h - length)
            {
                var weight = k == 0 || k == length / 2 ? unit : 2 * unit;
                (row[2 * k], row[2 * k + 1]) = (weight * cosines[phase], weight * cosines[phase + length / 4]);
            }
        }
        return result;
    }
}
