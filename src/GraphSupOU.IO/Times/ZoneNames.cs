using NodaTime;

namespace GraphSupOU.IO;

/// <summary>What the short names and the offsets that follow times, such as CDT and +10:00, say of their zone.</summary>
internal static class ZoneNames
{
    /// <summary>Hours ahead of UTC.</summary>
    private static readonly Dictionary<string, double> Known = new[]
    {
        "WET 0|WEST 1|BST 1|CET 1|CEST 2|MEZ 1|MESZ 2|MET 1|MEST 2|EET 2|EEST 3|MSK 3|SAST 2|WAT 1|CAT 2|EAT 3",
        "EST -5|EDT -4|CDT -5|MST -7|MDT -6|PST -8|PDT -7|AKST -9|AKDT -8|HST -10|ADT -3|NST -3.5|NDT -2.5|BRT -3|BRST -2",
        "PKT 5|HKT 8|SGT 8|JST 9|KST 9|AWST 8|ACST 9.5|ACDT 10.5|AEST 10|AEDT 11|NZST 12|NZDT 13",
    }
        .SelectMany(line => line.Split('|'))
        .Select(entry => entry.Split(' '))
        .ToDictionary(entry => entry[0], entry => Timestamps.Number(entry[1]));

    /// <summary>
    /// Names that several zones use, each with the name beside which it can mean only one. CST is also China's, and IST India's.
    /// </summary>
    private static readonly (string Name, string Partner, double Hours)[] Shared =
    [
        ("CST", "CDT", -6),
        ("AST", "ADT", -4),
        ("IST", "GMT", 1),
    ];

    /// <summary>Many zones share their rules. These are the names by which users know the commonest.</summary>
    private static readonly string[] Usual =
    [
        .. "Europe/Berlin Europe/London Europe/Athens Australia/Sydney Pacific/Auckland".Split(' '),
        .. "America/New_York America/Chicago America/Denver America/Los_Angeles".Split(' '),
    ];

    /// <summary>
    /// The stamps with the offsets that their zones' names stand for. The user's zone decides what its own names mean. If any name
    /// is unknown, all stay readings of a clock. That does no harm if they share one name, and otherwise needs the zone.
    /// </summary>
    public static Stamp[] WithOffsets(Stamp[] stamps, DateTimeZone? zone, Func<int, string> place)
    {
        string[] names = [.. stamps.Select(stamp => stamp.ZoneName).OfType<string>().Distinct()];
        TimeSpan? OffsetOf(Stamp stamp) =>
            stamp.Offset is not null || stamp.ZoneName is not { } name ? stamp.Offset
            : zone is not null && OwnOffset(zone, stamp.Clock, name) is { } own ? own
            : Known.TryGetValue(name, out var hours) ? TimeSpan.FromHours(hours)
            : Shared
                .Where(entry => entry.Name == name && names.Contains(entry.Partner))
                .Select(entry => (TimeSpan?)TimeSpan.FromHours(entry.Hours))
                .FirstOrDefault();

        if (names.Length == 0)
            return stamps;
        var unknown = Array.FindIndex(stamps, stamp => stamp.ZoneName is not null && OffsetOf(stamp) is null);
        if (unknown < 0)
            return Array.ConvertAll(stamps, stamp => stamp with { Offset = OffsetOf(stamp) });
        return zone is not null || names.Length == 1
            ? Array.ConvertAll(stamps, stamp => new Stamp(stamp.Clock))
            : throw new InputException(
                "invalid-time",
                $"On {place(unknown)}, '{stamps[unknown].ZoneName}' does not say which zone is meant. Set 'time-zone', such as Europe/Berlin."
            );
    }

    /// <summary>
    /// A zone whose clocks show what was written at each of some instants, or null if there is none. If the offset never changes,
    /// nothing says that it ever will, so the zone is that fixed offset.
    /// </summary>
    public static string? Fitting(DateTime?[] instants, DateTime[] clocks)
    {
        var readings = instants
            .Zip(clocks, (instant, clock) => (At: instant ?? default, Offset: clock - (instant ?? default)))
            .Where(reading => reading.At != default)
            .Distinct()
            .Order()
            .ToArray();
        if (readings.All(reading => reading.Offset == readings[0].Offset))
            return readings[0].Offset.Duration().TotalHours <= 18
                ? DateTimeZone.ForOffset(Offset.FromTimeSpan(readings[0].Offset)).Id
                : null;

        // Zones differ where the clocks change, so those readings go first and most zones fail at once.
        var changes = readings.Skip(1).Where((reading, before) => reading.Offset != readings[before].Offset).Concat(readings);
        return Usual.Concat(DateTimeZoneProviders.Tzdb.Ids).Select(name => Zones.Find(name)!)
            .FirstOrDefault(zone => changes.All(reading => zone.ClockAt(reading.At) - reading.At == reading.Offset))?.Id;
    }

    /// <summary>A logger that keeps standard time writes CST in summer too, so the names of a year either way count.</summary>
    private static TimeSpan? OwnOffset(DateTimeZone zone, DateTime clock, string name)
    {
        var now = zone.AtLeniently(LocalDateTime.FromDateTime(clock)).ToInstant();
        return zone.GetZoneIntervals(now - NodaTime.Duration.FromDays(366), now + NodaTime.Duration.FromDays(366))
            .Where(interval => interval.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            .MaxBy(interval => interval.Contains(now))?.WallOffset.ToTimeSpan();
    }
}
