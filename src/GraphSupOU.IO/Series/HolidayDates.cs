namespace GraphSupOU.IO;

/// <summary>A date as it is written in a row, with its column, and whether it ends a range that the date before it starts.</summary>
internal readonly record struct WrittenDate(string Text, int Column, bool EndsRange = false);

/// <summary>Finds and reads the dates in the rows of a table of holidays, among the names and notes that stand beside them.</summary>
internal static class HolidayDates
{
    private static readonly string[] RangeMarks = ["-", "–", "--", "to", "bis", "au", "..", "/"];

    /// <summary>The dates in a row. One that a space or a comma has cut into cells, such as April 10, 2022, is joined again.</summary>
    public static IEnumerable<WrittenDate> In(TextRow row)
    {
        var longest = row.Cells.Any(Timestamps.IsDay) ? 1 : 3;
        var previous = -1;
        for (var column = 0; column < row.Cells.Length; column++)
        {
            var words = row.Cells.Skip(column).Take(longest).ToArray();
            var count = Enumerable.Range(1, words.Length).FirstOrDefault(length => Timestamps.IsDay(string.Join(' ', words[..length])));
            if (count == 0)
                continue;
            var text = string.Join(' ', words[..count]);
            var (start, end) = Timestamps.Interval(text) ?? (text, "");
            yield return new WrittenDate(start, column, previous >= 0 && column == previous + 2 && RangeMarks.Contains(row[column - 1]));
            if (Timestamps.IsDay(end))
                yield return new WrittenDate(end, column, EndsRange: true);
            previous = column += count - 1;
        }
    }

    /// <summary>Whether a cell that is no date has the figures and marks of one.</summary>
    public static bool IsMistyped(string cell) =>
        cell.Count(char.IsAsciiDigit) >= 5 && !cell.Any(char.IsLetter) && cell.Count("-./".Contains) >= 2;

    /// <summary>The columns headed year, month and day; or null.</summary>
    public static int[]? Parts(TextRow header) =>
        new[] { TimePart.Year, TimePart.Month, TimePart.Day }.Select(part => Array.FindIndex(header.Cells, part.IsWholeHeading)).ToArray()
            is var columns && !columns.Contains(-1) ? columns : null;

    /// <summary>The rows with their year, month and day as one date, in the column of the year.</summary>
    public static TextRow[] Joined(TextRow header, TextRow[] rows)
    {
        var parts = Parts(header)!;
        string Cell(TextRow row, int column) =>
            column == parts[0] ? string.Join('-', parts.Select(part => row[part])) : parts.Contains(column) ? "part" : row[column];
        return Array.ConvertAll(rows, row => row with { Cells = [.. row.Cells.Select((_, column) => Cell(row, column))] });
    }

    /// <summary>The function that reads some dates, in the one order of day and month that suits them all.</summary>
    public static Func<string, DateOnly> Reader((string Text, int Line)[] dates, DateOrder? order)
    {
        DateOnly?[] Parse(DateOrder tried) =>
            Array.ConvertAll(dates, date =>
                Timestamps.Parse(date.Text, tried) is { } stamp ? DateOnly.FromDateTime(stamp.Clock) : (DateOnly?)null
            );
        var readings = Array.ConvertAll(order is { } given ? [given] : new[] { DateOrder.DayFirst, DateOrder.MonthFirst }, Parse);
        var whole = Array.FindAll(readings, reading => !reading.Contains(null));
        if (whole.Length == 0 && dates[readings.Max(reading => Array.IndexOf(reading, null))] is var (text, line))
            throw new InputException(
                "invalid-time",
                $"Line {line} holds no date: {Cells.Show(text)} is not a day. Correct it, as in 2024-12-25."
            );
        if (!whole[0].SequenceEqual(whole[^1]))
            throw new InputException(
                "ambiguous-date",
                "Its dates could have the day or the month first. Write them as 2024-12-25, or give the series a 'date-order'."
            );

        // Lists go on for decades, but year by year.
        const int MostYearsApart = 8;
        int[] years = [.. whole[0].Select(day => day!.Value.Year)];
        int[] distinct = [.. years.Distinct()];
        bool IsStray(int year) =>
            year is < 1000 or > 9000 || (years.Length > 3 && years.Count(year.Equals) == 1
                && distinct.All(other => other == year || Math.Abs(other - year) > MostYearsApart));
        if (distinct.Where(IsStray).Select(year => dates[Array.IndexOf(years, year)]).ToArray() is [var stray])
            throw new InputException("invalid-time", $"On line {stray.Line}, {Cells.Show(stray.Text)} is far from the other dates, so its year looks mistyped. Correct or remove it.");
        var known = dates.Zip(whole[0], (date, day) => (date.Text, day!.Value)).Distinct().ToDictionary();
        return written => known[written];
    }
}
