namespace GraphSupOU.Cli.Tests;

public class GapTests : ToolTests
{
    /// <summary>The first 600 days of Irish wind, with the first station opening late.</summary>
    private string OpenedAfter(int days) =>
        Folder.Write("late.csv", string.Join('\n', File.ReadLines(Wind("series")).Take(601).Select((line, i) =>
            i == 0 || i > days ? line : string.Join(',', line.Split(',').Select((cell, k) => k == 1 ? "" : cell)))));

    [Fact]
    public void Fit_takes_most_of_a_node_missing_and_names_one_with_next_to_no_values()
    {
        string[] flags = ["--graph", Wind("edges"), "--mixing", "gamma", "--out", Folder["fit"], "--json"];
        Assert.Contains("gaps-filled", Succeed(["fit", OpenedAfter(400), .. flags]));
        Refuse(Supou(["fit", OpenedAfter(580), .. flags]), "'RPT'", "--exclude");
        Succeed(["fit", OpenedAfter(580), "--exclude", "RPT", .. flags]);
    }

    [Fact]
    public void Fill_keeps_what_was_observed_and_lists_each_gap_with_an_interval_that_covers()
    {
        Succeed("fill", OpenedAfter(200), "--graph", Wind("edges"), "--transform", "sqrt", "--out", Folder["filled"]);
        Assert.Equal(
            File.ReadLines(Wind("series")).ElementAt(300).Split(',')[1..].Select(Parse),
            File.ReadLines(Folder["filled/filled.csv"]).ElementAt(300).Split(',')[1..].Select(Parse)
        );
        var gaps = File.ReadAllLines(Folder["filled/filled-gaps.csv"]);
        Assert.Equal(("time,row,node,estimate,lower,upper", 201), (gaps[0], gaps.Length));
        var covered = gaps.Skip(1)
            .Select(line => line.Split(','))
            .Where((cells, t) => Parse(cells[4]) <= Reference.IrishWind[t, 0] && Reference.IrishWind[t, 0] <= Parse(cells[5]));
        Assert.InRange(covered.Count(), 175, 199);
    }

    [Fact]
    public void Fill_takes_the_square_root_of_skewed_counts_unless_told_not_to_and_keeps_them_positive()
    {
        var noise = Samples.Autoregression(300, 3, 0.6, 1);
        string Cell(int t, int node) => (t + node) % 7 == 0 ? "" : $"{(int)Math.Exp(noise[t, node])}";
        var path = Folder.Write(
            "counts.csv",
            $"a,b,c\n{string.Join('\n', Enumerable.Range(0, 300).Select(t => $"{Cell(t, 0)},{Cell(t, 1)},{Cell(t, 2)}"))}"
        );
        Assert.Contains("Prepared by: sqrt", Succeed("fill", path, "--out", Folder["out"]));
        Assert.DoesNotContain("sqrt", Succeed("fill", path, "--transform", "none", "--out", Folder["out"]));
        Assert.Equal(0, File.ReadLines(Folder["out/filled-gaps.csv"]).Skip(1).Min(line => Parse(line.Split(',')[^2])));
    }

    private static double Parse(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
}
