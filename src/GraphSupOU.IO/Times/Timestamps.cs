using System.Globalization;
using System.Text.RegularExpressions;

namespace GraphSupOU.IO;

/// <summary>The usual spellings of one date or time, read the same in every locale. An interval is read as its start.</summary>
internal static partial class Timestamps
{
    private const int LongestSpelling = 100;

    private const RegexOptions Style =
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant;

    private const string DatePattern = """
          (?<y>[0-9]{4})[-/.]\ ?(?<m>[0-9]{1,2})([-/.]\ ?(?<d>[0-9]{1,2})\.?)?
        | (?<y>[12][0-9]{3})\ (?<m>[0-9]{1,2})\ (?<d>[0-9]{1,2})
        | (?<y>[0-9]{4})-(?<ordinal>[0-9]{3})
        | (?<y>[0-9]{4})[年년]\ ?(?<m>[0-9]{1,2})[月월](\ ?(?<d>[0-9]{1,2})[日일])?
        | (?<a>[0-9]{1,2})[-/.]\ ?(?<b>[0-9]{1,2})[-/.]\ ?(?<y>[0-9]{4}|[0-9]{2})\.?
        | (?<y>[0-9]{4})(?<m>[0-9]{2})(?<d>[0-9]{2})((?<h>[0-9]{2})((?<i>[0-9]{2})(?<s>[0-9]{2})?)?(?<zone>z)?)?
        | (?<name>\p{L}{3,10})\.?[-/\ ](?<d>[0-9]{1,2})(st|nd|rd|th)?[-/\ ,]+(?<y>[0-9]{4})
        | ((?<d>[0-9]{1,2})(st|nd|rd|th|er|\.)?[-/\ ]?(de\ )?)?(?<name>\p{L}{3,10})\.?[-/\ ,]*(de\ )?(?<y>[0-9]{4}|[0-9]{2})
        | (?<y>[0-9]{4})[-/\ ](?<name>\p{L}{3,10})\.?([-/\ ](?<d>[0-9]{1,2}))?
        | (?<m>[0-9]{1,2})[-/](?<y>[0-9]{4})
        | (?<y>[0-9]{4})[-/:\ ]?([qtk](?<q>[1-4])|m(?<m>[0-9]{1,2}))
        | [qt](?<q>[1-4])[-/\ ]?(?<y>[0-9]{4})
        """;

    private const string ClockPattern = """
        (?<h>[0-9]{1,2})([:h](?<i>[0-9]{2})(:(?<s>[0-9]{2}([.,][0-9]+)?))?|h)\s*((?<half>[ap])\.?m\.?)?(\ uhr)?
        """;

    /// <summary>Spellings that are a time of day only after a date: 13, 1 PM, 1330, 133000 and 13.30.</summary>
    private const string BareClockPattern = """
          (?<h>[0-9]{1,2})\s*(?<half>[ap])m
        | (?<h>[0-9]{2})((?<i>[0-9]{2})(?<s>[0-9]{2})?)?
        | (?<h>[0-9]{1,2})(\.(?<i>[0-9]{2})(\.(?<s>[0-9]{2}))?)?
        """;

    private const string ZonePattern = """
        (\s*((utc|gmt)?(?<zone>[-+][0-9]{1,2}(:?[0-9]{2})?)|(?<zone>z)))?(\s*(\(?(?<zone>[a-z]{2,5})\)?|\([^)]*\)|\[[^\]]*\]))?
        """;

    public static bool LooksLikeTime(string text) =>
        text.Length is >= 6 and < LongestSpelling
            && (Match(text) is not null || Weeks.Split(text) is not null || SplitYear(text) is not null);

    /// <summary>The earlier year of a water year or a season that is written as 1921-22 or 1921/1922; or null.</summary>
    public static int? SplitYear(string text) =>
        TwoYears().Match(text) is { Success: true, Groups: var groups }
        && Part(groups, "next") == (Part(groups, "y") + 1) % (groups["next"].Length == 2 ? 100 : 10_000)
            ? Part(groups, "y")
            : null;

