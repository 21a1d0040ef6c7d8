namespace GraphSupOU.Functional;

/// <summary>A row as the span of time that it stands for.</summary>
internal static class RowSpans
{
    /// <summary>
    /// When a row's span starts, and when it ends. It starts at the row's time and lasts one step, except that a monthly row stands
    /// for whole calendar months: those that start with its own, or for a stamp on a month's last day those that end with it.
    /// </summary>
    public static (DateTime Start, DateTime End)? SpanOf(this TimeAxis axis, long row)
    {
        if (axis.At(row) is not { } time || axis.At(row + 1) is not { } next || axis.At(row - 1) is null)
            return null;
        if (axis.Unit is TimeUnit.Ticks or TimeUnit.BusinessDays)
            return (time, axis.Unit == TimeUnit.Ticks ? time.AddTicks(axis.Step) : axis.Step == 1 ? time.AddDays(1) : next);
        var month = time.Date.AddDays(1 - time.Day).AddMonths(axis.Unit == TimeUnit.MonthEnds ? 1 - (int)axis.Step : 0);
        return (month, month.AddMonths((int)axis.Step));
    }

    /// <summary>The row whose span holds a time, or null if the time is between spans, as a weekend is for working days.</summary>
    public static long? RowHolding(this TimeAxis axis, DateTime time)
    {
        var near = axis.RowNear(time);
        for (var row = near - 1; row <= near + 1; row++)
            if (axis.SpanOf(row) is var (start, end) && start <= time && time < end)
                return row;
        return null;
    }

    /// <summary>The first and last local day of a row. A row of a day or less belongs to the day on which it starts.</summary>
    public static (DateOnly First, DateOnly Last) DaysOf(this TimeAxis axis, long row)
    {
        var (start, end) = axis.SpanOf(row) ?? default;
        var first = DateOnly.FromDateTime(axis.ClockAt(start));
        return (first, first.AddDays(Math.Max((end - start).Days - 1, 0)));
    }

    /// <summary>What the axis' local clock shows at one of its times.</summary>
    public static DateTime ClockAt(this TimeAxis axis, DateTime time) =>
        axis.Zone is null || time == default ? time : Zones.Find(axis.Zone)!.ClockAt(time);
}
