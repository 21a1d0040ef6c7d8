using System.Text.Json;
using System.Xml;
using System.Xml.Linq;

namespace GraphSupOU.IO;

/// <summary>Graphs in XML and JSON.</summary>
internal static class MarkupGraphs
{
    private const int MostDepth = 64;

    /// <summary>GraphML, as NetworkX, igraph and Gephi write it.</summary>
    public static ListedGraph GraphML(string text)
    {
        var root = Xml(text);
        static IEnumerable<XElement> All(XElement parent, string name) => parent.Descendants().Where(each => each.Name.LocalName == name);
        static int LineOf(XElement element) => ((IXmlLineInfo)element).LineNumber;
        static string Required(XElement element, string name) =>
            (string?)element.Attribute(name) ?? throw ListedGraph.Broken("GraphML", LineOf(element), $"an element has no '{name}'");
        var keys = All(root, "key").DistinctBy(key => Required(key, "id")).ToArray();
        GraphItem Item(XElement element, params string[] ids)
        {
            var attributes = new Dictionary<string, string>();
            foreach (
                var key in keys.Where(key =>
                    ((string?)key.Attribute("for") ?? "all") is var use && (use == "all" || use == element.Name.LocalName)
                )
            )
                if (
                    All(element, "data")
                        .Where(data => Required(data, "key") == Required(key, "id"))
                        .Concat(All(key, "default"))
                        .FirstOrDefault() is
                    { } value
                )
                    attributes[(string?)key.Attribute("attr.name") ?? Required(key, "id")] = value.Value.Trim();
            return new GraphItem(LineOf(element), [.. ids.Select(id => Required(element, id))], attributes);
        }

        if (All(root, "graph").ToArray() is not [var graph] || All(graph, "hyperedge").Any())
            throw ListedGraph.Broken("GraphML", 0, "it does not hold exactly one plain graph");
        var byDefault = (string?)graph.Attribute("edgedefault") == "directed";
        var directions = All(graph, "edge").Select(edge => edge.Attribute("directed") is { } own ? own.Value is "true" or "1" : byDefault);
        return directions.Distinct().Count() > 1
            ? throw ListedGraph.Broken("GraphML", 0, "some edges are directed and some are not")
            : new ListedGraph(
                [.. All(graph, "node").Select(node => Item(node, "id"))],
                [.. All(graph, "edge").Select(edge => Item(edge, "source", "target"))],
                directions.FirstOrDefault(byDefault)
            );
    }

    /// <summary>The JSON of NetworkX's node_link_data and adjacency_data, and of D3.</summary>
    public static ListedGraph NodeLink(string text)
    {
        static InputException Other() =>
            ListedGraph.Broken("JSON", 0, "not a graph with 'nodes' and 'links' as NetworkX's node_link_data writes it");
        static JsonElement[]? List(JsonElement parent, string name) =>
            parent.TryGetProperty(name, out var list) && list.ValueKind == JsonValueKind.Array ? [.. list.EnumerateArray()] : null;
        static GraphItem Item(JsonElement element, Func<Dictionary<string, string>, string?[]> takeIds)
        {
            var attributes =
                element.ValueKind == JsonValueKind.Object
                    ? element
                        .EnumerateObject()
                        .DistinctBy(entry => entry.Name)
                        .ToDictionary(entry => entry.Name, entry => entry.Value.ToString())
                    : throw Other();
            return new GraphItem(0, Array.ConvertAll(takeIds(attributes), id => id ?? throw Other()), attributes);
        }
        static string? Take(Dictionary<string, string> attributes, string key) => attributes.Remove(key, out var value) ? value : null;

        using var document = Json(text);
        var root = document.RootElement;
        GraphItem[] nodes =
        [
            .. (List(root, "nodes") ?? throw Other()).Select(
                (node, place) => Item(node, own => [Take(own, "id") ?? Invariant($"{place}")])
            ),
        ];
        var edges =
            (List(root, "links") ?? List(root, "edges"))?.Select(link => Item(link, own => [Take(own, "source"), Take(own, "target")]))
            ?? List(root, "adjacency")?.Zip(nodes, (one, other) => (First: one, Second: other)).SelectMany(pair =>
                (pair.First.ValueKind == JsonValueKind.Array ? pair.First : throw Other())
                    .EnumerateArray()
                    .Select(link => Item(link, own => [pair.Second.Ids[0], Take(own, "id")]))
            );
        var isDirected = root.TryGetProperty("directed", out var directed) ? directed.ValueKind == JsonValueKind.True : (bool?)null;
        return new ListedGraph(nodes, [.. edges ?? throw Other()], isDirected);
    }

    private static XElement Xml(string text)
    {
        try
        {
            XmlReader Open() => XmlReader.Create(new StringReader(text.TrimStart()), new() { DtdProcessing = DtdProcessing.Ignore });
            using (var depths = Open())
                while (depths.Read())
                    if (depths.Depth > MostDepth)
                        throw ListedGraph.Broken("GraphML", 0, $"it is nested more than {MostDepth} deep");
            using var reader = Open();
            return XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException fault)
        {
            throw ListedGraph.Broken("GraphML", fault.LineNumber, "its XML is cut off or damaged");
        }
    }

    private static JsonDocument Json(string text)
    {
        try
        {
            return JsonDocument.Parse(text);
        }
        catch (JsonException fault)
        {
            throw ListedGraph.Broken("JSON", (int)(fault.LineNumber ?? 0) + 1, "it is cut off or damaged");
        }
    }
}
