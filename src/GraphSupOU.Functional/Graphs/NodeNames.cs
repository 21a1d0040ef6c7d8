using System.Globalization;

namespace GraphSupOU.Functional;

/// <summary>The rules for node names, by which data and graphs are joined.</summary>
internal static class NodeNames
{
    /// <summary>"1", "2", and so on.</summary>
    public static ValueList<string> Numbered(int count) =>
        [.. Enumerable.Range(1, count).Select(i => i.ToString(CultureInfo.InvariantCulture))];

    public static Dictionary<string, int> Index(IEnumerable<string> names)
    {
        var index = new Dictionary<string, int>(StringComparer.Ordinal);
        foreach (var name in names)
            index.TryAdd(name, index.Count);
        return index;
    }

    /// <summary>The nodes' places in the order of their names, which does not depend on the order of the columns.</summary>
    public static int[] ByName(ValueList<string> names) =>
        [.. Enumerable.Range(0, names.Count).OrderBy(node => names[node], StringComparer.Ordinal)];

    public static Error? Validate(ValueList<string> names)
    {
        var repeated = names.GroupBy(name => name).Where(group => group.Count() > 1).Select(group => group.Key).ToArray();
        return Check.AtLeast(names.Count, 1, "The number of nodes")
            ?? Limits.CheckNodes(names.Count)
            ?? Check.That(!names.Any(string.IsNullOrWhiteSpace), "invalid-node-name", $"A node has an empty name. Give every node a name.")
            ?? Check.That(
                repeated.Length == 0,
                "duplicate-node",
                $"More than one node is named {Wording.Names(repeated)}. Give every node its own name."
            );
    }

    /// <summary>Where each wanted name stands among the available ones, or an error that lists the names on one side only.</summary>
    public static Fin<int[]> Match(
        ValueList<string> wanted,
        string wantedSide,
        ValueList<string> available,
        string availableSide,
        bool allowSpare = false
    )
    {
        var index = Index(available);
        string[] absent = [.. wanted.Where(name => !index.ContainsKey(name))],
            spare = [.. available.Except(wanted)];
        if (absent.Length == 0 && (allowSpare || spare.Length == 0))
            return wanted.Select(name => index[name]).ToArray();
        var hinted = absent.Select(
            (name, i) => i < 8 && Wording.Nearest(name, spare) is { } near ? $"'{name}' (did you mean '{near}'?)" : $"'{name}'"
        );
        return new CodedError(
            "node-mismatch",
            $"The nodes of {wantedSide} and {availableSide} differ."
                + (absent.Length > 0 ? $" Only in {wantedSide}: {Wording.List(hinted)}." : "")
                + (spare.Length > 0 && !allowSpare ? $" Only in {availableSide}: {Wording.Names(spare)}." : "")
                + " Make the names agree, or use only the nodes that both have."
        );
    }

    /// <summary>Evenly spaced ones of some nodes or modes, from the first, and no more than a given number.</summary>
    public static T[] Evenly<T>(T[] all, int most) => [.. all.Where((_, rank) => rank % ((all.Length - 1) / most + 1) == 0)];

    /// <summary>Each node's rank in an order.</summary>
    public static int[] Ranks(int[] order) => [.. Enumerable.Range(0, order.Length).OrderBy(rank => order[rank])];
}
