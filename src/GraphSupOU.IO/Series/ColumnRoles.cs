namespace GraphSupOU.IO;

/// <summary>What each column of a series file is for.</summary>
/// <param name="Time">The columns that together give the time.</param>
/// <param name="Values">The columns of numbers.</param>
/// <param name="Names">Their names.</param>
internal sealed record ColumnRoles(TimeLayout Time, int[] Values, ValueList<string> Names)
{
    private static readonly string[] NodeWords =
    [
        .. "node station site sensor location id name variable bus zone series uniqueid nodeid".Split(' '),
        .. "stn stationid stationsid siteid siteno sensorid locationid zoneid".Split(' '),
    ];
    private static readonly string[] CounterWords = ["", .. "x x1 row rowid id no nr n obs index".Split(' ')];

    private static readonly string[] CalendarWords = "year month day hour minute week weekday quarter dayofweek dayofyear doy".Split(' ');

    /// <summary>In long form, the column of node names.</summary>
    public int? Node { get; private init; }

    /// <summary>In long form, whether coordinates name the nodes in place of a column.</summary>
    public bool IsNamedByPlace { get; private init; }

    /// <summary>The columns that are no nodes, if any had to be read to tell.</summary>
    public SideColumns? Sides { get; private init; }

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
        var labels = table.Labels;
        ColumnHead Named(string name) =>
            labels.Span.IndexOf(name) is >= 0 and var index
                ? columns[index]
                : columns.FirstOrDefault(column => column.Heading == "" && name == Invariant($"{column.Index + 1}"))
                    ?? columns.FirstOrDefault(column =>
                        RepeatedHeader.Plain(column.Heading) is var plain && (plain == name || plain == RepeatedHeader.Plain(name)))
                    ?? throw Unknown(name, labels);

