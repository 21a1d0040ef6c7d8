using NodaTime;
using NodaTime.TimeZones;

namespace GraphSupOU.Functional;

/// <summary>Time zones by name. The database is NodaTime's own copy, so every machine gives the same answer.</summary>
internal static class Zones
{
    /// <summary>The zone with an IANA name, in any letter case, or a Windows name; or null.</summary>
    public static DateTimeZone? Find(string name) => DateTimeZoneProviders.Tzdb.GetZoneOrNull(name) ?? Search(name);

    public static Error? CheckName(string name) =>
        Check.That(Find(name) is not null, $"There is no time zone '{name}'. Use a name such as Europe/Berlin or America/New_York.");

    /// <summary>What the zone's clocks show at a time in UTC.</summary>
    public static DateTime ClockAt(this DateTimeZone zone, DateTime universal) =>
        Instant.FromDateTimeUtc(universal).InZone(zone).ToDateTimeUnspecified();

    private static DateTimeZone? Search(string name) =>
        DateTimeZoneProviders.Tzdb.GetZoneOrNull(
            DateTimeZoneProviders.Tzdb.Ids.FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase))
                ?? TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.GetValueOrDefault(name, name)
        );
}
