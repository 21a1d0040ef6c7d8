namespace GraphSupOU.Functional;

// Graphs from a rule. The standard shapes name their nodes "1", "2" and so on.
public sealed partial record Graph
{
    /// <summary>Nodes in a line. If directed, each leads to the next.</summary>
    public static Fin<Graph> Path(int size, bool directed = false) => Shape(size, directed, (i, j) => j == i + 1);

    /// <summary>Nodes in a circle. If directed, each leads to the next.</summary>
    public static Fin<Graph> Ring(int size, bool directed = false) => Shape(size, directed, (i, j) => j == (i + 1) % size);

    /// <summary>Node "1" joined to all the others. If directed, it leads to them.</summary>
    public static Fin<Graph> Star(int size, bool directed = false) => Shape(size, directed, (i, _) => i == 0);

    /// <summary>Every node joined to every other.</summary>
    public static Fin<Graph> Complete(int size) => Shape(size, false, (_, _) => true);

    /// <summary>A rectangular grid, numbered row by row.</summary>
    public static Fin<Graph> Lattice(int rows, int columns) =>
        Shape(Math.Max(rows, 0L) * columns, false, (i, j) => j == i + columns || j == i + 1 && j % columns != 0);

    /// <summary>Named nodes with no edges, for series that have no graph.</summary>
    public static Fin<Graph> Isolated(IEnumerable<string> nodes) => FromEdges([], nodes: nodes);

    /// <summary>Joins the sites that are at most a distance apart, in kilometres if they are geographic.</summary>
    public static Fin<Graph> WithinDistance(IEnumerable<Site> sites, double distance)
    {
        var all = sites.ToValueList();
        return Check.Build(
            () => Joined([.. all.Select(site => site.Node)], false, (i, j) => all[i].DistanceTo(all[j]) <= distance, all),
            Site.Validate(all),
            Check.Positive(distance, "The distance")
        );
    }

    /// <summary>
    /// Joins each site to its nearest neighbours, with ties settled by their coordinates. If directed, the neighbours lead to the site.
    /// </summary>
    public static Fin<Graph> NearestNeighbours(IEnumerable<Site> sites, int neighbours, bool directed = false)
    {
        var all = sites.ToValueList();
        int[] Nearest(int to) =>
            [
                .. Enumerable
                    .Range(0, all.Count)
                    .Where(i => i != to)
                    .OrderBy(i => all[i].DistanceTo(all[to]))
                    .ThenBy(i => (all[i].X, all[i].Y))
                    .ThenBy(i => all[i].Node, StringComparer.Ordinal)
                    .Take(neighbours)
                    .Order(),
            ];
        return Check.Build(
            () =>
            {
                var nearest = Work.Map(all.Count, Nearest);
                return Joined([.. all.Select(site => site.Node)], directed, (i, j) => Array.BinarySearch(nearest[j], i) >= 0, all);
            },
            Site.Validate(all),
            Check.That(
                neighbours >= 1 && neighbours < all.Count,
                $"The number of neighbours must be from 1 to {all.Count - 1}, but is {neighbours}."
            )
        );
    }

    private static Fin<Graph> Shape(long size, bool directed, Func<int, int, bool> leads) =>
        Check.Build(
            () => Joined(NodeNames.Numbered((int)size), directed, leads),
            Check.AtLeast(size, 1, "The number of nodes"),
            Limits.CheckNodes(size)
        );

    internal static Graph Joined(ValueList<string> nodes, bool directed, Func<int, int, bool> leads, ValueList<Site>? sites = null) =>
        new(
            nodes,
            Matrix.Create(nodes.Count, nodes.Count, (i, j) => i != j && (leads(i, j) || !directed && leads(j, i)) ? 1 : 0),
            directed,
            sites
        );
}
