namespace GraphSupOU.IO;

/// <summary>A delimited file or a sheet, whose rows can be passed over any number of times.</summary>
internal abstract class RowSource
{
    private const int MostColumns = 50_000;

    /// <summary>No fewer than the number of rows.</summary>
    public abstract int MostRows(int columnsWanted);

    /// <summary>The character between cells, or null for a workbook.</summary>
    public virtual char? Delimiter => null;

    public abstract RowCursor Open();

    /// <summary>The rows that are not empty. Equal cells share one string.</summary>
    public IEnumerable<TextRow> Rows()
    {
        var pool = new TextPool();
        using var cursor = Open();
        while (cursor.Next())
            if (cursor.Count > MostColumns)
                throw new InputException(
                    "too-large",
                    Invariant($"Line {cursor.Line} has {cursor.Count:N0} cells, and the limit is {MostColumns:N0}. Keep fewer nodes, with any times down the rows.")
                );
            else if (cursor.Extent > 0)
                yield return cursor.ToRow(pool.Get);
    }

    /// <summary>What a file's first bytes say that it is. Null for Parquet, which is stored by column.</summary>
    public static RowSource? Of(InputFile file, TableOptions options) =>
        file.Start switch
        {
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', ..] => null,
            [(byte)'P', (byte)'K', 3, 4, ..] => new Workbook(file, options),
            _ => new DelimitedText(new TextFile(file, options.Encoding), options),
        };

    /// <summary>Whether a file is neither Parquet nor a workbook.</summary>
    public static bool IsText(InputFile file) =>
        !file.Start.AsSpan().StartsWith("PAR1"u8) && file.Start is not [(byte)'P', (byte)'K', 3, 4, ..];
}

/// <summary>Makes one string for each distinct cell.</summary>
internal sealed class TextPool
{
    private readonly System.Collections.Generic.HashSet<string> known = [];

    public string Get(ReadOnlySpan<char> text)
    {
        if (!known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var kept))
            known.Add(kept = text.ToString());
        return kept;
    }
}
