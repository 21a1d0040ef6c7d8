namespace GraphSupOU.Functional;

/// <summary>Numbers of rows as lengths of time, and the calendar's periods as numbers of rows.</summary>
internal static class Durations
{
    public const double DaysInYear = 365.25;

    /// <summary>The mean number of days from one row to the next.</summary>
    public static double DaysPerRow(this TimeAxis axis) =>
        axis.HasTimetable
            ? 7.0 / axis.Timetable.Count
            : axis.Step * axis.Unit switch
            {
                TimeUnit.Ticks => 1.0 / TimeSpan.TicksPerDay,
                TimeUnit.BusinessDays => 7.0 / 5,
                TimeUnit.Months or TimeUnit.MonthEnds => DaysInYear / 12,
            };

    /// <summary>The day, week and year, each in rows, as far as they hold at least two.</summary>
    public static IEnumerable<(string Name, double Rows)> CalendarPeriods(this TimeAxis axis)
    {
        var rowsPerDay = 1 / axis.DaysPerRow();
        var onEachDay = axis.Timetable.CountBy(time => time.Days).Select(pair => pair.Value).Distinct().ToArray();
        var day = !axis.HasTimetable ? rowsPerDay : onEachDay is [var same] ? same : 0;
        (string, double)[] periods = [("daily", day), ("weekly", 7 * rowsPerDay), ("yearly", DaysInYear * rowsPerDay)];
        return periods.Select(period => (period.Item1, Math.Round(period.Item2, 9))).Where(period => period.Item2 >= 2);
    }

    /// <summary>Some rows in round terms, such as "3.5 hours" or "11 months"; or "40 rows" if there are no timestamps.</summary>
    public static string Span(TimeAxis? axis, double rows)
    {
        var days = rows * axis?.DaysPerRow();
        var (amount, unit) = days switch
        {
            null => (rows, "row"),
            < 2.0 / 1440 => (days.Value * 86_400, "second"),
            < 0.99 / 24 => (days.Value * 1440, "minute"),
            < 0.99 or (> 1.01 and < 2) => (days.Value * 24, "hour"),
            < 90 => (days.Value, "day"),
            < 2 * DaysInYear => (days.Value * 12 / DaysInYear, "month"),
            _ => (days.Value / DaysInYear, "year"),
        };
        var rounded =
            double.IsInteger(rows) && Math.Abs(amount - Math.Round(amount)) < 1e-9
                ? Math.Round(amount)
                : double.Parse(Invariant($"{amount:G2}"), System.Globalization.CultureInfo.InvariantCulture);
        return Invariant($"{rounded:#,0.###} {unit}{(rounded == 1 ? "" : "s")}");
    }
}
