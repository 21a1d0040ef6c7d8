using System.Globalization;
using System.Text.RegularExpressions;

namespace GraphSupOU.IO;

/// <summary>Turns cells into numbers under one decimal mark, and knows the markers of a missing value.</summary>
internal sealed partial class NumberReader(InputFile file, char mark, ValueList<string> ownMarkers)
{
    private static readonly string[] Markers =
    [
        "",
        "NA",
        "N/A",
        "NaN",
        "-NaN",
        "null",
        "None",
        "#N/A",
        "#NV",
        "#N/B",
        "#N/D",
        "#NA",
        "<NA>",
        "NaT",
    ];
    private static readonly NumberFormatInfo Comma = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    private readonly NumberFormatInfo format = mark == ',' ? Comma : NumberFormatInfo.InvariantInfo;

    /// <summary>The codes that stood in place of numbers, with how often, and the error for the first.</summary>
    private readonly Dictionary<string, (int Count, InputException Fault)> codes = [];

    /// <summary>
    /// Whether a cell is a short code, such as Ice or ***, that stands where a number would. Text with a digit is a mistyped number, and so
    /// are the letters that look like digits.
    /// </summary>
    public static bool IsCode(string text) =>
        text.Length is > 0 and <= 7
        && !text.Any(char.IsNumber)
        && (text.Count(char.IsLetter) <= 3 || Cells.Key(text) is "miss" or "missing" or "nodata")
        && (text.Any(letter => char.IsLetter(letter) && letter is not ('O' or 'o' or 'l' or 'I')) || !text.Any(char.IsLetter));

    public static bool IsMissing(string text, ValueList<string> ownMarkers) =>
        Markers.Contains(text, StringComparer.OrdinalIgnoreCase) || ownMarkers.Contains(text);

    /// <summary>
    /// The decimal mark, from the first cell that only one of them can explain. Where every cell is like 1.234 or 1,234,
    /// the delimiter's convention decides if it has one, unless whole numbers among them suggest that the mark groups thousands.
    /// </summary>
    public static char DetectMark(IEnumerable<(int Line, string Text)> cells, char? delimiter)
    {
        (int Line, string Text)? doubtful = null;
        var wholeNumbers = false;
        foreach (var cell in cells.Where(cell => Cells.LooksLikeNumber(cell.Text)))
        {
            var last = cell.Text.LastIndexOfAny(['.', ',']);
            if (last < 0)
                wholeNumbers |= delimiter == ';' || cell.Text.TrimStart('-').Length > 1;
            else if (Ambiguous().IsMatch(cell.Text) && (delimiter is ';' or '\t' || cell.Text[last] == ','))
                doubtful ??= cell;
            else
                return cell.Text.Count(cell.Text[last]) == 1 ? cell.Text[last]
                    : cell.Text[last] == ',' ? '.'
                    : ',';
        }
        if (doubtful is not var (line, text))
            return '.';
        return delimiter == ';' == (text[^4] == ',') && !wholeNumbers
            ? text[^4]
            : throw new InputException(
                "ambiguous-number",
                $"On line {line}, '{text}' may have a decimal mark or a thousands separator, and no other cell settles it. Set 'decimal' to point or comma."
            );
    }

    /// <summary>Whether a word is a number that only one decimal mark can explain.</summary>
    public static bool ShowsMark(string word) =>
        Cells.LooksLikeNumber(word) && word.AsSpan()[..^1].ContainsAny(".,") && !Ambiguous().IsMatch(word);

    /// <summary>
    /// The error for text where a value belongs. The place is the subject of a sentence, such as "On line 3, column 'b'".
    /// </summary>
    public static InputException NotANumber(string place, ReadOnlySpan<char> cell) =>
        new(
            "not-a-number",
            $"{place} holds {Cells.Show(cell)}, which is not a number. Correct it, list it under 'missing' if it marks a gap, "
                + "or leave the column out with 'exclude'."
        );

    /// <summary>The number in a cell, NaN if it is missing, or null if it is other text.</summary>
    public double? Read(ReadOnlySpan<char> text)
    {
        for (var i = 0; i < ownMarkers.Count; i++)
            if (text.SequenceEqual(ownMarkers[i]))
                return double.NaN;
        return double.TryParse(text, NumberStyles.Float, format, out var value) ? value : ReadUnusual(text.ToString());
    }

    /// <summary>The gap that some text among the values of a series stands for, if it is a short code; or else throws its fault.</summary>
    public double Gap(string text, Func<InputException> fault)
    {
        codes[text] = codes.TryGetValue(text, out var seen) ? (seen.Count + 1, seen.Fault) : IsCode(text) ? (1, fault()) : throw fault();
        return double.NaN;
    }

    /// <summary>Gives the warning that counts the codes. A few small letters that come only once were a slip of the hand.</summary>
    public void ReportCodes()
    {
        if (codes.FirstOrDefault(code => code.Value.Count == 1 && code.Key.All(char.IsLower)).Value.Fault is { } slip)
            throw slip;
        if (codes.Count > 0)
            file.Warn(
                WarningCodes.CodesAsGaps,
                $"These codes stand in place of numbers, and were taken as gaps: {Wording.List(codes.Select(code => $"'{code.Key}' ({code.Value.Count})"))}. "
                    + "If one means a value, replace it with that."
            );
    }

    private double? ReadUnusual(string text)
    {
        if (IsMissing(text, ownMarkers))
            return double.NaN;
        if (text.TrimStart('+', '-').Equals("inf", StringComparison.OrdinalIgnoreCase))
            return text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;

        // These are not missing at random. What is under a limit of detection is taken to be half of it.
        if (Cells.MeansNothing(text))
            return 0;
        if (text is ['<', .. var limit])
            return Read(limit.TrimStart()) is > 0 and var least ? least / 2 : null;
        var plain = text.Replace('−', '-').TrimEnd('*', '#');
        if (Grouped().Match(plain) is { Success: true } match && match.Groups[1].Value is var separator && separator[0] != mark)
        {
            plain = plain.Replace(separator, "");
            if (separator is "." or ",")
                file.Warn(
                    WarningCodes.ThousandsSeparator,
                    $"Numbers such as '{text}' were read with '{separator}' as a thousands separator, because other cells have '{mark}' as the decimal mark."
                );
        }
        return double.TryParse(plain, NumberStyles.Float, format, out var value) ? value : Cells.Flag(text);
    }

    [GeneratedRegex(@"^[-+−]?[1-9]\d{0,2}[.,]\d{3}$")]
    private static partial Regex Ambiguous();

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}([.,' \u00A0\u202F])\d{3}(\1\d{3})*((?!\1)[.,]\d*)?$")]
    private static partial Regex Grouped();
}
