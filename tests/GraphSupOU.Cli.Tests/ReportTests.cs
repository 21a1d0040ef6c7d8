using System.Diagnostics;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace GraphSupOU.Cli.Tests;

public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip = Chromium is null ? "Needs chromium on the path." : null;

    public static string Chromium { get; } =
        Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "chromium"))
            .FirstOrDefault(File.Exists);
}

public class ReportTests : ToolTests
{
    private const string Hostile = "<b>&\"";

    /// <summary>Runs in a copy of the page, and writes what it finds into the title.</summary>
    private const string Inspection = """
        <script>addEventListener('load', () => {
          const figures = [...document.querySelectorAll('figure svg')];
          const outside = (text, box) => { const r = text.getBoundingClientRect(); return r.left < box.left - 1 || r.right > box.right + 1 || r.top < box.top - 1 || r.bottom > box.bottom + 1; };
          document.title = JSON.stringify({
            drawn: figures.filter(svg => svg.clientWidth > 200 && svg.querySelector('[clip-path] polyline, [clip-path] image, [clip-path] ellipse, [clip-path] polygon, [clip-path] rect')).length,
            clipped: figures.flatMap(svg => [...svg.querySelectorAll('text')].filter(text => outside(text, svg.getBoundingClientRect())).map(text => text.textContent)),
            requests: performance.getEntriesByType('resource').length,
            overflows: document.documentElement.scrollWidth > innerWidth,
          });
        });</script>
        """;

    [Fact]
    public void Every_kind_of_figure_is_written_with_its_numbers_and_names_stay_text()
    {
        var figures = RunEverything();
        string[] kinds =
        [
            "network",
            "adjacency",
            "heatmap-before",
            "heatmap-after",
            "autocorrelation-after",
            "trace-after",
            "eigenvalues",
            "alpha-against-lags",
            "c-against-lags",
            "loss-surface",
            "fit-per-mode",
            "levy-mean",
            "levy-covariance",
            "sample-covariance",
            "study-alpha-boxes",
            "study-c-errors",
            "study-alpha-violins",
            "study-scatter",
            "forecast",
            "backtest",
        ];
        Assert.All(kinds, kind => Assert.Contains(figures, path => path.EndsWith($"-{kind}.svg", StringComparison.Ordinal)));
        Assert.All(figures, path => Assert.True(File.ReadLines(Path.ChangeExtension(path, "csv")).Count() > 1));
        Assert.Contains(figures.Select(XDocument.Load).SelectMany(svg => svg.Descendants()), element =>
            element.Name.LocalName == "text" && element.Value == Hostile
        );
        var page = File.ReadAllText(Folder["out/report.html"]);
        Assert.DoesNotContain("<b>&\"", page);
        Assert.Distinct(Regex.Matches(page, " id=\"([^\"]+)\"").Select(match => match.Groups[1].Value));
    }

    [Fact]
    public void Figures_of_an_earlier_run_are_removed_but_the_users_files_are_not()
    {
        Result($"{Simulated}  - whittle");
        Folder.Write("out/figures/mine.svg", "");
        Result(Simulated);
        Assert.DoesNotContain(Directory.GetFiles(Folder["out/figures"]), path => path.Contains("levy"));
        Assert.True(File.Exists(Folder["out/figures/mine.svg"]));
    }

    [BrowserFact]
    public void In_a_browser_every_figure_is_drawn_with_no_error_and_no_request()
    {
        var figures = RunEverything();
        Assert.DoesNotContain("CONSOLE", Browse(Folder["out/report.html"]).Log);

        // The page's own policy forbids scripts, and would hide any request by blocking it.
        var page = Regex.Replace(File.ReadAllText(Folder["out/report.html"]), "<meta http-equiv[^>]*>", Inspection);
        var (dom, log) = Browse(Folder.Write("inspected.html", page));
        Assert.DoesNotContain("CONSOLE", log);
        Assert.Equal(
            $$"""{"drawn":{{figures.Length}},"clipped":[],"requests":0,"overflows":false}""",
            Regex.Match(dom, "<title>(.*?)</title>").Groups[1].Value
        );
    }

