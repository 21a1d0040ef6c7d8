using System.Text.RegularExpressions;

namespace GraphSupOU.IO;

/// <summary>A graph from rows of from, to and perhaps a weight.</summary>
internal static partial class EdgeList
{
    private static readonly string[] FromWords =
        "from source src origin start fromnode frombus fromid sourceid bus0 fbus node1 upstream parent von".Split(' ');
    private static readonly string[] ToWords =
        "to target dst dest destination end tonode tobus toid targetid bus1 tbus node2 downstream child nach".Split(' ');
    private static readonly string[] WeightWords = ["weight", "weights", "w", "value", "strength", "gewicht"];

    public static bool IsHeader(TextRow row) => Find(row, FromWords) >= 0 && Find(row, ToWords) >= 0;

    public static Graph Read(InputFile file, GraphTable table, GraphOptions options)
    {
        var all = Array.ConvertAll(table.Rows, WithoutAttributes);
        bool NamesEnds(TextRow row) => options.Ends?.All(row.Cells.Contains) ?? IsHeader(row);
        var known = options.Header == false ? -1 : Array.FindIndex(all, 0, Math.Min(10, all.Length), NamesEnds);
        if (known < 0 && options.Ends is { } absent)
            throw ColumnRoles.Unknown(absent.Except(all[0].Cells).FirstOrDefault(absent[0]), all[0].Cells);
        var hasHeader = known >= 0 || (options.Header ?? StartsWithHeader(file, all, options.Nodes));
        var rows = all[(hasHeader ? Math.Max(known, 0) + 1 : 0)..];
        var header = hasHeader ? GraphTable.OverRowNames(all[Math.Max(known, 0)], rows) : null;
        var (from, to) = header is null ? (0, 1) : Ends(file, header, options.Ends);
        var weight =
            options is { Distances: true, WeightColumn: null }
                ? DistanceColumn(header, rows, [from, to])
                : WeightColumn(file, header, rows, options.WeightColumn, [from, to]);
        if (!options.Distances && weight >= 0 && header is not null && Distances.IsHeading(header[weight]))
            DistanceLookalike.Warn(file, $"their column is headed '{header[weight]}'");
        var number = table.Numbers(rows, weight < 0 ? [] : [weight]);
        var width = header?.Cells.Length ?? (weight < 0 && options.WeightColumn is null ? 2 : 3);

        // A table of floats spells node 1 as 1.0.
        var areFloats = rows.SelectMany(row => new[] { row[from], row[to] })
            .All(cell => cell.Contains('.') && double.IsInteger(Timestamps.Number(cell)) && options.Nodes?.Contains(cell) != true);
        string Name(string cell) => areFloats ? Invariant($"{Timestamps.Number(cell):0}") : Cells.Name(cell);
        var edges = rows.Select(row =>
            {
                if (row[from].Length == 0 || row[to].Length == 0 || row.Cells.Length > width)
                    throw new InputException(
                        "ragged-row",
                        $"Line {row.Line} is not an edge: it should have two node names and perhaps a weight, in {width} cells. Mend or remove it."
                    );
                var edge = new Edge(Name(row[from]), Name(row[to]), weight < 0 ? 1 : number(row, weight));
                var value = GraphTable.Checked(edge, row.Line, options);
                return edge with { Weight = options.Distances && value == 0 && edge.From != edge.To ? Distances.Touching : value };
            })
            .ToArray();
        if (edges.Length == 0 && options.Nodes is null)
            throw new InputException("no-data", "It lists no edges. Add some, or leave the graph out.");
        return Graph.FromEdges(edges, options.Directed, edges.Length == 0 ? options.Nodes : NumbersInOrder(edges)).OrThrow();
    }

    private static int Find(TextRow row, string[] words) => Array.FindIndex(row.Cells, cell => words.Contains(Cells.Key(cell)));

