using System.Text.RegularExpressions;

namespace GraphSupOU.IO;

/// <summary>A column's place, heading and first rows, and what they suggest that it is.</summary>
internal sealed partial record ColumnHead(int Index, string Heading, Column Cells)
{
    public string Key => IO.Cells.Key(Heading);

    /// <summary>The column in a message.</summary>
    public string Label => Heading.Length > 0 ? $"'{Heading}'" : $"column {Index + 1}";

    public ColumnKind Kind => Cells.Kind;

    /// <summary>The numbers among the cells.</summary>
    public double[] Numbers { get; } = Cells.Kind == ColumnKind.Time ? [] : Array.FindAll(Cells.Numbers, number => !double.IsNaN(number));

    /// <summary>The cells that are not missing, as text.</summary>
    public string[] Texts => Array.FindAll(Cells.Texts, cell => cell.Length > 0);

    /// <summary>Whether it has cells, and no number among them. A column with a single number is one of values with faults in it.</summary>
    public bool IsText => Kind is not (ColumnKind.Number or ColumnKind.Empty) && !Texts.Any(IO.Cells.LooksLikeNumber);

    public bool IsWhole => Kind == ColumnKind.Number && Numbers.Length > 0 && Array.TrueForAll(Numbers, double.IsInteger);

    public bool HasRepeats => Texts.Distinct().Count() < Texts.Length;

    public bool Varies => Texts.Distinct().Skip(1).Any();

    public bool IsMonotone =>
        Kind == ColumnKind.Number
        && Numbers.Length >= Counting.FewestRows
        && (Numbers.SequenceEqual(Numbers.Order()) || Numbers.SequenceEqual(Numbers.OrderDescending()));

    /// <summary>Whether it runs 0, 1, 2, … or 1, 2, 3, ….</summary>
    public bool CountsRows =>
        Numbers.Length >= Counting.FewestRows && Numbers[0] is 0 or 1 && Numbers.Index().All(cell => cell.Item == Numbers[0] + cell.Index);

    /// <summary>Whether its heading names some part of a time, such as the month.</summary>
    public bool IsHeadedAsPart => TimePart.Counted.Any(part => part.IsNamedBy(Heading));

    /// <summary>
    /// Whether it holds times, or text that changes and has a year or several groups of digits in it, as times in an unknown spelling
    /// would.
    /// </summary>
    public bool ResemblesTimes =>
        Kind is ColumnKind.Time or ColumnKind.Clock || (IsText && Varies && Texts.Count(DateLike().IsMatch) * 2 > Texts.Length);

    [GeneratedRegex(@"(?<![0-9])(19|20)[0-9]{2}|[0-9]+[^0-9]+[0-9]+")]
    private static partial Regex DateLike();
}
