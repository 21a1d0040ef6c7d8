namespace GraphSupOU.Cli.Tests;

/// <summary>Forecasts from files that start at odd hours, are short, or have gained or lost a node.</summary>
public class ForecastCaseTests : ToolTests
{
    [Fact]
    public void Widths_keep_their_hour_in_a_file_that_starts_at_noon()
    {
        Json("fit", Case("interval-phase/series.csv"), "--period", "none");
        File.Copy(Folder["out/model.json"], Folder["model.json"]);
        Matrix Upper(string file) => Json("forecast", Folder["model.json"], Case($"interval-phase/{file}"))["forecasts"][0]["upper"].ToMatrix();
        Close.To(Upper("clean.csv"), Upper("from-noon.csv"), 0.02);
        Assert.InRange(Upper("from-noon.csv")[11, 0], 5, 9);
    }

    [Fact]
    public void New_data_are_placed_by_their_times_whatever_was_done_to_them_first()
    {
        string Positive(string name) =>
            Folder.Write(name, System.Text.RegularExpressions.Regex.Replace(File.ReadAllText(Case($"interval-phase/{name}")), ",-", ","));
        Json("fit", Positive("series.csv"), "--period", "none", "--transform", "log1p");
        File.Copy(Folder["out/model.json"], Folder["model.json"]);
        var direct = Json("forecast", Folder["model.json"], Positive("from-noon.csv"))["forecasts"][0];
        var steps = "  - load: {path: from-noon.csv}\n  - transform: {function: log1p}\n  - forecast: {model: model.json, horizon: 24}";
        Close.To(direct["upper"].ToMatrix(), Result($"version: 1\nsteps:\n{steps}")["forecasts"][0]["upper"].ToMatrix(), 1e-9);
    }

    [Fact]
    public void A_silent_node_has_one_width_for_one_hour_whenever_it_is_forecast()
    {
        Json("fit", Case("interval-phase/series.csv"), "--period", "none");
        File.Copy(Folder["out/model.json"], Folder["model.json"]);
        var lines = File.ReadAllLines(Case("interval-phase/clean.csv"));
        double Width(int early)
        {
            var data = Folder.Write("new.csv", string.Join('\n', lines[..^early].Select(line => line[..line.LastIndexOf(',')])));
            var forecast = Json("forecast", Folder["model.json"], data)["forecasts"][0];
            return forecast["upper"].ToMatrix().Row(early - 1)[^1] - forecast["lower"].ToMatrix().Row(early - 1)[^1];
        }
        Close.To(1, Width(1) / Width(20), 0.1);
    }

    [Fact]
    public void One_row_takes_the_models_step_and_a_first_row_that_contradicts_the_times_is_named()
    {
        Json("fit", Case("interval-phase/series.csv"), "--period", "none");
        File.Copy(Folder["out/model.json"], Folder["model.json"]);
        var one = Folder.Write("one.csv", string.Join('\n', File.ReadLines(Case("interval-phase/from-noon.csv")).Take(2)));
        Json("forecast", Folder["model.json"], one);
        Assert.Contains("T13:00:00", File.ReadLines(Folder["out/forecast.csv"]).ElementAt(1));
        Refuse(Supou("forecast", Folder["model.json"], one, "--first-row", "5", "--out", Folder["out"]), "first-row-differs", "at row 5");
    }

    [Fact]
    public void Three_years_of_months_show_their_season()
    {
        var point = Json("fit", Case("short-monthly-season/series.csv"), "--horizon", "12")["forecasts"][0]["point"].ToMatrix().Column(0);
        Close.To(16, point.Max() - point.Min(), 3);
    }

    [Fact]
    public void A_season_that_cannot_be_tested_is_named_with_the_flags_that_remove_it()
    {
        string[] shortened = ["fit", Case("short-monthly-season/series.csv"), "--to", "2020-08"];
        Assert.Contains("--period 12 --harmonic", Message(Json(shortened), "season-not-tested"));
        Assert.Single(Json([.. shortened, "--period", "12", "--harmonic"])["series"]["prepared"].AsArray());
    }

    [Theory]
    [InlineData]
    [InlineData("--exclude", "Dale")]
    public void A_node_with_no_new_values_is_forecast_as_if_it_had_long_been_silent(params string[] flags)
    {
        var silent = Json("forecast", Case("retired-node/model.json"), Case("retired-node/clean.csv"), "--horizon", "3")["forecasts"][0];
        var result = Json(["forecast", Case("retired-node/model.json"), Case("retired-node/new.csv"), "--horizon", "3", .. flags]);
        Assert.Contains("'Dale'", Message(result, "node-without-values"));
        Assert.All(["point", "upper"], key => Close.To(silent[key].ToMatrix(), result["forecasts"][0][key].ToMatrix(), 0.3));
    }

    [Fact]
    public void A_new_node_is_named_and_data_with_none_of_the_models_nodes_are_refused()
    {
        var lines = File.ReadAllLines(Case("retired-node/clean.csv"));
        var wider = Folder.Write("wider.csv", string.Join('\n', lines.Select((line, i) => $"{line},{(i == 0 ? "Elm" : i * i % 7)}")));
        Assert.Contains("'Elm'", Message(Json("forecast", Case("retired-node/model.json"), wider), "node-not-in-model"));
        Refuse(Supou("forecast", Case("retired-node/model.json"), wider, "--columns", "Elm", "--out", Folder["out"]), "node-mismatch", "'Dale'");
    }

    [Theory]
    [InlineData("24,168", "[24, 168]")]
    [InlineData("7, 30.5", "[7, 30.5]")]
    [InlineData("52,18", "52.18")]
    public void A_comma_between_rising_periods_makes_a_list(string written, string meant)
    {
        string Fit(string periods) => Result($"{Simulated}  - detrend:\n      method: harmonic\n      periods: {periods}\n  - whittle")["fits"].ToJsonString();
        Assert.Equal(Fit(meant), Fit(written));
    }

    [Fact]
    public void A_comma_that_could_be_either_is_refused() =>
        Refuse(Run($"{Simulated}  - detrend:\n      method: harmonic\n      periods: 12,42"), "'12,42'", "[7, 365]");

    [Theory]
    [InlineData("auto")]
    [InlineData("gamma")]
    public void The_result_shows_the_settings_which_do_not_depend_on_the_family(string mixing)
    {
        var result = Json("fit", Case("retired-node/train.csv"), "--mixing", mixing, "--backtest", "--horizon", "2");
        foreach (var settings in new[] { result["forecasts"][0]["settings"], result["backtest"]["models"][0]["settings"] })
            Assert.Equal(["true", "true", "adaptive"], new[] { "correct", "allNodes", "intervals" }.Select(key => settings[key].ToString()));
    }

    [Fact]
    public void The_summary_names_the_model_that_was_backtested_and_not_the_final_one()
    {
        var summary = Run($"{Simulated}  - backtest: {{steps: [{{whittle: {{mixing: ou}}}}]}}\n  - whittle: {{mixing: gamma}}").Output;
        Assert.Matches(@"first 280 rows, with one rate\.[^?]*Our\s+model's\s+family\s+is\s+'ou'", summary);
    }
}
