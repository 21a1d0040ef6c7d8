using System.Text.RegularExpressions;

namespace GraphSupOU.IO;

/// <summary>Lists of neighbours: GeoDa's GAL and GWT, which spdep and PySAL also write, and those of NetworkX.</summary>
internal static partial class NeighbourLists
{
    /// <summary>The reader for a file that starts so, or null. A reader that gives null has found a plain table after all.</summary>
    public static Func<string, ListedGraph?>? ReaderOf(string start, string extension)
    {
        var lines = Lines(start);
        var ending = extension.ToLowerInvariant();
        if (ending is ".adjlist" or ".multiline_adjlist" || lines is [{ Cells: [['#', ..], ..] }, { Cells: ["#", "GMT", ..] }, ..])
            return Adjacency;
        var isNamed = ending is ".gal" or ".gwt";

        // The first line gives the number of nodes: alone, or after a 0, or in old files a 1, and before the names of the map and its key.
        if (
            lines is not [{ Cells: [_] or ["0" or "1", _, _, _, ..] } first, var second, ..]
            || (first.Cells is ["1", _, var map, ..] && Cells.LooksLikeNumber(map))
            || !int.TryParse(first.Cells.Length == 1 ? first[0] : first[1], out var count)
        )
            return null;
        return second.Cells.Length == 2 ? text => Gal(Lines(text)[1..], count, isNamed)
            : second.Cells.Length == 3 && (isNamed || first.Cells.Length == 4) ? text => Gwt(Lines(text)[1..], count)
            : null;
    }

    /// <summary>The lines that are not empty, split at spaces that are not between quotation marks.</summary>
    public static TextRow[] Lines(string text) =>
        [
            .. text.ReplaceLineEndings("\n")
                .Split('\n')
                .Select((line, index) => new TextRow(index + 1, [.. Word().Matches(line).Select(word => word.Value.Trim('"'))], 0))
                .Where(row => row[0].Length > 0),
        ];

    /// <summary>
    /// NetworkX follows each edge with its attributes, such as {} or {'weight': 2}. Rows of that kind as a graph, or null for others.
    /// </summary>
    public static ListedGraph? WithAttributes(TextRow[] rows) =>
        rows.Any(row => row[2].StartsWith('{'))
            ? new ListedGraph(
                [],
                [.. rows.SkipWhile(row => !row[2].StartsWith('{') && EdgeColumns.IsHeader(row)).Select(row => Edge(row, row[0], row[1], 2))]
            )
            : null;

    /// <summary>For each node a line with its name and its number of neighbours, then a line with those, which lead to it.</summary>
    private static ListedGraph? Gal(TextRow[] lines, int count, bool isSure)
    {
        List<GraphItem> nodes = [], edges = [];
        for (var i = 0; i < lines.Length; i++)
        {
            var node = lines[i];
            var neighbours = node[1] == "0" || ++i == lines.Length ? [] : lines[i].Cells;
            if (node.Cells.Length != 2 || Timestamps.Number(node[1]) != neighbours.Length)
                return isSure
                    ? throw ListedGraph.Broken("a GAL file", node.Line, "a node is not followed by as many neighbours as it says")
                    : null;
            nodes.Add(new GraphItem(node.Line, node[0]));
            edges.AddRange(neighbours.Select(neighbour => new GraphItem(node.Line + 1, neighbour, node[0])));
        }
        return nodes.Count == count ? new ListedGraph([.. nodes], [.. edges])
            : isSure ? throw ListedGraph.Broken("a GAL file", 0, $"it lists {nodes.Count} nodes and not the {count} of its first line")
            : null;
    }

    /// <summary>A node, one of its neighbours and the distance between them on each line. Nodes that count from 1 are all known.</summary>
    private static ListedGraph Gwt(TextRow[] lines, int count)
    {
        var areAlike = lines.DistinctBy(line => line[2]).Count() == 1;
        GraphItem Edge(TextRow line) =>
            line.Cells.Length == 3
                ? new GraphItem(
                    line.Line,
                    [line[1], line[0]],
                    areAlike && Timestamps.Number(line[2]) == 1 ? [] : new() { ["distance"] = line[2] }
                )
                : throw ListedGraph.Broken("a GWT file", line.Line, "there are not two nodes and a number");
        var edges = Array.ConvertAll(lines, Edge);
        string[] numbers = [.. Enumerable.Range(1, Math.Clamp(count, 0, Limits.Nodes)).Select(number => Invariant($"{number}"))];
        var areCounted = !edges.SelectMany(edge => edge.Ids).Except(numbers).Any();
        return new ListedGraph(areCounted ? Array.ConvertAll(numbers, number => new GraphItem(0, number)) : [], edges);
    }

    /// <summary>A node and its neighbours on each line; or a node and their number, with a line for each of them after it.</summary>
    private static ListedGraph Adjacency(string text)
    {
        var lines = Array.FindAll(Lines(text), line => line[0][0] != '#');
        if (!lines.Any(line => line[1].StartsWith('{')))
            return new ListedGraph(
                [.. lines.SelectMany(line => line.Cells).Distinct().Select(name => new GraphItem(0, name))],
                [.. lines.SelectMany(line => line.Cells.Skip(1).Select(neighbour => new GraphItem(line.Line, line[0], neighbour)))]
            );
        List<GraphItem> nodes = [], edges = [];
        foreach (var line in lines)
            if (line[1].StartsWith('{') && nodes.Count > 0)
                edges.Add(Edge(line, nodes[^1].Ids[0], line[0], 1));
            else
                nodes.Add(new GraphItem(line.Line, line[0]));
        return new ListedGraph([.. nodes], [.. edges]);
    }

    /// <summary>An edge whose attributes are a Python dictionary in the cells from some place on.</summary>
    private static GraphItem Edge(TextRow row, string from, string to, int place) =>
        new(
            row.Line,
            [from, to],
            Attribute()
                .Matches(string.Join(' ', row.Cells.Skip(place)))
                .DistinctBy(match => match.Groups[1].Value)
                .ToDictionary(match => match.Groups[1].Value, match => match.Groups[2].Value)
        );

    [GeneratedRegex(@"'([^']+)':\s*(?:np\.\w+\()?([^,\s)}]+)")]
    private static partial Regex Attribute();

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Word();
}
