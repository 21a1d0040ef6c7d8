using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace GraphSupOU.IO;

/// <summary>
/// What Parquet itself cannot say of its times, and pandas and Arrow note in its footer: their zone, and that they are periods.
/// </summary>
internal sealed partial class ParquetTimes(IReadOnlyDictionary<string, string> notes, IEnumerable<string> headings)
{
    /// <summary>A column as its writer meant it.</summary>
    public Column Meant(string name, Column column)
    {
        if (column.Stamps is { } stamps && stamps.Any(stamp => stamp?.Offset is not null) && Zone() is { } zone)
        {
            Stamp Local(DateTime instant) =>
                zone.ClockAt(DateTime.SpecifyKind(instant, DateTimeKind.Utc)) is var clock ? new(clock, clock - instant) : default;
            return Column.OfStamps(Array.ConvertAll(stamps, stamp => stamp is { } known ? Local(known.Clock) : (Stamp?)null));
        }
        return StartOf(name) is { } start
            ? Column.OfTimes(Array.ConvertAll(column.Numbers, count => double.IsNaN(count) ? (DateTime?)null : start(count)))
            : column;
    }

    /// <summary>For a column of periods, the start of each from its count since 1970; or else null.</summary>
    public Func<double, DateTime>? StartOf(string name)
    {
        var epoch = new DateTime(1970, 1, 1);
        return Types.GetValueOrDefault(name) switch
        {
            "period[Y-DEC]" or "period[A-DEC]" => count => epoch.AddYears((int)count),
            "period[Q-DEC]" => count => epoch.AddMonths(3 * (int)count),
            "period[M]" => count => epoch.AddMonths((int)count),
            "period[W-SUN]" => count => epoch.AddDays(7 * count - 10),
            "period[D]" => epoch.AddDays,
            "period[h]" or "period[H]" => epoch.AddHours,
            _ => null,
        };
    }

    private Dictionary<string, string?> Types =>
        field ??= (JsonNode.Parse(notes.GetValueOrDefault("pandas", "{}"))?["columns"]?.AsArray() ?? [])
            .DistinctBy(column => $"{column?["field_name"]}")
            .ToDictionary(column => $"{column?["field_name"]}", column => column?["numpy_type"]?.ToString());

    /// <summary>Both notes spell the zone's name out. Arrow's is a binary schema, of which nothing else is needed.</summary>
    private NodaTime.DateTimeZone? Zone() =>
        ZoneName()
            .Matches(notes.GetValueOrDefault("pandas") + Encoding.Latin1.GetString(
                Convert.FromBase64String(notes.GetValueOrDefault("ARROW:schema", ""))))
            .Select(match => match.Value)
            .Except(headings)
            .Select(name => Zones.Find(char.IsLetter(name[0]) ? name : $"UTC{name.Replace(":00", "")}"))
            .FirstOrDefault(zone => zone is not null);

    [GeneratedRegex(@"[A-Z][A-Za-z]+(/[A-Za-z0-9_+-]+)+|[-+][01][0-9]:[0-5][0-9]")]
    private static partial Regex ZoneName();
}
