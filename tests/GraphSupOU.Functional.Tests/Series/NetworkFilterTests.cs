using System.Numerics;

namespace GraphSupOU.Functional.Tests;

/// <summary>The filter from a series to its shocks, against plain loops and known processes.</summary>
public class NetworkFilterTests
{
    /// <summary>The model of a path, laid out as if only some share of it had been seen. A daily wave may move in it.</summary>
    private static NetworkMemory Fit(TimeSeries series, Graph graph, double seen = 1, bool hasWave = false)
    {
        var scores = SampleMoments.Of(series).Centred.Copy();
        var gappy = Samples.Series(series.Rows, scores.Rows, (t, node) => t < seen * series.Rows ? series[t, node] : double.NaN);
        var layout = NetworkLayout.Of(scores, graph, gappy, Gaps.Likeness(scores)) with { Waves = hasWave ? [new(1 / 24.0, 24)] : [] };
        return NetworkFit.Of(series.Nodes, layout.Basis.Split(scores), layout);
    }

    private static NetworkFilter FilterOf(NetworkMemory memory, Graph graph) => new(memory, new(graph, graph.Order));

    /// <summary>The three stages, one row at a time, with dense matrices.</summary>
    private static double[] Shocks(NetworkMemory memory, Graph graph, Matrix values)
    {
        var (modes, nodes, leads) = (memory.Modes, values.Rows, memory.Leads);
        var (steady, starts, firsts) = (memory.Filters.Steady, memory.Filters.Starts, Array.Empty<double>());
        var (width, whitener) = (steady[0].Poles.Count / 2, FilterOf(memory, graph).Whitener.ToDense());
        var states = Array.ConvertAll(steady, _ => new Complex[width]);
        List<ValueList<double>> errors = [.. leads.Select(_ => new ValueList<double>(new double[nodes]))];
        List<double> shocks = [];
        for (var t = 0; t < values.Columns; t++)
        {
            var ofModes = modes * values.Column(t);
            double[] channels = [.. ofModes, .. values.Column(t).Zip(modes.Transpose() * ofModes, (all, part) => all - part)];
            firsts = t == 0 ? [.. channels] : firsts;
            foreach (var (channel, own) in steady.Index())
            {
                channels[channel] -= states[channel].Sum(term => term.Real);
                for (var k = 0; k < width; k++)
                    states[channel][k] = new Complex(own.Poles[k], own.Poles[width + k]) * states[channel][k]
                        + new Complex(own.Gains[k], own.Gains[width + k]) * channels[channel];
                channels[channel] += t < starts.Columns ? starts[channel, t] * firsts[channel] : 0;
            }
            errors.Add([.. (modes.Transpose() * channels[..modes.Rows].ToValueList()).Zip(channels[modes.Rows..], (a, b) => a + b)]);
            var led = leads.Select((weights, lag) => weights * errors[^(lag + 2)]).ToArray();
            var left = Vectors.Create(nodes, node => errors[^1][node] - led.Sum(part => part[node]));
            shocks.AddRange(whitener.Times(left));
        }
        return [.. shocks];
    }

    /// <summary>With 3 nodes every channel is a mode; with 7 the nodes have remainders; and with 52 each has its own few sources.</summary>
    [Theory]
    [InlineData(3, 1)]
    [InlineData(7, 1)]
    [InlineData(7, 0.35)]
    [InlineData(52, 1)]
    [InlineData(7, 1, true)]
    public void The_slopes_are_those_of_the_squared_shocks(int nodes, double seen, bool hasWave = false)
    {
        var graph = Graph.Path(nodes, directed: true).OrThrow();
        var memory = Fit(Models.WithJumps(graph, -0.7, Models.Gamma(1.5)).Path(962), graph, seen, hasWave);
        var (x, y) = (Samples.Normal(nodes, 962, 1), Samples.Normal(nodes, 962, 2));
        var slopes = x.Copy();
        FilterOf(memory, graph).ToSlopes(slopes);
        Close.To(Vectors.Dot(Shocks(memory, graph, x), Shocks(memory, graph, y)), Vectors.Dot(slopes.Data, y.Data), 1e-8);
    }

