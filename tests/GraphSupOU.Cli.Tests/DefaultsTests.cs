using GraphSupOU.IO;

namespace GraphSupOU.Cli.Tests;

/// <summary>With no option named, a command, its steps and its C# calls give the same numbers, and those are right.</summary>
public class DefaultsTests : ToolTests
{
    private const string Lattice = "version: 1\ngraph: {shape: lattice, size: [3, 4]}\nsteps:\n";

    private static readonly string Flow = Repository.File("data/susquehanna-flow/series.csv");

    private readonly TimeSeries series;
    private readonly string data, edges;

    /// <summary>Thirty years of skewed monthly flows with a season, at four gauges of which one starts late.</summary>
    public DefaultsTests()
    {
        var noise = Samples.Autoregression(360, 4, 0.6, 3);
        double Value(int t, int node) =>
            node == 0 && t < 50 ? double.NaN : Math.Exp(0.4 * noise[t, node] + 0.3 * noise[Math.Max(t - 1, 0), 0] + double.SinPi(t / 6.0));
        var months = TimeAxis.Create(new(1990, 1, 1), TimeUnit.Months).OrThrow();
        data = Folder["series.csv"];
        edges = Folder.Write("edges.csv", "from,to\na,b\nb,c\nc,d\n");
        SeriesFile.Write(TimeSeries.Create(["a", "b", "c", "d"], Matrix.Create(360, 4, Value), time: months).OrThrow(), data).OrThrow();
        series = SeriesFile.Read(data).OrThrow().Value;
    }

    [Theory]
    [InlineData(false, "whittle")]
    [InlineData(true, "gmm")]
    public void A_fit_its_forecast_and_its_backtest_are_the_same_three_ways(bool directed, string estimator)
    {
        var result = Agreed(
            ["fit", "--backtest", .. directed ? ["--directed"] : Array.Empty<string>()],
            "pipeline.yaml",
            $"backtest: {{steps: [transform, detrend, {estimator}]}}, transform, detrend, {estimator}, save-model, forecast",
            directed
        );
        var graph = Graph(directed);
        LanguageExt.Fin<Fit> Fitted(TimeSeries rows) =>
            Prepared(rows).Bind(rest => (directed ? new GmmEstimator() : (Estimator)new WhittleEstimator()).Fit(rest, graph));
        var fit = Fitted(series).OrThrow();
        Assert.Contains("sqrt", result["series"]["prepared"].ToString());
        Assert.Equal(fit.Estimates.Select(estimate => estimate.Value), result["fits"][0]["estimates"].AsObject().Select(pair => pair.Value.Number()));
        Assert.Equal(fit.Findings.Select(finding => finding.Evidence), result["fits"][0]["findings"].AsArray().Select(each => (string)each["evidence"]));

        var forecast = fit.Forecast(fit.Series).OrThrow();
        Close.To(forecast.Point, result["forecasts"][0]["point"].ToMatrix(), 1e-12);
        Close.To(forecast.Lower, result["forecasts"][0]["lower"].ToMatrix(), 1e-12);
        var backtest = Backtest.Run(series, new(), rows => Fitted(rows).Bind(trained => trained.ToForecaster())).OrThrow();
        Close.To(backtest.Models[0].Crps, result["backtest"]["models"][0]["crps"].Numbers(), 1e-12);

        var model = Folder.Write("saved.json", File.ReadAllText(Folder["out/model.json"]));
        var again = Json("forecast", model, data)["forecasts"];
        Assert.Equal(again.ToJsonString(), Result("version: 2\nsteps: [load: {path: series.csv}, forecast: {model: saved.json}]")["forecasts"].ToJsonString());
        Close.To(ModelFile.Read(model).Bind(saved => saved.Forecast(series)).OrThrow().Upper, again[0]["upper"].ToMatrix(), 1e-12);
    }

    [Fact]
    public void Filled_gaps_are_the_same_three_ways()
    {
        Agreed(["fill"], "fill.yaml", "transform, detrend, fill");
        var filled = Prepared(series).Bind(rest => rest.Fill(Graph())).OrThrow();
        Close.To(filled.Lower.Column(0).Take(50), Column("filled-gaps", "lower"), 1e-12);
    }

