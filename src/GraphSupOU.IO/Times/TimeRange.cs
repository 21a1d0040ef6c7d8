namespace GraphSupOU.IO;

/// <summary>
/// The times to keep, from the options 'from' and 'to'. Both ends are kept, and a date, week, month, quarter or year takes in the whole of
/// it.
/// </summary>
internal sealed record TimeRange(DateTime From, DateTime To)
{
    /// <summary>The range on the same clock as times of a given kind.</summary>
    public static TimeRange Of(SeriesOptions options, DateTimeKind kind) =>
        new(
            options.From is null ? DateTime.MinValue : Bound(options.From, false, options, kind),
            options.To is null ? DateTime.MaxValue : Bound(options.To, true, options, kind)
        );

    /// <summary>The start of a date or time on the clock of an axis, or null if the text is none.</summary>
    public static DateTime? StartOf(string text, TimeAxis axis) =>
        Parse(text) is null ? null : Bound(text, false, new SeriesOptions { TimeZone = axis.Zone }, axis.Start.Kind);

    public bool Holds(DateTime? time) => time >= From && time <= To;

    private static Stamp? Parse(string text) =>
        Weeks.Split(text) is (var year, var week, true) ? (Weeks.Mondays([(year, week)])[0] is { } monday ? new Stamp(monday) : null)
        : Timestamps.NeedsOrder(text) ? null
        : Timestamps.Parse(text.Length == 4 ? $"{text}-01" : text, DateOrder.YearFirst);

    /// <summary>The start of what follows the year, quarter, month, week or day that a text spells.</summary>
    private static DateTime After(DateTime start, string text) =>
        text.Length == 4 ? start.AddYears(1)
        : Weeks.Split(text) is (_, _, true) ? start.AddDays(7)
        : Timestamps.MonthsIn(text) is > 0 and var months ? start.AddMonths(months)
        : start.AddDays(1);

    private static DateTime Bound(string text, bool isEnd, SeriesOptions options, DateTimeKind kind)
    {
        text = Cells.IsInteger(text) && text.Length == 3 ? text.PadLeft(4, '0') : text;
        var stamp = Parse(text)
            ?? throw new InputException(
                "invalid-argument",
                $"'{text}' cannot be an end of the time range. Write it as 2012-01-31 or 2012-01-31T18:00."
            );
        var clock = stamp.Clock;
        if (isEnd && !text.Contains(':') && clock.TimeOfDay == TimeSpan.Zero)
            clock = After(clock, text).AddTicks(-1);
        return kind != DateTimeKind.Utc ? clock
            : stamp.Offset is not null || options.TimeZone is null ? clock - (stamp.Offset ?? TimeSpan.Zero)
            : Zones.Find(options.TimeZone)!.AtLeniently(NodaTime.LocalDateTime.FromDateTime(clock)).ToDateTimeUtc();
    }
}
