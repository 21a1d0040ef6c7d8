using System.Text.RegularExpressions;

namespace GraphSupOU.IO;

/// <summary>
/// The calendars of climate models that have days which the real one lacks. Their years are spread evenly over real years, so that rows
/// stay evenly spaced and seasons keep their place. A calendar with no leap day needs nothing: it has a gap on each 29 February.
/// </summary>
internal static partial class ModelCalendar
{
    /// <summary>Years of 365.25 days that are counted from here start on 1 January, from 1901 to 2100.</summary>
    private static readonly DateTime Anchor = new(2001, 1, 1);

    /// <summary>The real times for some of a calendar whose years all have 360 or 366 days.</summary>
    /// <param name="file">The file, for the warning.</param>
    /// <param name="times">Each time's year, month and days since the start of that month.</param>
    /// <param name="daysInYear">360 or 366.</param>
    /// <param name="countedFrom">The year from which the model counts, which all the files of one run share.</param>
    public static Stamp[] Spread(InputFile file, (int Year, int Month, double Days)[] times, int daysInYear, int countedFrom)
    {
        var distinct = times.Distinct().ToArray();
        if (distinct.DistinctBy(time => (time.Year, time.Month)).Count() == distinct.Length)
            return Array.ConvertAll(times, time => new Stamp(new DateTime(time.Year, time.Month, 1)));

        // Far from those years, only the calendar's exact mean year keeps the dates in their place.
        var isEarly = countedFrom < 1500 && times.Min(time => time.Year) < 1900;
        var second = (isEarly ? 365.2425 : Durations.DaysInYear) * TimeSpan.TicksPerSecond / daysInYear;
        var hasHours = distinct.DistinctBy(time => (time.Year, time.Month, (int)time.Days)).Count() < distinct.Length;
        file.Warn(
            WarningCodes.ModelCalendar,
            Invariant($"Its calendar has years of {daysInYear} days, as a climate model's does. They were spread evenly over real years, ")
                + "so no row is missing, and dates in the results are up to two days from the model's own."
                + (hasHours ? " A daily season is then not found by itself: give its rows, and the year's, in 'periods'." : "")
        );
        Stamp At((int Year, int Month, double Days) time)
        {
            var before = daysInYear == 360 ? 30 * (time.Month - 1) : new DateTime(2000, time.Month, 1).DayOfYear - 1;
            var seconds = Math.Round(86_400 * ((time.Year - Anchor.Year) * (double)daysInYear + before + time.Days));
            return new(Anchor.AddTicks((long)seconds / 60 * (long)Math.Round(60 * second)));
        }
        return Array.ConvertAll(times, At);
    }

    /// <summary>The times that some texts spell in a calendar of twelve months of 30 days; or null if they are not of that one.</summary>
    public static Stamp[]? Read(InputFile file, string[] texts)
    {
        static (int Year, int Month, double Days) Parse(string text, bool isDayFirst)
        {
            var groups = Date().Match(text).Groups;
            double Part(string name) => groups[name].Success ? Timestamps.Number(groups[name].Value) : 0;
            var (month, day) = groups["a"].Success && isDayFirst ? (Part("d"), Part("a")) : (Part("m") + Part("a"), Part("d"));
            return ((int)Part("y"), (int)month, day - 1 + Part("h") / 24 + Part("i") / 1440);
        }
        foreach (var isDayFirst in new[] { false, true })
        {
            var times = Cells.MapDistinct(texts, text => Parse(text, isDayFirst));

            // One 30 February among real dates is a slip, and those have days 31.
            if (times.All(time => time is ( > 1 and < 9999, >= 1 and <= 12, >= 0 and < 30))
                && times.Any(time => time is (_, 2, >= 29))
                && times.Any(time => time.Month is 4 or 8 or 12))
                return Spread(file, times, 360, times[0].Year);
        }
        return null;
    }

    [GeneratedRegex(
        """
        ^((?<y>[0-9]{4})[-/.\ ]?(?<m>[0-9]{1,2})[-/.\ ]?(?<d>[0-9]{1,2}) | (?<a>[0-9]{1,2})[-/.](?<d>[0-9]{1,2})[-/.](?<y>[0-9]{4}))
        ([T\ ](?<h>[0-9]{1,2})([:\ ](?<i>[0-9]{1,2})(:00)?)?Z?)?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Date();
}
