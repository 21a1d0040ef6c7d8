namespace GraphSupOU.Cli.Tests;

public class RunTests : ToolTests
{
    [Fact]
    public void The_main_job_gives_the_reference_values_and_the_same_bytes_on_any_threads()
    {
        var pipeline = Repository.File("pipelines/irish-wind.yaml");
        var summary = Succeed("run", pipeline, "--out", Folder["a"], "--threads", "1");
        var json = Succeed("run", pipeline, "--out", Folder["b"], "--threads", "3", "--json");
        Assert.Equal(File.ReadAllText(Folder["a/result.json"]), json);
        Assert.All(new[] { "Is the memory long? Yes", "Is the memory long?", "eigenvalue-bias", Folder["a"] }, text =>
            Assert.Contains(text, summary));

        var (result, expected) = (JsonNode.Parse(json), Reference.Values["irishWind"]);
        Close.To(expected["largestReal"].Numbers(), result["spectralRadii"].Numbers(), 1e-8);
        Close.To([1.9301, -0.1689], [result["fits"][0]["mixing"]["alpha"].Number(), result["fits"][0]["c"].Number()], 1e-4);
        Close.To(expected["twoStep40"]["levyCovariance"].ToMatrix(), result["fits"][0]["levy"]["covariance"].ToMatrix(), 1e-4);
        Assert.Equal(64, JsonNode.Parse(File.ReadAllText(Folder["a/run.json"]))["inputs"][0]["sha256"].GetValue<string>().Length);
    }

    [Fact]
    public void The_papers_wind_study_says_where_to_get_its_data_and_runs_on_that_layout()
    {
        var pipeline = Folder.Write("pipelines/study.yaml", File.ReadAllText(Repository.File("pipelines/re-europe-portugal.yaml")));
        Folder.Write("data/portugal/edges.csv", File.ReadAllText(Repository.File("data/portugal/edges.csv")));
        Refuse(Supou("run", pipeline, "--out", Folder["out"]), "wind_signal_COSMO.csv", "zenodo.org");

        var x = Samples.Autoregression(26_304, 30, 0.8, 1);
        Folder.Write(
            "data/re-europe/wind_signal_COSMO.csv",
            string.Join(
                '\n',
                Enumerable
                    .Range(0, x.Rows)
                    .Select(t =>
                        FormattableString.Invariant($"{new DateTime(2012, 1, 1).AddHours(t):yyyy-MM-dd HH:mm:ss},")
                        + string.Join(',', x.Nodes.Select((_, j) => FormattableString.Invariant($"{x[t, j]:0.0000}")))
                    )
                    .Prepend($"Time,{string.Join(',', x.Nodes)}")
            )
        );
        var result = JsonNode.Parse(Succeed("run", pipeline, "--out", Folder["out"], "--json"));
        Assert.Equal((24, 26_304), (result["series"]["nodes"].AsArray().Count, result["series"]["rows"].Number()));
        Close.To(0.8, result["spectralRadii"][0].Number(), 0.04);
    }

    [Fact]
    public void A_wrong_pipeline_gets_all_its_errors_at_once()
    {
        var outcome = Run(
            """
            version: 1
            graph: {edges: nowhere.csv, direted: true}
            steps:
              - simulate: {rows: -5, seed: 1, model: {mixing: {family: gamma, alpha: 0.5}}}
              - trnsform: {function: sqr}
              - spectral-radii
              - whittle: {mixing: gama}
            """
        );
        Refuse(
            outcome,
            "line 2: 'graph' has no key 'direted'. Did you mean 'directed'?",
            "nowhere.csv",
            "line 4: 'rows'",
            "alpha must be above 1",
            "line 5: There is no step 'trnsform'. Did you mean 'transform'?",
            "Did you mean 'sqrt'?",
            "line 6: 'spectral-radii' needs the step 'autocovariance'",
            "line 7",
            "Did you mean 'gamma'?"
        );
        Assert.False(Directory.Exists(Folder["out"]));
    }

