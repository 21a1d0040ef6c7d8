using System.Diagnostics;

namespace GraphSupOU.Cli.Tests;

/// <summary>The files beside a series as people have them, each against a clean twin or a known value.</summary>
public class FileCaseTests : ToolTests
{
    [Theory]
    [InlineData("covariate-named-column", "--covariate temp=@weather.csv", "--covariate temp=@clean.csv")]
    [InlineData("covariate-true-false", "--covariate promo=@promo.csv", "--covariate promo=@clean.csv")]
    [InlineData("monthly-covariate", "--covariate price=@price.csv", "--covariate price=@clean.csv")]
    [InlineData("monthly-covariate", "--covariate price=@price.csv --resample 1M", "--covariate price=@clean.csv")]
    [InlineData("weekly-resample-shift", "--covariate temp=@daily.csv", "--covariate temp=@clean.csv")]
    [InlineData("weekly-resample-shift", "--covariate temp=@daily.csv --resample 7d", "--covariate temp=@clean.csv")]
    [InlineData("holidays-crash", "--holidays @holidays.csv", "--holidays @clean.txt")]
    [InlineData("holidays-extra-dates", "--holidays @windows.csv", "--holidays @clean.txt")]
    [InlineData("holidays-extra-dates", "--holidays @years-across.csv", "--holidays @clean.txt")]
    [InlineData("holidays-refused", "--holidays @quoted-us.csv", "--holidays @clean.txt")]
    [InlineData("holidays-refused", "--holidays @spaces.txt", "--holidays @clean.txt")]
    [InlineData("holidays-refused", "--holidays @empty-rows.csv", "--holidays @clean.txt")]
    [InlineData("holidays-weekly", "--holidays @holidays.txt", "--holidays @clean.txt")]
    [InlineData("offsets-as-utc", "--holidays @holidays.txt", "--holidays @holidays.txt --time-zone Australia/Brisbane")]
    public void Covariates_and_holidays_give_the_forecast_of_their_twin(string folder, string flags, string twin)
    {
        (string[] Times, Matrix Points) Forecast(string more)
        {
            var result = Fit(folder, $"--graph @edges.csv --horizon 4 {more}");
            return (
                [.. File.ReadLines(Folder["out/forecast.csv"]).Select(line => line.Split(',')[0])],
                result["forecasts"][0]["point"].ToMatrix()
            );
        }
        var (expected, found) = (Forecast(twin), Forecast(flags));
        Assert.Equal(expected.Times, found.Times);
        Close.To(expected.Points, found.Points, 1e-3);
    }

    [Theory]
    [InlineData("graph-formats", "--graph @geoda.gal", "--graph @clean.csv")]
    [InlineData("graph-formats", "--graph @graph.graphml", "--graph @clean.csv")]
    [InlineData("graph-formats", "--graph @graph.mtx", "--graph @clean.csv")]
    [InlineData("graph-formats", "--graph @nb2mat.csv", "--graph @clean.csv")]
    [InlineData("graph-json-empty", "--graph @graph.json", "--graph @clean.csv")]
    [InlineData("networkx-attributes", "--graph @lengths.edgelist --distances --within 40", "--graph @clean.csv --distances --within 40")]
    [InlineData("networkx-attributes", "--graph @two.edgelist", "--graph @clean.csv")]
    [InlineData("node-coordinates", "--nodes @sites.csv --within 60", "--nodes @clean.csv --within 60")]
    [InlineData("node-coordinates", "--graph @sites.csv --nearest 2", "--nodes @clean.csv --nearest 2")]
    [InlineData("node-coordinates", "--nodes @sites.csv", "--nodes @clean.csv --nearest 2")]
    [InlineData("river-outlet", "--directed --graph @river.csv", "--directed --graph @clean.csv")]
    [InlineData("river-outlet", "--directed --graph @minus-one.csv", "--directed --graph @clean.csv")]
    [InlineData("river-reversed", "--directed --graph @river.csv", "--directed --graph @clean.csv")]
    [InlineData("river-subset", "--directed --graph @river.csv --subset", "--directed --graph @clean.csv")]
    public void Graphs_have_the_edges_of_their_twin(string folder, string flags, string twin) =>
        Assert.Equal(Edges(folder, twin), Edges(folder, flags));

