namespace GraphSupOU.Functional;

/// <summary>
/// The whole years of a record, without the part at either end. With no timestamps they are the cycles of its longest season.
/// </summary>
/// <param name="Blocks">The rows of each.</param>
/// <param name="FirstMonth">The month in which they start, from 1 for January; or null if there are no timestamps.</param>
internal sealed record RecordYears(ValueList<TimeBlock> Blocks, int? FirstMonth)
{
    /// <summary>Fewer whole years say nothing of how low a year can be.</summary>
    public const int Fewest = 3;

    /// <summary>A year, or a window, counts if it has this share of the values that it could have.</summary>
    private const double LeastSeen = 0.8;

    public bool AreEnough => Blocks.Count >= Fewest;

    /// <summary>
    /// The years from a given month, or else from the one that is furthest from the low season. A year that started in a drought would
    /// count it twice. A worse month is taken only if the record would otherwise have too few years.
    /// For the side above, it is the high season.
    /// </summary>
    public static RecordYears Of(SeasonalDistribution distribution, int rows, int? firstMonth, Side side = Side.Below)
    {
        var time = distribution.Time;
        if (time is null && distribution.Periods is [])
            return new([], null);
        long MonthOf(int row) =>
            time?.DaysOf(row).First is { } day
                ? 12L * day.Year + day.Month - 1
                : (long)Math.Floor(12 * row / distribution.Periods[^1] + 1e-9);
        long[] months = [.. Enumerable.Range(-1, rows + 2).Select(MonthOf)];
        RecordYears From(int month)
        {
            double YearOf(int row) => Math.Floor((months[row + 1] - month) / 12.0);
            int[] starts = [.. Enumerable.Range(0, rows + 1).Where(row => YearOf(row) != YearOf(row - 1))];
            return new([.. starts.Zip(starts.Skip(1), (start, end) => new TimeBlock(start, end))], time is null ? null : month + 1);
        }
        if (firstMonth is { } given)
            return From(given - 1);
        var ranked = ByDistanceFrom(distribution, Array.ConvertAll(months[1..^1], month => Season.Phase(month, 12)), side).Select(From);
        return ranked.FirstOrDefault(years => years.AreEnough) ?? Enumerable.Range(0, 12).Select(From).MaxBy(years => years.Blocks.Count)!;
    }

    /// <summary>A statistic of each year's values. It is NaN for a year with far more gaps than the fullest.</summary>
    public double[] Each(ReadOnlySpan<double> values, Func<TimeBlock, double> statistic)
    {
        var seen = new double[Blocks.Count];
        var hasGaps = double.IsNaN(Vectors.Sum(values));
        foreach (var (k, year) in Blocks.Index())
            seen[k] = 1 - (hasGaps ? (double)values[year.Range].Count(double.NaN) / year.Length : 0);
        var least = LeastSeen * seen.DefaultIfEmpty().Max();
        return Vectors.Create(Blocks.Count, k => seen[k] > 0 && seen[k] >= least ? statistic(Blocks[k]) : double.NaN);
    }

    /// <summary>The years that have enough of the values that they could have, which is some share of their rows.</summary>
    public TimeBlock[] Counted(double[] values, double openShare) =>
        [.. Blocks.Where(
            year => year.Length - values.AsSpan(year.Range).Count(double.NaN) >= Math.Max(LeastSeen * openShare * year.Length, 1))];

    /// <summary>For each of some windows and each year, the lowest mean over a window that ends in that year.</summary>
    public double[][] Lows(ReadOnlySpan<double> values, int[] windows)
    {
        var rows = values.Length;
        double[] sums = new double[rows + 1], counts = [], means = new double[rows + 1];
        LagBlocks.Accumulate(values, sums);
        if (double.IsNaN(sums[^1]))
        {
            counts = new double[rows + 1];
            for (var t = 0; t < rows; t++)
                (sums[t + 1], counts[t + 1]) = double.IsNaN(values[t]) ? (sums[t], counts[t]) : (sums[t] + values[t], counts[t] + 1);
        }
        var lows = new double[windows.Length][];
        foreach (var (k, window) in windows.Index())
        {
            // Entry t is the window that ends before row t. One that starts before the record, or has too many gaps, is infinite.
            var ends = means.AsSpan(window);
            means.AsSpan(0, window).Fill(double.PositiveInfinity);
            TensorPrimitives.Subtract<double>(sums.AsSpan(window), sums.AsSpan(0, ends.Length), ends);
            for (var t = window; t < counts.Length; t++)
            {
                var seen = counts[t] - counts[t - window];
                means[t] = seen >= LeastSeen * window ? means[t] * window / seen : double.PositiveInfinity;
            }
            lows[k] = Each(values, year =>
                TensorPrimitives.Min<double>(means.AsSpan(year.Start + 1, year.Length)) is var least && double.IsFinite(least)
                    ? least / window
                    : double.NaN);
        }
        return lows;
    }

    /// <summary>The months, from 0, by how seldom the nodes are far to one side in the month before each and in that month.</summary>
    private static IEnumerable<int> ByDistanceFrom(SeasonalDistribution distribution, int[] months, Side side)
    {
        var longest = distribution.Periods is [.., var last] ? last : 0;
        if (distribution.Time is { } time && longest * time.DaysPerRow() < Durations.DaysInYear / 2)
            return Enumerable.Range(0, 12);

        // The chance of a very low score rises about as exp(−2·mean) does.
        var rate = side == Side.Below ? -2 : 2;
        var lowness = Vectors.Create(distribution.Cells.Count, cell => distribution.ByNode.Sum(node => Math.Exp(rate * node.Means[cell])));
        var places = distribution.PlacesOf(0, months.Length);
        var byMonth = Enumerable.Range(0, months.Length).ToLookup(t => months[t], t => places[t].Blend(lowness));
        return byMonth.Select(rows => rows.Key).Order()
            .OrderBy(month => Math.Round(byMonth[month].Concat(byMonth[(month + 11) % 12]).Average(), 6));
    }
}
