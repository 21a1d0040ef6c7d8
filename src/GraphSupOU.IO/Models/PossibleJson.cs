using System.Text.Json.Nodes;

namespace GraphSupOU.IO;

/// <summary>The possible values in a saved model. A null stands for no bound, or for an hour that is never idle.</summary>
internal static class PossibleJson
{
    public static JsonObject Of(PossibleRule rule) =>
        new()
        {
            ["bounds"] = Json.List(rule.ByNode, node => Json.Of([node.Bounds.Lower, node.Bounds.Upper])),
            ["steps"] = Json.Of(rule.ByNode.Select(node => node.Step)),
            ["idle"] = rule.Idle is not { } idle ? null : new JsonObject
            {
                ["values"] = Json.Of(idle.Values),
                ["firstDays"] = Json.Of(idle.FirstDays),
                ["dayCounts"] = Json.Of(idle.DayCounts),
                ["margins"] = Json.Of(idle.Margins),
            },
        };

    public static JsonArray Of(ValueList<NodeBounds> bounds) =>
        Json.List(bounds, own => new JsonObject { ["node"] = own.Node, ["min"] = own.Min, ["max"] = own.Max });

    public static JsonArray? Of(ValueList<NodeSizes> sizes) =>
        sizes is [] ? null : Json.List(sizes, own =>
            Json.Of(new[] { own.Long, own.Brief }.SelectMany(each => new[] { each.LeastPeak, each.MostSize, each.MostChange })));

    public static ValueList<NodeSizes> ReadSizes(JsonCursor item, int nodes) =>
        item.IsNull ? []
        : [.. item.ToMatrix(nodes, 6).Data.Chunk(6).Select(own => new NodeSizes(new(own[0], own[1], own[2]), new(own[3], own[4], own[5])))];

    public static ValueList<NodeBounds> ReadBounds(JsonCursor list) =>
        [.. list.Items.Select(item => new NodeBounds(item["node"].Text, item["min"].MaybeNumber, item["max"].MaybeNumber))];

    public static PossibleRule Read(JsonCursor item, int nodes, TimeAxis? time)
    {
        var (bounds, steps) = (item["bounds"].ToMatrix(nodes, 2, allowGaps: true), item["steps"].Numbers(nodes));
        PossibleValues OfNode(double step, int node)
        {
            var own = new Interval(
                double.MaxNumber(bounds[node, 0], double.NegativeInfinity), double.MinNumber(bounds[node, 1], double.PositiveInfinity));
            return own.Lower > own.Upper ? throw item["bounds"].Wrong("a least and then a greatest value for each node")
                : step < 0 ? throw item["steps"].Wrong("at least 0")
                : new(own, step);
        }
        return new([.. steps.Select(OfNode)], item["idle"].IsNull ? null : ReadIdle(item["idle"], nodes, time));
    }

    private static IdleHours ReadIdle(JsonCursor item, int nodes, TimeAxis? time)
    {
        var values = item["values"].ToMatrix(nodes, allowGaps: true);
        Matrix Days(string key) =>
            item[key].ToMatrix(nodes, values.Columns) is var days && days.Data.All(day => day is >= 0 and <= IdleHours.Days)
                ? days
                : throw item[key].Wrong($"from 0 to {IdleHours.Days}");
        var margins = item["margins"].Numbers(nodes);
        return margins.Any(margin => margin < 0)
            ? throw item["margins"].Wrong("at least 0")
            : new(Cycle.Of(values.Columns, time), Cycle.YearOf(time), values, Days("firstDays"), Days("dayCounts"), margins);
    }
}
