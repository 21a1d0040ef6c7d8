namespace GraphSupOU.IO;

/// <summary>Finds, among the first rows of a series file, the header and the line on which the data start.</summary>
internal sealed class HeaderSearch
{
    private readonly InputFile file;
    private readonly SeriesOptions options;
    private readonly TextRow[] rows,
        body;

    /// <summary>The number of columns, judged well below any title.</summary>
    private readonly int width;

    private HeaderSearch(InputFile file, TextRow[] rows, SeriesOptions options)
    {
        var isComment = Comments.Among(rows);

        // Above the table, a lone cell that starts with # is a comment even if the table has one column.
        var top = rows.TakeWhile(row =>
                isComment(row) || (row.Filled == 1 && row[0].StartsWith('#') && !NumberReader.IsMissing(row[0], []))
            )
            .Count();
        (this.file, this.rows, this.options, body) = (file, rows, options, [.. rows.Skip(top).Where(row => !isComment(row))]);

        // Small tables of facts about the station may stand above that of its values, which is the first with a header that names a time.
        var heading = options.Header is null ? Array.FindIndex(body, IsTimedHeader) : -1;
        if (heading > 0 && body[..heading].Count(IsTimed) is > 0 and < 5 && body[heading..].Take(10).Count(IsTimed) == 9)
            body = body[heading..];
        if (body.Length == 0)
            throw new InputException("empty-file", "It holds no data. Check that it was saved whole.");
        width = body.Skip(body.Length / 2).Max(row => row.Cells.Length);
    }

    public static (TextRow? Header, int FirstLine) Find(InputFile file, TextRow[] rows, SeriesOptions options)
    {
        var search = new HeaderSearch(file, rows, options);
        var (header, firstLine) = options.Header is { } stated ? search.AsStated(stated) : search.Detected();
        return header is { Cells: [['#', .. var name], .. var others] } && others.Length > 0 && !others.Any(cell => cell.StartsWith('#'))
            ? (header with { Cells = [name, .. others] }, firstLine)
            : (header, firstLine);
    }

    /// <summary>Whether a row has a number, a time or a marker of a missing value, as no row of units or notes has.</summary>
    public static bool HoldsDatum(TextRow row, ValueList<string> markers) =>
        row.Cells.Any(cell =>
            cell.Length > 0 && (NumberReader.IsMissing(cell, markers) || Cells.LooksLikeNumber(cell) || Timestamps.LooksLikeTime(cell))
        );

    private (TextRow? Header, int FirstLine) AsStated(bool hasHeader)
    {
        var top = body.FirstOrDefault(row => row.Filled >= Math.Min(2, width) || IsData(row)) ?? body[0];
        return hasHeader ? (top, top.Line + 1) : (null, top.Line);
    }

    private (TextRow? Header, int FirstLine) Detected()
    {
        // Times that run across would pass for a row of data.
        if (options.Across != false && body.FirstOrDefault(row => row.Filled * 2 > width) is { } top && HeadsTimes(top))
            return (top, top.Line + 1);

        var first = Array.FindIndex(body, row => (IsData(row) && IsWide(row)) || IsTimed(row));
        if (first < 0)
            throw new InputException(
                "no-data",
                $"No row of numbers was found from line {body[0].Line} on. Check that this is the series, check the 'delimiter', and 'skip' any lines above the table."
            );

        // Rows of data that end in gaps look too short, but still have all their cells.
        while (first > 0 && body[first - 1].Width >= width && body[first - 1].Cells.All(IsValue))
            first--;

        // Under prose, a header that is written as a comment is the last word.
        var above = body[..first].Where(MayBeHeader).ToArray();
        if (CommentedHeader(rows, body[first], width) is { } commented && above.All(row => row.Width != width) && above.Length > 0)
            return (commented, body[first].Line);

        // Prose that is split at its spaces has more cells than any row of the table.
        var widest = body[first..].Max(row => row.Width);
        if (above.Any(row => row.Width <= widest && row.Filled > 1 && !HoldsDatum(row)))
            above = Array.FindAll(above, row => row.Width <= widest + 1);
        var header = above.FirstOrDefault(row => row.Filled > 1 && row.Cells.Any(ColumnRoles.IsTimeHeading))
            ?? above.LastOrDefault(HoldsDistinctNames)
            ?? above.FirstOrDefault();
        if (header is null)
            return NamesAreNumbers(file, body[first..], options.ExpectedNodes)
                ? (body[first], body[first].Line + 1)
                : (CommentedHeader(rows, body[first], width) ?? body[..first].LastOrDefault(row => row.Filled > 1), body[first].Line);

        // What looked like a header may be one line in a list of facts about the station, whose others have numbers but no time in front.
        var facts = body[..first].Count(row => row.Line > header.Line && HoldsDatum(row) && !Timestamps.LooksLikeTime(row[0]));
        var isFact = header.Width > body[first].Width && header.Cells.Any(Timestamps.LooksLikeTime);
        if (Timestamps.LooksLikeTime(body[first][0]) && (facts > 1 || isFact))
            return (above.Contains(body[first - 1]) && !HoldsDatum(body[first - 1]) ? body[first - 1] : null, body[first].Line);

        // Rows under the header that hold no number are units or notes.
        // One with a number is data with a fault, which is reported where it stands.
        var start = body.FirstOrDefault(row => row.Line > header.Line && HoldsDatum(row)) ?? body[first];
        var passed = body.FirstOrDefault(row =>
            row.Line < start.Line
            && row != header
            && !row[0].StartsWith('#')
            && (row.Line > header.Line || (above.Contains(row) && row.Filled > 1))
        );
        if (passed is not null)
            file.Warn(
                WarningCodes.SkippedLines,
                $"Line {header.Line} was taken as the header, and line {passed.Line} was passed over. If that is wrong, set 'skip' and 'header'."
            );
        return (header, start.Line);
    }

