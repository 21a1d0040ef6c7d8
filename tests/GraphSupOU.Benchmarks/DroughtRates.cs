using MathNet.Numerics.Statistics;

namespace GraphSupOU.Benchmarks;

/// <summary>What planners check in generated records, by plain loops that share nothing with the library's own check.</summary>
internal static class DroughtRates
{
    private static readonly string[] Sets =
        ["danube-discharge", "susquehanna-flow", "alpine-flow", "cyprus-flow", "colorado-flow", "irish-wind", "uk-rain", "gefcom2014-wind"];

    private static readonly string[] Columns =
        ["Rising rows", "Dry spell", "7Q10", "30Q10", "90Q10", "Drawdown", "Yearly peak", "Mean", "Deviation", "Yearly spread"];

    private static readonly int[] Windows = [7, 30, 90];

    /// <summary>The records that <c>supou generate</c> writes.</summary>
    public static TimeSeries[] Records(TimeSeries series, int count)
    {
        var model = RecordModel.Fit(series).OrThrow();
        return Work.Map(count, i => model.Record(SeededRandom.Split(1, i)).OrThrow());
    }

    /// <summary>The median of 30 records over the real one, at the median node.</summary>
    public static void PrintReal()
    {
        PrintHeading("Series");
        foreach (var name in Sets)
            PrintRow($"`{name}`", Ratios(OutlookRates.Read(name)));
        var danube = OutlookRates.Read("danube-discharge");
        var records = Records(danube, 30);
        Console.WriteLine(
            $"\nThe Danube's lead along its edges is {Lead(danube):0.00}, and in generated records {Work.Map(30, i => Lead(records[i])).Average():0.00}."
        );
    }

    /// <summary>The same for 30 years of made-up rivers, as the mean over some seeds. The model's constants were chosen on these.</summary>
    public static void PrintMadeUp(int seeds)
    {
        PrintHeading("Made-up river");
        (string, MadeUpRiver, int)[] rivers =
            [("Flashy", new(1.5, 30), 1), ("Slow", new(10, 200), 1), ("Often dry", new(2, 20, 0.2), 1), ("Four gauges", new(), 4)];
        foreach (var (name, river, gauges) in rivers)
        {
            var ratios = Work.Map(seeds, seed => Ratios(river.Flows(30, gauges, seed)));
            PrintRow(name, Vectors.Create(Columns.Length, k => ratios.Average(own => own[k])));
        }
    }

    /// <summary>
    /// A century of months, or sixty years of days, at α = 1.4: the spread of ten-year means in records, over that in the paths.
    /// </summary>
    public static void PrintSlowMemory(int paths)
    {
        Console.WriteLine("\n| Rows, nodes, values | Spread of ten-year means |\n|---|---|");
        foreach (var (year, years, size, isSkewed) in new[] { (12, 100, 1, false), (12, 100, 6, true), (365, 60, 1, false),
            (365, 60, 3, true) })
        {
            var model = Inputs.Model(Graph.Path(size).OrThrow(), 1.4, size > 1 ? -0.5 : 0, correlation: 0.5);
            double Spread(TimeSeries series) =>
                series.Nodes.Average(node => series.Column(node).Chunk(10 * year).Select(Enumerable.Average).Variance());
            var spreads = Work.Map(year > 12 ? paths / 5 : paths, seed =>
            {
                var path = model.Simulate(year * years, seed).OrThrow();
                var scale = 0.5 / Math.Sqrt(model.Variance[0, 0]);
                var series = isSkewed ? path.With(Matrix.Create(size, path.Rows, (node, t) => Math.Exp(scale * path[t, node]))) : path;
                return (Real: Math.Sqrt(Spread(series)), Made: Records(series, 10).Average(record => Math.Sqrt(Spread(record))));
            });
            Console.WriteLine(
                $"| {years} years of {(year > 12 ? "days" : "months")}, {size}, {(isSkewed ? "skewed" : "not skewed")} | {spreads.Sum(each => each.Made) / spreads.Sum(each => each.Real):0.00} |"
            );
        }
    }

    /// <summary>Up to six nodes in turn lose the first 40% of their values.</summary>
    public static void PrintLateStarts()
    {
        Console.WriteLine(
            "\n| Series | One-in-ten lows with a late start, over those with none: least | Median | Greatest |\n|---|---|---|---|");
        foreach (var name in Sets.Except(["cyprus-flow", "gefcom2014-wind"]))
        {
            var series = OutlookRates.Read(name);
            static Low[] Lows(TimeSeries of) => [.. of.Generate().OrThrow().Lows.Where(low => low.Years == 10)];
            var whole = Lows(series);
            IEnumerable<double> Ratios(int node)
            {
                var values = series.ByNode.Copy();
                values.RowSpan(node)[..(2 * series.Rows / 5)].Fill(double.NaN);
                return Lows(series.With(values))
                    .Zip(whole, (late, full) => late.Name == series.Nodes[node] ? late.Value / full.Value : double.NaN);
            }
            double[] ratios =
                [.. NodeNames.Evenly([.. Enumerable.Range(0, series.Nodes.Count)], 6).SelectMany(Ratios).Where(double.IsFinite)];
            Console.WriteLine($"| `{name}` | {ratios.Min():0.00} | {ratios.Median():0.00} | {ratios.Max():0.00} |");
        }
    }

