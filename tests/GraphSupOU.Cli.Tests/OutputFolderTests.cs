using System.Security.Cryptography;

namespace GraphSupOU.Cli.Tests;

/// <summary>No run loses a file that the tool did not write, and no folder holds parts of two runs.</summary>
public class OutputFolderTests : ToolTests
{
    private const string Fitted = $"{Simulated}  - whittle: {{mixing: ou}}\n";
    private const string Study = """
        version: 1
        graph: {shape: ring, size: 3}
        steps:
          - monte-carlo: {runs: 4, seed: 7, steps: [{simulate: {rows: 60, model: {mixing: {family: ou}}}}, {whittle: {mixing: ou}}]}
        """;

    private static readonly string Series = File.ReadAllText(Repository.File("tests/cases/distance-matrix/series.csv"));

    [Fact]
    public void An_earlier_runs_input_is_not_its_output()
    {
        var data = Folder.Write("out/fits/data.csv", Series);
        Assert.DoesNotContain("kept", Fit(data).Error + Fit(Folder.Write("other.csv", Series)).Error);
        Assert.Equal(Series, File.ReadAllText(data));
    }

    [Theory]
    [InlineData("report.html", "kept-report.html", "mine")]
    [InlineData("report.html", "kept-report.html", "")]
    [InlineData("figures", "kept-figures", "mine")]
    [InlineData("saved/x.csv", "saved/kept-x.csv", "mine")]
    [InlineData(".supou.lock", "kept-.supou.lock", "mine")]
    [InlineData("run.json", "kept-run.json", "{\"outputs\": [\"report.html\", \"fits/mine.csv\"]}")]
    [InlineData("run.json", "kept-run.json", "{\"supou\": 1, \"outputs\": 3}")]
    public void A_file_in_the_way_is_kept_with_a_warning_that_is_no_part_of_the_result(string name, string kept, string text)
    {
        const string Saving = $"{Simulated}  - save: {{path: ./saved//x.csv}}";
        Folder.Write($"out/{name}", text);
        Folder.Write("out/fits/mine.csv", "mine too");
        var (first, result) = (Run(Saving), File.ReadAllText(Folder["out/result.json"]));
        Assert.Contains("warning [file-kept]", first.Error);
        Assert.Contains(Folder[$"out/{kept}"], first.Error);
        Assert.Equal("", Run(Saving).Error);
        Assert.Equal(result, File.ReadAllText(Folder["out/result.json"]));
        Assert.Equal((text, "mine too"), (File.ReadAllText(Folder[$"out/{kept}"]), File.ReadAllText(Folder["out/fits/mine.csv"])));
    }

    [Fact]
    public void An_edited_output_is_the_users_and_an_untouched_one_is_removed()
    {
        Result($"{Fitted}  - whittle: {{name: second, mixing: ou}}");
        Folder.Write("out/fits/second-modes.csv", "edited");
        File.AppendAllText(Folder["out/run.json"], " ");
        File.Delete(Folder["out/report.html"]);
        File.CreateSymbolicLink(Folder["out/report.html"], Folder["nowhere"]);
        Result(Simulated);
        Assert.Equal(["edited"], Directory.GetFiles(Folder["out/fits"]).Select(File.ReadAllText));
        Assert.EndsWith(" ", File.ReadAllText(Folder["out/kept-run.json"]));
        Assert.Equal(Folder["nowhere"], new FileInfo(Folder["out/kept-report.html"]).LinkTarget);
    }

    [Fact]
    public void A_record_cannot_reach_outside_its_folder()
    {
        var outside = Folder.Write("elsewhere/x.csv", "mine");
        Directory.CreateDirectory(Folder["out"]);
        Directory.CreateSymbolicLink(Folder["out/fits"], Folder["elsewhere"]);
        string[] paths = [outside, "../elsewhere/x.csv", "figures/../../elsewhere/x.csv", "fits/x.csv", "fits/\0", ""];
        var record = new { supou = "1", outputs = paths, outputHashes = paths.ToDictionary(path => path, _ => Hash(outside)) };
        Folder.Write("out/run.json", System.Text.Json.JsonSerializer.Serialize(record));
        Result(Simulated);
        Assert.Equal("mine", File.ReadAllText(outside));
    }

