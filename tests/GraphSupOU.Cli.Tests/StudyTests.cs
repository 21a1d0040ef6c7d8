namespace GraphSupOU.Cli.Tests;

public class StudyTests : ToolTests
{
    private const string Study = """
        version: 1
        graph: {shape: ring, size: 4}
        steps:
          - monte-carlo:
              runs: 30
              seed: 7
              steps:
                - simulate: {rows: 200, model: {c: -0.5, mixing: {family: gamma, alpha: 2.5}}}
                - whittle: {name: modes, mixing: gamma}
                - gmm: {name: hopeless, lags: 190}
        """;

    [Fact]
    public void Failed_runs_are_counted_and_leave_the_other_fits_intact()
    {
        var result = Result(Study);
        var (modes, hopeless) = (result["study"]["fits"][0], result["study"]["fits"][1]);
        Assert.Equal(
            (0, 30, "too-few-rows"),
            (modes["failed"].Number(), hopeless["failed"].Number(), hopeless["failures"][0]["code"].GetValue<string>())
        );
        Close.To(2.5, modes["parameters"]["alpha"]["median"].Number(), 0.2);
        Assert.Contains("30 of 30 runs of hopeless failed", result["warnings"].ToString());
        var estimates = IO
            .SeriesFile.Read(Folder["out/study-runs.parquet"], new() { Columns = ["estimate"], MaxMissing = 0.5 })
            .OrThrow()
            .Value.Column(0);
        Close.To(modes["parameters"]["alpha"]["bias"].Number(), estimates.Where((_, row) => row % 3 == 0).Average() - 2.5, 1e-12);
    }

    [Fact]
    public void Shards_merge_to_the_bytes_of_a_single_run_and_wrong_sets_are_refused()
    {
        var pipeline = Folder.Write(
            "p.yaml",
            $"{Study}\n  - simulate: {{rows: 200, seed: 1, model: {{mixing: {{family: ou}}}}}}\n  - whittle\n  - bootstrap: {{runs: 20}}"
        );
        var whole = Succeed("run", pipeline, "--out", Folder["whole"], "--json");
        foreach (var index in new[] { 1, 2, 3 })
            Succeed("run", pipeline, "--out", Folder[$"s{index}"], "--shard", $"{index}/3");
        Assert.Equal(
            whole,
            Succeed("merge", Folder["s3"], Folder["s1"], Folder["s2/shard-2-of-3.runs"], "--out", Folder["merged"], "--json")
        );

        Succeed("run", Folder.Write("q.yaml", Study.Replace("seed: 7", "seed: 8")), "--out", Folder["other"], "--shard", "3/3");
        Refuse(Supou("merge", Folder["s1"], Folder["s3"]), "missing-shard", "2/3");
        Refuse(Supou("merge", Folder["s1"], Folder["s2"], Folder["s3"], Folder["s2"]), "repeated-shard", "2/3");
        Refuse(Supou("merge", Folder["s1"], Folder["s2"], Folder["other"]), "foreign-shard", "other");
        Refuse(Supou("run", pipeline, "--shard", "4/3"), "from 1 to N");
    }

    [Fact]
    public void A_killed_study_goes_on_from_its_finished_runs()
    {
        var pipeline = Folder.Write("p.yaml", Study);
        var whole = Succeed("run", pipeline, "--out", Folder["whole"], "--json");

        // A log that ends in the middle of a run is what a kill leaves behind.
        Succeed("run", pipeline, "--out", Folder["out"], "--shard", "1/1");
        var log = File.ReadAllBytes(Folder["out/shard-1-of-1.runs"]);
        File.WriteAllBytes(Folder["out/runs.unfinished"], log[..(log.Length * 2 / 3)]);
        Refuse(
            Supou("run", Folder.Write("q.yaml", Study.Replace("seed: 7", "seed: 8")), "--out", Folder["out"], "--resume"),
            "foreign-runs"
        );
        var progress = new RunsLeft();
        var resumed = Pipelines
            .Pipeline.Read(pipeline)
            .OrThrow()
            .Run(new(Folder["out"]) { Resume = true }, new() { Progress = progress })
            .OrThrow();
        Assert.Equal(whole, resumed.ResultJson);
        Assert.InRange(progress.Total, 9, 12);
        Assert.False(File.Exists(Folder["out/runs.unfinished"]));
    }

    [Fact]
    public void Ctrl_C_stops_a_study_and_points_to_resume()
    {
        using var stop = new CancellationTokenSource(300);
        var outcome = Supou(stop.Token, "run", Folder.Write("p.yaml", Study.Replace("runs: 30", "runs: 1000000")), "--out", Folder["out"]);
        Assert.Equal(1, outcome.Code);
        Assert.Contains("--resume", outcome.Error);
        Assert.False(File.Exists(Folder["out/result.json"]));
    }

    [Fact]
    public void A_backtest_inside_a_study_is_summarised()
    {
        var fits = Result(Study.Replace("- gmm: {name: hopeless, lags: 190}", "- backtest: {horizons: [2], steps: [whittle]}"))["study"][
            "fits"
        ];
        Assert.Equal("backtest whittle", fits[1]["name"].GetValue<string>());
        Close.To(0.94, fits[1]["parameters"]["coverage-2"]["median"].Number(), 0.03);
    }

    private sealed class RunsLeft : IProgress<WorkProgress>
    {
        public long Total { get; private set; }

        public void Report(WorkProgress value) => Total = value.Stage == "runs" ? value.Total : Total;
    }
}
