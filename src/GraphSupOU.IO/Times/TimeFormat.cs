using System.Globalization;
using System.Text.RegularExpressions;

namespace GraphSupOU.IO;

/// <summary>Times in a stated pattern: one of strftime's as in R and Python, one of .NET's, or Excel's count of days.</summary>
internal static class TimeFormat
{
    private const string Excel = "excel";

    /// <summary>What each code of strftime matches, in groups that <see cref="Timestamps.FromGroups"/> reads.</summary>
    private static readonly Dictionary<char, string> Codes = new()
    {
        ['Y'] = "(?<y>[0-9]{4})",
        ['y'] = "(?<y>[0-9]{2})",
        ['m'] = "(?<m>[0-9]{1,2})",
        ['b'] = @"(?<name>\p{L}+)\.?",
        ['B'] = @"(?<name>\p{L}+)",
        ['q'] = "(?<q>[1-4])",
        ['d'] = "(?<d>[0-9]{1,2})",
        ['e'] = " ?(?<d>[0-9]{1,2})",
        ['j'] = "(?<ordinal>[0-9]{1,3})",
        ['G'] = "(?<y>[0-9]{4})",
        ['V'] = "(?<week>[0-9]{1,2})",
        ['u'] = "(?<weekday>[1-7])",
        ['a'] = @"\p{L}+\.?",
        ['A'] = @"\p{L}+",
        ['H'] = "(?<h>[0-9]{1,2})",
        ['I'] = "(?<h>[0-9]{1,2})",
        ['p'] = "(?<half>[aApP])[mM]",
        ['M'] = "(?<i>[0-9]{2}|(?<![0-9])[0-9])",
        ['S'] = "(?<s>[0-9]{1,2}([.,][0-9]+)?)",
        ['z'] = "(?<zone>Z|[-+][0-9]{2}:?([0-9]{2})?)",
        ['Z'] = "(?<zone>[A-Za-z]+)",
        ['%'] = "%",
    };

    public static Error? Problem(string format) =>
        format == Excel ? null
        : !format.Contains('%')
            ? Check.That(format.Contains("yy"), $"The time format '{format}' has no year. Write it as %d.%m.%Y %H:%M or dd.MM.yyyy HH:mm.")
        : Check.That(
            Expanded(format) is var plain
                && Regex.Matches(plain, "%(.?)").All(code => code.Length == 2 && Codes.ContainsKey(code.Value[1]))
                && Regex.IsMatch(plain, "%[YyG]"),
            $"The time format '{format}' needs a year, and may use only the codes {string.Join(' ', Codes.Keys.Select(code => $"%{code}"))}."
        );

    /// <summary>The function that reads one time in a format, and gives null for text that does not fit it.</summary>
    public static Func<string, Stamp?> Reader(string format)
    {
        if (format == Excel)
            return FromExcelDays;

        // ISO 8601 ends a time in UTC with Z, and patterns copy that letter as it stands.
        var bare = format.TrimEnd('\'');
        if (bare is [.., not '%', 'Z'])
            format = format.Contains('%')
                ? $"{bare[..^1]}%z"
                : $"{bare[..^1].TrimEnd('\\')}{(bare == format ? "" : "'")}K".Replace("''K", "K");
        if (!format.Contains('%'))
            return text => FromDotNet(text, format);
        var pattern = Regex.Replace(Expanded(format), "%.|.", part => part.Length == 2 ? Codes[part.Value[1]] : Regex.Escape(part.Value));
        var regex = new Regex($"^{pattern}$", RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant);
        return text => regex.Match(text) is { Success: true, Groups: var groups } ? FromStrftime(groups) : null;
    }

    private static string Expanded(string format) =>
        format.Replace("%F", "%Y-%m-%d").Replace("%T", "%H:%M:%S").Replace("%S.%f", "%S").Replace("%OS", "%S").Replace("%-", "%");

    private static Stamp? FromStrftime(GroupCollection groups)
    {
        var stamp = Timestamps.FromGroups(groups, DateOrder.YearFirst);
        if (stamp is not { Clock: var clock } found || !groups["week"].Success)
            return stamp;
        var week = (int)Timestamps.Number(groups["week"].Value);
        var weekday = groups["weekday"].Success ? Timestamps.Number(groups["weekday"].Value) : 1;
        return week >= 1 && week <= ISOWeek.GetWeeksInYear(clock.Year)
            ? found with { Clock = ISOWeek.ToDateTime(clock.Year, week, DayOfWeek.Monday).AddDays(weekday - 1) + clock.TimeOfDay }
            : null;
    }

    private static Stamp? FromDotNet(string text, string format)
    {
        try
        {
            return DateTimeOffset.TryParseExact(text, format, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
                ? new Stamp(time.DateTime, Regex.Replace(format, "'[^']*'", "").AsSpan().ContainsAny("zK") ? time.Offset : null)
                : null;
        }
        catch (FormatException)
        {
            return null;
        }
    }

    private static Stamp? FromExcelDays(string text) =>
        Timestamps.Number(text) is > 60 and < 2e6 and var days
            ? new Stamp(new DateTime(1899, 12, 30).AddSeconds(Math.Round(days * 86_400)))
            : null;
}
