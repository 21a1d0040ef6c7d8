namespace GraphSupOU.Functional;

/// <summary>The least and the greatest value of one node, in its own units.</summary>
/// <param name="Node">The node's name.</param>
/// <param name="Min">Its least value, or null to leave that as it is for all nodes.</param>
/// <param name="Max">Its greatest value, or null likewise.</param>
public sealed record NodeBounds(string Node, double? Min = null, double? Max = null);

/// <summary>
/// The bounds that a caller knows, in the data's own units. Each takes the place of the one that the data show: 0 at a node that is never
/// negative, and a capacity where values crowd against one.
/// </summary>
public record ValueBounds
{
    /// <summary>The rows by which bounds are judged to be in the data's units.</summary>
    private const int RecentRows = 500;

    /// <summary>The least value that any node can take.</summary>
    public double? Min { get; init; }

    /// <summary>The greatest value that any node can take.</summary>
    public double? Max { get; init; }

    /// <summary>The bounds of single nodes, which overrule those.</summary>
    public ValueList<NodeBounds> NodeBounds { get; init; } = [];

    /// <summary>The bounds alone, without the other options of a record that derives from this one.</summary>
    internal ValueBounds Bounds => new() { Min = Min, Max = Max, NodeBounds = NodeBounds };

    internal bool AreGiven => (Min ?? Max) is not null || NodeBounds.Count > 0;

    internal Error? BoundsProblem =>
        Check.Bounds(Min, Max)
        ?? (from each in NodeBounds
            let own = Of(each.Node)
            let problem = Check.Bounds(own.Min, own.Max)
            where problem is not null
            select CodedError.Invalid($"At '{each.Node}': {problem.Message}")).FirstOrDefault();

    /// <summary>The bounds of a node. Where it is named twice, the first that gives a bound counts.</summary>
    internal (double? Min, double? Max) Of(string node) =>
        NodeBounds.Reverse().Where(each => each.Node == node).Aggregate(
            (Min, Max), (later, own) => (own.Min ?? later.Min, own.Max ?? later.Max));

    /// <summary>These bounds, and where they give none some earlier ones.</summary>
    internal ValueBounds Over(ValueBounds earlier) =>
        new()
        {
            Min = Min ?? earlier.Min,
            Max = Max ?? earlier.Max,
            NodeBounds = [.. NodeBounds, .. earlier.NodeBounds.Select(own => new NodeBounds(own.Node, Min ?? own.Min, Max ?? own.Max))],
        };

    /// <summary>The error for a name that is no node.</summary>
    internal Error? CheckNames(ValueList<string> nodes) =>
        NodeNames.Match([.. NodeBounds.Select(each => each.Node).Distinct()], "'min' and 'max'", nodes, "the series", allowSpare: true)
            .FirstError();

    /// <summary>That error, or the one for bounds that do not suit a series.</summary>
    internal Error? CheckAgainst(TimeSeries series) => CheckNames(series.Nodes) ?? CheckAgainstLatest(series);

    /// <summary>The error if over a twentieth of the latest values that have some bounds lie outside them.</summary>
    internal Error? CheckAgainstLatest(TimeSeries series)
    {
        if (!AreGiven)
            return null;
        var latest = series.Restore(Math.Min(series.Rows, RecentRows));
        foreach (var alike in series.Nodes.Index().GroupBy(node => Of(node.Item)))
        {
            double[] seen = [.. alike.SelectMany(node => latest.Column(node.Index)).Where(double.IsFinite)];
            var slack = 1e-9 * seen.Select(Math.Abs).DefaultIfEmpty().Max();
            var where = NodeBounds is [] ? "" : $" at {Wording.Names(alike.Select(node => node.Item))}";
            if (seen.Count(value => value < alike.Key.Min - slack || value > alike.Key.Max + slack) > seen.Length / 20.0)
                return new CodedError(
                    WarningCodes.OutsideBounds,
                    $"The latest data{where} run from {Wording.Number(seen.Min())} to {Wording.Number(seen.Max())}, and many lie outside 'min' and 'max'. "
                        + "Give those in the data's own units."
                );
        }
        return null;
    }
}
