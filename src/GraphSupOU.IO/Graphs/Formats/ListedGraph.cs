namespace GraphSupOU.IO;

/// <summary>A node or an edge in a graph format, with whatever else the file says of it.</summary>
/// <param name="Line">Its line in the file, or 0 if the format has none to give.</param>
/// <param name="Ids">A node's id, or those of an edge's two ends.</param>
/// <param name="Attributes">Its attributes, by name.</param>
internal sealed record GraphItem(int Line, string[] Ids, Dictionary<string, string> Attributes)
{
    public GraphItem(int line, params string[] ids)
        : this(line, ids, []) { }
}

/// <summary>
/// What a graph format holds. Each becomes a list of edges, so that weights, distances and loops follow one set of rules.
/// </summary>
/// <param name="Nodes">All the nodes, if the format lists them.</param>
/// <param name="Edges">The edges.</param>
/// <param name="IsDirected">What the file says of their direction, if anything.</param>
internal sealed record ListedGraph(GraphItem[] Nodes, GraphItem[] Edges, bool? IsDirected = null)
{
    private static readonly string[] NameAttributes = ["name", "label"];

    /// <summary>Whether it came from a matrix, which must be symmetric unless the user calls it directed.</summary>
    public bool IsMatrix { get; init; }

    /// <summary>The graph in a text file of one of these formats, or null if the file is a plain table.</summary>
    public static ListedGraph? Read(InputFile file, GraphOptions options)
    {
        if (!RowSource.IsText(file))
            return null;
        var text = new TextFile(file, options.Encoding);
        var start = text.Head(1 << 14).TrimStart();
        Func<string, ListedGraph?>? read =
            start.StartsWith('<') && start.Contains("<graphml") ? MarkupGraphs.GraphML
            : start.StartsWith('{') ? MarkupGraphs.NodeLink
            : start.StartsWith("%%MatrixMarket", StringComparison.OrdinalIgnoreCase) ? MatrixMarket.Read
            : Gml.Starts(start) ? Gml.Read
            : NeighbourLists.ReaderOf(start, Path.GetExtension(file.Path));
        return read?.Invoke(text.Whole());
    }

    /// <summary>The error for a place where a file departs from its format.</summary>
    public static InputException Broken(string format, int line, string cause) =>
        new(
            "unreadable-file",
            $"This is {format}, but {(line > 0 ? $"on line {line} " : "")}{cause}. Export it again, or as a list of edges."
        );

    /// <summary>
    /// The nodes under their names. Many tools number the nodes and keep the name in an attribute, so that which names
    /// most of the series' columns is taken. With no series it is 'name' or 'label', or else the id.
    /// </summary>
    public ListedGraph Named(InputFile file, ValueList<string>? wanted)
    {
        string[] ids = [.. Nodes.Select(node => node.Ids[0])];
        Check.All(ids.Length == 0 || ids.Distinct().Count() == ids.Length ? null : NodeNames.Validate([.. ids])).OrThrow();
        string[] Values(string key) => [.. Nodes.Select(node => Cells.Name(node.Attributes.GetValueOrDefault(key, "")))];
        string[] others = [.. Nodes.SelectMany(node => node.Attributes.Keys).Distinct().Except(NameAttributes)];
        var names = NameAttributes
            .Select(Values)
            .Append(ids)
            .Concat(others.Select(Values))
            .Where(each => !each.Contains("") && each.Distinct().Count() == each.Length)
            .MaxBy(each => each.Intersect(wanted ?? []).Count()) ?? ids;
        if (!names.SequenceEqual(ids) && names.All(Cells.IsInteger)
            && Array.Find(others, key => Values(key).SequenceEqual(names)) is { } chance)
            file.Warn(
                WarningCodes.NamedByAttribute,
                $"The numbers in its attribute '{chance}' match the series' columns, so they were taken as the nodes' names. If that is chance, remove the attribute."
            );
        var nameOf = ids.Zip(names).ToDictionary();

        // D3 may give an edge's ends as the places of its nodes in their list.
        if (Edges.SelectMany(edge => edge.Ids).All(id => !nameOf.ContainsKey(id)))
            foreach (var (place, name) in names.Index())
                nameOf.TryAdd(Invariant($"{place}"), name);
        GraphItem Renamed(GraphItem item) => item with { Ids = Array.ConvertAll(item.Ids, id => nameOf.GetValueOrDefault(id, id)) };
        return this with { Nodes = Array.ConvertAll(Nodes, Renamed), Edges = Array.ConvertAll(Edges, Renamed) };
    }

    /// <summary>The edges under a header of from, to and their attributes. An edge with no weight has weight 1.</summary>
    public TextRow[] ToRows()
    {
        string[] keys = [.. Edges.SelectMany(edge => edge.Attributes.Keys).Distinct().Except(["from", "to"])];
        TextRow Row(int line, string[] cells) => new(line, cells, cells.Length);
        return
        [
            Row(0, ["from", "to", .. keys]),
            .. Edges.Select(edge =>
                Row(edge.Line,
                    [.. edge.Ids, .. keys.Select(key => edge.Attributes.GetValueOrDefault(key, EdgeList.IsWeightHeading(key) ? "1" : ""))])
            ),
        ];
    }
}
