namespace GraphSupOU.Benchmarks;

/// <summary>
/// How often the findings and the automatic choices are right, on the Portugal graph. These are the figures in docs/accuracy.md.
/// </summary>
internal static class FindingRates
{
    private static readonly WhittleEstimator Auto = new(MixingFamily.Auto);
    private static readonly Sampling[] Samplings = [Sampling.Point, Sampling.Average];

    public static void Print(int paths, string part = null)
    {
        if (part is null or "sampling")
            SamplingChoice(paths);
        if (part is null or "memory")
            Memory(paths);
        if (part is null or "graph")
            Graphs(paths);
    }

    private static void SamplingChoice(int paths)
    {
        var model = Inputs.Model(Inputs.Portugal);
        foreach (var family in new[] { MixingFamily.Gamma, MixingFamily.GammaRate })
        {
            var estimator = new WhittleEstimator(family) { Sampling = Sampling.Average };
            var summary = Accuracy.Summary(Fits(paths, seed => Path(model, 2000, seed, Sampling.Average), estimator), model);
            var coverage = Accuracy.Both(summary, p => 100 * p.Coverage, "0.0");
            Console.WriteLine($"Row means, {family}: RMSE {Accuracy.Both(summary, p => p.Rmse)}; coverage {coverage}.");
        }
        foreach (var (sampling, noise) in new[] { (Sampling.Point, 0), (Sampling.Average, 0), (Sampling.Point, 1) })
        {
            var fits = Fits(paths, seed => Noisy(Path(model, 2000, seed, sampling), noise, seed), Auto with { Intervals = false });
            var truth = new Observation(1, sampling, noise).Description;
            Console.WriteLine($"auto finds {truth} in {Share(fits, fit => fit.Observation.Description == truth)} of paths.");
        }
    }

    private static void Memory(int paths)
    {
        Console.WriteLine("\n| Truth | Rows | Instants: Yes, No | Means: Yes, No |\n|---|---|---|---|");
        (string Name, MixingMeasure Mixing, int Rows)[] designs =
        [
            ("α = 1.2", MixingMeasure.Gamma(1.2).OrThrow(), 4000),
            ("α = 1.6", MixingMeasure.Gamma(1.6).OrThrow(), 4000),
            ("α = 1.6, β = 10, and 90% quick shocks", MixingMeasure.GammaPlusOrnsteinUhlenbeck(1.6, 10, 0.7, 0.9).OrThrow(), 4000),
            ("α = 1.8", MixingMeasure.Gamma(1.8).OrThrow(), 4000),
            ("α = 2.5", MixingMeasure.Gamma(2.5).OrThrow(), 4000),
            ("α = 4", MixingMeasure.Gamma(4).OrThrow(), 4000),
            ("OU, life 38 rows", MixingMeasure.OrnsteinUhlenbeck(1 / 38.0).OrThrow(), 4000),
            ("Lives of 38 rows and 1", MixingMeasure.Exponentials([1 / 38.0, 1], [0.05, 0.95]).OrThrow(), 4000),
            ("α = 1.5", MixingMeasure.Gamma(1.5).OrThrow(), 500),
            ("α = 4", MixingMeasure.Gamma(4).OrThrow(), 500),
        ];
        foreach (var (name, mixing, rows) in designs)
        {
            var model = SupOUModel.Create(Inputs.Portugal, -0.6, mixing, Inputs.Model(Inputs.Portugal).Levy).OrThrow();
            var cells = Samplings.Select(sampling => Verdicts(Fits(paths, seed => Path(model, rows, seed, sampling), Auto)));
            Console.WriteLine($"| {name} | {rows:N0} | {string.Join(" | ", cells)} |");
        }
        foreach (var (size, areCommon) in new[] { (0.25, false), (1, false), (1, true) })
            Console.WriteLine(
                $"| Noise with three {(areCommon ? "common" : "own")} shifts of {size} | 4,000 | {Verdicts(Fits(paths, seed => Shifted(size, areCommon, seed), Auto))} | |"
            );
    }

    private static void Graphs(int paths)
    {
        var model = Inputs.Model(Inputs.Portugal, c: -0.5, correlation: 0.5);
        Graph Shuffled(int path)
        {
            var names = Inputs.Portugal.Nodes.ToArray();
            new Random(path).Shuffle(names);
            return Graph.FromAdjacency(Inputs.Portugal.Adjacency, nodes: names).OrThrow();
        }
        string Yes(Func<int, Graph> graph) =>
            Share(Work.Map(paths, path => Auto.Fit(Path(model, 2000, path, Sampling.Point), graph(path)).OrThrow()), fit =>
                fit.Findings[1].Verdict == Verdict.Yes
            );
        Console.WriteLine(
            $"\nThe graph matters in {Yes(_ => Inputs.Portugal)} of paths if it is the true one, and {Yes(Shuffled)} if it is shuffled."
        );
    }

    private static TimeSeries Path(SupOUModel model, int rows, int seed, Sampling sampling) =>
        model.Simulate(rows, SeededRandom.Split(7, seed), new() { Sampling = sampling }).OrThrow();

    private static TimeSeries Noisy(TimeSeries series, double variance, int seed)
    {
        var random = new SeededRandom(seed);
        return series.With(
            Matrix.Create(series.Nodes.Count, series.Rows, (node, t) => series[t, node] + Math.Sqrt(variance) * random.NextNormal())
        );
    }

    /// <summary>White noise whose level shifts three times, by normal amounts of a given size.</summary>
    private static TimeSeries Shifted(double size, bool areCommon, int seed)
    {
        var random = new SeededRandom(-seed - 1);
        int[] Times() => [random.Next(4000), random.Next(4000), random.Next(4000)];
        var common = Times();
        var shifts = Inputs
            .Portugal.Nodes.Select(_ =>
                (areCommon ? common : Times()).Select(row => (Row: row, Size: size * random.NextNormal())).ToArray()
            )
            .ToArray();
        var levels = Matrix.Create(shifts.Length, 4000, (node, t) => shifts[node].Sum(shift => t >= shift.Row ? shift.Size : 0));
        return Noisy(new TimeSeries(Inputs.Portugal.Nodes, levels, 1), 1, seed);
    }

    private static Fit[] Fits(int paths, Func<int, TimeSeries> path, Estimator estimator) =>
        Work.Map(paths, seed => estimator.Fit(path(seed), Inputs.Portugal).OrThrow());

    private static string Verdicts(Fit[] fits) =>
        $"{Share(fits, fit => fit.Findings[0].Verdict == Verdict.Yes)}, {Share(fits, fit => fit.Findings[0].Verdict == Verdict.No)}";

    private static string Share(Fit[] fits, Func<Fit, bool> holds) => $"{100.0 * fits.Count(holds) / fits.Length:0.#}%";
}
