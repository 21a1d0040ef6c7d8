namespace GraphSupOU.IO;

/// <summary>Graphs and the places of their nodes, from delimited text, Parquet and xlsx.</summary>
public static class GraphFile
{
    /// <summary>Reads an edge list or an adjacency matrix.</summary>
    public static Fin<Loaded<Graph>> Read(string path, GraphOptions? options = null) => InputFile.Read(path, file =>
        {
            options ??= new GraphOptions();
            var table = new GraphTable(file, options);
            var layout = options.Layout ?? LayoutOf(table);
            var graph = layout == GraphLayout.Edges ? EdgeList.Read(file, table, options) : AdjacencyTable.Read(table, options);
            return options.Nodes is { } nodes ? NodeJoin.To(file, graph, nodes, options.Subset, layout) : graph;
        });

    /// <summary>Reads a table of node names with <c>lat</c> and <c>lon</c>, or with <c>x</c> and <c>y</c>.</summary>
    public static Fin<Loaded<ValueList<Site>>> ReadSites(string path) => InputFile.Read(path, file =>
        {
            var table = new GraphTable(file, new GraphOptions());
            var (header, rows) = (table.Rows[0], table.Rows[1..]);
            int Find(params string[] words) => Array.FindIndex(header.Cells, cell => words.Contains(Cells.Key(cell)));
            var geographic = Find("lat", "latitude") >= 0;
            var (x, y) = geographic ? (Find("lon", "long", "lng", "longitude"), Find("lat", "latitude")) : (Find("x"), Find("y"));
            var name = Find("name", "node", "id") is >= 0 and var named ? named : 0;
            if (x < 0 || y < 0 || name == x || name == y)
                throw new InputException(
                    "unknown-column",
                    $"It needs a column of names, and lat and lon or x and y, but has {Wording.Names(header.Cells)}."
                );
            var number = table.Numbers(rows, [x, y]);
            ValueList<Site> sites = [.. rows.Select(row => new Site(Cells.Name(row[name]), number(row, x), number(row, y), geographic))];
            return Check.All(Site.Validate(sites)).Map(_ => sites).OrThrow();
        });

    /// <summary>The layout that <see cref="Read"/> would detect.</summary>
    internal static Fin<GraphLayout> DetectLayout(string path) =>
        InputFile.Read(path, file => LayoutOf(new GraphTable(file, new GraphOptions()))).Map(loaded => loaded.Value);

    /// <summary>
    /// A table that is about square is a matrix, unless it is narrow enough to be a few edges and has no zeros on its diagonal.
    /// </summary>
    private static GraphLayout LayoutOf(GraphTable table)
    {
        var (rows, width) = (table.Rows, table.Rows.Max(row => row.Cells.Length));
        var diagonal = Enumerable.Range(1, Math.Min(rows.Length, width) - 1).Select(back => rows[^back][width - back]);
        var labelsAgree =
            width > 2
            && rows.Skip(1).Select(row => row[0]).Order().SequenceEqual(rows[0].Cells.Skip(1).Order())
            && !rows[0].Cells.Any(Cells.LooksLikeNumber);
        return
            !rows.Take(10).Any(EdgeList.IsHeader)
            && rows.Length > 1
            && Math.Abs(rows.Length - width) <= 1
            && (width > 4 || labelsAgree || diagonal.All(cell => Timestamps.Number(cell) == 0))
            ? GraphLayout.Adjacency
            : GraphLayout.Edges;
    }
}
