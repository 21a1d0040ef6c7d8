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
            // A workbook keeps times as fractions of a day, which come back a hair off the second.
            DateTime time when (time.Ticks + 20_000) % TimeSpan.TicksPerSecond is > 0 and <= 40_000 and not 20_000 and var off => Spell(
                time.AddTicks(20_000 - off)
            ),
            DateTime time => time.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFFK", CultureInfo.InvariantCulture),
            DateOnly date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };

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

    /// <summary>Whether text is a number under either decimal mark.</summary>
    public static bool LooksLikeNumber(string text) => NumberShape().IsMatch(text);

    public static bool IsInteger(string text) =>
        text.Length > 0 && text.AsSpan().TrimStart('-') is { Length: > 0 } digits && !digits.ContainsAnyExceptInRange('0', '9');

    /// <summary>A heading in lower case without spaces or punctuation, for comparison with known words.</summary>
    public static string Key(string heading) => string.Concat(heading.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>A cell as it is quoted in a message.</summary>
    public static string Show(ReadOnlySpan<char> text) =>
        $"'{(text.Length > 40 ? $"{text[..40]}…" : text.ToString()).ReplaceLineEndings(" ")}'";

    private static bool LooksLikeFormula(string text) => text.TrimStart('\'') is [var first, ..] && FormulaStarts.Contains(first);

    [GeneratedRegex(@"^[-+−]?((\d+|\d{1,3}([.,' \u00A0\u202F]\d{3})+)([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?$|^[-+]?(?i:inf|infinity)$")]
    private static partial Regex NumberShape();

    /// <summary>Whether they run 0, 1, 2, … or 1, 2, 3, ….</summary>
    public static bool AreCounting(string[] cells) =>
        cells.Select((cell, i) => Timestamps.Number(cell) - i).Distinct().ToArray() is [0 or 1];
}
