using GraphSupOU.IO;

namespace GraphSupOU.Cli.Tests;

/// <summary>The free model as a command shows and saves it.</summary>
public class FreeModelCommandTests : ToolTests
{
    [Fact]
    public void The_report_judges_both_models_and_its_shares_of_the_variance_add_up()
    {
        var result = Json("fit", Wind("series"), "--graph", Wind("edges"));
        Assert.Equal("no", (string)result["fits"][0]["findings"][2]["verdict"]);
        Assert.Equal("yes", (string)result["forecasts"][0]["findings"][0]["verdict"]);
        Assert.All(["Does the free model fit? Yes.", "not the forecasts"], text => Assert.Contains(text, File.ReadAllText(Folder["out/report.html"])));
        var shares = File.ReadLines(Directory.GetFiles(Folder["out/figures"], "*variance-by-life.csv").Single()).Skip(1);
        Close.To(Enumerable.Repeat(100.0, 7), Enumerable.Range(1, 7).Select(pattern => shares.Sum(line => double.Parse(line.Split(',')[pattern], null))), 1e-3);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(366)]
    public void A_totals_interval_is_that_of_the_scenarios_that_are_written(int horizon)
    {
        var series = SeriesFile.Read(Wind("series"), new() { Columns = ["VAL", "SHA"] }).OrThrow().Value;
        var options = new ForecastOptions { Scenarios = 2000, Totals = [new Total("both", series.Nodes)] };
        var forecast = new WhittleEstimator().Fit(series).Bind(fit => fit.Forecast(series, horizon, options)).OrThrow();
        double[] sums = [.. forecast.Scenarios.Select(path => path.Row(horizon - 1).Sum()).Order()];
        Close.To([double.Lerp(sums[49], sums[50], 0.975), double.Lerp(sums[1949], sums[1950], 0.025)], [forecast.Totals[0].Lower[^1], forecast.Totals[0].Upper[^1]], 1e-9);
    }

    [Theory]
    [InlineData("modes", 3)]
    [InlineData("weights", 1e6)]
    [InlineData("sources", 12)]
    [InlineData("leads", 40)]
    [InlineData("shockCovariance", -1)]
    public void A_part_that_no_fit_could_have_given_is_refused_by_name(string key, double value)
    {
        Json("fit", Wind("series"), "--graph", Wind("edges"), "--to", "1961");
        var model = JsonNode.Parse(File.ReadAllText(Folder["out/model.json"]));
        model["freeModel"][key][0][0] = value;
        Fails.With("invalid-model", ModelFile.Read(Folder.Write("edited.json", model.ToJsonString())), $"freeModel.{key}");
    }

    [Theory]
    [InlineData("v3/river-model.json", "v3/series.csv")]
    [InlineData("v4/ring-model.json", "v4/series.csv")]
    [InlineData("v4/packed-model.json", "v4/wide.csv")]
    public void A_migrated_model_is_saved_again_with_the_same_forecasts(string model, string data)
    {
        var old = ModelFile.Read(Repository.File($"tests/fixtures/{model}")).OrThrow();
        var series = SeriesFile.Read(Repository.File($"tests/fixtures/{data}")).OrThrow().Value;
        ModelFile.Write(old, Folder["again.json"]).OrThrow();
        Assert.Equal(old.Forecast(series, 5).OrThrow(), ModelFile.Read(Folder["again.json"]).Bind(again => again.Forecast(series, 5)).OrThrow());
    }
}
