namespace GraphSupOU.IO;

/// <summary>Brings a graph from a file into the order of a series' columns.</summary>
internal static class NodeJoin
{
    public static Graph To(InputFile file, Graph graph, ValueList<string> nodes, bool subset, GraphLayout layout)
    {
        if (graph.Nodes.Except(nodes).Any() && graph.Size == nodes.Count && ByPosition(graph.Nodes, nodes, layout) is { } renamed)
        {
            file.Warn(
                "joined-by-position",
                $"The graph and the data do not share names, so they were joined by position: '{graph.Nodes[0]}' is '{renamed[0]}', and so on. Check that their orders agree."
            );
            graph = Graph.FromAdjacency(graph.Adjacency, graph.IsDirected, renamed).OrThrow();
        }
        if (ByLetters(graph.Nodes, nodes) is var respelled && !respelled.SequenceEqual(graph.Nodes))
        {
            file.Warn(
                "joined-ignoring-case",
                $"These nodes were joined to the data's although their capitals differ: {Wording.Names(graph.Nodes.Except(respelled))}."
            );
            graph = Graph.FromAdjacency(graph.Adjacency, graph.IsDirected, respelled).OrThrow();
        }
        string[] spare = [.. graph.Nodes.Except(nodes)],
            unlisted = [.. nodes.Except(graph.Nodes)];
        if (spare.Length > 0 && (!subset || spare.Length == graph.Size) || unlisted.Length > 0 && layout == GraphLayout.Adjacency)
            graph
                .AlignTo(nodes)
                .Explain(message => unlisted.Length > 0 ? message : $"{message} 'subset: true' drops the graph's other nodes.")
                .OrThrow();
        if (unlisted.Length == 0)
            return graph.Subgraph(nodes).OrThrow();
        file.Warn(
            "isolated-nodes",
            $"No edge names these nodes, so they have no neighbours: {Wording.Names(unlisted)}.{Wording.DidYouMean(unlisted[0], spare)}"
        );
        return Graph.FromEdges(graph.Edges, graph.IsDirected, [.. graph.Nodes, .. unlisted]).OrThrow().Subgraph(nodes).OrThrow();
    }

    /// <summary>The graph's names, spelled as in the data wherever exactly one name on each side has those letters.</summary>
    private static string[] ByLetters(ValueList<string> graphNodes, ValueList<string> dataNodes)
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
    private static int[]? Ranks(ValueList<string> names)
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