    private static (int From, int To) Ends(InputFile file, TextRow header, ValueList<string>? stated)
    {
        if (stated is not null)
            return (Array.IndexOf(header.Cells, stated[0]), Array.IndexOf(header.Cells, stated[1]));
        if (IsHeader(header))
            return (Find(header, FromWords), Find(header, ToWords));
        var first = ColumnRoles.IsIndexHeading(header[0]) ? 1 : 0;
        if (header.Cells.Skip(first + 2).Any(cell => cell != "2" && !WeightWords.Contains(Cells.Key(cell))))
            file.Warn(
                "assumed-ends",
                $"'{header[first]}' and '{header[first + 1]}' were taken as the ends of each edge. If that is wrong, name them with 'ends'."
            );
        return (first, first + 1);
    }

    /// <summary>NetworkX follows each edge with its attributes, such as {} or {'weight': 2}. Only the weight is kept.</summary>
    private static TextRow WithoutAttributes(TextRow row)
    {
        if (!row[2].StartsWith('{'))
            return row;
        var weight = WeightAttribute().Match(string.Join(' ', row.Cells[2..]));
        return row with { Cells = [row[0], row[1], weight.Success ? weight.Groups[1].Value : "1"], Width = 3 };
    }

    [GeneratedRegex(@"'weight':\s*(?:np\.\w+\()?([^,\s)}]+)")]
    private static partial Regex WeightAttribute();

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

        // pandas heads unnamed columns 0, 1, which among numbered nodes is also a likely first edge.
        if (first.Cells is ["0", "1"] or ["0", "1", "2"] && rest.Length > 0)
        {
            var areNamed = !rest.Any(row => Cells.LooksLikeNumber(row[0]) || Cells.LooksLikeNumber(row[1]));
            if (!areNamed)
                file.Warn(
                    "assumed-header",
                    $"Line {first.Line} was taken as the edge from 0 to 1. If it is the header that pandas writes, set 'header: true'."
                );
            return areNamed;
        }
        if (
            first[2].Length > 0
            || first
                .Cells.Take(2)
                .Any(cell => Cells.IsInteger(cell) || nodes?.Contains(cell) == true || rest.Any(row => row[0] == cell || row[1] == cell))
        )
            return false;
        var header =
            nodes is not null || rest.Length > 0 && rest.All(row => Cells.IsInteger(row[0])) || Cells.Key(first[0]) is "nodea" or "v1";
        file.Warn(
            "assumed-header",
            $"Line {first.Line} was taken as {(header ? "a header" : "an edge")}. If that is wrong, set 'header: {(header ? "false" : "true")}'."
        );
        return header;
    }

    /// <summary>The one column that is headed as a distance, or else the one column besides the ends.</summary>
    private static int DistanceColumn(TextRow? header, TextRow[] rows, int[] ends)
    {
        var others = Enumerable
            .Range(0, (header ?? rows[0]).Cells.Length)
            .Where(i => !ends.Contains(i) && (header is null || !ColumnRoles.IsIndexHeading(header[i])))
            .ToArray();
        var named = others.Where(i => header is not null && Distances.IsHeading(header[i])).ToArray();
        return (named.Length > 0 ? named : others) is [var only]
            ? only
            : throw new InputException(
                "unknown-column",
                others.Length == 0
                    ? "It has no column of distances beside the ends of its edges. Add one, or leave out 'distances'."
                    : "More than one column could hold the distances. Name it with 'weight'."
            );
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
        var weight = header.Cells is ["0", "1", "2"] ? 2 : Find(header, WeightWords);
        var others = header.Cells.Where((cell, i) => !ends.Contains(i) && !ColumnRoles.IsIndexHeading(cell)).ToArray();
        if (weight < 0 && others.Length > 0)
            file.Warn(
                "ignored-columns",
                $"Every edge has weight 1, and {Wording.Names(others)} was left out. "
                    + (
                        others.Any(Distances.IsHeading)
                            ? "To join only the nodes that are near, set 'distances: true' with 'nearest' or 'within'."
                            : "To use a column as the weight, name it with 'weight'."
                    )
            );
        return weight;
    }
}
