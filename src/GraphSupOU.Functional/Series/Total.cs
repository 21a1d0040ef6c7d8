namespace GraphSupOU.Functional;

/// <summary>A weighted sum of nodes, such as a region's total power.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Nodes">The nodes in it. By default, all.</param>
/// <param name="Weights">Their weights. By default each is 1.</param>
public sealed record Total(string Name, ValueList<string>? Nodes = null, ValueList<double>? Weights = null)
{
    /// <summary>The number of all nodes is not known until a pipeline runs.</summary>
    internal bool IsValid(int? allNodes) =>
        Nodes?.Count != 0
        && (Weights is null || (Weights.All(double.IsFinite) && Weights.Count == (Nodes?.Count ?? allNodes ?? Weights.Count)));

    /// <summary>The weight of each of a model's nodes.</summary>
    internal Fin<double[]> WeightsOf(ValueList<string> all) =>
        NodeNames.Match(Nodes ?? all, $"the total '{Name}'", all, "the series", allowSpare: true).Map(members =>
        {
            var weights = new double[all.Count];
            foreach (var (k, node) in members.Index())
                weights[node] += Weights?[k] ?? 1;
            return weights;
        });
}
