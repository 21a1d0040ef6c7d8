namespace GraphSupOU.IO;

/// <summary>What sets a table of river reaches apart from other lists of edges: outlets, and reaches that have no gauge.</summary>
internal static class Rivers
{
    /// <summary>
    /// Tells an outlet, or the top of a stream, from a node. Tables mark those with a blank, 0 or a negative number.
    /// A 0 stays a node if the series has it, if it may be the first of nodes that are numbered from 0, or if outlets have another mark.
    /// </summary>
    public static Func<string, bool> Markers(Edge[] edges, bool isRiver, GraphOptions options)
    {
        static bool IsNoNode(string name) => NumberReader.IsMissing(name, []) || name is "-1" or "-999" or "-9999";
        var starts = edges.Select(edge => edge.From).ToHashSet();
        var nodes = starts.Union(edges.Select(edge => edge.To)).ToArray();
        var mayCountFromZero =
            options.Nodes is null || (nodes.Length == options.Nodes.Count && nodes.All(name => Timestamps.Number(name) < nodes.Length));
        var markers = nodes.Where(name =>
            options.Nodes?.Contains(name) != true
            && (isRiver || (options.Directed && !starts.Contains(name)))
            && (IsNoNode(name) || (name == "0" && (isRiver ? !IsReach(name) : !mayCountFromZero)))
        );
        bool IsReach(string name) =>
            edges.Count(edge => edge.From == name) == 1
                && ((mayCountFromZero && nodes.Contains("1")) || edges.Any(edge => IsNoNode(edge.To)));
        return markers.ToHashSet().Contains;
    }

    /// <summary>
    /// The edges under the names in another column, if that is where the series' nodes are: a table may link its reaches by one
    /// kind of id, and name their gauges by another. An edge to a reach with no row of its own leaves the table, and is dropped.
    /// </summary>
    public static Edge[] ByGauge(Edge[] edges, string[] gauges)
    {
        string Name(int row) => NumberReader.IsMissing(gauges[row], []) ? $"reach {edges[row].From}" : gauges[row];
        var rows = Enumerable.Range(0, edges.Length);
        var names = rows.ToLookup(row => edges[row].From, Name);
        return [.. rows.SelectMany(row => names[edges[row].To].Distinct().Select(to => new Edge(Name(row), to, edges[row].Weight)))];
    }

    /// <summary>
    /// The edges between some nodes, with each joined to the next of them downstream, through any others. Such an edge has
    /// the weight of its first stretch, or the sum of their distances. Null if the edges form a cycle, and so are no river.
    /// </summary>
    public static Edge[]? Through(IEnumerable<Edge> edges, ValueList<string> nodes, bool areDistances)
    {
        var leaving = edges.Where(edge => edge.Weight > 0).ToLookup(edge => edge.From);
        if (HasCycle(leaving))
            return null;
        var kept = nodes.ToHashSet();
        IEnumerable<Edge> From(string node)
        {
            var ahead = new PriorityQueue<Edge, double>(leaving[node].Select(edge => (edge, areDistances ? edge.Weight : 0)));
            var seen = new System.Collections.Generic.HashSet<string>();
            while (ahead.TryDequeue(out var path, out var length))
                if (seen.Add(path.To) && !kept.Contains(path.To))
                    ahead.EnqueueRange(
                        leaving[path.To].Select(next => (path with { To = next.To }, length + (areDistances ? next.Weight : 1)))
                    );
                else if (kept.Contains(path.To))
                    yield return areDistances ? path with { Weight = length } : path;
        }
        return [.. nodes.SelectMany(node => From(node).DistinctBy(edge => edge.To))];
    }

    /// <summary>Takes away the nodes that nothing flows into, again and again. Only a cycle can keep any from being taken.</summary>
    private static bool HasCycle(ILookup<string, Edge> leaving)
    {
        var inflows = leaving.SelectMany(edges => edges).CountBy(edge => edge.To).ToDictionary();
        var sources = new Stack<string>(leaving.Select(edges => edges.Key).Where(node => !inflows.ContainsKey(node)));
        while (sources.TryPop(out var node))
            foreach (var edge in leaving[node])
                if (--inflows[edge.To] == 0)
                    sources.Push(edge.To);
        return inflows.Values.Any(count => count > 0);
    }
}
