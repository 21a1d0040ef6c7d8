using System.Net;

namespace GraphSupOU.Reports;

/// <summary>The page: findings, warnings, tables, then figures. It has no script and fetches nothing.</summary>
internal static class HtmlPage
{
    public static string Of(Analysis analysis, string title, Section[] sections, Func<Figure, string> svgOf)
    {
        using var style = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("report.css")!);
        var number = 0;
        string FigureOf(Figure figure) =>
            $"<figure>{svgOf(figure)}<figcaption><b>Figure {++number}.</b> {Text(figure.Caption)}</figcaption></figure>";
        string SectionOf(Section section) =>
            $"<h2>{Text(section.Title)}</h2>\n<div class=\"figures\">\n{Each(section.Figures, FigureOf)}\n</div>";
        var warnings = analysis.AllWarnings.Select(warning => $"<code>{Text(warning.Code)}</code> {Text(warning.Message)}");
        var methods = Tables.IntervalMethods(analysis).Select(used => Text($"{used.Fits}: {used.Method}"));
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            <title>{Text(title)}</title>
            <style>{style.ReadToEnd()}</style>
            </head>
            <body>
            <h1>{Text(title)}</h1>
            <p class="data">A graph supOU analysis. {Text(Tables.Data(analysis) ?? "")}</p>
            {List(
                "Findings",
                "findings",
                Headlines.Of(analysis).Select(line => $"<b>{Text(line.Lead)}</b> {Text(line.Summary)} {Text(line.Evidence)}")
            )}
            {List("Warnings", "warnings", warnings)}
            {Each(Tables.All(analysis), TableOf)}
            {List("How the intervals of the estimates were made", "notes", methods)}
            {Each(sections.Where(section => section.Figures.Length > 0), SectionOf)}
            <footer>The model is that of Mehta and Veraart, arXiv:2502.08838.
            Each figure and its numbers are in the folder <code>figures</code> beside this page.</footer>
            </body>
            </html>

            """;
    }

    private static string Text(string text) => WebUtility.HtmlEncode(text);

    private static string Each<T>(IEnumerable<T> items, Func<T, string> html) => string.Join('\n', items.Select(html));

    private static string List(string title, string style, IEnumerable<string> items) =>
        Each(items, item => $"<li>{item}</li>") is { Length: > 0 } list ? $"<h2>{title}</h2>\n<ul class=\"{style}\">\n{list}\n</ul>" : "";

    private static string TableOf(TextTable table)
    {
        static string Row(string[] cells, string tag) =>
            $"<tr{(cells[0].Length > 0 ? " class=\"first\"" : "")}>{string.Concat(cells.Select(cell => $"<{tag}>{Text(cell)}</{tag}>"))}</tr>";
        return $"<h2>{Text(table.Title)}</h2>\n<div class=\"table\"><table>\n<thead>{Row(table.Header, "th")}</thead>\n<tbody>\n{Each(table.Rows, row => Row(row, "td"))}\n</tbody></table></div>";
    }
}
