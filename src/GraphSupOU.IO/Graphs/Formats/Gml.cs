using System.Text.RegularExpressions;

namespace GraphSupOU.IO;

/// <summary>The Graph Modelling Language: keys, each followed by a number, a quoted text or more keys in square brackets.</summary>
internal static partial class Gml
{
    public static bool Starts(string text) => text.Contains('[') && Opening().IsMatch(text);

    public static ListedGraph Read(string text)
    {
        List<GraphItem> nodes = [], edges = [];
        var open = new Stack<(string Key, int Line, Dictionary<string, string> Values)>();
        var (line, isDirected) = (1, false);
        string? key = null;
        foreach (var token in Token().Matches(text).Select(match => match.Value))
        {
            line += token.Count('\n');
            if (token[0] is '\n' or '#')
                continue;
            if (token == "]")
            {
                if (!open.TryPop(out var block) || key is not null)
                    throw ListedGraph.Broken("GML", line, "a bracket closes too early");
                string Id(string name) =>
                    block.Values.Remove(name, out var id) ? id : throw ListedGraph.Broken("GML", block.Line, $"an item has no '{name}'");
                if (open.Count == 1 && block.Key is "node" or "edge")
                    (block.Key == "node" ? nodes : edges).Add(
                        new(block.Line, block.Key == "node" ? [Id("id")] : [Id("source"), Id("target")], block.Values)
                    );
                isDirected |= open.Count == 0 && block.Values.GetValueOrDefault("directed") == "1";
            }
            else if (key is not null && token == "[")
                open.Push((key, line, []));
            else if (key is not null && open.TryPeek(out var block))
                block.Values[key] = System.Net.WebUtility.HtmlDecode(token.Trim('"'));
            key = key is null && token != "]" ? token : null;
        }
        return open.Count == 0 ? new ListedGraph([.. nodes], [.. edges], isDirected) : throw ListedGraph.Broken("GML", 0, "it is cut off");
    }

    [GeneratedRegex(@"^((#|Creator|Version).*\n\s*)*graph\s*\[")]
    private static partial Regex Opening();

    [GeneratedRegex(@"""[^""]*""|#.*|[\[\]\n]|[^\s\[\]]+")]
    private static partial Regex Token();
}
