using System.Globalization;
using System.Text.RegularExpressions;

namespace GraphSupOU.IO;

/// <summary>The spelling of single cells.</summary>
internal static partial class Cells
{
    private const string FormulaStarts = "=+-@\t\r";

    /// <summary>A typed value from a workbook or Parquet file, as clean text.</summary>
    public static string Spell(object? value) =>
        value switch
        {
            DateTime time => time.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFFK", CultureInfo.InvariantCulture),
            TimeSpan clock => Invariant($"{Math.Floor(clock.TotalHours):00}:{clock:mm\\:ss\\.FFFFFFF}").TrimEnd('.'),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };

    /// <summary>Converts each distinct cell once, since long form repeats every time and every name.</summary>
    public static TOut[] MapDistinct<T, TOut>(T[] cells, Func<T, TOut> convert)
        where T : notnull
    {
        var known = new Dictionary<T, TOut>();
        return Array.ConvertAll(cells, cell => known.TryGetValue(cell, out var value) ? value : known[cell] = convert(cell));
    }

    /// <summary>Puts an apostrophe before text that a spreadsheet would run as a formula.</summary>
    public static string Defuse(string text) => LooksLikeFormula(text) ? $"'{text}" : text;

    /// <summary>A name as it was meant: the inverse of <see cref="Defuse"/>, with accents in their composed form.</summary>
    public static string Name(string text)
    {
        var name = text.StartsWith('\'') && LooksLikeFormula(text) ? text[1..] : text;
        return System.Text.Ascii.IsValid(name) || name.Any(letter => char.IsSurrogate(letter) || letter >= '\uFFFE')
            ? name
            : name.Trim('\uFEFF', '\u200B').Normalize();
    }

    /// <summary>
    /// Whether text is a number under either decimal mark. It may be a limit such as &lt;0.5, or be starred as an estimate.
    /// </summary>
    public static bool LooksLikeNumber(string text) => NumberShape().IsMatch(text);

    /// <summary>Whether a cell among numbers says that a river was dry, or that there was only a trace of rain.</summary>
    public static bool MeansNothing(string text) => text.ToLowerInvariant() is "dry" or "t" or "tr" or "trace";

    /// <summary>1 for true and 0 for false, in any letter case; or null for other text.</summary>
    public static double? Flag(string text) => bool.TryParse(text, out var flag) ? (flag ? 1 : 0) : null;

    public static bool IsInteger(string text) =>
        text.Length > 0 && text.AsSpan().TrimStart('-') is { Length: > 0 } digits && !digits.ContainsAnyExceptInRange('0', '9');

    /// <summary>A heading in lower case without spaces or punctuation, for comparison with known words.</summary>
    public static string Key(string heading) => string.Concat(heading.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The words of a heading in lower case: "Hour Ending", "hour_ending" and "HourEnding" all give hour and ending.</summary>
    public static string[] Words(string heading) => [.. Word().Matches(heading).Select(word => word.Value.ToLowerInvariant())];

    /// <summary>A cell as it is quoted in a message.</summary>
    public static string Show(ReadOnlySpan<char> text) =>
        $"'{(text.Length > 40 ? $"{text[..40]}…" : text.ToString()).ReplaceLineEndings(" ")}'";

    private static bool LooksLikeFormula(string text) => text.TrimStart('\'') is [var first, ..] && FormulaStarts.Contains(first);

    [GeneratedRegex(@"^([-+−]|< ?)?((\d+|\d{1,3}([.,' \u00A0\u202F]\d{3})+)([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?[*#]?$|^[-+]?(?i:inf|infinity)$")]
    private static partial Regex NumberShape();

    [GeneratedRegex(@"\p{Lu}?[\p{Ll}\p{Lo}]+|\p{Lu}+(?!\p{Ll})")]
    private static partial Regex Word();

    /// <summary>Whether they run 0, 1, 2, … or 1, 2, 3, ….</summary>
    public static bool AreCounting(string[] cells) =>
        cells.Select((cell, i) => Timestamps.Number(cell) - i).Distinct().ToArray() is [0 or 1];
}
