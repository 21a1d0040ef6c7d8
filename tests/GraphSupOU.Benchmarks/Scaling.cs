namespace GraphSupOU.Benchmarks;

/// <summary>Time and peak memory at ten times the rows, and at ten times the nodes.</summary>
internal static class Scaling
{
    private static readonly string[] All =
    [
        "read-csv", "read-parquet", "stl", "radii", "whittle", "whittle-intervals", "gmm", "forecast", "simulate",
        "auto", "increments", "local-whittle", "regress", "fill", "adaptive", "free-memory", "backtest", "outlook", "generate",
    ];

    public static void Print(string[] jobs)
    {
        Console.WriteLine("| Job | 26,304 × 24 | 263,040 × 24 | 26,304 × 240 |\n|---|---|---|---|");
        foreach (var job in jobs.Length > 0 ? jobs : All)
            Console.WriteLine($"| `{job}` | {Cell(job, 26_304, 24)} | {Cell(job, 263_040, 24)} | {Cell(job, 26_304, 240)} |");
        Console.WriteLine(
            $"\nA path of 10,000 rows takes {Jobs.Measure("simulate", 10_000).Seconds / Jobs.Measure("simulate", 1000).Seconds:0.0} times as long as one of 1,000."
        );
    }

    private static string Cell(string job, int rows, int nodes)
    {
        var (seconds, megabytes) = Jobs.Measure(job, rows, nodes);
        return $"{Speed.Time(seconds)}, {megabytes:0} MB";
    }
}
