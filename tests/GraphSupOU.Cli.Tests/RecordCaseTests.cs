using System.Diagnostics;

namespace GraphSupOU.Cli.Tests;

/// <summary>Generated records and long scenarios from awkward files, as users meet them.</summary>
public class RecordCaseTests : ToolTests
{
    [Fact]
    public void The_Susquehanna_gets_real_droughts_and_a_reservoir()
    {
        var flow = Repository.File("data/susquehanna-flow/series.csv");
        var summary = Words(
            Succeed("generate", flow, "--to", "1971", "--records", "1", "--length", "10y", "--storage", "0.7", "--out", Folder["out"]));
        Assert.All(["real one? Yes.", "Years start in April.", "To supply 70% of the mean of 'Marietta'", "for 10 years"], words =>
            Assert.Contains(words, summary));
        Assert.Equal("node,draft,quantile,value,observed", File.ReadLines(Folder["out/storage.csv"]).First());
        Assert.Equal([0.5, 0.9, 0.99], Column("storage", "quantile"));
        Assert.All(["records-year", "records-storage"], figure =>
            Assert.Single(Directory.GetFiles(Folder["out/figures"], $"*{figure}.svg")));
    }

    [Fact]
    public void A_gauge_that_starts_late_has_its_own_lows()
    {
        var result = Json("generate", Case("lows-long-gap/flow.csv"), "--records", "2", "--lows", "7d", "--year-start", "4");
        Assert.Equal(4, (int)result["records"]["yearStart"]);
        Assert.InRange(Column("lows", "value")[1], 5, 8);
        Assert.True(Column("lows", "lower")[1] < 6.1 && Column("lows", "upper")[1] > 7.04);
        Assert.True(Column("records", "A").Min() > 1);
    }

    [Fact]
    public void A_gauge_that_closes_for_the_winter_is_given_no_winters()
    {
        var outcome = Supou(
            "generate", Case("lows-seasonal-gauge/flow.csv"), "--records", "1", "--lows", "7d", "--storage", "0.5", "--out", Folder["out"]);
        Assert.Contains("That is for March to October", Words(outcome.Output));
        Assert.All(["[unseen-season]: No value was ever seen in November to February at 'A'", "[no-storage]"], words =>
            Assert.Contains(words, outcome.Error));
        Close.To(6.33, Column("lows", "value")[1], 0.7);
        Assert.All(File.ReadLines(Folder["out/records.csv"]).Skip(1), line =>
            Assert.Equal(line[7..9] is "11" or "12" or "01" or "02", line.EndsWith(',')));
    }

    [Theory]
    [InlineData("--trend")]
    [InlineData("--transform", "standardise")]
    public void Long_scenarios_of_data_that_are_never_negative_stay_so(params string[] options)
    {
        Json(["fit", Case("negative-scenarios/dry.csv"), "--horizon", "120", "--scenarios", "50", .. options]);
        Assert.Equal(0, "abcdef".Min(node => Column("forecast-scenarios", $"{node}").Min()));
    }

    [Fact]
    public void Counts_stay_whole_after_a_transform_and_under_a_maximum()
    {
        Json("fit", Case("counts-lost/counts.csv"), "--transform", "log1p", "--horizon", "730", "--scenarios", "30");
        Assert.All(Column("forecast-scenarios", "a"), count => Assert.True(double.IsInteger(count)));
        Json("generate", Case("counts-lost/counts.csv"), "--max", "5.6", "--records", "3");
        Assert.Equal([0.0, 1, 2, 3, 4, 5], Column("records", "a").Distinct().Order());
    }

    [Fact]
    public void A_river_that_peaks_just_under_one_is_no_share()
    {
        double[] Records(string column)
        {
            Json("generate", Case("bound-by-units/units.csv"), "--columns", column, "--records", "30");
            return [.. Column("records", column)];
        }
        var cubic = Records("m3s");
        Close.To(Records("litres"), cubic.Select(flow => 1000 * flow), 1e-9);
        Assert.True(cubic.Max() > 1);
    }

    [Fact]
    public void Thousands_of_records_fit_in_a_small_heap()
    {
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "GraphSupOU.Cli.dll"),
            "generate", Case("records-memory/series.csv"), "--records", "5000", "--length", "24", "--out", Folder["out"],
        ];
        var start = new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["DOTNET_GCHeapHardLimit"] = "0x8000000";
        using var tool = Process.Start(start);
        var (errors, _) = (tool.StandardError.ReadToEnd(), tool.StandardOutput.ReadToEnd());
        tool.WaitForExit();
        Assert.True(tool.ExitCode == 0, errors);
        Assert.StartsWith("5000,2001-12-01,", File.ReadLines(Folder["out/records.csv"]).Last());
    }

    [Fact]
    public void Records_that_no_disk_could_hold_are_refused_with_their_size()
    {
        Refuse(Supou("generate", Wind("series"), "--records", "1000000", "--length", "8000y", "--out", Folder["out"]), "too-large", " TB",
            "--records");
        Assert.False(Directory.Exists(Folder["out"]));
    }
}
