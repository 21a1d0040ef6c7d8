using System.Text.RegularExpressions;

namespace GraphSupOU.IO;

/// <summary>Times as the CF conventions give them: counts of a unit since a date, in some calendar.</summary>
internal static partial class CfTimes
{
    public static bool AreIn(Variable variable) => !variable.IsText && Units().IsMatch(variable.Text("units"));

    /// <summary>The times of a variable, in UTC. Where they have bounds, each is the start of its span.</summary>
    public static Stamp[] Read(InputFile file, Variable time, Variable[] all)
    {
        var units = Units().Match(time.Text("units")).Groups;
        double Part(string name) => units[name].Success ? Timestamps.Number(units[name].Value) : 0;
        var bounds = Array.Find(all, each => each.Name == time.Text("bounds") && each.Size == 2 * time.Size && each.Along[0] == time.Along[0]);
        var counts = bounds?.Numbers().Chunk(2).Select(Enumerable.Min).ToArray() is { } starts && !starts.Contains(double.NaN) ? starts : time.Numbers();
        var (year, month, day) = ((int)Part("y"), Math.Max((int)Part("m"), 1), Math.Max((int)Part("d"), 1));
        var offset = (units["sign"].Value == "-" ? -60 : 60) * (60 * Part("zh") + Part("zi"));
        var start = 3600 * Part("h") + 60 * Part("i") + Part("s") - offset;
        var unit = units["unit"].Value.ToLowerInvariant().TrimEnd('s');
        var calendar = time.Text("calendar").ToLowerInvariant();
        InputException Fault(string cause) =>
            new("invalid-time", $"Its variable '{time.Name}', in '{time.Text("units")}', {cause}. Save it with times in days since a date.");
        if (Array.FindIndex(counts, count => !double.IsFinite(count)) is >= 0 and var empty)
            throw Fault($"has no value at step {empty + 1}");
        var seconds = unit switch
        {
            "nanosecond" or "n" => 1e-9,
            "microsecond" or "u" => 1e-6,
            "millisecond" or "m" or "msec" => 1e-3,
            "second" or "sec" or "" => 1,
            "minute" or "min" => 60,
            "hour" or "hr" or "h" => 3600,
            "day" or "d" => 86_400,
            "week" => 7 * 86_400,
            "month" or "year" => 0,
            _ => throw Fault("has an unknown unit"),
        };

        // Counts in floating point miss their times by a hair.
        var grain = seconds < 1 ? 1e-3 : time.Type == Stored.Single && seconds > 1 ? 60 : 1;
        double Since(double count) => Math.Round((start + count * seconds) / grain) * grain;
        try
        {
            if (seconds == 0)
                return Array.ConvertAll(counts, count =>
                    new Stamp(new DateTime(year, month, 1).AddMonths(checked((unit == "year" ? 12 : 1) * (int)Math.Floor(count + 0.01)))));
            if (calendar is "" or "standard" or "gregorian" or "proleptic_gregorian" or "julian")
            {
                // Before the reform of 1582 the standard calendar is Julian, whose first two days are before any that can be held.
                var isJulian = calendar == "julian" || (calendar != "proleptic_gregorian" && year < 1583);
                var first = isJulian
                    ? new DateTime(year + 4, month, day, new System.Globalization.JulianCalendar()).Ticks - 1461 * TimeSpan.TicksPerDay
                    : new DateTime(year, month, day).Ticks;
                return Array.ConvertAll(counts, count => new Stamp(new DateTime(checked(first + (long)Math.Round(1000 * Since(count)) * TimeSpan.TicksPerMillisecond))));
            }
            int[] months = calendar switch
            {
                "360_day" => [.. Enumerable.Repeat(30, 12)],
                "noleap" or "365_day" or "no_leap" => DaysInMonths(2001),
                "all_leap" or "366_day" => DaysInMonths(2000),
                _ => throw Fault($"has the unknown calendar '{calendar}'"),
            };
            var times = Array.ConvertAll(counts, count => InFixedYears(months, year, months[..(month - 1)].Sum() + day - 1 + Since(count) / 86_400));
            return months.Sum() == 365
                ? Array.ConvertAll(times, each => new Stamp(new DateTime(each.Year, each.Month, 1).AddSeconds(Math.Round(86_400 * each.Days))))
                : ModelCalendar.Spread(file, times, months.Sum());
        }
        catch (Exception fault) when (fault is ArgumentOutOfRangeException or OverflowException)
        {
            throw Fault("has times outside the years 1 to 9999");
        }
    }

    private static int[] DaysInMonths(int year) => [.. Enumerable.Range(1, 12).Select(month => DateTime.DaysInMonth(year, month))];

    /// <summary>The year, the month and the days into it, some days after the start of a year, where all years have the same months.</summary>
    private static (int Year, int Month, double Days) InFixedYears(int[] months, int year, double days)
    {
        var years = Math.Floor(days / months.Sum());
        days -= years * months.Sum();
        var month = 0;
        while (month < 11 && days >= months[month])
            days -= months[month++];
        return (checked(year + (int)years), month + 1, days);
    }

    [GeneratedRegex(
        """
        ^(?<unit>[a-z]+)\s+since\s+(?<y>[0-9]{1,4})(-(?<m>[0-9]{1,2})(-(?<d>[0-9]{1,2}))?)?
        ((t|\s+)(?<h>[0-9]{1,2})(:(?<i>[0-9]{1,2})(:(?<s>[0-9]{1,2}(\.[0-9]*)?))?)?)?
        \s*(z|utc|gmt)?\s*((?<sign>[-+])?(?<zh>[0-9]{1,2}):?(?<zi>[0-9]{2})?)?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant
    )]
    private static partial Regex Units();
}
