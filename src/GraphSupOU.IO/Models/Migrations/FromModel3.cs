using System.Text.Json.Nodes;

namespace GraphSupOU.IO;

/// <summary>In version 3, the nodes were taken in the order of their names, and the graph's modes as they came in that order.</summary>
internal static class FromModel3
{
    public static void Migrate(JsonCursor old, JsonObject next)
    {
        var graph = ModelReader.ReadGraph(old);
        next["nodeOrder"] = Json.Of(graph.Order.Select(node => graph.Nodes[node]));
        next["modes"] = graph.IsDirected || graph.Averaging.Count == 0 ? null : ModesJson.Of(graph.PlainModes!);
    }
}
