using MathNet.Numerics.Statistics;

namespace GraphSupOU.Benchmarks;

/// <summary>How often trends and lasting changes are found, and how long shocks are said to last.</summary>
internal static class AnswerRates
{
    public static void Print(string part, int paths)
    {
        if (part is "shocks" or "all")
            PrintShocks();
        if (part is "trends" or "all")
            PrintTrends(paths);
        if (part is "changes" or "all")
            PrintChanges(paths);
    }

    /// <summary>The half-life in rows, beside that of the mean own slope in plain regressions on all nodes, by MathNet.</summary>
    private static void PrintShocks()
    {
        Console.WriteLine("\n| Series | Transform | Half-life | By plain local projections | Ratio |\n|---|---|---|---|---|");
        foreach (var folder in Directory.GetDirectories(Repository.Data("")).Where(each => File.Exists(Path.Combine(each, "series.csv")))
            .Order())
        {
            var series = OutlookRates.Read(Path.GetFileName(folder));
            foreach (var (name, prepared) in new (string, LanguageExt.Fin<TimeSeries>)[] { ("none", series),
                ("log", series.Log().IsSucc ? series.Log() : series.Log1p()) })
            {
                if (prepared.Bind(new CalendarSeasons().Remainder) is not { IsSucc: true } rows)
                    continue;
                var (ours, plain) = (ShockLife.Of(rows.OrThrow()).OrThrow().Half, HalfLife(rows.OrThrow()));
                Console.WriteLine($"| `{Path.GetFileName(folder)}` | {name} | {ours:0.0} | {plain:0.0} | {ours / plain:0.00} |");
            }
        }
    }

    private static double? HalfLife(TimeSeries series)
    {
        var z = Gaps.Filled(series).RowsLess(Gaps.Filled(series).RowMeans()).ToMathNet();
        var before = 1.0;
        for (var lag = 1; lag < series.Rows / 10; lag++)
        {
            var (now, later) = (z.SubMatrix(0, z.RowCount, 0, series.Rows - lag), z.SubMatrix(0, z.RowCount, lag, series.Rows - lag));
            var own = now.TransposeAndMultiply(now).Solve(now.TransposeAndMultiply(later)).Diagonal().Average();
            if (own <= 0.5)
                return lag - (0.5 - own) / (before - own);
            before = own;
        }
        return null;
    }

    /// <summary>The Peristerona's 27 real years in random order, so with no memory between years, times a straight line.</summary>
    private static void PrintTrends(int paths)
    {
        var river = OutlookRates.Read("cyprus-flow");
        var years = Enumerable.Range(0, river.Rows).GroupBy(t => river.Time.At(t).Value.Year, t => river[t, 0])
            .Select(year => year.ToArray()).ToArray();
        Console.WriteLine("\n| The Peristerona rises by | A trend is found in |\n|---|---|");
        foreach (var rise in new[] { 0, 1.4 })
        {
            var found = Work.Map(paths, seed =>
            {
                double[][] order = [.. years];
                new Random(seed).Shuffle(order);
                double Flow(int t, DateTime day) =>
                    order[day.Year - 1985][Math.Min(day.DayOfYear - 1, 364)] * (1 + rise * ((double)t / river.Rows - 0.5));
                var series = new TimeSeries(["a"], Matrix.Create(1, river.Rows, (_, t) => Flow(t, river.Time.At(t).Value)), 1, river.Time);
                return LongRunInput.Of(series, null, new OutlookOptions()).OrThrow().Trends().All[0].PValue < 0.05;
            });
            Console.WriteLine($"| {100 * rise:0}% | {100.0 * found.Count(each => each) / paths:0.0}% |");
        }
    }

    /// <summary>
    /// The share of runs with the warning, from an outlook and from a fit; and with no change, of those that say there is a trend.
    /// </summary>
    private static void PrintChanges(int paths)
    {
        Console.WriteLine(
            "\n| Memory | Change at one node | Rows | Nodes | Outlook warns | Fit warns | A trend is claimed |\n|---|---|---|---|---|---|---|");
        var (slow, quick) = (("α = 1.4", MixingMeasure.Gamma(1.4).OrThrow()), ("short", MixingMeasure.OrnsteinUhlenbeck(0.2).OrThrow()));
        foreach (var ((memory, mixing), change) in new[] { (slow, "none"), (quick, "none"), (quick, "level"), (quick, "spread") })
            foreach (var (rows, size) in new[] { (1000, 1), (1000, 6), (1000, 24), (8000, 1), (8000, 6) })
            {
                var model = SupOUModel.Create(Graph.Path(size).OrThrow(), size > 1 ? -0.5 : 0, mixing).OrThrow();
                var outcomes = Work.Map(paths, seed =>
                {
                    var values = model.Simulate(rows, seed).OrThrow().ByNode;
                    var (start, unit) = (rows / 4 + seed * rows / 2 / paths, Math.Sqrt(model.Variance[0, 0]));
                    foreach (ref var value in values.RowSpan(0)[start..])
                        value = change == "level" ? value + 2 * unit : change == "spread" ? 3 * value : value;
                    var series = new TimeSeries(model.Graph.Nodes, values, 1);
                    var input = LongRunInput.Of(series, null, new OutlookOptions { Periods = [] }).OrThrow();
                    return new[]
                    {
                        LastingChanges.Find(input).Any(change => change is not null),
                        RegimeChange.In(series).Any(change => change is not null),
                        input.Trends().Finding.IsReal,
                    };
                });
                string Share(int k) => $"{outcomes.Select(outcome => outcome[k] ? 100.0 : 0).Mean():0.0}%";
                Console.WriteLine(
                    $"| {memory} | {change} | {rows} | {size} | {Share(0)} | {Share(1)} | {(change == "none" ? Share(2) : "")} |");
            }
    }
}
