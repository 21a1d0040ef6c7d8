namespace GraphSupOU.Functional;

/// <summary>A weighted sum of nodes, such as a region's total power.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Nodes">The nodes in it. By default all, with any sites.</param>
/// <param name="Weights">Their weights. By default each is 1.</param>
public sealed record Total(string Name, ValueList<string>? Nodes = null, ValueList<double>? Weights = null)
{
    internal static FormattableString Needs =>
        $"Each total needs some nodes, and one finite weight for each. A mean's weights must add up to more than 0.";

    /// <summary>Whether it is divided by the sum of its weights, as suits temperatures or concentrations.</summary>
    public bool IsMean { get; init; }

    /// <summary>It as it stands in a sentence.</summary>
    internal string InWords => $"the {(IsMean ? "average" : "total")} '{Name}'";

    /// <summary>The number of all nodes is not known until a pipeline runs.</summary>
    internal bool IsValid(int? allNodes) =>
        Nodes?.Count != 0
        && !(IsMean && Weights?.Sum() <= 0)
        && (Weights is null || (Weights.All(double.IsFinite) && Weights.Count == (Nodes?.Count ?? allNodes ?? Weights.Count)));

    /// <summary>The weight of each of a model's nodes.</summary>
    internal Fin<double[]> WeightsOf(ValueList<string> all) =>
        NodeNames.Match(Nodes ?? all, $"the total '{Name}'", all, "the series", allowSpare: true).Map(members =>
        {
            var weights = new double[all.Count];
            foreach (var (k, node) in members.Index())
                weights[node] += Weights?[k] ?? 1;
            return IsMean ? Vectors.Scaled(1 / Vectors.Sum(weights), weights) : weights;
        });
}
