namespace GraphSupOU.IO;

/// <summary>
/// Reads a whole column of times, which settles what single cells cannot:
/// the order of day and month, and the hour that a clock change repeats.
/// </summary>
internal static class TimeColumn
{
    /// <summary>The time in each row: UTC if the zone is known, and otherwise as written. Null if the column holds plain numbers.</summary>
    public static DateTime[]? Read(string[] texts, string[]? nodes, SeriesOptions options, Func<int, string> place)
    {
        if (Array.IndexOf(texts, "") is >= 0 and var empty)
            throw new InputException("invalid-time", $"On {place(empty)} the time is empty. Fill it in, or remove the row.");
        if (texts.All(text => text.Length == 6 && Cells.IsInteger(text) && IsRecent($"{text}01")))
            texts = Array.ConvertAll(texts, text => $"{text}01");
        var isDate = texts[0].Length is 8 or 12 or 14
            ? Timestamps.Parse(texts[0], DateOrder.YearFirst) is not null
            : texts[0].Length == 10 && texts.All(IsRecent);
        if (Cells.LooksLikeNumber(texts[0]) && !isDate)
            return FromEpoch(texts) is { } instants ? AsLocalDays(instants, options) : null;
        var stamps = Parse(texts, options.DateOrder, place);
        if (stamps.Any(stamp => stamp.Offset is null) && Array.FindIndex(stamps, stamp => stamp.Offset is not null) is >= 0 and var zoned)
            throw new InputException(
                "invalid-time",
                $"On {place(zoned)} the time has a zone, but others have none. Write them all one way."
            );

        // Days that start at local midnight are regular as they are written, and would not be in UTC.
        var daily = stamps.All(stamp => stamp.Clock.TimeOfDay == stamps[0].Clock.TimeOfDay) || GathersDays(options);
        if (stamps[0].Offset is not null && !(daily && stamps.Any(stamp => stamp.Offset != TimeSpan.Zero)))
            return AsLocalDays(
                Array.ConvertAll(stamps, stamp => DateTime.SpecifyKind(stamp.Clock - stamp.Offset!.Value, DateTimeKind.Utc)),
                options
            );
        var clocks = Array.ConvertAll(stamps, stamp => stamp.Clock);
        return options.TimeZone is null || daily ? clocks : ToUniversal(clocks, nodes, Zone(options.TimeZone), place);
    }

    /// <summary>An end of the range to keep, on the same clock as the column.</summary>
    public static DateTime Bound(string text, bool isEnd, SeriesOptions options, DateTimeKind kind)
    {
        var stamp = (Timestamps.NeedsOrder(text) ? null : Timestamps.Parse(text.Length == 4 ? $"{text}-01" : text, DateOrder.YearFirst))
            ?? throw new InputException(
                "invalid-argument",
                $"'{text}' cannot be an end of the time range. Write it as 2012-01-31 or 2012-01-31T18:00."
            );
        var clock =
            !isEnd || text.Contains(':')
                ? stamp.Clock
                : stamp
                    .Clock.AddMonths(
                        text.Length == 4 ? 12
                        : text.Length <= 7 ? 1
                        : 0
                    )
                    .AddDays(text.Length > 7 ? 1 : 0)
                    .AddTicks(-1);
        return kind != DateTimeKind.Utc
            ? clock
            : clock - (stamp.Offset ?? (options.TimeZone is null ? TimeSpan.Zero : Zone(options.TimeZone).GetUtcOffset(clock)));
    }

    /// <summary>Whether digits spell a date in the last century or this one. Unix time in seconds has ten digits too.</summary>
    private static bool IsRecent(string digits) => Timestamps.Parse(digits, DateOrder.YearFirst) is { Clock.Year: >= 1900 and < 2100 };

    private static bool GathersDays(SeriesOptions options) => options.Resample?.Ticks % TimeSpan.TicksPerDay == 0;

    /// <summary>UTC times on the given zone's clock, if they are days there or are to be gathered into days.</summary>
    private static DateTime[] AsLocalDays(DateTime[] instants, SeriesOptions options)
    {
        if (options.TimeZone is null)
            return instants;
        var zone = Zone(options.TimeZone);
        var local = Array.ConvertAll(instants, time =>
            DateTime.SpecifyKind(TimeZoneInfo.ConvertTimeFromUtc(time, zone), DateTimeKind.Unspecified)
        );
        return GathersDays(options) || local.All(time => time.TimeOfDay == local[0].TimeOfDay) ? local : instants;
    }

