namespace GraphSupOU.Functional.Tests;

public class GraphTests
{
    [Fact]
    public void The_standard_shapes_have_their_edges()
    {
        Assert.Equal([new("1", "2"), new("2", "3")], Graph.Path(3).OrThrow().Edges);
        Assert.Equal([new("1", "2"), new("2", "3"), new("3", "1")], Graph.Ring(3, directed: true).OrThrow().Edges);
        Assert.Equal([new("1", "2"), new("1", "3")], Graph.Star(3).OrThrow().Edges);
        Assert.Equal(10, Graph.Complete(5).OrThrow().Edges.Count);
        Assert.Equal(17, Graph.Lattice(3, 4).OrThrow().Edges.Count);
        Assert.Empty(Graph.Ring(1).OrThrow().Edges);
    }

    [SeededProperty]
    public void A_graph_is_rebuilt_from_its_edges(Graph graph) =>
        Assert.Equal(graph, Graph.FromEdges(graph.Edges, graph.IsDirected, graph.Nodes).OrThrow());

    [SeededProperty]
    public void Columns_of_the_normalised_adjacency_sum_to_one_or_zero(Graph graph) =>
        Close.To(
            graph.Adjacency.ToMathNet().ColumnSums().Select(sum => sum > 0 ? 1.0 : 0),
            graph.NormalisedAdjacency.ToMathNet().ColumnSums(),
            1e-14
        );

    [SeededProperty]
    public void The_spectrum_has_the_traces_of_the_powers(Graph graph)
    {
        for (var k = 1; k <= 4; k++)
            Close.To(
                graph.NormalisedAdjacency.ToMathNet().Power(k).Trace(),
                graph.Spectrum.Sum(value => Enumerable.Repeat(value, k).Aggregate((a, b) => a * b).Real),
                1e-10
            );
    }

    [Fact]
    public void An_acyclic_graph_has_radius_zero_and_no_modes()
    {
        var river = Graph.Path(40, directed: true).OrThrow();
        Assert.Equal(0, river.SpectralRadius);
        Assert.Null(river.Modes);
        Assert.Equal(1, Graph.Ring(5, directed: true).OrThrow().SpectralRadius);
    }

    [Fact]
    public void Irish_stations_within_150_km_give_the_shipped_edges()
    {
        var sites = File.ReadLines(Repository.File("data/irish-wind/nodes.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .Select(cells => Site.OnEarth(cells[0], System.Xml.XmlConvert.ToDouble(cells[2]), System.Xml.XmlConvert.ToDouble(cells[3])));
        Assert.Equal(
            Reference.IrishGraph.Adjacency,
            Graph.WithinDistance(sites, 150).OrThrow().AlignTo(Reference.IrishWind.Nodes).OrThrow().Adjacency
        );
    }

    [Fact]
    public void Nearest_neighbours_lead_to_each_site()
    {
        Site[] sites = [new("a", 0, 0), new("b", 1, 0), new("c", 5, 0)];
        Assert.Equal([new("a", "b"), new("b", "a"), new("b", "c")], Graph.NearestNeighbours(sites, 1, directed: true).OrThrow().Edges);
        Assert.Equal([new("a", "b"), new("b", "c")], Graph.NearestNeighbours(sites, 1).OrThrow().Edges);
    }

    [Fact]
    public void Faulty_graphs_are_refused_with_the_nodes_named()
    {
        Fails.With("self-loop", Graph.FromEdges([new("a", "a")]), "'a'");
        Fails.With("invalid-weight", Graph.FromEdges([new("a", "b", -1)]), "'a'", "'b'");
        Fails.With("conflicting-edge", Graph.FromEdges([new("a", "b", 1), new("b", "a", 2)]), "directed");
        Fails.With(
            "asymmetric-adjacency",
            Graph.FromAdjacency(
                Matrix.From(
                    new double[,]
                    {
                        { 0, 1 },
                        { 0, 0 },
                    }
                )
            ),
            "directed"
        );
        Fails.With(
            "node-mismatch",
            Graph.FromEdges([new("Lisbon", "Porto")]).OrThrow().AlignTo(["Porto", "lisbn"]),
            "'lisbn' (did you mean 'Lisbon'?)"
        );
        Fails.With("too-large", Graph.Lattice(100_000, 100_000));
    }

    [Fact]
    public void Generated_models_shrink_to_the_simplest()
    {
        var arbitrary = Arbitraries.Models();
        var model = Reference.Model(Reference.Values["moments"][9]);
        while (arbitrary.Shrinker(model).FirstOrDefault() is { } simpler)
            model = simpler;
        Assert.Equal(
            SupOUModel.Create(Graph.FromEdges([], true, ["3"]).OrThrow(), -0.5, MixingMeasure.OrnsteinUhlenbeck(1).OrThrow()).OrThrow(),
            model
        );
    }
}
