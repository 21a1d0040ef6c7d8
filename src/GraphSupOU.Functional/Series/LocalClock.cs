using NodaTime;

namespace GraphSupOU.Functional;

/// <summary>
/// The wall clock of a series whose rows are evenly spaced in UTC. People get up at seven by that clock,
/// so a daily or weekly season must move with it when it changes.
/// </summary>
internal sealed record LocalClock
{
    private readonly TimeAxis axis;
    private readonly DateTimeZone zone;
    private readonly Offset firstOffset;

    private LocalClock(TimeAxis axis, DateTimeZone zone)
    {
        this.axis = axis;
        this.zone = zone;
        firstOffset = zone.GetUtcOffset(Instant.FromDateTimeUtc(axis.Start));
    }

    /// <summary>The clock of an axis that has a zone, or null.</summary>
    public static LocalClock? Of(TimeAxis? axis) =>
        axis is { Zone: { } name, Unit: TimeUnit.Ticks, HasTimetable: false } ? new LocalClock(axis, Zones.Find(name)!) : null;

    /// <summary>Whether a cycle of some rows fits a whole number of times into a week, as a day does and a year does not.</summary>
    public bool Governs(double period)
    {
        var cycles = 7.0 * TimeSpan.TicksPerDay / (period * axis.Step);
        return cycles > 0.5 && Math.Abs(cycles - Math.Round(cycles)) < 1e-6;
    }

    /// <summary>A row's place by the clock, in rows: its own number, plus whatever the clock has been put forward since row 0.</summary>
    public double Place(long row)
    {
        if (axis.At(row) is not { } time)
            return row;
        var change = zone.GetUtcOffset(Instant.FromDateTimeUtc(time)).Ticks - firstOffset.Ticks;
        return row + (double)change / axis.Step;
    }

    /// <summary><see cref="Place"/>, to the nearest row.</summary>
    public long NearestPlace(long row) => (long)Math.Floor(Place(row) + 0.5);
}
