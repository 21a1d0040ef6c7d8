namespace GraphSupOU.IO;

/// <summary>Some columns of a table.</summary>
/// <param name="Numbers">One row per numeric column, with NaN where a value is missing.</param>
/// <param name="Texts">One array per text column.</param>
/// <param name="Place">Where a row is in the file, such as "line 7".</param>
internal sealed record TableContents(Matrix Numbers, string[][] Texts, Func<int, string> Place);

/// <summary>A file as named columns, whatever its format.</summary>
internal abstract class Table
{
    /// <summary>The columns' names. Those of a file with no header are empty.</summary>
    public abstract ValueList<string> Headings { get; }

    public abstract bool HasHeader { get; }

    public static Table Open(InputFile file, SeriesOptions options) =>
        RowSource.Of(file, options) is { } rows ? new RowTable(file, rows, options) : new ParquetTable(file, options.Missing);

    /// <summary>A column's first cells, from which its kind is judged.</summary>
    public abstract string[] Preview(int column);

    public abstract TableContents Read(int[] numberColumns, int[] textColumns);
}
