namespace GraphSupOU.IO;

/// <summary>Finds, among spare columns, the one that names the nodes and the one that holds their values.</summary>
internal static class LongForm
{
    /// <summary>What tells one node's rows from another's: a column, or the two coordinates.</summary>
    /// <param name="Columns">The columns.</param>
    /// <param name="Nodes">The rows by their node.</param>
    public sealed record Key(SideColumn[] Columns, Grouping Nodes)
    {
        public static Key Of(SideColumn side) => new([side], side.Cells);
    }

    /// <summary>
    /// The key to several nodes, or null. It must part most of the rows that share a time. Stations that never overlap are known only by
    /// their column's heading.
    /// </summary>
    public static Key? FindKey(SideColumns sides, bool hasOneValue, SeriesOptions options)
    {
        if (sides.Times is not { } times)
            return null;
        var labels = Labels(sides).Where(side => !NamesVariables(side, sides)).ToArray();
        if (!times.OftenRepeats)
            return hasOneValue && labels.MinBy(Rank) is { Cells.Count: > 1 } only && HeadingHints.IsPlace(only.Column)
                && only.Column.Texts.Length == only.Column.Cells.Length
                    ? Key.Of(only)
                    : null;
        var expected = options.ExpectedNodes?.Invoke() ?? [];
        var keys = labels.OrderBy(side => !side.Column.Texts.Intersect(expected).Any()).ThenBy(Rank).Select(Key.Of);
        if (sides.Places is [var x, var y])
            keys = keys.Append(new Key(sides.Places, x.Cells.And(y.Cells)));

        // The first has the best heading. A clock change leaves a few repeats, and a second variable many.
        var tried = keys.Where(key => key.Nodes.Count > 1).Select(key => (Key: key, Left: times.And(key.Nodes).Repeats)).ToArray();
        bool IsStation(Key key) => key.Columns is not [var side] || HeadingHints.IsPlace(side.Column);
        return tried.FirstOrDefault(each => each.Left <= 0.01 * times.Repeats).Key
            ?? tried.FirstOrDefault(each => each.Left < times.Repeats && IsStation(each.Key)).Key
            ?? tried.FirstOrDefault(each => 2 * each.Left < times.Repeats).Key;
    }

    /// <summary>The column that names a file's one station, or null.</summary>
    public static SideColumn? Station(SideColumns sides, TimeLayout time) =>
        Labels(sides)
            .Where(side => side.Cells.Count == 1 && side.Column.Texts is [var name, ..] && !NamesVariables(side, sides)
                && (HeadingHints.IsPlace(side.Column)
                    || (side.Role == SideRole.Text
                        ? name.Count(char.IsLetterOrDigit) > 2
                        : time.Columns.Any(part => part.Index > side.Column.Index))))
            .MinBy(Rank);

    /// <summary>The complaint if a node has several series, and whether they are variables such as flow and level; or null.</summary>
    /// <param name="sides">The spare columns.</param>
    /// <param name="key">What names the nodes, if there are several.</param>
    /// <param name="isStated">Whether the user named the columns, so that only rows which share a time are in doubt.</param>
    public static (string Complaint, bool AreVariables)? SeveralSeries(SideColumns sides, Key? key, bool isStated)
    {
        if (sides.Times is not { } times)
            return null;
        var rows = key is null ? times : times.And(key.Nodes);
        bool Parts(SideColumn side) => rows.Repeats > 0 && 10 * rows.And(side.Cells).Repeats < rows.Repeats;
        var others = Labels(sides).Where(side => side.Cells.Count > 1 && key?.Columns.Contains(side) != true).ToArray();
        var found = others.FirstOrDefault(side =>
                NamesVariables(side, sides) && side.Column.Varies && (!isStated || Parts(side)))
            ?? others.FirstOrDefault(side => rows.OftenRepeats && Parts(side));
        if (found is null)
            return null;
        string[] choices = [.. found.Column.Texts.Distinct()];
        var complaint = $"It holds several kinds of value, which {found.Column.Label} tells apart: {Wording.Names(choices)}. "
            + $"Keep one, such as with 'where: {found.Heading}={choices[0]}'.{(key is null ? $" If they are nodes, set 'node: {found.Heading}'." : "")}";
        return (complaint, NamesVariables(found, sides));
    }

    /// <summary>The one column of values among some of numbers. One that is constant at each node says something of the node.</summary>
    public static ColumnHead Value(Table table, ColumnHead[] candidates, Grouping? nodes, SeriesOptions options)
    {
        if (candidates.FirstOrDefault(column =>
            column.Heading.Equals(options.LikelyValue, StringComparison.OrdinalIgnoreCase)) is { } likely)
            return likely;
        bool Moves(ColumnHead column) =>
            column.Kind != ColumnKind.Empty && (nodes is null || nodes.And(Grouping.Of(column.Cells.Texts)).Count > nodes.Count);
        var moving = candidates.Length > 1 ? Array.FindAll(table.Whole(candidates), Moves) : candidates;
        return moving is [var only] ? only
            : moving.Where(column => column.Key == "value").ToArray() is [var headed] ? headed
            : throw new InputException(
                "ambiguous-columns",
                moving is [var first, ..]
                    ? $"It has a row for each node and time, and several variables: {Wording.Names(moving.Select(column => column.Heading))}. "
                        + $"Choose one with 'value', such as 'value: {first.Heading}'."
                    : $"Name the column of values with 'value'. The file has {Wording.Names(table.Headings)}."
            );
    }

    /// <summary>Names that differ only in their capitals, their width or a full stop are one node, unless they share a time.</summary>
    public static string[] OneSpelling(InputFile file, string[] nodes, Column[] times)
    {
        static string Plain(string name) =>
            (name.Any(char.IsSurrogate) ? name : name.Normalize(System.Text.NormalizationForm.FormKC)).TrimEnd('.').ToUpperInvariant();
        foreach (var alike in nodes.CountBy(name => name).GroupBy(pair => Plain(pair.Key)).Where(alike => alike.Count() > 1))
        {
            string[] names = [.. alike.OrderByDescending(pair => pair.Value).Select(pair => pair.Key)];
            int[] rows = [.. Enumerable.Range(0, nodes.Length).Where(row => names.Contains(nodes[row]))];
            if (rows.DistinctBy(row => string.Join(' ', times.Select(column => column.Texts[row]))).Count() < rows.Length)
                continue;
            Array.ForEach(rows, row => nodes[row] = names[0]);
            file.Warn(WarningCodes.JoinedIgnoringCase, $"These never share a time, and were taken as one node: {Wording.Names(names)}.");
        }
        return nodes;
    }

    private static IEnumerable<SideColumn> Labels(SideColumns sides) =>
        sides.All.Where(side =>
            (side.Role == SideRole.Text || side.Role == SideRole.Identifier)
            && side.Column.Kind is not (ColumnKind.Time or ColumnKind.Clock)
            && (side.Cells.Count == 1 || side.Cells.Repeats > 0));

    /// <summary>pandas heads the names of nodes 'variable', so that word means more only beside a column of stations.</summary>
    private static bool NamesVariables(SideColumn side, SideColumns sides) =>
        HeadingHints.IsVariable(side.Column)
        && (side.Column.Key != "variable" || sides.All.Any(other => other != side && HeadingHints.IsPlace(other.Column)));

    /// <summary>A station's number comes before its name, and both before the number of a series or a row.</summary>
    private static int Rank(SideColumn side) =>
        !HeadingHints.IsPlace(side.Column) ? 3 : side.Column.Key.EndsWith("name", StringComparison.Ordinal) ? 2 : side.Column.Key == "id"
            ? 1
            : 0;
}
