namespace GraphSupOU.IO;

/// <summary>What a column says about the values beside it.</summary>
/// <param name="InWords">The role as it stands in a message.</param>
internal sealed record SideRole(string InWords)
{
    public static SideRole Text { get; } = new("text");

    /// <summary>The number of a station, a variable or a run.</summary>
    public static SideRole Identifier { get; } = new("an identifier");

    public static SideRole Coordinate { get; } = new("a coordinate");

    public static SideRole QualityCode { get; } = new("a code");

    public static SideRole Counter { get; } = new("a counter");

    /// <summary>Degrees of the compass, whose mean and quantiles mean nothing.</summary>
    public static SideRole Direction { get; } = new("a direction");

    /// <summary>Names such as EST and EDT, which tell apart the two passes of an hour that a clock change repeats.</summary>
    public static SideRole Zone { get; } = new("a time zone");
}

/// <summary>A column, with all its rows, that is no node.</summary>
internal sealed record SideColumn(ColumnHead Column, SideRole Role)
{
    public string Heading => Column.Heading;

    /// <summary>Each row's cell, as a number that equal cells share.</summary>
    public Grouping Cells => field ??= Grouping.Of(Column.Cells.Texts);
}

/// <summary>The rows of a table, sorted into groups.</summary>
/// <param name="OfRow">Each row's group, counted from 0.</param>
/// <param name="Count">The number of groups.</param>
internal sealed record Grouping(int[] OfRow, int Count)
{
    /// <summary>The rows that are not the first of their group.</summary>
    public int Repeats => OfRow.Length - Count;

    /// <summary>Whether more rows repeat than a clock change or a slip would explain.</summary>
    public bool OftenRepeats => Repeats >= Counting.FewestRows || 3 * Repeats >= OfRow.Length;

    public static Grouping Of<T>(IEnumerable<T> cells)
        where T : notnull
    {
        var known = new Dictionary<T, int>();
        int[] groups = [.. cells.Select(cell => known.TryGetValue(cell, out var group) ? group : known[cell] = known.Count)];
        return new(groups, known.Count);
    }

    /// <summary>The groups of rows that are together in both.</summary>
    public Grouping And(Grouping other) => Of(OfRow.Zip(other.OfRow));
}
