namespace GraphSupOU.IO;

/// <summary>
/// A graph from a file of distances. The file is first read, and joined to the data, as a graph whose weights are the distances and in
/// which a pair with no distance has no edge. Only then are the near pairs picked, so that a node which is dropped is nobody's neighbour.
/// </summary>
internal static class Distances
{
    /// <summary>Stands for a distance of 0, since a weight of 0 means no edge.</summary>
    public const double Touching = 1e-100;

    private static readonly string[] Units = ["km", "m", "mi", "miles", "metres", "meters", "kilometres", "kilometers", "minutes"];
    private static readonly string[] Stems = ["distan", "length", "entfernung", "afstand", "traveltime"];

    public static Error? CheckOptions(GraphOptions options) =>
        Check.That(
            options.Distances || options is { Within: null, Nearest: null },
            $"With a graph file, 'within' and 'nearest' need 'distances: true', which says that it holds distances."
        )
        ?? Check.That(
            !options.Distances || options.Within is null != options.Nearest is null,
            $"'distances' needs one rule for which nodes are neighbours: either 'within' or 'nearest'."
        )
        ?? Check.That(!options.Distances || options.WeightColumn != "none", $"'distances' needs a column of them, so remove 'weight'.")
        ?? Check.Positive(options.Within ?? 1, "'within'")
        ?? Check.AtLeast(options.Nearest ?? 1, 1, "'nearest'");

    /// <summary>Whether a heading names a distance, as dist, length_km and Distancia do, but not district or inverse_distance.</summary>
    public static bool IsHeading(string heading) =>
        Cells.Key(heading) is var key
        && (
            key == "dist"
            || Units.Any(unit => key == unit || key == $"dist{unit}")
            || Stems.Any(stem => key.StartsWith(stem, StringComparison.Ordinal))
        );

    /// <summary>
    /// A matrix of distances as weights. If undirected, one triangle may be left empty or 0. Any other 0 is a distance if the two nodes
    /// are equally far from all the rest, and otherwise means that there is no link.
    /// </summary>
    public static Matrix AsWeights(InputFile file, Matrix cells, ValueList<string> names, bool directed, Func<int, int, bool> isEmpty)
    {
        var full = directed ? cells : Matrix.Create(cells.Rows, cells.Rows, (i, j) => cells[i, j] > 0 ? cells[i, j] : cells[j, i]);
        var nodes = Enumerable.Range(0, full.Rows);
        var zeros = from i in nodes from j in nodes where i != j && full[i, j] == 0 && !isEmpty(i, j) select (From: i, To: j);
        foreach (var (from, to) in zeros.Where(pair => !full.RowSpan(pair.From).SequenceEqual(full.RowSpan(pair.To))).Take(1))
        {
            file.Warn(
                WarningCodes.ZeroDistance,
                $"Each distance of 0, as between '{names[from]}' and '{names[to]}', was taken to mean no link. "
                    + "For two nodes at one place, write a small distance."
            );
            return full;
        }
        return Matrix.Create(full.Rows, full.Rows, (i, j) =>
            i != j && full[i, j] == 0 && !(isEmpty(i, j) && (directed || isEmpty(j, i))) ? Touching : full[i, j]
        );
    }

    /// <summary>Joins the near pairs with weight 1. Ties are settled by name, and if directed the neighbours lead to the node.</summary>
    public static Graph Neighbours(Graph distances, GraphOptions options)
    {
        var (lengths, names) = (distances.Adjacency, distances.Nodes);
        if (options.Nearest >= names.Count)
            throw new InputException(
                "invalid-argument",
                $"It has {names.Count} nodes, so 'nearest' can be at most {names.Count - 1}, but is {options.Nearest}."
            );
        var edges = Enumerable
            .Range(0, names.Count)
            .SelectMany(to =>
                Enumerable
                    .Range(0, names.Count)
                    .Where(from => lengths[from, to] > 0 && lengths[from, to] <= (options.Within ?? double.MaxValue))
                    .OrderBy(from => lengths[from, to])
                    .ThenBy(from => names[from], StringComparer.Ordinal)
                    .Take(options.Nearest ?? names.Count)
                    .Select(from => new Edge(names[from], names[to]))
            );
        return Graph.FromEdges(edges, distances.IsDirected, names).OrThrow();
    }
}
