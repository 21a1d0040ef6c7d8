using System.Text;

namespace GraphSupOU.Reports;

/// <summary>One file of a report.</summary>
/// <param name="Path">Its place within the output folder.</param>
/// <param name="Text">Its contents.</param>
public sealed record ReportFile(string Path, string Text);

/// <summary>A report, as text to be saved.</summary>
/// <param name="Html">The page, which needs no other file.</param>
/// <param name="Figures">Each figure as SVG and its numbers as CSV, with paths under <c>figures/</c>.</param>
public sealed record Report(string Html, ValueList<ReportFile> Figures)
{
    /// <summary>Draws a section for each part of an analysis that is present.</summary>
    public static Report Render(Analysis analysis, string title, Execution? execution = null)
    {
        using var scope = Work.Enter(execution);
        Section[] sections =
        [
            new("The long run", [.. LongRunFigures.Of(analysis)]),
            new("Forecasts", [.. ForecastFigures.Of(analysis), .. FreeModelFigures.Of(analysis)]),
            new("Sites", [.. SiteFigures.Of(analysis)]),
            new("Covariates", [.. ResponseFigures.Of(analysis)]),
            new("Memory", [.. MemoryFigures.Of(analysis)]),
            new("The network", [.. NetworkFigures.Of(analysis)]),
            new("The series", [.. SeriesFigures.Of(analysis)]),
            new("The eigenvalue curve and its loss", [.. TwoStepFigures.Of(analysis)]),
            new("The fit in the graph's modes", [.. ModeFigures.Of(analysis)]),
            new("The shocks", [.. LevyFigures.Of(analysis)]),
            new("The study", [.. StudyFigures.Of(analysis)]),
        ];

        // Each finding takes the first figure of its name out of its section.
        var spare = sections.SelectMany(section => section.Figures).ToList();
        Figure? Take(string? name) =>
            spare.Find(figure => name == "fit" ? figure.ShowsFit : figure.Name == name) is { } found && spare.Remove(found) ? found : null;
        (Headline Line, Figure? Figure)[] findings = [.. Headlines.Of(analysis).Select(line => (line, Take(line.Figure)))];
        sections = Array.ConvertAll(sections, section => section with { Figures = [.. section.Figures.Intersect(spare)] });
        Figure[] figures = [.. findings.Select(finding => finding.Figure).OfType<Figure>(), .. spare];
        var drawn = Work.Map(
            figures.Length,
            i =>
            {
                var chart = figures[i].Draw();
                using var csv = new MemoryStream();
                chart.Numbers.Write(csv, ".csv");
                return new DrawnFigure(
                    Invariant($"figures/{i + 1:00}-{figures[i].Name}"),
                    SvgExport.Of(chart.Plot, figures[i].Caption, i),
                    Encoding.UTF8.GetString(csv.ToArray())
                );
            },
            "drawing"
        );
        return new Report(
            HtmlPage.Of(analysis, title, findings, sections, figure => drawn[Array.IndexOf(figures, figure)].Svg),
            [
                .. drawn.SelectMany(figure =>
                    new ReportFile[] { new($"{figure.Stem}.svg", figure.Svg), new($"{figure.Stem}.csv", figure.Csv) }
                ),
            ]
        );
    }

    private sealed record DrawnFigure(string Stem, string Svg, string Csv);
}

internal sealed record Section(string Title, Figure[] Figures);

/// <summary>A figure that is yet to be drawn. Its name is part of its file's.</summary>
internal sealed record Figure(string Name, string Caption, Func<Chart> Draw)
{
    /// <summary>Whether it sets the fitted model beside the data.</summary>
    public bool ShowsFit { get; init; }
}
