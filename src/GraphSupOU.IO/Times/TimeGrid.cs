namespace GraphSupOU.IO;

/// <summary>Where each row of a file falls on a regular grid.</summary>
/// <param name="Axis">The grid's timestamps, if it has any.</param>
/// <param name="Slots">For each row of the file its row in the series, or −1 if it is not kept.</param>
internal sealed record TimeGrid(TimeAxis? Axis, long[] Slots)
{
    public long Length { get; } = Slots.Max() + 1;

    public static TimeGrid Of(InputFile file, RowTimes times, SeriesOptions options, Func<int, string> place)
    {
        if (times is RowDates dates)
            return OfDates(file, TypicalYear.Restamp(file, dates), options, place);
        if (options.IsResampled || options.TimeZone is not null)
            throw new InputException(
                "invalid-argument",
                "It has no dates, so 'resample' and 'time-zone' cannot apply. Leave them out, or name the column of dates with 'time'."
            );
        return OfNumbers(((RowNumbers)times).Numbers, options, place);
    }

    private static TimeGrid OfDates(InputFile file, RowDates dates, SeriesOptions options, Func<int, string> place)
    {
        var known = dates.Times.OfType<DateTime>().ToArray();
        if (known.Length == 0)
            throw new InputException("no-data", "It has no rows of data. Check that it was saved whole.");
        if (Calendar.Nudges(known) is { } nudge)
        {
            dates = new(
                Array.ConvertAll(dates.Times, time => time + nudge(time ?? default)),
                dates.Clocks?.Zip(dates.Times, (clock, time) => clock + nudge(time ?? default)).ToArray()
            );
            known = [.. dates.Times.OfType<DateTime>()];
        }
        if (options.TimeZone is null && dates.Clocks is not null)
            options = options with { TimeZone = LocalZone(file, dates) };
        var all = !options.IsResampled && known.Length == dates.Times.Length ? RowDates.Known(Calendar.AsMonths(known)) : dates.Times;
        var range = TimeRange.Of(options, known[0].Kind);
        var times = Array.ConvertAll(all, time => range.Holds(time) ? time : null);
        if (times.All(time => time is null))
            throw new InputException(
                "no-data",
                $"No row lies between 'from' and 'to'. The file runs from {Cells.Spell(known.Min())} to {Cells.Spell(known.Max())}."
            );
        if (options.Calendar is not (CalendarRule.Rows or CalendarRule.Clock))
            StrayTimes.Refuse(times, place);
        if (options.IsResampled && Resampled([.. times.OfType<DateTime>()], options) is var gathered)
            return new TimeGrid(
                InZone(gathered, options),
                [.. times.Select(time => time is { } known ? gathered.RowHolding(known) ?? -1 : -1)]
            );

        var best = Reading.Of(times, options);

        // Opening hours are regular on the local clock, and jump in UTC when it changes.
        if (best.Absent != 0 && dates.Clocks is { } clocks && !best.KeepsGaps)
        {
            var local = Reading.Of([.. times.Select((time, row) => time is null ? (DateTime?)null : clocks[row])], options);
            if (local.Ascending.Length == best.Ascending.Length && local.Absent < 0.6 * (best.Absent ?? long.MaxValue))
                best = local;
        }
        return best.IsRowByRow(options) ? RowByRow(file, best, options) : OnAxis(best, options, place);
    }

    /// <summary>The zone of times that carry their own offsets, so that their days are the days that were written.</summary>
    private static string? LocalZone(InputFile file, RowDates dates)
    {
        var zone = ZoneNames.Fitting(dates.Times, dates.Clocks!);
        if (zone is null)
            file.Warn(
                WarningCodes.DaysInUtc,
                "The offsets of its times fit no one zone, so days and seasons follow UTC. To follow a local clock, set 'time-zone'."
            );
        return zone;
    }

    /// <summary>
    /// Months, quarters and years start as the calendar's do, and weeks on Monday. Rows that are whole steps of several days apart
    /// keep their own days.
    /// </summary>
    private static TimeAxis Resampled(DateTime[] times, SeriesOptions options)
    {
        var first = times.Min();
        if (options.ResampleMonths is { } months)
        {
            var start = new DateTime(first.Year, first.Month, 1, 0, 0, 0, first.Kind).AddMonths(
                -((first.Month - 1) % Math.Min(months, 12))
            );
            return TimeAxis.Create(start, TimeUnit.Months, months).OrThrow();
        }
        var step = Math.Max(options.Resample!.Value.Ticks, 1);
        var isOnStep = step > TimeSpan.TicksPerDay && times.All(time => (time.Date - first.Date).Ticks % step == 0);
        var origin = (options.ResampleFrom ?? (isOnStep ? first.Date : default)).Ticks % step;
        return TimeAxis.Every(options.Resample.Value, first.AddTicks(-((first.Ticks - origin) % step))).OrThrow();
    }

    private static TimeAxis InZone(TimeAxis axis, SeriesOptions options) =>
        options.TimeZone is { } zone && axis.Start.Kind == DateTimeKind.Utc ? axis.InZone(zone).OrThrow() : axis;

