using System.Text.RegularExpressions;
using GraphSupOU.IO;

namespace GraphSupOU.Cli.Tests;

/// <summary>Answers that agree with the data and with each other, as users meet them.</summary>
public class AnswerCaseTests : ToolTests
{
    [Theory]
    [InlineData("generate", "step-change/flow.csv", "'A' fell about 2020-0")]
    [InlineData("outlook", "outlook-after-jump/zerostart.csv", "'a' rose about 1986-09-01")]
    [InlineData("fit", "outlook-after-jump/zerostart.csv", "'a' rose about 1986-09-01")]
    public void A_lasting_change_is_named_with_its_time_and_the_flag_that_leaves_it_behind(string command, string file, string pattern)
    {
        var message = Message(Json([command, Case(file), .. command == "fit" ? [] : new[] { "--changes", "keep" }]), "regime-change");
        Assert.Matches(pattern, message);
        var after = Json(command, Case(file), "--from", Regex.Match(message, @"--from ([\d-]+)").Groups[1].Value);
        Assert.DoesNotContain("regime-change", after["warnings"].ToJsonString());
    }

    [Fact]
    public void A_gauge_that_never_saw_the_autumn_gets_answers_for_its_own_months()
    {
        var outcome = Supou("outlook", Case("unseen-season/seven.csv"), "--out", Folder["out"]);
        Assert.Contains("[unseen-season]: No value was ever seen in August to December", outcome.Error);
        Assert.Equal(2, Regex.Count(Words(outcome.Output), "That is for January to July"));
        Close.To(Column("means", "observed")[0], Column("means", "mean")[0], 1e-9);
        Close.To(Column("means", "observed")[0], Column("outlook", "value")[1], 0.5);
    }

    [Fact]
    public void A_backtest_scores_the_outlook_with_the_users_bounds()
    {
        double Score(params string[] more) =>
            (double)Json(["outlook", Case("backtest-ignores-bounds/rain.csv"), "--to", "2002", "--span", "3d", "--backtest",
                .. more])["outlook"]["spans"][0]["backtest"][0]["relativeCrps"];
        Assert.NotEqual(Score(), Score("--min", "-100"));
    }

    [Fact]
    public void An_outlook_speaks_of_the_outlet_per_month_and_in_sum_and_its_report_has_every_node()
    {
        string River(string name) => Repository.File($"data/colorado-flow/{name}.csv");
        var summary = Words(Succeed("outlook", River("series"), "--graph", River("edges"), "--directed", "--out", Folder["out"]));
        Assert.Matches(@"the mean of the outlet '\w+' will be under [\d,]+ per month, or [\d,]+ summed over its 12 months", summary);
        Assert.DoesNotContain("mean of all nodes", summary);
        Close.To(Column("outlook", "value").Select(value => 12 * value), Column("outlook", "sum"), 1e-6);
        var page = File.ReadAllText(Folder["out/report.html"]);
        Assert.All(SeriesFile.Read(River("series")).OrThrow().Value.Nodes, node => Assert.Equal(2, Regex.Count(page, $"<td>{node}</td>")));
        Assert.All(["Mean over the next year", "Long-term mean", "Trend per year"], fact => Assert.Contains($"\"name\":\"{fact}\"", page));
        Assert.Contains("Node by node", Words(Succeed("outlook", River("series"), "--out", Folder["out"])));
    }

    [Theory]
    [InlineData("none")]
    [InlineData("log")]
    public void A_rivers_summary_gives_one_verdict_on_each_question_and_a_shock_from_the_data(string transform)
    {
        var river = new MadeUpRiver().Flows(years: 8, gauges: 6, seed: 1);
        SeriesFile.Write(river, Folder["flow.csv"]).OrThrow();
        var edges = Folder.Write("edges.csv", "from,to\n1,2\n2,3\n3,4\n4,5\n5,6\n");
        var outcome = Supou("fit", Folder["flow.csv"], "--graph", edges, "--directed", "--transform", transform, "--scenarios", "40",
            "--horizon", "120", "--out", Folder["out"]);
        var fit = JsonNode.Parse(File.ReadAllText(Folder["out/result.json"]))["fits"][0];
        foreach (var finding in fit["findings"].AsArray())
            Assert.Equal((string)finding["verdict"], Assert.Single(
                Regex.Matches(outcome.Output, $@"{Regex.Escape((string)finding["question"])} (\w+)")).Groups[1].Value, ignoreCase: true);
        Assert.DoesNotMatch(": (long|short) memory", Words(outcome.Output));
        Assert.Contains("Does the graph matter? Yes", outcome.Output);
        Assert.DoesNotContain("never fades", outcome.Error);
        Assert.InRange((double)fit["shock"]["half"], 0.5, 8);
        Assert.True(Column("forecast-scenarios", "1").Min() > 0);
    }

    [Fact]
    public void A_run_with_a_fit_an_outlook_and_records_gives_one_verdict_on_a_trend()
    {
        var summary = Run(
            $$"""
            version: 1
            steps:
              - load: {path: '{{Wind("series")}}', columns: [KIL]}
              - whittle: {mixing: auto}
              - outlook
              - generate: {records: 1, length: 1y}
            """
        );
        Assert.Equal("Yes", Assert.Single(Regex.Matches(summary.Output, @"Is there a trend\? (\w+)")).Groups[1].Value);
        Assert.Contains("trend-not-kept", summary.Error);
    }

    [Fact]
    public void A_wave_of_a_season_that_was_removed_is_not_to_be_removed_again()
    {
        var noise = Samples.Autoregression(1400, 2, 0.5, 1);
        var series = Samples.Series(1400, 2, (t, node) => noise[t, node] + (1 + 2 * Math.Sin(t / 70.0)) * double.SinPi(4 * t / 7.0));
        var fit = Samples.StlWithTrend(7).Remainder(series).Bind(rows => new WhittleEstimator(MixingFamily.Gamma) { MovingSeasons = false }.Fit(rows)).OrThrow();
        Assert.Contains("part of a season that was removed", fit.Findings.Single(finding => finding.Topic == "model-fits").Summary);
    }
}
