using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace GraphSupOU.Reports;

/// <summary>
/// The page: findings, the node explorer, warnings, tables, then figures. It fetches nothing, and is whole without its script.
/// </summary>
internal static class HtmlPage
{
    public static string Of(
        Analysis analysis,
        string title,
        (Headline Line, Figure? Figure)[] findings,
        Section[] sections,
        Func<Figure, string> svgOf
    )
    {
        var number = 0;
        string FigureOf(Figure? figure) =>
            figure is null
                ? ""
                : $"<figure>{svgOf(figure)}<figcaption><b>Figure {++number}.</b> {Text(figure.Caption)}</figcaption></figure>";
        string FindingOf((Headline Line, Figure? Figure) finding) =>
            $"<li><div><h3>{Text(finding.Line.Lead)}</h3><p>{Text(finding.Line.Summary)}</p>"
            + (
                finding.Line.Evidence.Length == 0
                    ? ""
                    : $"<details><summary>The statistics</summary><p>{Text(finding.Line.Evidence)}</p></details>"
            )
            + $"</div>{FigureOf(finding.Figure)}</li>";

        var data = NodeData.Of(analysis);
        Part[] parts =
        [
            new("Findings", List("findings", findings.Select(FindingOf))),
            new("Each node", data is null ? "" : Explorer) { Style = "scripted" },
            new(
                "Warnings",
                List(
                    "warnings",
                    analysis.AllWarnings.Select(warning =>
                        $"<li><code>{Text(warning.Code)}</code> {Text(PlainNames.InWarning(warning.Message, hasOneFit: analysis.Fits.Count <= 1))}</li>"
                    )
                )
            ),
            new(
                "Tables",
                Each(Tables.All(analysis), TableOf)
                    + List(
                        "notes",
                        Tables.IntervalMethods(analysis).Select(used => $"<li>Intervals of {Text($"{used.Fits}: {used.Method}")}</li>")
                    )
            ),
            .. sections.Select(section => new Part(
                section.Title,
                section.Figures.Length == 0 ? "" : $"<div class=\"figures\">\n{Each(section.Figures, FigureOf)}\n</div>"
            )),
        ];
        parts = Array.FindAll(parts, part => part.Html.Length > 0);
        var script = Resource("explorer.js");
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-{Convert.ToBase64String(
                SHA256.HashData(Encoding.UTF8.GetBytes(script))
            )}'">
            <link rel="icon" href="data:,">
            <title>{Text(title)}</title>
            <style>{Resource("report.css")}</style>
            </head>
            <body>
            <h1>{Text(title)}</h1>
            <p class="data">{Text(Tables.Data(analysis) ?? "")}</p>
            <nav aria-label="Contents">{Each(parts, part => $"<a class=\"{part.Style}\" href=\"#{part.Id}\">{Text(part.Title)}</a>")}</nav>
            {Each(parts, part =>
                $"<section id=\"{part.Id}\" class=\"{part.Style}\">\n<h2>{Text(part.Title)}</h2>\n{part.Html}\n</section>"
            )}
            <footer>The model is the graph supOU process of Mehta and Veraart, arXiv:2502.08838.
            Each figure and its numbers are in the folder <code>figures</code> beside this page.</footer>
            {(data is null ? "" : $"<script type=\"application/json\" id=\"node-data\">{data}</script>\n<script>{script}</script>")}
            </body>
            </html>

            """;
    }

    /// <summary>The frame that the script fills.</summary>
    private const string Explorer = """
        <p class="controls"><label>Node <select id="node"></select></label> <label>Colour the map by <select id="colour"></select></label></p>
        <div class="figures">
        <div><div id="map"></div><p id="legend" class="notes"></p></div>
        <div><h3 id="node-name"></h3><dl id="facts"></dl></div>
        <div id="fan"></div>
        <div id="history"></div>
        <div id="years"><div id="real-year"></div><div id="generated-year"></div></div>
        </div>
        <details id="ahead" open><summary>This node's forecast in numbers</summary><div class="table"><table id="ahead-table"></table></div></details>
        """;

    /// <summary>Line endings are made the same on every system, since the script's hash depends on them.</summary>
    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string Text(string text) => WebUtility.HtmlEncode(text);

    private static string Each<T>(IEnumerable<T> items, Func<T, string> html) => string.Join('\n', items.Select(html));

    private static string List(string style, IEnumerable<string> items) =>
        string.Join('\n', items) is { Length: > 0 } list ? $"<ul class=\"{style}\">\n{list}\n</ul>" : "";

    private static string TableOf(TextTable table)
    {
        var styles = table.Header.Select((_, column) => table.IsNumeric(column) ? " class=\"number\"" : "").ToArray();
        string Row(string[] cells, string tag) =>
            $"<tr{(cells[0].Length > 0 ? " class=\"first\"" : "")}>{string.Concat(cells.Zip(styles, (cell, style) => $"<{tag}{style}>{Text(cell)}</{tag}>"))}</tr>";
        return $"<h3>{Text(table.Title)}</h3>\n<div class=\"table\"><table>\n<thead>{Row(table.Header, "th")}</thead>\n<tbody>\n{Each(table.Rows, row => Row(row, "td"))}\n</tbody></table></div>";
    }

    private sealed record Part(string Title, string Html)
    {
        public string Style { get; init; } = "";

        public string Id => $"part-{string.Concat(Title.Where(char.IsAsciiLetter)).ToLowerInvariant()}";
    }
}
