using System.Diagnostics;

namespace GraphSupOU.Benchmarks;

/// <summary>The tool as a user has it: packed, and installed outside the checkout. That is done when it is first needed.</summary>
internal sealed class InstalledTool : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("supou-benchmark-").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    /// <summary>The size of the model that the job europe-fit saved, if it has run.</summary>
    public double? GridModelMegabytes => new FileInfo(In("europe-fit/model.json")) is { Exists: true } file ? file.Length / 1e6 : null;

    /// <summary>Runs a job that is a command, in a folder of its name; or gives null. A forecast uses the model of an earlier job.</summary>
    public (double Seconds, double Megabytes)? Run(string job) => Command(job) is { } command ? Time([.. command, "--out", In(job)]) : null;

    private string[] Command(string job) =>
        job switch
        {
            "tool" => ["run", Repository.File("pipelines/irish-wind.yaml")],
            "irish-fit" => ["fit", Repository.File("data/irish-wind/series.csv"), "--graph", Repository.File("data/irish-wind/edges.csv")],
            "danube-fit" => ["fit", .. Danube(0)],
            "danube-directed" => ["fit", .. Danube(0), "--directed"],
            "danube-gaps" => ["fit", .. Danube(0.3)],
            "danube-fill" => ["fill", .. Danube(0.1)],
            "danube-fill-one" => ["fill", .. Danube(null)],
            "danube-scenarios" => ["forecast", In("danube-directed/model.json"), Danube(0)[0], "--horizon", "3650", "--scenarios", "20"],
            "danube-records" => ["generate", .. Danube(0), "--records", "30"],
            "europe-record" => ["generate", Grid(), "--records", "1"],
            "europe-fit" => ["fit", Grid(), "--graph", Repository.Data("re-europe-grid/edges.csv")],
            "europe-outlook" => ["outlook", Grid()],
            "europe-gaps-fit" => ["fit", GappyGrid(), "--graph", Repository.Data("re-europe-grid/edges.csv")],
            "europe-gaps-outlook" => ["outlook", GappyGrid()],
            "europe-gaps-fill" => ["fill", GappyGrid(), "--graph", Repository.Data("re-europe-grid/edges.csv")],
            "europe-forecast" => ["forecast", In("europe-fit/model.json"), In("latest.parquet")],
            _ when job.Split('-') is ["irish", var command, var kind] =>
                [command, Repository.File("data/irish-wind/series.csv"), "--nodes", Repository.File("data/irish-wind/nodes.csv"), .. kind == "sites" ? Sites() : []],
            _ => null,
        };

    /// <summary>The flag for a hundred sites on a grid over Ireland.</summary>
    private string[] Sites()
    {
        var lines = Enumerable.Range(0, 100).Select(site => $"s{site},{51.9 + site / 10 * 0.3:0.00},{-9.6 + site % 10 * 0.35:0.00}");
        File.WriteAllLines(In("sites.csv"), lines.Prepend("name,lat,lon"));
        return ["--sites", In("sites.csv")];
    }

    /// <summary>The arguments for the Danube with a share of its values hidden, or with one.</summary>
    private string[] Danube(double? share)
    {
        var (path, series) = (In($"danube{share}.csv"), Backtests.Read("danube-discharge").Series);
        var gappy = GapRates.Hide(series, "cells", share ?? 0, 1).ByNode.Copy();
        gappy[3, 5000] = share is null ? double.NaN : gappy[3, 5000];
        SeriesFile.Write(series.With(gappy), path).OrThrow();
        return [path, "--graph", Repository.Data("danube-discharge/edges.csv"), "--transform", "log"];
    }

    private string Grid()
    {
        if (!File.Exists(In("grid.parquet")))
            Shell.Run(Environment.ProcessPath, ["grid", In("grid.parquet"), In("latest.parquet")]);
        return In("grid.parquet");
    }

    private string GappyGrid()
    {
        if (!File.Exists(In("gappy.parquet")))
            Shell.Run(Environment.ProcessPath, ["gappy-grid", "cells", In("gappy.parquet")]);
        return In("gappy.parquet");
    }

    private string In(string name) => Path.Combine(folder, name);

    private (double Seconds, double Megabytes) Time(string[] arguments)
    {
        if (!Directory.EnumerateFiles(folder, "supou*").Any())
        {
            Shell.Run("dotnet", ["pack", Repository.File("src/GraphSupOU.Cli"), "--output", folder]);
            Shell.Run("dotnet", ["tool", "install", "GraphSupOU.Cli", "--tool-path", folder, "--source", folder]);
        }
        var (start, peak) = (Stopwatch.GetTimestamp(), 0L);
        using var process = Process.Start(
            new ProcessStartInfo(In("supou"), arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        );
        var (errors, _) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEndAsync());

        // The system forgets a process' peak memory when it ends.
        while (!process.WaitForExit(100))
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                process.WaitForExit();
            }
        return process.ExitCode == 0
            ? (Stopwatch.GetElapsedTime(start).TotalSeconds, peak / 1e6)
            : throw new InvalidOperationException($"supou failed: {errors.Result}");
    }
}
