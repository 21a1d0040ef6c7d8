namespace GraphSupOU.IO;

/// <summary>A graph from rows of from, to and perhaps a weight.</summary>
internal static class EdgeList
{
    private static readonly string[] WeightWords = ["weight", "weights", "w", "value", "strength", "gewicht"];

    public static bool IsWeightHeading(string heading) => WeightWords.Contains(Cells.Key(heading));

    /// <summary>The graph, on the nodes that the file lists if it does, and otherwise on those that its edges name.</summary>
    public static Graph Read(InputFile file, SmallTable table, GraphOptions options, ValueList<string>? listed = null)
    {
        var (header, rows) = Split(file, table, options);
        var ends = header is null ? new EdgeColumns(0, 1) : EdgeColumns.Of(file, header, rows, options);
        var weight =
            options is { Distances: true, WeightColumn: null }
                ? DistanceColumn(header, rows, [ends.From, ends.To])
                : WeightColumn(file, header, rows, options.WeightColumn, ends);
        if (options is { Distances: false, AreStrengths: false } && weight >= 0 && header is not null
            && Distances.IsHeading(header[weight]))
            throw DistanceLookalike.Refusal($"their column is headed '{header[weight]}'");
        if (header is not null && ends.SayWhichWay(header) && !options.IsUndirected)
            options = options with { Directed = true };

        var number = table.Numbers(rows, weight < 0 ? [] : [weight]);
        var width = header?.Cells.Length ?? (weight < 0 && options.WeightColumn is null ? 2 : 3);
        Edge[] pairs =
        [
            .. NodeJoin
                .Names(rows, ends.From, options.Nodes)
                .Zip(NodeJoin.Names(rows, ends.To, options.Nodes), (from, to) => new Edge(from, to)),
        ];
        var isMarker = Rivers.Markers(pairs, ends.IsRiver, options);
        Edge Weighed(Edge pair, TextRow row)
        {
            var isOutlet = isMarker(pair.From) || isMarker(pair.To);
            if ((!isOutlet && (pair.From.Length == 0 || pair.To.Length == 0)) || row.Cells.Length > width)
                throw new InputException(
                    "ragged-row",
                    $"Line {row.Line} is not an edge: it should have two node names and perhaps a weight, in {width} cells. Mend or remove it."
                        + (pair.To.Length == 0 && !options.Directed ? " If it is a river's outlet, set 'directed: true'." : "")
                );
            var value = isOutlet ? 0 : CheckedWeight(pair with { Weight = weight < 0 ? 1 : number(row, weight) }, row.Line, options);
            return pair with { Weight = options.Distances && value == 0 && pair.From != pair.To && !isOutlet ? Distances.Touching : value };
        }
        Edge[] edges = [.. pairs.Zip(rows, Weighed)];
        if (GaugeColumn(header, rows, ends, options) is { } column && NodeJoin.Names(rows, column, options.Nodes) is var gauges)
            edges = Rivers.ByGauge(edges, gauges);
        string[] names = [.. (listed ?? []).Union(edges.SelectMany(edge => new[] { edge.From, edge.To }).Where(name => !isMarker(name)))];
        edges = Array.FindAll(edges, edge => !isMarker(edge.From) && !isMarker(edge.To));

        // A whole continent's reaches are too many for a graph, so the ungauged ones go first.
        if (
            options is { Subset: true, Nodes: { } nodes }
            && (ends.IsRiver || options.Directed)
            && names.Intersect(nodes).ToArray() is { Length: > 1 } gauged
            && (ends.IsRiver || names.Length > Limits.Nodes)
            && Rivers.Through(edges, [.. gauged], options.Distances) is { } joined
        )
            (edges, names) = (joined, gauged);
        if (names.Length == 0 && options.Nodes is null)
            throw new InputException("no-data", "It lists no edges. Add some, or leave the graph out.");
        IEnumerable<string> ordered = listed is null ? NumbersInOrder(names) : names;
        return Graph.FromEdges(edges, options.Directed, names.Length == 0 ? options.Nodes : ordered).OrThrow();
    }

