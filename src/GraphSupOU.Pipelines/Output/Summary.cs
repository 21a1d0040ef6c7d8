namespace GraphSupOU.Pipelines;

/// <summary>The results as plain text for a terminal.</summary>
internal static class Summary
{
    private const int Width = 110;

    /// <summary>A table shows this many nodes, after the totals. The report and the files have all.</summary>
    private const int NodesShown = 6;

    /// <summary>The answers first, and then every table.</summary>
    public static string Of(Analysis analysis) =>
        Blocks([
            Answers(Headlines.Of(analysis), line => $"{line.Summary}{line.Names} {line.Evidence}".TrimEnd()),
            Data(analysis),
            .. Tables.All(analysis, mostNodes: NodesShown).Select(Table),
            string.Join('\n', Tables.IntervalMethods(analysis).Select(used => $"Intervals of {used.Fits}:\n{Wrap(used.Method, "  ")}")),
            Warnings(analysis, isBrief: false),
        ]);

    /// <summary>The answers and the estimates, on one screen. The report has the rest.</summary>
    public static string Brief(Analysis analysis)
    {
        static string Stated(Estimate estimate, Fit fit) =>
            $"{estimate.Name} {(estimate.IsVagueEffect ? "not identified" : $"= {Finding.Within(estimate.Value, estimate.Interval)}")}"
            + (estimate.Interval is { } interval ? $" ({Finding.Describe(interval)})"
                : fit.Evidence.Bounds.Any(bound => bound.Parameter == estimate.Name) ? " (at its bound)"
                : "");

        // Where the question of memory has been answered, no fit gives a second answer.
        var isAnswered = analysis.Memory is not null || analysis.Leading?.Fit.Findings.Count > 0;
        string Model(NamedFit named)
        {
            var fit = named.Fit;
            var subject = analysis.Fits.Count == 1 ? "The model"
                : named.Name == analysis.Leading?.Name ? $"'{named.Name}', which gave the answers above,"
                : $"'{named.Name}'";
            var shown = fit.Estimates.Where(estimate => estimate.Name is "alpha" or "c").DefaultIfEmpty(fit.Estimates[0]);
            var estimates = string.Join(", ", shown.Select(estimate => Stated(estimate, fit)));
            return Wrap($"{subject} is '{fit.Family.Name}', with {estimates}{(isAnswered ? "" : $": {Tables.Memory(fit)}")}.", "");
        }
        return Blocks([
            Answers(Headlines.Of(analysis).Where(line => !line.IsDetail), line => line.Summary + line.Names),
            string.Join(
                '\n',
                analysis
                    .Featured.Where(named => named.Fit.Estimates.Count > 0 && named.Name != analysis.Compared?.Name)
                    .Select(Model)
                    .Prepend(Data(analysis))
                    .Append(Warnings(analysis, isBrief: true))
                    .OfType<string>()
            ),
        ]);
    }

    /// <summary>The warnings to print in full. A brief summary leaves to the report those of a fit that is there for comparison.</summary>
    public static IEnumerable<Warning> Printed(Analysis analysis, bool isBrief) =>
        analysis.AllWarnings.Where(warning =>
            !isBrief || analysis.Compared is not { } paper || !warning.Message.StartsWith($"{paper.Name}: ", StringComparison.Ordinal));

    public static string Wrap(string text, string indent) =>
        string.Join(
            '\n',
            text.Split(' ')
                .Aggregate(new List<string>(), (lines, word) =>
                {
                    if (lines.Count == 0 || lines[^1].Length + word.Length >= Width)
                        lines.Add(indent + word);
                    else
                        lines[^1] += $" {word}";
                    return lines;
                })
        );

    private static string Blocks(string?[] blocks) =>
        string.Concat(blocks.Where(block => !string.IsNullOrEmpty(block)).Select(block => $"{block}\n\n"));

    private static string Answers(IEnumerable<Headline> lines, Func<Headline, string> text) =>
        string.Join('\n', lines.Select(line => $"{line.Lead}\n{Wrap(text(line), "  ")}"));

    private static string? Data(Analysis analysis) => Tables.Data(analysis) is { } data ? Wrap(data, "") : null;

    private static string? Warnings(Analysis analysis, bool isBrief)
    {
        static string Codes(string lead, IEnumerable<Warning> warnings) =>
            warnings.Any() ? $"{lead}: {string.Join(", ", warnings.Select(warning => warning.Code).Distinct())}. " : "";
        var printed = Printed(analysis, isBrief).ToArray();
        var text = Codes("Warnings", printed)
            + Codes("The report explains the doubts about the paper's estimate", analysis.AllWarnings.Except(printed));
        return text.Length > 0 ? Wrap(text.TrimEnd(), "") : null;
    }

    private static string Table(TextTable table)
    {
        string[][] rows = [table.Header, .. table.Rows];
        var widths = table.Header.Select((_, j) => rows.Max(row => row[j].Length)).ToArray();
        return string.Join(
            '\n',
            rows.Select(row =>
                    $"  {string.Join("  ", row.Select((cell, j) => table.IsNumeric(j) ? cell.PadLeft(widths[j]) : cell.PadRight(widths[j])))}".TrimEnd()
                )
                .Prepend(table.Title)
        );
    }
}