    [Fact]
    public void A_calendar_gives_its_flagged_days_and_says_that_it_starts_late()
    {
        var result = Fit("holidays-extra-dates", "--graph @edges.csv --horizon 7 --holidays @flags.csv");
        Assert.Equal(
            [3, 4],
            result["forecasts"][0]["point"].ToMatrix().Column(0).Index().Where(day => day.Item < 42).Select(day => day.Index)
        );
        Assert.Contains("2023-04-10", Message(result, "holidays-start"));
    }

    [Fact]
    public void Coordinates_say_which_graph_was_chosen_and_degrees_are_not_taken_for_a_plane_in_silence()
    {
        Assert.Equal(7, Edges("node-coordinates", "--nodes @clean.csv --within 60").Length);
        Assert.Contains("its 2 nearest", Message(Fit("node-coordinates", "--nodes @clean.csv"), "chosen-graph"));
        Assert.Contains("lon and lat", Message(Json("run", Case("node-coordinates/xy.yaml")), "looks-like-degrees"));
        Succeed(
            "fill",
            Case("node-coordinates/series.csv"),
            "--nodes",
            Case("node-coordinates/sites.csv"),
            "--nearest",
            "3",
            "--out",
            Folder["f"]
        );
    }

    [Theory]
    [InlineData("range-end/daily.csv", "--to|2024Q1", -1, "2024-03-31")]
    [InlineData("range-end/daily.csv", "--to|Mar 2024", -1, "2024-03-31")]
    [InlineData("range-end/daily.csv", "--to|2024-W10", -1, "2024-03-10")]
    [InlineData("time-format-z/utc.csv", "--time-zone|Europe/Berlin|--time-format|yyyy-MM-ddTHH:mm:ssZ", 1, "2024-01-01T00:00:00Z")]
    [InlineData("time-format-z/utc.csv", "--time-zone|Europe/Berlin|--time-format|yyyy-MM-dd'T'HH:mm:ss'Z'", 1, "2024-01-01T00:00:00Z")]
    [InlineData("time-format-z/utc.csv", "--time-zone|Europe/Berlin|--time-format|%Y-%m-%dT%H:%M:%SZ", 1, "2024-01-01T00:00:00Z")]
    [InlineData("weeks-from-sunday/weeks.csv", "", 400, "2022-08-29")]
    [InlineData("xlsx-1904-true/true.xlsx", "", 1, "2024-01-01")]
    [InlineData("xlsx-1904-true/one.xlsx", "", 1, "2024-01-01")]
    [InlineData("zone-abbreviation/manila.csv", "--time-zone|Asia/Manila", 1, "2023-12-31T16:00:00Z")]
    [InlineData("zone-abbreviation/moscow.csv", "--time-zone|Europe/Moscow", 1, "2011-12-31T20:00:00Z")]
    [InlineData("zone-abbreviation/havana.csv", "--time-zone|America/Havana", 1, "2024-03-01T05:00:00Z")]
    public void A_row_has_its_right_time(string file, string flags, int line, string time) =>
        Assert.StartsWith($"{time},", Filled(file, flags.Split('|', StringSplitOptions.RemoveEmptyEntries))[line < 0 ? ^1 : line]);

    [Fact]
    public void East_Asian_formats_are_dates_or_times_of_day_as_their_values_say()
    {
        Assert.Equal(Filled("xlsx-asian-formats/clock32.xlsx"), Filled("xlsx-asian-formats/clock55.xlsx"));
        var days = Filled("xlsx-asian-formats/date34.xlsx")[1..].Select(line => DateOnly.Parse(line[..10], null).DayNumber).ToArray();
        Assert.Equal(Enumerable.Range(days[0], 480), days);
    }

    [Fact]
    public void A_mistyped_year_is_refused_with_its_line_by_every_command()
    {
        string Line(string file, string year) =>
            $"line {Array.FindIndex(File.ReadAllLines(Case($"year-typo/{file}")), line => line.StartsWith(year, StringComparison.Ordinal)) + 1},";
        foreach (var command in new[] { "fit", "fill" })
            Refuse(Supou(command, Case("year-typo/typo.csv"), "--out", Folder["o"]), Line("typo.csv", "2203"), "mistyped");
        Json("fit", Case("year-typo/ok.csv"), "--mixing", "ou");
        Refuse(Supou("forecast", Folder["out/model.json"], Case("year-typo/latest.csv"), "--out", Folder["o"]), Line("latest.csv", "2032"));
    }