    /// <summary>An edge's weight once it is checked, which is zero for a self-loop that is to be dropped.</summary>
    public static double CheckedWeight(Edge edge, int line, GraphOptions options)
    {
        var place = line > 0 ? $"On line {line}," : "In it,";
        if (edge.Weight < 0)
            throw new InputException(
                "invalid-weight",
                Invariant($"{place} the edge from '{edge.From}' to '{edge.To}' has weight {edge.Weight}. ")
                    + "Weights cannot be negative: correct it or remove the edge."
            );
        return edge.From != edge.To || edge.Weight == 0 ? edge.Weight
            : options.DropSelfLoops ? 0
            : throw new InputException(
                "self-loop",
                $"{place} node '{edge.From}' has an edge to itself. The model already lets each node depend on its own past: "
                    + "remove such edges, or set 'drop-self-loops: true'."
            );
    }

    /// <summary>The header, if there is one, and the rows under it.</summary>
    private static (TextRow? Header, TextRow[] Rows) Split(InputFile file, SmallTable table, GraphOptions options)
    {
        var all = table.Rows;
        var known =
            options.Header == false ? -1 : table.FindHeader(row => options.Ends?.All(row.Cells.Contains) ?? EdgeColumns.IsHeader(row));
        if (known < 0 && options.Ends is { } absent)
            throw ColumnRoles.Unknown(absent.Except(all[0].Cells).FirstOrDefault(absent[0]), all[0].Cells);
        if (known < 0 && !(options.Header ?? StartsWithHeader(file, all, options.Nodes)))
            return (null, all);
        var rows = all[(Math.Max(known, 0) + 1)..];
        return (SmallTable.OverRowNames(all[Math.Max(known, 0)], rows), rows);
    }

    /// <summary>The column that names the series' nodes, if the ends of a directed graph's edges name none of them.</summary>
    private static int? GaugeColumn(TextRow? header, TextRow[] rows, EdgeColumns ends, GraphOptions options)
    {
        int Matches(int column) => NodeJoin.Matches(rows, column, options.Nodes);
        var haveNames = options.Nodes is { } nodes && NodeJoin.Ranks(nodes) is null;
        if (header is null || !haveNames || !(ends.IsRiver || options.Directed) || Matches(ends.From) + Matches(ends.To) > 0)
            return null;
        var best = Enumerable
            .Range(0, header.Cells.Length)
            .Where(i => !ColumnRoles.IsIndexHeading(header[i]) && !IsWeightHeading(header[i]))
            .DefaultIfEmpty()
            .MaxBy(Matches);
        return 2 * Matches(best) > options.Nodes?.Count ? best : null;
    }

    /// <summary>Numbered nodes are listed by number, and others as they first appear.</summary>
    private static string[] NumbersInOrder(string[] names) => names.All(Cells.IsInteger) ? [.. names.OrderBy(Timestamps.Number)] : names;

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
                    WarningCodes.AssumedHeader,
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
            WarningCodes.AssumedHeader,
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
    private static int WeightColumn(InputFile file, TextRow? header, TextRow[] rows, string? stated, EdgeColumns ends)
    {
        if (stated == "none")
            return -1;
        if (stated is not null)
            return Array.IndexOf(header?.Cells ?? [], stated) is >= 0 and var named
                ? named
                : throw ColumnRoles.Unknown(stated, header?.Cells ?? []);
        if (header is null)
            return rows[0].Cells.Length > 2 ? 2 : -1;
        var weight = header.Cells is ["0", "1", "2"] ? 2 : Array.FindIndex(header.Cells, IsWeightHeading);
        var others = header.Cells.Where((cell, i) => i != ends.From && i != ends.To && !ColumnRoles.IsIndexHeading(cell)).ToArray();
        if (weight < 0 && others.Length > 0 && !ends.IsRiver)
            file.Warn(
                WarningCodes.IgnoredColumns,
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
