namespace GraphSupOU.Pipelines;

/// <summary>The results as plain text for a terminal.</summary>
internal static class Summary
{
    private const int Width = 110;

    public static string Of(Analysis analysis)
    {
        var warnings = analysis.AllWarnings.Select(warning => warning.Code).Distinct().ToArray();
        string?[] blocks =
        [
            Tables.Data(analysis),
            .. Tables.All(analysis).Select(Table),
            string.Join(
                '\n',
                Headlines.Of(analysis).Select(line => $"{line.Lead}\n{Wrap($"{line.Summary} {line.Evidence}".TrimEnd(), "  ")}")
            ),
            string.Join('\n', Tables.IntervalMethods(analysis).Select(used => $"Intervals of {used.Fits}:\n{Wrap(used.Method, "  ")}")),
            warnings.Length == 0 ? null : Wrap($"Warnings: {string.Join(", ", warnings)}.", ""),
        ];
        return string.Concat(blocks.Where(block => !string.IsNullOrEmpty(block)).Select(block => $"{block}\n\n"));
    }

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

    private static string Table(TextTable table)
    {
        string[][] rows = [table.Header, .. table.Rows];
        var widths = table.Header.Select((_, j) => rows.Max(row => row[j].Length)).ToArray();
        return string.Join(
            '\n',
            rows.Select(row => $"  {string.Join("  ", row.Select((cell, j) => cell.PadRight(widths[j])))}".TrimEnd()).Prepend(table.Title)
        );
    }
}
