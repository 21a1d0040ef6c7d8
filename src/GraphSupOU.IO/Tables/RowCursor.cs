using nietras.SeparatedValues;

namespace GraphSupOU.IO;

/// <summary>A pass over the rows of a file, whose cells are trimmed text.</summary>
internal abstract class RowCursor : IDisposable
{
    /// <summary>The line on which the row starts, counted from 1.</summary>
    public abstract int Line { get; }

    public abstract int Count { get; }

    /// <summary>Whether the row's text ends in a quoted cell, which tells numbers used as names from numbers.</summary>
    public virtual bool IsQuoted => false;

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Extent
    {
        get
        {
            var extent = Count;
            while (extent > 0 && this[extent - 1].IsEmpty)
                extent--;
            return extent;
        }
    }

    /// <summary>A cell, which is empty beyond the end of the row.</summary>
    public ReadOnlySpan<char> this[int column] => column < Count ? Cell(column).Trim() : [];

    /// <summary>A cell's number, time or time of day, if the format stores it as one. Otherwise null.</summary>
    public virtual object? Typed(int column) => null;

    public abstract bool Next();

    public abstract void Dispose();

    public virtual TextRow ToRow(Func<ReadOnlySpan<char>, string> toText)
    {
        var cells = new string[Extent];
        for (var i = 0; i < cells.Length; i++)
            cells[i] = toText(this[i]);
        return new TextRow(Line, cells, Count, IsQuoted);
    }

    protected abstract ReadOnlySpan<char> Cell(int column);
}

/// <summary>A row held in memory, without its trailing empty cells. <paramref name="Width"/> counts those too.</summary>
internal sealed record TextRow(int Line, string[] Cells, int Width, bool IsQuoted = false)
{
    public static int UsualWidth(IReadOnlyList<TextRow> rows) =>
        rows.Count == 0 ? 0 : rows.CountBy(row => row.Width).MaxBy(pair => pair.Value).Key;

    /// <summary>In a workbook, what each cell holds: a number, a time, a time of day, or null for text.</summary>
    public object?[] Values { get; init; } = [];

    public int Filled => Cells.Count(cell => cell.Length > 0);

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>Rows that are already split into cells.</summary>
internal sealed class ListCursor(IEnumerable<TextRow> source) : RowCursor
{
    private readonly IEnumerator<TextRow> rows = source.GetEnumerator();

    public override int Line => rows.Current.Line;

    public override int Count => rows.Current.Width;

    public override bool IsQuoted => rows.Current.IsQuoted;

    public override object? Typed(int column) => rows.Current.Values.ElementAtOrDefault(column);

    public override TextRow ToRow(Func<ReadOnlySpan<char>, string> toText) => base.ToRow(toText) with { Values = rows.Current.Values };

    public override bool Next() => rows.MoveNext();

    public override void Dispose() => rows.Dispose();

    protected override ReadOnlySpan<char> Cell(int column) => rows.Current[column];
}

/// <summary>Rows with one character between the cells, and quotes as in RFC 4180.</summary>
internal sealed class DelimitedCursor(TextReader text, char delimiter, int linesSkipped) : RowCursor
{
    private readonly SepReader reader = new SepReaderOptions(new Sep(delimiter))
    {
        HasHeader = false,
        DisableColCountCheck = true,
        DisableFastFloat = true,
    }.From(text);

    /// <summary>Counted here, because Sep numbers the first row of a file with no header as line 2.</summary>
    private int line = linesSkipped,
        breaks;

    public override int Line => line;

    public override int Count => reader.Current.ColCount;

    public override bool IsQuoted => reader.Current.Span.TrimEnd().EndsWith('"');

    public override bool Next()
    {
        try
        {
            if (!reader.MoveNext())
                return false;
        }
        catch (NotSupportedException)
        {
            // Sep's buffer is full. Long lines were refused before, so the row has run on over many.
            throw Unclosed(line + breaks + 1);
        }
        var row = reader.Current.Span;
        (line, breaks) = (line + breaks + 1, Math.Max(row.Count('\n'), row.Count('\r')));
        if (breaks > 8 || (breaks > 0 && (row.Count('"') % 2 == 1 || BreaksInBareCell())))
            throw Unclosed(line);
        return true;
    }

    public override void Dispose()
    {
        reader.Dispose();
        text.Dispose();
    }

    private static InputException Unclosed(int line) =>
        new("unclosed-quote", $"Line {line} opens a quotation mark that swallows the lines after it. Close it or remove it.");

    /// <summary>A quotation mark in the middle of a cell, as in 12" snow, opens nothing, but Sep takes it to.</summary>
    private bool BreaksInBareCell() =>
        Enumerable
            .Range(0, Count)
            .Any(column => reader.Current[column].Span.Trim() is not ['"', .., '"'] and var cell && cell.ContainsAny('\n', '\r'));

    /// <summary>Sep's own unquoting would lose the difference between "1" and 1.</summary>
    protected override ReadOnlySpan<char> Cell(int column) =>
        reader.Current[column].Span.Trim() switch
        {
            ['"', .. var inner, '"'] => inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"") : inner,
            var plain => plain,
        };
}
