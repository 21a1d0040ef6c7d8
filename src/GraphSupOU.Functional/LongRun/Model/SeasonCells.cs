namespace GraphSupOU.Functional;

/// <summary>
/// The times of day and of year that get a distribution of their own. Along the longest cycle a cell takes its values from a window of the
/// cells about it, so that the distribution moves in small steps.
/// </summary>
/// <param name="Long">The longest cycle, or null.</param>
/// <param name="LongParts">The cells along it.</param>
/// <param name="Reach">The cells on each side that a window takes in.</param>
/// <param name="Short">The next longest cycle, or null.</param>
/// <param name="ShortParts">The cells along that.</param>
internal sealed record SeasonCells(Cycle? Long, int LongParts, int Reach, Cycle? Short, int ShortParts)
{
    /// <summary>A window holds about this many values at least, and a year is cut into no more windows than this.</summary>
    private const int FewestValues = 20, MostWindows = 24;

    /// <summary>The hours of a week, or of a day in quarters and more.</summary>
    private const int MostShortParts = 168;

    public static SeasonCells None { get; } = new(null, 1, 0, null, 1);

    public int Count => LongParts * ShortParts;

    public static SeasonCells For(Seasons seasons, int rows)
    {
        if (seasons.Periods is not [.., var longest])
            return None;

        // A day on its own is cut as finely as one within a year.
        var shorter = seasons.Periods is [.., var second, _] ? second : 1;
        var shortParts = (int)Math.Clamp(Math.Min(Math.Round(shorter), rows / FewestValues), 1, MostShortParts);
        var most = Math.Min(Math.Round(longest / shorter), rows >= MostShortParts * longest ? MostShortParts : MostWindows);
        var windows = (int)Math.Clamp(rows / (shortParts * FewestValues), 1, Math.Max(most, 1));

        // Where there are too few values for each month to stand alone, it still must not blur into half the year.
        windows = Math.Max(windows, (int)Math.Min(most, Math.Min(12, rows / (shortParts * 4))));
        var reach = 3 * windows <= longest / shorter ? 1 : 0;
        return new(
            Cycle.Of(longest, seasons.Time),
            windows * (2 * reach + 1),
            reach,
            shorter > 1 ? Cycle.Of(shorter, seasons.Time) : null,
            shortParts
        );
    }

    /// <summary>The cell of each of some rows.</summary>
    public int[] Of(long firstRow, int rows)
    {
        var (along, within) = (
            Long?.Parts(firstRow, rows, LongParts) ?? new int[rows],
            Short?.Parts(firstRow, rows, ShortParts) ?? new int[rows]
        );
        return [.. along.Zip(within, (one, other) => one * ShortParts + other)];
    }

    /// <summary>A node's distribution in each cell. A window that has too few of its values takes all of them.</summary>
    public ValueList<Marginal> Marginals(double[] values, ILookup<int, int> rowsOfCell, Interval bounds)
    {
        double[] Window(int cell) =>
            [
                .. Enumerable
                    .Range(-Reach, 2 * Reach + 1)
                    .SelectMany(offset => rowsOfCell[Season.Phase(cell + offset * ShortParts, Count)])
                    .Select(t => values[t]),
            ];
        return
        [
            .. Enumerable.Range(0, Count).Select(Window).Select(sample => new Marginal(sample.Length > 1 ? sample : [.. values], bounds)),
        ];
    }
}
