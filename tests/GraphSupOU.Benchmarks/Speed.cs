using System.Text.Json.Nodes;

namespace GraphSupOU.Benchmarks;

/// <summary>
/// Each job beside its baseline. A speed-up is the baseline's time over ours, and its median is taken over runs that alternate between
/// the two, since a shared machine's speed can change twofold within minutes.
/// </summary>
internal static class Speed
{
    private static readonly (string Job, double Target, double Megabytes)[] Targets =
    [
        ("radii", 10, 0),
        ("whittle", 10, 0),
        ("simulate", 12, 0),
        ("study-run", 12, 0),
        ("eigenvectors", 1 / 1.5, 0),
        ("europe-radii", 10, 3000),
        ("europe-whittle", 10, 2000),
        ("europe-fit", 1, 3000),
        ("europe-forecast", 10, 3000),
        ("stl", 10, 0),
        ("product", 0.85, 0),
        ("tool", 1.0 / 3, 0),
    ];

    /// <summary>Prints the table, and returns 1 if a target was missed.</summary>
    public static int Compare(string[] jobs, int rounds)
    {
        var missed = 0;
        using var tool = new InstalledTool();
        Console.WriteLine("| Job | Ours | Baseline | Speed-up | Target | Peak memory |\n|---|---|---|---|---|---|");
        foreach (var (job, target, allowed) in Targets.Where(target => jobs.Length == 0 || jobs.Contains(target.Job)))
        {
            if (allowed > 0 && Repository.WhyNoSharedData is { } why)
            {
                Console.WriteLine($"| `{job}` | Skipped. {why} | | | | |");
                continue;
            }
            var runs = Enumerable.Range(0, rounds).Select(_ => (Theirs: Baseline(job, tool), Ours: Ours(job, tool))).ToArray();
            var (ratio, megabytes) = (
                Vectors.Median(runs.Select(run => run.Theirs / run.Ours.Seconds)),
                runs.Max(run => run.Ours.Megabytes)
            );
            var met = ratio >= target && (allowed == 0 || megabytes <= allowed);
            missed += met ? 0 : 1;
            Console.WriteLine(
                $"| `{job}` | {Time(Vectors.Median(runs.Select(run => run.Ours.Seconds)))} | {Time(Vectors.Median(runs.Select(run => run.Theirs)))} | "
                    + $"{ratio:0.00}× | {target:0.##}×{(met ? "" : ", missed")} | {(allowed > 0 ? $"{megabytes / 1000:0.00} GB of {allowed / 1000}" : "")} |"
            );
        }
        return Math.Min(missed, 1);
    }

    public static string Time(double seconds) => seconds < 1 ? $"{1000 * seconds:G3} ms" : $"{seconds:G3} s";

    private static (double Seconds, double Megabytes) Ours(string job, InstalledTool tool) =>
        job switch
        {
            "tool" => (Jobs.Median(() => tool.RunMainJob()), 0),
            "europe-fit" => tool.FitGrid(),
            "europe-forecast" => tool.ForecastGrid(),
            _ => Jobs.Measure(job, Jobs.UsesOneCore(job) ? 1000 : 26_304),
        };

    private static double Baseline(string job, InstalledTool tool) =>
        job switch
        {
            "stl" => double.Parse(Shell.Run("Rscript", [Repository.File("tests/reference/stl_baseline.R")]), null),
            "tool" => Jobs.Median(() => Shell.Run(Shell.Python, ["-c", "import numpy, scipy.optimize, pandas"])),
            "europe-fit" => Baseline("europe-whittle", tool),
            "europe-forecast" => tool.FitGrid().Seconds,
            _ => JsonNode
                .Parse(Shell.Run(Shell.Python, ["-B", Repository.File("tests/reference/baseline.py"), job], Jobs.UsesOneCore(job)))[job]
                .GetValue<double>(),
        };
}
