namespace GraphSupOU.IO;

/// <summary>Brings a graph from a file into the order of a series' columns.</summary>
internal static class NodeJoin
{
    /// <summary>The names in a column. A column of floats spells node 1 as 1.0, as pandas does wherever a cell is empty.</summary>
    public static string[] Names(TextRow[] rows, int column, ValueList<string>? nodes)
    {
        var cells = Array.ConvertAll(rows, row => row[column]);
        var areFloats = cells
            .Where(cell => !NumberReader.IsMissing(cell, []))
            .All(cell => cell.Contains('.') && double.IsInteger(Timestamps.Number(cell)) && nodes?.Contains(cell) != true);
        return Cells.MapDistinct(cells, cell =>
            areFloats && cell.Contains('.') ? Invariant($"{Timestamps.Number(cell):0}") : Cells.Name(cell)
        );
    }

    /// <summary>How many of some nodes a column names.</summary>
    public static int Matches(TextRow[] rows, int column, ValueList<string>? nodes) =>
        nodes is null ? 0 : nodes.Intersect(Names(rows, column, nodes), StringComparer.OrdinalIgnoreCase).Count();

    /// <summary>The graph on the nodes of a series. An adjacency layout stands for any file that lists every node, in order.</summary>
    public static Graph To(InputFile file, Graph graph, ValueList<string> nodes, GraphOptions options, GraphLayout layout)
    {
        if (graph.Nodes.Except(nodes).Any() && graph.Size == nodes.Count && ByPosition(graph.Nodes, nodes, layout) is { } renamed)
        {
            file.Warn(
                WarningCodes.JoinedByPosition,
                $"The graph and the data do not share names, so they were joined by position: '{graph.Nodes[0]}' is '{renamed[0]}', and so on. Check that their orders agree."
            );
            graph = Graph.FromAdjacency(graph.Adjacency, graph.IsDirected, renamed).OrThrow();
        }
        if (ByLetters(graph.Nodes, nodes) is var respelled && !respelled.SequenceEqual(graph.Nodes))
        {
            file.Warn(
                WarningCodes.JoinedIgnoringCase,
                $"These nodes were joined to the data's although their capitals differ: {Wording.Names(graph.Nodes.Except(respelled))}."
            );
            graph = Graph.FromAdjacency(graph.Adjacency, graph.IsDirected, respelled).OrThrow();
        }
        string[] spare = [.. graph.Nodes.Except(nodes)],
            unlisted = [.. nodes.Except(graph.Nodes)];
        if (spare.Length > 0 && (!options.Subset || spare.Length == graph.Size) || unlisted.Length > 0 && layout == GraphLayout.Adjacency)
            graph
                .AlignTo(nodes)
                .Explain(message => unlisted.Length > 0 ? message : $"{message} 'subset: true' drops the graph's other nodes.")
                .OrThrow();
        var bridged = graph.IsDirected && spare.Length > 0 ? Rivers.Through(graph.Edges, nodes, options.Distances) : null;
        var kept = nodes.ToHashSet();
        Edge[] edges = bridged ?? [.. graph.Edges.Where(edge => kept.Contains(edge.From) && kept.Contains(edge.To))];
        static IEnumerable<string> Ends(IEnumerable<Edge> edges) => edges.SelectMany(edge => new[] { edge.From, edge.To });
        if (unlisted.Length > 0)
            file.Warn(
                WarningCodes.IsolatedNodes,
                $"No edge names these nodes, so they have no neighbours: {Wording.Names(unlisted)}.{Wording.DidYouMean(unlisted[0], spare)}"
            );
        if (spare.Length > 0 && nodes.Intersect(Ends(graph.Edges)).Except(Ends(edges)).ToArray() is [_, ..] cutOff)
            file.Warn(
                WarningCodes.IsolatedNodes, $"With the graph's other nodes dropped, these have no neighbours: {Wording.Names(cutOff)}.");
        return (
            spare.Length + unlisted.Length == 0 ? graph.Subgraph(nodes) : Graph.FromEdges(edges, graph.IsDirected, nodes)
        ).OrThrow();
    }

    /// <summary>The graph's names, spelled as in the data wherever exactly one name on each side has those letters.</summary>
    public static string[] ByLetters(ValueList<string> graphNodes, ValueList<string> dataNodes)
    {
        var (inGraph, inData) = (graphNodes.ToLookup(name => name.ToUpperInvariant()), dataNodes.ToLookup(name => name.ToUpperInvariant()));
        return
        [
            .. graphNodes.Select(name =>
                name.ToUpperInvariant() is var key && inGraph[key].Count() == 1 && inData[key].Count() == 1 ? inData[key].First() : name
            ),
        ];
    }

    /// <summary>The data's name for each node of the graph, if either side's names only count, and so stand for positions.</summary>
    private static string[]? ByPosition(ValueList<string> graphNodes, ValueList<string> dataNodes, GraphLayout layout)
    {
        var (graphRanks, dataRanks) = (Ranks(graphNodes), Ranks(dataNodes));
        if (graphRanks is not null && dataRanks is not null)
            return Array.ConvertAll(graphRanks, rank => dataNodes[Array.IndexOf(dataRanks, rank)]);
        return layout != GraphLayout.Adjacency ? null
            : graphRanks is not null ? Array.ConvertAll(graphRanks, rank => dataNodes[rank])
            : dataRanks is not null ? [.. dataNodes.Select((_, rank) => dataNodes[Array.IndexOf(dataRanks, rank)])]
            : null;
    }

    /// <summary>The zero-based positions behind names such as 1…24, 0…23, X1…X24 or V1…V24; or null for real names.</summary>
    public static int[]? Ranks(ValueList<string> names)
    {
        var numbers = names
            .Select(name =>
                name.TrimStart('X', 'V') is var digits && Cells.IsInteger(digits) && int.TryParse(digits, out var number) ? number : -1
            )
            .ToArray();
        var first = numbers.Min();
        return first is 0 or 1 && numbers.Order().SequenceEqual(Enumerable.Range(first, names.Count))
            ? Array.ConvertAll(numbers, number => number - first)
            : null;
    }
}
