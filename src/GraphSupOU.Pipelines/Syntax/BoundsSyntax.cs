using System.Text.Json.Nodes;

namespace GraphSupOU.Pipelines;

/// <summary>The keys 'min' and 'max', and 'above' and 'below'. Each is one number for all nodes, or numbers by node.</summary>
internal static class BoundsSyntax
{
    private const string Label = "a number, or numbers by node such as north=847,south=120";

    private static readonly Shape<ValueList<KeyValuePair<string, double>>> Mapping = Shape.Number.ByName();

    private static readonly Shape<ValueList<KeyValuePair<string, double>>> Line = Shape.Scalar(Label, new(), Parse);

    /// <summary>Numbers by the node's name. That for all nodes has no name.</summary>
    private static readonly Shape<ValueList<KeyValuePair<string, double>>> ByNode = new(
        Label,
        () => new() { ["anyOf"] = new JsonArray(new JsonObject { ["type"] = Json.Of(["number", "string"]) }, Mapping.Schema()) },
        (node, what, checker) => (node is YamlMap ? Mapping : Line).Read(node, what, checker)
    );

    /// <summary>Some options with the bounds that a step gives.</summary>
    public static T Read<T>(SectionReader options, T others)
        where T : ValueBounds
    {
        var least = options.Maybe(
            "min", ByNode, "The least value, for all nodes or as north=0,south=-5. By default 0 at a node that is never negative.") ?? [];
        var most = options.Maybe(
            "max", ByNode, "The greatest value, for all nodes or as north=847,south=120. By default a capacity that the data show.") ?? [];
        var named = least.Concat(most).Select(each => each.Key).Except([""]);
        return others with
        {
            Min = Of(least, ""),
            Max = Of(most, ""),
            NodeBounds = [.. named.Select(node => new NodeBounds(node, Of(least, node), Of(most, node)))],
        };
    }

    /// <summary>The thresholds that a step gives.</summary>
    /// <param name="options">Its options.</param>
    /// <param name="gives">What it gives for them, as the start of a sentence.</param>
    public static ValueList<Threshold> Thresholds(SectionReader options, string gives)
    {
        IEnumerable<Threshold> On(Side side) =>
            from given in options.Maybe(
                Json.Word(side), ByNode.OneOrMore(), $"{gives} {Json.Word(side)} this value: one for all, or by name as north=50,all=300.")
                    ?? []
            from each in given ?? []
            select new Threshold(side, each.Value, each.Key == "" ? null : each.Key);
        return [.. On(Side.Above), .. On(Side.Below)];
    }

    private static double? Of(ValueList<KeyValuePair<string, double>> given, string node) =>
        given.Where(each => each.Key == node).Select(each => (double?)each.Value).FirstOrDefault();

    /// <summary>Two bare numbers would be a decimal comma, or thousands, and are refused. So is a node that is named twice.</summary>
    private static (bool Valid, ValueList<KeyValuePair<string, double>> Bounds) Parse(string text)
    {
        ValueList<KeyValuePair<string, double>> bounds =
        [
            .. from part in text.Split(',')
               let sign = part.LastIndexOf('=')
               let node = Cells.Name(part[..Math.Max(sign, 0)].Trim())
               select KeyValuePair.Create(node, Shape.TryNumber(part[(sign + 1)..], out var value) ? value : double.NaN),
        ];
        var areDistinct = bounds.DistinctBy(each => each.Key).Count() == bounds.Count;
        return (areDistinct && bounds.All(each => double.IsFinite(each.Value)) && bounds.Skip(1).All(each => each.Key != ""), bounds);
    }
}