    public static bool LooksLikeClock(string text) => ParseClock(text) is not null;

    /// <summary>Whether text names a day, or a time in one, and not a whole month or quarter.</summary>
    public static bool IsDay(string text) =>
        text.Length is >= 6 and < LongestSpelling
        && Match(text) is { } groups
        && (groups["d"].Success || groups["a"].Success || groups["ordinal"].Success);

    /// <summary>The number of months in what a time spells: 1 for a month, 3 for a quarter, and 0 for a day or less.</summary>
    public static int MonthsIn(string text) => IsDay(text) || Match(text) is not { } groups ? 0 : groups["q"].Success ? 3 : 1;

    /// <summary>The two ends of an interval such as 2024-12-24 to 2024-12-26, or null if the text is none.</summary>
    public static (string Start, string End)? Interval(string text) =>
        IntervalMark()
            .Matches(Single(text) is null ? text : "")
            .Select(mark => (Start: text[..mark.Index], End: text[(mark.Index + mark.Length)..]))
            .Where(ends => (Single(ends.End) is not null || ClockOnly().IsMatch(ends.End)) && Single(ends.Start) is not null)
            .Cast<(string, string)?>()
            .FirstOrDefault();

    /// <summary>A time written as a plain number, or NaN.</summary>
    public static double Number(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;

    /// <summary>Whether the order of day, month and year matters to a spelling.</summary>
    public static bool NeedsOrder(string text) => Match(text)?["a"].Success == true;

    /// <summary>
    /// The time that text spells, or null. Years of two digits run from 1950 to 2049, until <see cref="Centuries"/> settles them.
    /// </summary>
    public static Stamp? Parse(string text, DateOrder order)
    {
        if (ParseIso(text) is { } plain)
            return new Stamp(plain);
        return text.Length < LongestSpelling && Match(text) is { } groups ? FromGroups(groups, order) : null;
    }

    /// <summary>A time of day alone, as a time on the first day of the calendar; or null. It may be 24:00 or later.</summary>
    public static Stamp? ParseClock(string text) =>
        WholeHour().Match(text) is { Success: true, Groups: var ends }
        && Part(ends, "h") < 24
        && (Part(ends, "h") + 1) % 24 == Part(ends, "end") % 24
            ? new Stamp(DateTime.MinValue.AddHours(Part(ends, "h")))
        : text.Length < LongestSpelling && ClockOnly().Match(text) is { Success: true, Groups: var groups } && TimeOfDay(groups) is { } time
            ? WithZone(DateTime.MinValue + time, groups)
        : null;

    /// <summary>
    /// The time whose parts a pattern has captured, in groups named as in <see cref="DatePattern"/> and <see cref="ClockPattern"/>.
    /// </summary>
    public static Stamp? FromGroups(GroupCollection groups, DateOrder order)
    {
        var (year, month, day) = (groups["a"].Success, order) switch
        {
            (false, _) => (Part(groups, "y"), Month(groups), Part(groups, "d", 1)),
            (_, DateOrder.DayFirst) => (Part(groups, "y"), Part(groups, "b"), Part(groups, "a")),
            (_, DateOrder.MonthFirst) => (Part(groups, "y"), Part(groups, "a"), Part(groups, "b")),
            _ => (Part(groups, "a"), Part(groups, "b"), Part(groups, "y")),
        };
        if (groups["y"].Length <= 2)
            year = FullYear(year);
        var ordinal = Part(groups, "ordinal", 1);
        if (Date(year, month, day) is not { } date || ordinal < 1 || ordinal > (DateTime.IsLeapYear(year) ? 366 : 365))
            return null;
        return TimeOfDay(groups) is { TotalHours: < 25 } time
            ? WithZone(date.AddDays(ordinal - 1) + time, groups) with { HasShortYear = groups["y"].Length <= 2 }
            : null;
    }

    /// <summary>The date, or null if the calendar has no such day.</summary>
    public static DateTime? Date(int year, int month, int day) =>
        year is >= 2 and <= 9998 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day)
            : null;

