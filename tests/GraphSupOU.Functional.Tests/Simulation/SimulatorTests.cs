namespace GraphSupOU.Functional.Tests;

public class SimulatorTests
{
    private static readonly Matrix Spread = Matrix.From(
        new[,]
        {
            { 1, 0.6 },
            { 0.6, 2 },
        }
    );

    private static readonly Dictionary<string, LevyBasis> Bases = new()
    {
        ["normal"] = Jumps(JumpLaw.Normal([0.5, -1], Spread).OrThrow()),
        ["exponential"] = Jumps(JumpLaw.Exponential([1, 2]).OrThrow()),
        ["gamma"] = Jumps(JumpLaw.Gamma(0.6, [1, 0.5]).OrThrow()),
        ["student"] = Jumps(JumpLaw.StudentT(9, [0.2, 0], Spread).OrThrow()),
        ["custom"] = Jumps(
            JumpLaw.Custom([0.5, 0.5], Matrix.Create(2, 2, (_, _) => 0.25), random => random.Next(2) == 0 ? [0, 0] : [1, 1]).OrThrow()
        ),
        ["gaussian"] = LevyBasis.Gaussian([1, -1], Spread).OrThrow(),
        ["nig"] = LevyBasis.NormalInverseGaussian(0.8, [0.3, 0], [0.7, -0.4], Spread).OrThrow(),
        ["sum"] = LevyBasis
            .Sum(
                LevyBasis.Drift([2, 0]).OrThrow(),
                LevyBasis.Gaussian([0, 0], Spread).OrThrow(),
                Jumps(JumpLaw.Exponential([1, 1]).OrThrow()),
                Jumps(JumpLaw.StandardNormal(2).OrThrow())
            )
            .OrThrow(),
    };

    public static IEnumerable<object[]> EachBasis => Bases.Keys.SelectMany(name => new object[][] { [name, false], [name, true] });

    [SeededProperty]
    public void The_fast_sum_equals_the_direct_sum_on_the_same_jumps(SupOUModel model, int seed) =>
        CompareWithDirectSum(model, seed, 25, 0.5);

    [Theory]
    [InlineData(false, -0.999)]
    [InlineData(true, -0.999)]
    [InlineData(true, 0.95)]
    public void The_fast_sum_follows_a_wave_round_a_long_ring(bool directed, double c) =>
        CompareWithDirectSum(SupOUModel.Create(Graph.Ring(20, directed).OrThrow(), c, Models.Gamma(1.3)).OrThrow(), 3, 80, 2);

    [Theory]
    [MemberData(nameof(EachBasis))]
    public void Ensemble_moments_match_the_model_at_the_first_row_and_the_last(string basis, bool directed) =>
        CompareMoments(SupOUModel.Create(Graph.Path(2, directed).OrThrow(), -0.6, Models.Gamma(1.8), Bases[basis]).OrThrow(), 1500);

    [Fact]
    public void Every_kind_of_measure_is_simulated()
    {
        var graph = Graph.Path(2).OrThrow();
        CompareMoments(
            SupOUModel.Create(graph, 0.5, MixingMeasure.Exponentials([0.1, 2], [0.2, 0.8]).OrThrow(), Bases["sum"]).OrThrow(),
            1500
        );
        CompareMoments(
            SupOUModel.FromPairs(graph, MixingMeasure.Pairs([new(-0.2, 0.3, 0.4), new(1, 2, 0.6)]).OrThrow(), Bases["sum"]).OrThrow(),
            1500
        );
        CompareMoments(
            SupOUModel
                .Create(
                    graph,
                    -0.5,
                    MixingMeasure.FromDensity(theta => theta * Math.Exp(-theta * theta), 0.01, 5).OrThrow(),
                    Bases["exponential"]
                )
                .OrThrow(),
            1500
        );
    }

    [Fact]
    public void The_extreme_corner_is_simulated_with_the_right_level_and_steps()
    {
        var model = SupOUModel.Create(Graph.Path(2).OrThrow(), -0.999, Models.Gamma(1.001), Bases["exponential"]).OrThrow();
        CompareMoments(model, 24, delta: 0.001, lagged: false);
        var path = model.Simulate(400_000, 1, new() { Delta = 0.001 }).OrThrow();
        var steps = Enumerable.Range(1, path.Rows - 1).Average(t => Math.Pow(path[t, 0] - path[t - 1, 0], 2));
        Close.To(1, steps / (2 * (model.Variance - model.Autocovariance(0.001))[0, 0]), 0.25);
    }

