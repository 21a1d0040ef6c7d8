namespace GraphSupOU.IO;

/// <summary>The layout of a graph file.</summary>
public enum GraphLayout
{
    /// <summary>One row per edge: from, to and perhaps a weight.</summary>
    Edges,

    /// <summary>A square matrix of weights, from row to column.</summary>
    Adjacency,
}

/// <summary>How to read a graph file.</summary>
public sealed record GraphOptions : TableOptions
{
    /// <summary>The layout, which is detected if it is left out.</summary>
    public GraphLayout? Layout { get; init; }

    /// <summary>Whether each edge leads one way only. It need not be set for a format or headings that say so.</summary>
    public bool Directed { get; init; }

    /// <summary>Whether the edges lead both ways, even if the file calls itself directed or its headings are those of a river.</summary>
    public bool IsUndirected { get; init; }

    /// <summary>
    /// The column of weights in an edge list, if it is not headed <c>weight</c>; or <c>none</c> to give every edge weight 1.
    /// </summary>
    public string? WeightColumn { get; init; }

    /// <summary>The headings of an edge list's from and to columns, if they are not detected.</summary>
    public ValueList<string>? Ends { get; init; }

    /// <summary>
    /// Whether the file holds distances, not weights. Nodes are then joined, with weight 1, by <see cref="Within"/> or
    /// <see cref="Nearest"/>. A pair with no distance is never joined.
    /// </summary>
    public bool Distances { get; init; }

    /// <summary>Whether the weights are strengths of ties even if they look like distances, which is otherwise an error.</summary>
    public bool AreStrengths { get; init; }

    /// <summary>With <see cref="Distances"/>: join the nodes that are at most this far apart, in the file's unit.</summary>
    public double? Within { get; init; }

    /// <summary>With <see cref="Distances"/>: join each node to this many nearest ones. If directed, they lead to it.</summary>
    public int? Nearest { get; init; }

    /// <summary>Whether to drop edges from a node to itself, which are otherwise an error.</summary>
    public bool DropSelfLoops { get; init; }

    /// <summary>
    /// The columns of the series that the graph is for. The graph comes back in their order, with any of them that no edge names as an
    /// isolated node. Where one side has no real names, it is joined by position.
    /// </summary>
    public ValueList<string>? Nodes { get; init; }

    /// <summary>
    /// Whether to drop nodes that are not among <see cref="Nodes"/>, which are otherwise an error.
    /// On a river, which is a directed graph with no cycle, the nodes that are kept stay joined through those that are dropped.
    /// </summary>
    public bool Subset { get; init; }
}