    private static void PrintHeading(string first) =>
        Console.WriteLine($"\n| {first} | {string.Join(" | ", Columns)} |\n|---|{string.Concat(Columns.Select(_ => "---|"))}");

    private static void PrintRow(string name, double[] ratios) =>
        Console.WriteLine($"| {name} | {string.Join(" | ", ratios.Select(ratio => double.IsFinite(ratio) ? $"{ratio:0.00}" : ""))} |");

    private static double[] Ratios(TimeSeries series)
    {
        var (records, years) = (Records(series, 30), Years(series));
        var ratios = Work.Map(series.Nodes.Count, node =>
        {
            double[] real = [.. series.Column(node)];
            var fifth = real.Where(double.IsFinite).QuantileCustom(0.2, QuantileDefinition.R7);
            var made = Work.Map(records.Length, i => Statistics(records[i].ByNode.RowSpan(node).ToArray(), fifth, years, series.Time));
            return Statistics(real, fifth, years, series.Time).Select((seen, k) => made.Select(own => own[k]).Median() / seen).ToArray();
        });
        return Vectors.Create(Columns.Length, k => ratios.Select(own => own[k]).Where(double.IsFinite).Median());
    }

    private static int[][] Years(TimeSeries series) =>
        [.. Enumerable.Range(0, series.Rows).GroupBy(t => series.Time.At(t).Value.Year).Select(year => year.ToArray())];

    private static double[] Statistics(double[] values, double fifth, int[][] years, TimeAxis time)
    {
        double[] seen = [.. values.Where(double.IsFinite)];
        double[] changes = [.. values.Skip(1).Zip(values, (next, value) => next - value).Where(change => Math.Abs(change) > 0)];
        var spells = Enumerable.Range(0, values.Length).Count(t => values[t] <= fifth && !(t > 0 && values[t - 1] <= fifth));
        double OneInTen(IEnumerable<int[]> some, Func<int[], double> extreme, double probability) =>
            some.Select(extreme).Where(double.IsFinite).QuantileCustom(probability, QuantileDefinition.R7);
        var (sums, gaps) = (new double[values.Length + 1], new int[values.Length + 1]);
        for (var t = 0; t < values.Length; t++)
            (sums[t + 1], gaps[t + 1]) = double.IsNaN(values[t]) ? (sums[t], gaps[t] + 1) : (sums[t] + values[t], gaps[t]);
        double Low(int days)
        {
            var rows = (int)Math.Round(days / time.DaysPerRow());
            double Least(int[] year) =>
                year.Where(t => t + 1 >= rows && gaps[t + 1] == gaps[t + 1 - rows]).Select(t => (sums[t + 1] - sums[t + 1 - rows]) / rows)
                    .DefaultIfEmpty(double.NaN).Min();
            return rows < 1 ? double.NaN : OneInTen(years.Skip(1), Least, 0.1);
        }
        var (draft, drawdowns) = (0.7 * seen.Average(), new double[values.Length + 1]);
        for (var t = 0; t < values.Length; t++)
            drawdowns[t + 1] = Math.Max(drawdowns[t] + (double.IsNaN(values[t]) ? 0 : draft - values[t]), 0);
        IEnumerable<double> Seen(int[] year) => year.Select(t => values[t]).Where(double.IsFinite).DefaultIfEmpty(double.NaN);
        return
        [
            (double)changes.Count(change => change > 0) / changes.Length,
            (double)values.Count(value => value <= fifth) / spells,
            .. Windows.Select(Low),
            OneInTen(years, year => year.Max(t => drawdowns[t + 1]), 0.9),
            OneInTen(years, year => Seen(year).Max(), 0.9),
            seen.Average(),
            seen.StandardDeviation(),
            years[1..^1].Select(year => Seen(year).Average()).Where(double.IsFinite).StandardDeviation(),
        ];
    }

    /// <summary>The correlation of an upstream change in the logarithm with the next day's downstream, less the reverse.</summary>
    private static double Lead(TimeSeries series)
    {
        double[] Changes(string node) => [.. series.Column(node).Skip(1).Zip(series.Column(node), (next, value) => Math.Log(next / value))];
        static double Follows(double[] first, double[] second) => Correlation.Pearson(first[..^1], second[1..]);
        return File.ReadLines(Repository.Data("danube-discharge/edges.csv"))
            .Skip(1)
            .Select(line => Array.ConvertAll(line.Split(',')[..2], Changes))
            .Average(ends => Follows(ends[0], ends[1]) - Follows(ends[1], ends[0]));
    }
}
