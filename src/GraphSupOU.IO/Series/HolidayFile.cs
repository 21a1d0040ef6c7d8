namespace GraphSupOU.IO;

/// <summary>
/// A table of holidays. Its rows are dates, ranges from a start to an end, or dates with a window of days around them;
/// or it is a calendar of all days, with a column that flags the holidays.
/// </summary>
internal sealed class HolidayFile
{
    /// <summary>No range or window of holidays is longer than a year, so a longer one is a mistyped date.</summary>
    private const int LongestRange = 366;

    private static readonly string[] StartWords = ["start", "from", "begin", "first", "von", "beginn", "debut", "début"];
    private static readonly string[] EndWords = ["end", "to", "until", "last", "bis", "ende", "fin"];
    private static readonly string[] LengthWords = ["days", "duration", "length"];

    private readonly InputFile file;
    private readonly SmallTable table;
    private readonly TextRow header;
    private readonly TextRow[] rows;

    private HolidayFile(InputFile file)
    {
        this.file = file;
        table = new SmallTable(file, RowSource.Of(file, new SeriesOptions()), new SeriesOptions(), fewestCells: 1);
        var above = table.Rows.TakeWhile(row => !HolidayDates.In(row).Any()).ToArray();
        var inParts = table.FindHeader(row => HolidayDates.Parts(row) is not null);
        var isInParts = inParts >= 0 && above.Length == table.Rows.Length;
        var body = table.Rows[(isInParts ? inParts + 1 : above.Length)..];
        header = SmallTable.OverRowNames(isInParts ? table.Rows[inParts] : above.LastOrDefault(new TextRow(0, [], -2)), body);

        // A header has figures only as years.
        bool MayHoldDays(TextRow row) => row.Cells.Any(cell => cell.Any(char.IsAsciiDigit) && cell.Count(char.IsAsciiDigit) != 4);
        if (!isInParts && above.FirstOrDefault(MayHoldDays) is { } skipped && body.Length > 0)
            file.Warn(WarningCodes.SkippedLines,
                $"Line {skipped.Line} holds no date that can be read, and was passed over. Write holidays as 2024-12-25.");
        rows = isInParts ? HolidayDates.Joined(header, body) : body;
    }

    public static Fin<Loaded<Covariate>> Read(string path, DateOrder? order) =>
        InputFile.Read(path, file => Covariate.Holidays(new HolidayFile(file).Days(order)));

    private DateOnly[] Days(DateOrder? order)
    {
        var listed = WithoutFootnotes(Array.ConvertAll(rows, row => (Row: row, Dates: HolidayDates.In(row).ToArray())));
        var dateOf = HolidayDates.Reader([.. listed.SelectMany(each => each.Dates.Select(date => (date.Text, each.Row.Line)))], order);
        int[] columns = [.. listed.SelectMany(each => each.Dates).Select(date => date.Column).Distinct().Order()];
        var (start, end) = (Heading(StartWords, columns), Heading(EndWords, columns));
        var isRange = start >= 0 && end >= 0 && start != end;
        var used = isRange ? [start, end] : ColumnsOfDates(columns);
        var isHoliday = HolidayFlags.Of(file, header, rows, [.. listed.Select(each => dateOf(each.Dates[0].Text))], columns);
        int[] window = [Heading("lowerwindow"), Heading("upperwindow"), isRange ? -1 : LengthWords.Max(Heading)];
        var number = table.Numbers(rows, [.. window.Where(column => column >= 0)], empty: 0);

        IEnumerable<DateOnly> DaysOf(TextRow row, WrittenDate[] written)
        {
            var dates = used.SelectMany(column => written.Where(date => date.Column == column)).ToArray();
            var (before, after) = (window[0] < 0 ? 0 : Math.Abs(number(row, window[0])), window[1] < 0 ? 0 : number(row, window[1]));
            after += window[2] < 0 ? 0 : Math.Max(number(row, window[2]) - 1, 0);
            var unread = used.Except(dates.Select(date => date.Column)).FirstOrDefault(column => row[column].Any(char.IsAsciiDigit), -1);
            if (unread >= 0 && header[unread].Length > 0)
                throw new InputException(
                    "invalid-time", $"On line {row.Line}, {Cells.Show(row[unread])} is no date. Correct it, as in 2024-12-25.");
            for (var i = 0; i < dates.Length; i++)
            {
                var first = dateOf(dates[i].Text);
                var last = i + 1 < dates.Length && (isRange || dates[i + 1].EndsRange) ? dateOf(dates[++i].Text) : first;
                var length = last.DayNumber - first.DayNumber + before + after + 1;
                if (last < first || length is < 1 or > LongestRange)
                    throw new InputException(
                        "invalid-time",
                        $"On line {row.Line}, the holiday ends before it starts, or lasts over a year. Correct it."
                    );
                for (var day = 0; day < length; day++)
                    yield return first.AddDays(day - (int)before);
            }
        }
        DateOnly[] days = [.. listed.Where(each => isHoliday(each.Row)).SelectMany(each => DaysOf(each.Row, each.Dates))];
        return days.Length > 0 ? days : throw new InputException("no-data", "It flags no day as a holiday. Flag them with 1 or true.");
    }

    private int Heading(string key) => Array.FindIndex(header.Cells, cell => Cells.Key(cell) == key);

    private int Heading(string[] words, int[] among) =>
        among.FirstOrDefault(
            column => Cells.Words(header[column]).Any(word => words.Contains(word.Replace("date", "").Replace("datum", ""))),
            -1
        );

    /// <summary>The rows down to the last that has a date. Below it there may be notes, but no figure that was meant as one.</summary>
    private (TextRow Row, WrittenDate[] Dates)[] WithoutFootnotes((TextRow Row, WrittenDate[] Dates)[] all)
    {
        var count = Array.FindLastIndex(all, each => each.Dates.Length > 0) + 1;
        var undated = all.Where((each, i) => each.Dates.Length == 0 && (i < count || each.Row.Cells.Any(HolidayDates.IsMistyped)))
            .Select(each => each.Row)
            .Concat(header.Cells.Any(HolidayDates.IsMistyped) ? [header] : [])
            .FirstOrDefault();
        if (count == 0 || undated is not null)
            throw new InputException(
                "invalid-time",
                $"{(undated is null ? "It" : $"Line {undated.Line}")} holds no date. List one holiday on each line, such as 2024-12-25."
            );
        if (count < all.Length)
            file.Warn(WarningCodes.SkippedLines, $"The text on line {all[count].Row.Line} was passed over.");
        return all[..count];
    }

    /// <summary>
    /// Of several columns of dates, all count if they are headed by years or by nothing, and an observed day always does.
    /// </summary>
    private int[] ColumnsOfDates(int[] columns)
    {
        bool Counts(int column) =>
            header[column].Length == 0 || header[column].Any(char.IsAsciiDigit) || Cells.Key(header[column]).Contains("observ");
        int[] used = [.. columns.Where((column, i) => i == 0 || Counts(column))];
        if (used.Length < columns.Length)
            file.Warn(
                WarningCodes.IgnoredColumns,
                $"The dates under {Wording.Names(columns.Except(used).Select(column => header[column]))} were left out. "
                    + "For ranges of days, head two columns start and end."
            );
        if (header.Cells.Length == 0 && rows.Any(row => HolidayDates.In(row).Count(date => !date.EndsRange) == 2))
            file.Warn(
                WarningCodes.AssumedDates,
                "Two dates on a line were taken as two days. If they are a range, head their columns start and end."
            );
        return used;
    }
}
