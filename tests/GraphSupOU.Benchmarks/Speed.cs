using System.Text.Json.Nodes;

namespace GraphSupOU.Benchmarks;

/// <summary>Each job beside its baseline in the same run. A speed-up is the baseline's time over ours.</summary>
internal static class Speed
{
    private static readonly (string Job, double Target, double Megabytes)[] Targets =
    [
        ("radii", 3, 0),
        ("whittle", 5, 0),
        ("simulate", 8, 0),
        ("study-run", 8, 0),
        ("europe-radii", 4, 3000),
        ("europe-whittle", 5, 2000),
        ("stl", 10, 0),
        ("product", 0.85, 0),
        ("tool", 1.0 / 3, 0),
    ];

    /// <summary>Prints the table, and returns 1 if a target was missed.</summary>
    public static int Compare(string[] jobs)
    {
        var missed = 0;
        Console.WriteLine("| Job | Ours | Baseline | Speed-up | Target | Peak memory |\n|---|---|---|---|---|---|");
        foreach (var (job, target, allowed) in Targets.Where(target => jobs?.Contains(target.Job) ?? true))
        {
            if (allowed > 0 && Repository.WhyNoSharedData is { } why)
            {
                Console.WriteLine($"| `{job}` | Skipped. {why} | | | | |");
                continue;
            }
            var (ours, megabytes) = job == "tool" ? (InstalledTool(), 0) : Jobs.Measure(job, Jobs.UsesOneCore(job) ? 1000 : 26_304);
            var theirs = Baseline(job);
            var met = theirs / ours >= target && (allowed == 0 || megabytes <= allowed);
            missed += met ? 0 : 1;
            Console.WriteLine(
                $"| `{job}` | {Time(ours)} | {Time(theirs)} | {theirs / ours:0.00}× | {target:0.##}×{(met ? "" : ", missed")} | {(allowed > 0 ? $"{megabytes / 1000:0.00} GB of {allowed / 1000}" : "")} |"
            );
        }
        return Math.Min(missed, 1);
    }

    public static string Time(double seconds) => seconds < 1 ? $"{1000 * seconds:G3} ms" : $"{seconds:G3} s";

    private static double Baseline(string job) =>
        job switch
        {
            "stl" => double.Parse(Shell.Run("Rscript", [Repository.File("tests/reference/stl_baseline.R")]), null),
            "tool" => Jobs.Median(() => Shell.Run(Shell.Python, ["-c", "import numpy, scipy.optimize, pandas"])),
            _ => JsonNode
                .Parse(Shell.Run(Shell.Python, ["-B", Repository.File("tests/reference/baseline.py"), job], Jobs.UsesOneCore(job)))[job]
                .GetValue<double>(),
        };

    /// <summary>Packs the tool, installs it outside the checkout, and times the whole process on the main job.</summary>
    private static double InstalledTool()
    {
        var folder = Directory.CreateTempSubdirectory("supou-benchmark-").FullName;
        Shell.Run("dotnet", ["pack", Repository.File("src/GraphSupOU.Cli"), "--output", folder]);
        Shell.Run("dotnet", ["tool", "install", "GraphSupOU.Cli", "--tool-path", folder, "--source", folder]);
        var seconds = Jobs.Median(() =>
            Shell.Run(
                Path.Combine(folder, "supou"),
                ["run", Repository.File("pipelines/irish-wind.yaml"), "--out", Path.Combine(folder, "out")]
            )
        );
        Directory.Delete(folder, recursive: true);
        return seconds;
    }
}
