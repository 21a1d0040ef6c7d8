namespace GraphSupOU.Benchmarks;

/// <summary>The Monte Carlo figures in docs/accuracy.md.</summary>
internal static class Accuracy
{
    private static readonly (double Alpha, double C)[] Designs = [(1.5, -0.8), (1.5, 0.5), (2.5, -0.8), (2.5, 0), (4, -0.5)];
    private static readonly WhittleEstimator Whittle = new(MixingFamily.Gamma);

    public static void Print()
    {
        Console.WriteLine(
            "| Truth | Estimator | Median | Median absolute error | RMSE | Median diagonal of Σ̂ | Failed, at a bound |\n|---|---|---|---|---|---|---|"
        );
        var estimators = new Dictionary<string, Estimator>
        {
            ["Whittle"] = Whittle with { Intervals = false },
            ["Whittle, β free"] = new WhittleEstimator(MixingFamily.GammaRate) { Intervals = false },
            ["GMM, 3 lags"] = new GmmEstimator(MixingFamily.Gamma, 3) { Intervals = false },
            ["Two-step, N* = 40"] = new TwoStepEstimator(MixingFamily.Gamma) { AlphaMax = 10 },
        };
        foreach (var (alpha, c) in Designs)
            foreach (var fit in Study.Run(Inputs.Model(Inputs.Portugal, alpha, c), 1000, estimators, 500, 1).OrThrow().Fits)
                Console.WriteLine(
                    $"| {alpha}, {c} | {fit.Name} | {Both(fit, p => p.Median)} | {Both(fit, p => p.MedianAbsoluteError)} | {Both(fit, p => p.Rmse)} | "
                        + $"{Vectors.Median(fit.LevyCovariance.Diagonal()):0.00} | {fit.Failed}, {fit.Doubts.Sum(doubt => doubt.Runs)} |"
                );

        Console.WriteLine("\n| Truth | The paper's jumps | Correlated at 0.7 | Intensity 0.5 | Both |\n|---|---|---|---|---|");
        foreach (var (alpha, c) in Designs)
            Console.WriteLine(
                $"| {alpha}, {c} | {string.Join(" | ", new[] { (5.0, 0.0), (5, 0.7), (0.5, 0), (0.5, 0.7) }.Select(jumps =>
                Both(Run(Inputs.Model(Inputs.Portugal, alpha, c, jumps.Item1, jumps.Item2), 1000, Whittle, 500).Summary, p => 100 * p.Coverage, "0.0")))} |"
            );
        var nulls = Run(Inputs.Model(Inputs.Portugal, 2.5, 0), 1000, Whittle, 500).Fits;
        Console.WriteLine(
            $"\nThe test of c = 0 rejects a true null in {100 * nulls.Average(fit => fit.Findings[1].PValue < 0.05 ? 1 : 0):0.0}% of runs."
        );
        Gaps();
        Noise();
        Gmm();
        FindingRates.Print(200);
    }

    private static void Gaps()
    {
        static TimeSeries Punch(TimeSeries series, Random random) =>
            series.With(Matrix.Create(24, series.Rows, (node, t) => random.Next(20) == 0 ? double.NaN : series[t, node]));
        var (model, point) = (Inputs.Model(Inputs.Portugal), Whittle with { Intervals = false });
        Console.WriteLine(
            $"Medians on whole paths: {Both(Run(model, 1000, point, 500).Summary, p => p.Median)}; with 5% missing: {Both(Run(model, 1000, point, 500, Punch).Summary, p => p.Median)}.\n"
        );
    }

    public static void Noise()
    {
        static TimeSeries Blur(TimeSeries series, Random random) =>
            series.With(
                Matrix.Create(24, series.Rows, (node, t) => series[t, node] + MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1))
            );
        var summary = Run(Inputs.Model(Inputs.Portugal), 1000, Whittle with { Noise = true }, 500, Blur).Summary;
        Console.WriteLine(
            $"With noise of variance 1: medians {Both(summary, p => p.Median)}, noise {summary["noise"].Median:0.000}; RMSE {Both(summary, p => p.Rmse)}; "
                + $"coverage {Both(summary, p => 100 * p.Coverage, "0.0")}.\n"
        );
    }

    private static void Gmm()
    {
        Console.WriteLine("| Design | Runs | Median absolute error | RMSE | Coverage | J rejects |\n|---|---|---|---|---|---|");
        void Row(string name, SupOUModel model, int rows, int runs)
        {
            var (fits, summary) = Run(model, rows, new GmmEstimator(MixingFamily.Gamma, 5) { Intervals = model.Graph.Size < 10 }, runs);
            Console.WriteLine(
                $"| {name}, N = {rows:N0} | {runs} | {Both(summary, p => p.MedianAbsoluteError)} | {Both(summary, p => p.Rmse)} | {Both(summary, p => 100 * p.Coverage, "0.0")} | "
                    + $"{100 * fits.Average(fit => fit.Gmm.JTest is { } test ? test.PValue < 0.05 ? 1 : 0 : (double?)null):0.0} |"
            );
        }

        foreach (var rows in new[] { 20_000, 80_000 })
            Row("Path of 4, α = 5, c = −0.5", Inputs.Model(Graph.Path(4).OrThrow(), 5, -0.5), rows, 300);
        foreach (var c in Repository.WhyNoSharedData is null ? new[] { -0.6, 0.6 } : [])
            Row(
                $"Danube, α = 3.5, c = {c}",
                Inputs.Model(
                    GraphFile.Read(Repository.Data("danube-discharge/edges.csv"), new() { Directed = true }).OrThrow().Value,
                    3.5,
                    c
                ),
                18_628,
                20
            );
    }

    private static (Fit[] Fits, FitSummary Summary) Run(
        SupOUModel model,
        int rows,
        Estimator estimator,
        int runs,
        Func<TimeSeries, Random, TimeSeries> spoil = null
    )
    {
        var fits = Work.Map(runs, run =>
            model
                .Simulate(rows, SeededRandom.Split(1, run))
                .Bind(path => estimator.Fit(spoil?.Invoke(path, new Random(run)) ?? path, model.Graph))
                .OrThrow()
        );
        return (fits, Summary(fits, model));
    }

    public static FitSummary Summary(Fit[] fits, SupOUModel truth) =>
        Study.Of([.. fits.Select(fit => ValueList.Create([FitRecord.Of("fit", fit, truth)]))]).Fits[0];

    public static string Both(FitSummary fit, Func<ParameterSummary, double?> figure, string format = "0.000") =>
        $"{figure(fit["alpha"])?.ToString(format, null)}, {figure(fit["c"])?.ToString(format, null)}".Trim(',', ' ');
}
