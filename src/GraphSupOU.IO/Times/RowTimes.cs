namespace GraphSupOU.IO;

/// <summary>When each row of a file was measured: a time, or a plain number that orders the rows.</summary>
internal abstract record RowTimes;

/// <summary>The numbers in a column that orders the rows, or 1, 2, … if there is none.</summary>
internal sealed record RowNumbers(double[] Numbers) : RowTimes;

/// <summary>The rows' times.</summary>
/// <param name="Times">
/// In UTC if the zone or offset is known, and otherwise as written. Null for an empty row at a time that never was.
/// </param>
/// <param name="Clocks">Where the times are in UTC, the local clock's readings, on which opening hours are regular.</param>
internal sealed record RowDates(DateTime?[] Times, DateTime[]? Clocks = null) : RowTimes
{
    /// <summary>Settles the zone of the times that a file gives.</summary>
    /// <param name="rows">The times as written.</param>
    /// <param name="nodes">In long form, each row's node.</param>
    /// <param name="options">The zone, and the step to which rows will be gathered.</param>
    /// <param name="contents">The rows' values and places.</param>
    public static RowDates Of(RowStamps rows, string[]? nodes, SeriesOptions options, TableContents contents)
    {
        var zone = options.TimeZone is null ? null : Zones.Find(options.TimeZone);
        var stamps = ZoneNames.WithOffsets(rows.Stamps, zone, contents.Place);
        if (stamps.Any(stamp => stamp.Offset is null) && Array.FindIndex(stamps, stamp => stamp.Offset is not null) is >= 0 and var zoned)
            throw new InputException(
                "invalid-time",
                $"On {contents.Place(zoned)} the time has a zone, but others have none. Write them all one way."
            );

        // Days that start at local midnight are regular as they are written, and would not be in UTC.
        var clocks = Array.ConvertAll(stamps, stamp => stamp.Clock);
        bool AreDays(DateTime[] times) =>
            options.ResampleMonths is not null
            || options.Resample?.Ticks % TimeSpan.TicksPerDay == 0
            || times.All(time => time.TimeOfDay == times[0].TimeOfDay);
        var hasOffsets = stamps.Any(stamp => stamp.Offset is { Ticks: not 0 });
        if (stamps[0].Offset is null ? zone is null || AreDays(clocks) : hasOffsets && AreDays(clocks))
            return new RowDates(Known(clocks));

        if (stamps[0].Offset is not null)
        {
            var instants = Array.ConvertAll(stamps, stamp => DateTime.SpecifyKind(stamp.Clock - stamp.Offset!.Value, DateTimeKind.Utc));
            var local = zone is not null ? Cells.MapDistinct(instants, zone.ClockAt) : hasOffsets ? clocks : null;
            return zone is not null && AreDays(local!) ? new RowDates(Known(local!)) : new RowDates(Known(instants), local);
        }

        var universal = new ClockChanges(zone!, rows with { Stamps = stamps }, nodes).ToUniversal();
        for (var row = 0; row < universal.Length; row++)
            if (
                universal[row] is null
                && Enumerable.Range(0, contents.Numbers.Rows).Any(node => !double.IsNaN(contents.Numbers[node, row]))
            )
                throw new InputException(
                    "invalid-time",
                    $"On {contents.Place(row)}, {Cells.Spell(clocks[row])} does not exist in {zone!.Id}, where the clocks skipped it. "
                        + "Check the 'time-zone', or leave it out if the times are UTC."
                );
        return new RowDates(universal, clocks);
    }

    public static DateTime?[] Known(DateTime[] times) => Array.ConvertAll(times, time => (DateTime?)time);
}