    [Fact]
    public void Two_graphs_with_one_name_are_both_compared()
    {
        var edges = File.ReadAllText(Case("generated-pipeline/e.csv"));
        var (first, second) = (Folder.Write("a/edges.csv", edges), Folder.Write("b/edges.csv", edges));
        var result = Json("fit", Case("generated-pipeline/s.csv"), "--graph", first, "--compare-graph", first, "--compare-graph", second)
            .ToJsonString();
        Assert.All(["a", "b"], name => Assert.Matches($@"{name}[/\\]+edges\.csv", result));
    }

    [Fact]
    public void The_written_pipeline_gives_the_same_result_through_a_link_and_with_an_odd_name()
    {
        if (OperatingSystem.IsWindows())
            return;
        var series = Folder.Write("back\\slash: #1 \"é\".csv", File.ReadAllText(Case("generated-pipeline/s.csv")));
        Directory.CreateSymbolicLink(Folder["link"], Directory.CreateDirectory(Folder["scratch/deep"]).FullName);
        var first = JsonNode.Parse(
            Succeed("fit", series, "--graph", Case("generated-pipeline/e.csv"), "--out", Folder["link/r"], "--json")
        );
        foreach (var folder in new[] { "link/r", "scratch/deep/r" })
            Assert.Equal(first["forecasts"].ToJsonString(), Json("run", Folder[$"{folder}/pipeline.yaml"])["forecasts"].ToJsonString());
    }

    [Fact]
    public async Task A_pipe_is_read_as_the_file_is()
    {
        if (OperatingSystem.IsWindows())
            return;
        string[] names = ["s.csv", "e.csv"];
        await Process.Start("mkfifo", names.Select(name => Folder[name])).WaitForExitAsync();
        var writers = names.Select(name => Process.Start("cp", [Case($"generated-pipeline/{name}"), Folder[name]])).ToArray();
        JsonNode Forecast(Func<string, string> path) => Json("fit", path("s.csv"), "--graph", path("e.csv"), "--mixing", "ou")["forecasts"];
        Assert.Equal(Forecast(name => Case($"generated-pipeline/{name}")).ToJsonString(), Forecast(name => Folder[name]).ToJsonString());
        await Task.WhenAll(writers.Select(writer => writer.WaitForExitAsync()));
    }

    [Fact]
    public void Control_characters_reach_the_terminal_as_text()
    {
        var outcome = Supou("fill", Case("terminal-escapes/s.csv"), "--out", Folder["out"]);
        Assert.Contains(@"\x1B", outcome.Error);
        Assert.DoesNotContain(outcome.Error + outcome.Output, letter => letter is '\u001B' or '\a');
    }

    [Fact]
    public void The_report_holds_the_digits_of_a_small_change_on_a_high_level()
    {
        var point = Json("fit", Case("report-five-digits/level.csv"), "--horizon", "3")["forecasts"][0]["point"].ToMatrix();
        var shown = System.Text.RegularExpressions.Regex.Match(File.ReadAllText(Folder["out/report.html"]), @"""point"":(\[\[.*?\]\])");
        Close.To(point, JsonNode.Parse(shown.Groups[1].Value).ToMatrix().Transpose(), 1e-9);
    }

    private JsonNode Fit(string folder, string flags) =>
        Json(["fit", .. $"@series.csv --period none --mixing ou {flags}".Split(' ').Select(word => word.Replace("@", Case($"{folder}/")))]);

    private string[] Edges(string folder, string flags)
    {
        Fit(folder, flags);
        return
        [
            .. JsonNode.Parse(File.ReadAllText(Folder["out/model.json"]))["graph"]["edges"].AsArray().Select(edge => edge.ToJsonString()),
        ];
    }

    private string[] Filled(string file, params string[] flags)
    {
        Succeed(["fill", Case(file), .. flags, "--out", Folder["out"]]);
        return File.ReadAllLines(Folder["out/filled.csv"]);
    }
}