    [Fact]
    public void A_burn_in_starts_from_zero()
    {
        var model = SupOUModel.Create(Graph.Path(1).OrThrow(), 0, Models.Gamma(1.5), LevyBasis.Drift([1]).OrThrow()).OrThrow();
        Close.To(
            Enumerable.Range(4, 5).Select(t => 2 * (1 - Math.Pow(1 + t, -0.5))),
            model.Simulate(5, 1, new() { BurnIn = 3 }).OrThrow().Column(0),
            1e-8
        );
        Close.To([2, 2], model.Path(2).Column(0), 1e-12);
    }

    [Fact]
    public void One_seed_gives_one_path_at_any_thread_count()
    {
        Assert.Equal(
            Models.Paper.Simulate(5000, 7, execution: new() { Threads = 1 }).OrThrow(),
            Models.Paper.Simulate(5000, 7, execution: new() { Threads = 4 }).OrThrow()
        );
        Assert.NotEqual(Models.Paper.Path(10, 7), Models.Paper.Path(10, 8));
    }

    [Fact]
    public void Work_that_cannot_finish_is_refused_with_its_size()
    {
        Fails.With("too-large", Models.Paper.Simulate(int.MaxValue, 1), "GB");
        Fails.With("too-large", Models.Paper.Simulate(1000, 1, new() { Delta = 1e9 }), "5e+12 jumps", "hours");
    }

    private static LevyBasis Jumps(JumpLaw law) => LevyBasis.CompoundPoisson(1.5, law).OrThrow();

    /// <summary>The paper's scheme: one matrix exponential for every jump and every later row.</summary>
    private static void CompareWithDirectSum(SupOUModel model, int seed, int rows, double delta)
    {
        var (d, random, flow) = (model.Graph.Size, new SeededRandom(seed), Flow.For(model.Graph, model.NetworkEffect));
        Matrix states = new(rows, flow.Stride),
            fast = new(d, rows),
            direct = new(d, rows);
        var sum = new JumpPath(
            flow,
            states,
            new() { Delta = delta },
            model.Dynamics.MeanDrift.Refinement,
            (model.Mixing as ExponentialMixing)?.Rates.ToArray()
        );
        foreach (var time in Enumerable.Range(0, 16).Select(_ => (1.3 * random.NextDouble() - 0.3) * rows * delta).Order())
        {
            var rate = model.Mixing.RateSampler(lasting: time < 0)(random);
            var size = sum.Add(Math.Max(time, 0), rate, rate * Math.Max(-time, 0));
            random.FillNormal(size);
            for (var row = (int)Math.Max(time / delta, 0); row < rows; row++)
                foreach (var (node, value) in Samples.Exponential(rate * ((row + 1) * delta - time) * model.Drift).Times(size).Index())
                    direct[node, row] += value;
        }
        sum.Finish();
        flow.AddToNodes(states.View, fast.View);
        Close.To(direct, fast, 1e-10);
    }

    /// <summary>Each moment must lie within 4.5 of its own standard errors.</summary>
    private static void CompareMoments(SupOUModel model, int runs, double delta = 0.7, bool lagged = true)
    {
        var paths = Work.Map(runs, run => model.Simulate(12, run, new() { Delta = delta }).OrThrow());
        void Compare(double expected, Func<TimeSeries, double> term)
        {
            var terms = paths.Select(term).ToArray();
            Close.To(expected, terms.Average(), 4.5 * MathNet.Numerics.Statistics.Statistics.StandardDeviation(terms) / Math.Sqrt(runs));
        }

        var mean = model.Mean;
        foreach (var (i, j) in new[] { (0, 0), (0, 1), (1, 0), (1, 1) })
            foreach (var (late, early) in lagged ? [(0, 0), (11, 11), (1, 0), (11, 10), (11, 0)] : new[] { (0, 0) })
            {
                Compare(mean[i], path => path[late, i]);
                Compare(model.Autocovariance((late - early) * delta)[i, j], path => (path[late, i] - mean[i]) * (path[early, j] - mean[j]));
            }
    }
}
