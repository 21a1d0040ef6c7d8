namespace GraphSupOU.IO;

/// <summary>Tells a list of holidays from a calendar of all days, and finds the column that flags the holidays among those.</summary>
internal static class HolidayFlags
{
    private static readonly string[] HolidayWords = ["holiday", "feiertag", "ferie", "férié", "festiv", "vacation"];
    private static readonly string[] Yes = ["1", "10", "true", "yes", "y", "t", "x", "wahr", "ja", "vrai", "oui"];
    private static readonly string[] No = ["", "0", "00", "false", "no", "n", "f", "falsch", "nein", "faux", "non"];
    private static readonly string[] OtherDays = ["weekend", "work", "business", "weekday", "trading"];

    /// <summary>
    /// Whether a row is a holiday. In a list all are, unless a column of flags is headed simply as holidays. In a calendar the flags may
    /// also be a column that is mostly empty, or one in which some days are called holidays.
    /// </summary>
    public static Func<TextRow, bool> Of(InputFile file, TextRow header, TextRow[] rows, DateOnly[] dates, int[] dateColumns)
    {
        var isCalendar = IsCalendar(dates);
        string Heading(int column) => Cells.Key(header[column]);
        Func<string, bool>? Reading(int column) =>
            rows.All(row => IsNo(row[column]) || Yes.Contains(Cells.Key(row[column]))) ? (rows.Any(row => row[column].Length > 0) ? cell =>
                !IsNo(cell) : null)
            : !isCalendar ? null
            : 2 * rows.Count(row => IsNo(row[column])) > rows.Length ? cell => !IsNo(cell)
            : rows.Any(row => SaysHoliday(row[column])) && !rows.All(row => SaysHoliday(row[column])) ? SaysHoliday
            : null;
        int[] flags =
        [
            .. Enumerable.Range(0, rows.Max(row => row.Cells.Length)).Except(dateColumns).Where(
                column => Reading(column) is not null && !OtherDays.Any(Heading(column).Contains)),
        ];
        var named = Array.FindAll(flags, column =>
            isCalendar
                ? HolidayWords.Any(Heading(column).Contains)
                : Heading(column) is "holiday" or "isholiday" or "holidayflag" or "flag" or "feiertag");
        var chosen = named.Length > 0 || !isCalendar ? named : flags;
        if (isCalendar && named.Length == 0 && flags.Length != 1)
            throw new InputException("ambiguous-columns",
                "It lists nearly every day, and no one column flags the holidays. Head a column of 0 and 1 'holiday'.");
        var readings = Array.ConvertAll(chosen, column => (Column: column, IsFlagged: Reading(column)!));
        bool IsHoliday(TextRow row) => chosen.Length == 0 || readings.Any(reading => reading.IsFlagged(row[reading.Column]));
        if (chosen.Length > 0 && named.Length != 1)
            file.Warn(
                WarningCodes.AssumedDates,
                $"{rows.Count(IsHoliday)} of its {rows.Length} rows were taken as holidays, by {Wording.Names(chosen.Select(column => header[column].Length > 0 ? header[column] : $"column {column + 1}"))}. "
                    + "If that is wrong, keep one column of 0 and 1, headed 'holiday'."
            );
        return IsHoliday;
    }

    /// <summary>Whether dates are most of the days or weeks of half a year or more, which no holidays are.</summary>
    private static bool IsCalendar(DateOnly[] dates)
    {
        int[] days = [.. dates.Select(date => date.DayNumber).Distinct().Order()];
        var span = days[^1] - days[0] + 1;
        return span >= 180 && 2 * days.Length * (days.All(day => (day - days[0]) % 7 == 0) ? 7 : 1) > span;
    }

    private static bool IsNo(string cell) => NumberReader.IsMissing(cell, []) || No.Contains(Cells.Key(cell));

    private static bool SaysHoliday(string cell) =>
        HolidayWords.Any(Cells.Key(cell).Contains) && Cells.Words(cell) is not ["no" or "non" or "not" or "kein", ..];
}
