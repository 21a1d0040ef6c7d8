using System.Text.Json;

namespace GraphSupOU.Cli.Tests;

/// <summary>Files that a released version wrote, which every later one must open.</summary>
public class CompatibilityTests : ToolTests
{
    private static readonly JsonNode Stored = JsonNode.Parse(File.ReadAllText(Fixture("result.json")));

    [Fact]
    public void A_version_1_pipeline_gives_every_key_of_its_stored_result() =>
        HasKeysOf(Stored, Json("run", Fixture("pipeline.yaml")));

    [Theory]
    [InlineData("v2/pipeline.yaml")]
    [InlineData("v3/modes.yaml")]
    [InlineData("v3/packed.yaml")]
    [InlineData("v3/river.yaml")]
    [InlineData("v4/packed.yaml")]
    [InlineData("v4/ring.yaml")]
    [InlineData("v5/fleet.yaml")]
    [InlineData("v5/wells.yaml")]
    [InlineData("pipelines/written-by-fit-1.yaml")]
    [InlineData("pipelines/written-by-fit-2.yaml")]
    public void A_stored_pipeline_runs(string file) => Assert.NotEmpty(Json("run", Repository.File($"tests/fixtures/{file}"))["fits"].AsArray());

    [Fact]
    public void A_version_1_pipeline_keeps_its_slope_and_horizon_and_loses_the_keys_that_are_gone()
    {
        string Text(int version, string keys) => $$"""
            version: {{version}}
            steps:
              - load: {path: '{{Wind("power")}}', columns: [VAL, SHA]}
              - regress: {covariates: {name: speed, path: '{{Wind("series")}}'} }
              - whittle: {mixing: ou{{keys}} }
              - backtest: {steps: [whittle: {mixing: ou{{keys}} }]}
            """;
        const string Gone = ", local-whittle: false, redraw-gaps-from: 1";
        var result = Result(Text(1, Gone));
        Assert.Equal("slope", (string)Assert.Single(result["responses"][0]["effects"].AsArray())["name"]);
        Assert.Equal([1], result["backtest"]["horizons"].Numbers());
        Assert.Contains(result["fits"][0]["findings"].AsArray(), finding => (string)finding["topic"] == "trend");
        Refuse(Run(Text(2, Gone)), "line 5", "no key 'local-whittle'");
    }

    [Theory]
    [InlineData("gamma")]
    [InlineData("ou")]
    public void A_version_1_model_gives_the_forecast_that_it_gave_when_saved(string name)
    {
        var stored = Stored["forecasts"].AsArray().Single(forecast => (string)forecast["name"] == name);
        var printed = Succeed(
            "forecast",
            Fixture($"{name}-model.json"),
            Fixture("series.csv"),
            "--horizon",
            "3",
            "--out",
            Folder["out"],
            "--json"
        );
        var forecast = JsonNode.Parse(printed)["forecasts"][0];
        Assert.All(["point", "lower", "upper"], key => Close.To(stored[key].ToMatrix(), forecast[key].ToMatrix(), 1e-6));
        Assert.Equal(stored["times"].ToJsonString(), forecast["times"].ToJsonString());
    }

    [Theory]
    [InlineData("river")]
    [InlineData("weather")]
    public void A_version_2_model_gives_the_forecast_that_it_gave_when_saved(string name)
    {
        static string Saved(string file) => Repository.File($"tests/fixtures/v2/{file}");
        var stored = JsonNode
            .Parse(File.ReadAllText(Saved("result.json")))["forecasts"]
            .AsArray()
            .Single(forecast => (string)forecast["name"] == name);
        string[] cloud = name == "weather" ? ["--covariate", $"cloud={Saved("cloud.csv")}"] : [];
        var printed = Succeed([
            "forecast",
            Saved($"{name}-model.json"),
            Saved("series.csv"),
            .. cloud,
            "--horizon",
            "14",
            "--out",
            Folder["out"],
            "--json",
        ]);
        Assert.All(["point", "lower", "upper"], key =>
            Close.To(stored[key].ToMatrix(), JsonNode.Parse(printed)["forecasts"][0][key].ToMatrix(), 1e-7)
        );
    }

