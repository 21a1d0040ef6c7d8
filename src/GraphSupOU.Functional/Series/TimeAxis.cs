using System.Globalization;

namespace GraphSupOU.Functional;

/// <summary>The calendar rule that leads from one row to the next.</summary>
public enum TimeUnit
{
    /// <summary>A fixed length of time, in ticks of 100 ns.</summary>
    Ticks,

    /// <summary>Calendar months, on the same day of the month.</summary>
    Months,

    /// <summary>Calendar months, on the last day of each.</summary>
    MonthEnds,

    /// <summary>Days from Monday to Friday.</summary>
    BusinessDays,
}

/// <summary>The regular timestamps of a series, which go on before and after its rows.</summary>
public sealed record TimeAxis
{
    private const long TicksPerWeek = 7 * TimeSpan.TicksPerDay;

    private TimeAxis(DateTime start, TimeUnit unit, long step) =>
        (Start, Unit, Step, DayOfMonth) = (start, unit, step, unit == TimeUnit.Months ? start.Day : 31);

    /// <summary>The time of the first row. Its kind is UTC if the data had a zone, and otherwise unspecified.</summary>
    public DateTime Start { get; }

    /// <summary>The unit of <see cref="Step"/>.</summary>
    public TimeUnit Unit { get; }

    /// <summary>The number of units between rows.</summary>
    public long Step { get; }

    /// <summary>
    /// If rows fall only at some times of the week, such as in daylight, those times, counted from the midnight that starts Monday.
    /// <see cref="Step"/> is then the shortest time between two of them.
    /// </summary>
    public ValueList<TimeSpan> Timetable { get; private init; } = [];

    /// <summary>
    /// The zone, such as <c>Europe/Berlin</c>, whose clock daily and weekly seasons follow. The times themselves are UTC.
    /// </summary>
    public string? Zone { get; private init; }

    internal bool HasTimetable => Timetable.Count > 0;

    /// <summary>How far <see cref="Position"/> moves from one row to the next.</summary>
    private long UnitsPerRow => HasTimetable ? 1 : Step;

    /// <summary>
    /// The day on which monthly rows fall, in the months that have it. An axis that starts in February must not forget it.
    /// </summary>
    private int DayOfMonth { get; init; }

    /// <summary>Rows a fixed length of time apart.</summary>
    public static Fin<TimeAxis> Every(TimeSpan step, DateTime start) => Create(start, TimeUnit.Ticks, step.Ticks);