    [Theory]
    [InlineData(6)]
    [InlineData(60)]
    public void The_shocks_of_a_river_with_long_memory_are_independent_and_of_size_1(int nodes)
    {
        var graph = Graph.Path(nodes, directed: true).OrThrow();
        var path = Models.WithJumps(graph, -0.8, Models.Gamma(1.5)).Path(6000);
        var shocks = new Matrix(path.Rows, nodes, Shocks(Fit(path, graph), graph, SampleMoments.Of(path).Centred));
        double Product(int lag, int upstream) =>
            (from t in Enumerable.Range(20, 5980) from node in Enumerable.Range(1, nodes - 1) select shocks[t, node] * shocks[t - lag, node - upstream]).Average();
        Close.To([1, 0, 0, 0, 0, 0, 0], [Product(0, 0), Product(0, 1), Product(1, 0), Product(1, 1), Product(2, 1), Product(5, 0), Product(20, 0)], 0.025);
    }

    [Fact]
    public void The_first_gaps_of_a_node_that_starts_far_from_its_mean_are_not_pulled_towards_it()
    {
        var noise = Samples.Autoregression(500, 3, 0.5, 1);
        var series = Samples.Series(500, 3, (t, node) => node == 0 && t is (1 or 5) ? double.NaN : noise[t, node] + (node == 0 ? t : 0));
        var filled = series.Fill().OrThrow().Estimate;
        Assert.All([1, 5], t => Assert.InRange(filled[t, 0], t - 4, t + 4));
    }

    [Fact]
    public void A_leader_that_is_no_neighbour_gets_its_weight_and_the_others_none()
    {
        var noise = Samples.Normal(5, 4000, 1);
        var errors = Matrix.Create(5, 4000, (node, t) => noise[node, t] + (node == 4 && t >= 2 ? 0.6 * noise[0, t - 2] : 0));
        var graph = Graph.Path(5).OrThrow();
        var leads = LeadFit.Of([errors], 2, LeadSources.For(graph, [0, 1, 2, 3, 4], Gaps.Likeness(errors), 2));
        Close.To(new Matrix(5, 5), leads.ByLag[0].ToDense(), 0.06);
        Close.To(Matrix.Create(5, 5, (node, source) => (node, source) is (4, 0) ? 0.6 : 0), leads.ByLag[1].ToDense(), 0.15);
    }

    [Fact]
    public void The_preconditioner_inverts_whole_rows_of_a_separable_autoregression()
    {
        var (own, common) = (Samples.Autoregression(600, 3, 0.7, 1), Samples.Autoregression(600, 1, 0.7, 2));
        var whole = Samples.Series(600, 3, (t, node) => own[t, node] + 2 * common[t, 0]);
        var filter = FilterOf(Fit(whole, Graph.Path(3).OrThrow()), Graph.Path(3).OrThrow());
        var gaps = new GapPlaces(Samples.Series(600, 3, (t, node) => t is >= 10 and < 14 or 20 ? double.NaN : whole[t, node]));
        Array.Fill(gaps.Persistence, 0.7);
        var precision = filter.Whitener.ToDense().Transpose() * filter.Whitener.ToDense();
        double InTime(int apart) => Math.Abs(apart) switch { 0 => 1 + 0.7 * 0.7, 1 => -0.7, _ => 0 };
        var (cells, solved) = (gaps.Cells, new double[gaps.Cells.Length]);
        var system = Matrix.Create(cells.Length, cells.Length, (i, j) => precision[cells[i] / 600, cells[j] / 600] * InTime(cells[i] % 600 - cells[j] % 600));
        var truth = Samples.Normal(1, cells.Length, 3).Data;
        new GapPreconditioner(filter, gaps).Solve(system.Times(truth), solved);
        Close.To(truth, solved, 1e-7);
    }
}
