using System.Globalization;
using System.Text.RegularExpressions;

namespace GraphSupOU.IO;

/// <summary>A clock reading, with its offset from UTC if one was written.</summary>
internal sealed record Stamp(DateTime Clock, TimeSpan? Offset);

/// <summary>The usual spellings of dates and times, read the same in every locale.</summary>
internal static partial class Timestamps
{
    public const string Midnight = "T00:00:00";

    private const string ClockPattern =
        @"(?<h>[0-9]{1,2}):(?<i>[0-9]{2})(:(?<s>[0-9]{2}([.,][0-9]+)?))?\s*(?<half>[ap]m)?\s*(?<zone>z|utc|gmt|[-+][0-9]{2}(:?[0-9]{2})?)?";

    private static readonly string[] Months = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

    public static bool LooksLikeTime(string text) => text.Length is >= 6 and < 60 && Pattern().IsMatch(text);

    public static bool LooksLikeClock(string text) => ClockOnly().IsMatch(text);

    /// <summary>A time written as a plain number, or NaN.</summary>
    public static double Number(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;

    /// <summary>Whether the order of day, month and year matters to a spelling.</summary>
    public static bool NeedsOrder(string text) => Pattern().Match(text).Groups["a"].Success;

    /// <summary>The time that text spells, or null. Years of two digits run from 1950 to 2049.</summary>
    public static Stamp? Parse(string text, DateOrder order)
    {
        if (
            text.Length == 10
            && DateTime.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var plain)
        )
            return new Stamp(plain, null);
        if (text.Length >= 60 || Pattern().Match(text) is not { Success: true, Groups: var groups })
            return null;
        int Part(string name, int otherwise = 0) =>
            groups[name].Success ? int.Parse(groups[name].ValueSpan, CultureInfo.InvariantCulture) : otherwise;

        var (year, month, day) = !groups["a"].Success
            ? (
                Part("y"),
                groups["name"].Success
                    ? Array.IndexOf(Months, groups["name"].Value[..3].ToLowerInvariant()) + 1
                    : Part("m", 3 * Part("q") - 2),
                Part("d", 1)
            )
            : order switch
            {
                DateOrder.DayFirst => (Part("y"), Part("b"), Part("a")),
                DateOrder.MonthFirst => (Part("y"), Part("a"), Part("b")),
                _ => (Part("a"), Part("b"), Part("y")),
            };
        year +=
            groups["y"].Length > 2 ? 0
            : year < 50 ? 2000
            : 1900;
        var hour = groups["half"].Success ? Part("h") % 12 + (groups["half"].ValueSpan[0] is 'p' or 'P' ? 12 : 0) : Part("h");
        var seconds = groups["s"].Success ? Number(groups["s"].Value) : 0;
        if (
            year is < 2 or > 9998
            || month is < 1 or > 12
            || day < 1
            || day > DateTime.DaysInMonth(year, month)
            || hour > 24
            || Part("i") > 59
            || seconds >= 61
        )
            return null;
        var clock = new DateTime(year, month, day)
            .AddMinutes(60 * hour + Part("i"))
            .AddTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond));
        return new Stamp(clock, groups["zone"].Success ? Offset(groups["zone"].Value.Replace(":", "")) : null);
    }

    private static TimeSpan Offset(string zone) =>
        zone[0] is '+' or '-'
            ? TimeSpan.FromMinutes((zone[0] == '-' ? -1 : 1) * (60 * Number(zone[1..3]) + (zone.Length > 3 ? Number(zone[3..]) : 0)))
            : TimeSpan.Zero;

    [GeneratedRegex(
        @"^((mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\ )?(
            (?<y>[0-9]{4})[-/.](?<m>[0-9]{1,2})([-/.](?<d>[0-9]{1,2}))?
          | (?<a>[0-9]{1,2})[-/.]\ ?(?<b>[0-9]{1,2})[-/.]\ ?(?<y>[0-9]{4}|[0-9]{2})
          | (?<y>[0-9]{4})(?<m>[0-9]{2})(?<d>[0-9]{2})([t\ ]?(?<h>[0-9]{2})((?<i>[0-9]{2})(?<s>[0-9]{2})?)?(?<zone>z)?)?
          | ((?<d>[0-9]{1,2})(st|nd|rd|th|\.)?[-/\ ]?)?(?<name>(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*)\.?[-/\ ,]*(?<y>[0-9]{4}|[0-9]{2})
          | (?<name>(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*)\.?[-/\ ](?<d>[0-9]{1,2})(st|nd|rd|th)?[-/\ ,]+(?<y>[0-9]{4})
          | (?<y>[0-9]{4})[-/\ ](?<name>(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*)([-/\ ](?<d>[0-9]{1,2}))?
          | (?<m>[0-9]{1,2})[-/](?<y>[0-9]{4})
          | (?<y>[0-9]{4})[-\ ]?(q(?<q>[1-4])|m(?<m>[0-9]{1,2}))
          | q(?<q>[1-4])[-\ ](?<y>[0-9]{4})
        )((t|,?\s+)"
            + ClockPattern
            + ")?$",
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant
    )]
    private static partial Regex Pattern();

    [GeneratedRegex($"^{ClockPattern}$", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant)]
    private static partial Regex ClockOnly();
}
