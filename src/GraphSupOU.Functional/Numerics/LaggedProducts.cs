using System.Buffers;
using FftFlat;

namespace GraphSupOU.Functional;

/// <summary>The lagged covariances Ĉ(h) = Σ_t z[t + h]·z[t]ᵀ / (N − h) of centred rows, for h = 1, 2, ….</summary>
internal static class LaggedProducts
{
    private const int TileRows = 256,
        TileColumns = 240;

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
        Work.For(
            blocks,
            () => (Fft: new RealFourierTransform(length), Rows: new Matrix(Math.Min(d, 32), parts)),
            (block, scratch) =>
            {
                foreach (var (spectra, taken) in new[] { (leading, length), (trailing, length - lags) })
                    for (var top = 0; top < d; top += scratch.Rows.Rows)
                    {
                        int count = Math.Min(scratch.Rows.Rows, d - top),
                            start = block * (length - lags);
                        Array.Clear(scratch.Rows.Data);
                        for (var i = 0; i < count; i++)
                        {
                            z.RowSpan(top + i).Slice(start, Math.Min(taken, z.Columns - start)).CopyTo(scratch.Rows.RowSpan(i));
                            scratch.Fft.Forward(scratch.Rows.RowSpan(i));
                        }
                        scratch
                            .Rows.View.RowRange(0, count)
                            .Transposed.CopyTo(new MatrixView(spectra, block * d + top, parts, count, blocks * d, 1));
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

    private static int BlockCount(Matrix z, int lags, int length) => (z.Columns + length - lags - 1) / (length - lags);

    private static int CheapestLength(Matrix z, int lags) =>
        Enumerable
            .Range(5, 24)
            .Select(power => 1 << power)
            .Where(length => length > 1.5 * lags)
            .MinBy(length => (double)length * ((4 + 400.0 / z.Rows) * BlockCount(z, lags, length) + 3 * lags));

    /// <summary>The rows of the inverse real transform for lags 1, 2, …, each divided by N − h.</summary>
    private static Matrix InverseTransform(int length, int lags, int rows)
    {
        var cosines = Vectors.Create(length, k => double.CosPi(2.0 * k / length));
        var result = new Matrix(lags, length + 2);
        for (var h = 1; h <= lags; h++)
        {
            var row = result.RowSpan(h - 1);
            for (int k = 0, phase = 0; k <= length / 2; k++, phase = (phase + h) & (length - 1))
            {
                var weight = (k == 0 || k == length / 2 ? 1.0 : 2.0) / ((double)length * (rows - h));
                (row[2 * k], row[2 * k + 1]) = (weight * cosines[phase], weight * cosines[(phase + length / 4) & (length - 1)]);
            }
        }
        return result;
    }
}
