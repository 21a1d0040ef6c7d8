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

    /// <summary>Their unit, if the file states one.</summary>
    public string Unit { get; init; } = "";

    /// <summary>The values that the file said were no measurements, in their places and with NaN elsewhere; or null.</summary>
    public Matrix? Declared { get; init; }

    /// <summary>Reads a file of any format and layout.</summary>
    /// <param name="file">The file.</param>
    /// <param name="options">What to take from it.</param>
    /// <param name="isAlone">Whether it is the only file, and so must have every column that the options name.</param>
    public static Piece Read(InputFile file, SeriesOptions options, bool isAlone)
    {
        if (NetCdfSeries.IsIn(file))
            return NetCdfSeries.Read(file, options, isAlone);
        var table = Table.Open(file, options);
        Piece Believed(Piece piece, SideColumn[] sides, int[] columns) =>
            options.Suspect == SuspectRule.Keep ? piece : GapMarkers.Believe(piece, table.Notes, sides, columns);
        if (TimesAcross.Read(file, table, options) is { } turned)
            return Believed(turned, [], []);
        var roles = ColumnRoles.Of(file, table, options, isAlone);
        int[] timeColumns = [.. roles.Time.Columns.Select(column => column.Index)];
        var contents = table.Read(roles.Values, roles.Node is { } node ? [.. timeColumns, node] : timeColumns);
        var placeOf = roles.Sides?.Places is [_, _] places ? Coordinates.Of([.. places.Select(side => side.Column)]) : null;
        var nodes = roles.Node is not null ? contents.Labels[^1].Texts
            : roles.IsNamedByPlace ? Cells.MapDistinct(
                [.. Enumerable.Range(0, contents.Numbers.Columns).Select(placeOf!)], Coordinates.Name)
            : null;
        var sides = roles.Sides?.All ?? [];
        var times = WithZones(contents.Labels[..timeColumns.Length], sides, options);
        var piece = Of(file, roles.Time, contents with { Labels = times }, roles.Names, nodes, options);
        piece = Believed(piece, sides, roles.Values);
        if (nodes is null && options.Columns is null)
        {
            piece = piece.Without(node => Counting.IsClockOrCounter(piece.Values.RowSpan(node)), names => file.Warn(
                WarningCodes.IgnoredColumns,
                $"These columns count like a clock, and were left out: {Wording.Names(names)}. "
                    + "If they give the time, name them with 'time'. If they are nodes, list all the nodes in 'columns'."));

            // A download has a column for everything that its agency might have measured.
            if (sides.Length > 0 || piece.Declared is not null)
                piece = piece.Without(node => !piece.Values.RowSpan(node).ContainsAnyExcept(double.NaN), names => WarnOfEmpty(file, names));
        }
        var firstRows = piece.NodeOfRow?.Index().DistinctBy(row => row.Item).Select(row => row.Index)
            ?? (piece.Nodes.Count == 1 ? [0] : []);
        return piece with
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
        nodes = nodes is null ? null : LongForm.OneSpelling(file, Cells.MapDistinct(nodes, Cells.Name), contents.Labels);
        var stamps = time.Fields.Length == 0 ? null : time.Read(file, contents.Labels, nodes, options, contents.Place);
        if (stamps is null && time.Columns is [var column]
            && (column.Key.StartsWith("dat", StringComparison.Ordinal) || column.Numbers is [> 10_000, ..]))
            file.Warn(
                WarningCodes.NoTimestamps,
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
        file.Warn(WarningCodes.EmptyNodes, $"These never have a value, and were left out: {Wording.Names(nodes)}.");

    /// <summary>The piece without some of its nodes, whose names are told; unless that would leave none.</summary>
    private Piece Without(Func<int, bool> isLeftOut, Action<IEnumerable<string>> tell)
    {
        int[] kept = [.. Enumerable.Range(0, Nodes.Count).Where(node => !isLeftOut(node))];
        if (kept.Length == 0 || kept.Length == Nodes.Count)
            return this;
        ValueList<string> names = [.. kept.Select(node => Nodes[node])];
        tell(Nodes.Except(names));
        Matrix Kept(Matrix all) => Matrix.Stack([.. kept.Select(node => all.View.RowRange(node, 1))]);
        return this with { Nodes = names, Values = Kept(Values), Declared = Declared is null ? null : Kept(Declared) };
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
}