    [Fact]
    public void A_folder_with_no_hashes_is_taken_over_once_and_loses_no_edit()
    {
        Result(Fitted);
        var record = JsonNode.Parse(File.ReadAllText(Folder["out/run.json"])).AsObject();
        record.Remove("outputHashes");
        record.Remove("checksum");
        Folder.Write("out/run.json", record.ToJsonString());
        Folder.Write("out/report.html", "edited");
        Assert.Contains("file-kept", Run(Simulated).Error);
        Assert.Equal("edited", File.ReadAllText(Folder["out/kept-report.html"]));
        Assert.Equal("", Run(Simulated).Error);
    }

    [Fact]
    public void A_saved_model_stays_and_is_still_known_as_a_runs()
    {
        var data = Folder.Write("data.csv", Series);
        Fit(data);
        Assert.DoesNotContain("earlier-files", Supou("forecast", Folder["out/model.json"], data, "--out", Folder["out"]).Error);
        Assert.Matches(@"earlier-files.*'forecast\.csv'", Run(Simulated).Error);
        Assert.True(File.Exists(Folder["out/model.json"]));
        Assert.DoesNotContain("kept", Fit(data).Error);
    }

    [Theory]
    [InlineData("forecast.csv")]
    [InlineData("figures")]
    [InlineData("fits/whittle-modes.csv")]
    public void An_input_where_an_output_goes_is_refused(string name)
    {
        var data = Folder.Write($"out/{name}", Series);
        Refuse(Supou("fit", data, "--mixing", "ou", "--out", Folder["out"]), "one of the inputs");
        Assert.Equal([data], Directory.GetFiles(Folder["out"], "*", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_handover_that_fails_is_undone()
    {
        Result(Fitted);
        var name = new string('n', 250);
        Folder.Write($"out/{name}.csv", "its new name would be too long");
        var before = Contents();
        var outcome = Run($"{Simulated}  - save: {{path: {name}.csv}}");
        Assert.Equal(1, outcome.Code);
        Assert.Contains("cannot-write", outcome.Error);
        Assert.Equal(before, Contents());
    }

    [Fact]
    public async Task Runs_at_the_same_time_leave_the_files_of_one()
    {
        var pipelines = Enumerable
            .Range(1, 4)
            .Select(i => Folder.Write($"p{i}.yaml", Fitted.Replace("seed: 1", $"seed: {i}").Replace("{mixing: ou}", $"{{name: f{i}}}")))
            .ToArray();
        Task<Outcome>[] runs;
        Directory.CreateDirectory(Folder["out"]);

        // Holding the lock until every run is staged makes them all reach for the folder at once.
        using (new FileStream(Folder["out/.supou.lock"], FileMode.Create, FileAccess.Write, FileShare.None))
        {
            runs = [.. pipelines.Select(path => OnOwnThread(() => Supou("run", path, "--out", Folder["out"])))];
            while (Directory.GetFiles(Folder["out"], "result.json", SearchOption.AllDirectories).Length < runs.Length)
            {
                Assert.DoesNotContain(runs, run => run.IsCompleted);
                await Task.Delay(50);
            }
            await Task.Delay(300);
            Assert.DoesNotContain(runs, run => run.IsCompleted);
        }
        Assert.All(await Task.WhenAll(runs), outcome => Assert.True(outcome.Code == 0 && !outcome.Error.Contains("kept"), outcome.Error));

        var last = (string)JsonNode.Parse(File.ReadAllText(Folder["out/run.json"]))["pipeline"]["path"];
        Succeed("run", last, "--out", Folder["alone"]);
        Assert.Equal(Contents("alone").Where(file => file.Key != "run.json"), Contents().Where(file => file.Key != "run.json"));
    }

    [Fact]
    public async Task Shards_share_a_folder_and_keep_what_is_in_their_way()
    {
        string[] names = ["runs.unfinished", "shard-1-of-3.runs", "shard-2-of-3.runs.unfinished"];
        Array.ForEach(names, name => Folder.Write($"out/{name}", name));
        var pipeline = Folder.Write("p.yaml", Study);
        string Shard(int i) => Succeed("run", pipeline, "--out", Folder["out"], "--shard", $"{i}/3", "--resume");
        await Task.WhenAll(Enumerable.Range(1, 3).Select(i => OnOwnThread(() => Shard(i))));
        Assert.Equal(Succeed("merge", Folder["out"], "--json"), Succeed("run", pipeline, "--out", Folder["out"], "--json"));
        Assert.All(names, name => Assert.Equal(name, File.ReadAllText(Folder[$"out/kept-{name}"])));
    }

    [SeededProperty(MaxTest = 12)]
    public void No_sequence_of_runs_loses_a_file_that_the_tool_did_not_write(FsCheck.DoNotSize<int> seed)
    {
        var (random, root) = (new Random(seed.Item), $"case{seed.Item}");
        string[] places =
        [
            .. "report.html run.json result.json model.json pipeline.yaml forecast.csv forecast-totals.csv kept-report.html".Split(' '),
            .. "fits/data.csv fits/whittle-modes.csv figures/01-mine.svg saved/x.csv runs.unfinished shard-1-of-2.runs".Split(' '),
        ];
        string[] pipelines = [Simulated, $"{Fitted}  - save: {{path: saved/x.csv}}\n  - save-model: {{path: forecast.csv}}", Study];
        T Any<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];
        var mine = new Dictionary<string, string>();
        var inputs = new List<string>();
        Directory.CreateDirectory(Folder[root]);
        for (var turn = 0; turn < 5; turn++)
        {
            // The user writes new files, and edits or replaces any that are there. Each holds a series, and so can be an input.
            for (var edit = 0; edit < 3; edit++)
            {
                var name = Any(random.Next(2) == 0 ? places : [.. Contents(root).Keys, places[0]]);
                var path = Folder[$"{root}/{name}"];
                if (File.Exists(path))
                    mine.Remove(Hash(path));
                var isAppended = File.Exists(path) && random.Next(3) == 0;
                Folder.Write($"{root}/{name}", isAppended ? File.ReadAllText(path) + "\n" : $"# {turn} {edit}\n{Series}");
                File.SetLastWriteTimeUtc(path, new DateTime(2001, 1, 1));
                mine[Hash(path)] = name;
                inputs.Add(path);
            }
            string[] totals = random.Next(2) == 0 ? [] : ["--total", "all"];
            string[] command = random.Next(5) switch
            {
                < 2 => ["fit", Any(inputs), "--mixing", "ou", "--horizon", "2", .. totals],
                2 => ["run", Folder.Write("p.yaml", Study), "--shard", "1/2"],
                _ => ["run", Folder.Write("p.yaml", Any(pipelines))],
            };
            var outcome = Supou([.. command, "--out", Folder[root]]);
            Assert.True(outcome.Code == 0 || outcome.Code == 2 && command[0] == "fit", outcome.Error);
            var found = Contents(root).Values;
            Assert.Empty(mine.Where(file => !found.Contains(file.Key)).Select(file => file.Value));
        }
    }

    private static string Hash(string path) => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)));

    private static Task<T> OnOwnThread<T>(Func<T> work) => Task.Factory.StartNew(work, TaskCreationOptions.LongRunning);

    private SortedDictionary<string, string> Contents(string folder = "out") =>
        new(
            Directory
                .GetFiles(Folder[folder], "*", SearchOption.AllDirectories)
                .ToDictionary(path => Path.GetRelativePath(Folder[folder], path), Hash),
            StringComparer.Ordinal
        );

    private Outcome Fit(string series)
    {
        var outcome = Supou("fit", series, "--mixing", "ou", "--out", Folder["out"]);
        Assert.True(outcome.Code == 0, outcome.Error);
        return outcome;
    }
}
