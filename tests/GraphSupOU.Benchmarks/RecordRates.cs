using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace GraphSupOU.Benchmarks;

/// <summary>
/// The tables on generated records in docs/accuracy.md. The statistics are plain loops, apart from the library's own check.
/// </summary>
internal static class RecordRates
{
    private static readonly string[] Sets = ["danube-discharge", "colorado-flow", "irish-wind", "uk-rain"];

    public static void Print(string part, int paths)
    {
        if (part is "droughts" or "all")
            DroughtRates.PrintReal();
        if (part is "rivers" or "all")
            DroughtRates.PrintMadeUp(paths / 10);
        if (part is "memory" or "all")
            DroughtRates.PrintSlowMemory(paths);
        if (part is "gaps" or "all")
            DroughtRates.PrintLateStarts();
        if (part is "real" or "all")
            PrintLikeness("Records", series => DroughtRates.Records(series, 40));
        if (part is "scenarios" or "all")
            PrintLikeness("Scenarios", Scenarios);
        if (part is "lows" or "all")
            PrintLows(paths);
        if (part is "cost" or "all")
            PrintCost();
        if (part is "commands" or "all")
            PrintCommands();
    }

    /// <summary>Scenarios of 25 years of days or 50 of months, after their first tenth.</summary>
    private static TimeSeries[] Scenarios(TimeSeries series)
    {
        var horizon = series.Time.Unit == TimeUnit.Ticks ? 9131 : 600;
        var rows = new CalendarSeasons().Remainder(series).OrThrow();
        var forecast = new WhittleEstimator(MixingFamily.Auto)
            .Fit(rows)
            .Bind(fit => fit.Forecast(rows, horizon, new() { Scenarios = 40 }))
            .OrThrow();
        return
        [
            .. forecast.Scenarios.Select(path =>
                TimeSeries.Create(series.Nodes, path, time: forecast.Time).OrThrow().Slice(horizon / 10, horizon - horizon / 10).OrThrow()
            ),
        ];
    }

    private static void PrintLikeness(string title, Func<TimeSeries, TimeSeries[]> generate)
    {
        Console.WriteLine(
            $"\n| {title}: median node (5%, 95%) | Mean | Deviation | Yearly spread | Low of 30 days | Between nodes | Year to year |\n|---|---|---|---|---|---|---|"
        );
        foreach (var name in Sets)
        {
            var series = OutlookRates.Read(name);
            var (real, records) = (Statistics(series.With(Gaps.Filled(series))), generate(series));
            var made = 1.0 / records.Length * Work.Map(records.Length, i => Statistics(records[i])).Aggregate((a, b) => a + b);
            string Cell(int k)
            {
                double[] sorted =
                [
                    .. made.Row(k).Zip(real.Row(k), (own, seen) => k < 4 ? own / seen : own - seen).Where(double.IsFinite).Order(),
                ];
                return $"{Vectors.Quantile(sorted, 0.5):0.00} ({Vectors.Quantile(sorted, 0.05):0.00}, {Vectors.Quantile(sorted, 0.95):0.00})";
            }
            Console.WriteLine($"| {name} | {string.Join(" | ", Enumerable.Range(0, 6).Select(Cell))} |");
        }
    }

    /// <summary>
    /// One row per statistic. Between nodes it is the mean correlation of monthly means, less those of the calendar month.
    /// </summary>
    private static Matrix Statistics(TimeSeries series)
    {
        var times = Enumerable.Range(0, series.Rows).Select(t => series.Time.At(t).Value).ToArray();
        var years = Enumerable.Range(0, series.Rows).GroupBy(t => times[t].Year).Select(year => year.ToArray()).ToArray()[1..^1];
        var months = Enumerable.Range(0, series.Rows).GroupBy(t => (times[t].Year, times[t].Month)).ToArray();
        var window = (int)Math.Round(30 / series.Time.DaysPerRow());
        var columns = series.Nodes.Select(node => series.Column(node).ToArray()).ToArray();
        var anomalies = Array.ConvertAll(columns, values =>
        {
            var means = Array.ConvertAll(months, month => (month.Key.Month, Mean: month.Average(t => values[t])));
            var usual = means.GroupBy(each => each.Month).ToDictionary(month => month.Key, month => month.Average(each => each.Mean));
            return Array.ConvertAll(means, each => each.Mean - usual[each.Month]);
        });
        return Matrix
            .FromRows([
                .. columns.Select(
                    (values, node) =>
                    {
                        var yearly = Array.ConvertAll(years, year => year.Average(t => values[t]));
                        double[] lows =
                        [
                            .. years
                                .Select(year =>
                                    year.Where(t => t + 1 >= window).Min(t => Vectors.Mean(values.AsSpan(t + 1 - window, window)))
                                )
                                .Order(),
                        ];
                        var between = anomalies
                            .Where((_, other) => other != node)
                            .Average(other => Correlation.Pearson(anomalies[node], other));
                        return new[]
                        {
                            values.Average(),
                            values.StandardDeviation(),
                            yearly.StandardDeviation(),
                            Vectors.Quantile(lows, 0.1),
                            between,
                            Correlation.Pearson(yearly[1..], yearly[..^1]),
                        };
                    }
                ),
            ])
            .Transpose();
    }

