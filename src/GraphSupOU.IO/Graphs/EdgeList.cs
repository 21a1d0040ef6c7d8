namespace GraphSupOU.IO;

/// <summary>A graph from rows of from, to and perhaps a weight.</summary>
internal static class EdgeList
{
    private static readonly string[] FromWords =
    [
        "from",
        "source",
        "src",
        "origin",
        "start",
        "fromnode",
        "frombus",
        "upstream",
        "parent",
        "von",
    ];
    private static readonly string[] ToWords =
    [
        "to",
        "target",
        "dst",
        "dest",
        "destination",
        "end",
        "tonode",
        "tobus",
        "downstream",
        "child",
        "nach",
    ];
    private static readonly string[] WeightWords = ["weight", "weights", "w", "value", "strength", "gewicht"];

    public static bool IsHeader(TextRow row) => Find(row, FromWords) >= 0 && Find(row, ToWords) >= 0;

    public static Graph Read(InputFile file, GraphTable table, GraphOptions options)
    {
        var known = options.Header == false ? -1 : Array.FindIndex(table.Rows, 0, Math.Min(10, table.Rows.Length), IsHeader);
        var header =
            known >= 0 ? table.Rows[known]
            : options.Header ?? StartsWithHeader(file, table.Rows, options.Nodes) ? table.Rows[0]
            : null;
        var rows = table.Rows[(header is null ? 0 : Math.Max(known, 0) + 1)..];

        // Row names from R or pandas stand under an empty heading, or under none.
        if (header is not null && rows.Length > 0 && rows.All(row => row.Cells.Length == header.Width + 1))
            header = header with { Cells = ["", .. header.Cells] };
        var first = header is not null && ColumnRoles.IsIndexHeading(header[0]) ? 1 : 0;
        var (from, to) = known >= 0 ? (Find(header!, FromWords), Find(header!, ToWords)) : (first, first + 1);
        var weight = WeightColumn(file, header, rows, options.WeightColumn, [from, to]);
        var number = table.Numbers(rows, weight < 0 ? [] : [weight]);
        var width = header?.Cells.Length ?? (weight < 0 && options.WeightColumn is null ? 2 : 3);

        var edges = rows.Select(row =>
            {
                if (row[from].Length == 0 || row[to].Length == 0 || row.Cells.Length > width)
                    throw new InputException(
                        "ragged-row",
                        $"Line {row.Line} is not an edge: it should have two node names and perhaps a weight, in {width} cells. Mend or remove it."
                    );
                var edge = new Edge(Cells.Name(row[from]), Cells.Name(row[to]), weight < 0 ? 1 : number(row, weight));
                return edge with { Weight = GraphTable.Checked(edge, row.Line, options) };
            })
            .ToArray();
        if (edges.Length == 0 && options.Nodes is null)
            throw new InputException("no-data", "It lists no edges. Add some, or leave the graph out.");
        return Graph.FromEdges(edges, options.Directed, edges.Length == 0 ? options.Nodes : NumbersInOrder(edges)).OrThrow();
    }

    private static int Find(TextRow row, string[] words) => Array.FindIndex(row.Cells, cell => words.Contains(Cells.Key(cell)));

    /// <summary>Numbered nodes are listed by number, and others as they first appear.</summary>
    private static IEnumerable<string>? NumbersInOrder(Edge[] edges) =>
        edges.SelectMany(edge => new[] { edge.From, edge.To }).Distinct().ToArray() is var names && names.All(Cells.IsInteger)
            ? names.OrderBy(Timestamps.Number)
            : null;

    /// <summary>Whether a first row with unfamiliar words is a header.</summary>
    private static bool StartsWithHeader(InputFile file, TextRow[] rows, ValueList<string>? nodes)
    {
        var (first, rest) = (rows[0], rows[1..]);
        if (first[0].Length == 0 || first[2].Length > 0 && !Cells.LooksLikeNumber(first[2]))
            return true;
        if (
            first[2].Length > 0
            || first
                .Cells.Take(2)
                .Any(cell => Cells.IsInteger(cell) || nodes?.Contains(cell) == true || rest.Any(row => row[0] == cell || row[1] == cell))
        )
            return false;
        var header =
            nodes is not null
            || rest.Length > 0 && rest.All(row => Cells.IsInteger(row[0]))
            || Cells.Key(first[0]) is "node1" or "nodea" or "v1";
        file.Warn(
            "assumed-header",
            $"Line {first.Line} was taken as {(header ? "a header" : "an edge")}. If that is wrong, set 'header: {(header ? "false" : "true")}'."
        );
        return header;
    }

    /// <summary>A column such as a distance is not a weight, and would turn the graph upside down if it were taken as one.</summary>
    private static int WeightColumn(InputFile file, TextRow? header, TextRow[] rows, string? stated, int[] ends)
    {
        if (stated == "none")
            return -1;
        if (stated is not null)
            return Array.IndexOf(header?.Cells ?? [], stated) is >= 0 and var named
                ? named
                : throw ColumnRoles.Unknown(stated, header?.Cells ?? []);
        if (header is null)
            return rows[0].Cells.Length > 2 ? 2 : -1;
        var weight = Find(header, WeightWords);
        var others = header.Cells.Where((cell, i) => !ends.Contains(i) && !ColumnRoles.IsIndexHeading(cell)).ToArray();
        if (weight < 0 && others.Length > 0)
            file.Warn(
                "ignored-columns",
                $"Every edge has weight 1, and {Wording.Names(others)} was left out. To use a column as the weight, name it with 'weight'."
            );
        return weight;
    }
}
