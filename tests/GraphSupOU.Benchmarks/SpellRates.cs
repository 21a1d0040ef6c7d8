using MathNet.Numerics.Statistics;

namespace GraphSupOU.Benchmarks;

/// <summary>The figures in docs/accuracy.md on thresholds at each node's tenth and ninetieth percentiles, and on the storage of a real fleet.</summary>
internal static class SpellRates
{
    private const int Fifths = 5, FewestCases = 200, Stretches = 6;

    private static readonly string[] Sets =
        ["irish-wind", "danube-discharge", "colorado-flow", "susquehanna-flow", "alpine-flow", "cyprus-flow", "uk-rain", "wind-and-solar"];

    public static void Print(string part, int paths)
    {
        if (part is "all" or "years")
            PrintYears();
        if (part is "all" or "chances")
            PrintChances();
        if (part is "all" or "storage")
            PrintStorage(paths);
    }

    private static ValueList<Threshold> Percentiles(TimeSeries series) =>
        [
            .. from node in series.Nodes
               let seen = series.Column(node).Where(double.IsFinite).ToArray()
               from side in new[] { Side.Below, Side.Above }
               select new Threshold(side, seen.Quantile(side == Side.Below ? 0.1 : 0.9), node),
        ];

    /// <summary>The real record is taken whole, as its own statistics are. A statistic that is 0 in both is right.</summary>
    private static void PrintYears()
    {
        Console.WriteLine("| Series | Below: rows | spells | longest | Above: rows | spells | longest | Real ones inside their intervals, % |\n|---|---|---|---|---|---|---|---|");
        foreach (var name in Sets)
        {
            var series = OutlookRates.Read(name);
            var spells = series.Generate(new() { Thresholds = Percentiles(series), Changes = ChangeRule.Keep }).OrThrow().Spells;
            var ratios = spells.Where(each => each.Years == 2).GroupBy(each => (each.Threshold.Side, each.Statistic))
                .Select(alike => alike.Select(each => each.Value == each.Observed ? 1 : each.Value / each.Observed).Median());
            var held = spells.Where(each => each.Years == 2).Average(each => each.Interval.Lower <= each.Observed && each.Observed <= each.Interval.Upper ? 100 : 0);
            Console.WriteLine($"| `{name}` | {string.Join(" | ", ratios.Select(ratio => $"{ratio:0.00}"))} | {held:0} |");
        }
    }

    /// <summary>The model is trained on the first 70% of the rows, and gives chances from each later one. Those are corrected anew in each of a few stretches.</summary>
    private static void PrintChances()
    {
        ValueList<int> horizons = [1, 6, 24];
        Console.WriteLine("\n| Series | Side | Mean chance less the share that passed, in points, in each fifth of the range |\n|---|---|---|");
        foreach (var name in Sets)
        {
            var series = OutlookRates.Read(name);
            var training = (int)(0.7 * series.Rows);
            var rows = series.Slice(0, training).Bind(first => first.SqrtIfSkewed()).Bind(new CalendarSeasons().Remainder).OrThrow();
            var forecaster = new WhittleEstimator().Fit(rows).Bind(fit => fit.ToForecaster()).OrThrow();
            var history = Placement.HistoryOf(forecaster, series, 0, []).OrThrow();
            var chain = forecaster.ChainFor(history);
            foreach (var side in Percentiles(series).GroupBy(each => each.Side))
            {
                IEnumerable<(double Chance, double Miss)> Cases(TimeBlock block)
                {
                    var origins = new Origins(block.Start, block.Length);
                    var (forecastsOf, targets) = (chain.Forecast(history, origins, horizons), origins.Targets(horizons));
                    return ChanceCalibration.Of(chain, history.Part(new(0, block.Start + 1)), [.. side], horizons.Max())
                        .SelectMany((own, node) => own[0].Chances(forecastsOf(node), horizons)
                            .Zip(targets, (chance, row) => (Chance: chance, Value: series[row, node]))
                            .Where(each => !double.IsNaN(each.Value))
                            .Select(each => (each.Chance, each.Chance - (own[0].Threshold.IsPassedBy(each.Value) ? 1 : 0))));
                }
                var cases = new TimeBlock(training - 1, series.Rows - horizons.Max()).Split(Stretches).SelectMany(Cases)
                    .ToLookup(each => Math.Min((int)(Fifths * each.Chance), Fifths - 1), each => each.Miss);
                var misses = Enumerable.Range(0, Fifths).Select(k => cases[k].Count() >= FewestCases ? $"{100 * cases[k].Average():+0;−0;0}" : "·");
                Console.WriteLine($"| `{name}` | {side.Key} | {string.Join(", ", misses)} |");
            }
        }
    }

    /// <summary>
    /// The share of generated records that need less storage than the record from which they were made. That is the real fleet's, and then
    /// each of some generated records in turn, for which the model is right by construction.
    /// </summary>
    private static void PrintStorage(int paths)
    {
        double[] drafts = [0.3, 0.5, 0.7, 0.9];
        var real = OutlookRates.Read("wind-and-solar");
        (double Rank, double Ratio)[] Ranks(TimeSeries series, int count)
        {
            static double[] Sum(TimeSeries record) => record.ByNode.WeightedRows([1, 1]);
            var (own, model) = (Sum(series), RecordModel.Fit(series).OrThrow());
            double[] Needs(double[] sum) => Array.ConvertAll(drafts, draft => Storages.Needed(sum, draft * own.Mean()));
            var generated = Work.Map(count, seed => Needs(Sum(model.Record(seed).OrThrow())));
            return [.. Needs(own).Select((need, k) => (generated.Average(each => each[k] < need ? 1.0 : 0), generated.Select(each => each[k]).Median() / need))];
        }
        var (ofReal, truth) = (Ranks(real, 200), RecordModel.Fit(real).OrThrow());
        var simulated = Work.Map(paths, seed => Ranks(truth.Record(1000 + seed).OrThrow(), 50));
        Console.WriteLine("\n| Draft | Records that need less than the real one, % | Their median over it | The same share in simulations, median | Simulations with a share as small, % |");
        Console.WriteLine("|---|---|---|---|---|");
        foreach (var (k, (rank, ratio)) in ofReal.Index())
            Console.WriteLine(
                $"| {drafts[k]} | {100 * rank:0} | {ratio:0.00} | {100 * simulated.Select(each => each[k].Rank).Median():0} | {simulated.Average(each => each[k].Rank <= rank ? 100.0 : 0):0} |");
    }
}