    private static TimeGrid RowByRow(InputFile file, Reading reading, SeriesOptions options)
    {
        if (options.Calendar != CalendarRule.Rows)
            file.Warn(
                WarningCodes.RowByRow,
                "Many working days have no row, as when the holidays of several markets are joined. So the rows were put in order "
                    + "and taken as evenly spaced, and results have no dates. To treat those days as gaps, set 'calendar: clock'."
            );
        return new TimeGrid(
            null,
            [.. reading.Times.Select(time => time is { } known ? Array.BinarySearch(reading.Ascending, known) : -1L)]
        );
    }

    private static TimeGrid OnAxis(Reading reading, SeriesOptions options, Func<int, string> place)
    {
        var axis = reading.Axis;
        long Slot(DateTime time, int row) =>
            axis.RowOf(time)
            ?? throw new InputException(
                "irregular-time",
                $"On {place(row)}, {Cells.Spell(time)} is off the step that the other rows keep ({axis.Format(0)}, {axis.Format(1)}, …). "
                    + "Correct it, or gather the rows onto a step with 'resample', such as 'resample: 1h'. If they are local days, set 'time-zone'. "
                    + "If the rows are to count as evenly spaced, set 'calendar: rows' or 'time: none'."
            );
        return new TimeGrid(InZone(axis, options), [.. reading.Times.Select((time, row) => time is { } known ? Slot(known, row) : -1)]);
    }

    private static TimeGrid OfNumbers(double[] numbers, SeriesOptions options, Func<int, string> place)
    {
        double Bound(string? text, double otherwise) =>
            text is null ? otherwise
            : Timestamps.Number(text) is var value && double.IsFinite(value) ? value
            : throw new InputException("invalid-argument", $"It has no dates, so '{text}' cannot be an end of the range. Give a number.");
        if (Array.FindIndex(numbers, number => !(Math.Abs(number) < 1e15)) is >= 0 and var bad)
            throw new InputException(
                "invalid-time",
                $"On {place(bad)} the time is not a number like the others. Correct or remove that row, or set 'time: none'."
            );
        double from = Bound(options.From, double.MinValue),
            to = Bound(options.To, double.MaxValue);
        double[] kept = [.. numbers.Where(number => number >= from && number <= to).Distinct()];
        Array.Sort(kept);
        if (kept.Length == 0)
            throw new InputException(
                "no-data",
                Invariant($"No row lies between 'from' and 'to'. The file runs from {numbers.Min()} to {numbers.Max()}.")
            );

        if (options.Calendar == CalendarRule.Rows)
            return new TimeGrid(null, [.. numbers.Select(number => Math.Max(Array.BinarySearch(kept, number), -1L))]);

        // Rounded times such as 0.0417, 0.0833 give the step only roughly, so it is refined over the whole span.
        var gaps = Vectors.Create(kept.Length - 1, i => kept[i + 1] - kept[i]);
        var rough = Vectors.Median(gaps);
        var step = gaps.Length == 0 ? 1 : (kept[^1] - kept[0]) / gaps.Sum(gap => Math.Round(gap / rough));
        return new TimeGrid(
            null,
            [
                .. numbers.Select(
                    (number, row) =>
                        number < from || number > to ? -1
                        : (number - kept[0]) / step is < 1e15 and var slot && Math.Abs(slot - Math.Round(slot)) < 0.1
                            ? (long)Math.Round(slot)
                        : throw new InputException(
                            "irregular-time",
                            Invariant(
                                $"On {place(row)}, the time {number} is off the step of {rough} that the other rows keep. Correct it, give a 'time-format' if it spells a date, or set 'time: none' to take the rows as they come."
                            )
                        )
                ),
            ]
        );
    }

    /// <summary>The rows' times on one clock, with the axis that suits them.</summary>
    /// <param name="Times">Each row's time, or null if it is not kept.</param>
    /// <param name="Ascending">The distinct times.</param>
    /// <param name="Axis">The axis.</param>
    /// <param name="Absent">How many of its rows have no time, or null if some time is off it.</param>
    /// <param name="KeepsGaps">Whether the user asked for every absent step of the clock to be a gap.</param>
    private sealed record Reading(DateTime?[] Times, DateTime[] Ascending, TimeAxis Axis, long? Absent, bool KeepsGaps)
    {
        public static Reading Of(DateTime?[] times, SeriesOptions options)
        {
            DateTime[] ascending = [.. times.OfType<DateTime>().Distinct()];
            Array.Sort(ascending);
            var plain = Calendar.Plain(ascending);
            var absent = Calendar.Absent(plain, ascending);
            var keepsGaps = options.Calendar == CalendarRule.Clock;
            return absent == 0 || keepsGaps || Calendar.Timetable(ascending) is not { } timetable
                ? new Reading(times, ascending, plain, absent, keepsGaps)
                : new Reading(times, ascending, timetable, Calendar.Absent(timetable, ascending), keepsGaps);
        }

        public bool IsRowByRow(SeriesOptions options) =>
            options.Calendar == CalendarRule.Rows || (Absent > 0 && !KeepsGaps && Calendar.HasManyHolidays(Axis, Ascending));
    }
}
