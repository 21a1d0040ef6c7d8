using LanguageExt;

namespace GraphSupOU.Benchmarks;

/// <summary>The figures in docs/accuracy.md on what <c>supou fit</c> does unasked, on every real series.</summary>
internal static class DefaultRates
{
    /// <summary>Each series, with its period if it has no timestamps.</summary>
    public static readonly (string Name, Detrender Season)[] Sets =
    [
        .. new[] { "irish-wind", "irish-gneiting", "gefcom2014-wind", "rts-fleet", "wind-and-solar", "etth1", "uk-rain" }
            .Concat(["danube-discharge", "colorado-flow", "susquehanna-flow", "alpine-flow", "cyprus-flow"])
            .Select(name => (name, (Detrender)new CalendarSeasons())),
        ("la-traffic", Stl.Periodic(288)),
        ("flu-japan", new HarmonicRegression([52.18])),
        ("flu-us-regions", new HarmonicRegression([52.18])),
    ];

    public static void Print(string part, int paths)
    {
        if (part is "all" or "transform")
            PrintTransforms();
        if (part is "all" or "paths")
            PrintPaths();
        if (part is "all" or "check")
            PrintFalseAlarms(paths);
        if (part is "all" or "sampling")
            PrintSamplings(paths);
    }

    private static void PrintTransforms()
    {
        Console.WriteLine("| Series | CRPS over that with no transform, 1 row ahead | 6 rows | 24 rows |\n|---|---|---|---|");
        foreach (var (name, season) in Sets)
        {
            var (series, graph) = Read(name);
            ValueList<double> Crps(Func<TimeSeries, Fin<TimeSeries>> transform) =>
                Backtest
                    .Run(series, new() { Baselines = [] }, rows => Fitted(transform(rows), season, graph).Bind(fit => fit.ToForecaster()))
                    .OrThrow()
                    .Models[0]
                    .Crps;
            Console.WriteLine($"| `{name}` | {string.Join(" | ", Crps(Transforms.SqrtIfSkewed).Zip(Crps(rows => rows), (a, b) => $"{a / b:0.000}"))} |");
        }
    }

    private static void PrintPaths()
    {
        var fits = Sets.Select(set => Read(set.Name) is var (series, graph) ? Fitted(series.SqrtIfSkewed(), set.Season, graph).OrThrow() : null).ToArray();
        PrintPaths("Model fits?", fits, fit => (seed => fit.Simulate(fit.Series.Rows, seed).OrThrow(), fit.Findings[2]));
        PrintPaths("Free model fits?", fits, fit =>
        {
            var memory = NetworkMemory.Fit(fit.Series, fit.Graph).OrThrow();
            return (seed => memory.Simulate(fit.Series.Rows, seed).OrThrow(), memory.Judge(fit.Series).OrThrow());
        });
    }

    private static void PrintPaths(string question, Fit[] fits, Func<Fit, (Func<int, TimeSeries> Simulate, Finding Finding)> modelOf)
    {
        Console.WriteLine($"\n| Series | Variance | Changes | Correlation | Lag 5 | {question} |\n|---|---|---|---|---|---|");
        static PathFigures Figures(TimeSeries series) => PathFigures.Of(SampleMoments.Of(series).Centred, new(0, series.Rows));
        foreach (var (set, fit) in Sets.Zip(fits))
        {
            var (simulate, finding) = modelOf(fit);
            var (real, paths) = (Figures(fit.Series), Work.Map(21, seed => Figures(simulate(seed))));
            double Ratio(Func<PathFigures, double> figure) => Vectors.Median(paths.Select(figure)) / figure(real);
            double Excess(Func<PathFigures, double> figure) => Vectors.Median(paths.Select(figure)) - figure(real);
            Console.WriteLine(
                $"| `{set.Name}` | {Ratio(each => each.Variance):0.00} | {Ratio(each => each.Changes):0.00} | "
                    + $"{Excess(each => each.Correlation):0.00} | {Excess(each => each.Persistence):0.00} | {finding.Verdict} |"
            );
        }
    }

    private static void PrintFalseAlarms(int paths)
    {
        Console.WriteLine("| Graph | α | Rows | Called unlike its own family, % |\n|---|---|---|---|");
        foreach (var graph in new[] { Inputs.Portugal, Inputs.River(24) })
            foreach (var (alpha, rows) in new[] { (1.2, 300), (1.2, 3000), (1.5, 300), (1.5, 3000), (4, 300), (4, 3000) })
            {
                var model = Inputs.Model(graph, alpha, intensity: 0.5, correlation: 0.5);
                var estimator = Estimator.For(graph) with { Family = MixingFamily.GammaRate };
                var faults = Work.Map(paths, seed => estimator.Fit(model.Simulate(rows, seed).OrThrow(), graph).OrThrow().Evidence.Path.Fault);
                Console.WriteLine(
                    $"| {(graph.IsDirected ? "River" : "Portugal")} | {alpha} | {rows} | {100.0 * faults.Count(fault => fault is not null) / paths:0.0} |"
                );
            }
    }

    /// <summary>Gamma mixing with β held at 1, which is right for only one of the truths.</summary>
    private static void PrintSamplings(int paths)
    {
        Console.WriteLine("| True α | True β | Rows | Right by Whittle, % | By GMM |\n|---|---|---|---|---|");
        var shocks = Inputs.Model(Inputs.Portugal).Levy;
        foreach (var (alpha, rate) in new[] { (1.5, 0.3), (1.5, 1), (1.5, 3), (4, 1) })
            foreach (var sampling in new[] { Sampling.Point, Sampling.Average })
            {
                var model = SupOUModel.Create(Inputs.Portugal, -0.8, MixingMeasure.Gamma(alpha, rate).OrThrow(), shocks).OrThrow();
                double Right(Estimator estimator) =>
                    Work.Map(paths, seed => estimator.Fit(model.Simulate(1000, seed, new() { Sampling = sampling }).OrThrow(), model.Graph).OrThrow())
                        .Average(fit => fit.Sampling == sampling && fit.NoiseVariance == 0 ? 100 : 0);
                Console.WriteLine(
                    $"| {alpha} | {rate} | {sampling} | {Right(new WhittleEstimator(MixingFamily.Gamma) { Intervals = false }):0.0} | "
                        + $"{Right(new GmmEstimator(MixingFamily.Gamma) { Intervals = false }):0.0} |"
                );
            }
    }

    private static Fin<Fit> Fitted(Fin<TimeSeries> scaled, Detrender season, Graph graph) =>
        scaled.Bind(season.Remainder).Bind(rest => Estimator.For(graph).Fit(rest, graph));

    /// <summary>A series with its graph, or that of its coordinates, or none. Rivers are directed.</summary>
    private static (TimeSeries Series, Graph Graph) Read(string name)
    {
        var series = SeriesFile.Read(Repository.Data($"{name}/series.csv")).OrThrow().Value;
        var (edges, sites) = (Repository.Data($"{name}/edges.csv"), Repository.Data($"{name}/nodes.csv"));
        var options = new GraphOptions { Nodes = series.Nodes, Directed = name is "danube-discharge" or "colorado-flow" };
        var graph =
            File.Exists(edges) ? GraphFile.Read(edges, options).Map(loaded => loaded.Value)
            : File.Exists(sites) ? GraphFile.ReadSites(sites, options).Bind(places => SiteGraph.Of(places.Value, options)).Map(near => near.Value)
            : Graph.Isolated(series.Nodes);
        return (series, graph.OrThrow());
    }
}
