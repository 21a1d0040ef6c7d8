namespace GraphSupOU.Functional.Tests;

public class FindingTests
{
    private static readonly Graph Lattice = Graph.Lattice(3, 4).OrThrow();
    private static readonly WhittleEstimator Auto = new(MixingFamily.Auto);

    [Fact]
    public void D_minimises_the_local_Whittle_loss_of_a_plain_transform()
    {
        var series = Samples.Autoregression(300, 2, 0.7, 1);
        var profile = series.MemoryProfile().OrThrow();
        var count = profile.Pooled[^1].Frequencies;
        double Power(int node, int k) =>
            Math.Pow(series.Column(node).Select((x, t) => x * Math.Cos(2 * Math.PI * k * t / 300)).Sum(), 2)
            + Math.Pow(series.Column(node).Select((x, t) => x * Math.Sin(2 * Math.PI * k * t / 300)).Sum(), 2);
        var powers = new[] { 0, 1 }.Select(node => Enumerable.Range(1, count).Select(k => Power(node, k)).ToArray()).ToArray();
        double Loss(double[] power, double d) =>
            Math.Log(power.Select((value, k) => value * Math.Pow(k + 1, 2 * d)).Average())
            - 2 * d * power.Select((_, k) => Math.Log(k + 1)).Average();
        var grid = Enumerable.Range(0, 1000).Select(i => i / 1000.0).ToArray();
        Assert.Equal(grid.MinBy(d => Loss(powers[0], d) + Loss(powers[1], d)), profile.Pooled[^1].D, 1e-3);
        Assert.Equal(grid.MinBy(d => Loss(powers[1], d)), profile.ByNode[1][^1].D, 1e-3);
    }

    [Fact]
    public void The_intervals_of_d_cover_when_nodes_move_together()
    {
        bool Covers(int seed)
        {
            var noise = Samples.Normal(1000, 7, seed);
            return Samples.Series(1000, 6, (t, node) => noise[t, node] + noise[t, 6]).MemoryProfile().OrThrow().Middle.Interval.Contains(0);
        }
        Assert.InRange(Enumerable.Range(0, 200).Count(Covers), 180, 198);
    }

    [Theory]
    [InlineData(1.4, Sampling.Average, Verdict.Yes)]
    [InlineData(5, Sampling.Point, Verdict.No)]
    public void The_memory_is_judged_with_its_span(double alpha, Sampling sampling, Verdict verdict)
    {
        var path = Path(alpha, sampling);
        var hourly = TimeSeries.Create(
            path.Nodes,
            path.ToMatrix(),
            time: TimeAxis.Every(TimeSpan.FromHours(1), new DateTime(2024, 1, 1)).OrThrow()
        );
        var fit = Auto.Fit(hourly.OrThrow(), Lattice).OrThrow();
        Assert.Equal((verdict, sampling), (fit.Findings[0].Verdict, fit.Sampling));
        Assert.Contains("6.2 days", fit.Findings[0].Summary);
    }

    [Fact]
    public void Removing_a_trend_never_makes_the_answer_No()
    {
        var detrended = Samples.StlWithTrend(10).Remainder(Path(1.4, Sampling.Point)).OrThrow();
        Assert.Equal(Verdict.Yes, Auto.Fit(detrended, Lattice).OrThrow().Findings[0].Verdict);
        var named = new WhittleEstimator(MixingFamily.GammaRate).Fit(detrended, Lattice).OrThrow().Findings[0];
        Assert.Equal(Verdict.Yes, named.Verdict);
        var paper = new TwoStepEstimator(MixingFamily.OrnsteinUhlenbeck).Fit(detrended, Lattice).OrThrow().Findings[0];
        Assert.Equal(Verdict.Unclear, paper.Verdict);
        Assert.Contains("not tested", paper.Summary);
    }

    [Fact]
    public void Very_long_memory_is_told_from_a_random_walk_and_from_level_shifts()
    {
        Assert.Equal(Verdict.Yes, Auto.Fit(Path(1.03, Sampling.Point), Lattice).OrThrow().Findings[0].Verdict);
        Assert.Contains("not look stationary", Auto.Fit(Samples.Autoregression(3000, 6, 1, 1)).OrThrow().Findings[0].Summary);
        var noise = Samples.Normal(3000, 6, 2);
        var shifted = Samples.Series(3000, 6, (t, node) =>
            noise[t, node] + (t > 400 * (node + 1) ? 0.4 : 0) - (t > 2900 - 300 * node ? 0.3 : 0)
        );
        Assert.Contains("shifts in level", Auto.Fit(shifted).OrThrow().Findings[0].Summary);
    }

    [Fact]
    public void Only_the_true_graph_beats_its_shuffles_and_wins_a_comparison()
    {
        var path = Path(2.5, Sampling.Point);
        var names = Lattice.Nodes.ToArray();
        new Random(4).Shuffle(names);
        Dictionary<string, Graph> graphs = new()
        {
            ["shuffled"] = Graph.FromAdjacency(Lattice.Adjacency, nodes: names).OrThrow(),
            ["true"] = Lattice,
            ["complete"] = Graph.Complete(12).OrThrow(),
        };
        var scores = path.CompareGraphs(graphs, _ => new WhittleEstimator(MixingFamily.Gamma)).OrThrow();
        Finding Of(string name) => scores.Single(score => score.Name == name).Fit.Findings[1];
        Assert.Equal(("true", Verdict.Yes), (scores[0].Name, Of("true").Verdict));
        Assert.Contains("any graph would do", Of("shuffled").Summary);
        Assert.Contains("complete", Of("complete").Summary);
    }

    [Fact]
    public void A_model_does_not_fit_with_a_cycle_left_in_or_impossible_shocks()
    {
        var passing = new Evidence { Check = new FitCheck(Verdict.Yes, "", 0.5), RowsPerNode = 100 };
        Assert.Equal(Verdict.Yes, QualityFinding.Of(passing).Verdict);
        Assert.Equal(Verdict.No, QualityFinding.Of(passing with { CycleLeft = 24 }).Verdict);
        Assert.Equal(Verdict.No, QualityFinding.Of(passing with { CovarianceRepair = 0.99 }).Verdict);
        Assert.Equal(Verdict.Unclear, QualityFinding.Of(passing with { CovarianceRepair = 0.99, RowsPerNode = 1 }).Verdict);
    }

    private static TimeSeries Path(double alpha, Sampling sampling)
    {
        var levy = LevyBasis.Gaussian(new double[12], Matrix.Create(12, 12, (i, j) => i == j ? 1 : 0.5)).OrThrow();
        var model = MixingMeasure.Gamma(alpha).Bind(mixing => SupOUModel.Create(Lattice, -0.6, mixing, levy)).OrThrow();
        return model.Simulate(3000, 1, new() { Sampling = sampling }).OrThrow();
    }
}
