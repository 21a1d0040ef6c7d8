using LanguageExt;

namespace GraphSupOU.Benchmarks;

/// <summary>
/// The tables in docs/accuracy.md, with the steps of <c>supou fit</c>. Its only hints are a transform, and a period where there are no
/// timestamps. Every season is taken from the training rows.
/// </summary>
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
        PrintScores();
        PrintFarAhead();
        PrintSimulated();
        PrintPublished();
    }

    public static void PrintScores()
    {
        Console.WriteLine(
            "| Series | RMSE over the best rival's, at 1, 5, 20 | The model alone | Coverage, % | Roughest fifth | Calmest | Interval score |"
        );
        Console.WriteLine("|---|---|---|---|---|---|---|");
        List<double> ratios = [], alone = [];
        foreach (var (name, period, scale) in Sets)
        {
            var (raw, graph) = Read(name);
            var backtest = Run(scale(raw).OrThrow(), graph, SeasonFor(raw, period), new([1, 5, 20]));
            double[] Over(string model) =>
                [.. backtest[model].Rmse.Select((rmse, h) => rmse / Rivals.Min(rival => backtest[rival]?.Rmse[h] ?? double.MaxValue))];
            var (ours, constant) = (backtest["ours"], backtest["constant"]);
            ratios.AddRange(Over("ours"));
            alone.AddRange(Over("plain"));
            Console.WriteLine(
                $"| {name} | {List(Over("ours"), "0.000")} | {List(Over("plain"), "0.000")} | {List(ours.Coverage.Select(share => 100 * share), "0.0")} | "
                    + $"{100 * ours.RoughCoverage[0]:0.0} ({100 * constant.RoughCoverage[0]:0.0}) | {100 * ours.CalmCoverage[0]:0.0} ({100 * constant.CalmCoverage[0]:0.0}) | "
                    + $"{ours.IntervalScore[0] / constant.IntervalScore[0]:0.000} |"
            );
        }
        Console.WriteLine(
            $"\nGeometric mean {Math.Exp(ratios.Average(Math.Log)):0.000}, worst {ratios.Max():0.000}. The model alone: {Math.Exp(alone.Average(Math.Log)):0.000} and {alone.Max():0.000}."
        );
    }

    /// <summary>
    /// ETTh1 as it is scored in the literature: standardised by rows 0–8639, on every forecast that lies within rows 11520–14399.
    /// </summary>
    public static void PrintFarAhead()
    {
        const int Training = 8640, Start = 11520, End = 14400, Furthest = 720;
        var series = SeriesFile.Read(Repository.Data("etth1/series.csv")).OrThrow().Value.Slice(0, End).OrThrow();
        var rows = new CalendarSeasons().Remainder(series.Slice(0, Training).OrThrow()).OrThrow();
        var forecaster = new WhittleEstimator(MixingFamily.Auto).Fit(rows).Bind(fit => fit.ToForecaster(rows)).OrThrow();
        var history = Placement.HistoryOf(forecaster, series, 0, []).OrThrow();
        var origins = new Origins(Start - 1, End - Start - 95);
        var forecastsOf = forecaster.ChainFor(history).Forecast(history, origins, [.. Enumerable.Range(1, Furthest)]);
        Matrix squares = new(Furthest, origins.Count), covered = new(Furthest, origins.Count);
        for (var node = 0; node < series.Nodes.Count; node++)
        {
            var variance = MathNet.Numerics.Statistics.Statistics.PopulationVariance(series.Column(node).Take(Training));
            var own = forecastsOf(node);
            var (point, (lower, upper)) = (own.Point, own.Interval(0.95));
            foreach (var (i, row) in origins.Targets([.. Enumerable.Range(1, Furthest)]).Index().Where(target => target.Item < End))
            {
                squares.Data[i] += Math.Pow(series[row, node] - point[i], 2) / variance / series.Nodes.Count;
                covered.Data[i] += lower[i] <= series[row, node] && series[row, node] <= upper[i] ? 100.0 / series.Nodes.Count : 0;
            }
        }
        int Within(int horizon) => Math.Min(End - Start - horizon + 1, origins.Count);
        var errors = new[] { 96, 336, 720 }.Select(steps => squares.View.Block(0, steps, 0, Within(steps)).ToMatrix().Data.Average());
        var coverage = Vectors.Create(Furthest, h => covered.Row(h).Take(Within(h + 1)).Average());
        Console.WriteLine(
            $"\netth1: MSE over 96, 336 and 720 steps {List(errors, "0.000")}; coverage {coverage.Min():0.0}–{coverage.Max():0.0}%."
        );
    }

    /// <summary>Paths with a fixed season and level, on which a free memory can only cost, against the fitted family alone.</summary>
    public static void PrintSimulated()
    {
        Console.WriteLine(
            "\n| Simulated | Rows | RMSE over the family's, at 1, 5, 20, 50 | Coverage, % | With constant widths |\n|---|---|---|---|---|"
        );
        var paper = Inputs.Model(Inputs.Portugal);
        var shocks = LevyBasis.Gaussian(paper.Levy.Mean, paper.Levy.Covariance).OrThrow();
        (string Name, Graph Graph, MixingMeasure Mixing)[] models =
        [
            ("long memory", paper.Graph, paper.Mixing),
            ("short memory", paper.Graph, MixingMeasure.OrnsteinUhlenbeck(0.2).OrThrow()),
            ("directed", Graph.Path(paper.Graph.Size, directed: true).OrThrow(), paper.Mixing),
        ];
        foreach (var (name, graph, mixing) in models)
            foreach (var rows in new[] { 500, 5000 })
            {
                var model = SupOUModel.Create(graph, paper.NetworkEffect, mixing, shocks).OrThrow();
                var options = new BacktestOptions([1, 5, 20, 50]) { Baselines = [] };
                var backtests = Enumerable
                    .Range(1, rows < 1000 ? 12 : 2)
                    .Select(seed => Run(model.Simulate(rows, seed).OrThrow(), graph, new HarmonicRegression([24]), options, withFamily: true))
                    .ToArray();
                string Mean(Func<Backtest, int, double> score, string format) =>
                    List(Enumerable.Range(0, 4).Select(h => backtests.Average(each => score(each, h))), format);
                Console.WriteLine(
                    $"| {name} | {rows} | {Mean((each, h) => each["ours"].Rmse[h] / each["family"].Rmse[h], "0.000")} | "
                        + $"{Mean((each, h) => 100 * each["ours"].Coverage[h], "0.0")} | {Mean((each, h) => 100 * each["constant"].Coverage[h], "0.0")} |"
                );
            }
    }

    /// <summary>The two published protocols, scored from the forecasts themselves at exactly their origins.</summary>
    public static void PrintPublished()
    {
        IEnumerable<double> Errors(string name, Detrender season, int training, ValueList<int> horizons, int first, int last)
        {
            // The published scores count every value, stuck sensors included.
            var (series, graph) = Read(name, SuspectRule.Keep);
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
        foreach (var season in new Detrender[] { null, new HarmonicRegression([288]), Stl.Periodic(288) })
            Console.WriteLine(
                $"la-traffic, {season?.GetType().Name ?? "no season"}: RMSE {Math.Sqrt(Errors("la-traffic", season, 1612, [1, 2, 3], 1623, 2011).Average(error => error * error)):0.000}"
            );
    }

    public static (TimeSeries Series, Graph Graph) Read(string name, SuspectRule suspect = SuspectRule.Gap)
    {
        var series = SeriesFile.Read(Repository.Data($"{name}/series.csv"), new() { Suspect = suspect }).OrThrow().Value;
        return (series, GraphFile.Read(Repository.Data($"{name}/edges.csv"), new() { Nodes = series.Nodes }).OrThrow().Value);
    }

    private static string List(IEnumerable<double> values, string format) =>
        string.Join(", ", values.Select(value => value.ToString(format, null)));

    /// <summary>What <c>supou fit</c> removes: the calendar's seasons, or that of a period which it is given.</summary>
    private static Detrender SeasonFor(TimeSeries series, double period) =>
        series.Time is not null ? new CalendarSeasons()
        : double.IsInteger(period) ? Stl.Periodic((int)period)
        : new HarmonicRegression([period]);

    /// <summary>Our forecasts; those with constant widths; and those with no correction, or else with no free memory.</summary>
    private static Backtest Run(TimeSeries series, Graph graph, Detrender season, BacktestOptions options, bool withFamily = false) =>
        Backtest
            .Compare(series, options, training =>
                from rows in season?.Remainder(training) ?? training
                from fit in Estimator.For(graph).Fit(rows, graph)
                from ours in fit.ToForecaster(rows)
                from constant in fit.ToForecaster(rows, new() { Intervals = IntervalKind.Constant })
                from other in fit.ToForecaster(rows, withFamily ? new() { UseFreeMemory = false } : new() { UseCorrection = false })
                select ValueList.Create<NamedForecaster>([
                    new("ours", ours),
                    new("constant", constant),
                    new(withFamily ? "family" : "plain", other),
                ])
            )
            .OrThrow();
}
