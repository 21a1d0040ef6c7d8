using GraphSupOU.IO;

namespace GraphSupOU.Cli.Tests;

/// <summary>The commands for the long run, with the files and sentences that users meet.</summary>
public class LongRunCommandTests : ToolTests
{
    [Fact]
    public void An_outlook_leads_with_the_low_writes_its_tables_and_reruns_from_its_pipeline()
    {
        var summary = Succeed("outlook", Wind("series"), "--span", "1y,90", "--total", "all", "--quantiles", "0.1,0.9", "--out", Folder["first"]);
        Assert.StartsWith("How low could the next year be?", summary);
        Assert.All(["short-memory model", "Is there a trend?"], words => Assert.Contains(words, summary.ReplaceLineEndings(" ").Replace("   ", " ")));
        var lines = File.ReadAllLines(Folder["first/outlook.csv"]);
        Assert.Equal(("node,span,rows,quantile,value,sum", 1 + 13 * 2 * 2), (lines[0], lines.Length));
        Assert.StartsWith("RPT,1y,365,0.1,11.", lines[1]);
        Assert.Equal("node,observed,mean,lower,upper", File.ReadLines(Folder["first/means.csv"]).First());
        Assert.Equal("node,slope,lower,upper", File.ReadLines(Folder["first/trends.csv"]).First());
        Json("run", Folder["first/outlook.yaml"]);
        Assert.Equal(lines, File.ReadAllLines(Folder["out/outlook.csv"]));
        Refuse(Supou("outlook", Wind("series"), "--span", "30y", "--out", Folder["out"]), "span-too-long", "18 years");
        Refuse(Supou("outlook", Wind("series"), "--span", "1m", "--out", Folder["out"]), "3M", "--span");
    }

    [SharedFact]
    public void The_Danubes_generated_years_vary_as_its_real_ones_do()
    {
        var river = SeriesFile.Read(Repository.Data("danube-discharge/series.csv")).OrThrow().Value;
        static double YearlySpread(TimeSeries series, int node) =>
            MathNet.Numerics.Statistics.Statistics.StandardDeviation(series.Column(node).Chunk(365).SkipLast(1).Select(Enumerable.Average));
        TimeSeries[] made = [.. river.Generate(new() { Records = 12 }).OrThrow().All()];
        Assert.All(Enumerable.Range(0, river.Nodes.Count), node =>
            Assert.InRange(made.Average(record => YearlySpread(record, node)) / YearlySpread(river, node), 0.75, 1.3)
        );
    }

    [Fact]
    public void Records_are_the_same_in_CSV_and_Parquet_and_on_any_number_of_threads()
    {
        string[] command = ["generate", Wind("series"), "--from", "1974", "--records", "3", "--length", "1y", "--lows", "14d", "--total", "all"];
        Json(command);
        Succeed([.. command, "--threads", "1", "--out", Folder["one"]]);
        var lines = File.ReadAllLines(Folder["out/records.csv"]);
        Assert.Equal(lines, File.ReadAllLines(Folder["one/records.csv"]));
        Assert.Equal(["record,time,RPT", "1,1974-01-01", "3,1974-12-31"], [lines[0][..15], lines[1][..12], lines[^1][..12]]);
        TimeSeries Read(string name) => SeriesFile.Read(Folder[name], new() { TimeColumns = ["none"], Columns = ["RPT", "VAL"] }).OrThrow().Value;
        Assert.Equal(Read("out/records.csv"), Read("out/records.parquet"));
        Assert.Contains(File.ReadLines(Folder["out/lows.csv"]), line => line.StartsWith("all,14d,50,", StringComparison.Ordinal));
        Assert.Contains("generated against real", File.ReadAllText(Folder["out/report.html"]));
    }

    [Fact]
    public void Data_that_are_never_negative_stay_so_in_forecasts_and_fills_unless_the_user_says_otherwise()
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 400).Select(t => $"{(t % 17 == 5 ? "" : (int)Math.Pow(2 * random.NextDouble(), 3))},{random.Next(-5, 3)}");
        var counts = Folder.Write("counts.csv", $"cases,balance\n{string.Join('\n', rows)}");
        double Least(JsonNode result, int node) => result["forecasts"][0]["lower"].ToMatrix().Column(node).Min();
        var kept = Json("fit", counts, "--level", "0.999");
        Assert.True(Least(kept, 0) == 0 && Least(kept, 1) < 0);
        File.Copy(Folder["out/model.json"], Folder["model.json"]);
        Assert.Equal(0, Least(Json("forecast", Folder["model.json"], counts, "--level", "0.999"), 0));
        Assert.True(Least(Json("fit", counts, "--level", "0.999", "--keep-sign", "false"), 0) < 0);
        Json("fill", counts, "--level", "0.999");
        Assert.DoesNotContain(",-", File.ReadAllText(Folder["out/filled-gaps.csv"]));
    }

    [Fact]
    public void A_total_of_one_node_makes_that_node_the_subject_and_adds_no_rows()
    {
        var summary = Succeed("outlook", Wind("series"), "--total", "MUL", "--total", "VAL,BEL", "--out", Folder["out"]);
        Assert.All(["the mean of 'MUL' will be", "The slope of 'MUL'", "\n  MUL "], words => Assert.Contains(words, summary));
        string[] names = [.. File.ReadLines(Folder["out/means.csv"]).Skip(1).Select(line => line.Split(',')[0])];
        Assert.Equal([.. Reference.IrishWind.Nodes, "VAL+BEL"], names);
        Refuse(Supou("outlook", Wind("series"), "--total", "MULL", "--out", Folder["out"]), "MULL");
    }
}
