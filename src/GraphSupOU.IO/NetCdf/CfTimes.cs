using System.Text.RegularExpressions;
using NodaTime;

namespace GraphSupOU.IO;

/// <summary>Times as the CF conventions give them: counts of a unit since a date, in some calendar.</summary>
internal static partial class CfTimes
{
    public static bool AreIn(Variable variable) => !variable.IsText && Units().IsMatch(variable.Text("units"));

    /// <summary>
    /// The times of a variable as its calendar spells them, with any offset; or null where one was never written. Where they have bounds,
    /// each is the start of its span.
    /// </summary>
    public static Stamp?[] Read(InputFile file, Variable time, Variable[] all)
    {
        var bounds = Array.Find(
            all, each => each.Name == time.Text("bounds") && each.Size == 2 * time.Size && each.Along[0] == time.Along[0]);
        var starts = bounds?.Numbers().Chunk(2).Select(Enumerable.Min).ToArray();
        var (counts, source) = starts?.Contains(double.NaN) == false ? (starts, AreIn(bounds!) ? bounds! : time) : (time.Numbers(), time);
        try
        {
            var stamps =
                new Queue<Stamp>(Decode(file, Array.FindAll(counts, double.IsFinite), source, time.Text("calendar").ToLowerInvariant()));
            return Array.ConvertAll(counts, count => double.IsFinite(count) ? stamps.Dequeue() : (Stamp?)null);
        }
        catch (Exception fault) when (fault is ArgumentOutOfRangeException or OverflowException)
        {
            throw Fault(source, "has times outside the years 1 to 9999, or on a day that the real calendar lacks");
        }
    }

    private static InputException Fault(Variable time, string cause) =>
        new("invalid-time", $"Its variable '{time.Name}', in '{time.Text("units")}', {cause}. Save it with times in days since a date.");

    private static IEnumerable<Stamp> Decode(InputFile file, double[] counts, Variable time, string calendar)
    {
        var units = Units().Match(time.Text("units")).Groups;
        double Part(string name) => units[name].Success ? Timestamps.Number(units[name].Value) : 0;
        var (year, month, day) = ((int)Part("y"), Math.Max((int)Part("m"), 1), Math.Max((int)Part("d"), 1));
        var offset = TimeSpan.FromMinutes((units["sign"].Value == "-" ? -1 : 1) * (60 * Part("zh") + Part("zi")));
        var start = 3600 * Part("h") + 60 * Part("i") + Part("s");

        // A start that is midnight in UTC counts that clock's days.
        if (start == offset.TotalSeconds)
            (start, offset) = (0, TimeSpan.Zero);
        Stamp At(DateTime clock) => new(clock, offset == TimeSpan.Zero ? null : offset);
        var unit = units["unit"].Value.ToLowerInvariant().TrimEnd('s');
        if (unit is "month" or "year")
            return counts.Select(count => new Stamp(
                new DateTime(1, month, 1).AddMonths(checked(12 * (year - 1) + (unit == "year" ? 12 : 1) * (int)Math.Floor(count + 0.01)))));

        var seconds = SecondsIn(unit) ?? throw Fault(time, "has an unknown unit");
        var grain = Grain(counts, seconds, time.Type);
        var days = Array.ConvertAll(counts, count => Math.Round((start + count * seconds) / grain) * grain / 86_400);
        static DateTime Clock(int year, int month, double days) =>
            new DateTime(year, month, 1).AddMilliseconds(Math.Round(86_400_000 * days));
        if (calendar is "" or "standard" or "gregorian" or "proleptic_gregorian" or "julian" or "utc" or "tai")
        {
            // Before the reform of 1582 the standard calendar is Julian.
            var isJulian = calendar == "julian" || (calendar != "proleptic_gregorian" && (year, month, day).CompareTo((1582, 10, 15)) < 0);
            var first = new LocalDate(year, month, day, isJulian ? CalendarSystem.Julian : CalendarSystem.Iso);
            var staysJulian = calendar == "julian" || (isJulian && first.PlusDays(checked((int)days.DefaultIfEmpty().Max())).Year < 1582);
            first = staysJulian ? first : first.WithCalendar(CalendarSystem.Iso);
            return days.Select(since => first.PlusDays(checked((int)Math.Floor(since))) is var date
                ? At(new DateTime(date.Year, date.Month, date.Day).AddMilliseconds(Math.Round(86_400_000 * (since - Math.Floor(since)))))
                : default);
        }
        int[] months = calendar switch
        {
            "360_day" => [.. Enumerable.Repeat(30, 12)],
            "noleap" or "365_day" or "no_leap" => DaysInMonths(2001),
            "all_leap" or "366_day" => DaysInMonths(2000),
            _ => throw Fault(time, $"has the unknown calendar '{calendar}'"),
        };
        var times = Array.ConvertAll(days, since => InFixedYears(months, year, months[..(month - 1)].Sum() + day - 1 + since));
        return months.Sum() == 365
            ? times.Select(each => At(Clock(each.Year, each.Month, each.Days)))
            : ModelCalendar.Spread(file, times, months.Sum(), countedFrom: year);
    }

    private static double? SecondsIn(string unit) =>
        unit switch
        {
            "nanosecond" or "n" => 1e-9,
            "microsecond" or "u" => 1e-6,
            "millisecond" or "m" or "msec" => 1e-3,
            "second" or "sec" or "" => 1,
            "minute" or "min" => 60,
            "hour" or "hr" or "h" => 3600,
            "day" or "d" => 86_400,
            "week" => 7 * 86_400,
            _ => null,
        };

    /// <summary>
    /// Counts in floating point miss their times, in single precision by minutes. This is the round number of seconds that hides that.
    /// </summary>
    private static double Grain(double[] counts, double seconds, Stored type)
    {
        var largest = (float)counts.Select(Math.Abs).DefaultIfEmpty().Max();
        var miss = type == Stored.Single ? seconds * (MathF.BitIncrement(largest) - largest) : 0;
        return seconds < 1 ? 1e-3 : new double[] { 1, 60, 300, 600, 900, 1800, 3600 }.FirstOrDefault(grain => grain >= miss, 3600);
    }

    private static int[] DaysInMonths(int year) => [.. Enumerable.Range(1, 12).Select(month => DateTime.DaysInMonth(year, month))];

    /// <summary>
    /// The year, the month and the days into it, some days after the start of a year, where all years have the same months.
    /// </summary>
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
        ^(?<unit>[a-z]+)\s+since\s+((?<y>[0-9]{4})(?<m>[0-9]{2})(?<d>[0-9]{2})|(?<y>-?[0-9]{1,4})(-(?<m>[0-9]{1,2})(-(?<d>[0-9]{1,2}))?)?)
        ((t|\s+)(?<h>[0-9]{1,2})(:(?<i>[0-9]{1,2})(:(?<s>[0-9]{1,2}(\.[0-9]*)?))?)?)?
        \s*(z|utc|gmt)?\s*((?<sign>[-+])?(?<zh>[0-9]{1,2}):?(?<zi>[0-9]{2})?)?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant
    )]
    private static partial Regex Units();
}
