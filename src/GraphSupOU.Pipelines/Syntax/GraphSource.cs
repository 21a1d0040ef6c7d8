namespace GraphSupOU.Pipelines;

/// <summary>The <c>graph</c> section: how to get the network, in the order of a series' columns if there is a series.</summary>
/// <param name="Load">The function from the series' nodes, and any places that it gave for them, to the graph.</param>
internal sealed record GraphSource(Func<ValueList<string>?, ValueList<Site>, Fin<Loaded<Graph>>> Load)
{
    /// <summary>The function from the series' nodes to the places that a file gives, or null if the section names no such file.</summary>
    public Func<ValueList<string>, Fin<Loaded<ValueList<Site>>>>? Places { get; init; }

    /// <summary>What stands for the section where there is none, but the series has coordinates.</summary>
    public static GraphSource OfSites { get; } = new((_, sites) => SiteGraph.Of(sites, new()));

    public static Shape<GraphSource> Syntax { get; } =
        Shape.Section<GraphSource>(options =>
        {
            var edges = options.Maybe(
                "edges",
                Shape.Input,
                "A file with one row per edge: from, to and perhaps weight. Or GAL, GWT, GraphML, GML, Matrix Market or NetworkX's lists."
            );
            var adjacency = options.Maybe("adjacency", Shape.Input, "A file with a square matrix of weights, from row to column.");
            var shape = options.Maybe(
                "shape",
                Shape.Choice("path", "ring", "star", "lattice", "complete"),
                "A standard shape, whose nodes are named 1, 2, …."
            );
            var size = options.Maybe(
                "size",
                Shape.Whole(1, Limits.Nodes).OneOrMore(),
                "The shape's number of nodes, or a lattice's rows and columns."
            );
            var sites = options.Maybe(
                "nodes",
                Shape.Input,
                "A file of node names with lat and lon, or x and y, for sites and the report's map. With no other graph, near nodes are joined."
            );
            var distances = options.Optional(
                "distances",
                Shape.Flag,
                false,
                "Whether the graph file holds distances, not weights. Nodes are then joined by within or nearest."
            );
            var isFile = (edges ?? adjacency) is not null;
            var within = options.MaybeValue(
                "within",
                Shape.Number,
                "Join the nodes that are at most this far apart: in the unit of the distances, or in km for lat and lon."
            );
            var nearest = options.MaybeValue("nearest", Shape.Whole(1), "Join each node to this many nearest neighbours.");
            var file = TableSyntax.Read(
                options,
                new GraphOptions
                {
                    Layout = edges is null ? GraphLayout.Adjacency : GraphLayout.Edges,
                    Directed = options.Optional("directed", Shape.Flag, false, "Whether each edge leads one way only."),
                    Distances = distances,
                    Within = within,
                    Nearest = nearest,
                    WeightColumn = options.Maybe("weight", Shape.Text, "The column of weights, if it is not headed weight; or none."),
                    Ends = options.Maybe(
                        "ends",
                        Shape.Text.OneOrMore(),
                        "The headings of the from and to columns, if they are not detected."
                    ),
                    DropSelfLoops = options.Optional(
                        "drop-self-loops",
                        Shape.Flag,
                        false,
                        "Whether to drop edges from a node to itself, which are otherwise an error."
                    ),
                    Subset = options.Optional(
                        "subset",
                        Shape.Flag,
                        false,
                        "Whether to drop nodes that the series does not have, which are otherwise an error. A river stays joined through them."
                    ),
                }
            );

            file = file with
            {
                IsUndirected = options.Has("directed") && !file.Directed,
                AreStrengths = options.Has("distances")
                && !distances
            };

            Fin<Loaded<ValueList<Site>>> Sites(ValueList<string>? nodes, ValueList<Site> own) =>
                sites is not null
                    ? GraphFile.ReadSites(
                        sites, (isFile ? new() { DecimalMark = file.DecimalMark, Encoding = file.Encoding } : file) with { Nodes = nodes })
                    : Check.All(Check.That(
                            own.Count > 0,
                            $"'within' and 'nearest' need coordinates, in 'nodes' or in the series; or a graph file with 'distances: true'."))
                        .Map(_ => new Loaded<ValueList<Site>>(own, []));
            Fin<Graph> Aligned(Graph graph, ValueList<string>? nodes) =>
                nodes is null ? graph : file.Subset ? graph.Subgraph(nodes) : graph.AlignTo(nodes);
            Fin<Loaded<Graph>> Unplaced(ValueList<string>? nodes) =>
                (edges ?? adjacency) is { } path
                    ? GraphFile.Read(path, file with { Nodes = nodes })
                    : Standard(shape!, size!, file.Directed)
                        .Bind(graph => Aligned(graph, nodes))
                        .Map(graph => new Loaded<Graph>(graph, []));
            Fin<Loaded<Graph>> Load(ValueList<string>? nodes, ValueList<Site> own) =>
                !isFile && shape is null
                    ? from places in Sites(nodes, own)
                      from near in SiteGraph.Of(places.Value, file)
                      from aligned in Aligned(near.Value, nodes).Explain(message => $"{sites}: {message}")
                      select new Loaded<Graph>(aligned, [.. places.Warnings, .. near.Warnings])
                : sites is null && own is [] ? Unplaced(nodes)
                : from loaded in Unplaced(nodes)
                  from places in Sites(loaded.Value.Nodes, own)
                  from placed in loaded.Value.WithSites(places.Value).Explain(message => $"{sites}: {message}")
                  select loaded with { Value = placed };

            return () =>
                Check
                    .All(
                        Check.That(
                            new object?[] { edges, adjacency, shape, isFile ? null : within, isFile ? null : nearest }.Count(given =>
                                given is not null
                            ) is var rules && (rules == 1 || (rules == 0 && sites is not null)),
                            $"Give exactly one of edges, adjacency, shape, within and nearest; or nodes alone."
                        ),
                        isFile
                            ? Distances.CheckOptions(file)
                            : Check.That(!distances, $"'distances' needs the file that holds them, as 'adjacency' or 'edges'."),
                        Check.That(
                            (size?.Count ?? 0)
                                == (
                                    shape is null ? 0
                                    : shape == "lattice" ? 2
                                    : 1
                                ),
                            $"A shape, and only a shape, takes 'size': one number, or for a lattice [rows, columns]."
                        ),
                        Check.That(
                            !file.Directed || isFile || within is null && shape is not ("lattice" or "complete"),
                            $"A graph of this kind cannot be directed."
                        )
                    )
                    .Map(_ => new GraphSource(Load) { Places = sites is null ? null : nodes => Sites(nodes, []) });
        });

    private static Fin<Graph> Standard(string shape, ValueList<int> size, bool directed) =>
        shape switch
        {
            "path" => Graph.Path(size[0], directed),
            "ring" => Graph.Ring(size[0], directed),
            "star" => Graph.Star(size[0], directed),
            "lattice" => Graph.Lattice(size[0], size[1]),
            _ => Graph.Complete(size[0]),
        };
}