        // A flag's value is split at commas, which may have been part of one heading.
        var stated =
            string.Join(',', options.TimeColumns) is var joined && labels.Contains(joined) && joined != "" ? [joined] : options.TimeColumns;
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
                WarningCodes.IgnoredColumns,
                $"These columns are parts of the date, not nodes, and were left out: {Wording.Names(calendar.Select(column => column.Heading))}."
            );
        var rest = columns
            .Except(time.Columns)
            .Except(calendar)
            .Where(column => IsWanted(column) || !found.Columns.Contains(column))
            .Where(column => !options.Exclude.Contains(column.Heading) && !IsIndex(column, table.HasHeader))
            .Where(column => IsWanted(column) || Condition.Of(options).All(each => each.Name != labels[column.Index]))
            .ToArray();
        if (stated is [] && time.Fields.Length == 0 && rest.FirstOrDefault(column => column.ResemblesTimes) is { } unread)
            throw new InputException(
                "invalid-time",
                $"{unread.Label} looks like times, but cells such as {Cells.Show(unread.Texts.FirstOrDefault())} give no date. Set 'time' and 'time-format', "
                    + "such as %d.%m.%Y %H:%M. Or, if the rows are oldest first and none is absent, set 'time: none'."
            );

        var node = options.NodeColumn is { } name ? Named(name) : null;
        var value = options.ValueColumn is { } heading ? Named(heading) : null;
        ColumnHead[] plainly = [.. rest.Where(column => !column.IsText)];
        var names = table.HasHeader ? table.Headings : NodeNames.Numbered(plainly.Length);
        var areNamed = node is null && value is null && options.Columns?.Any(names.Contains) == true;
        if (!areNamed && PlainLongForm(time, [.. rest.Union(new[] { node, value }.OfType<ColumnHead>())], node, value) is { } plain)
            return plain;
        bool IsValues(ColumnHead column) =>
            column == value || column.Heading.Equals(options.LikelyValue, StringComparison.OrdinalIgnoreCase);
        var sides = new SideColumns(table, time, areNamed ? [] : [.. rest.Where(column => column != node)], IsValues);

        // A table of nothing but directions, or of few and whole numbers, is one of values all the same.
        ColumnHead[] numbers = [.. rest.Where(column => column != node && (areNamed || sides.Find(column) is null))];
        if (numbers.All(column => column.Kind == ColumnKind.Empty))
            numbers = [.. rest.Where(
                column => column != node && (sides.Find(column)?.Column ?? column) is { Kind: ColumnKind.Number, Varies: true })
                .Union(numbers).OrderBy(column => column.Index)];
        var roles = Long(file, table, time, sides, node, value, numbers, options, isAlone)
            ?? (value is null
                ? Wide(table, time, table.HasHeader ? numbers : Numbered(file, plainly, numbers, options.Exclude), options, isAlone)
                : Wide(time, [value], null));
        string[] unused =
        [
            .. from side in sides.All
               where side.Column.Index != roles.Node && !roles.Values.Contains(side.Column.Index)
               where !(roles.IsNamedByPlace && sides.Places.Contains(side))
               select $"{side.Column.Label} ({side.Role.InWords})",
        ];
        if (unused.Length > 0 && value is null)
            file.Warn(
                WarningCodes.IgnoredColumns,
                $"These columns are not nodes, and were left out: {Wording.List(unused, 12)}. "
                    + (roles.Node is null && !roles.IsNamedByPlace
                        ? "To choose the nodes, list them in 'columns'."
                        : "To choose, set 'node' and 'value'.")
            );
        return roles with { Sides = sides };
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
        catch (InputException fault) when (options.TimeColumns is ["none"] && fault.Code is "invalid-time" or "ambiguous-date")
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

    /// <summary>A time, a name and a number on each row, which the first rows are enough to show; or null.</summary>
    private static ColumnRoles? PlainLongForm(TimeLayout time, ColumnHead[] rest, ColumnHead? node, ColumnHead? value)
    {
        bool NamesNodes(ColumnHead column) =>
            column != value
            && column.Kind is not (ColumnKind.Time or ColumnKind.Clock)
            && (IsNodeHeading(column.Heading) ? column.IsWhole || column.Kind != ColumnKind.Number
                : column.IsText && time.Columns is [{ HasRepeats: true }] && !HeadingHints.IsCode(column));
        return time.Fields.Length > 0
            && rest.Length == 2
            && (node is null ? rest.Where(NamesNodes).ToArray() : [node]) is [var names]
            && rest.First(column => column != names) is { Kind: ColumnKind.Number } numbers
                ? new ColumnRoles(time, [numbers.Index], []) { Node = names.Index }
                : null;
    }

    /// <summary>The roles in long form with spare columns, or null if the table is in wide form.</summary>
    private static ColumnRoles? Long(
        InputFile file, Table table, TimeLayout time, SideColumns sides, ColumnHead? node, ColumnHead? value, ColumnHead[] numbers,
        SeriesOptions options, bool isAlone)
    {
        if (time.Fields.Length == 0)
            return node is null ? null : throw new InputException(
                "ambiguous-columns",
                $"A file in long form needs a column of times. Name it with 'time'. The file has {Wording.Names(table.Headings)}.");
        var hasOneValue = value is not null || numbers.Length == 1;
        var key = node is null ? LongForm.FindKey(sides, hasOneValue, options)
            : LongForm.Key.Of(new SideColumn(table.Whole([node])[0], SideRole.Text));
        var isStated = node is not null && value is not null;
        if (LongForm.SeveralSeries(sides, key, isStated) is var (several, areVariables))
        {
            if (!isStated || options.Aggregate is null || areVariables)
                throw new InputException("ambiguous-columns", several);
            file.Warn(WarningCodes.MergedRows, $"{several} As it is, they were merged.");
        }
        if (key is not null)
        {
            ColumnHead[] candidates = [.. numbers.Where(column => key.Columns.All(side => side.Column.Index != column.Index))];
            return new(time, [(value ?? LongForm.Value(table, candidates, key.Nodes, options)).Index], [])
            {
                Node = key.Columns is [var only] ? only.Column.Index : null,
                IsNamedByPlace = key.Columns.Length == 2,
            };
        }

        // One station's file keeps its column's heading, unless that would not do: it has none, or other files have their own.
        if (!hasOneValue || LongForm.Station(sides, time) is not { } station)
            return null;
        var isPlain = value is not null || options.Where.Count > 0 || sides.All.Length == 1;
        var namesIt = station.Role == SideRole.Text
            ? isPlain && (isAlone || IsNodeHeading(station.Heading))
            : !isAlone || !table.HasHeader || (isPlain && IsNodeHeading(station.Heading));
        return namesIt ? new(time, [(value ?? numbers[0]).Index], []) { Node = station.Column.Index } : null;
    }

    private static ColumnRoles Wide(Table table, TimeLayout time, ColumnHead[] columns, SeriesOptions options, bool isAlone)
    {
        if (table.HasHeader && isAlone && options.Exclude.FirstOrDefault(name => !table.Headings.Contains(name)) is { } unknown)
            throw Unknown(unknown, table.Headings);
        var wanted = isAlone ? options.Columns : options.Columns?.Intersect(columns.Select(column => column.Heading)).ToValueList();
        return Wide(time, columns, wanted is [] ? null : wanted);
    }

    /// <summary>
    /// The columns of a file with no header, named by their places among those of numbers, even if some of those are no nodes.
    /// </summary>
    private static ColumnHead[] Numbered(InputFile file, ColumnHead[] columns, ColumnHead[] nodes, ValueList<string> excluded)
    {
        file.Warn(
            WarningCodes.NoHeader,
            "It has no header, so the nodes are named 1, 2, … from the left. If its first row is names, set 'header: true'."
        );
        return
        [
            .. columns
                .Select((column, i) => column with { Heading = Invariant($"{i + 1}") })
                .Where(column => !excluded.Contains(column.Heading) && nodes.Any(node => node.Index == column.Index)),
        ];
    }

    private static ColumnRoles Wide(TimeLayout time, ColumnHead[] candidates, ValueList<string>? wanted)
    {
        var byName = candidates.ToLookup(column => column.Heading);
        IEnumerable<ColumnHead> Named(string name) =>
            byName.Contains(name) ? byName[name] : throw Unknown(name, [.. byName.Select(each => each.Key)]);
        var chosen = wanted?.SelectMany(Named).ToArray() ?? candidates;
        if (chosen.Length == 0)
            throw new InputException(
                "no-data",
                "It has no column of numbers. Check the 'delimiter', that the numbers carry no units, and that this is the series."
            );
        if (chosen.FirstOrDefault(column => column.Heading.Length == 0) is { } nameless)
            throw new InputException(
                "unknown-column",
                $"Column {nameless.Index + 1} has numbers but no heading. Give it one, or choose the nodes with 'columns'."
            );
        ValueList<string> names = [.. chosen.Select(column => column.Heading)];
        Check.All(NodeNames.Validate(names)).OrThrow();
        return new ColumnRoles(time, [.. chosen.Select(column => column.Index)], names);
    }

    /// <summary>Row names from R or pandas, a column that numbers the rows, or one with neither a heading nor values.</summary>
    private static bool IsIndex(ColumnHead column, bool hasHeader) =>
        (hasHeader && IsIndexHeading(column.Heading) && (column.Heading.Length > 0 || column.Index == 0))
        || (column.Heading.Length == 0 && column.Kind == ColumnKind.Empty)
        || (column.Index <= (hasHeader ? 2 : 0) && CounterWords.Contains(column.Key) && column.CountsRows);
}
