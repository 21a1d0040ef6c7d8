namespace GraphSupOU.IO;

/// <summary>Graphs and the places of their nodes, from delimited text, Parquet and xlsx.</summary>
public static class GraphFile
{
    /// <summary>Reads an edge list or an adjacency matrix, of weights or of distances.</summary>
    public static Fin<Loaded<Graph>> Read(string path, GraphOptions? options = null)
    {
        var hint = "";
        Graph Read(InputFile file, GraphOptions settings)
        {
            var ends = Check.That(settings.Ends is null or [_, _], $"'ends' takes two headings: from and to.");
            Check.All(ends, Distances.CheckOptions(settings)).OrThrow();
            var table = new GraphTable(file, settings);
            var detected = LayoutOf(table);
            var layout = settings.Layout ?? detected;
            hint =
                layout == GraphLayout.Edges && detected != layout
                    ? " The file looks like a matrix: if it is one, give it as 'adjacency'."
                    : "";
            var graph = layout == GraphLayout.Edges ? EdgeList.Read(file, table, settings) : AdjacencyTable.Read(file, table, settings);
            if (!settings.Distances)
                DistanceLookalike.Check(file, graph, layout);
            var joined = settings.Nodes is { } nodes ? NodeJoin.To(file, graph, nodes, settings.Subset, layout) : graph;
            return settings.Distances ? Distances.Neighbours(joined, settings) : joined;
        }

        return InputFile.Read(path, file => Read(file, options ?? new GraphOptions())).Explain(message => message + hint);
    }

    /// <summary>Reads a table of node names with <c>lat</c> and <c>lon</c>, or with <c>x</c> and <c>y</c>.</summary>
    public static Fin<Loaded<ValueList<Site>>> ReadSites(string path, GraphOptions? options = null) =>
        InputFile.Read(path, file => ReadSites(new GraphTable(file, options ?? new GraphOptions())));

    /// <summary>The layout that <see cref="Read"/> would detect.</summary>
    internal static Fin<GraphLayout> DetectLayout(string path) =>
        InputFile.Read(path, file => LayoutOf(new GraphTable(file, new GraphOptions()))).Map(loaded => loaded.Value);

    private static ValueList<Site> ReadSites(GraphTable table)
    {
        var rows = table.Rows[1..];
        var header = GraphTable.OverRowNames(table.Rows[0], rows);
        int Find(params string[] words) => Array.FindIndex(header.Cells, cell => words.Contains(Cells.Key(cell)));
        var geographic = Find("lat", "latitude") >= 0;
        var (x, y) = geographic ? (Find("lon", "long", "lng", "longitude"), Find("lat", "latitude")) : (Find("x"), Find("y"));
        var name = new[] { Find("name", "node", "id"), Array.FindIndex(header.Cells, ColumnRoles.IsNodeHeading) }.FirstOrDefault(
            column => column >= 0,
            0
        );
        if (x < 0 || y < 0 || name == x || name == y)
            throw new InputException(
                "unknown-column",
                $"It needs a column of names, and lat and lon or x and y, but has {Wording.Names(header.Cells)}."
            );
        var number = table.Numbers(rows, [x, y]);
        ValueList<Site> sites = [.. rows.Select(row => new Site(Cells.Name(row[name]), number(row, x), number(row, y), geographic))];
        return Check.All(Site.Validate(sites)).Map(_ => sites).OrThrow();
    }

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
        bool IsSymmetric() =>
            width > 2
            && rows.Length == width
            && rows.Index().All(row => row.Item.Cells.Index().All(cell => rows[cell.Index][row.Index] == cell.Item));
        return
            !rows.Take(10).Any(EdgeList.IsHeader)
            && rows.Length > 1
            && Math.Abs(rows.Length - width) <= 1
            && (
                width > 4
                || labelsAgree
                || diagonal.All(cell => (GraphTable.Flag(cell) ?? Timestamps.Number(cell)) == 0)
                || (IsSymmetric() && diagonal.All(cell => cell == rows[0][0]))
            )
            ? GraphLayout.Adjacency
            : GraphLayout.Edges;
    }
}
