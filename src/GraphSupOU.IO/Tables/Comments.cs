namespace GraphSupOU.IO;

/// <summary>Tells a comment from a row whose first cell only starts with #, such as a node named #1 or a spreadsheet's #DIV/0!.</summary>
internal static class Comments
{
    /// <summary>The comments among rows, judged against the width that most of them have.</summary>
    public static Func<TextRow, bool> Among(IReadOnlyList<TextRow> rows)
    {
        var width = TextRow.UsualWidth([.. rows.Skip(rows.Count / 2)]);
        return row => Is(row[0], row.Width, row.Cells.Length, width);
    }

    /// <summary>Whether a row of some cells, which are empty after its extent, is a comment in a table of some width.</summary>
    public static bool Is(ReadOnlySpan<char> first, int cells, int extent, int width)
    {
        if (first is not ['#', ..] || NumberReader.IsMissing(first.ToString(), []))
            return false;
        return first is ['#'] or ['#', ' ', ..] || cells < width || extent > width || (extent == 1 && (width > 1 || first.Contains(' ')));
    }
}
