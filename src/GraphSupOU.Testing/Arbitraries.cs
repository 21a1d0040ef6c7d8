using FsCheck;
using FsCheck.Fluent;

namespace GraphSupOU.Testing;

/// <summary>
/// Random graphs, mixing measures and models that shrink to simpler ones.
/// Register the class with <c>Arbitrary = [typeof(Arbitraries)]</c>. <see cref="FullArbitraries"/> adds pairs, densities and jumps.
/// </summary>
public static class Arbitraries
{
    /// <summary>Graphs of up to seven nodes: undirected, directed and acyclic, weighted or not, often with isolated nodes.</summary>
    public static Arbitrary<Graph> Graphs() =>
        Arb.From(
            from size in Gen.Choose(1, 7)
            from kind in Gen.Elements("undirected", "undirected", "directed", "acyclic")
            from weight in Gen.Elements(Gen.Constant(1.0), Between(0.1, 3))
            from cells in Gen.OneOf(Gen.Constant(0.0), weight).ArrayOf(size * size)
            select Graph
                .FromAdjacency(Matrix.Create(size, size, (i, j) => i == j || kind == "acyclic" && i > j ? 0
                        : kind == "undirected" ? cells[Math.Min(i, j) * size + Math.Max(i, j)]
                        : cells[i * size + j]), kind != "undirected")
                .OrThrow(),
            Simpler
        );

    /// <summary>Gamma measures with long and short memory, and sums of up to three exponentials.</summary>
    public static Arbitrary<MixingMeasure> Mixings() =>
        Arb.From(
            Gen.OneOf(
                from alpha in Between(1.1, 6)
                from rate in Between(0.3, 4)
                select MixingMeasure.Gamma(alpha, rate).OrThrow(),
                from count in Gen.Choose(1, 3)
                from rates in Between(0.05, 3).ArrayOf(count)
                from sizes in Between(0.1, 1).ArrayOf(count)
                select MixingMeasure.Exponentials(rates, sizes.Select(size => size / sizes.Sum())).OrThrow()
            ),
            Simpler
        );

    /// <summary>Models on those graphs and measures, with |c| up to 0.95 and correlated Gaussian shocks that have a mean.</summary>
    public static Arbitrary<SupOUModel> Models() =>
        Arb.From(
            from graph in Graphs().Generator
            from effect in Between(-0.95, 0.95)
            from mixing in Mixings().Generator
            let d = graph.Nodes.Count
            from mean in Between(-2, 2).ArrayOf(d)
            from cells in Between(-1, 1).ArrayOf(d * d)
            let root = Matrix.Create(d, d, (i, j) => cells[i * d + j])
            select SupOUModel
                .Create(graph, effect, mixing, LevyBasis.Gaussian(mean, root * root.Transpose() + 0.2 * Matrix.Identity(d)).OrThrow())
                .OrThrow(),
            Simpler
        );

    internal static Gen<double> Between(double low, double high) => Gen.Choose(0, 1000).Select(step => low + (high - low) * step / 1000);

    /// <summary>The model with these parts. A measure on pairs keeps its own network effects in place of the one given.</summary>
    internal static SupOUModel ModelOf(Graph graph, double networkEffect, MixingMeasure mixing, LevyBasis? levy) =>
        SupOUModel.Create(graph, mixing is PairMixing pairs ? pairs.MeanNetworkEffect : networkEffect, mixing, levy).OrThrow();

    private static IEnumerable<Graph> Simpler(Graph graph) =>
        graph
            .Nodes.Where(_ => graph.Nodes.Count > 1)
            .Select(node => graph.Subgraph(graph.Nodes.Except([node])).OrThrow())
            .Concat(graph.Edges.Select(edge => Graph.FromEdges(graph.Edges.Except([edge]), graph.IsDirected, graph.Nodes).OrThrow()))
            .Append(Graph.FromEdges(graph.Edges.Select(edge => edge with { Weight = 1 }), graph.IsDirected, graph.Nodes).OrThrow())
            .Except([graph]);

    private static IEnumerable<MixingMeasure> Simpler(MixingMeasure mixing) =>
        new[] { MixingMeasure.OrnsteinUhlenbeck(1).OrThrow(), mixing is GammaMixing ? MixingMeasure.Gamma(2).OrThrow() : mixing }.Except([
            mixing,
        ]);

    private static IEnumerable<SupOUModel> Simpler(SupOUModel model)
    {
        SupOUModel On(Graph graph)
        {
            var kept = graph.Nodes.Select(node => model.Graph.Nodes.ToList().IndexOf(node)).ToArray();
            var levy = LevyBasis.Gaussian(
                kept.Select(i => model.Levy.Mean[i]),
                Matrix.Create(kept.Length, kept.Length, (i, j) => model.Levy.Covariance[kept[i], kept[j]])
            );
            return SupOUModel.Create(graph, model.NetworkEffect, model.Mixing, levy.OrThrow()).OrThrow();
        }

        return Simpler(model.Graph)
            .Select(On)
            .Concat(
                Simpler(model.Mixing).Select(mixing => SupOUModel.Create(model.Graph, model.NetworkEffect, mixing, model.Levy).OrThrow())
            )
            .Append(ModelOf(model.Graph, Math.Truncate(2 * model.NetworkEffect) / 2, model.Mixing, model.Levy))
            .Append(SupOUModel.Create(model.Graph, model.NetworkEffect, model.Mixing).OrThrow())
            .Except([model]);
    }
}
