namespace GraphSupOU.IO;

/// <summary>Where each row of a file falls on a regular grid.</summary>
/// <param name="Axis">The grid's timestamps, if the file has dates.</param>
/// <param name="Slots">For each row of the file its row in the series, or −1 if it is outside the range to keep.</param>
internal sealed record TimeGrid(TimeAxis? Axis, long[] Slots)
{
    public long Length { get; } = Slots.Max() + 1;

    /// <summary>The grid for a column of times, or for rows taken as they come if there is none.</summary>
    public static TimeGrid Of(int rows, string[]? texts, string[]? nodes, SeriesOptions options, Func<int, string> place)
    {
        if (texts is not null && TimeColumn.Read(texts, nodes, options, place) is { } times)
            return OfTimes(options.Resample is null ? AsMonths(times) : times, options, place);
        if (options.Resample is not null || options.TimeZone is not null)
            throw new InputException(
                "invalid-argument",
                "It has no dates, so 'resample' and 'time-zone' cannot apply. Leave them out, or name the column of dates with 'time'."
            );
        return OfNumbers(texts is null ? Vectors.Create(rows, row => row + 1) : Array.ConvertAll(texts, Timestamps.Number), options, place);
    }

    /// <summary>Whether times fill most of a regular grid.</summary>
    public static bool IsNearlyFull(DateTime[] times)
    {
        DateTime[] sorted = [.. times.Distinct().Order()];
        var axis = Infer(sorted);
        return sorted.All(time => axis.RowOf(time) < 1.3 * sorted.Length);
    }

    /// <summary>Monthly rows on the first or last working day move to the first or last day. Other times stay as they are.</summary>
    private static DateTime[] AsMonths(DateTime[] times)
    {
        static int DaysLeft(DateTime time) => DateTime.DaysInMonth(time.Year, time.Month) - time.Day;
        var (early, late) = (times.All(time => time.Day <= 5), times.All(time => DaysLeft(time) < 5));
        if (!(early || late) || times.All(time => time.Day == times[0].Day))
            return times;
        var moved = Array.ConvertAll(times, time => time.AddDays(early ? 1 - time.Day : DaysLeft(time)));
        return moved.Distinct().Count() == times.Distinct().Count() && moved.DistinctBy(time => time.Date).Count() > 2 ? moved : times;
    }

    private static TimeGrid OfTimes(DateTime[] times, SeriesOptions options, Func<int, string> place)
    {
        var from = options.From is null ? DateTime.MinValue : TimeColumn.Bound(options.From, false, options, times[0].Kind);
        var to = options.To is null ? DateTime.MaxValue : TimeColumn.Bound(options.To, true, options, times[0].Kind);
        DateTime[] kept = [.. times.Where(time => time >= from && time <= to).Distinct()];
        Array.Sort(kept);
        if (kept.Length == 0)
            throw new InputException(
                "no-data",
                $"No row lies between 'from' and 'to'. The file runs from {Cells.Spell(times.Min())} to {Cells.Spell(times.Max())}."
            );
        var axis = options.Resample is { } step
            ? TimeAxis.Every(step, kept[0].AddTicks(-(kept[0].Ticks % Math.Max(step.Ticks, 1)))).OrThrow()
            : Infer(kept);
        return new TimeGrid(
            axis,
            [
                .. times.Select(
                    (time, row) =>
                        time < from || time > to ? -1
                        : options.Resample is not null ? (time - axis.Start).Ticks / axis.Step
                        : axis.RowOf(time)
                            ?? throw new InputException(
                                "irregular-time",
                                $"On {place(row)}, {Cells.Spell(time)} is off the step that the other rows keep ({axis.Format(0)}, {axis.Format(1)}, …). "
                                    + "Correct it, or gather the rows onto a step with 'resample', such as 'resample: 1h'. If they are local days, set 'time-zone'."
                            )
                ),
            ]
        );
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
                                $"On {place(row)}, the time {number} is off the step of {rough} that the other rows keep. Correct it, or set 'time: none' to take the rows as they come."
                            )
                        )
                ),
            ]
        );
    }

    /// <summary>The calendar rule that ascending, distinct times follow, with their commonest gap as the step.</summary>
    private static TimeAxis Infer(DateTime[] times)
    {
        long Commonest(Func<DateTime, long> position, long otherwise) =>
            times.Length < 2
                ? otherwise
                : Enumerable
                    .Range(1, times.Length - 1)
                    .CountBy(i => position(times[i]) - position(times[i - 1]))
                    .OrderBy(pair => pair.Key)
                    .MaxBy(pair => pair.Value)
                    .Key;
        var (start, ticks) = (times[0], Commonest(time => time.Ticks, TimeSpan.TicksPerDay));
        var sameClock = times.Length > 1 && times.All(time => time.TimeOfDay == start.TimeOfDay);
        var unit =
            !sameClock ? TimeUnit.Ticks
            : times.All(time => time.Day == DateTime.DaysInMonth(time.Year, time.Month)) ? TimeUnit.MonthEnds
            : times.All(time => time.Day == Math.Min(start.Day, DateTime.DaysInMonth(time.Year, time.Month))) ? TimeUnit.Months
            : ticks == TimeSpan.TicksPerDay
            && (times[^1] - start).Days > 6
            && times.All(time => time.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday))
                ? TimeUnit.BusinessDays
            : TimeUnit.Ticks;
        return TimeAxis
            .Create(
                start,
                unit,
                unit switch
                {
                    TimeUnit.Ticks => ticks,
                    TimeUnit.BusinessDays => 1,
                    _ => Commonest(time => 12 * time.Year + time.Month, 1),
                }
            )
            .OrThrow();
    }
}
