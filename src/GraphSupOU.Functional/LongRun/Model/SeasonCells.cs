namespace GraphSupOU.Functional;

/// <summary>
/// The times of day and of year, cut into cells. Cell k·ShortParts + j is part k of the long cycle and part j of the short.
/// </summary>
/// <param name="Long">The longest cycle, or null.</param>
/// <param name="LongParts">The cells along it.</param>
/// <param name="Short">The next longest cycle, or null.</param>
/// <param name="ShortParts">The cells along that.</param>
internal sealed record SeasonCells(Cycle? Long, int LongParts, Cycle? Short, int ShortParts)
{
    /// <summary>A cell holds about this many values at least.</summary>
    private const int FewestValues = 20;

    /// <summary>Fewer values than this say nothing of a distribution.</summary>
    public const int FewestInWindow = 4;

    /// <summary>A year is cut into months. In finer parts, the weather of a few real years would pass for the season.</summary>
    private const int PartsOfYear = 12;

    /// <summary>The hours of a week, or of a day in quarters and more.</summary>
    private const int MostShortParts = 168;

    public int Count => LongParts * ShortParts;

    /// <summary>The number of short cycles in the long one, or of rows if there is no short one.</summary>
    public int Turns => Math.Max((int)Math.Round((Long?.Period ?? 1) / (Short?.Period ?? 1)), 1);

    public static SeasonCells For(Seasons seasons, int rows)
    {
        if (seasons.Periods is not [.., var longest])
            return new(null, 1, null, 1);

        var shorter = seasons.Periods is [.., var second, _] ? second : 1;
        var shortParts = (int)Math.Clamp(Math.Min(Math.Round(shorter), rows / FewestValues), 1, MostShortParts);

        // A day or a week on its own is cut as finely as one within a year. With no timestamps, it is known by how often it comes.
        var isYear =
            seasons.Time is { } time ? longest * time.DaysPerRow() > 100 : rows < MostShortParts * longest && longest > 2 * PartsOfYear;
        var most = Math.Min(Math.Round(longest / shorter), isYear ? PartsOfYear : MostShortParts);
        var longParts = (int)Math.Clamp(rows / (shortParts * FewestValues), 1, Math.Max(most, 1));

        // Where there are too few values for each month to stand alone, it still must not blur into half the year.
        longParts = Math.Max(longParts, (int)Math.Min(most, Math.Min(PartsOfYear, rows / (shortParts * FewestInWindow))));
        return new(Cycle.Of(longest, seasons.Time), longParts, shorter > 1 ? Cycle.Of(shorter, seasons.Time) : null, shortParts);
    }

    /// <summary>Where each of some rows lies among the cells.</summary>
    public CellPlace[] Of(long firstRow, int rows)
    {
        var within = Short?.Parts(firstRow, rows, ShortParts) ?? new int[rows];
        var places = new CellPlace[rows];
        for (var t = 0; t < rows; t++)
        {
            var along = Long is null ? 0 : Long.Turns(firstRow + t) * LongParts - 0.5;
            var before = (long)Math.Floor(along + 1e-6);
            places[t] = new(
                Season.Phase(before, LongParts) * ShortParts + within[t],
                Season.Phase(before + 1, LongParts) * ShortParts + within[t],
                along - before < 1e-6 ? 0 : along - before
            );
        }
        return places;
    }

    /// <summary>Some rows, in the cells that they are nearest to.</summary>
    public int[][] Group(CellPlace[] places, IEnumerable<int> rows)
    {
        var byCell = rows.ToLookup(t => places[t].Nearest);
        return [.. Enumerable.Range(0, Count).Select(cell => byCell[cell].ToArray())];
    }

    /// <summary>The rows of a record that stand for each cell: its own, and if those are too few its neighbours'.</summary>
    public int[][] Windows(CellPlace[] places)
    {
        var groups = Group(places, Enumerable.Range(0, places.Length));
        return [.. groups.Select((_, cell) => Around(cell, groups, FewestInWindow))];
    }

    /// <summary>
    /// The rows of a cell and of those within some reach of it along the long cycle. The reach grows until there are enough, and if the
    /// whole cycle has none, all rows are taken.
    /// </summary>
    public int[] Around(int cell, int[][] groups, int fewest, int reach = 0)
    {
        int[] found = groups[cell];
        for (var apart = 1; 2 * apart <= LongParts && (apart <= reach || found.Length < fewest); apart++)
        {
            var earlier = Season.Phase(cell - apart * ShortParts, Count);
            var later = Season.Phase(cell + apart * ShortParts, Count);
            found = earlier == later ? [.. found, .. groups[later]] : [.. found, .. groups[earlier], .. groups[later]];
        }
        return found.Length > 1 ? found : [.. groups.SelectMany(rows => rows)];
    }
}

/// <summary>A row's place between the middles of two cells. What is known of both is blended, so that a season has no steps.</summary>
/// <param name="Before">The earlier cell.</param>
/// <param name="After">The later one.</param>
/// <param name="Share">How far it is from the earlier to the later, from 0 to 1.</param>
internal readonly record struct CellPlace(int Before, int After, double Share)
{
    public int Nearest => Share < 0.5 ? Before : After;

    public double Blend(ReadOnlySpan<double> byCell) => byCell[Before] + Share * (byCell[After] - byCell[Before]);
}
