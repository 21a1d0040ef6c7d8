using GraphSupOU.IO;

namespace GraphSupOU.Cli.Tests;

/// <summary>Sites, thresholds, means and demands as the commands take them.</summary>
public class SiteCommandTests : ToolTests
{
    private string Sites => Folder.Write("sites.csv", "name,lat,lon\nGalway,53.27,-9.05\n");

    /// <summary>Four years of the Irish wind, perhaps with Birr's column left empty.</summary>
    private string Series(bool withBirr = true) =>
        Folder.Write("wind.csv", string.Join('\n', File.ReadLines(Wind("series")).Take(1462).Select((line, row) =>
            string.Join(',', line.Split(',').Select((cell, column) => column == 6 && row > 0 && !withBirr ? "" : cell)))));

    private string[] Lines(string table) => File.ReadAllLines(Folder[$"out/{table}.csv"]);

    [Fact]
    public void A_sites_history_is_in_both_tables_of_a_fill()
    {
        Assert.Contains("The long-term mean at 'Galway' is about", Words(Succeed("fill", Series(), "--nodes", Wind("nodes"), "--sites", Sites, "--out", Folder["out"])));
        Assert.EndsWith(",MAL,Galway", Lines("filled")[0]);
        Assert.Equal(1461, Lines("filled-gaps").Count(line => line.Contains(",Galway,")));
        Assert.Contains("Nodes left out and taken for sites", File.ReadAllText(Folder["out/report.html"]));
    }

    [Fact]
    public void An_empty_column_is_a_site_whether_or_not_the_graph_names_it()
    {
        Json("outlook", Series(), "--nodes", Wind("nodes"), "--exclude", "BIR", "--sites", Wind("nodes"));
        var asSite = Lines("outlook");
        Assert.Contains(asSite, line => line.StartsWith("BIR,", StringComparison.Ordinal));
        Json("outlook", Series(withBirr: false), "--nodes", Wind("nodes"));
        Assert.Equal(asSite, Lines("outlook"));
        Json("outlook", Series(withBirr: false), "--nodes", Wind("nodes"), "--graph", Wind("edges"));
        Assert.Equal(asSite.Length, Lines("outlook").Length);
    }

    [Fact]
    public void A_fit_and_its_saved_model_give_the_same_chances_at_nodes_sites_and_means()
    {
        string[] asked = ["--nodes", Wind("nodes"), "--sites", Sites, "--mean", "all", "--above", "15,all=12", "--below", "5", "--horizon", "3", "--out", Folder["out"]];
        Assert.Contains("Their Brier score", Words(Succeed(["fit", Series(), "--backtest", .. asked])));
        Assert.Equal("horizon,time,node,side,threshold,probability", Lines("forecast-chances")[0]);
        Assert.Equal(3 * 14 * 2 + 1, Lines("forecast-chances").Length);
        Assert.Contains(Lines("forecast-chances"), line => line.StartsWith("1,1965-01-01,all,above,12,", StringComparison.Ordinal));
        double[] fitted = [.. Column("forecast-chances", "probability")];
        File.Copy(Folder["out/model.json"], Folder["model.json"]);
        Succeed(["forecast", Folder["model.json"], Series(), .. asked]);
        Close.To(fitted, Column("forecast-chances", "probability"), 1e-3);
    }

    [Fact]
    public void A_fleets_lulls_and_its_battery_are_told_in_sentences()
    {
        var demand = Folder.Write("demand.csv", string.Join('\n', Enumerable.Range(0, 24).Select(hour => $"{hour},{(hour is > 6 and < 22 ? 3 : 1)}").Prepend("hour,load")));
        string[] fleet = ["generate", Repository.File("data/rts-fleet/series.csv"), "--records", "1", "--total", "all", "--storage", "0.3", "--out", Folder["out"]];
        var words = Words(Succeed([.. fleet, "--below", "all=200", "--demand", demand, "--efficiency", "0.85"]));
        Assert.Contains("In a usual year, the total 'all' is below 200 for", words);
        Assert.Contains("How much storage does the demand need?", words);
        Assert.Equal("node,side,threshold,statistic,years,value,lower,upper,observed", Lines("spells")[0]);
        Assert.Equal(10, Lines("spells").Length);

        var sums = SeriesFile.Read(fleet[1]).OrThrow().Value.ToMatrix() is var all ? Enumerable.Range(0, all.Rows).Select(t => all.Row(t).Sum()).ToArray() : [];
        Assert.Equal(sums.Count(sum => sum < 200), Column("spells", "observed")[0]);
        double drawdown = 0, greatest = 0;
        foreach (var (t, sum) in sums.Index())
        {
            var lack = 0.3 * sums.Average() * (t % 24 is > 6 and < 22 ? 3 : 1) / 2.25 - sum;
            drawdown = Math.Max(drawdown + (lack > 0 ? lack : 0.85 * lack), 0);
            greatest = Math.Max(greatest, drawdown);
        }
        Close.To(greatest, Column("storage", "observed")[^1], 1e-6);
    }

    [Fact]
    public void A_summary_speaks_of_P90_only_for_values_with_a_capacity()
    {
        Assert.Contains("P90", Succeed("outlook", Repository.File("data/rts-fleet/series.csv"), "--total", "all", "--out", Folder["out"]));
        Assert.DoesNotContain("P90", Succeed("outlook", Repository.File("data/susquehanna-flow/series.csv"), "--out", Folder["out"]));
    }

    [Fact]
    public void Farms_of_unlike_capacity_are_refused()
    {
        var sites = Folder.Write("sites.csv", "name,lat,lon\nnew,35,-117.5\n");
        var fleet = Repository.File("data/rts-fleet");
        Refuse(Supou("outlook", $"{fleet}/series.csv", "--nodes", $"{fleet}/nodes.csv", "--sites", sites, "--out", Folder["out"]), "unlike capacity");
    }
}
