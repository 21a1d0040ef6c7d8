using System.Text.Json.Nodes;

namespace GraphSupOU.IO;

/// <summary>
/// In version 4, a free memory was that of the graph's modes or of the nodes.
/// It had no leads, and gave the family a share of the prediction.
/// The possible values were a list of nodes that are never negative, and hours that are fixed all year.
/// </summary>
internal static class FromModel4
{
    public static void Migrate(JsonCursor old, JsonObject next)
    {
        var graph = ModelReader.ReadGraph(old);
        next["nodeBounds"] = new JsonArray();
        next["possible"] = PossibleJson.Of(PossibleIn(old, graph));
        if (!old["freeMemory"].IsNull)
            AddFreeModel(old, next, graph);
        next.Remove("freeMemory");
        next.Remove("neverNegative");
        ((next["errors"] as JsonObject)?["adaptive"] as JsonObject)?.Remove("pins");
    }

    private static PossibleRule PossibleIn(JsonCursor old, Graph graph)
    {
        var names = (old["neverNegative"].IsNull ? [] : old["neverNegative"].Items).Select(item => item.Text).ToHashSet();
        if (!names.IsSubsetOf(graph.Nodes))
            throw old["neverNegative"].Wrong("a list of the model's nodes");
        PossibleValues OfNode(string node) => new(new(names.Contains(node) ? 0 : double.NegativeInfinity, double.PositiveInfinity), 0);
        ValueList<PossibleValues> byNode = [.. graph.Nodes.Select(OfNode)];
        if (old["errors"]["adaptive"]["pins"] is not { IsNull: false } pins)
            return new(byNode, null);
        var values = pins.ToMatrix(graph.Size, allowGaps: true);
        var allYear = Matrix.Create(values.Rows, values.Columns, (_, _) => IdleHours.Days);
        return new(byNode, new(new(values.Columns, null), null, values, 0 * allYear, allYear, new(new double[graph.Size])));
    }

    private static void AddFreeModel(JsonCursor old, JsonObject next, Graph graph)
    {
        var free = old["freeMemory"];
        var (variances, weights) = (free["variances"].Numbers(graph.Size), free["weights"].ToMatrix(graph.Size));
        var (scales, modes) = free["channels"].Text switch
        {
            "modes" => OfGraphModes(graph, old["modes"]["vectors"].ToMatrix(graph.Size, graph.Size)),
            "nodes" => ([.. variances.Select(Math.Sqrt)], new Matrix(0, graph.Size)),
            _ => throw free["channels"].Wrong("nodes or modes"),
        };
        var units = modes.Rows == 0 ? variances.Span : Vectors.Create(graph.Size, _ => 1);
        var shocks = old["errors"]["residuals"].ToMatrix(graph.Size).RowsOver(scales);
        next["familyShare"] = free["graphShare"].Number;
        next["freeModel"] = new JsonObject
        {
            ["scales"] = Json.Of(scales),
            ["modes"] = Json.Of(modes),
            ["lives"] = Json.Of(free["lives"].Numbers()),
            ["frequencies"] = Json.Of(free["frequencies"].Numbers()),
            ["variances"] = Json.Of(new Matrix(graph.Size, 1, [.. variances]).RowsOver(units).Data),
            ["weights"] = Json.Of(weights.RowsOver(units)),
            ["sources"] = Json.Of(Matrix.Create(graph.Size, 1, (node, _) => node)),
            ["leads"] = Json.Of(new Matrix(graph.Size, 1)),
            ["shockCovariance"] = Json.Of(MatrixProduct.Gram(shocks.View, 1.0 / shocks.Columns)),
        };
        if (graph.Size >= PackedMatrices.FewestNodes)
            PackedMatrices.PackAll(next["freeModel"]!);
    }

    /// <summary>A graph's modes are at right angles once each node is multiplied by the root of its degree.</summary>
    private static (double[] Scales, Matrix Modes) OfGraphModes(Graph graph, Matrix toModes)
    {
        var roots = Array.ConvertAll(GraphModes.Degrees(graph.Adjacency), Math.Sqrt);
        return (Array.ConvertAll(roots, root => 1 / root), toModes.Transpose().RowsOver(roots).Transpose());
    }
}
