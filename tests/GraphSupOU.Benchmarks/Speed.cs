using System.Text.Json.Nodes;

namespace GraphSupOU.Benchmarks;

/// <summary>
/// Each job beside its baseline. A speed-up is the baseline's best time over ours, from runs that alternate between the two, since a
/// shared machine's speed can change twofold within minutes.
/// </summary>
internal static class Speed
{
    /// <summary>
    /// Each floor is a quarter under the measured speed-up, with 256-bit or 512-bit vectors, whichever is less. So a real slowdown shows and
    /// a busy machine does not. The rows with sites, and with gaps on the European grid, are goals.
    /// </summary>
    private static readonly (string Job, double Target, double Megabytes)[] Targets =
    [
        ("radii", 7.2, 0),
        ("whittle", 15, 0),
        ("simulate", 9.3, 0),
        ("study-run", 7.4, 0),
        ("eigenvectors", 0.43, 0),
        ("europe-radii", 6.2, 3000),
        ("europe-whittle", 6.9, 2000),
        ("europe-fit", 1.1, 3000),
        ("stl", 100, 0),
        ("product", 0.68, 0),
        ("tool", 0.26, 0),
        ("irish-fit", 0.45, 0),
        ("irish-fit-sites", 0.5, 0),
        ("irish-fill-sites", 0.5, 0),
        ("irish-outlook-sites", 0.5, 0),
        ("irish-generate-sites", 0.5, 0),
        ("danube-fill-one", 1.2, 0),
        ("danube-fill", 0.53, 0),
        ("danube-gaps", 0.2, 0),
        ("danube-scenarios", 0.73, 0),
        ("europe-forecast", 10.8, 3000),
        ("europe-gaps-fit", 1 / 1.5, 3500),
        ("europe-gaps-outlook", 1 / 1.5, 3500),
        ("europe-gaps-fill", 1, 4000),
    ];

    /// <summary>The commands whose baseline is another command.</summary>
    private static readonly Dictionary<string, string> OwnBaselines = new()
    {
        ["irish-fit"] = "tool",
        ["irish-fit-sites"] = "irish-fit-placed",
        ["irish-fill-sites"] = "irish-fill-placed",
        ["irish-outlook-sites"] = "irish-outlook-placed",
        ["irish-generate-sites"] = "irish-generate-placed",
        ["danube-fill-one"] = "danube-fit",
        ["danube-fill"] = "danube-fit",
        ["danube-gaps"] = "danube-fit",
        ["danube-scenarios"] = "danube-directed",
        ["europe-forecast"] = "europe-fit",
        ["europe-gaps-fit"] = "europe-fit",
        ["europe-gaps-outlook"] = "europe-outlook",
        ["europe-gaps-fill"] = "europe-fit",
    };

    private const double MostModelMegabytes = 40;

    /// <summary>Prints the table, and returns 1 if a target was missed.</summary>
    public static int Compare(string[] jobs, int rounds)
    {
        var missed = 0;
        using var tool = new InstalledTool();
        Console.WriteLine("| Job | Ours | Baseline | Speed-up | Target | Peak memory |\n|---|---|---|---|---|---|");
        foreach (var (job, target, allowed) in Targets.Where(target => jobs.Length == 0 || jobs.Contains(target.Job)))
        {
            if (job.Split('-')[0] is "europe" or "danube" && Repository.WhyNoSharedData is { } why)
            {
                Console.WriteLine($"| `{job}` | Skipped. {why} | | | | |");
                continue;
            }
            // The jobs on the European grid take minutes, over which the machine's speed evens out.
            var runs = Enumerable
                .Range(0, allowed > 0 ? 1 : rounds)
                .Select(_ => (Theirs: Baseline(job, tool), Ours: Ours(job, tool)))
                .ToArray();
            var (ours, theirs) = (runs.Min(run => run.Ours.Seconds), runs.Min(run => run.Theirs));
            var (ratio, megabytes) = (theirs / ours, runs.Max(run => run.Ours.Megabytes));
            var met = ratio >= target && (allowed == 0 || megabytes <= allowed);
            missed += met ? 0 : 1;
            Console.WriteLine(
                $"| `{job}` | {Time(ours)} | {Time(theirs)} | "
                    + $"{ratio:0.00}× | {target:0.##}×{(met ? "" : ", missed")} | {(allowed > 0 ? $"{megabytes / 1000:0.00} GB of {allowed / 1000}" : "")} |"
            );
        }
        if (tool.GridModelMegabytes is { } size)
        {
            missed += size <= MostModelMegabytes ? 0 : 1;
            Console.WriteLine($"\nThe European grid's saved model is {size:0} MB, of the {MostModelMegabytes} allowed.");
        }
        return Math.Min(missed, 1);
    }

    public static string Time(double seconds) => seconds < 1 ? $"{1000 * seconds:G3} ms" : $"{seconds:G3} s";

    private static (double Seconds, double Megabytes) Ours(string job, InstalledTool tool) =>
        job == "tool" ? (Jobs.Best(() => tool.Run(job)), 0) : tool.Run(job) ?? Jobs.Measure(job, Jobs.UsesOneCore(job) ? 1000 : 26_304);

    private static double Baseline(string job, InstalledTool tool) =>
        job switch
        {
            "stl" => double.Parse(Shell.Run("Rscript", [Repository.File("tests/reference/stl_baseline.R")]), null),
            "tool" => Jobs.Best(() => Shell.Run(Shell.Python, ["-c", "import numpy, scipy.optimize, pandas"])),
            "europe-fit" => Baseline("europe-whittle", tool),
            _ when OwnBaselines.TryGetValue(job, out var other) => Ours(other, tool).Seconds,
            _ => JsonNode
                .Parse(Shell.Run(Shell.Python, ["-B", Repository.File("tests/reference/baseline.py"), job], Jobs.UsesOneCore(job)))[job]
                .GetValue<double>(),
        };
}
