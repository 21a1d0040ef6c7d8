namespace GraphSupOU.Functional;

/// <summary>The removal of one season by STL, on the local clock if that governs it.</summary>
internal sealed class SeasonPass
{
    private readonly PeriodicStl stl;
    private readonly int period;

    /// <summary>Each row's place by the clock, or null if that is always the row itself.</summary>
    private readonly int[]? places;

    /// <summary>For each place by the clock, the row that shows it. A skipped hour borrows the row before.</summary>
    private readonly int[] rowAt = [];

    public SeasonPass(int rows, int period, LocalClock? clock)
    {
        this.period = period;
        stl = new PeriodicStl(rows, period);
        Clock = clock?.Governs(period) == true ? clock : null;
        if (Clock is null)
            return;
        places = [.. Enumerable.Range(0, rows).Select(row => (int)Clock.NearestPlace(row))];
        rowAt = new int[rows];
        for (var row = 0; row < rows; row++)
            if (places[row] >= 0 && places[row] < rows)
                rowAt[places[row]] = row;
        for (var place = 1; place < rows; place++)
            if (rowAt[place] == 0)
                rowAt[place] = rowAt[place - 1];
    }

    public LocalClock? Clock { get; }

    /// <summary>The length of the work space that <see cref="Remove"/> needs.</summary>
    public int ScratchLength => stl.ScratchLength + 2 * rowAt.Length;

    /// <summary>Finds one period of the season and the trend, and subtracts the season from the values.</summary>
    public void Remove(Span<double> values, Span<double> profile, Span<double> trend, Span<double> scratch)
    {
        var rows = values.Length;
        if (places is null)
        {
            stl.Decompose(values, profile, trend, scratch);
            for (var start = 0; start < rows; start += period)
            {
                var cycle = values.Slice(start, Math.Min(period, rows - start));
                Vectors.AddScaled(-1, profile[..cycle.Length], cycle);
            }
            return;
        }

        var byClock = scratch[..rows];
        var trendByClock = scratch.Slice(rows, rows);
        for (var place = 0; place < rows; place++)
            byClock[place] = values[rowAt[place]];
        stl.Decompose(byClock, profile, trendByClock, scratch[(2 * rows)..]);
        for (var row = 0; row < rows; row++)
        {
            values[row] -= profile[Season.Phase(places[row], period)];
            trend[row] = trendByClock[Math.Clamp(places[row], 0, rows - 1)];
        }
    }
}
