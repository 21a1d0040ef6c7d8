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
        Rows =
        [
            .. (source?.Rows() ?? new ParquetTable(file, []).Rows())
                .Select(row =>
                    (cells += row.Cells.Length) <= MostCells
                        ? row
                        : throw new InputException("too-large", "It has more than the limit of 30 million cells. Use a smaller graph.")
                )
                .Where(row => !HeaderSearch.IsComment(row) && row[0] != "\u001A")
                .SkipWhile(row => row.Filled < 2),
        ];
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
        var reader = new NumberReader(file, mark ?? NumberReader.DetectMark(cells, delimiter), []);
        return (row, column) =>
            (row[column].Length == 0 ? empty : reader.Read(row[column])) is { } value && double.IsFinite(value)
                ? value
                : throw new InputException(
                    "not-a-number",
                    $"On line {row.Line}, cell {column + 1} holds {Cells.Show(row[column])}, where a finite number belongs. Correct it."
                );
    }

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
