namespace GraphSupOU.Cli.Tests;

public class FitTests : ToolTests
{
    [Fact]
    public void Fit_writes_an_equivalent_pipeline_and_a_model_that_forecasts_new_data()
    {
        var json = Succeed(
            "fit",
            Wind("series"),
            "--graph",
            Wind("edges"),
            "--period",
            "365.25",
            "--transform",
            "sqrt",
            "--from",
            "1974",
            "--horizon",
            "3",
            "--total",
            "all",
            "--out",
            Folder["fit"],
            "--json"
        );
        Assert.Equal(json, Succeed("run", Folder["fit/pipeline.yaml"], "--out", Folder["again"], "--json"));

        var lines = File.ReadAllLines(Wind("series"));
        var recent = Folder.Write(
            "recent.csv",
            string.Join('\n', lines.Take(1).Concat(lines.TakeLast(1826)).Select(line => string.Join(',', line.Split(',').Reverse())))
        );
        var later = JsonNode.Parse(
            Succeed("forecast", Folder["fit/model.json"], recent, "--horizon", "3", "--out", Folder["later"], "--json")
        );
        Close.To(JsonNode.Parse(json)["forecasts"][0]["point"].ToMatrix(), later["forecasts"][0]["point"].ToMatrix(), 1e-9);
        Assert.StartsWith("time,horizon,node,forecast,lower,upper\n1979-01-01,1,RPT,", File.ReadAllText(Folder["later/forecast.csv"]));
        Assert.Contains("no value for 'MAL'", Supou("forecast", Folder["fit/model.json"], recent, "--exclude", "MAL", "--out", Folder["later"]).Error);
    }

    [Fact]
    public void Solar_power_is_backtested_and_saved_with_no_width_at_night()
    {
        var (series, edges) = (
            Repository.File("tests/cases/solar-intervals/series.csv"),
            Repository.File("tests/cases/solar-intervals/edges.csv")
        );
        string[] fit = ["fit", series, "--graph", edges, "--period", "24", "--min", "0", "--out", Folder["fit"], "--json"];
        var result = JsonNode.Parse(
            Succeed([.. fit, "--test-from", "2024-06-01", "--save-forecasts", "--baselines", "har,seasonal", "--quantiles", "0.1,0.9"])
        );
        Assert.Equal(31 * 24, result["backtest"]["trainingRows"].Number());
        Assert.Equal(["whittle", "har", "seasonal"], result["backtest"]["models"].AsArray().Select(model => model["name"].ToString()));
        Assert.StartsWith(
            "model,origin,horizon,node,actual,forecast,lower,upper\nwhittle,743,1,Alder,0,0,0,0\n",
            File.ReadAllText(Folder["fit/backtest-forecasts.csv"])
        );
        Assert.Equal(1 + 24 * 4 * 2, File.ReadAllLines(Folder["fit/forecast-quantiles.csv"]).Length);

        var later = JsonNode.Parse(Succeed("forecast", Folder["fit/model.json"], series, "--min", "0", "--out", Folder["later"], "--json"));
        Close.To(result["forecasts"][0]["upper"].ToMatrix(), later["forecasts"][0]["upper"].ToMatrix(), 1e-9);
        Assert.Equal([0, 0, 0, 0], later["forecasts"][0]["upper"].ToMatrix().Row(2));
        Refuse(Supou([.. fit, "--test-from", "2030-01-01"]), "--test-from");
    }

    [Fact]
    public void Totals_and_bounds_are_flags_and_a_refit_leaves_no_stale_totals()
    {
        string[] fit = ["fit", Wind("series"), "--from", "1977", "--mixing", "ou", "--horizon", "1", "--json", "--out", Folder["fit"]];
        var forecast = JsonNode.Parse(Succeed([.. fit, "--total", "RPT,VAL", "--max", "20"]))["forecasts"][0];
        Close.To(forecast["point"][0][0].Number() + forecast["point"][0][1].Number(), forecast["totals"][0]["point"][0].Number(), 1e-9);
        Assert.Equal(20, forecast["upper"].ToMatrix().Row(0).Max());
        Succeed(fit);
        Assert.Empty(Directory.GetFiles(Folder["fit"], "*totals*"));

        Folder.Write("fit/pipeline.yaml", Simulated);
        Refuse(Supou(fit), "pipeline of your own");
        Refuse(Supou([.. fit, "--period", "365,25"]), "365.25");
        Refuse(Supou("fit", Wind("series"), "--graph", Wind("edges"), "--columns", "RPT,VAL", "--out", Folder["other"]), "--subset");
    }

    [Fact]
    public void Fit_picks_the_estimator_that_suits_the_graph()
    {
        Result($"{Simulated}  - save: {{path: x.csv}}");
        string EstimatorFor(params string[] flags) =>
            JsonNode
                .Parse(Succeed(["fit", Folder["out/x.csv"], "--out", Folder["fit"], "--json", .. flags]))["fits"][0]["estimator"]
                .GetValue<string>();
        Assert.Equal("gmm", EstimatorFor("--graph", Folder.Write("river.csv", "1,2\n2,3\n3,4\n"), "--directed"));
        Assert.Equal("whittle", EstimatorFor("--graph", Folder.Write("ring.csv", "1,2\n2,3\n3,4\n4,1\n"), "--directed", "--mixing", "ou"));
        Assert.Equal("whittle", EstimatorFor("--columns", "2"));
    }

    [SharedFact]
    public void The_Danube_fits_as_a_river()
    {
        var fit = JsonNode.Parse(
            Succeed(
                "fit",
                Repository.Data("danube-discharge/series.csv"),
                "--graph",
                Repository.Data("danube-discharge/edges.csv"),
                "--directed",
                "--transform",
                "log",
                "--period",
                "365.25",
                "--out",
                Folder["fit"],
                "--json"
            )
        )["fits"][0];
        Assert.Equal(
            ("gmm", "converged", "long"),
            (fit["estimator"].GetValue<string>(), fit["status"].GetValue<string>(), fit["memory"].GetValue<string>())
        );
        Assert.InRange(fit["c"].Number(), -0.9, -0.2);
    }

    [Fact]
    public void Init_writes_an_example_that_runs_and_overwrites_nothing()
    {
        Succeed("init", Folder["example"]);
        Assert.Contains("Forecast with 95% intervals", Succeed("run", Folder["example/pipeline.yaml"], "--out", Folder["out"]));
        Refuse(Supou("init", Folder["example"]), "overwritten");
    }

    [Fact]
    public void Help_has_examples_and_a_wrong_flag_is_bad_input()
    {
        Assert.Contains("Examples:\n  supou fit", Succeed("--help"));
        Assert.Contains("--time-zone", Succeed("fit", "--help"));
        Assert.Matches(@"^\d+\.\d+", Succeed("--version"));
        Refuse(Supou("fit", "x.csv", "--grph", "g.csv"), "Did you mean '--graph'?");
        Refuse(Supou("fit", Wind("series"), "--transform", "sqr", "--out", Folder["out"]), "Did you mean 'sqrt'?");
        Refuse(Supou("fit", Wind("serie")), "Did you mean 'series.csv'?");
    }
}
