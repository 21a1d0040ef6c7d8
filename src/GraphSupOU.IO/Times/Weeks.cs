using System.Globalization;
using System.Text.RegularExpressions;

namespace GraphSupOU.IO;

/// <summary>Numbered weeks as their Mondays.</summary>
internal static partial class Weeks
{
    /// <summary>
    /// The year and week in 2019-W02, 2019w2, KW 02/2019 or the like; or null. With no letter, as in 2019-02, it may be a month.
    /// </summary>
    public static (int Year, int Week, bool IsMarked)? Split(string text) =>
        Pattern().Match(text) is { Success: true, Groups: var groups }
            ? (
                int.Parse(groups["year"].ValueSpan, CultureInfo.InvariantCulture),
                int.Parse(groups["week"].ValueSpan, CultureInfo.InvariantCulture),
                groups["mark"].Success
            )
            : null;

    /// <summary>
    /// The Monday of each week, or null for a week that does not exist. ISO 8601 and the epidemiological weeks of the US CDC
    /// give a 53rd week to different years, and C's strftime starts at week 0 and counts from the first Monday or Sunday.
    /// The count that fits the rows best is taken.
    /// </summary>
    public static DateTime?[] Mondays((int Year, int Week)[] weeks)
    {
        Func<int, DateTime>[] firstMondays =
        [
            year => MondayOnOrBefore(new DateTime(year, 1, 4)),
            year => MondayOnOrBefore(new DateTime(year, 1, 5)),
            year => MondayOnOrBefore(new DateTime(year, 1, 7)),
            year => MondayOnOrBefore(new DateTime(year, 1, 8)),
        ];
        var least = weeks.Any(week => week.Week == 0) ? 0 : 1;
        return firstMondays
            .Select(first => Cells.MapDistinct(weeks, week => Monday(first, week.Year, week.Week, least)))
            .MinBy(mondays => (mondays.Count(monday => monday is null), AbsentWeeks(mondays), -mondays.Distinct().Count()))!;
    }

    private static DateTime? Monday(Func<int, DateTime> firstMonday, int year, int week, int least) =>
        year is > 2 and < 9998
        && week >= least
        && week <= 53
        && firstMonday(year).AddDays(7 * (week - 1)) is var day
        && day < firstMonday(year + 1)
            ? day
            : null;

    private static DateTime MondayOnOrBefore(DateTime day) => day - TimeAxis.TimeInWeek(day);

    private static int AbsentWeeks(DateTime?[] mondays) =>
        ((mondays.Max() - mondays.Min())?.Days ?? 0) / 7 + 1 - mondays.Distinct().Count();

    [GeneratedRegex(
        """
            ^( (?<year>[0-9]{4})([-/_\ ]?(?<mark>w|wk|ew|kw|cw|s|se|v|week)\ ?|[-/_\ ])(?<week>[0-9]{1,2})(?(mark)(-1)?)
             | ((?<mark>w|wk|ew|kw|cw|s|se|v|week|woche|semaine|semana|settimana|vecka|uge|uke)\.?\ ?)?(?<week>[0-9]{1,2})(?(mark)[-/.,\ ]+|[-/])(?<year>[0-9]{4})
            )$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant
    )]
    private static partial Regex Pattern();
}
