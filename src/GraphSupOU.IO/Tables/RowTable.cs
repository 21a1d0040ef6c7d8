namespace GraphSupOU.IO;

/// <summary>The table in a delimited file or a sheet.</summary>
internal sealed class RowTable : Table
{
    private const int MostNotes = 50_000;

    private static readonly string[] TotalWords = "total totals grandtotal sum mean average all summe gesamt".Split(' ');

    private readonly InputFile file;
    private readonly RowSource source;
    private readonly SeriesOptions options;
    private readonly TextRow[] sample;
    private readonly int firstLine;
    private readonly RepeatedHeader? repeats;
    private readonly Cached<int> notesFrom = new();

    public RowTable(InputFile file, RowSource source, SeriesOptions options)
    {
        (this.file, this.source, this.options) = (file, source, options);
        var cells = 0;

        // Comments can run to a line for each of hundreds of stations. Only the last few can hold the header.
        TextRow[] lead = [.. source.Rows().Take(MostNotes).TakeWhile(row => row[0] is ['#'] or ['#', ' ', ..])];
        lead = lead[..Math.Max(lead.Length - 20, 0)];
        TextRow[] rows =
            [.. source.Rows().Skip(lead.Length).Take(HeadRows).TakeWhile((row, i) => i < 4 || (cells += row.Cells.Length) < 500_000)];
        (var header, firstLine) = HeaderSearch.Find(file, rows, options);
        Notes = [.. lead.Concat(rows).Where(row => row.Line < firstLine && row.Line != header?.Line).Select(
            row => string.Join(' ', row.Cells))];
        var isComment = Comments.Among(rows);
        sample = [.. rows.Where(row => row.Line >= firstLine && !isComment(row))];
        repeats = header is null ? null : RepeatedHeader.Of(header);
        sample = [.. sample.Take(1), .. sample.Skip(1).TakeWhile(row => repeats?.Matches(row) != true)];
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

    public override ValueList<string> Notes { get; }

    public override Column Head(int column) =>
        Column.OfCells(
            Array.ConvertAll(sample, row =>
                NumberReader.IsMissing(row[column], options.Missing) ? null : row.Values.ElementAtOrDefault(column) ?? row[column]
            )
        );

    public override TableContents Read(int[] valueColumns, int[] labelColumns)
    {
        var capacity = source.MostRows(valueColumns.Length + labelColumns.Length);
        var mark = options.DecimalMark ?? NumberReader.DetectMark(NumberCells(valueColumns), source.Delimiter);
        var reader = new NumberReader(file, mark, options.Missing);
        var numbers = new Matrix(valueColumns.Length, capacity);
        var labels = Array.ConvertAll(labelColumns, _ => new object?[capacity]);
        var lines = new int[capacity];
        var pool = new TextPool();
        var count = 0;
        foreach (var (row, order) in DataRows(timed: labelColumns.Length > 0))
        {
            if (count % 4096 == 0)
                Work.Report("reading", count, capacity);
            for (var k = 0; k < valueColumns.Length; k++)
            {
                var cell = order[valueColumns[k]];
                var value = row.Typed(cell) as double? ?? reader.Read(row[cell]) ?? Gap(reader, row, cell, valueColumns[k]);
                numbers.Data[k * capacity + count] = double.IsInfinity(value) ? throw Infinite(row, cell, valueColumns[k]) : value;
            }
            for (var k = 0; k < labelColumns.Length; k++)
            {
                var cell = order[labelColumns[k]];
                labels[k][count] = row.Typed(cell) ?? (row[cell].IsEmpty ? null : pool.Get(row[cell]));
            }
            lines[count++] = row.Line;
        }
        reader.ReportCodes();
        return new TableContents(
            numbers.View.ColumnRange(0, count).ToMatrix(),
            Array.ConvertAll(labels, column => Column.OfCells(column[..count])),
            row => $"line {lines[row]}"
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

    /// <summary>
    /// The cells that are written as text, and so have a decimal mark. If they leave it in doubt, a number above the table may show it.
    /// </summary>
    private IEnumerable<(int, string)> NumberCells(int[] columns) =>
        (from data in columns.Length == 0 ? [] : DataRows(timed: true)
         from column in columns
         where data.Row.Typed(data.Order[column]) is null
         select (data.Row.Line, data.Row[data.Order[column]].ToString()))
        .Concat(from note in Notes from word in note.Split(' ') where NumberReader.ShowsMark(word) select (0, word));

    /// <summary>
    /// The cursor at each row of data in turn, with the cell that each column has in it, which a repeated header may change.
    /// Empty rows, comments, repeated headers with their units, and notes under the table are passed over.
    /// </summary>
    private IEnumerable<(RowCursor Row, int[] Order)> DataRows(bool timed)
    {
        using var row = source.Open();
        int[] order = [.. Enumerable.Range(0, Headings.Count)];
        var isUnderHeader = false;
        var empty = 0;
        var note = 0;
        var rows = 0;
        while (row.Next())
        {
            var extent = row.Extent;
            if (row.Line < firstLine)
                continue;
            if (repeats?.Order(row, Headings.Count) is { } newOrder)
            {
                // Any text just above was the title of this piece.
                order = newOrder;
                isUnderHeader = true;
                note = empty = 0;
                continue;
            }
            if (Comments.Is(row[0], row.Count, extent, Headings.Count) && !options.Missing.Contains(row[0].ToString()))
                continue;
            isUnderHeader = isUnderHeader && !HeaderSearch.HoldsDatum(row.ToRow(cell => cell.ToString()), options.Missing);
            if (isUnderHeader)
                continue;
            if (extent == 0 || extent == 1 && row[0] is "\u001A")
                empty = rows > 0 && empty == 0 ? row.Line : empty;
            else if (IsFooter(row, extent))
                note = note == 0 ? row.Line : note;
            else if (note > 0)
                throw new InputException("ragged-row", $"Line {note} is text in the middle of the table. Remove it, or start it with #.");
            else if ((row.Count < Headings.Count || extent > Headings.Count) && !DiffersByNote(row, extent))
                throw new InputException(
                    "ragged-row",
                    $"Line {row.Line} has {(extent > Headings.Count ? extent : row.Count)} cells, but the table has {Headings.Count} columns. Mend that line, check the 'delimiter', or 'skip' any lines above the table."
                );
            else
            {
                if (empty > 0 && !timed)
                    file.Warn(
                        WarningCodes.EmptyRows,
                        $"Empty rows, the first on line {empty}, were passed over. If they stand for missing observations, write NA in them."
                    );
                rows++;
                yield return (row, order);
            }
        }
        if (note > 0)
            file.Warn(WarningCodes.SkippedLines, $"The text from line {note} on was passed over.");
    }

    /// <summary>Words, such as a quality code or 'Provisional', may follow the numbers in some rows and not in others.</summary>
    private bool DiffersByNote(RowCursor row, int extent)
    {
        if (extent > Headings.Count)
            return !IsNote(row[0].ToString())
                && Enumerable.Range(Headings.Count, extent - Headings.Count).All(cell => IsNote(row[cell].ToString()));
        return row.Count > 1 && row.Count >= NotesFrom;
    }

    /// <summary>The first of the last columns, if they hold words and never a number; or else the number of columns.</summary>
    private int NotesFrom => notesFrom.Get(() =>
    {
        var first = Headings.Count;
        while (first > 0 && sample.All(row => row[first - 1] is var cell && (cell == "" || IsNote(cell))))
            first--;
        return sample.Any(row => row.Cells.Length > first) ? Math.Max(first, TextRow.UsualWidth(sample) - 1) : Headings.Count;
    });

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

    private double Gap(NumberReader reader, RowCursor row, int cell, int column) =>
        reader.Gap(row[cell].ToString(), () => NumberReader.NotANumber(Place(row, column), row[cell]));

    private InputException Infinite(RowCursor row, int cell, int column) =>
        new(
            "infinite-value",
            $"{Place(row, column)} holds {Cells.Show(row[cell])}, which is infinite. Correct it, or empty the cell to mark it as missing."
        );

    private string Place(RowCursor row, int column) =>
        $"On line {row.Line}, column {(HasHeader ? $"'{Headings[column]}'" : $"{column + 1}")}";
}
