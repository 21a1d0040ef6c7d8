namespace GraphSupOU.Functional.Tests;

/// <summary>Other names, another order of the columns and another unit change nothing. CI runs these at a narrower vector width too.</summary>
public class SamenessTests
{
    /// <summary>Graphs with repeated eigenvalues, and a river, which has no modes.</summary>
    private static readonly Graph[] Graphs =
        [Graph.Lattice(3, 3).OrThrow(), Graph.Star(6).OrThrow(), Graph.Ring(6).OrThrow(), Graph.Path(4, directed: true).OrThrow()];

    [SeededProperty(MaxTest = 1)]
    public void Fits_findings_and_forecasts_are_the_same(DoNotSize<int> seed) =>
        Assert.All(Graphs.Index(), graph => Same(graph.Item, seed.Item, hasGaps: graph.Index == 2, answers => answers.Fit()));

    [SeededProperty(MaxTest = 1)]
    public void Backtests_are_the_same(DoNotSize<int> seed) => Same(Graphs[1], seed.Item, hasGaps: false, answers => answers.Backtest());

    [SeededProperty(MaxTest = 2)]
    public void Filled_gaps_outlooks_and_records_are_the_same(DoNotSize<int> seed) =>
        Same(Graphs[1], seed.Item, hasGaps: true, answers => [.. answers.Fill(), .. answers.Outlook(), .. answers.Generate()]);

    [SeededProperty(MaxTest = 1)]
    public void They_are_the_same_on_more_nodes_than_any_sample_of_nodes_holds(DoNotSize<int> seed) =>
        Same(Graph.Lattice(8, 9).OrThrow(), seed.Item, hasGaps: false, answers => answers.Fit());

    [Fact]
    public void The_modes_that_an_order_settles_are_still_modes_and_keep_to_one_part_of_the_graph()
    {
        Edge[] edges = [new("1", "2"), new("1", "3"), new("1", "4"), new("5", "6"), new("5", "7")];
        var graph = Graph.FromEdges(edges, nodes: NodeNames.Numbered(8)).OrThrow().InOrder([3, 7, 0, 5, 1, 6, 2, 4]);
        var modes = graph.Modes;
        Close.To(Matrix.Identity(8), modes.ToNodes * modes.ToModes, 1e-12);
        Close.To(graph.NormalisedAdjacency.Transpose(), modes.ToNodes * Matrix.FromDiagonal(modes.Values.Select(value => value.Real)) * modes.ToModes, 1e-11);
        Assert.All(Enumerable.Range(0, 8), mode =>
            Assert.Single(new[] { 0..4, 4..7, 7..8 }, part => Vectors.Norm(modes.ToModes.RowSpan(mode)[part]) > 1e-9));
    }

    private static void Same(Graph graph, int seed, bool hasGaps, Func<EveryAnswer, IEnumerable<(string Name, double[] Values)>> ask)
    {
        var (random, size) = (new Random(seed), graph.Nodes.Count);
        var series = EveryAnswer.Flows(graph, 240, random.Next(), hasGaps);
        int[] names = [.. Enumerable.Range(0, size)], columns = [.. names];
        random.Shuffle(names);
        random.Shuffle(columns);
        ValueList<string> renamed = [.. names.Select(number => $"gauge {number}")];
        var unit = Math.Pow(10, 8 * random.NextDouble() - 4);
        var other = TimeSeries.Create(columns.Select(k => renamed[k]), Matrix.Create(series.Rows, size, (t, k) => unit * series[t, columns[k]]), time: series.Time);
        var given = ask(new(series, graph, series.Nodes));
        var changed = ask(new(other.OrThrow(), Graph.FromAdjacency(graph.Adjacency, graph.IsDirected, renamed).OrThrow(), renamed, unit));
        Assert.All(given.Zip(changed, (one, two) => (one.Name, One: one.Values, Two: two.Values)), answer =>
            Close.To(answer.One.Select(Math.Asinh), answer.Two.Select(Math.Asinh), 1e-4));
    }
}