    /// <summary>Thirty years of weeks at one node, against the lows of 6,000 years of the same process.</summary>
    private static void PrintLows(int paths)
    {
        const int Year = 52, Window = 4;
        Console.WriteLine("\n| Memory, values | Coverage of the lows of 2, 10 and 50 years, % |\n|---|---|");
        (string, MixingMeasure)[] memories =
        [
            ("short", MixingMeasure.OrnsteinUhlenbeck(0.3).OrThrow()),
            ("α = 1.6", MixingMeasure.Gamma(1.6).OrThrow()),
        ];
        foreach (var (name, mixing) in memories)
            foreach (var isSkewed in new[] { false, true })
            {
                var model = SupOUModel.Create(Graph.Path(1).OrThrow(), 0, mixing).OrThrow();
                double[] Path(int seed) =>
                    [
                        .. model
                        .Simulate(30 * Year, seed)
                        .OrThrow()
                        .Column(0)
                        .Select((value, t) => value / Math.Sqrt(model.Variance[0, 0]) + double.SinPi(2.0 * t / Year))
                        .Select(score => isSkewed ? Math.Exp(0.6 * score) : score),
                ];
                double[] lows =
                [
                    .. Work.Map(200, seed => Path(-1 - seed))
                    .SelectMany(path =>
                        Enumerable
                            .Range(0, 30)
                            .Select(year =>
                                Enumerable
                                    .Range(year * Year + 1, Year)
                                    .Where(end => end >= Window)
                                    .Min(end => Vectors.Mean(path.AsSpan(end - Window, Window)))
                            )
                    )
                    .Order(),
            ];
                var options = new GenerateOptions { Periods = [Year], Lows = [TimeLength.Rows(Window)] };
                var found = Work.Map(paths, seed => new TimeSeries(["1"], new(1, 30 * Year, Path(seed)), 1).Generate(options).OrThrow().Lows);
                var coverage = found
                    .SelectMany(each => each)
                    .GroupBy(low => low.Years)
                    .Select(alike => 100.0 * alike.Count(low => low.Interval.Contains(Vectors.Quantile(lows, 1.0 / low.Years))) / paths);
                Console.WriteLine(
                    $"| {name}, {(isSkewed ? "skewed" : "normal")} | {string.Join(", ", coverage.Select(share => $"{share:0.0}"))} |"
                );
            }
    }

    /// <summary>The installed tool, which writes its files. The Danube's times are each the best of three.</summary>
    private static void PrintCommands()
    {
        using var tool = new InstalledTool();
        Console.WriteLine("\n| Job | Time | Over its fit | Peak memory |\n|---|---|---|---|");
        foreach (var (job, fit, rounds) in new[] { ("danube-records", "danube-fit", 3), ("europe-record", "europe-fit", 1) })
        {
            var runs = Enumerable.Range(0, rounds).Select(_ => (Fit: tool.Run(fit).Value, Own: tool.Run(job).Value)).ToArray();
            var seconds = runs.Min(run => run.Own.Seconds);
            Console.WriteLine(
                $"| `{job}` | {Speed.Time(seconds)} | {seconds / runs.Min(run => run.Fit.Seconds):0.00} | {runs.Max(run => run.Own.Megabytes) / 1000:0.0} GB |"
            );
        }
    }

    /// <summary>A hundred Danube records beside the steps of <c>supou fit</c>, each side at its best of three.</summary>
    private static void PrintCost()
    {
        var (series, graph) = Backtests.Read("danube-discharge");
        static double Seconds(Func<object> job)
        {
            var start = Stopwatch.GetTimestamp();
            job();
            return Stopwatch.GetElapsedTime(start).TotalSeconds;
        }
        object Fit() =>
            (
                from rows in series.Log().Bind(new CalendarSeasons().Remainder)
                from fit in Estimator.For(graph).Fit(rows, graph)
                from forecast in fit.Forecast(rows, 24)
                select forecast
            ).OrThrow();
        object Generate() => series.Generate(new() { Records = 100 }).OrThrow().All().Sum(record => record[0, 0]);
        var rounds = Enumerable.Range(0, 3).Select(_ => (Fit: Seconds(Fit), Generate: Seconds(Generate))).ToArray();
        Console.WriteLine(
            $"\nA hundred Danube records take {rounds.Min(round => round.Generate) / rounds.Min(round => round.Fit):0.0} times its fit of {rounds.Min(round => round.Fit):0.0} s."
        );
    }
}