    [Fact]
    public void An_outlook_is_the_same_three_ways() =>
        Close.To(
            Agreed(["outlook"], "outlook.yaml", "outlook")["outlook"]["spans"][0]["quantiles"].ToMatrix(),
            series.Outlook(graph: Graph()).OrThrow().Spans[0].Quantiles,
            1e-12
        );

    [Fact]
    public void Generated_records_are_the_same_three_ways()
    {
        Agreed(["generate"], "generate.yaml", "generate");
        Close.To(series.Generate(graph: Graph()).OrThrow().Record(0).Column("b"), Column("records", "b").Take(360), 1e-5);
    }

    [Fact]
    public void A_covariate_acts_the_same_three_ways()
    {
        var rain = Samples.Normal(400, 1, 5);
        var longer = TimeSeries.Create(["rain"], rain, time: series.Time).OrThrow();
        SeriesFile.Write(longer, Folder["rain.csv"]).OrThrow();
        var result = Agreed(
            ["fit", "--covariate", $"rain={Folder["rain.csv"]}"],
            null,
            "detrend, regress: {covariates: {name: rain, path: rain.csv}}, whittle, save-model, forecast"
        );
        var fit = new CalendarSeasons().Remainder(series).Bind(rest => rest.Regress([new("rain", longer)])).Bind(rest => new WhittleEstimator().Fit(rest, Graph())).OrThrow();
        Close.To(fit.Forecast(fit.Series).OrThrow().Point, result["forecasts"][0]["point"].ToMatrix(), 1e-12);
    }

    [Fact]
    public void Typing_the_defaults_changes_nothing()
    {
        var daylight = Case("daylight-only/series.csv");
        string[] typed = ["--max-missing", "1", "--calendar", "auto", "--transform", "auto", "--mixing", "auto", "--sampling", "auto", "--horizon", "24"];
        var bare = Json("fit", daylight).ToJsonString();
        Assert.Equal(bare, Json(["fit", daylight, .. typed]).ToJsonString());
        Assert.Equal(bare, Json("fit", daylight, "--max-missing", "0.9").ToJsonString());
    }

    [Fact]
    public void Removing_a_season_keeps_the_long_memory()
    {
        var fit = Result($"{Lattice}  - simulate: {{rows: 4000, seed: 1, model: {{c: -0.8, mixing: {{family: gamma, alpha: 1.5}}}}}}\n  - detrend: {{periods: [24]}}\n  - whittle")["fits"][0];
        Close.To([1.5, -0.8], [fit["estimates"]["alpha"].Number(), fit["c"].Number()], 0.1);
    }

    [Theory]
    [InlineData("whittle")]
    [InlineData("whittle: {mixing: gamma}")]
    [InlineData("whittle: {fixed: {alpha: 1.7}}")]
    [InlineData("gmm: {mixing: gamma}")]
    public void Rows_that_are_means_are_fitted_as_means(string step)
    {
        var fit = Result($"{Lattice}  - simulate: {{rows: 4000, seed: 1, sampling: average, model: {{c: -0.8, mixing: {{family: gamma, alpha: 1.7}}}}}}\n  - {step}")["fits"][0];
        Assert.Equal("average", (string)fit["sampling"]);
        Close.To([1.7, -0.8], [fit["mixing"]["alpha"].Number(), fit["c"].Number()], 0.08);
    }

    [Theory]
    [InlineData("gmm", null)]
    [InlineData("gmm: {mixing: ou, fixed: {c: -0.5}}", null)]
    [InlineData("gmm: {lags: 2}", 2)]
    [InlineData("gmm: {weight: diagonal}", 5)]
    [InlineData("gmm: {fixed: {mean: 0}}", 5)]
    [InlineData("gmm: {covariance: scalar}", 5)]
    public void GMM_matches_increments_unless_an_option_needs_levels(string step, int? lags) =>
        Assert.Equal(lags, (int?)Result($"{Simulated}  - {step}")["fits"][0]["lags"]);

