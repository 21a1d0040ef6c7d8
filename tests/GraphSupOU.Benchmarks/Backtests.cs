using LanguageExt;

namespace GraphSupOU.Benchmarks;

/// <summary>The tables in docs/forecasting.md. Every season is taken from the training rows.</summary>
internal static class Backtests
{
    private static readonly string[] Rivals = ["ar", "gnar", "var"];

    private static readonly (string Name, double Period, Func<TimeSeries, Fin<TimeSeries>> Scale)[] Sets =
    [
        ("irish-wind", 365.25, series => series.Sqrt()),
        ("gefcom2014-wind", 24, series => series),
        ("danube-discharge", 365.25, series => series.Log()),
        ("la-traffic", 288, series => series),
        ("flu-japan", 52.18, series => series.Log1p()),
        ("flu-us-regions", 52.18, series => series.Log1p()),
    ];

    public static void Print()
    {
        PrintScores("sine waves", period => new HarmonicRegression([period]));
        PrintScores("STL", period => Stl.Periodic((int)period) with { RemovesTrend = false });
        PrintSimulated();
        PrintPublished();
    }

    public static void PrintScores(string method, Func<double, Detrender> season)
    {
        Console.WriteLine($"\nSeasons by {method}\n");
        Console.WriteLine(
            "| Series | RMSE over the best rival's, at 1, 5, 20 | The model alone | Coverage, % | Roughest fifth | Calmest | Interval score |"
        );
        Console.WriteLine("|---|---|---|---|---|---|---|");
        var ratios = new List<double>();
        foreach (var (name, period, scale) in Sets)
        {
            var (raw, graph) = Read(name);
            var backtest = Run(scale(raw).OrThrow(), graph, season(period), new([1, 5, 20]));
            double[] Over(string model) =>
                [.. backtest[model].Rmse.Select((rmse, h) => rmse / Rivals.Min(rival => backtest[rival]?.Rmse[h] ?? double.MaxValue))];
            var (ours, constant) = (backtest["ours"], backtest["constant"]);
            ratios.AddRange(Over("ours"));
            Console.WriteLine(
                $"| {name} | {List(Over("ours"), "0.000")} | {List(Over("plain"), "0.000")} | {List(ours.Coverage.Select(share => 100 * share), "0.0")} | "
                    + $"{100 * ours.RoughCoverage[0]:0.0} ({100 * constant.RoughCoverage[0]:0.0}) | {100 * ours.CalmCoverage[0]:0.0} ({100 * constant.CalmCoverage[0]:0.0}) | "
                    + $"{ours.IntervalScore[0] / constant.IntervalScore[0]:0.000} |"
            );
        }
        Console.WriteLine($"\nGeometric mean {Math.Exp(ratios.Average(Math.Log)):0.000}, worst {ratios.Max():0.000}.");
    }

    public static void PrintSimulated()
    {
        var paper = Inputs.Model(Inputs.Portugal);
        var gaussian = SupOUModel
            .Create(paper.Graph, paper.NetworkEffect, paper.Mixing, LevyBasis.Gaussian(paper.Levy.Mean, paper.Levy.Covariance).OrThrow())
            .OrThrow();
        foreach (var rows in new[] { 350, 5000 })
        {
            var backtests = Enumerable
                .Range(1, rows < 1000 ? 20 : 3)
                .Select(seed => Run(gaussian.Simulate(rows, seed).OrThrow(), paper.Graph, new HarmonicRegression([52.18]), new([1, 5, 20])))
                .ToArray();
            string Coverage(string model) =>
                List(Enumerable.Range(0, 3).Select(h => 100 * backtests.Average(backtest => backtest[model].Coverage[h])), "0.0");
            Console.WriteLine(
                $"\nGaussian paths of {rows} rows: coverage {Coverage("ours")} (constant widths: {Coverage("constant")}); "
                    + $"interval score {backtests.Sum(backtest => backtest["ours"].IntervalScore[0]) / backtests.Sum(backtest => backtest["constant"].IntervalScore[0]):0.000}; "
                    + $"RMSE over the model's alone {List(Enumerable.Range(0, 3).Select(h => backtests.Average(backtest => backtest["ours"].Rmse[h] / backtest["plain"].Rmse[h])), "0.000")}."
            );
        }
    }

    /// <summary>The two published protocols, scored from the forecasts themselves at exactly their origins.</summary>
    public static void PrintPublished()
    {
        IEnumerable<double> Errors(string name, Detrender season, int training, ValueList<int> horizons, int first, int last)
        {
            var (series, graph) = Read(name);
            return from kept in Run(
                    series,
                    graph,
                    season,
                    new(horizons)
                    {
                        FirstTestRow = training,
                        KeepForecasts = true,
                        Baselines = [],
                    }
                ).Forecasts
                   where kept.Model == "ours"
                   from origin in Enumerable.Range(first - kept.FirstOrigin, last - first + 1)
                   from error in kept.Actual.Row(origin).Zip(kept.Point.Row(origin), (actual, point) => actual - point)
                   select error;
        }
        Console.WriteLine($"\nirish-gneiting: MAE {Errors("irish-gneiting", null, 3650, [1], 3652, 6568).Average(Math.Abs):0.0000}");
        foreach (var season in new Detrender[] { null, new HarmonicRegression([288]), Stl.Periodic(288) with { RemovesTrend = false } })
            Console.WriteLine(
                $"la-traffic, {season?.GetType().Name ?? "no season"}: RMSE {Math.Sqrt(Errors("la-traffic", season, 1612, [1, 2, 3], 1623, 2011).Average(error => error * error)):0.000}"
            );
    }

    public static (TimeSeries Series, Graph Graph) Read(string name)
    {
        var series = SeriesFile.Read(Repository.Data($"{name}/series.csv")).OrThrow().Value;
        return (series, GraphFile.Read(Repository.Data($"{name}/edges.csv"), new() { Nodes = series.Nodes }).OrThrow().Value);
    }

    private static string List(IEnumerable<double> values, string format) =>
        string.Join(", ", values.Select(value => value.ToString(format, null)));

    private static Backtest Run(TimeSeries series, Graph graph, Detrender season, BacktestOptions options) =>
        Backtest
            .Compare(series, options, training =>
                from rows in season?.Remainder(training) ?? training
                from fit in new WhittleEstimator(MixingFamily.Auto).Fit(rows, graph)
                from ours in fit.ToForecaster(rows)
                from constant in fit.ToForecaster(rows, new() { Intervals = IntervalKind.Constant })
                from plain in fit.ToForecaster(rows, new() { UseCorrection = false })
                select ValueList.Create<NamedForecaster>([new("ours", ours), new("constant", constant), new("plain", plain)])
            )
            .OrThrow();
}
