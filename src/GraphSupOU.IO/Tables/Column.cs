namespace GraphSupOU.IO;

/// <summary>What most of a column's cells are.</summary>
internal enum ColumnKind
{
    Empty,
    Number,

    /// <summary>A date, with or without a time of day.</summary>
    Time,

    /// <summary>A time of day alone.</summary>
    Clock,
    Text,
}

/// <summary>
/// A column's cells, whatever format they came from. Parquet and xlsx say what a cell is; in text its spelling does.
/// </summary>
internal sealed class Column
{
    /// <summary>A column of text is judged by this many cells: enough to outvote a few faults.</summary>
    private const int CellsToJudge = 15;

    private readonly Func<string[]> spell;
    private readonly double[]? values;
    private readonly Cached<string[]> texts = new();
    private readonly Cached<double[]> numbers = new();

    private Column(ColumnKind kind, int length, Func<string[]> spell, double[]? values = null) =>
        (Kind, Length, this.spell, this.values) = (kind, length, spell, values);

    public ColumnKind Kind { get; }

    public int Length { get; }

    /// <summary>The cells as they are written, or as a clean CSV file would spell them. A missing cell is empty.</summary>
    public string[] Texts => texts.Get(spell);

    /// <summary>The cells as numbers, with NaN for any that is not one.</summary>
    public double[] Numbers => values ?? numbers.Get(() => Cells.MapDistinct(Texts, text => Cells.Flag(text) ?? Timestamps.Number(text)));

    /// <summary>The times, if the format stored them as times and so no spelling has to be understood.</summary>
    public Stamp?[]? Stamps { get; private init; }

    /// <summary>Whether the format stored its cells as numbers or times.</summary>
    public bool IsTyped => values is not null || Stamps is not null;

    /// <summary>Some of its rows.</summary>
    public Column At(int[] rows) =>
        new(Kind, rows.Length, () => Pick(Texts, rows), values is null ? null : Pick(values, rows))
        {
            Stamps = Stamps is null ? null : Pick(Stamps, rows),
        };

    public static Column OfText(string[] cells)
    {
        string[] first = [.. cells.Where(cell => cell.Length > 0).Take(CellsToJudge)];
        bool Most(Func<string, bool> holds) => first.Count(holds) * 2 > first.Length;
        var kind =
            first.Length == 0 ? ColumnKind.Empty
            : Most(cell => Cells.LooksLikeNumber(cell) || Cells.Flag(cell) is not null) ? ColumnKind.Number
            : Most(Timestamps.LooksLikeTime) ? ColumnKind.Time
            : Most(Timestamps.LooksLikeClock) ? ColumnKind.Clock
            : ColumnKind.Text;
        return new Column(kind, cells.Length, () => cells);
    }

    public static Column OfNumbers(double[] values) =>
        new(
            values.All(double.IsNaN) ? ColumnKind.Empty : ColumnKind.Number,
            values.Length,
            () => Cells.MapDistinct(values, value => double.IsNaN(value) ? "" : Cells.Spell(value)),
            values
        );

    /// <summary>Times, which are in UTC if their kind says so.</summary>
    public static Column OfTimes(DateTime?[] times) =>
        OfStamps(Array.ConvertAll(times, time => time is { } known ? Stamp.Of(known) : (Stamp?)null));

    public static Column OfStamps(Stamp?[] stamps)
    {
        static DateTime? Instant(Stamp? stamp) =>
            stamp is { Offset: { } offset, Clock: var clock } ? DateTime.SpecifyKind(clock - offset, DateTimeKind.Utc) : stamp?.Clock;
        return new(ColumnKind.Time, stamps.Length, () =>
            Array.ConvertAll(stamps, stamp => Cells.Spell(Instant(stamp))))
        { Stamps = stamps };
    }

    /// <summary>Cells that each have a type of their own, as in a workbook. Null is a missing cell.</summary>
    public static Column OfCells(object?[] cells) =>
        cells.All(cell => cell is null or double) ? OfNumbers(Array.ConvertAll(cells, cell => cell as double? ?? double.NaN))
        : cells.All(cell => cell is null or DateTime) ? OfTimes(Array.ConvertAll(cells, cell => cell as DateTime?))
        : OfText(Array.ConvertAll(cells, Cells.Spell));

    private static T[] Pick<T>(T[] cells, int[] rows) => Array.ConvertAll(rows, row => cells[row]);
}