    [Fact]
    public void A_river_is_never_forecast_to_run_backwards()
    {
        Result($"version: 1\nsteps: [load: {{path: '{Flow}', from: 1990-01-01}}, detrend, whittle, forecast: {{horizon: 30, scenarios: 50}}]");
        Assert.Equal(0, Column("forecast", "lower").Min());
        Assert.True(Column("forecast-scenarios", "Marietta").Min() > 0);
    }

    [Theory]
    [InlineData("detrend: {periods: [12]}")]
    [InlineData("transform: {function: standardise}, detrend: {method: loess}, transform: {function: standardise}")]
    public void What_was_learned_before_a_backtest_is_learned_again_inside_it(string steps)
    {
        string Scores(string before, string inside) =>
            Result($"version: 1\nsteps: [load: {{path: series.csv}}, transform, {before}backtest: {{steps: [{inside}whittle]}}]")["backtest"].ToJsonString();
        Assert.Equal(Scores("", $"{steps}, "), Scores($"{steps}, ", ""));
    }

    [Fact]
    public void A_skewed_covariate_does_not_bend_the_response()
    {
        var noise = Samples.Normal(503, 2, 1);
        double X(int t) => t == 500 ? 15 : Math.Exp(noise[t, 0]);
        SeriesFile.Write(Samples.Series(503, 1, (t, _) => X(t)), Folder["x.csv"]).OrThrow();
        SeriesFile.Write(Samples.Series(500, 1, (t, _) => 1 + 2 * X(t) + 0.1 * noise[t, 1]), Folder["y.csv"]).OrThrow();
        var forecast = Json("fit", Folder["y.csv"], "--covariate", $"x={Folder["x.csv"]}", "--shape", "linear", "--horizon", "3")["forecasts"][0];
        Close.To(31, forecast["point"][0][0].Number(), 0.2);
    }

    [Fact]
    public void A_backtest_takes_no_square_root_if_a_test_row_is_negative()
    {
        var values = Matrix.Create(360, 4, (t, node) => t == 350 ? -1 : series[t, node]);
        SeriesFile.Write(TimeSeries.Create(series.Nodes, values, time: series.Time).OrThrow(), data).OrThrow();
        Assert.Equal(Json("fit", data, "--backtest", "--transform", "none").ToJsonString(), Json("fit", data, "--backtest").ToJsonString());
    }

    [Fact]
    public void A_backtest_refuses_bounds_that_are_not_in_the_units_of_its_scores() =>
        Refuse(
            Run("version: 1\nsteps: [load: {path: series.csv}, transform: {function: standardise}, backtest: {min: -3, max: 2, steps: [whittle]}]"),
            "outside-bounds"
        );

    [Theory]
    [InlineData("--out")]
    [InlineData("--missing")]
    public void A_flag_is_not_taken_for_the_value_of_the_one_before(string flag) =>
        Refuse(Supou("fit", data, flag, "--json"), $"{flag} needs a value", "'--json'");

    private static LanguageExt.Fin<TimeSeries> Prepared(TimeSeries rows) => rows.SqrtIfSkewed().Bind(new CalendarSeasons().Remainder);

    private Graph Graph(bool directed = false) => GraphFile.Read(edges, new() { Directed = directed }).OrThrow().Value;

    /// <summary>The result of a command, which must be that of some bare steps. The pipeline that it writes names no option either.</summary>
    private JsonNode Agreed(string[] command, string written, string steps, bool directed = false)
    {
        var result = Json([command[0], data, "--graph", edges, .. command[1..]]);
        if (written is not null)
            Assert.Equal(
                [$"graph: {{edges: ../edges.csv{(directed ? ", directed: true" : "")}}}", "  - load: {path: ../series.csv}"],
                File.ReadLines(Folder[$"out/{written}"]).Where(line => line.Contains('{'))
            );
        var graph = $"{{edges: edges.csv{(directed ? ", directed: true" : "")}}}";
        Assert.Equal(result.ToJsonString(), Result($"version: 2\ngraph: {graph}\nsteps: [load: {{path: series.csv}}, {steps}]").ToJsonString());
        return result;
    }
}
