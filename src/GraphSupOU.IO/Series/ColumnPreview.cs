namespace GraphSupOU.IO;

/// <summary>A column with those of its first cells that are not missing, and what they suggest that it is.</summary>
internal sealed record ColumnPreview(int Index, string Heading, string[] Texts)
{
    private const int FewestToJudge = 10;

    public string Key => Cells.Key(Heading);

    public bool IsNumeric => Most(Cells.LooksLikeNumber);

    public bool IsText => Texts.Length > 0 && !Texts.Any(Cells.LooksLikeNumber);

    public bool HasRepeats => Texts.Distinct().Count() < Texts.Length;

    public bool IsMonotone =>
        Texts.Length >= FewestToJudge
        && Array.ConvertAll(Texts, Timestamps.Number) is var numbers
        && (numbers.SequenceEqual(numbers.Order()) || numbers.SequenceEqual(numbers.OrderDescending()));

    /// <summary>Whether it runs 0, 1, 2, … or 1, 2, 3, ….</summary>
    public bool Counts => Texts.Length >= FewestToJudge && Texts.All(Cells.IsInteger) && Cells.AreCounting(Texts);

    public bool Most(Func<string, bool> holds) => Texts.Take(15).Count(holds) * 2 > Math.Min(Texts.Length, 15);
}
