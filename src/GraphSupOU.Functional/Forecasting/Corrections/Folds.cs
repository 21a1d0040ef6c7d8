namespace GraphSupOU.Functional;

/// <summary>
/// Blocks of consecutive origins that are held out in turn.
/// A season that was fitted to all training rows has seen every block. Over a few cycles that makes the errors too small, and lets the
/// other blocks give away the one held out, since they sum to zero at each phase. <see cref="Unseen"/> undoes both.
/// </summary>
internal sealed class Folds(Origins origins, ValueList<Adjustment> adjustments)
{
    public const int Count = 5;

    /// <summary>With more cycles of each season than this, having seen a block changes its errors by under 5%.</summary>
    private const int FewCycles = 20;

    private readonly Cached<(Matrix All, Matrix[] Fitting)> waves = new();

    /// <summary>Blocks that take the values as they are.</summary>
    public static Folds Plain(Origins origins) => new(origins, []) { HasSeenBlocks = false };

    /// <summary>Whether the seasons have seen enough of each block to matter. That can be told only from every row in turn.</summary>
    public bool HasSeenBlocks { get; private init; } =
        origins.Step == 1 && adjustments.SelectMany(adjustment => adjustment.Periods).Append(10).Max() * FewCycles > origins.Count;

    /// <summary>A block's origins, with a margin on each side.</summary>
    public (int Start, int Length) Block(int fold, int margin = 0)
    {
        var start = Math.Max(fold * origins.Count / Count - margin, 0);
        return (start, Math.Min((fold + 1) * origins.Count / Count + margin, origins.Count) - start);
    }

    /// <summary>The origins beside a block whose errors at a horizon overlap its own.</summary>
    public int Margin(int horizon) => Math.Min(horizon / origins.Step, origins.Count / (2 * Count));

    /// <summary>Values at the origins as they would be if the mean and seasons had been learned without one block.</summary>
    public Matrix Unseen(Matrix values, int fold)
    {
        if (!HasSeenBlocks)
            return values;
        var (start, length) = Block(fold);
        var (all, fitting) = waves.Get(Waves);
        var rest = values.Copy();
        MatrixProduct.Add(-1, MatrixProduct.Of(values.View, fitting[fold].View.Transposed).View, all.View, rest.View);
        foreach (var season in adjustments.OfType<Season>())
            RemovePhaseMeans(rest, season.Period, start, length);
        return rest;
    }

    /// <summary>Every block of values as <see cref="Unseen"/> gives it when that block is held out.</summary>
    public Matrix EachUnseen(Matrix values)
    {
        if (!HasSeenBlocks)
            return values;
        var joined = new Matrix(values.Rows, values.Columns);
        for (var fold = 0; fold < Count; fold++)
        {
            var (start, length) = Block(fold);
            Unseen(values, fold).View.ColumnRange(start, length).CopyTo(joined.View.ColumnRange(start, length));
        }
        return joined;
    }

    /// <summary>The constant and the seasons' waves; and for each block, the weights that fit them to the other blocks.</summary>
    private (Matrix All, Matrix[] Fitting) Waves()
    {
        var all = HarmonicSeason.Waves(
            [.. adjustments.OfType<HarmonicSeason>().SelectMany(season => season.Frequencies)],
            null,
            0,
            origins.Count
        );
        Matrix Without(int fold)
        {
            var (kept, (start, length)) = (all.Copy(), Block(fold));
            for (var k = 0; k < kept.Rows; k++)
                kept.RowSpan(k).Slice(start, length).Clear();

            // The ridge, of a row or two, holds still a wave that the other blocks hardly see.
            return Cholesky.WithLeastRidge(MatrixProduct.Gram(kept.View) + Matrix.Identity(kept.Rows)).Inverse() * kept;
        }
        return (all, [.. Enumerable.Range(0, Count).Select(Without)]);
    }

    private static void RemovePhaseMeans(Matrix values, int period, int start, int length) =>
        Work.For(values.Rows, node =>
        {
            var row = values.RowSpan(node);
            for (var phase = 0; phase < period; phase++)
            {
                double sum = 0, count = 0;
                for (var i = phase; i < row.Length; i += period)
                    if (i < start || i >= start + length)
                        (sum, count) = (sum + row[i], count + 1);
                for (var i = phase; count > 0 && i < row.Length; i += period)
                    row[i] -= sum / count;
            }
        });
}
