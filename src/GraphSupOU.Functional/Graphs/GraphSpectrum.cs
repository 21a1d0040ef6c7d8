using System.Numerics;

namespace GraphSupOU.Functional;

/// <summary>The eigenvalues of a graph's normalised adjacency matrix.</summary>
internal static class GraphSpectrum
{
    /// <summary>
    /// A directed graph is block triangular in its strongly connected components, so each is solved alone.
    /// That makes the zeros of an acyclic part exact, where QR on the whole would scatter them by ε^(1/depth).
    /// </summary>
    public static ValueList<Complex> Of(Graph graph)
    {
        if (!graph.IsDirected)
            return [.. graph.Modes!.Values];
        var dense = graph.Averaging.ToDense();
        return [.. StrongComponents(graph.Averaging).SelectMany(nodes => GeneralEigen.Values(dense.Among(nodes)))];
    }

    /// <summary>Tarjan's algorithm, with an explicit stack so that a long river cannot overflow the real one.</summary>
    private static IEnumerable<List<int>> StrongComponents(SparseMatrix links)
    {
        const int Assigned = int.MaxValue;
        int[] order = new int[links.Size],
            lowest = new int[links.Size],
            nextLink = new int[links.Size];
        Stack<int> path = new(),
            open = new();
        var visited = 0;
        foreach (var root in Enumerable.Range(0, links.Size).Where(node => order[node] == 0))
            for (path.Push(root); path.TryPeek(out var node);)
            {
                if (order[node] == 0)
                {
                    order[node] = lowest[node] = ++visited;
                    open.Push(node);
                }
                if (nextLink[node] < links.ColumnsOf(node).Count)
                {
                    var other = links.ColumnsOf(node)[nextLink[node]];
                    if (order[other] == 0)
                        path.Push(other);
                    else
                        (lowest[node], nextLink[node]) = (Math.Min(lowest[node], lowest[other]), nextLink[node] + 1);
                    continue;
                }
                path.Pop();
                if (lowest[node] != order[node])
                    continue;
                var component = new List<int>();
                while (lowest[node] != Assigned)
                {
                    component.Add(open.Pop());
                    lowest[component[^1]] = Assigned;
                }
                yield return component;
            }
    }
}
