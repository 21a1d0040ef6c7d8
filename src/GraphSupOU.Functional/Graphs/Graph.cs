namespace GraphSupOU.Functional;

/// <summary>A link between two named nodes.</summary>
/// <param name="From">Where it starts. In a directed graph this node drives the other.</param>
/// <param name="To">Where it ends.</param>
/// <param name="Weight">Its strength. Zero is the same as no edge.</param>
public sealed record Edge(string From, string To, double Weight = 1);

/// <summary>A known network with named nodes: undirected or directed, weighted or not, connected or not.</summary>
public sealed partial record Graph
{
    private readonly Cached<SparseMatrix> averaging = new();
    private readonly Cached<GraphModes?> modes = new();
    private readonly Cached<GraphModes?> modesByName = new();
    private readonly Cached<ValueList<System.Numerics.Complex>> spectrum = new();

    private Graph(ValueList<string> nodes, Matrix adjacency, bool directed, ValueList<Site>? sites = null) =>
        (Nodes, Adjacency, IsDirected, Sites) = (nodes, adjacency, directed, sites);

    /// <summary>The names of the nodes, in the order of every vector and matrix.</summary>
    public ValueList<string> Nodes { get; }

    /// <summary>A, whose entry (i, j) is the weight of the edge from i to j.</summary>
    public Matrix Adjacency { get; }

    /// <summary>Whether an edge leads one way only.</summary>
    public bool IsDirected { get; }

    /// <summary>Where the nodes lie, in their order, if that is known.</summary>
    public ValueList<Site>? Sites { get; }

    /// <summary>Ā: the adjacency matrix with each column divided by its sum.</summary>
    public Matrix NormalisedAdjacency => Averaging.ToDense().Transpose();

    /// <summary>The edges. An undirected one is listed once.</summary>
    public ValueList<Edge> Edges =>
        [
            .. from to in Enumerable.Range(0, Size)
            from source in Averaging.ColumnsOf(to)
            where IsDirected || source < to
            orderby source, to
            select new Edge(Nodes[source], Nodes[to], Adjacency[source, to]),
        ];

    /// <summary>a*, the spectral radius of Ā: 1 for an undirected graph with an edge, and 0 for an acyclic directed one.</summary>
    public double SpectralRadius =>
        !IsDirected ? Math.Min(Averaging.Count, 1)
        : Spectrum.Max(value => value.Magnitude) is var radius && Math.Abs(radius - 1) > 1e-12 ? radius
        : 1;

    /// <summary>
    /// The node that stands for all: the only one, or the only one from which no directed edge leads. It is null if none does.
    /// </summary>
    internal int? Outlet =>
        (IsDirected || Size == 1)
            && Enumerable.Range(0, Size).Where(node => !Adjacency.RowSpan(node).ContainsAnyExcept(0.0)).ToArray() is [var only]
            ? only
            : null;

    /// <summary>A node as it stands in a sentence.</summary>
    internal string InWords(int node) => Size > 1 && node == Outlet ? $"the outlet '{Nodes[node]}'" : $"'{Nodes[node]}'";

    internal int Size => Nodes.Count;

    /// <summary>Āᵀ, which replaces each node's value by the weighted mean over the nodes with an edge into it.</summary>
    internal SparseMatrix Averaging => averaging.Get(() => SparseMatrix.NormaliseRows(Adjacency.Transpose()));

    /// <summary>The eigenbasis of Āᵀ, or null if it has no well-conditioned one.</summary>
    internal GraphModes? Modes => Ranking is null ? ModesByName : Ranking.Modes.Get(() => GraphModes.Settled(this, Order));

    /// <summary>The same, as the order of the nodes' names settles it. Simulated paths are drawn in this basis.</summary>
    internal GraphModes? ModesByName => modesByName.Get(() => GraphModes.Settled(this, NodeNames.ByName(Nodes)));

    /// <summary>The same before it is settled. Among equal eigenvalues, rounding picks the basis.</summary>
    internal GraphModes? PlainModes => modes.Get(() => GraphModes.Of(this, NodeNames.ByName(Nodes)));

    /// <summary>Its modes, or null if it has no edges or directed ones.</summary>
    internal GraphModes? UndirectedModes => !IsDirected && Averaging.Count > 0 ? Modes : null;

    /// <summary>The order of the nodes in the series that was fitted on it, or until there is one that of the names.</summary>
    internal int[] Order => Ranking?.Order.ToArray() ?? NodeNames.ByName(Nodes);

    private NodeRanking? Ranking { get; init; }

    /// <summary>The eigenvalues of Ā.</summary>
    internal ValueList<System.Numerics.Complex> Spectrum => spectrum.Get(() => GraphSpectrum.Of(this));

