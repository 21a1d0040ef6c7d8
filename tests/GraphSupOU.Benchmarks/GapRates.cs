using System.Diagnostics;

namespace GraphSupOU.Benchmarks;

/// <summary>The figures on rivers and gaps in docs/estimators.md and docs/gaps.md.</summary>
internal static class GapRates
{
    public static void PrintRivers(int paths)
    {
        var river = GraphFile.Read(Repository.Data("danube-discharge/edges.csv"), new() { Directed = true }).OrThrow().Value;
        Console.WriteLine("| Truth | RMSE of α, c | Coverage, % |\n|---|---|---|");
        foreach (var (alpha, c, correlation) in new[] { (1.5, -0.8, 0), (1.5, 0.5, 0), (2.5, -0.5, 0), (1.5, -0.8, 0.5) })
        {
            var (model, estimator) = (
                Inputs.Model(river, alpha, c, correlation: correlation),
                new GmmEstimator(MixingFamily.Gamma) { Increments = true }
            );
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
        Console.WriteLine("| Missing | Median α, c | Coverage, % | Time over a fit with no gaps: gamma, auto |\n|---|---|---|---|");
        foreach (var share in new[] { 0.3, 0.6 })
            foreach (var pattern in new[] { "cells", "blocks", "rows", "ends" })
            {
                var gappy = whole.Select((series, seed) => Hide(series, pattern, share, seed)).ToArray();
                var fits = Work.Map(paths, seed => estimator.Fit(gappy[seed], Inputs.Portugal).OrThrow());
                double Cost(Estimator timed) =>
                    Vectors.Median(
                        Enumerable
                            .Range(0, 3)
                            .Select(seed =>
                                Seconds(() => timed.Fit(Hide(whole[seed], pattern, share, seed), Inputs.Portugal))
                                / Seconds(() => timed.Fit(whole[seed], Inputs.Portugal))
                            )
                    );
                Console.WriteLine(
                    $"| {100 * share}% as {pattern} | {Vectors.Median(fits.Select(fit => fit["alpha"].Value)):0.000}, {Vectors.Median(fits.Select(fit => fit["c"].Value)):0.000} | "
                        + $"{Coverage(fits, 1.5, -0.8)} | {Cost(estimator):0.0}, {Cost(Estimator.For(Inputs.Portugal)):0.0} |"
                );
            }
    }

    public static void PrintFills()
    {
        Console.WriteLine("| Series | Hidden | RMSE of fill | Straight lines | Neighbours | Coverage, % |\n|---|---|---|---|---|---|");
        foreach (var name in new[] { "irish-wind", "danube-discharge" })
            foreach (var pattern in new[] { "cells", "blocks" })
            {
                var (raw, graph) = Backtests.Read(name);
                var truth = (name == "irish-wind" ? raw.Sqrt() : raw.Log()).Bind(scaled => scaled.Slice(0, scaled.Rows)).OrThrow();
                var gappy = Hide(truth, pattern, 0.1, 1);
                var filled = new CalendarSeasons().Remainder(gappy).Bind(rest => rest.Fill(graph)).OrThrow();
                var lines = gappy.ByNode.Copy();
                Work.For(lines.Rows, node => GapFilling.Interpolate(lines.RowSpan(node)));
                int[] cells =
                [
                    .. Enumerable
                    .Range(0, lines.Data.Length)
                    .Where(cell => double.IsNaN(gappy.ByNode.Data[cell]) && !double.IsNaN(truth.ByNode.Data[cell])),
            ];
                double Rmse(Matrix values) => Math.Sqrt(cells.Average(cell => Math.Pow(values.Data[cell] - truth.ByNode.Data[cell], 2)));
                var covered = cells.Average(cell =>
                    new Interval(filled.Lower.ByNode.Data[cell], filled.Upper.ByNode.Data[cell]).Contains(truth.ByNode.Data[cell]) ? 100 : 0
                );
                Console.WriteLine(
                    $"| {name} | {pattern} | {Rmse(filled.Estimate.ByNode):0.000} | {Rmse(lines):0.000} | {Rmse(FromNeighbours(gappy, lines, graph)):0.000} | {covered:0.0} |"
                );
            }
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

    /// <summary>Each node's least squares on a constant and its neighbours, whose own gaps are straight lines.</summary>
    private static Matrix FromNeighbours(TimeSeries gappy, Matrix lines, Graph graph)
    {
        var fitted = lines.Copy();
        for (var node = 0; node < lines.Rows; node++)
        {
            double[] Row(int t) => [1, .. graph.Averaging.ColumnsOf(node).Select(other => lines[other, t])];
            int[] seen = [.. Enumerable.Range(0, gappy.Rows).Where(t => !double.IsNaN(gappy[t, node]))];
            var weights = MathNet.Numerics.Fit.MultiDim([.. seen.Select(Row)], [.. seen.Select(t => gappy[t, node])]);
            for (var t = 0; t < gappy.Rows; t++)
                fitted[node, t] = Vectors.Dot(weights, Row(t));
        }
        return fitted;
    }

    private static string Coverage(Fit[] fits, double alpha, double c) =>
        $"{fits.Average(fit => fit["alpha"].Interval?.Contains(alpha) == true ? 100 : 0):0.0}, {fits.Average(fit => fit["c"].Interval?.Contains(c) == true ? 100 : 0):0.0}";

    private static double Seconds<T>(Func<T> job)
    {
        var start = Stopwatch.GetTimestamp();
        job();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
