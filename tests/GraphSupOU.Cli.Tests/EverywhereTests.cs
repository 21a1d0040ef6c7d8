using System.Diagnostics;
using GraphSupOU.IO;
using GraphSupOU.Reports;

namespace GraphSupOU.Cli.Tests;

/// <summary>A seed or a model that is handed to someone with another processor; and results that a caller makes by hand.</summary>
public class EverywhereTests : ToolTests
{
    [Fact]
    public void A_fit_on_a_lattice_and_its_saved_model_forecast_alike_with_narrower_vectors_or_other_names()
    {
        static string File(string name) => Case($"modes-differ-by-processor/{name}.csv");
        Json("fit", File("series"), "--graph", File("edges"));
        double[] forecast = [.. Column("forecast", "upper").Order()];
        System.IO.File.Copy(Folder["out/model.json"], Folder["model.json"]);
        Action[] others =
        [
            () => Narrow("forecast", Folder["model.json"], File("series")),
            () => Narrow("fit", File("series"), "--graph", File("edges")),
            () => Json("fit", File("renamed"), "--graph", File("renamed-edges")),
        ];
        Assert.All(others, run =>
        {
            Directory.Delete(Folder["out"], recursive: true);
            run();
            Close.To(forecast, Column("forecast", "upper").Order(), 1e-6);
        });
    }

    /// <summary>Release b412f64 saved the model with 256-bit vectors. Narrower ones pick other modes among the lattice's equal eigenvalues.</summary>
    [Fact]
    public void A_model_from_before_format_4_keeps_its_forecast_on_a_lattice_with_narrower_vectors()
    {
        static string File(string name) => Case($"modes-differ-by-processor/{name}");
        Narrow("forecast", File("model-3.json"), File("series.csv"), "--horizon", "2");
        var then = SeriesFile.Read(File("forecast-3.csv"), new() { TimeColumns = ["none"], Columns = ["forecast", "lower", "upper"] }).OrThrow().Value;
        Assert.All(Column("forecast", "forecast").Index(), now =>
            Assert.InRange(Math.Abs(now.Item - then[now.Index, 0]), 0, (then[now.Index, 2] - then[now.Index, 1]) / 20));
    }

    [Fact]
    public void One_seed_gives_one_path_on_a_lattice_with_narrower_vectors()
    {
        var pipeline = Folder.Write("lattice.yaml", """
            version: 2
            graph: {shape: lattice, size: [4, 4]}
            steps:
              - simulate: {rows: 50, seed: 3, model: {c: -0.5, mixing: {family: gamma, alpha: 1.5}, levy: {family: gaussian}}}
              - save: {path: path.csv}
            """);
        Matrix Saved() => SeriesFile.Read(Folder["out/path.csv"]).OrThrow().Value.ToMatrix();
        Json("run", pipeline);
        var path = Saved();
        Directory.Delete(Folder["out"], recursive: true);
        Narrow("run", pipeline);
        Close.To(path, Saved(), 1e-7);
    }

    [Fact]
    public void One_seed_gives_one_record_with_narrower_vectors()
    {
        string[] command = ["generate", Case("records-differ-by-processor/series.csv"), "--records", "1", "--seed", "7"];
        Matrix Record() => SeriesFile.Read(Folder["out/records.csv"], new() { Exclude = ["record"] }).OrThrow().Value.ToMatrix();
        Json(command);
        var record = Record();
        Directory.Delete(Folder["out"], recursive: true);
        Narrow(command);
        Close.To(record, Record(), 1e-9);
    }

    [Theory]
    [InlineData("nodeOrder")]
    [InlineData("modes")]
    public void A_saved_order_or_modes_that_are_not_the_graphs_are_refused(string key)
    {
        var model = JsonNode.Parse(File.ReadAllText(Repository.File("tests/fixtures/v4/ring-model.json")));
        (key == "modes" ? model[key]["values"] : model[key])[0] = key == "modes" ? (JsonNode)0.5 : "nobody";
        Fails.With("invalid-model", ModelFile.Read(Folder.Write("edited.json", model.ToJsonString())), key);
    }

    [Fact]
    public void Results_of_the_long_run_that_were_made_by_hand_can_be_reported_and_asked()
    {
        var series = Samples.Autoregression(200, 2, 0.5, 1);
        var span = new SpanOutlook(TimeLength.Rows(10), 10, Matrix.Create(2, 1, (node, _) => 3 + node));
        WholeMean[] means = [new("1", 1, 1, new(0, 2)), new("2", 1, 1, new(0, 2))];
        var whole = new Outlook(["1", "2"], [0.1], [span], [.. means], [new("1", 0, new(-1, 1)), new("2", 0, new(-1, 1))]);
        var made = series.Outlook().OrThrow();
        Outlook[] outlooks =
        [
            whole,
            new([], [], [], [], []),
            whole with { Names = ["1", "2", "3"], Probabilities = [0.1, 0.5], Means = [], Trends = [] },
            made with { Spans = [span] },
            made with { Means = [], Trends = [] },
            made with { Names = ["a", "b"] },
        ];
        Assert.All(outlooks, outlook => Assert.Contains("</html>", Report.Render(new Analysis { Series = series, Outlook = outlook }, "By hand").Html));
        Assert.Equal([4, null, null, null], [whole.Quantile("2", 1 - 0.9), whole.Quantile("2", 0.1, span: -1), whole.Quantile("3", 0.1), outlooks[2].Quantile("3", 0.5)]);
        var records = series.Generate().OrThrow();
        Assert.Equal(200, records.Record(-1).Rows);
        Assert.Empty(records.Model.Memory.Autocovariances(2, 5));
        Assert.Null(records.Model.Distribution.Quantile("1", 0, double.NaN));
        Assert.False(new Likeness("mean", [], [], []).Differs);
    }

    /// <summary>Runs the tool in a process of its own, which on x64 has 128-bit vectors and no fused multiply-add.</summary>
    private void Narrow(params string[] arguments)
    {
        string[] all = [Path.Combine(AppContext.BaseDirectory, "GraphSupOU.Cli.dll"), .. arguments, "--out", Folder["out"], "--json"];
        var start = new ProcessStartInfo("dotnet", all) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["DOTNET_EnableAVX2"] = "0";
        using var tool = Process.Start(start);
        var errors = tool.StandardError.ReadToEndAsync();
        tool.StandardOutput.ReadToEnd();
        tool.WaitForExit();
        Assert.True(tool.ExitCode == 0, errors.Result);
    }
}
