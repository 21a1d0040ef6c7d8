using System.Text.Json.Nodes;

namespace GraphSupOU.IO;

/// <summary>The order of the nodes in a saved model, and the modes of its graph, which are slow to work out again.</summary>
internal static class ModesJson
{
    public static JsonObject Of(GraphModes modes) =>
        new() { ["values"] = Json.Of(modes.Values.Select(value => value.Real)), ["vectors"] = Json.Of(Shortened(modes.ToModes)) };

    /// <summary>A large matrix to nine digits, which packs into five eighths of the room.</summary>
    private static Matrix Shortened(Matrix vectors)
    {
        const long Dropped = 1 << 24;
        static double Rounded(double value) =>
            BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(value) + Dropped / 2) & -Dropped);
        return vectors.Rows < PackedMatrices.FewestNodes
            ? vectors
            : new(vectors.Rows, vectors.Columns, Array.ConvertAll(vectors.Data, Rounded));
    }

    /// <summary>The graph as the model was fitted on it.</summary>
    public static Graph Restore(Graph graph, JsonCursor root)
    {
        ValueList<string> names = [.. root["nodeOrder"].Items.Select(node => node.Text)];
        var order = NodeNames.Match(names, "", graph.Nodes, "") is { IsSucc: true } found && names.Count == graph.Size
            ? found.OrThrow()
            : throw root["nodeOrder"].Wrong("a list of all the model's nodes");
        var modes = root["modes"];
        return graph.InOrder(
            order,
            modes.IsNull || graph.IsDirected
                ? null
                : GraphModes.IfOf(graph, [.. modes["values"].Numbers(graph.Size)], modes["vectors"].ToMatrix(graph.Size, graph.Size))
                    ?? throw modes.Wrong("the modes of the model's graph")
        );
    }
}
