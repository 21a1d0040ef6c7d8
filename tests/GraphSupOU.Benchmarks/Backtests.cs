namespace GraphSupOU.Benchmarks;

/// <summary>The table in docs/forecasting.md, from the data sets in ../shared.</summary>
internal static class Backtests
{
    public static void Print()
    {
        (string Name, int Period)[] sets = [("irish-wind", 365), ("gefcom2014-wind", 24), ("danube-discharge", 365), ("la-traffic", 288)];
        foreach (var removeTrend in new[] { false, true })
        {
            Console.WriteLine(
                $"\nTrend removed: {removeTrend}\n\n| Series | Horizon | GNAR's RMSE | Ours | Ours, uncorrected | AR | VAR | Our coverage |\n|---|---|---|---|---|---|---|---|"
            );
            var ratios = new List<(double Ours, double Plain)>();
            foreach (var (name, period) in sets)
            {
                var backtest = Run(name, Stl.Periodic(period) with { RemovesTrend = removeTrend });
                double Ratio(string model, int h) => backtest[model].Rmse[h] / backtest["gnar"].Rmse[h];
                foreach (var (h, horizon) in backtest.Horizons.Index())
                {
                    ratios.Add((Ratio("ours", h), Ratio("plain", h)));
                    Console.WriteLine(
                        $"| {(h == 0 ? name : "")} | {horizon} | {backtest["gnar"].Rmse[h]:G4} | {Ratio("ours", h):0.000} | {Ratio("plain", h):0.000} | "
                            + $"{Ratio("ar", h):0.000} | {Ratio("var", h):0.000} | {100 * backtest["ours"].Coverage[h]:0.0}% |"
                    );
                }
            }
            Console.WriteLine(
                $"| Geometric mean | | | {Math.Exp(ratios.Average(ratio => Math.Log(ratio.Ours))):0.000} | {Math.Exp(ratios.Average(ratio => Math.Log(ratio.Plain))):0.000} | | | |"
            );
        }
        var simulated = Backtest
            .Run(Inputs.Model(Inputs.Portugal).Simulate(5000, 1).OrThrow(), new([1, 5, 20]), rows =>
                new WhittleEstimator(MixingFamily.Auto).Fit(rows, Inputs.Portugal).Bind(fit => fit.ToForecaster(rows))
            )
            .OrThrow();
        Console.WriteLine(
            $"\nCoverage on 5,000 rows of the paper's design: {string.Join(", ", simulated["supou"].Coverage.Select(share => $"{100 * share:0.0}%"))}"
        );
    }

    private static Backtest Run(string name, Stl detrender)
    {
        var raw = SeriesFile.Read(Repository.Shared($"data/{name}/series.csv")).OrThrow().Value;
        var graph = GraphFile.Read(Repository.Shared($"data/{name}/edges.csv"), new() { Nodes = raw.Nodes }).OrThrow().Value;
        var clean = (
            name == "irish-wind" ? raw.Sqrt()
            : name == "danube-discharge" ? raw.Log()
            : raw
        ).Bind(detrender.Remainder).OrThrow();
        return Backtest
            .Compare(clean, new([1, 5, 20]), rows =>
                from fit in new WhittleEstimator(MixingFamily.Auto).Fit(rows, graph)
                from ours in fit.ToForecaster(rows)
                from plain in fit.ToForecaster(rows, new() { UseCorrection = false })
                select ValueList.Create([new NamedForecaster("ours", ours), new NamedForecaster("plain", plain)])
            )
            .OrThrow();
    }
}
