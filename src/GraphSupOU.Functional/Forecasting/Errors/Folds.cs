namespace GraphSupOU.Functional;

/// <summary>
/// Blocks of consecutive origins that are held out in turn.
/// A season that was fitted to all training rows has seen every block. Over a few cycles that makes the errors too small, and lets the
/// other blocks give away the one held out, since they sum to zero at each phase. Fitting it again without the block undoes both.
/// </summary>
internal sealed class Folds(Origins origins, ValueList<Adjustment> adjustments)
{
    public const int Count = 5;

    /// <summary>The mean sees every block too, and counts as a season of this many rows.</summary>
    private const int PeriodOfMean = 10;

    private readonly Cached<int, SeasonFit> seasonsWithout = new();

    public TimeBlock[] Blocks { get; } = new TimeBlock(0, origins.Count).Split(Count);

    /// <summary>Whether the mean and seasons have so few cycles that they are fitted again without each block.</summary>
    public bool RefitsSeasons { get; } =
        adjustments.SelectMany(each => each.Periods).Append(PeriodOfMean).Max() * SeasonFit.FewCycles > origins.Count * origins.Step;

    /// <summary>A regression on all origins, and for each block that on the others and that on the block.</summary>
    /// <param name="cases">The features and then the targets, with one column per origin.</param>
    /// <param name="targets">The number of targets.</param>
    /// <param name="overlap">The rows on each side of a block that are left out with it, since their errors overlap its own.</param>
    public (NormalEquations All, (NormalEquations Others, NormalEquations Own)[] ByFold) Split(Matrix cases, int targets, int overlap)
    {
        var margin = Math.Min(overlap / origins.Step, origins.Count / (2 * Count));
        NormalEquations Over(TimeBlock block, Matrix values) => NormalEquations.Of(block.Of(values), targets);
        var asSeen = Array.ConvertAll(Blocks, block => Over(block, cases));
        var space = RefitsSeasons ? Matrix.Unset(cases.Rows, cases.Columns) : null;
        (NormalEquations, NormalEquations) Without(TimeBlock block, int fold)
        {
            var values = Unseen(cases, fold, space);
            var blocks = RefitsSeasons ? Array.ConvertAll(Blocks, each => Over(each, values)) : asSeen;
            var (start, end) = (Math.Max(block.Start - margin, 0), Math.Min(block.End + margin, origins.Count));
            TimeBlock[] margins = [new(start, block.Start), new(block.End, end)];
            var others = NormalEquations.Sum(blocks.Where((_, each) => each != fold));
            return (margins.Where(side => side.Length > 0).Aggregate(others, (rest, side) => rest - Over(side, values)), blocks[fold]);
        }
        return (NormalEquations.Sum(asSeen), [.. Blocks.Select(Without)]);
    }

    /// <summary>What a regression predicts in each block, from the coefficients that were fitted without that block.</summary>
    public Matrix HeldOutPredictions(Matrix features, Func<int, Matrix> coefficientsWithout) =>
        Joined(fold =>
            // The seasons can come out before or after the product, and the one with fewer rows is the quicker.
            coefficientsWithout(fold) is var coefficients && RefitsSeasons && coefficients.Rows < features.Rows
                ? Blocks[fold].Of(Unseen(coefficients * features, fold))
                : MatrixProduct.Of(coefficients.View, Blocks[fold].Of(Unseen(features, fold))).View
        );

    /// <summary>Every block of values as it is when that block is held out.</summary>
    public Matrix EachUnseen(Matrix values) => RefitsSeasons ? Joined(fold => Blocks[fold].Of(Unseen(values, fold))) : values;

    /// <summary>Errors with what their block's absence would have changed in the season. A bias that all share stays in them.</summary>
    public Matrix OutOfSample(Matrix errors) => RefitsSeasons ? errors + EachUnseen(errors) - Seasons(default).Remainder(errors) : errors;

    private static Matrix Joined(Func<int, MatrixView> ofBlock) => Matrix.Beside([.. Enumerable.Range(0, Count).Select(ofBlock)]);

    /// <summary>Values at the origins as they would be if the mean and seasons had been learned without one block.</summary>
    /// <remarks>They are written to a matrix of the same shape, if one is given.</remarks>
    private Matrix Unseen(Matrix values, int fold, Matrix? space = null)
    {
        if (!RefitsSeasons)
            return values;
        space ??= Matrix.Unset(values.Rows, values.Columns);
        values.Data.CopyTo(space.Data, 0);
        return seasonsWithout.Get(fold, _ => Seasons(Blocks[fold])).RemoveFrom(space);
    }

    private SeasonFit Seasons(TimeBlock heldOut) => new(adjustments, origins.First, origins.Count, heldOut, origins.Step);
}
