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

    /// <summary>The names by which options know the columns. With no header, a column goes by its place, from 1.</summary>
    public ValueList<string> Labels => HasHeader ? Headings : [.. Headings.Select((_, column) => Invariant($"{column + 1}"))];

    /// <summary>The lines above the data.</summary>
    public virtual ValueList<string> Notes => [];

    public static Table Open(InputFile file, SeriesOptions options)
    {
        Table table = RowSource.Of(file, options) is { } rows ? new RowTable(file, rows, options) : new ParquetTable(file, options);
        return options.Where is [] ? table : new ChosenRows(table, Condition.Of(options));
    }

    /// <summary>Some columns with all their rows, in place of their first.</summary>
    public ColumnHead[] Whole(ColumnHead[] columns)
    {
        static Column Blanked(Column cells) =>
            cells.IsTyped ? cells : Column.OfText(Cells.MapDistinct(cells.Texts, cell => NumberReader.IsMissing(cell, []) ? "" : cell));
        var read = Read([], [.. columns.Select(column => column.Index)]).Labels;
        return [.. columns.Zip(read, (column, cells) => new ColumnHead(column.Index, column.Heading, Blanked(cells)))];
    }

    /// <summary>A column's first rows.</summary>
    public abstract Column Head(int column);

    /// <summary>Whole columns. A cell among the values that is neither a number nor missing is an error.</summary>
    public abstract TableContents Read(int[] valueColumns, int[] labelColumns);
}
