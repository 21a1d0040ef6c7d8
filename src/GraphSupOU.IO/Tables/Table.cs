namespace GraphSupOU.IO;

/// <summary>Some columns of a table, whole.</summary>
/// <param name="Numbers">One row for each column that was read as values, with NaN where a value is missing.</param>
/// <param name="Labels">The columns that were read as they are, such as times and node names.</param>
/// <param name="Place">Where a row is in the file, such as "line 7".</param>
internal sealed record TableContents(Matrix Numbers, Column[] Labels, Func<int, string> Place);

/// <summary>A file as named, typed columns, whatever its format. Nothing here knows what a column is for.</summary>
internal abstract class Table
{
    /// <summary>The number of rows from which a column's kind is judged.</summary>
    public const int HeadRows = 200;

    /// <summary>The columns' names. Those of a file with no header are empty.</summary>
    public abstract ValueList<string> Headings { get; }

    public abstract bool HasHeader { get; }

    public static Table Open(InputFile file, SeriesOptions options) =>
        RowSource.Of(file, options) is { } rows ? new RowTable(file, rows, options) : new ParquetTable(file, options);

    /// <summary>A column's first rows.</summary>
    public abstract Column Head(int column);

    /// <summary>Whole columns. A cell among the values that is neither a number nor missing is an error.</summary>
    public abstract TableContents Read(int[] valueColumns, int[] labelColumns);
}
