namespace GraphSupOU.IO;

/// <summary>
/// How to read a file's cells. Each setting is detected when it is left out, and is needed only where a file is ambiguous.
/// </summary>
public abstract record TableOptions
{
    private protected TableOptions() { }

    /// <summary>The character between cells. A space stands for any run of spaces.</summary>
    public char? Delimiter { get; init; }

    /// <summary>The decimal mark: a point or a comma.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The name of the text encoding, such as <c>windows-1250</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>Whether the table's first row holds names.</summary>
    public bool? Header { get; init; }

    /// <summary>The number of lines above the table to pass over.</summary>
    public int Skip { get; init; }

    /// <summary>The sheet of a workbook.</summary>
    public string? Sheet { get; init; }
}
