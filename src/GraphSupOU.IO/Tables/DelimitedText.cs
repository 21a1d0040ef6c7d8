using System.Text.RegularExpressions;

namespace GraphSupOU.IO;

/// <summary>Text with a comma, a semicolon, a tab, a bar or spaces between the cells.</summary>
internal sealed partial class DelimitedText : RowSource
{
    private const int SampleLength = 1 << 18;
    private readonly TextFile text;
    private readonly int skip;
    private readonly double estimatedLines;

    public DelimitedText(TextFile text, TableOptions options)
    {
        if (options.Delimiter is { } given && !",;\t| :".Contains(given))
            throw new InputException(
                "invalid-argument",
                $"'{given}' cannot be the delimiter. Use a comma, semicolon, tab, bar, colon or space."
            );
        var head = text.Head(SampleLength);
        ForeignFormats.RefuseMarkup(head);
        var lines = head.ReplaceLineEndings("\n").Split('\n');
        var declared = lines[0].Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', (',' or ';' or '\t' or '|') and var mark]
            ? mark
            : (char?)null;
        (this.text, skip) = (text, Math.Max(options.Skip, declared is null ? 0 : 1));
        var whole = head.Length == SampleLength && lines.Length > 1 ? lines[..^1] : lines;

        // Pages of prose may come before the table, so the lines that decide are the first and some later ones.
        string[] first = [.. whole.Skip(skip).Where(line => !string.IsNullOrWhiteSpace(line) && line[0] != '#').Take(Table.HeadRows)];
        Delimiter = options.Delimiter ?? declared ?? Detect([.. first.Take(1), .. first.Skip(1).TakeLast(59)]);
        estimatedLines = lines.Length < 20 ? 0 : (double)(text.Size ?? 0) / head.Length * lines.Length / 2;

        // One pass before any row is parsed, so that a line without end or a decompression bomb is met here.
        text.CountLines(1000);
    }

    public override char? Delimiter { get; }

    public override int MostRows(int columnsWanted)
    {
        const string Fix = "Choose fewer columns, or split the file.";
        Check.All(Limits.CheckCells(estimatedLines * columnsWanted, "Judging by its size, its table", Fix)).OrThrow();
        var lines = text.CountLines(Limits.Cells / columnsWanted);
        InputFile.RequireRoom((double)lines * columnsWanted, Fix);
        return (int)lines;
    }

    public override RowCursor Open()
    {
        var reader = text.Open();
        for (var i = 0; i < skip && reader.ReadLine() is not null; i++)
            Work.ThrowIfCancelled();
        return Delimiter == ' ' ? new ListCursor(SplitAtSpaces(reader)) : new DelimitedCursor(reader, Delimiter!.Value, skip);
    }

    /// <summary>
    /// The first candidate that most lines contain. The comma comes late because it may be a decimal mark,
    /// and loses to spaces only if it never stands anywhere but inside a number.
    /// </summary>
    private static char Detect(string[] lines)
    {
        var bare = Array.ConvertAll(lines, line => Quoted().Replace(line, "q").Trim(' '));
        bool InMost(Func<string, bool> holds) => bare.Count(holds) * 2 > bare.Length;
        foreach (var candidate in "\t;|")
            if (
                InMost(line =>
                    line.Contains(candidate) && !(candidate == '\t' && line.Count(',') >= line.Count('\t') && line.Contains(",\t"))
                )
            )
                return candidate;
        var spaced = InMost(line => Words().Count(line) > 1);
        var onlyInNumbers = bare.All(line => line.Split(' ').All(word => !word.Contains(',') || CommaNumber().IsMatch(word)));
        if (InMost(line => line.Contains(',')) && !onlyInNumbers)
            return ',';

        // One column under a heading may have decimal commas. With no heading, 1,5 is two cells.
        return spaced ? ' '
            : bare is [var heading, ..] && !heading.Contains(',') && onlyInNumbers ? ';'
            : ',';
    }

    private IEnumerable<TextRow> SplitAtSpaces(StreamReader reader)
    {
        using (reader)
            for (var number = skip + 1; reader.ReadLine() is { } line; number++)
            {
                string[] cells = [.. Words().Matches(line).Select(word => word.Value.Trim('"'))];
                yield return new TextRow(number, cells, cells.Length, line.TrimEnd().EndsWith('"'));
            }
    }

    /// <summary>Quoted text, or the attributes in braces with which NetworkX ends a line.</summary>
    [GeneratedRegex("\"[^\"]*\"|\\{'.*\\}")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"^[-+−]?[\d.]+,\d+([eE][-+]?\d+)?$")]
    private static partial Regex CommaNumber();

    /// <summary>A quoted cell, a date with the clock time after it, or a run of anything but spaces.</summary>
    [GeneratedRegex("\"[^\"]*\"|\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4} \\d\\d?:[^ \\t]+( [AP]M)?|[^ \\t]+")]
    private static partial Regex Words();
}
