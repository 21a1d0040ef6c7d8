namespace GraphSupOU.IO;

/// <summary>What each column of a series file is for.</summary>
/// <param name="Time">The columns that together give the time.</param>
/// <param name="Node">In long form, the column of node names.</param>
/// <param name="Values">The columns of numbers.</param>
/// <param name="Names">Their names.</param>
internal sealed record ColumnRoles(TimeLayout Time, int? Node, int[] Values, ValueList<string> Names)
{
    private static readonly string[] NodeWords =
    [
        .. "node station site sensor location id name variable bus zone series uniqueid nodeid".Split(' '),
        .. "stn stationid stationsid siteid siteno sensorid locationid zoneid".Split(' '),
    ];
    private static readonly string[] CounterWords = ["", .. "x x1 row rowid id no nr n obs index".Split(' ')];

    private static readonly string[] CalendarWords = "year month day hour minute week weekday quarter dayofweek dayofyear doy".Split(' ');

    public static bool IsTimeHeading(string heading) => TimeSearch.IsName(heading) || (IsIndexHeading(heading) && heading.Length > 0);

    public static bool IsNodeHeading(string heading) => NodeWords.Contains(Cells.Key(heading));

    public static bool IsIndexHeading(string heading) =>
        heading is "" or "index" or "...1"
        || heading.StartsWith("Unnamed: ", StringComparison.Ordinal)
        || heading.StartsWith("__index_level_", StringComparison.Ordinal);

    /// <summary>Gives each column its role. One of several files need not have every column that the options name.</summary>
    public static ColumnRoles Of(InputFile file, Table table, SeriesOptions options, bool isAlone)
    {
        ColumnHead[] columns = [.. table.Headings.Select((heading, i) => new ColumnHead(i, heading, table.Head(i)))];

        // With no heading, a column goes by its place, from 1.
        string[] labels = [.. columns.Select(column => table.HasHeader ? column.Heading : Invariant($"{column.Index + 1}"))];
        ColumnHead Named(string name) =>
            Array.IndexOf(labels, name) is >= 0 and var index
                ? columns[index]
                : columns.FirstOrDefault(column => column.Heading == "" && name == Invariant($"{column.Index + 1}"))
                    ?? throw Unknown(name, labels);

        // A flag's value is split at commas, which may have been part of one heading.
        var stated =
            string.Join(',', options.TimeNames) is var joined && labels.Contains(joined) && joined != "" ? [joined] : options.TimeNames;
        var found = stated is [] or ["none"]
            ? Detected(file, table, columns, options)
            : TimeSearch.Stated(table, [.. stated.Select(Named)], options);
        var time = stated is ["none"] ? TimeLayout.None : found;
        bool IsWanted(ColumnHead column) =>
            options.Columns?.Contains(column.Heading) == true
            || column.Heading == options.ValueColumn
            || column.Heading == options.NodeColumn;
        ColumnHead[] calendar =
        [
            .. columns.Except(found.Columns).Where(column => found.Fields.Length > 0 && IsCalendarPart(column) && !IsWanted(column)),
        ];
        if (calendar.Length > 0)
            file.Warn(
                "calendar-columns",
                $"These columns are parts of the date, not nodes, and were left out: {Wording.Names(calendar.Select(column => column.Heading))}."
            );
        var rest = columns
            .Except(time.Columns)
            .Except(calendar)
            .Where(column => IsWanted(column) || !found.Columns.Contains(column))
            .Where(column => !options.Exclude.Contains(column.Heading) && !IsIndex(column, table.HasHeader))
            .ToArray();
        if (stated is [] && time.Fields.Length == 0 && rest.FirstOrDefault(column => column.ResemblesTimes) is { } unread)
            file.Warn(
                "unread-times",
                $"{unread.Label} looks like times, but cells such as {Cells.Show(unread.Texts.FirstOrDefault())} give no date. So the rows were taken as they "
                    + "come, oldest first and with none absent. To use it, set 'time' and 'time-format', such as %d.%m.%Y %H:%M."
            );

        var node = options.NodeColumn is null ? FindNodes(time, rest, options.ValueColumn, isAlone) : Named(options.NodeColumn);
        if (node is not null)
            return Long(
                table,
                time,
                node,
                options.ValueColumn is { } value
                    ? [Named(value)]
                    : [.. rest.Where(column => column != node && column.Kind == ColumnKind.Number)]
            );
        if (options.ValueColumn is { } only)
            return Wide(file, time, [Named(only)], null);
        if (!table.HasHeader)
            rest = Numbered(file, rest, options.Exclude);
        else if (isAlone && options.Exclude.FirstOrDefault(name => !table.Headings.Contains(name)) is { } unknown)
            throw Unknown(unknown, table.Headings);
        var wanted =
            isAlone || options.Columns is null
                ? options.Columns
                : options.Columns.Intersect(rest.Select(column => column.Heading)).ToValueList();
        return Wide(file, time, rest, wanted is [] ? null : wanted);
    }

