namespace GraphSupOU.Functional;

/// <summary>A period by which a series may repeat, such as its day.</summary>
/// <param name="Period">Its length in rows, which need not be whole.</param>
/// <param name="Clock">The wall clock that it follows, or null if it follows the rows.</param>
internal sealed record Cycle(double Period, LocalClock? Clock)
{
    public static Cycle Of(double period, TimeAxis? time) =>
        new(period, LocalClock.Of(time) is { } clock && clock.Governs(period) ? clock : null);

    /// <summary>The year, or null if the rows have no place in one.</summary>
    public static Cycle? YearOf(TimeAxis? time) =>
        time?.CalendarPeriods().Where(period => period.Name == "yearly").Select(period => Of(period.Rows, time)).FirstOrDefault();

    /// <summary>The calendar's periods and those of the seasons that were removed, from the shortest.</summary>
    public static ValueList<Cycle> AllOf(ValueList<Adjustment> adjustments, TimeAxis? time) =>
        [
            .. (time?.CalendarPeriods().Select(period => period.Rows) ?? [])
                .Concat(adjustments.SelectMany(adjustment => adjustment.Periods))
                .DistinctBy(period => Math.Round(50 * Math.Log(period)))
                .Order()
                .Select(period => Of(period, time)),
        ];

    /// <summary>The number of periods from the start of row 0 to the middle of a row.</summary>
    public double Turns(long row) => ((Clock?.Place(row) ?? row) + 0.5) / Period;

    /// <summary>For rows a step apart, the one of some equal parts of the period in which each lies.</summary>
    public int[] Parts(long firstRow, int rows, int parts, int step = 1) =>
        [.. Enumerable.Range(0, rows).Select(t => Season.Phase((long)Math.Floor(Turns(firstRow + t * step) * parts), parts))];

    /// <summary>The test of whether some values, from row 0, were seen in every one of up to some equal parts of the period.</summary>
    public Func<IReadOnlyList<double>, bool> SeenThroughout(int rows, int mostParts)
    {
        var parts = Parts(0, rows, (int)Math.Min(mostParts, Period));
        var all = parts.Distinct().Count();
        return values => parts.Where((_, t) => !double.IsNaN(values[t])).Distinct().Count() == all;
    }
}