    [Theory]
    [InlineData(3, "modes", "series.csv")]
    [InlineData(3, "river", "series.csv")]
    [InlineData(3, "packed", "wide.csv")]
    [InlineData(4, "ring", "series.csv")]
    [InlineData(4, "packed", "wide.csv")]
    [InlineData(5, "fleet", "fleet-series.csv")]
    [InlineData(5, "wells", "wells-series.csv")]
    public void A_model_of_version_3_or_later_gives_the_forecast_that_it_gave_when_saved(int version, string name, string series)
    {
        string Saved(string file) => Repository.File($"tests/fixtures/v{version}/{file}");
        Assert.Equal(version, (int)JsonNode.Parse(File.ReadAllText(Saved($"{name}-model.json")))["version"]);
        Succeed("forecast", Saved($"{name}-model.json"), Saved(series), "--horizon", "30", "--out", Folder["out"]);
        static IEnumerable<double> Numbers(string path) =>
            File.ReadLines(path).Skip(1).SelectMany(line => line.Split(',')[^3..]).Select(cell => double.Parse(cell, null));
        Close.To(
            Numbers(Saved($"{name}.csv")).ToArray(),
            Numbers(Folder["out/forecast.csv"]).Take(Numbers(Saved($"{name}.csv")).Count()),
            1e-8
        );
    }

    [Fact]
    public void A_model_with_so_many_nodes_that_its_bounds_are_packed_opens()
    {
        var random = new Random(1);
        string Row(Func<int, string> cell) => string.Join(',', Enumerable.Range(0, 1000).Select(cell));
        var rows = Enumerable.Range(0, 60).Select(_ => Row(_ => random.NextDouble().ToString("0.0000", System.Globalization.CultureInfo.InvariantCulture)));
        var series = Folder.Write("wide.csv", string.Join('\n', rows.Prepend(Row(node => $"n{node}"))));
        Json("fit", series, "--mixing", "ou", "--horizon", "2");
        double[] forecast = [.. Column("forecast", "upper")];
        Json("forecast", Folder.Write("model.json", File.ReadAllText(Folder["out/model.json"])), series, "--horizon", "2");
        Close.To(forecast, Column("forecast", "upper"), 1e-9);
    }

    [Fact]
    public void A_packed_model_is_saved_again_to_the_last_digit_and_refused_if_it_is_damaged()
    {
        var path = Repository.File("tests/fixtures/v3/packed-model.json");
        var model = IO.ModelFile.Read(path).OrThrow();
        IO.ModelFile.Write(model, Folder["again.json"]).OrThrow();
        Assert.Equal(model, IO.ModelFile.Read(Folder["again.json"]).OrThrow());
        var json = JsonNode.Parse(File.ReadAllText(path));
        var packed = (string)json["levy"]["covariance"]["packed"];
        json["levy"]["covariance"]["packed"] = $"{packed[..500]}{(packed[500] == 'A' ? 'B' : 'A')}{packed[501..]}";
        Assert.Contains(
            "'levy.covariance' should be a packed matrix",
            IO.ModelFile.Read(Folder.Write("damaged.json", json.ToJsonString())).Errors()[0].Message
        );
    }

    [Fact]
    public void A_model_from_before_format_3_goes_on_reading_512_rows_when_it_is_saved_again()
    {
        IO.ModelFile.Write(IO.ModelFile.Read(Fixture("ou-model.json")).OrThrow(), Folder["again.json"]).OrThrow();
        Assert.Equal(512, (int)JsonNode.Parse(File.ReadAllText(Folder["again.json"]))["rowsRead"]);
    }

    [Fact]
    public void Files_of_a_later_version_are_refused_by_name()
    {
        var model = Folder.Write("model.json", File.ReadAllText(Fixture("ou-model.json")).Replace("\"version\": 1", "\"version\": 99"));
        Refuse(Supou("forecast", model, Fixture("series.csv"), "--out", Folder["out"]), "version 99", "Update supou");
        Refuse(Run(Simulated.Replace("version: 1", "version: 99")), "newest format");
    }

    private static string Fixture(string name) => Repository.File($"tests/fixtures/v1/{name}");

    /// <summary>A later result may have more keys, better numbers, and more or fewer items in a list of warnings or findings.</summary>
    private static void HasKeysOf(JsonNode stored, JsonNode current)
    {
        if (stored is null || stored.GetValueKind() is JsonValueKind.True or JsonValueKind.False)
            return;
        Assert.True(current?.GetValueKind() == stored.GetValueKind(), $"{stored.GetPath()} is gone or of another kind.");
        if (stored is JsonObject members)
            foreach (var (key, value) in members)
            {
                Assert.True(current.AsObject().ContainsKey(key), $"{stored.GetPath()}.{key} is gone.");
                HasKeysOf(value, current[key]);
            }
        else if (stored is JsonArray items)
        {
            if (items.Parent is not JsonObject || items.GetPropertyName() is not ("warnings" or "findings" or "doubts"))
                Assert.Equal(items.Count, current.AsArray().Count);
            foreach (var (item, now) in items.Zip(current.AsArray()))
                HasKeysOf(item, now);
        }
    }
}
