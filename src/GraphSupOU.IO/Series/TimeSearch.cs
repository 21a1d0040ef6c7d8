namespace GraphSupOU.IO;

/// <summary>Finds the columns that give the time.</summary>
internal static class TimeSearch
{
    private static readonly string[] Names = "time date datetime timestamp t ds day month year step period datum zeit fecha".Split(' ');

    /// <summary>A heading with one of these in it is a time only if its numbers are in order too.</summary>
    private static readonly string[] Hints = "time date datum zeit fecha epoch unix week hour minute second quarter".Split(' ');

    private static readonly string[] CalendarParts = ["year", "month", "day", "hour", "minute"];

    public static bool IsName(string heading) => Names.Contains(Cells.Key(heading));

    /// <summary>Whether a column holds a part of the date, such as the month, which is no node even if the time comes from elsewhere.</summary>
    public static bool IsCalendarPart(ColumnPreview column) =>
        (CalendarParts.Contains(column.Key) || column.Key is "week" or "weekday" or "quarter" or "dayofweek" or "dayofyear" or "doy")
        && column.Most(Cells.IsInteger);

    /// <summary>None, one, a date and a clock time or hour, or year, month and so on.</summary>
    public static ColumnPreview[] Find(ColumnPreview[] columns, bool hasHeader)
    {
        ColumnPreview? Part(string name) => columns.FirstOrDefault(column => column.Key == name && IsCalendarPart(column));
        var dated = columns
            .Where(column => column.Most(Timestamps.LooksLikeTime) && !column.IsNumeric)
            .OrderByDescending(column => ColumnRoles.IsTimeHeading(column.Heading))
            .FirstOrDefault();
        if (dated is not null)
        {
            // A workbook's dates are spelled with their midnight.
            var isDay =
                !dated.Most(cell => cell.Contains(':'))
                || dated.Texts.All(cell => cell.EndsWith(Timestamps.Midnight, StringComparison.Ordinal));
            var clock = columns.FirstOrDefault(column => column.Most(Timestamps.LooksLikeClock))
                ?? (dated.HasRepeats ? Part("hour") : null);
            return isDay && clock is not null ? [dated, clock] : [dated];
        }

        ColumnPreview[] calendar = [.. CalendarParts.Select(Part).TakeWhile(column => column is not null).OfType<ColumnPreview>()];
        if (calendar.Length > 1)
            return calendar;

        // A column named as a time is one even if it cannot be read, so that the fault is reported. Only a short name may be a node's.
        var isLong = columns.Any(column => column.IsText && ColumnRoles.IsNodeHeading(column.Heading));
        var named = columns.Where(column =>
            IsName(column.Heading) && (column.Heading.Length > 2 || isLong || (column.Index == 0 && column.IsMonotone))
        );
        var hinted = columns.Where(column =>
            Hints.Any(column.Key.Contains) && column.IsNumeric && column.IsMonotone && (isLong || !column.HasRepeats)
        );
        return hasHeader ? [.. named.Concat(hinted).Concat(columns.Take(1).Where(IsDatedIndex)).Take(1)] : [];
    }

    /// <summary>An unnamed index of years, or of dates such as 20240131.</summary>
    private static bool IsDatedIndex(ColumnPreview column) =>
        ColumnRoles.IsIndexHeading(column.Heading)
        && column.IsMonotone
        && column.Texts.All(cell =>
            Cells.IsInteger(cell)
            && (cell.Length == 8 ? Timestamps.Parse(cell, DateOrder.YearFirst) is not null : Timestamps.Number(cell) is >= 1700 and <= 2100)
        );
}
