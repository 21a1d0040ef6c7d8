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

    private readonly Cached<SeasonFit[]> seasons = new();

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
    public Matrix Unseen(Matrix values, int fold) => HasSeenBlocks ? seasons.Get(WithoutEachBlock)[fold].Remainder(values) : values;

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

    /// <summary>
    /// Errors with what their block's absence would have changed in the season. Any bias that they all share stays in them.
    /// </summary>
    public Matrix OutOfSample(Matrix errors) =>
        HasSeenBlocks ? errors + EachUnseen(errors) - new SeasonFit(adjustments, origins.First, origins.Count).Remainder(errors) : errors;

    private SeasonFit[] WithoutEachBlock() =>
        [.. Enumerable.Range(0, Count).Select(fold => new SeasonFit(adjustments, origins.First, origins.Count, Block(fold)))];
}
