namespace GraphSupOU.IO;

/// <summary>What each column of a series file is for.</summary>
/// <param name="Time">The columns that together give the time: none, one, a date and a clock time, or year, month and so on.</param>
/// <param name="Node">In long form, the column of node names.</param>
/// <param name="Values">The columns of numbers.</param>
/// <param name="Names">Their names.</param>
internal sealed record ColumnRoles(int[] Time, int? Node, int[] Values, ValueList<string> Names)
{
    private static readonly string[] TimeWords =
    [
        "time",
        "date",
        "datetime",
        "timestamp",
        "t",
        "ds",
        "day",
        "month",
        "year",
        "step",
        "period",
        "datum",
        "zeit",
        "fecha",
    ];
    private static readonly string[] NodeWords =
    [
        "node",
        "station",
        "site",
        "sensor",
        "location",
        "id",
        "name",
        "variable",
        "bus",
        "zone",
        "series",
        "uniqueid",
        "nodeid",
    ];
    private static readonly string[] CalendarWords = ["year", "month", "day", "hour", "minute"];

    public static bool IsTimeHeading(string heading) =>
        TimeWords.Contains(Cells.Key(heading)) || IsIndexHeading(heading) && heading.Length > 0;

    public static bool IsIndexHeading(string heading) =>
        heading is "" or "index" or "...1"
        || heading.StartsWith("Unnamed: ", StringComparison.Ordinal)
        || heading.StartsWith("__index_level_", StringComparison.Ordinal);

    public static ColumnRoles Of(InputFile file, Table table, SeriesOptions options)
    {
        var columns = Enumerable
            .Range(0, table.Headings.Count)
            .Select(i => new Column(
                i,
                table.Headings[i],
                [.. table.Preview(i).Where(cell => !NumberReader.IsMissing(cell, options.Missing))]
            ))
            .ToArray();
        Column Named(string name) => columns.FirstOrDefault(column => column.Heading == name) ?? throw Unknown(name, table.Headings);

        var time =
            options.TimeColumn is null ? FindTime(columns, table.HasHeader)
            : options.TimeColumn == "none" ? []
            : [Named(options.TimeColumn)];
        var rest = columns
            .Except(time)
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

    private static ColumnRoles Wide(InputFile file, int[] time, Column[] candidates, ValueList<string>? wanted)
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
            throw new InputException("no-data", "It has no column of numbers. Check the 'delimiter', and that the numbers carry no units.");
        if (wanted is null && chosen.Length < candidates.Length)
            file.Warn(
                "ignored-columns",
                $"These columns hold text, not numbers, and were left out: {Wording.Names(candidates.Except(chosen).Select(column => column.Heading))}."
            );
        ValueList<string> names = [.. chosen.Select(column => column.Heading)];
        Check.All(NodeNames.Validate(names)).OrThrow();
        return new ColumnRoles(time, null, [.. chosen.Select(column => column.Index)], names);
    }

    private static Column[] FindTime(Column[] columns, bool hasHeader)
    {
        var dated = columns
            .Where(column => column.Most(Timestamps.LooksLikeTime) && !column.IsNumeric)
            .OrderByDescending(column => IsTimeHeading(column.Heading))
            .FirstOrDefault();
        var calendar = CalendarWords
            .Select(word => columns.FirstOrDefault(column => Cells.Key(column.Heading) == word && column.Most(Cells.IsInteger)))
            .TakeWhile(column => column is not null);
        if (dated is not null)
            return
                columns.FirstOrDefault(column => column.Most(Timestamps.LooksLikeClock)) is { } clock
                && !dated.Most(cell => cell.Contains(':'))
                ? [dated, clock]
                : [dated];
        if (calendar.Count() > 1)
            return [.. calendar.OfType<Column>()];

        // A column named as a time is one even if it cannot be read, so that the fault is reported. Only a short name may be a node's.
        return
        [
            .. columns
                .Where(column =>
                    hasHeader
                    && TimeWords.Contains(Cells.Key(column.Heading))
                    && (column.Heading.Length > 2 || column.Index == 0 && column.IsMonotone)
                )
                .Take(1),
        ];
    }

    private static Column? FindNodes(Column[] time, Column[] rest, string? valueColumn)
    {
        var candidates = rest.Where(column =>
                column.Heading != valueColumn && (column.IsText || NodeWords.Contains(Cells.Key(column.Heading)))
            )
            .ToArray();
        if (valueColumn is not null)
            return candidates is [var only]
                ? only
                : throw new InputException("ambiguous-columns", "Name the column of node names with 'node'.");
        return
            time.Length > 0
            && rest.Length == 2
            && candidates is [var single]
            && (
                NodeWords.Contains(Cells.Key(single.Heading))
                || time[0].Cells.Distinct().Count() < time[0].Cells.Length
                || single.Cells.Length == time[0].Cells.Length
            )
            ? single
            : null;
    }

    /// <summary>Row names from R or pandas, or a column with neither a heading nor values.</summary>
    private static bool IsIndex(Column column, bool hasHeader) =>
        hasHeader && IsIndexHeading(column.Heading) && (column.Heading.Length > 0 || column.Index == 0)
        || column.Heading.Length == 0 && column.Cells.Length == 0
        || column.Index == 0
            && column.Cells.Length > 9
            && column
                .Cells.Select((cell, i) => Cells.IsInteger(cell) && long.TryParse(cell, out var number) ? number - i : -1)
                .Distinct()
                .ToArray()
                is [0 or 1]
            && Cells.Key(column.Heading) is "x" or "row" or "id" or "no" or "nr" or "n" or "obs" or "";

    /// <summary>A column with those of its first cells that are not missing.</summary>
    private sealed record Column(int Index, string Heading, string[] Cells)
    {
        public bool IsNumeric => Most(IO.Cells.LooksLikeNumber);

        public bool IsText => Cells.Length > 0 && !Cells.Any(IO.Cells.LooksLikeNumber);

        public bool IsMonotone =>
            Cells.Select(Timestamps.Number).ToArray() is var values
            && values.Length > 9
            && (values.SequenceEqual(values.Order()) || values.SequenceEqual(values.OrderDescending()));

        public bool Most(Func<string, bool> holds) => Cells.Take(15).Count(holds) * 2 > Math.Min(Cells.Length, 15);
    }
}
