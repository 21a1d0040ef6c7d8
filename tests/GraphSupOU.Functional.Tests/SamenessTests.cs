namespace GraphSupOU.Functional.Tests;

/// <summary>Other names, another order of the columns and another unit change nothing. CI runs these at a narrower vector width too.</summary>
public class SamenessTests
{
    /// <summary>Graphs with repeated eigenvalues, and a river, which has no modes.</summary>
    private static readonly Graph[] Graphs =
        [Graph.Lattice(3, 3).OrThrow(), Graph.Star(6).OrThrow(), Graph.Ring(6).OrThrow(), Graph.Path(4, directed: true).OrThrow()];

    [SeededProperty(MaxTest = 1)]
    public void Fits_findings_and_forecasts_are_the_same(DoNotShrink<DoNotSize<int>> seed) =>
        Assert.All(Graphs.Index(), graph => Same(graph.Item, seed.Item.Item, hasGaps: graph.Index == 2, answers => answers.Fit()));

    [SeededProperty(MaxTest = 1)]
    public void Backtests_are_the_same(DoNotShrink<DoNotSize<int>> seed) => Same(Graphs[1], seed.Item.Item, hasGaps: false, answers => answers.Backtest());

    [SeededProperty(MaxTest = 2)]
    public void Filled_gaps_outlooks_and_records_are_the_same(DoNotShrink<DoNotSize<int>> seed) =>
        Same(Graphs[1], seed.Item.Item, hasGaps: true, answers => [.. answers.Fill(), .. answers.Outlook(), .. answers.Generate()]);

    [SeededProperty(MaxTest = 1)]
    public void They_are_the_same_on_more_nodes_than_any_sample_of_nodes_holds(DoNotShrink<DoNotSize<int>> seed) =>
        Same(Graph.Lattice(8, 9).OrThrow(), seed.Item.Item, hasGaps: false, answers => answers.Fit());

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

    [Fact]
    public void Nodes_that_are_zero_but_for_one_row_are_ordered_by_that_row_and_not_by_name()
    {
        var values = Matrix.Create(5000, 3, (t, node) => t == 1 + 5 * node ? 1 : 0);
        Assert.Equal(TimeSeries.Create(["a", "b", "c"], values).OrThrow().Order, TimeSeries.Create(["c", "b", "a"], values).OrThrow().Order);
    }

    [Fact]
    public void Calm_and_rough_spells_of_whole_numbers_are_the_same_in_any_unit()
    {
        var random = new Random(1);
        var counts = Vectors.Create(400, _ => random.Next(4));
        Assert.Equal(Scores.Spells([.. counts], new(50, 400)), Scores.Spells([.. Vectors.Scaled(0.0137, counts)], new(50, 400)));
    }

    [Fact]
    public void A_solve_that_stops_early_does_not_magnify_rounding()
    {
        var diagonal = Vectors.Create(200, i => i < 10 ? Math.Pow(3, i + 1) : 0.01 + i / 200.0);
        double[] Solve(double size) =>
            Vectors.Scaled(1 / size, Krylov.SolveDefinite(
                (x, image) => Vectors.Create(200, i => diagonal[i] * x[i]).CopyTo(image, 0),
                (x, same) => x.CopyTo(same, 0),
                Vectors.Create(200, _ => size),
                goal: 0,
                mostIterations: 20
            ).Solution);
        Close.To(Solve(1), Solve(0.0137), 1e-9);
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

        // The ends of an estimate's interval rest on numerical derivatives, which magnify rounding.
        Assert.All(given.Zip(changed, (one, two) => (one.Name, One: one.Values, Two: two.Values)), answer =>
            Close.To(answer.One.Select(Math.Asinh), answer.Two.Select(Math.Asinh), answer.Name == "estimates" ? 1e-4 : 1e-6));
    }
}
