namespace GraphSupOU.IO;

/// <summary>The table in a delimited file or a sheet.</summary>
internal sealed class RowTable : Table
{
    private const int SampleRows = 200;
    private static readonly string[] TotalWords = "total totals grandtotal sum mean average all summe gesamt".Split(' ');

    private readonly InputFile file;
    private readonly RowSource source;
    private readonly SeriesOptions options;
    private readonly TextRow[] sample;
    private readonly int firstLine;

    public RowTable(InputFile file, RowSource source, SeriesOptions options)
    {
        (this.file, this.source, this.options) = (file, source, options);
        var cells = 0;
        TextRow[] rows = [.. source.Rows().Take(SampleRows).TakeWhile((row, i) => i < 4 || (cells += row.Cells.Length) < 500_000)];
        (var header, firstLine) = HeaderSearch.Find(file, rows, options);
        var isComment = Comments.Among(rows);
        sample = [.. rows.Where(row => row.Line >= firstLine && !isComment(row))];
        if (sample.Length == 0)
            throw new InputException("no-data", "It has a header but no rows of data. Check that it was saved whole.");
        HasHeader = header is not null;
        if (header is not null)
            Headings = [.. HasRowNames(header) ? [""] : Array.Empty<string>(), .. header.Cells.Select(Cells.Name)];
        else
        {
            sample = [.. sample, .. FirstRowsOfLateColumns()];
            var width = TextRow.UsualWidth(sample);
            Headings = [.. Enumerable.Repeat("", sample.Where(row => row.Width <= width).Max(row => row.Cells.Length))];
        }
    }

    public override ValueList<string> Headings { get; }

    public override bool HasHeader { get; }

    public override string[] Preview(int column) => Array.ConvertAll(sample, row => row[column]);

    public override TableContents Read(int[] numberColumns, int[] textColumns)
    {
        var capacity = source.MostRows(numberColumns.Length + textColumns.Length);
        var reader = new NumberReader(
            file,
            options.DecimalMark ?? NumberReader.DetectMark(NumberCells(numberColumns), source.Delimiter),
            options.Missing
        );
        var numbers = new Matrix(numberColumns.Length, capacity);
        var texts = Array.ConvertAll(textColumns, _ => new string[capacity]);
        var (lines, pool, count) = (new int[capacity], new TextPool(), 0);
        foreach (var row in DataRows(timed: textColumns.Length > 0))
        {
            if (count % 4096 == 0)
                Work.Report("reading", count, capacity);
            for (var k = 0; k < numberColumns.Length; k++)
                numbers.Data[k * capacity + count] =
                    reader.Read(row[numberColumns[k]]) is { } value && !double.IsInfinity(value)
                        ? value
                        : throw NotANumber(row, numberColumns[k], reader);
            for (var k = 0; k < textColumns.Length; k++)
                texts[k][count] = pool.Get(row[textColumns[k]]);
            lines[count++] = row.Line;
        }
        return new TableContents(numbers.View.ColumnRange(0, count).ToMatrix(), Array.ConvertAll(texts, column => column[..count]), row =>
            $"line {lines[row]}"
        );
    }

    /// <summary>R's write.table gives the column of row names no heading.</summary>
    private bool HasRowNames(TextRow header)
    {
        var time = Array.FindIndex(header.Cells, ColumnRoles.IsTimeHeading);
        return header.Width == sample.CountBy(row => row.Cells.Length).MaxBy(pair => pair.Value).Key - 1
            && sample.DistinctBy(row => row[0]).Count() == sample.Length
            && (sample[0][0] == "1" || time < 0 || Timestamps.LooksLikeTime(sample[0][time + 1]));
    }

    /// <summary>With no header, only the rest of the file can tell an empty column from a node that starts with a long gap.</summary>
    private List<TextRow> FirstRowsOfLateColumns()
    {
        List<int> blank =
        [
            .. Enumerable
                .Range(0, TextRow.UsualWidth(sample))
                .Where(column => sample.All(row => NumberReader.IsMissing(row[column], options.Missing))),
        ];
        var found = new List<TextRow>();
        using var cursor = source.Open();
        while (blank.Count > 0 && cursor.Next())
            if (
                cursor.Line > sample[^1].Line
                && blank.RemoveAll(column => !NumberReader.IsMissing(cursor[column].ToString(), options.Missing)) > 0
            )
                found.Add(cursor.ToRow(cell => cell.ToString()));
        return found;
    }

    private IEnumerable<(int, string)> NumberCells(int[] columns) =>
        from row in DataRows(timed: true)
        from column in columns
        select (row.Line, row[column].ToString());

    /// <summary>The cursor at each row of data in turn. Empty rows, comments and notes under the table are passed over.</summary>
    private IEnumerable<RowCursor> DataRows(bool timed)
    {
        using var row = source.Open();
        int empty = 0,
            note = 0,
            rows = 0;
        while (row.Next())
        {
            var extent = row.Extent;
            if (
                row.Line < firstLine
                || (Comments.Is(row[0], row.Count, extent, Headings.Count) && !options.Missing.Contains(row[0].ToString()))
            )
                continue;
            if (extent == 0 || extent == 1 && row[0] is "\u001A")
                empty = rows > 0 && empty == 0 ? row.Line : empty;
            else if (IsFooter(row, extent))
                note = note == 0 ? row.Line : note;
            else if (note > 0)
                throw new InputException("ragged-row", $"Line {note} is text in the middle of the table. Remove it, or start it with #.");
            else if (row.Count < Headings.Count || extent > Headings.Count)
                throw new InputException(
                    "ragged-row",
                    $"Line {row.Line} has {(extent > Headings.Count ? extent : row.Count)} cells, but the table has {Headings.Count} columns. Mend that line, or check the 'delimiter'."
                );
            else
            {
                if (empty > 0 && !timed)
                    file.Warn(
                        "empty-rows",
                        $"Empty rows, the first on line {empty}, were passed over. If they stand for missing observations, write NA in them."
                    );
                rows++;
                yield return row;
            }
        }
        if (note > 0)
            file.Warn("skipped-footer", $"The text from line {note} on was passed over.");
    }

    /// <summary>A lone cell of text; or, under a first column of times or row numbers, a short row of text or a row of totals.</summary>
    private bool IsFooter(RowCursor row, int extent)
    {
        if (Headings.Count == 1 || (extent > 1 && (row[0].IsEmpty || !char.IsLetter(row[0][0]))) || (extent > 1 && IsNote(sample[0][0])))
            return false;
        var first = row[0].ToString();
        return IsNote(first)
            && (extent == 1 || (row.Count != Headings.Count && first.Contains(' ')) || TotalWords.Contains(Cells.Key(first)));
    }

    private bool IsNote(string cell) =>
        cell.Any(char.IsLetter)
        && !Cells.LooksLikeNumber(cell)
        && !Timestamps.LooksLikeTime(cell)
        && !NumberReader.IsMissing(cell, options.Missing);

    private InputException NotANumber(RowCursor row, int column, NumberReader reader)
    {
        var place = $"On line {row.Line}, column {(HasHeader ? $"'{Headings[column]}'" : $"{column + 1}")} holds {Cells.Show(row[column])}";
        return reader.Read(row[column]) is null
            ? new InputException(
                "not-a-number",
                $"{place}, which is not a number. Correct it, list it under 'missing' if it marks a gap, or leave the column out with 'exclude'."
            )
            : new InputException("infinite-value", $"{place}, which is infinite. Correct it, or empty the cell to mark it as missing.");
    }
}