    [BrowserFact]
    public void Choosing_a_node_from_the_list_or_the_map_shows_its_own_numbers()
    {
        const string Actions = """
            <script>addEventListener('load', () => {
              const get = id => document.getElementById(id), seen = [];
              const read = () => seen.push(get('node-name').textContent, get('ahead-table').rows[1].cells[2].textContent);
              read();
              get('node').value = 'MAL';
              get('node').dispatchEvent(new Event('change'));
              read();
              const dot = get('map').querySelectorAll('circle')[1], before = dot.getAttribute('fill');
              dot.dispatchEvent(new Event('click'));
              read();
              get('colour').selectedIndex = get('colour').length - 1;
              get('colour').dispatchEvent(new Event('change'));
              const fan = get('fan').querySelector('svg');
              fan.dispatchEvent(new PointerEvent('pointermove', { clientX: fan.getBoundingClientRect().right }));
              seen.push(get('node').value, before !== dot.getAttribute('fill'), get('fan').lastChild.textContent, get('facts').textContent);
              document.title = seen.join('|');
            });</script>
            """;
        RunEverything();
        var original = Browse(Folder["out/report.html"]).Dom;
        Assert.Contains("class=\"has-script\"", original);

        var page = Regex.Replace(File.ReadAllText(Folder["out/report.html"]), "<meta http-equiv[^>]*>", Actions);
        var seen = System
            .Net.WebUtility.HtmlDecode(Regex.Match(Browse(Folder.Write("used.html", page)).Dom, "<title>(.*?)</title>").Groups[1].Value)
            .Split('|');
        Assert.Equal([Hostile, "MAL", "VAL", "VAL", "true"], [seen[0], seen[2], seen[4], seen[6], seen[7]]);
        var first = JsonNode.Parse(File.ReadAllText(Folder["out/result.json"]))["forecasts"][0]["point"][0].Numbers();
        Close.To(
            [first[0], first[11], first[1]],
            new[] { seen[1], seen[3], seen[5] }.Select(text => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture)),
            0.51
        );
        Assert.StartsWith("1964-01-10: ", seen[8]);
        Assert.Contains("Backtest error (RMSE), 5 days ahead", seen[9]);
    }

    [BrowserFact]
    public void Choosing_a_node_shows_its_real_year_above_a_generated_one()
    {
        const string Actions = """
            <script>addEventListener('load', () => {
              const get = id => document.getElementById(id);
              get('node').value = 'MAL';
              get('node').dispatchEvent(new Event('change'));
              document.title = ['real-year', 'generated-year'].map(id => {
                const chart = get(id).querySelector('svg');
                chart.dispatchEvent(new PointerEvent('pointermove', { clientX: 0 }));
                return get(id).lastChild.textContent;
              }).join('|');
            });</script>
            """;
        Succeed("generate", Wind("series"), "--to", "1965", "--records", "1", "--out", Folder["out"]);
        var page = Regex.Replace(File.ReadAllText(Folder["out/report.html"]), "<meta http-equiv[^>]*>", Actions);
        var seen = Regex.Match(Browse(Folder.Write("used.html", page)).Dom, "<title>(.*?)</title>").Groups[1].Value.Split('|');
        foreach (var (readout, file) in seen.Zip([Wind("series"), Folder["out/records.csv"]], (text, file) => (text.Split(": "), file)))
            Assert.EndsWith($",{readout[1]}", File.ReadLines(file).Single(line => line.Contains(readout[0])));
    }

    [Fact]
    public void The_summary_of_a_fit_starts_with_the_answers_and_fits_one_screen()
    {
        var summary = Succeed("fit", Wind("series"), "--graph", Wind("edges"), "--from", "1975", "--backtest", "--out", Folder["fit"]);
        Assert.StartsWith("Is the memory long?", summary);
        Assert.InRange(summary.Split('\n').Length, 10, 26);
        Assert.Matches(@"Most used:(\r?\n  --[^\n]*(\n {10}[^\n]*)*){6}\r?\n\r?\nSeasons", Succeed("fit", "--help"));
    }

    [Fact]
    public void A_shock_fades_and_spreads_as_the_matrix_exponential_says()
    {
        foreach (var directed in new[] { false, true })
        {
            var graph = Graph.Path(5, directed).OrThrow();
            var model = SupOUModel.Create(graph, -0.6, MixingMeasure.OrnsteinUhlenbeck(0.1).OrThrow()).OrThrow();
            var estimator = new GmmEstimator(MixingFamily.OrnsteinUhlenbeck) { Increments = true, Intervals = false };
            var fit = estimator.Fit(model.Simulate(500, 1).OrThrow(), graph).OrThrow();
            var (shock, exact) = (
                Reports.ShockResponse.Of(fit, [0, 1, 2, 3]),
                Samples.Exponential(3 / fit.Mixing.MeanInverseRate * fit.ToModel().OrThrow().Drift)
            );
            Close.To(exact.Diagonal().Average(), shock.Own[3], 1e-9);
            Close.To(
                directed ? exact[1, 0] : (graph.NormalisedAdjacency.Transpose() * exact).Diagonal().Average(),
                shock.Neighbour[3],
                1e-9
            );
        }
    }

    [BrowserFact]
    public void The_labels_of_a_crowded_map_do_not_overlap()
    {
        const string Actions = """
            <script>addEventListener('load', () => {
              const maps = [document.querySelector('#map svg'), ...[...document.querySelectorAll('figure svg')].filter(svg => svg.textContent.startsWith('The network'))];
              document.title = maps.map(map => {
                const boxes = [...map.querySelectorAll('text')].map(text => text.getBoundingClientRect()).filter(box => box.width > 0);
                const meet = (a, b) => a !== b && a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
                return `${boxes.length > 10},${boxes.filter(a => boxes.some(b => meet(a, b))).length}`;
              }).join('|');
            });</script>
            """;
        static string River(string name) => Repository.File($"data/colorado-flow/{name}.csv");
        Succeed("outlook", River("series"), "--graph", River("edges"), "--directed", "--out", Folder["out"]);
        var page = Regex.Replace(File.ReadAllText(Folder["out/report.html"]), "<meta http-equiv[^>]*>", Actions);
        Assert.Equal("true,0|true,0", Regex.Match(Browse(Folder.Write("used.html", page)).Dom, "<title>(.*?)</title>").Groups[1].Value);
    }

    [Theory]
    [InlineData(24.0, 6574, "1965|1970|1975")]
    [InlineData(24.0, 365, "Jan 1961|Apr 1961|Jul 1961|Oct 1961|Jan 1962")]
    [InlineData(1.0, 72, "1 Jan 1961|2 Jan 1961|3 Jan 1961|4 Jan 1961")]
    [InlineData(0.25, 40, "1 Jan 00:00|1 Jan 03:00|1 Jan 06:00|1 Jan 09:00")]
    public void An_axis_of_time_has_its_labels_at_round_times(double hours, int rows, string expected)
    {
        var axis = Reports.Chart.Rows(TimeAxis.Every(TimeSpan.FromHours(hours), new(1961, 1, 1)).OrThrow());
        var chart = Reports.LineChart.Of(axis, Reports.Chart.Scale("value"), new Reports.Curve("line", [0, rows], [0, 2_500_000], 0));
        var texts = XDocument.Parse(Reports.SvgExport.Of(chart.Plot, "", 0)).Descendants().Where(each => each.Name.LocalName == "text").Select(each => each.Value);
        Assert.StartsWith($"{expected}|time|", string.Join('|', texts));
        Assert.Contains("2,000,000", texts);
    }

    [Fact]
    public void The_season_of_generated_records_is_drawn_by_month_from_the_records_first()
    {
        Succeed("generate", Repository.File("data/colorado-flow/series.csv"), "--columns", "LeesFerry", "--records", "1", "--out", Folder["out"]);
        var svg = XDocument.Load(Directory.GetFiles(Folder["out/figures"], "*-records-season.svg").Single());
        Assert.StartsWith("Oct|Nov|Dec|Jan|", string.Join('|', svg.Descendants().Where(each => each.Name.LocalName == "text").Select(each => each.Value)));
    }

    private (string Dom, string Log) Browse(string page)
    {
        string[] arguments =
        [
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--enable-logging=stderr",
            "--window-size=500,900",
            $"--user-data-dir={Folder["browser"]}",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            "--dump-dom",
            new Uri(page).AbsoluteUri,
        ];
        using var browser = Process.Start(
            new ProcessStartInfo(BrowserFactAttribute.Chromium, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        );
        var (dom, log) = (browser.StandardOutput.ReadToEndAsync(), browser.StandardError.ReadToEndAsync());
        if (!browser.WaitForExit(TimeSpan.FromMinutes(2)))
            browser.Kill(entireProcessTree: true);
        return (dom.Result, log.Result);
    }

    [Fact]
    public void Outside_its_tables_a_report_has_no_names_from_pipeline_files()
    {
        Succeed("fit", Wind("series"), "--graph", Wind("edges"), "--to", "1963", "--backtest", "--out", Folder["out"]);
        Assert.Contains("the fit to the spectrum", ProseWithoutInternalNames("out"), StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void Several_fits_are_told_apart_in_words()
    {
        File.WriteAllText(
            Folder["several.yaml"],
            $$"""
            version: 1
            graph: {edges: '{{Wind("edges")}}'}
            steps:
              - load: {path: '{{Wind("series")}}', to: 1963}
              - autocovariance: {lags: 40}
              - spectral-radii
              - minimise-loss: {mixing: [gamma, ou], lags: [20, 40]}
              - whittle: {mixing: [ou, gamma-plus-ou]}
              - whittle: {mixing: gamma}
              - whittle: {name: non-ou, mixing: gamma}
              - gmm: {mixing: gamma}
            """
        );
        Succeed("run", Folder["several.yaml"], "--out", Folder["out"]);
        var prose = ProseWithoutInternalNames("out");
        Assert.Contains("the paper's fit with one rate (20), the paper's fit with one rate (40): For this family", prose);
        Assert.Contains("the fit to the spectrum (number 2)", prose);
        Assert.Contains("by 'non-ou'", prose);
    }

    /// <summary>A fix that says what to write in a pipeline file must name it.</summary>
    private string ProseWithoutInternalNames(string folder)
    {
        var page = File.ReadAllText(Folder[$"{folder}/report.html"]);
        Assert.Contains("whittle", page);
        var prose = Regex.Replace(page, @"<(script|style|table).*?</\1>|mixing: [\w-]+|the step &#39;[\w-]+", "", RegexOptions.Singleline);
        Assert.DoesNotMatch(@"\b(whittle|gmm|two-step|gamma-|exponentials-|gnar\b)", prose);
        return System.Net.WebUtility.HtmlDecode(prose);
    }

    private string[] RunEverything()
    {
        foreach (var name in new[] { "series", "edges" })
            Folder.Write($"{name}.csv", File.ReadAllText(Wind(name)).Replace("RPT", "\"<b>&\"\"\""));
        Result(
            """
            version: 1
            graph: {edges: edges.csv}
            steps:
              - load: {path: series.csv, to: 1963}
              - backtest: {horizons: [1, 5], steps: [whittle]}
              - detrend: {periods: [365]}
              - autocovariance
              - spectral-radii
              - minimise-loss: {mixing: [gamma, ou]}
              - whittle: {name: modes, mixing: auto}
              - forecast: {horizon: 10, totals: {name: all}}
              - monte-carlo:
                  runs: 12
                  steps:
                    - simulate: {rows: 300, model: {c: -0.5, mixing: {family: gamma, alpha: 1.5}}}
                    - autocovariance
                    - spectral-radii
                    - minimise-loss: {name: sweep, lags: [10, 20, 40]}
            """
        );
        return Directory.GetFiles(Folder["out/figures"], "*.svg");
    }
}
