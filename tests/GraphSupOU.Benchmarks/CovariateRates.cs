namespace GraphSupOU.Benchmarks;

/// <summary>The figures in docs/accuracy.md, and the simulated power that the example reads.</summary>
internal static class CovariateRates
{
    /// <summary>A slope of 2 on a persistent covariate that the nodes partly share, beside the paper's process.</summary>
    public static void PrintCoverage(int paths)
    {
        const int Rows = 2000;
        var (graph, model) = (Inputs.Portugal, Inputs.Model(Inputs.Portugal));
        var runs = Work.Map(paths, seed =>
        {
            var weather = Inputs.Model(graph, alpha: 1.3, correlation: 0.5).Simulate(Rows, 1000 + seed).OrThrow();
            var series = TimeSeries.Create(graph.Nodes, model.Simulate(Rows, seed).OrThrow().ToMatrix() + 2 * weather.ToMatrix()).OrThrow();
            var rest = series.Regress([new Covariate("x", weather) { Shape = ResponseShape.Linear, Shifts = [0] }]).OrThrow();
            return (
                Slope: rest.Responses[0].Effects[0],
                Fit: new WhittleEstimator(MixingFamily.Gamma) { Intervals = false }
                    .Fit(rest, graph)
                    .OrThrow()
            );
        });
        Console.WriteLine(
            $"The mean slope's interval covers {100.0 * runs.Count(run => run.Slope.Interval.Contains(2)) / paths:0.0}%, "
                + $"and a node's {100 * runs.Average(run => run.Slope.NodeIntervals.Average(interval => interval.Contains(2) ? 1 : 0)):0.0}%. "
                + $"The median alpha is {Vectors.Median(runs.Select(run => run.Fit["alpha"].Value)):0.000}."
        );
    }

    public static void PrintWindPower()
    {
        var (series, graph) = Backtests.Read("gefcom2014-wind");
        Covariate Weather(string name, ValueList<int> shifts) =>
            new(name, SeriesFile.Read(Repository.Data($"gefcom2014-wind/{name}100.csv")).OrThrow().Value)
            {
                Shape = ResponseShape.Spline,
                Shifts = shifts,
            };
        foreach (var shifts in new ValueList<int>[] { [], [-2, -1, 0], [-2, -1, 0, 1, 2] })
        {
            Covariate[] weather = shifts.Count == 0 ? [] : [Weather("speed", shifts), Weather("u", shifts), Weather("v", shifts)];
            var scores = Backtest
                .Run(
                    series,
                    new([1, 5, 20])
                    {
                        Min = 0,
                        Max = 1,
                        Baselines = [],
                    },
                    rows =>
                        from level in new CalendarSeasons().Remainder(rows)
                        from rest in weather.Length > 0 ? level.Regress(weather) : level
                        from fit in Estimator.For(graph).Fit(rest, graph)
                        from forecaster in fit.ToForecaster(rest)
                        select forecaster
                )
                .OrThrow()["supou"];
            Console.WriteLine(
                $"| {shifts} | {string.Join(", ", scores.Rmse.Select(rmse => $"{rmse:0.000}"))} | {string.Join(", ", scores.Coverage.Select(share => $"{100 * share:0.0}"))} |"
            );
        }
    }

    /// <summary>
    /// A power curve of each Irish station's wind, plus the paper's process, from 1976 to two weeks before the wind ends.
    /// </summary>
    public static void WritePower(string path)
    {
        var wind = SeriesFile
            .Read(Repository.File("data/irish-wind/series.csv"), new() { From = "1976", To = "1978-12-17" })
            .OrThrow()
            .Value;
        var graph = GraphFile.Read(Repository.File("data/irish-wind/edges.csv"), new() { Nodes = wind.Nodes }).OrThrow().Value;
        var noise = Inputs.Model(graph).Simulate(wind.Rows, 1).OrThrow();
        var power = Matrix.Create(wind.Rows, graph.Size, (t, node) =>
            Math.Round(1 / (1 + Math.Exp((12 - wind[t, node]) / 3 + noise[t, node] / 8)), 3)
        );
        SeriesFile.Write(TimeSeries.Create(wind.Nodes, power, time: wind.Time).OrThrow(), path).OrThrow();
    }
}
