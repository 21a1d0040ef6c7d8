namespace GraphSupOU.IO;

/// <summary>A typical meteorological year, which takes each month from another real year and keeps that year in its timestamps.</summary>
internal static class TypicalYear
{
    /// <summary>With fewer jumps between years, the times may be real ones with a year-long gap or a slip.</summary>
    private const int FewestJumps = 3;

    /// <summary>The times as one year in the file's order, if they are such a year; or else as they are.</summary>
    public static RowDates Restamp(InputFile file, RowDates dates)
    {
        DateTime[] times = [.. dates.Times.OfType<DateTime>().Distinct()];
        TimeSpan[] steps = [.. times.Zip(times.Skip(1), (one, next) => next - one)];
        if (steps is not [var step, ..] || step <= TimeSpan.Zero || (times.Length * step).TotalDays is not (365 or 366))
            return dates;

        // A jump is a step and some whole years. It may also drop 29 February.
        double[] jumps = [.. steps.Where(each => each != step).Select(each => (each - step).TotalDays)];
        if (jumps.Length is < FewestJumps or > 12
            || jumps.Any(days => !double.IsInteger(days) || Math.Abs(Math.IEEERemainder(days, 365.25)) > 2))
            return dates;
        var isLeap = (times.Length * step).TotalDays == 366;
        var start = times[0].AddYears(Enumerable.Range(0, 9).First(later => DateTime.IsLeapYear(times[0].Year + later) == isLeap));
        file.Warn(
            WarningCodes.TypicalYear,
            Invariant($"Its months come from different years, as those of a typical year do. They were read in their order, as the one year {start.Year}.")
        );
        var ranks = times.Index().ToDictionary(each => each.Item, each => each.Index);
        return new(Array.ConvertAll(dates.Times, time => time is { } known ? start + ranks[known] * step : (DateTime?)null));
    }
}