    private bool IsTimedHeader(TextRow row) => row.Filled > 1 && row.Cells.Any(ColumnRoles.IsTimeHeading) && !HoldsDatum(row);

    private bool HeadsTimes(TextRow row) => TimeHeadings.Find(row.Cells, options) is not null && !Cells.LooksLikeNumber(row[0]);

    private bool IsValue(string cell) => NumberReader.IsMissing(cell, options.Missing) || Cells.LooksLikeNumber(cell);

    private bool IsValueOrTime(string cell) => IsValue(cell) || Timestamps.LooksLikeTime(cell);

    private bool HoldsDatum(TextRow row) => HoldsDatum(row, options.Missing);

    /// <summary>A row of data has text only in columns that have it in the middle row or the last.</summary>
    private bool IsData(TextRow row)
    {
        bool HoldsText(int column) => !IsValueOrTime(body[^1][column]) || !IsValueOrTime(body[body.Length / 2][column]);
        return HoldsDatum(row)
            && (row.Filled > 1 || (row.Width >= width && IsValueOrTime(row.Cells[^1])))
            && row.Cells.Index().All(cell => IsValueOrTime(cell.Item) || HoldsText(cell.Index));
    }

    /// <summary>Whether a row spans enough of the table not to be a title with a number in it.</summary>
    private bool IsWide(TextRow row) =>
        (row.Filled >= Math.Min(2, width - 1) && row.Cells.Length >= Math.Min(width - 1, (width + 2) / 2))
        || (width == 2 && row.Filled == 1);

    private bool IsTimed(TextRow row) => Timestamps.LooksLikeTime(row[0]) && row.Width >= width && row.Filled > 1;

    /// <summary>A header may be one cell short, as R writes it over row names.</summary>
    private bool MayBeHeader(TextRow row) =>
        row.Filled >= Math.Min(2, width - 1) && row.Cells.Length >= width - 1 && (row.Filled > 1 || width < 3);

    private bool HoldsDistinctNames(TextRow row) =>
        row.Cells.Length >= width
        && row.Cells.Distinct().Count() == row.Cells.Length
        && !row.Cells.Any(IsValue)
        && row.Cells.Count(LooksLikeUnit) * 2 <= row.Cells.Length;

    private static bool LooksLikeUnit(string cell) =>
        cell is ['[' or '(', ..] or "kW" or "MW" or "kWh" or "MWh" or "mm" or "hPa"
        || (cell.Length < 8 && cell.AsSpan().ContainsAny("/%°"));

    /// <summary>NumPy writes its header as a comment.</summary>
    private static TextRow? CommentedHeader(TextRow[] rows, TextRow firstData, int width)
    {
        if (rows.LastOrDefault(row => row.Line < firstData.Line) is not { Cells: [['#', ..], ..] } comment)
            return null;
        string[] cells =
            comment[0] == "#" && comment.Cells.Length > width
                ? comment.Cells[1..]
                : [comment[0].TrimStart('#', ' '), .. comment.Cells[1..]];
        return cells.Length == width && width > 1 ? comment with { Cells = cells } : null;
    }

    /// <summary>Whether a first row of numbers holds the names of the nodes.</summary>
    private static bool NamesAreNumbers(InputFile file, TextRow[] rows, Func<ValueList<string>?>? expected)
    {
        var (first, rest) = (rows[0], rows[1..]);
        var names = first.Cells.SkipWhile(cell => cell.Length == 0).ToArray();
        if (first.IsQuoted && !rest.Any(row => row.IsQuoted) && rest.Length > 0)
            return true;
        if (!names.All(Cells.IsInteger) || names.Distinct().Count() < names.Length || rest.Length == 0)
            return false;
        if (
            first[0].Length == 0 && rest.All(row => row[0].Length > 0)
            || rest.All(row => row.Cells.Length > first.Width)
            || names.Length > 1 && expected?.Invoke()?.All(names.Contains) == true
        )
            return true;

        bool IsOutOfRange(int column) =>
            rest.Select(row => Timestamps.Number(row[column])).Where(double.IsFinite).Order().ToArray() is [var low, .., var high]
            && Math.Abs(Timestamps.Number(first[column]) - (low + high) / 2) > 1.5 * (high - low);
        var isOnlyWholeRow = !rest.Any(row => row.Cells.All(Cells.IsInteger));
        var counting = (names.Length > 2 || (names.Length == 2 && isOnlyWholeRow && rest.Length > 9)) && Cells.AreCounting(names);
        if (counting || Enumerable.Range(0, first.Cells.Length).Count(IsOutOfRange) * 2 > names.Length)
        {
            file.Warn(
                WarningCodes.AssumedHeader,
                $"The numbers on line {first.Line} were taken as the names of the nodes. If they are data, set 'header: false'."
            );
            return true;
        }
        return names.Length > 2 && isOnlyWholeRow
            ? throw new InputException(
                "ambiguous-header",
                $"Line {first.Line} is the only row of whole numbers, so it may be node names or data. Set 'header' to true or false."
            )
            : false;
    }
}
