namespace GraphSupOU.IO;

/// <summary>The observations in one file, before they are placed on a grid of times.</summary>
/// <param name="Times">When each row was measured, or null if the file does not say.</param>
/// <param name="Values">One row for each column of values.</param>
/// <param name="Nodes">The nodes: one for each column of values, or in long form those that the rows name.</param>
/// <param name="NodeOfRow">In long form, each row's node.</param>
/// <param name="Place">Where a row is in the file, such as "line 7".</param>
internal sealed record Piece(RowTimes? Times, Matrix Values, ValueList<string> Nodes, string[]? NodeOfRow, Func<int, string> Place)
{
    public int Rows => Values.Columns;

    /// <summary>The place of each node, in their order, or none.</summary>
    public ValueList<Site> Sites { get; init; } = [];

    /// <summary>What the values measure, if the nodes are not named for that.</summary>
    public string? Variable { get; init; }

    /// <summary>Reads a file of any format and layout.</summary>
    /// <param name="file">The file.</param>
    /// <param name="options">What to take from it.</param>
    /// <param name="isAlone">Whether it is the only file, and so must have every column that the options name.</param>
    public static Piece Read(InputFile file, SeriesOptions options, bool isAlone)
    {
        if (NetCdfSeries.IsIn(file))
            return NetCdfSeries.Read(file, options, isAlone);
        var table = Table.Open(file, options);
        var declared = GapMarkers.Declared(table.Notes);
        if (TimesAcross.Read(file, table, options) is { } turned)
        {
            GapMarkers.Believe(file, turned.Values, declared, []);
            return turned;
        }
        var roles = ColumnRoles.Of(file, table, options, isAlone);
        int[] timeColumns = [.. roles.Time.Columns.Select(column => column.Index)];
        var contents = table.Read(roles.Values, roles.Node is { } node ? [.. timeColumns, node] : timeColumns);
        var placeOf = roles.Sides?.Places is [_, _] places ? Coordinates.Of([.. places.Select(side => side.Column)]) : null;
        var nodes = roles.Node is not null ? contents.Labels[^1].Texts
            : roles.IsNamedByPlace ? Cells.MapDistinct([.. Enumerable.Range(0, contents.Numbers.Columns).Select(placeOf!)], Coordinates.Name)
            : null;
        if (nodes is null && options.Columns is null)
            WarnOfCounters(file, roles.Names, contents.Numbers);
        var sides = roles.Sides?.All ?? [];
        var times = WithZones(contents.Labels[..timeColumns.Length], sides, options);
        var piece = Of(file, roles.Time, contents with { Labels = times }, roles.Names, nodes, options);
        var firstRows = piece.NodeOfRow?.Index().DistinctBy(row => row.Item).Select(row => row.Index) ?? (piece.Nodes.Count == 1 ? [0] : []);
        var hasMarkers = GapMarkers.Believe(file, piece.Values, declared, sides);

        // A download has a column for everything that its agency might have measured.
        var isDownload = (sides.Length > 0 || hasMarkers) && nodes is null && options.Columns is null;
        return (isDownload ? piece.WithoutEmptyNodes(file) : piece) with
        {
            Sites = placeOf is null ? [] : [.. firstRows.Select(placeOf)],
            Variable = nodes is null ? null : RepeatedHeader.Plain(table.Headings[roles.Values[0]]),
        };
    }

    /// <summary>
    /// From the values, with the columns of the time as labels. The names are those of the values, unless each row has its node.
    /// </summary>
    public static Piece Of(
        InputFile file,
        TimeLayout time,
        TableContents contents,
        ValueList<string> names,
        string[]? nodes,
        SeriesOptions options
    )
    {
        if (contents.Numbers.Columns == 0)
            throw new InputException("no-data", "It has no rows of data. Check that it was saved whole.");
        GapMarkers.Blank(contents.Numbers, options.Missing);
        nodes = nodes is null ? null : Cells.MapDistinct(nodes, Cells.Name);
        var stamps = time.Fields.Length == 0 ? null : time.Read(file, contents.Labels, nodes, options, contents.Place);
        if (stamps is null && time.Columns is [var column] && column.Key.StartsWith("dat", StringComparison.Ordinal))
            file.Warn(
                "no-timestamps",
                $"{column.Label} holds plain numbers, so the rows are ordered by it but have no timestamps. To have them, save it as dates "
                    + "such as 2024-01-31, or set 'time-format: excel' if it counts days as Excel does."
            );
        RowTimes? times =
            stamps is not null ? RowDates.Of(stamps, nodes, options, contents)
            : time.Fields.Length > 0 ? new RowNumbers(contents.Labels[0].Numbers)
            : null;
        return new Piece(times, contents.Numbers, nodes is null ? names : [.. nodes.Distinct()], nodes, contents.Place);
    }

    public static void WarnOfEmpty(InputFile file, IEnumerable<string> nodes) =>
        file.Warn("empty-nodes", $"These never have a value, and were left out: {Wording.Names(nodes)}.");

    private Piece WithoutEmptyNodes(InputFile file)
    {
        int[] kept = [.. Enumerable.Range(0, Nodes.Count).Where(node => Values.RowSpan(node).ContainsAnyExcept(double.NaN))];
        if (kept.Length == 0 || kept.Length == Nodes.Count)
            return this;
        ValueList<string> names = [.. kept.Select(node => Nodes[node])];
        WarnOfEmpty(file, Nodes.Except(names));
        return this with { Nodes = names, Values = Matrix.Stack([.. kept.Select(node => Values.View.RowRange(node, 1))]) };
    }

    /// <summary>The times, each with the name of its zone if a column gives that and the clocks change.</summary>
    private static Column[] WithZones(Column[] times, SideColumn[] sides, SeriesOptions options) =>
        options is { TimeZone: null, TimeFormat: null, Aggregate: null }
        && times is [{ IsTyped: false, Texts: var texts }]
        && texts[0].Contains(':')
        && Timestamps.Parse(texts[0], DateOrder.YearFirst) is { Offset: null, ZoneName: null }
        && sides.FirstOrDefault(side => side.Role == SideRole.Zone && side.Column.Varies) is { } zones
            ? [Column.OfText([.. texts.Zip(zones.Column.Cells.Texts, (time, zone) => $"{time} {zone}")])]
            : times;

    private static void WarnOfCounters(InputFile file, ValueList<string> names, Matrix values)
    {
        string[] counters = [.. names.Where((_, node) => Counting.CountsLikeClock(values.RowSpan(node)))];
        if (counters.Length > 0 && names.Count > 1)
            file.Warn(
                "counting-column",
                $"These columns count like a clock, and were read as nodes: {Wording.Names(counters)}. "
                    + "If they give the time, name them with 'time'; or leave them out with 'exclude'."
            );
    }
}