    /// <summary>Rows a whole number of calendar units apart. A local start is taken as a plain clock reading.</summary>
    public static Fin<TimeAxis> Create(DateTime start, TimeUnit unit, long step = 1) =>
        Check.Build(
            () =>
                new TimeAxis(start.Kind == DateTimeKind.Local ? DateTime.SpecifyKind(start, DateTimeKind.Unspecified) : start, unit, step),
            Check.AtLeast(step, 1, "The time step"),
            Check.That(Enum.IsDefined(unit), $"{unit} is not a time unit."),
            Check.That(
                unit != TimeUnit.BusinessDays || start.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday),
                $"A business-day series cannot start on a {start.DayOfWeek}."
            )
        );

    /// <summary>Rows at the same times in every week, and at no others.</summary>
    /// <param name="timetable">The times, counted from the midnight that starts Monday.</param>
    /// <param name="start">The time of the first row, which must be on the timetable.</param>
    public static Fin<TimeAxis> Weekly(IEnumerable<TimeSpan> timetable, DateTime start)
    {
        ValueList<TimeSpan> times = [.. timetable.Distinct().Order()];
        var first = start.Kind == DateTimeKind.Local ? DateTime.SpecifyKind(start, DateTimeKind.Unspecified) : start;
        var step = times.Zip(times.Skip(1), (one, next) => (next - one).Ticks).DefaultIfEmpty(TicksPerWeek).Min();
        return Check.Build(
            () => new TimeAxis(first, TimeUnit.Ticks, step) { Timetable = times },
            Check.That(times.All(time => time.Ticks is >= 0 and < TicksPerWeek), $"The times of a timetable must lie within one week."),
            Check.That(times.Contains(TimeInWeek(start)), $"The first row, {start:s}, is not on the timetable.")
        );
    }

    /// <summary>The same times, with daily and weekly seasons that follow a zone's clock. The times must be UTC.</summary>
    public Fin<TimeAxis> InZone(string zone) =>
        Check.Build(
            () => this with { Zone = Zones.Find(zone)!.Id },
            Zones.CheckName(zone),
            Check.That(Start.Kind == DateTimeKind.Utc, $"Only times in UTC can be given a zone. Others are already readings of a clock.")
        );

    /// <summary>The time of a zero-based row, or null if it falls outside the years 1 to 9999.</summary>
    public DateTime? At(long row)
    {
        var position = Position(Start) + (Int128)row * UnitsPerRow;
        if (position < 0 || position > Position(DateTime.MaxValue))
            return null;
        var units = (long)position;
        if (HasTimetable)
            return new DateTime(units / Timetable.Count * TicksPerWeek, Start.Kind) + Timetable[(int)(units % Timetable.Count)];
        if (Unit == TimeUnit.Ticks)
            return new DateTime(units, Start.Kind);
        if (Unit == TimeUnit.BusinessDays)
            return new DateTime((units / 5 * 7 + units % 5) * TimeSpan.TicksPerDay, Start.Kind) + Start.TimeOfDay;
        var moved = Start.AddMonths((int)(row * Step));
        return moved.AddDays(Math.Min(DayOfMonth, DateTime.DaysInMonth(moved.Year, moved.Month)) - moved.Day);
    }

    /// <summary>The zero-based row of a time, or null if it falls between rows.</summary>
    public long? RowOf(DateTime time)
    {
        var row = RowNear(time);
        return At(row) == time ? row : null;
    }

    /// <summary>The row of a time, or if it falls between two, one of those.</summary>
    internal long RowNear(DateTime time) => (Position(time) - Position(Start)) / UnitsPerRow;

    /// <summary>The same axis, starting at one of its rows.</summary>
    internal TimeAxis? From(long row) =>
        At(row) is { } start
            ? new TimeAxis(start, Unit, Step)
            {
                DayOfMonth = DayOfMonth,
                Timetable = Timetable,
                Zone = Zone,
            }
            : null;

    /// <summary>How long after the midnight that starts its Monday a time is.</summary>
    internal static TimeSpan TimeInWeek(DateTime time) => new(time.Ticks % TicksPerWeek);

    /// <summary>Whether every stamp is a plain date.</summary>
    internal bool IsDaily =>
        Start.Kind != DateTimeKind.Utc
        && Start.TimeOfDay == TimeSpan.Zero
        && (Unit != TimeUnit.Ticks || Step % TimeSpan.TicksPerDay == 0)
        && Timetable.All(time => time.Ticks % TimeSpan.TicksPerDay == 0);

    /// <summary>A row's time in ISO 8601, as short as the axis allows.</summary>
    internal string Format(long row) =>
        At(row)?.ToString(IsDaily ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFFFFFFK", CultureInfo.InvariantCulture) ?? "";

    /// <summary>Whole units, or entries of the timetable, since 1 January of the year 1, which was a Monday.</summary>
    private long Position(DateTime time)
    {
        var days = time.Ticks / TimeSpan.TicksPerDay;
        return Unit switch
        {
            _ when HasTimetable => days / 7 * Timetable.Count + EntriesUpTo(TimeInWeek(time)) - 1,
            TimeUnit.Ticks => time.Ticks,
            TimeUnit.BusinessDays => days / 7 * 5 + Math.Min(days % 7, 4),
            _ => (time.Year - 1) * 12L + time.Month - 1,
        };
    }

    private int EntriesUpTo(TimeSpan time) => Timetable.Span.BinarySearch(time) is var found && found >= 0 ? found + 1 : ~found;
}