    [Theory]
    [InlineData("  - autocovariance: {lags: 10}\n  - spectral-radii\n  - minimise-loss: {lags: 20}", "only 10")]
    [InlineData("  - autocovariance\n  - spectral-radii\n  - minimise-loss\n  - forecast: {horizon: 2}", "'levy-moments'")]
    [InlineData("  - whittle: {name: modes}\n  - forecast: {fit: mods, horizon: 2}", "Did you mean 'modes'?")]
    [InlineData("  - whittle: {name: a}\n  - gmm: {name: a}", "another 'name'")]
    [InlineData("  - whittle:\n    mixing: ou", "Indent it further")]
    [InlineData("  - detrend: {method: stl, periods: [365.25]}", "method: harmonic")]
    [InlineData("  - save: {path: ../x.csv}", "inside the output folder")]
    [InlineData("  - save: {path: /x.csv}", "inside the output folder")]
    [InlineData("  - whittle\n  - save-model: {path: result.json}", "the run itself uses")]
    [InlineData("  - whittle: {level: 95}", "such as 0.95")]
    [InlineData("  - whittle: {mixing: auto\n  - forecast: {horizon: 3}", "line 5")]
    [InlineData("  - transform: sqrt", "{function: value}")]
    [InlineData("  - load: {path: p.yaml, time-zone: Europe/Berlln}", "no time zone")]
    [InlineData("\t- whittle", "tabs")]
    public void Check_finds_a_fault_without_running(string steps, string mention) =>
        Refuse(Supou("check", Folder.Write("p.yaml", Simulated + steps)), "line ", mention);

    [Fact]
    public void Hostile_pipelines_are_refused()
    {
        var aliases = string.Concat(
            Enumerable.Range(1, 12).Select(i => $"a{i}: &a{i} [{string.Join(',', Enumerable.Repeat($"*a{i - 1}", 9))}]\n")
        );
        Refuse(Run($"a0: &a0 x\n{aliases}"), "aliases");
        Refuse(Run(new string('[', 100_000)), "nested");
        Refuse(Run(Simulated + new string('#', 2_000_000)), "1 MB");
        Refuse(Run("version: 3\nsteps: [whittle]"), "newest format");
    }

    [Fact]
    public void A_pipeline_cannot_overwrite_its_input_or_write_through_a_link()
    {
        var input = Folder.Write("out/data.csv", "a\n1.5\n2\n");
        Refuse(Run("version: 1\nsteps:\n  - load: {path: out/data.csv}\n  - save: {path: ./data.csv}"), "one of the inputs");
        Directory.CreateSymbolicLink(Folder["out/link"], Folder.Root);
        Refuse(Run("version: 1\nsteps:\n  - load: {path: out/data.csv}\n  - save: {path: link/escaped.csv}"), "leads out");
        Assert.Equal("a\n1.5\n2\n", File.ReadAllText(input));
    }

    [Fact]
    public void A_failed_run_leaves_earlier_results_whole()
    {
        Result($"{Simulated}  - save: {{path: path.csv}}\n  - whittle");
        Dictionary<string, string> Files() =>
            Directory.GetFiles(Folder["out"], "*", SearchOption.AllDirectories).ToDictionary(path => path, File.ReadAllText);
        var before = Files();
        Refuse(
            Run($"{Simulated.Replace("seed: 1", "seed: 2")}  - save: {{path: path.csv}}\n  - transform: {{function: log}}"),
            "line 6, 'transform'",
            "at row"
        );
        Assert.Equal(before, Files());
    }

    [Fact]
    public void Shocks_and_held_parameters_are_read_as_written()
    {
        var fit = Result(
            """
            version: 1
            graph: {shape: path, size: 2, directed: true}
            steps:
              - simulate:
                  rows: 60000
                  seed: 1
                  model:
                    c: -0.5
                    mixing: {family: ou, rate: 0.8}
                    levy:
                      family: sum
                      terms:
                        - {family: drift, mean: [1, 2]}
                        - {family: normal-inverse-gaussian, shape: 2, covariance: [[1, 0.5], [0.5, 1]]}
                        - {family: compound-poisson, intensity: 2, jumps: {family: gamma, shape: 4, mean: 0.5}}
              - gmm: {mixing: ou, lags: 2, fixed: {rate: 0.8, mean: [2, 3]}}
            """
        )["fits"][0];
        Close.To(
            Matrix.From(
                new[,]
                {
                    { 1.625, 1 },
                    { 1, 1.625 },
                }
            ),
            fit["levy"]["covariance"].ToMatrix(),
            0.06
        );
        Assert.Equal([2, 3], fit["levy"]["mean"].Numbers());
        Assert.Equal(["c"], fit["intervals"].AsObject().Select(pair => pair.Key));
    }

    [SeededProperty(MaxTest = 400)]
    public void A_mutated_pipeline_gives_a_result_or_a_coded_error(FsCheck.DoNotSize<int> seed)
    {
        var path = Folder.Write(
            "p.yaml",
            $"{Simulated}  - detrend: {{periods: [12], trend: false}}\n  - whittle: {{name: w, mixing: [ou]}}\n  - forecast: {{fit: w, horizon: 3}}\n"
        );
        Mutation.Apply(path, seed.Item);
        var outcome = Supou("run", path, "--out", Folder["out"]);
        Assert.True(outcome.Code == 0 || outcome.Code == 2 && outcome.Error.Contains("error ["), outcome.Error);
    }
}