    /// <summary>Seconds, milliseconds, microseconds or nanoseconds since 1970, told apart by their size.</summary>
    private static DateTime[]? FromEpoch(string[] texts)
    {
        var numbers = Array.ConvertAll(texts, Timestamps.Number);
        var largest = numbers.Max(Math.Abs);
        if (!numbers.All(double.IsFinite) || largest is < 1e8 or > 9e18)
            return null;
        var perMillisecond =
            largest < 3e10 ? 1e-3
            : largest < 3e13 ? 1
            : largest < 3e16 ? 1e3
            : 1e6;
        return Array.ConvertAll(numbers, number => DateTime.UnixEpoch.AddMilliseconds(Math.Round(number / perMillisecond)));
    }

    private static Stamp[] Parse(string[] texts, DateOrder? stated, Func<int, string> place)
    {
        var distinct = texts.Distinct().ToArray();
        DateOrder[] orders =
            stated is { } order ? [order]
            : Timestamps.NeedsOrder(texts[0]) || Timestamps.NeedsOrder(texts[^1]) ? Enum.GetValues<DateOrder>()
            : [DateOrder.YearFirst];
        var readings = orders
            .Select(each =>
                distinct.Select(text => Timestamps.Parse(text, each)).TakeWhile(stamp => stamp is not null).OfType<Stamp>().ToValueList()
            )
            .Distinct()
            .ToArray();
        var whole = readings.Where(reading => reading.Count == distinct.Length).ToArray();
        if (whole.Length == 0 && distinct[readings.Max(reading => reading.Count)] is var bad)
            throw new InputException(
                "invalid-time",
                $"On {place(Array.IndexOf(texts, bad))}, {Cells.Show(bad)} is not a date or time like the others. Correct or remove that row, or set 'time: none' to take the rows as they come."
            );

        // A wrong order scatters the days over the months, so only the right one fills a regular grid.
        var regular =
            whole.Length == 1 ? whole : [.. whole.Where(reading => TimeGrid.IsNearlyFull([.. reading.Select(stamp => stamp.Clock)]))];
        if (regular is not [var chosen])
            throw new InputException(
                "ambiguous-date",
                $"In dates such as {Cells.Show(distinct[^1])} on {place(Array.IndexOf(texts, distinct[^1]))}, the day and the month cannot be told apart. Set 'date-order' to day-first, month-first or year-first."
            );
        var index = NodeNames.Index(distinct);
        return Array.ConvertAll(texts, text => chosen[index[text]]);
    }

    /// <summary>Of the two rows in a repeated hour, the one that comes first in the direction of the file is summer time.</summary>
    private static DateTime[] ToUniversal(DateTime[] clocks, string[]? nodes, TimeZoneInfo zone, Func<int, string> place)
    {
        var seen = new System.Collections.Generic.HashSet<(DateTime, string?)>();
        var newestFirst = clocks.Zip(clocks.Skip(1), (one, next) => next.CompareTo(one)).Sum() < 0;
        return
        [
            .. clocks.Select(
                (clock, row) =>
                {
                    if (zone.IsInvalidTime(clock))
                        throw new InputException(
                            "invalid-time",
                            $"On {place(row)}, {Cells.Spell(clock)} does not exist in {zone.Id}, where the clocks skipped it. Check the 'time-zone', or leave it out if the times are UTC."
                        );
                    var offset =
                        !zone.IsAmbiguousTime(clock) ? zone.GetUtcOffset(clock)
                        : seen.Add((clock, nodes?[row])) != newestFirst ? zone.GetAmbiguousTimeOffsets(clock).Max()
                        : zone.GetAmbiguousTimeOffsets(clock).Min();
                    return DateTime.SpecifyKind(clock - offset, DateTimeKind.Utc);
                }
            ),
        ];
    }

    private static TimeZoneInfo Zone(string name) => TimeZoneInfo.FindSystemTimeZoneById(name);
}