    public static int FullYear(int twoDigits) => twoDigits + (twoDigits < 50 ? 2000 : 1900);

    /// <summary>The commonest spellings, which are many times quicker to read without the pattern.</summary>
    private static DateTime? ParseIso(string text)
    {
        var format = text switch
        {
            { Length: 10 } => "yyyy-MM-dd",
            { Length: 19 } => text[10] == 'T' ? "s" : "yyyy-MM-dd HH:mm:ss",
            _ => null,
        };
        return format is not null && DateTime.TryParseExact(text, format, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? time
            : null;
    }

    /// <summary>The parts of a time, or of the start of an interval; or null if the text is neither.</summary>
    private static GroupCollection? Match(string text) => Single(text) ?? (Interval(text) is var (start, _) ? Single(start) : null);

    private static GroupCollection? Single(string text) =>
        Pattern().Match(text) is { Success: true, Groups: var groups } && (!groups["name"].Success || Month(groups) > 0) ? groups : null;

    private static int Part(GroupCollection groups, string name, int otherwise = 0) =>
        groups[name].Success ? int.Parse(groups[name].ValueSpan, CultureInfo.InvariantCulture) : otherwise;

    private static int Month(GroupCollection groups) =>
        groups["name"].Success ? MonthNames.Number(groups["name"].Value) ?? 0 : Part(groups, "m", 3 * Part(groups, "q", 1) - 2);

    private static TimeSpan? TimeOfDay(GroupCollection groups)
    {
        var hour = groups["half"].Success ? Part(groups, "h") % 12 + (groups["half"].Value is "p" or "P" ? 12 : 0) : Part(groups, "h");
        var seconds = groups["s"].Success ? Number(groups["s"].Value) : 0;
        return hour > 25 || Part(groups, "i") > 59 || seconds >= 61
            ? null
            : TimeSpan.FromMinutes(60 * hour + Part(groups, "i")) + new TimeSpan((long)Math.Round(seconds * TimeSpan.TicksPerSecond));
    }

    /// <summary>An offset in figures outranks a name that follows it.</summary>
    private static Stamp WithZone(DateTime clock, GroupCollection groups)
    {
        var zone = groups["zone"].Success ? groups["zone"].Captures[0].Value.Replace(":", "").ToUpperInvariant() : null;
        if (zone is not ['+' or '-', .. var digits])
            return zone is "Z" or "UTC" or "GMT" ? new Stamp(clock, TimeSpan.Zero, zone) : new Stamp(clock, null, zone);
        var minutes = digits.Length > 2 ? 60 * Number(digits[..^2]) + Number(digits[^2..]) : 60 * Number(digits);
        return new Stamp(clock, TimeSpan.FromMinutes(zone[0] == '-' ? -minutes : minutes));
    }

    [GeneratedRegex(
        $@"^(\p{{L}}{{2,10}}\.?,?\ )??({DatePattern})((t|_|:|,?\s+(-\ )?)({ClockPattern}|{BareClockPattern}){ZonePattern})?$",
        Style
    )]
    private static partial Regex Pattern();

    /// <summary>A time of day, or an interval between two.</summary>
    [GeneratedRegex($@"^{ClockPattern}(\s*[-–]\s*[0-9]{{1,2}}:[0-9]{{2}}(:[0-9]{{2}})?|{ZonePattern})$", Style)]
    private static partial Regex ClockOnly();

    [GeneratedRegex(@"^(?<y>[12][0-9]{3}) ?[-/–] ?(?<next>([0-9]{2}){1,2})$")]
    private static partial Regex TwoYears();

    /// <summary>An hour as the interval that it is, such as 00 - 01.</summary>
    [GeneratedRegex(@"^(?<h>[0-9]{2})\s*[-–]\s*(?<end>[0-9]{2})$")]
    private static partial Regex WholeHour();

    [GeneratedRegex(@"\s+(to|bis|à|a|al)\s+|\s*(--|[-–—/~])\s*")]
    private static partial Regex IntervalMark();
}
