using System.Text.RegularExpressions;

namespace GraphSupOU.IO;

/// <summary>Knows a header when it comes again, as it does in files that were pasted together.</summary>
internal sealed partial class RepeatedHeader
{
    private readonly TextRow header;
    private readonly string[] names;

    /// <summary>The names that no row of data would start with.</summary>
    private readonly System.Collections.Generic.HashSet<string> words;

    private RepeatedHeader(TextRow header)
    {
        this.header = header;
        names = Array.ConvertAll(header.Cells, Plain);
        words = [.. header.Cells.Where(cell => !Cells.LooksLikeNumber(cell) && !NumberReader.IsMissing(cell, []))];
    }

    /// <summary>Null for a header of nothing but numbers, which could not be told from data.</summary>
    public static RepeatedHeader? Of(TextRow header) => new RepeatedHeader(header) is { words.Count: > 0 } found ? found : null;

    /// <summary>Whether a row is a header again: it has a word of the first header, and no number or time that the first has not.</summary>
    public bool Matches(TextRow row) =>
        row.Cells.Select(Plain).Any(words.Contains)
        && row.Filled >= Math.Min(2, header.Filled)
        && !row.Cells.Except(header.Cells).Any(cell => Cells.LooksLikeNumber(cell) || Timestamps.LooksLikeTime(cell));

    /// <summary>
    /// If the cursor is on a repeated header, the cell in which each of the table's columns stands from there on; else null.
    /// </summary>
    public int[]? Order(RowCursor cursor, int columns)
    {
        var lookup = words.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!lookup.Contains(cursor[0].TrimStart('\uFEFF')) && !lookup.Contains(cursor[1]))
            return null;
        var row = cursor.ToRow(cell => cell.ToString());
        if (!Matches(row))
            return null;

        // Row names from R stand under no heading, and come first.
        var unnamed = columns - names.Length;
        var again = Array.ConvertAll(row.Cells, Plain);
        if (again.SequenceEqual(names))
            return [.. Enumerable.Range(0, columns)];
        if (again.Order().SequenceEqual(names.Order()) && names.Distinct().Count() == names.Length)
            return [.. Enumerable.Range(0, unnamed), .. names.Select(name => unnamed + Array.IndexOf(again, name))];
        throw new InputException(
            "changed-header",
            $"Line {row.Line} is a new header, with other columns than the one on line {header.Line}: {Wording.Names(row.Cells)}. "
                + "Save each table as a file of its own and name them all, so that they are joined on time."
        );
    }

    /// <summary>A heading without a byte-order mark, or the number that the US Geological Survey gives each site's own series.</summary>
    public static string Plain(string heading) => SeriesNumber().Replace(heading.TrimStart('\uFEFF'), "");

    [GeneratedRegex(@"^\d+_(?=\d{5}(_|$))")]
    private static partial Regex SeriesNumber();
}
