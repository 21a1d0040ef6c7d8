namespace GraphSupOU.IO;

/// <summary>Graphs and the places of their nodes, from tables and from the usual graph formats.</summary>
public static class GraphFile
{
    /// <summary>
    /// Reads an edge list or an adjacency matrix, of weights or of distances; or GAL, GWT, GraphML, GML, Matrix Market or NetworkX's lists.
    /// </summary>
    public static Fin<Loaded<Graph>> Read(string path, GraphOptions? options = null)
    {
        var hint = "";
        Graph Read(InputFile file, GraphOptions settings)
        {
            var ends = Check.That(settings.Ends is null or [_, _], $"'ends' takes two headings: from and to.");
            Check.All(ends, Distances.CheckOptions(settings)).OrThrow();
            var listed = ListedGraph.Read(file, settings);
            var table = listed is null ? Table(file, settings) : null;
            listed ??= NeighbourLists.WithAttributes(table!.Rows);
            var layout =
                listed is null ? settings.Layout ?? LayoutOf(table!)
                : listed.Nodes.Length > 0 ? GraphLayout.Adjacency
                : GraphLayout.Edges;
            if (listed is null && layout == GraphLayout.Edges && LayoutOf(table!) != layout)
                hint = " The file looks like a matrix: if it is one, give it as 'adjacency'.";
            var graph =
                listed is not null ? FromFormat(file, listed.Named(file, settings.Nodes), settings)
                : layout == GraphLayout.Edges ? EdgeList.Read(file, table!, settings)
                : AdjacencyTable.Read(file, table!, settings);
            InputFile.RequireNames(graph.Nodes);
            if (settings is { Distances: false, AreStrengths: false })
                DistanceLookalike.Check(graph, layout);
            var joined = settings.Nodes is { } nodes ? NodeJoin.To(file, graph, nodes, settings, layout) : graph;
            return settings.Distances ? Distances.Neighbours(joined, settings) : joined;
        }

        return InputFile.Read(path, file => Read(file, options ?? new GraphOptions())).Explain(message => message + hint);
    }

    /// <summary>Reads a table of node names with <c>lat</c> and <c>lon</c>, or with <c>x</c> and <c>y</c>.</summary>
    public static Fin<Loaded<ValueList<Site>>> ReadSites(string path, GraphOptions? options = null) =>
        InputFile.Read(path, file => SiteTable.Read(file, Table(file, options ?? new()), options?.Nodes));

    /// <summary>What a file holds, as the key of a pipeline's graph that takes it: edges, adjacency, or nodes for coordinates.</summary>
    internal static Fin<string> KeyFor(string path) =>
        InputFile
            .Read(path, file =>
                ListedGraph.Read(file, new()) is not null ? "edges"
                : Table(file, new()) is var table && table.FindHeader(EdgeColumns.IsHeader) < 0 && SiteTable.HasLatitudes(table) ? "nodes"
                : LayoutOf(table) == GraphLayout.Edges ? "edges"
                : "adjacency")
            .Map(loaded => loaded.Value);

    private static SmallTable Table(InputFile file, GraphOptions options) =>
        new SmallTable(file, RowSource.Of(file, options), options, fewestCells: 2) is { Rows.Length: > 0 } table
            ? table
            : throw new InputException(
                "no-data",
                "It has no row with two or more cells. A graph file is a list of from,to[,weight] or a square matrix; check the 'delimiter'."
            );

    /// <summary>
    /// A file that calls itself directed is so, unless every edge is listed both ways. An undirected one leads both ways.
    /// </summary>
    private static Graph FromFormat(InputFile file, ListedGraph listed, GraphOptions options)
    {
        var isOneWay =
            listed.IsDirected != false && (options.Directed || listed.IsMatrix || (listed.IsDirected == true && !options.IsUndirected));
        var graph = EdgeList.Read(
            file,
            new SmallTable(file, listed.ToRows()),
            options with { Directed = isOneWay, Header = true, Ends = null },
            listed.Nodes.Length > 0 ? [.. listed.Nodes.Select(node => node.Ids[0])] : null
        );
        var asAsked = Graph.FromAdjacency(graph.Adjacency, options.Directed, graph.Nodes);
        return asAsked.IsSucc || listed.IsMatrix ? asAsked.OrThrow() : graph;
    }

    /// <summary>
    /// A table that is about square is a matrix, unless it is narrow enough to be a few edges and has no zeros on its diagonal.
    /// </summary>
    private static GraphLayout LayoutOf(SmallTable table)
    {
        var (rows, width) = (table.Rows, table.Rows.Max(row => row.Cells.Length));
        var diagonal = Enumerable.Range(1, Math.Min(rows.Length, width) - 1).Select(back => rows[^back][width - back]);
        var labelsAgree =
            width > 2
            && rows.Skip(1).Select(row => row[0]).Order().SequenceEqual(rows[0].Cells.Skip(1).Order())
            && !rows[0].Cells.Any(Cells.LooksLikeNumber);
        bool IsSymmetric() =>
            width > 2
            && rows.Length == width
            && rows.Index().All(row => row.Item.Cells.Index().All(cell => rows[cell.Index][row.Index] == cell.Item));
        return
            table.FindHeader(EdgeColumns.IsHeader) < 0
            && !rows[0][2].StartsWith('{')
            && rows.Length > 1
            && Math.Abs(rows.Length - width) <= 1
            && (
                width > 4
                || labelsAgree
                || diagonal.All(cell => (Cells.Flag(cell) ?? Timestamps.Number(cell)) == 0)
                || (IsSymmetric() && diagonal.All(cell => cell == rows[0][0]))
            )
            ? GraphLayout.Adjacency
            : GraphLayout.Edges;
    }
}
