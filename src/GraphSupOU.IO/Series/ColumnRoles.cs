namespace GraphSupOU.IO;

/// <summary>What each column of a series file is for.</summary>
/// <param name="Time">The columns that together give the time: none, one, a date and a clock time, or year, month and so on.</param>
/// <param name="Node">In long form, the column of node names.</param>
/// <param name="Values">The columns of numbers.</param>
/// <param name="Names">Their names.</param>
internal sealed record ColumnRoles(int[] Time, int? Node, int[] Values, ValueList<string> Names)
{
    private static readonly string[] NodeWords = "node station site sensor location id name variable bus zone series uniqueid nodeid".Split(
        ' '
    );
    private static readonly string[] CounterWords = ["", .. "x x1 row rowid id no nr n obs index".Split(' ')];

    public static bool IsTimeHeading(string heading) => TimeSearch.IsName(heading) || (IsIndexHeading(heading) && heading.Length > 0);

    public static bool IsNodeHeading(string heading) => NodeWords.Contains(Cells.Key(heading));

    public static bool IsIndexHeading(string heading) =>
        heading is "" or "index" or "...1"
        || heading.StartsWith("Unnamed: ", StringComparison.Ordinal)
        || heading.StartsWith("__index_level_", StringComparison.Ordinal);

    public static ColumnRoles Of(InputFile file, Table table, SeriesOptions options)
    {
        ColumnPreview Preview(int i) =>
            new(i, table.Headings[i], [.. table.Preview(i).Where(cell => !NumberReader.IsMissing(cell, options.Missing))]);
        ColumnPreview[] columns = [.. Enumerable.Range(0, table.Headings.Count).Select(Preview)];

        // With no header, a column goes by its place, from 1.
        string[] labels = [.. columns.Select(column => table.HasHeader ? column.Heading : Invariant($"{column.Index + 1}"))];
        ColumnPreview Named(string name) =>
            Array.IndexOf(labels, name) is >= 0 and var index ? columns[index] : throw Unknown(name, labels);

        var found = options.TimeColumn is null or "none" ? TimeSearch.Find(columns, table.HasHeader) : [Named(options.TimeColumn)];
        var time = options.TimeColumn == "none" ? [] : found;
        bool IsWanted(ColumnPreview column) => options.Columns?.Contains(column.Heading) == true || column.Heading == options.ValueColumn;
        var calendar = columns
            .Except(found)
            .Where(column => found.Length > 0 && TimeSearch.IsCalendarPart(column) && !IsWanted(column))
            .ToArray();
        if (calendar.Length > 0)
            file.Warn(
                "calendar-columns",
                $"These columns are parts of the date, not nodes, and were left out: {Wording.Names(calendar.Select(column => column.Heading))}."
            );
        var rest = columns
            .Except(time)
            .Except(calendar)
            .Where(column => IsWanted(column) || !found.Contains(column))
            .Where(column => !options.Exclude.Contains(column.Heading) && !IsIndex(column, table.HasHeader))
            .ToArray();
        if ((options.NodeColumn is null ? FindNodes(time, rest, options.ValueColumn) : Named(options.NodeColumn)) is { } node)
        {
            var value =
                options.ValueColumn is { } given ? Named(given)
                : rest.Where(column => column != node && column.IsNumeric).ToArray() is [var only] ? only
                : throw new InputException(
                    "ambiguous-columns",
                    $"Name the column of values with 'value'. The file has {Wording.Names(table.Headings)}."
                );
            return time.Length > 0
                ? new ColumnRoles([.. time.Select(column => column.Index)], node.Index, [value.Index], [])
                : throw new InputException(
                    "ambiguous-columns",
                    $"A file in long form needs a column of times. Name it with 'time'. The file has {Wording.Names(table.Headings)}."
                );
        }

        if (!table.HasHeader)
        {
            rest =
            [
                .. rest.Where(column => !column.IsText)
                    .Select((column, i) => column with { Heading = Invariant($"{i + 1}") })
                    .Where(column => !options.Exclude.Contains(column.Heading)),
            ];
            file.Warn(
                "no-header",
                "It has no header, so the nodes are named 1, 2, … from the left. If its first row is names, set 'header: true'."
            );
        }
        else if (options.Exclude.FirstOrDefault(name => !table.Headings.Contains(name)) is { } unknown)
            throw Unknown(unknown, table.Headings);
        return Wide(file, [.. time.Select(column => column.Index)], rest, options.Columns);
    }

    public static InputException Unknown(string name, IReadOnlyList<string> known) =>
        new("unknown-column", $"It has no column or node '{name}', only {Wording.Names(known)}.{Wording.DidYouMean(name, known)}");

    private static ColumnRoles Wide(InputFile file, int[] time, ColumnPreview[] candidates, ValueList<string>? wanted)
    {
        var byName = candidates.ToLookup(column => column.Heading);
        var chosen = wanted is null
            ? candidates.Where(column => !column.IsText).ToArray()
            :
            [
                .. wanted.SelectMany(name =>
                    byName.Contains(name) ? byName[name] : throw Unknown(name, [.. candidates.Select(column => column.Heading)])
                ),
            ];
        if (chosen.Length == 0)
            throw new InputException(
                "no-data",
                "It has no column of numbers. Check the 'delimiter', that the numbers carry no units, and that this is the series."
            );
        if (wanted is null && chosen.Length < candidates.Length)
            file.Warn(
                "ignored-columns",
                $"These columns hold text, not numbers, and were left out: {Wording.Names(candidates.Except(chosen).Select(column => column.Heading))}."
            );
        if (wanted is null && chosen is [{ Counts: true } first, _, ..])
            file.Warn(
                "counting-column",
                $"'{first.Heading}' counts the rows, and was read as a node. If it is the time, name it with 'time'; or leave it out with 'exclude'."
            );
        if (chosen.FirstOrDefault(column => column.Heading.Length == 0) is { } nameless)
            throw new InputException(
                "unknown-column",
                $"Column {nameless.Index + 1} has numbers but no heading. Give it one, or choose the nodes with 'columns'."
            );
        ValueList<string> names = [.. chosen.Select(column => column.Heading)];
        Check.All(NodeNames.Validate(names)).OrThrow();
        return new ColumnRoles(time, null, [.. chosen.Select(column => column.Index)], names);
    }

    private static ColumnPreview? FindNodes(ColumnPreview[] time, ColumnPreview[] rest, string? valueColumn)
    {
        bool MayNameNodes(ColumnPreview column) =>
            column.IsText || (IsNodeHeading(column.Heading) && (column.Most(Cells.IsInteger) || !column.IsNumeric));
        var candidates = rest.Where(column => column.Heading != valueColumn && MayNameNodes(column)).ToArray();
        if (valueColumn is not null)
            return candidates is [var only]
                ? only
                : throw new InputException("ambiguous-columns", "Name the column of node names with 'node'.");
        if (time.Length == 0 || rest.Length != 2 || candidates is not [var single])
            return null;
        return IsNodeHeading(single.Heading) || time[0].HasRepeats || single.Texts.Length == time[0].Texts.Length ? single : null;
    }

    /// <summary>Row names from R or pandas, a column that numbers the rows, or one with neither a heading nor values.</summary>
    private static bool IsIndex(ColumnPreview column, bool hasHeader) =>
        (hasHeader && IsIndexHeading(column.Heading) && (column.Heading.Length > 0 || column.Index == 0))
        || (column.Heading.Length == 0 && column.Texts.Length == 0)
        || (column.Index <= (hasHeader ? 2 : 0) && CounterWords.Contains(column.Key) && column.Counts);
}
