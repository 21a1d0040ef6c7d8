using System.Text.Json;

namespace GraphSupOU.Cli.Tests;

/// <summary>Files that a released version wrote, which every later one must open.</summary>
public class CompatibilityTests : ToolTests
{
    private static readonly JsonNode Stored = JsonNode.Parse(File.ReadAllText(Fixture("result.json")));

    [Fact]
    public void A_version_1_pipeline_gives_every_key_and_number_of_its_stored_result()
    {
        // Two stored verdicts are wrong: a graph that does not beat its shuffles, and short memory once a trend was removed.
        var expected = Stored.DeepClone();
        expected["fits"][1]["findings"][1]["verdict"] = "unclear";
        expected["fits"][2]["findings"][0]["verdict"] = "unclear";

        // The stored scores at horizon 1 left out the last two origins. The next test checks them on the origins that they had.
        foreach (var scores in expected["backtest"]["models"].AsArray().SelectMany(model => model.AsObject()).Select(pair => pair.Value).OfType<JsonArray>())
            scores[0] = null;
        Contains(expected, JsonNode.Parse(Succeed("run", Fixture("pipeline.yaml"), "--out", Folder["out"], "--json")));
    }

    [Fact]
    public void A_version_1_backtest_keeps_its_scores_on_the_origins_that_it_had()
    {
        var series = IO.SeriesFile.Read(Fixture("series.csv")).OrThrow().Value;
        var graph = IO.GraphFile.Read(Fixture("edges.csv")).OrThrow().Value;
        var options = new BacktestOptions([1, 3]) { FirstTestRow = (int)Stored["backtest"]["trainingRows"] };
        var backtest = Backtest.Run(series.Slice(0, series.Rows - 2).OrThrow(), options, rows =>
            new WhittleEstimator(MixingFamily.OrnsteinUhlenbeck).Fit(rows, graph).Bind(fit => fit.ToForecaster(rows))
        ).OrThrow();
        foreach (var (stored, model) in Stored["backtest"]["models"].AsArray().Zip(backtest.Models))
            Close.To(
                new[] { "rmse", "mae", "crps", "coverage" }.Select(score => stored[score][0].Number()),
                [model.Rmse[0], model.Mae[0], model.Crps[0], model.Coverage[0]],
                1e-4
            );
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
        Contains(stored["times"], forecast["times"]);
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

    /// <summary>A later result may have more keys and reword its sentences. Another processor may end a search a hair elsewhere.</summary>
    private static void Contains(JsonNode stored, JsonNode current)
    {
        if (stored is null)
            return;
        Assert.True(current?.GetValueKind() == stored.GetValueKind(), $"{stored.GetPath()} is gone or of another kind.");
        if (stored is JsonObject members)
            foreach (var (key, value) in members)
            {
                Assert.True(current.AsObject().ContainsKey(key), $"{stored.GetPath()}.{key} is gone.");
                Contains(value, current[key]);
            }
        else if (stored is JsonArray items)
        {
            Assert.Equal(items.Count, current.AsArray().Count);
            for (var i = 0; i < items.Count; i++)
                Contains(items[i], current[i]);
        }
        else if (stored.GetValueKind() == JsonValueKind.Number)
            Assert.True(
                Math.Abs(stored.Number() - current.Number()) <= 1e-3 * (1 + Math.Abs(stored.Number())),
                $"{stored.GetPath()} was {stored}, and is {current}."
            );
        else if (!stored.ToString().Contains(' '))
            Assert.Equal(stored.ToString(), current.ToString());
    }
}
