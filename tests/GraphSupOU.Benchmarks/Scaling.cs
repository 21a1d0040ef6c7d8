namespace GraphSupOU.Benchmarks;

/// <summary>
/// Time and peak memory at ten times the rows, and at ten times the nodes. The two lengths alternate, and each has its best time,
/// since a shared machine's speed can change twofold within minutes.
/// </summary>
internal static class Scaling
{
    private const double MostGrowth = 15;
    private const int Rounds = 3;

    private static readonly string[] All =
    [
        "read-csv", "read-parquet", "stl", "radii", "whittle", "whittle-intervals", "gmm", "forecast", "simulate",
        "auto", "increments", "local-whittle", "regress", "fill", "family-forecast", "backtest", "outlook", "generate",
    ];

    /// <summary>Prints the table, and returns 1 if ten times the rows made a job take too much longer.</summary>
    public static int Print(string[] jobs)
    {
        var most = 0.0;
        Console.WriteLine("| Job | 26,304 × 24 | 263,040 × 24 | Growth | 26,304 × 240 |\n|---|---|---|---|---|");
        foreach (var job in jobs.Length > 0 ? jobs : All)
        {
            var runs = Enumerable
                .Range(0, Rounds)
                .Select(_ => (Short: Jobs.Measure(job, 26_304), Long: Jobs.Measure(job, 263_040)))
                .ToArray();
            var (shorter, longer) = (runs.Min(run => run.Short), runs.Min(run => run.Long));
            var growth = longer.Seconds / shorter.Seconds;
            most = Math.Max(most, growth);
            Console.WriteLine(
                $"| `{job}` | {Cell(shorter)} | {Cell(longer)} | {growth:0.0}×{(growth > MostGrowth ? ", missed" : "")} | {Cell(Jobs.Measure(job, 26_304, 240))} |"
            );
        }
        Console.WriteLine(
            $"\nA path of 10,000 rows takes {Jobs.Measure("simulate", 10_000).Seconds / Jobs.Measure("simulate", 1000).Seconds:0.0} times as long as one of 1,000."
        );
        return most > MostGrowth ? 1 : 0;
    }

    private static string Cell((double Seconds, double Megabytes) run) => $"{Speed.Time(run.Seconds)}, {run.Megabytes:0} MB";
}
