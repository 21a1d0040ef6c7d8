namespace GraphSupOU.IO;

/// <summary>Finds a mistyped year, which would otherwise stretch the series over years of absent rows.</summary>
internal static class StrayTimes
{
    private const int FewestTimes = 12, MostAtOneEnd = 5;

    /// <summary>A stray time is at least this many usual steps from all others.</summary>
    private const int LeastSteps = 5;

    /// <summary>So long a gap before a lone time is suspect in itself, where rows are monthly or finer.</summary>
    private static readonly TimeSpan NearlyYear = TimeSpan.FromDays(330);

    /// <summary>
    /// Throws if the first or last time stands apart by nearly a year; or if a few of them stand apart, and another year would put
    /// them beside the row that is next to them in the file.
    /// </summary>
    public static void Refuse(DateTime?[] times, Func<int, string> place)
    {
        DateTime[] sorted = [.. times.OfType<DateTime>().Distinct()];
        if (sorted.Length < FewestTimes)
            return;
        Array.Sort(sorted);
        var step = new TimeSpan((long)Vectors.Median(Vectors.Create(sorted.Length - 1, i => (sorted[i + 1] - sorted[i]).Ticks)));
        var outermost = Enumerable.Range(0, MostAtOneEnd).SelectMany(
            k => new[] { (k, sorted[^(k + 1)], sorted[^(k + 2)]), (k, sorted[k], sorted[k + 1]) });
        foreach (var (beyond, end, next) in outermost)
        {
            var (gap, row) = ((end - next).Duration(), Array.IndexOf(times, end));
            bool IsBeside(int other) =>
                times.ElementAtOrDefault(other) is { } neighbour
                && neighbour.Year != end.Year
                && (end.AddYears(neighbour.Year - end.Year) - neighbour).Duration() < 1.5 * step
                && (end - neighbour).Duration() > LeastSteps * step;
            var areYears = step > NearlyYear / 2;
            if (
                gap / step >= (areYears ? FewestTimes : LeastSteps)
                && ((beyond == 0 && gap >= NearlyYear && gap / step >= FewestTimes - 1) || IsBeside(row - 1) || IsBeside(row + 1))
            )
                throw new InputException(
                    "invalid-time",
                    $"On {place(row)}, {Cells.Spell(end).Replace("T00:00:00", "")} is {gap.TotalDays:0} days from the other times, so its year looks mistyped. "
                        + "Correct it, or leave it out with 'from' or 'to'. If it is right, set 'calendar: clock'."
                );
        }
    }
}
