namespace GraphSupOU.Benchmarks;

/// <summary>The figures on rivers and gaps in docs/accuracy.md.</summary>
internal static class GapRates
{
    public static void PrintRivers(int paths)
    {
        var river = GraphFile.Read(Repository.Data("danube-discharge/edges.csv"), new() { Directed = true }).OrThrow().Value;
        Console.WriteLine("| Truth | RMSE of α, c | Coverage, % |\n|---|---|---|");
        foreach (var (alpha, c, correlation) in new[] { (1.5, -0.8, 0), (1.5, 0.5, 0), (2.5, -0.5, 0), (1.5, -0.8, 0.5) })
        {
            var (model, estimator) = (Inputs.Model(river, alpha, c, correlation: correlation), new GmmEstimator(MixingFamily.Gamma));
            var fits = Work.Map(paths, seed => estimator.Fit(model.Simulate(1000, seed).OrThrow(), river).OrThrow());
            double Rmse(string name, double truth) => Math.Sqrt(fits.Average(fit => Math.Pow(fit[name].Value - truth, 2)));
            Console.WriteLine(
                $"| {alpha}, {c}{(correlation > 0 ? $", shocks correlated at {correlation}" : "")} | {Rmse("alpha", alpha):0.000}, {Rmse("c", c):0.000} | {Coverage(fits, alpha, c)} |"
            );
        }
    }

    public static void PrintGaps(int paths)
    {
        var (model, estimator) = (Inputs.Model(Inputs.Portugal), new WhittleEstimator(MixingFamily.Gamma));
        var whole = Work.Map(paths, seed => model.Simulate(1000, seed).OrThrow());
        Console.WriteLine("| Missing | Median α, c | Coverage, % |\n|---|---|---|");
        foreach (var share in new[] { 0.3, 0.6 })
            foreach (var pattern in new[] { "cells", "blocks", "rows", "ends" })
            {
                var gappy = whole.Select((series, seed) => Hide(series, pattern, share, seed)).ToArray();
                var fits = Work.Map(paths, seed => estimator.Fit(gappy[seed], Inputs.Portugal).OrThrow());
                Console.WriteLine(
                    $"| {100 * share}% as {pattern} | {Vectors.Median(fits.Select(fit => fit["alpha"].Value)):0.000}, {Vectors.Median(fits.Select(fit => fit["c"].Value)):0.000} | "
                        + $"{Coverage(fits, 1.5, -0.8)} |"
                );
            }
    }

    /// <summary>What supou fill gives with no hint, in the series' own units.</summary>
    public static void PrintFills()
    {
        Console.WriteLine(
            "| Series | Cells | Blocks of 30 rows | Whole rows | One node cut to 40 rows | To a quarter |\n|---|---|---|---|---|---|"
        );
        foreach (var name in new[] { "irish-wind", "danube-discharge", "gefcom2014-wind", "flu-japan" })
        {
            var (truth, graph) = Backtests.Read(name);
            TimeSeries Cut(int node, int kept)
            {
                var (values, start) = (truth.ByNode.Copy(), new Random(node).Next(truth.Rows - kept));
                values.RowSpan(node)[..start].Fill(double.NaN);
                values.RowSpan(node)[(start + kept)..].Fill(double.NaN);
                return truth.With(values);
            }
            IEnumerable<TimeSeries>[] cases =
            [
                .. new[] { "cells", "blocks", "rows" }.Select(pattern => new[] { Hide(truth, pattern, 0.1, 1) }),
                .. new[] { 40, truth.Rows / 4 }.Select(kept => Enumerable.Range(0, 10).Select(node => Cut(node, kept))),
            ];
            Console.WriteLine($"| {name} | {string.Join(" | ", cases.Select(each => Score(truth, graph, each)))} |");
        }
    }

    /// <summary>The RMSE over that of straight lines, with each node in units of its standard deviation; and the coverage.</summary>
    private static string Score(TimeSeries truth, Graph graph, IEnumerable<TimeSeries> cases)
    {
        var spreads = Vectors.Create(graph.Size, node =>
            MathNet.Numerics.Statistics.Statistics.StandardDeviation(truth.Column(node).Where(double.IsFinite))
        );
        var (ours, theirs, covered, count) = (0.0, 0.0, 0.0, 0);
        foreach (var gappy in cases)
        {
            var filled = gappy
                .SqrtIfSkewed()
                .Bind(new CalendarSeasons().Remainder)
                .Bind(rest => rest.Fill(graph))
                .OrThrow();
            var lines = Gaps.Lines(gappy);
            foreach (
                var (cell, value) in truth
                    .ByNode.Data.Index()
                    .Where(each => double.IsNaN(gappy.ByNode.Data[each.Index]) && !double.IsNaN(each.Item))
            )
            {
                ours += Math.Pow((filled.Estimate.ByNode.Data[cell] - value) / spreads[cell / truth.Rows], 2);
                theirs += Math.Pow((lines.Data[cell] - value) / spreads[cell / truth.Rows], 2);
                covered += new Interval(filled.Lower.ByNode.Data[cell], filled.Upper.ByNode.Data[cell]).Contains(value) ? 100 : 0;
                count++;
            }
        }
        return $"{Math.Sqrt(ours / theirs):0.00}; {covered / count:0}%";
    }

    /// <summary>A series with a share hidden: single cells, blocks of 30 rows, whole rows, or the start or the end of each node.</summary>
    public static TimeSeries Hide(TimeSeries series, string pattern, double share, int seed)
    {
        var (random, rows) = (new SeededRandom(seed), series.Rows);
        var draws = Matrix.Create(series.Nodes.Count, rows, (_, _) => random.NextDouble());
        bool IsHidden(int node, int t) =>
            pattern switch
            {
                "cells" => draws[node, t] < share,
                "blocks" => draws[node, (t + 7 * node) / 30] < share,
                "rows" => draws[0, t] < share,
                _ => (node % 2 == 0 ? t : rows - 1 - t) < share * rows,
            };
        return series.With(Matrix.Create(draws.Rows, rows, (node, t) => IsHidden(node, t) ? double.NaN : series[t, node]));
    }

    private static string Coverage(Fit[] fits, double alpha, double c) =>
        $"{fits.Average(fit => fit["alpha"].Interval?.Contains(alpha) == true ? 100 : 0):0.0}, {fits.Average(fit => fit["c"].Interval?.Contains(c) == true ? 100 : 0):0.0}";
}
