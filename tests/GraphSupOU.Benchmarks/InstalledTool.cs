using System.Diagnostics;

namespace GraphSupOU.Benchmarks;

/// <summary>The tool as a user has it: packed, and installed outside the checkout. That is done when it is first needed.</summary>
internal sealed class InstalledTool : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("supou-benchmark-").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    public (double Seconds, double Megabytes) RunMainJob() => Run("run", Repository.File("pipelines/irish-wind.yaml"), "--out", In("out"));

    public (double Seconds, double Megabytes) FitGrid()
    {
        if (!File.Exists(In("grid.parquet")))
            Shell.Run(Environment.ProcessPath, ["grid", In("grid.parquet"), In("latest.parquet")]);
        return Run(
            "fit",
            In("grid.parquet"),
            "--graph",
            Repository.Data("re-europe-grid/edges.csv"),
            "--period",
            "24",
            "--out",
            In("grid")
        );
    }

    /// <summary>A forecast of the latest rows by the model that <see cref="FitGrid"/> saved.</summary>
    public (double Seconds, double Megabytes) ForecastGrid() =>
        Run("forecast", In("grid/model.json"), In("latest.parquet"), "--out", In("next"));

    private string In(string name) => Path.Combine(folder, name);

    private (double Seconds, double Megabytes) Run(params string[] arguments)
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
