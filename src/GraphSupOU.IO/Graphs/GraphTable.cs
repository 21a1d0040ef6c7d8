namespace GraphSupOU.IO;

/// <summary>The rows of a graph file, without its title, comments and empty rows.</summary>
internal sealed class GraphTable
{
    private const long MostCells = 30_000_000;
    private readonly InputFile file;
    private readonly char? delimiter,
        mark;

    public GraphTable(InputFile file, GraphOptions options)
    {
        var source = RowSource.Of(file, options);
        source?.MostRows(3);
        (this.file, delimiter, mark) = (file, source?.Delimiter, options.DecimalMark);
        var cells = 0L;
        TextRow Counted(TextRow row) =>
            (cells += row.Cells.Length) <= MostCells
                ? row
                : throw new InputException("too-large", "It has more than the limit of 30 million cells. Use a smaller graph.");
        TextRow[] all = [.. (source?.Rows() ?? new ParquetTable(file, new SeriesOptions()).Rows()).Select(Counted)];
        var isComment = Comments.Among(all);
        TextRow[] body = [.. all.Where(row => !isComment(row) && row[0] != "\u001A").SkipWhile(row => row.Filled < 2)];

        // A title or a footnote is a phrase in a row that is too short for the table.
        var least = Math.Max(TextRow.UsualWidth(body) - 1, 2);
        bool IsProse(TextRow row) => row[0].Contains(' ') && (row.Width < least || row.Filled < 2);
        Rows = [.. body.SkipWhile(IsProse).Reverse().SkipWhile(IsProse).Reverse()];
        if (Rows.Length < body.Length)
            file.Warn("skipped-lines", $"The text on line {body.First(IsProse).Line} was passed over.");
        if (Rows.Length == 0)
            throw new InputException(
                "no-data",
                "It has no row with two or more cells. A graph file is a list of from,to[,weight] or a square matrix; check the 'delimiter'."
            );
    }

    public TextRow[] Rows { get; }

    /// <summary>A reader for the numbers in some columns. An empty cell is an error, unless a value is given for it.</summary>
    public Func<TextRow, int, double> Numbers(TextRow[] rows, int[] columns, double? empty = null)
    {
        var cells = from row in rows from column in columns select (row.Line, row[column]);
        var reader = new NumberReader(file, mark ?? NumberReader.DetectMark(file, cells, delimiter), []);
        return (row, column) =>
            (row[column].Length == 0 ? empty : reader.Read(row[column]) ?? Flag(row[column])) is { } value && double.IsFinite(value)
                ? value
                : throw new InputException(
                    "not-a-number",
                    $"On line {row.Line}, cell {column + 1} holds {Cells.Show(row[column])}, where a finite number belongs. Correct it."
                );
    }

    /// <summary>Row names from R or pandas stand under an empty heading, or under none. This gives them the empty one.</summary>
    public static TextRow OverRowNames(TextRow header, TextRow[] rows) =>
        rows.Length > 0 && rows.All(row => row.Cells.Length == header.Width + 1) ? header with { Cells = ["", .. header.Cells] } : header;

    /// <summary>TRUE and FALSE, as R and pandas write a matrix of them.</summary>
    public static double? Flag(string cell) => bool.TryParse(cell, out var flag) ? (flag ? 1 : 0) : null;

    /// <summary>An edge's weight once it is checked, which is zero for a self-loop that is to be dropped.</summary>
    public static double Checked(Edge edge, int line, GraphOptions options) =>
        edge.Weight < 0
            ? throw new InputException(
                "invalid-weight",
                Invariant(
                    $"On line {line}, the edge from '{edge.From}' to '{edge.To}' has weight {edge.Weight}. Weights cannot be negative: correct it or remove the edge."
                )
            )
        : edge.From != edge.To || edge.Weight == 0 ? edge.Weight
        : options.DropSelfLoops ? 0
        : throw new InputException(
            "self-loop",
            $"On line {line}, node '{edge.From}' has an edge to itself. The model already lets each node depend on its own past: remove such edges, or set 'drop-self-loops: true'."
        );
}