    /// <summary>A graph from its edges. An undirected edge may be listed once or both ways.</summary>
    /// <param name="edges">The edges.</param>
    /// <param name="directed">Whether each edge leads one way only.</param>
    /// <param name="nodes">
    /// All the nodes in order, which allows isolated ones. By default, the names in the edges as they first appear.
    /// </param>
    public static Fin<Graph> FromEdges(IEnumerable<Edge> edges, bool directed = false, IEnumerable<string>? nodes = null)
    {
        var listed = edges.ToArray();
        var used = listed.SelectMany(edge => new[] { edge.From, edge.To }).Distinct().ToValueList();
        var names = nodes?.ToValueList() ?? used;
        if (
            (NodeNames.Validate(names) ?? NodeNames.Match(used, "the edges", names, "the list of nodes", allowSpare: true).FirstError()) is
            { } error
        )
            return error;
        var index = NodeNames.Index(names);
        var adjacency = new Matrix(names.Count, names.Count);
        foreach (var edge in listed)
        {
            int i = index[edge.From],
                j = index[edge.To];
            if (adjacency[i, j] != 0 && !Agree(adjacency[i, j], edge.Weight))
                return new CodedError(
                    "conflicting-edge",
                    Invariant($"The edge between '{edge.From}' and '{edge.To}' has two weights, {adjacency[i, j]} and {edge.Weight}. ")
                        + (directed ? "List it once." : "List it once, or say that the graph is directed.")
                );
            adjacency[i, j] = edge.Weight;
            if (!directed)
                adjacency[j, i] = edge.Weight;
        }
        return FromAdjacency(adjacency, directed, names);
    }

    /// <summary>A graph from its adjacency matrix.</summary>
    /// <param name="adjacency">Entry (i, j) is the weight of the edge from i to j. The diagonal is zero.</param>
    /// <param name="directed">Whether the matrix may be asymmetric.</param>
    /// <param name="nodes">The names of the rows. By default "1", "2" and so on.</param>
    public static Fin<Graph> FromAdjacency(Matrix adjacency, bool directed = false, IEnumerable<string>? nodes = null)
    {
        var names = nodes?.ToValueList() ?? NodeNames.Numbered(adjacency.Rows);
        var shape = NodeNames.Validate(names)
            ?? Check.That(
                adjacency.Rows == names.Count && adjacency.Columns == names.Count,
                $"The adjacency matrix is {adjacency.Rows} × {adjacency.Columns}, but must have a row and a column for each of {names.Count} nodes."
            );
        if (shape is not null)
            return shape;

        Error? First(string id, Func<int, int, bool> isWrong, Func<int, int, FormattableString> message)
        {
            for (var i = 0; i < names.Count; i++)
                for (var j = 0; j < names.Count; j++)
                    if (isWrong(i, j))
                        return new CodedError(id, Invariant(message(i, j)));
            return null;
        }

        return Check.Build(
            () => new Graph(names, directed ? adjacency : adjacency.Symmetrised(), directed),
            First(
                "invalid-weight",
                (i, j) => adjacency[i, j] is not (>= 0 and < 1e300),
                (i, j) =>
                    $"The edge from '{names[i]}' to '{names[j]}' has weight {adjacency[i, j]}. Weights must be finite and not negative: correct it or remove the edge."
            ),
            First(
                "self-loop",
                (i, j) => i == j && adjacency[i, i] > 0,
                (i, _) =>
                    $"Node '{names[i]}' has an edge to itself. The model already lets each node depend on its own past: remove the self-loops."
            ),
            directed
                ? null
                : First(
                    "asymmetric-adjacency",
                    (i, j) => j > i && !Agree(adjacency[i, j], adjacency[j, i]),
                    (i, j) =>
                        $"The weight from '{names[i]}' to '{names[j]}' is {adjacency[i, j]}, but the weight back is {adjacency[j, i]}. Make the matrix symmetric, or say that the graph is directed."
                )
        );
    }

    /// <summary>The same graph with its nodes in the order of a series' columns. The two must have the same names.</summary>
    public Fin<Graph> AlignTo(IEnumerable<string> nodes) => Pick([.. nodes], allowSpare: false);

    /// <summary>The graph among some of the nodes, in the order given.</summary>
    public Fin<Graph> Subgraph(IEnumerable<string> nodes) => Pick([.. nodes], allowSpare: true);

    /// <summary>The same graph with a place for each node. Sites of other nodes are ignored.</summary>
    public Fin<Graph> WithSites(IEnumerable<Site> sites)
    {
        var all = sites.ToValueList();
        return
            from valid in Check.All(Site.Validate(all))
            from positions in NodeNames.Match(Nodes, "the graph", [.. all.Select(site => site.Node)], "the coordinates", allowSpare: true)
            select new Graph(Nodes, Adjacency, IsDirected, [.. positions.Select(i => all[i])]) { Ranking = Ranking };
    }

    /// <inheritdoc/>
    public override string ToString() => $"{(IsDirected ? "Directed" : "Undirected")} graph on {Nodes}";

    /// <summary>The same graph with an <see cref="Order"/>, and with the modes for that if they are known.</summary>
    internal Graph InOrder(int[] order, GraphModes? known = null)
    {
        var ranking = new NodeRanking([.. order]);
        if (known is not null)
            ranking.Modes.Get(() => known);
        return known is null && ranking == Ranking ? this : this with { Ranking = ranking };
    }

    private Fin<Graph> Pick(ValueList<string> names, bool allowSpare) =>
        names == Nodes
            ? this
            : from valid in Check.All(NodeNames.Validate(names))
              from old in NodeNames.Match(names, "the data", Nodes, "the graph", allowSpare)
              select new Graph(names, Adjacency.Among(old), IsDirected, Sites is null ? null : [.. old.Select(i => Sites[i])]);

    private static bool Agree(double a, double b) => !(Math.Abs(a - b) > 1e-12 * Math.Abs(a + b));

    /// <summary>
    /// An order of the nodes, which settles the modes among equal eigenvalues. So two graphs are equal only if they have the same.
    /// </summary>
    private sealed record NodeRanking(ValueList<int> Order)
    {
        public Cached<GraphModes?> Modes { get; } = new();
    }
}