    public static InputException Unknown(string name, IReadOnlyList<string> known) =>
        new("unknown-column", $"It has no column or node '{name}', only {Wording.Names(known)}.{Wording.DidYouMean(name, known)}");

    /// <summary>Under 'time: none' the times are found only to keep them from becoming nodes, so a fault in them does not matter.</summary>
    private static TimeLayout Detected(InputFile file, Table table, ColumnHead[] columns, SeriesOptions options)
    {
        try
        {
            return TimeSearch.Find(file, table, columns, options);
        }
        catch (InputException fault) when (options.TimeNames is ["none"] && fault.Code is "invalid-time" or "ambiguous-date")
        {
            return TimeLayout.Whole(
                columns.Where(column => column.Kind is ColumnKind.Time or ColumnKind.Clock || TimeSearch.IsName(column.Heading))
            );
        }
    }

    /// <summary>
    /// Whether a column holds a part of the date, such as the month, which is no node even if the time comes from elsewhere.
    /// </summary>
    private static bool IsCalendarPart(ColumnHead column) =>
        column.IsWhole
        && (
            CalendarWords.Contains(column.Key)
            || (TimePart.Counted.Any(part => part.IsWholeHeading(column.Heading)) && Counting.CountsLikeClock(column.Numbers))
        );

    private static ColumnRoles Long(Table table, TimeLayout time, ColumnHead node, ColumnHead[] values)
    {
        var all = $"The file has {Wording.Names(table.Headings)}.";
        if (values is not [var value])
            throw new InputException("ambiguous-columns", $"Name the column of values with 'value'. {all}");
        return time.Fields.Length > 0
            ? new ColumnRoles(time, node.Index, [value.Index], [])
            : throw new InputException("ambiguous-columns", $"A file in long form needs a column of times. Name it with 'time'. {all}");
    }

    /// <summary>The columns of a file with no header, named by their places among the nodes.</summary>
    private static ColumnHead[] Numbered(InputFile file, ColumnHead[] columns, ValueList<string> excluded)
    {
        file.Warn(
            "no-header",
            "It has no header, so the nodes are named 1, 2, … from the left. If its first row is names, set 'header: true'."
        );
        return
        [
            .. columns
                .Where(column => !column.IsText)
                .Select((column, i) => column with { Heading = Invariant($"{i + 1}") })
                .Where(column => !excluded.Contains(column.Heading)),
        ];
    }

    private static ColumnRoles Wide(InputFile file, TimeLayout time, ColumnHead[] candidates, ValueList<string>? wanted)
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
        if (chosen.FirstOrDefault(column => column.Heading.Length == 0) is { } nameless)
            throw new InputException(
                "unknown-column",
                $"Column {nameless.Index + 1} has numbers but no heading. Give it one, or choose the nodes with 'columns'."
            );
        ValueList<string> names = [.. chosen.Select(column => column.Heading)];
        Check.All(NodeNames.Validate(names)).OrThrow();
        return new ColumnRoles(time, null, [.. chosen.Select(column => column.Index)], names);
    }

    /// <summary>
    /// The column of node names, if the file is in long form. One of several files may hold a single node, and so have none.
    /// </summary>
    private static ColumnHead? FindNodes(TimeLayout time, ColumnHead[] rest, string? valueColumn, bool isAlone)
    {
        bool MayNameNodes(ColumnHead column) =>
            column.IsText || (IsNodeHeading(column.Heading) && (column.IsWhole || column.Kind != ColumnKind.Number));
        var candidates = rest.Where(column => column.Heading != valueColumn && MayNameNodes(column)).ToArray();
        if (valueColumn is not null)
        {
            var headed = candidates.Where(column => IsNodeHeading(column.Heading)).ToArray();
            return isAlone && candidates is [var only] ? only
                : headed is [var likeliest] ? likeliest
                : isAlone ? throw new InputException("ambiguous-columns", "Name the column of node names with 'node'.")
                : null;
        }
        if (
            time.Columns is not [var first, ..]
            || rest.Length != 2
            || candidates is not [var single]
            || single.Kind is ColumnKind.Time or ColumnKind.Clock
        )
            return null;
        return
            IsNodeHeading(single.Heading)
            || (isAlone && (first.HasRepeats || single.Texts.Length == first.Texts.Length))
            || (first.HasRepeats && time.Fields.Length == 1)
            ? single
            : null;
    }

    /// <summary>Row names from R or pandas, a column that numbers the rows, or one with neither a heading nor values.</summary>
    private static bool IsIndex(ColumnHead column, bool hasHeader) =>
        (hasHeader && IsIndexHeading(column.Heading) && (column.Heading.Length > 0 || column.Index == 0))
        || (column.Heading.Length == 0 && column.Kind == ColumnKind.Empty)
        || (column.Index <= (hasHeader ? 2 : 0) && CounterWords.Contains(column.Key) && column.CountsRows);
}
