namespace GraphSupOU.IO;

/// <summary>
/// A table that is read whole and by rows, such as a graph, coordinates or holidays, from any format that a series can have.
/// Its title, comments and empty rows are left out.
/// </summary>
internal sealed class SmallTable
{
    /// <summary>A header stands among this many first rows.</summary>
    private const int RowsToSearch = 10;

    private const long MostCells = 30_000_000;
    private readonly InputFile file;
    private readonly char? delimiter;
    private readonly char? mark;

    /// <summary>A table of rows that another format has been turned into, whose numbers have decimal points.</summary>
    public SmallTable(InputFile file, TextRow[] rows) => (this.file, mark, Rows) = (file, '.', rows);

    /// <summary>Reads a file whose rows of data have some number of cells at least.</summary>
    public SmallTable(InputFile file, RowSource? source, TableOptions options, int fewestCells)
    {
        source?.MostRows(3);
        (this.file, delimiter, mark) = (file, source?.Delimiter, options.DecimalMark);
        var cells = 0L;
        TextRow Counted(TextRow row) =>
            (cells += row.Cells.Length) <= MostCells
                ? row
                : throw new InputException(
                    "too-large",
                    "It has more than the limit of 30 million cells. Keep only the rows that are needed."
                );
        TextRow[] all = [.. (source?.Rows() ?? new ParquetTable(file, new SeriesOptions()).Rows()).Select(Counted)];
        var isComment = Comments.Among(all);
        TextRow[] body = [.. all.Where(row => !isComment(row) && row[0] != "\u001A").SkipWhile(row => row.Filled < fewestCells)];

        // A title or a footnote is a phrase in a row that is too short for the table.
        var least = Math.Max(TextRow.UsualWidth(body) - 1, 2);
        bool IsProse(TextRow row) =>
            row[0].Contains(' ') && (row.Width < least || row.Filled < 2) && fewestCells > 1;
        Rows = [.. body.SkipWhile(IsProse).Reverse().SkipWhile(IsProse).Reverse()];
        if (Rows.Length < body.Length)
            file.Warn(WarningCodes.SkippedLines, $"The text on line {body.First(IsProse).Line} was passed over.");
    }

    public TextRow[] Rows { get; }

    /// <summary>Row names from R or pandas stand under an empty heading, or under none. This gives them the empty one.</summary>
    public static TextRow OverRowNames(TextRow header, TextRow[] rows) =>
        rows.Length > 0 && rows.All(row => row.Cells.Length == header.Width + 1) ? header with { Cells = ["", .. header.Cells] } : header;

    /// <summary>The first of the top rows that is a header, or −1.</summary>
    public int FindHeader(Predicate<TextRow> isHeader) => Array.FindIndex(Rows, 0, Math.Min(RowsToSearch, Rows.Length), isHeader);

    /// <summary>A reader for the numbers in some columns. An empty cell is an error, unless a value is given for it.</summary>
    public Func<TextRow, int, double> Numbers(TextRow[] rows, int[] columns, double? empty = null)
    {
        var cells = from row in rows from column in columns select (row.Line, row[column]);
        var reader = new NumberReader(file, mark ?? NumberReader.DetectMark(cells, delimiter), []);
        return (row, column) =>
            (row[column].Length == 0 ? empty : reader.Read(row[column])) is { } value && double.IsFinite(value)
                ? value
                : throw new InputException(
                    "not-a-number",
                    $"On line {row.Line}, cell {column + 1} holds {Cells.Show(row[column])}, where a finite number belongs. Correct it."
                );
    }
}
