namespace GraphSupOU.IO;

/// <summary>
/// Finds the rule that a file's times follow. Every function here but the first three takes distinct times in ascending order.
/// </summary>
internal static class Calendar
{
    /// <summary>Up to this share of days, holidays are gaps to fill. Beyond it, filling would invent too much of the series.</summary>
    private const double MostHolidaysToFill = 0.1;

    /// <summary>Markets that close for the lunar new year or Golden Week, joined together, are open again within this many days.</summary>
    private const int LongestHoliday = 21;

    /// <summary>Whether times fill most of a regular grid, or at least come day after day as trading days do.</summary>
    public static bool IsNearlyFull(DateTime[] times)
    {
        DateTime[] sorted = [.. times.Distinct().Order()];
        var axis = Timetable(sorted) ?? Plain(sorted);
        return Absent(axis, sorted) < 0.3 * sorted.Length || HasManyHolidays(axis, sorted);
    }

    /// <summary>
    /// Monthly rows on the first or last working day move to the first or last day, and those in the exact middle to the first. Other times
    /// stay as they are.
    /// </summary>
    public static DateTime[] AsMonths(DateTime[] times)
    {
        static int DaysLeft(DateTime time) => DateTime.DaysInMonth(time.Year, time.Month) - time.Day;
        var (early, late) = (times.All(time => time.Day <= 5), times.All(time => DaysLeft(time) < 5));
        var middle = times.All(time => time.Day is >= 14 and <= 17);
        if (!(early || late || middle) || times.All(time => time.Day == times[0].Day && (!middle || time.Hour == times[0].Hour)))
            return times;
        var moved = Array.ConvertAll(times, time => (middle ? time.Date : time).AddDays(late ? DaysLeft(time) : 1 - time.Day));
        return moved.Distinct().Count() == times.Distinct().Count() && moved.DistinctBy(time => time.Date).Count() > 2 ? moved : times;
    }

    /// <summary>
    /// What moves each time onto a step that goes into a day, if all are within a twentieth of one, as with a logger that stamps some hours
    /// at :59. Null if they are on it already, or some are further off.
    /// </summary>
    public static Func<DateTime, TimeSpan>? Nudges(DateTime[] times)
    {
        long[] ticks = [.. times.Select(time => time.Ticks).Distinct().Order()];
        var usual = Vectors.Median(ticks.Zip(ticks.Skip(1), (one, next) => (double)(next - one)).DefaultIfEmpty());
        var step = TimeSpan.TicksPerMinute * Enumerable.Range(1, 1440).Where(minutes => 1440 % minutes == 0)
            .MinBy(minutes => Math.Abs(minutes * TimeSpan.TicksPerMinute - usual));
        var phase = ticks.CountBy(each => (each + TimeSpan.TicksPerMinute / 2) / TimeSpan.TicksPerMinute * TimeSpan.TicksPerMinute % step)
            .MaxBy(pair => pair.Value).Key;
        long Nudge(long each) => step / 2 - (each - phase + step + step / 2) % step;
        var areNear = Math.Abs(usual - step) <= step / 10.0 && ticks.All(each => Math.Abs(Nudge(each)) <= step / 20);
        return areNear && ticks.Any(each => (each - ticks[0]) % step != 0) ? time => new(Nudge(time.Ticks)) : null;
    }

    /// <summary>
    /// The number of an axis' rows, between the first time and the last, that have no time; or null if some time is off it.
    /// </summary>
    public static long? Absent(TimeAxis axis, DateTime[] times) =>
        times.All(time => axis.RowOf(time) is not null) ? axis.RowOf(times[^1]) + 1 - times.Length : null;

    /// <summary>
    /// Whether a calendar with days off lacks so many of its working days, a few at a time, that they are better passed over.
    /// </summary>
    public static bool HasManyHolidays(TimeAxis axis, DateTime[] times)
    {
        DateTime[] days = [.. times.Select(time => time.Date).Distinct()];
        var span = (days[^1] - days[0]).Days + 1;

        // One session on a day off, as some exchanges hold, does not make it a working day.
        var counts = days.CountBy(day => day.DayOfWeek).ToArray();
        var open = counts.Where(pair => 5 * pair.Value > counts.Max(each => each.Value)).Select(pair => pair.Key).ToArray();
        var working = Enumerable.Range(0, span).Count(day => open.Contains(days[0].AddDays(day).DayOfWeek));
        return open.Length is >= 4 and <= 6
            && span > 2 * LongestHoliday
            && (
                days.Length < (1 - MostHolidaysToFill) * working
                || (axis is { Unit: TimeUnit.Ticks, HasTimetable: false } && counts.Length > open.Length)
            )
            && days.Length >= 0.4 * working
            && days.Zip(days.Skip(1), (one, next) => (next - one).Days).All(gap => gap <= LongestHoliday);
    }

    /// <summary>The timetable that times repeat each day, each working day or each week; or null if none explains what they lack.</summary>
    public static TimeAxis? Timetable(DateTime[] times)
    {
        var clocks = times.Select(time => time.TimeOfDay).Distinct().ToArray();
        var weekdays = times.Select(time => TimeAxis.TimeInWeek(time).Days).Distinct().ToArray();
        IEnumerable<TimeSpan> On(IEnumerable<int> days) => from day in days from clock in clocks select TimeSpan.FromDays(day) + clock;

        // A pattern is believed once it has come three times. Saturday and Sunday off need be seen only once.
        var span = (times[^1].Date - times[0].Date).Days + 1;
        if (span < 3 || clocks.Length * 2 > times.Length)
            return null;
        List<IEnumerable<TimeSpan>> patterns = [On(Enumerable.Range(0, 7))];
        if (weekdays.Max() < 5 && TimeAxis.TimeInWeek(times[0]).Days + span > 7)
            patterns.Add(On(Enumerable.Range(0, 5)));
        if (span > 14)
            patterns.AddRange([On(weekdays), times.Select(TimeAxis.TimeInWeek)]);

        var best = Plain(times);
        foreach (var axis in patterns.Select(pattern => TimeAxis.Weekly(pattern, times[0]).OrThrow()))
            if (IsBetter(axis, best, times))
                best = axis;
        return best.HasTimetable ? best : null;
    }

    /// <summary>Whether a timetable is well attended, and leaves out rows that are absent too regularly to be absent by chance.</summary>
    private static bool IsBetter(TimeAxis timetable, TimeAxis rival, DateTime[] times)
    {
        var absent = Absent(timetable, times)!.Value;
        var weeks = (double)(absent + times.Length) / timetable.Timetable.Count;

        // A time of day that hardly ever comes is a mistyped row, not part of the pattern.
        var visits = times.CountBy(time => time.TimeOfDay).Select(pair => pair.Value).ToArray();
        var weeklyVisits = times.CountBy(TimeAxis.TimeInWeek).Min(pair => pair.Value);
        if (absent > times.Length || 5 * visits.Min() < visits.Max() || (weeks > 10 && weeklyVisits < weeks / 5))
            return false;
        return Absent(rival, times) is not { } absentBefore || (absent < 0.6 * absentBefore && absentBefore - absent >= 2);
    }

    /// <summary>The calendar rule that ascending, distinct times follow, with their commonest gap as the step.</summary>
    public static TimeAxis Plain(DateTime[] times)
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
