using System.Diagnostics;

namespace GraphSupOU.Benchmarks;

/// <summary>Our side of each benchmark. A job runs in a process of its own, so that its peak memory is its own.</summary>
internal static class Jobs
{
    public static bool UsesOneCore(string job) => job is "simulate" or "study-run" or "product";

    public static (double Seconds, double Megabytes) Measure(string job, int rows, int nodes = 24)
    {
        var figures = Shell.Run(Environment.ProcessPath, ["measure", job, $"{rows}", $"{nodes}"]).Split(' ');
        return (double.Parse(figures[0], null), double.Parse(figures[1], null));
    }

    public static void MeasureHere(string job, int rows, int nodes)
    {
        var work = Prepare(job, rows, nodes == 24 ? Inputs.Portugal : Graph.Lattice(nodes / 12, 12).OrThrow());
        GC.Collect();
        using var scope = Work.Enter(UsesOneCore(job) ? new Execution { Threads = 1 } : null);
        if (UsesOneCore(job) && (OperatingSystem.IsLinux() || OperatingSystem.IsWindows()))
            Process.GetCurrentProcess().ProcessorAffinity = 1;
        var seconds = job.StartsWith("europe", StringComparison.Ordinal) ? Once(work) : Best(work);
        Console.Write($"{seconds} {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6}");
    }

    /// <summary>The best time in four seconds. The first run also compiles, so unless it is very long there is another.</summary>
    public static double Best(Action work)
    {
        var times = new List<double>();
        while (times.Sum() < 4 || times.Count < 2 && times.Sum() < 15)
            times.Add(Once(work));
        return times.Min();
    }

    public static double Once(Action work)
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static Action Prepare(string job, int rows, Graph graph)
    {
        var (model, seed) = (Inputs.Model(graph), 0);
        TimeSeries Path() => model.Simulate(rows, ++seed).OrThrow();
        static SpectralRadii Radii(TimeSeries series, int lags) =>
            series.ScaledAutocovariance(lags).Bind(scaled => scaled.SpectralRadii()).OrThrow();
        static void Whittle(TimeSeries series, Graph on) =>
            new WhittleEstimator(MixingFamily.Gamma) { Intervals = false, Sampling = Sampling.Point }
                .Fit(series, on)
                .OrThrow();
        Action On<T>(T input, Action<T> work) => () => work(input);
        return job switch
        {
            "simulate" => () => Path(),
            "study-run" => () =>
                Radii(Path(), 100).Sweep(graph, MixingFamily.Gamma, Enumerable.Range(1, 20).Select(i => 5 * i), alphaMax: 10).OrThrow(),
            "radii" => On(Path(), x => Radii(x, 100)),
            "whittle" => On(Path(), x => Whittle(x, graph)),
            "whittle-intervals" => On(Path(), x => new WhittleEstimator(MixingFamily.Gamma).Fit(x, graph).OrThrow()),
            "gmm" => On(Path(), x => new GmmEstimator(MixingFamily.Gamma, Lags: 5).Fit(x, graph).OrThrow()),
            "forecast" => On(Path(), x => model.ToForecaster(x).Bind(forecaster => forecaster.Forecast(x)).OrThrow()),
            "auto" => On(Path(), x => Estimator.For(graph).Fit(x, graph).OrThrow()),
            "increments" => On(Path(), x => new GmmEstimator(MixingFamily.Gamma).Fit(x, graph).OrThrow()),
            "local-whittle" => On(Path(), x => x.MemoryProfile(graph).OrThrow()),
            "regress" => On((X: Path(), Y: Path()), pair =>
                pair.Y.Regress([new Covariate("x", pair.X)]).OrThrow()
            ),
            "fill" => On(GapRates.Hide(Path(), "cells", 0.05, 1), x => x.Fill(graph).OrThrow()),
            "outlook" => On(Hourly(Path()), x => x.Outlook(new() { Spans = [TimeLength.Days(30)] }, graph).OrThrow()),
            "generate" => On(Hourly(Path()), x => x.Generate(new() { Records = 2 }, graph).OrThrow()),
            "family-forecast" => On(Path(), x =>
                model.ToForecaster(x, new() { UseFreeMemory = false }).Bind(forecaster => forecaster.Forecast(x)).OrThrow()
            ),
            "backtest" => On(Path(), x => Backtest.Run(x, new([1, 5, 20]), known => model.ToForecaster(known)).OrThrow()),
            "eigenvectors" => On(Matrix.Create(1494, 1494, (i, j) => Math.Sin(1.0 + i * j)), m => SymmetricEigen.Of(m)),
            "stl" => On(Path(), x => (Stl.Periodic(24, 8760) with { RemovesTrend = true }).Remainder(x).OrThrow()),
            "read-csv" => On(Saved(Path(), ".csv"), file => SeriesFile.Read(file).OrThrow()),
            "read-parquet" => On(Saved(Path(), ".parquet"), file => SeriesFile.Read(file).OrThrow()),
            "product" => On(Matrix.Create(1000, 1000, (i, j) => Math.Sin(i + 7 * j)), m => _ = m * m),
            "europe-radii" => On(Inputs.Europe(), grid => Radii(grid.Series, 40)),
            "europe-whittle" => On(Inputs.Europe(), grid => Whittle(grid.Series, grid.Graph)),
            _ => throw new ArgumentException($"There is no job '{job}'."),
        };
    }

    private static string Saved(TimeSeries series, string extension)
    {
        var path = Path.Combine(Path.GetTempPath(), $"supou-benchmark-{Environment.ProcessId}{extension}");
        AppDomain.CurrentDomain.ProcessExit += (_, _) => File.Delete(path);
        SeriesFile.Write(Hourly(series), path).OrThrow();
        return path;
    }

    private static TimeSeries Hourly(TimeSeries series) =>
        new(series.Nodes, series.ByNode, 1, TimeAxis.Every(TimeSpan.FromHours(1), new DateTime(2012, 1, 1)).OrThrow());
}
