namespace GraphSupOU.IO;

/// <summary>
/// Reads a table whose times run across: a row for each node with a column for each date or year,
/// or a row for each year or day with a column for each month or hour. It becomes long form.
/// </summary>
internal static class TimesAcross
{
    /// <summary>The table's observations, or null if its times do not run across.</summary>
    public static Piece? Read(InputFile file, Table table, SeriesOptions options)
    {
        var isStated = options.Across == true;
        if (options.Across == false || (!isStated && (options.TimeColumns.Count > 0 || options.ValueColumn is not null)))
            return null;
        if ((TimeHeadings.Find(table.Headings, options) ?? DaysOfMonth(table)) is not { } across)
            return isStated ? throw Unclear("Its headings cannot be read as times. Give their pattern in 'time-format'.") : null;

        if (!isStated && options.ExpectedNodes?.Invoke()?.All(table.Headings.Contains) == true)
            return null;

        ColumnHead[] others =
        [
            .. Enumerable
                .Range(0, table.Headings.Count)
                .Except(across.Columns)
                .Select(i => new ColumnHead(i, table.Headings[i], table.Head(i))),
        ];
        var down = TimeSearch.Find(file, table, others, options with { TimeFormat = null }).Fields;

        // Years that head a table with times of its own are the names of nodes, and months or hours need a year or a day beside them.
        var needsTimeDown = across.Part != TimePart.Date && across.Part != TimePart.Year;
        var labels = others.Except(down.Select(field => field.Column)).Where(column => column.Kind != ColumnKind.Empty).ToArray();
        var node = FindNodes(labels, needsTimeDown, options);
        var places = options.NodeColumn is null && node?.Varies != true && Coordinates.ColumnsAmong(labels) is var pair
            && pair.Any(each => each.Varies)
            ? pair
            : [];
        if (needsTimeDown ? !CanFollow(across.Part, down) : node is null || (down.Length > 0 && !isStated))
            return isStated ? throw Unclear("Its rows need a column that names the node, or the year or day. Name it with 'node'.") : null;

        ColumnHead[] naming = places is [] && node is not null ? [node] : places;
        string[] unused = [.. labels.Except(naming).Select(column => column.Label)];
        file.Warn(
            WarningCodes.TimesAcross,
            $"The times run across, from '{table.Headings[across.Columns[0]]}' to '{table.Headings[across.Columns[^1]]}'"
                + $"{(naming is [] ? "" : $", and the nodes are named by {Wording.List(naming.Select(column => column.Label))}")}.{(unused.Length == 0 ? "" : $" Left out: {Wording.List(unused)}.")} "
                + "If that is wrong, set 'node', or 'across: false'."
        );
        if (across.Part == TimePart.Month)
            down = [down[0] with { Part = TimePart.Year }];
        return Unfold(file, table, across, needsTimeDown ? down : [], naming, options);
    }

    /// <summary>Whether a part refines the time that the rows give. Months follow only a lone column of years.</summary>
    private static bool CanFollow(TimePart part, TimeField[] down) =>
        part == TimePart.Month
            ? down is [{ Column: { IsWhole: true } years }] && years.Numbers.All(TimePart.Year.Allows)
            : down.Length > 0 && down[^1].Part.Next.Contains(part);

    private static InputException Unclear(string cause) => new("ambiguous-columns", $"'across' is set. {cause}");

    /// <summary>
    /// The column that names the nodes: the stated one, or else the first that has a name in every row and tells the most apart.
    /// </summary>
    private static ColumnHead? FindNodes(ColumnHead[] labels, bool isOptional, SeriesOptions options)
    {
        if (options.NodeColumn is { } name)
            return labels.FirstOrDefault(column => column.Heading == name)
                ?? throw ColumnRoles.Unknown(name, [.. labels.Select(column => column.Heading)]);
        return labels
            .Where(column =>
                column.IsText
                || ColumnRoles.IsNodeHeading(column.Heading)
                || (!isOptional && column is { Index: 0, IsWhole: true, Heading.Length: > 0 })
            )
            .Where(column => column.Texts.Length == column.Cells.Length)
            .OrderByDescending(column => (column.Texts.Distinct().Count(), column.IsText))
            .FirstOrDefault();
    }

    private static Piece Unfold(
        InputFile file, Table table, TimeHeadings across, TimeField[] down, ColumnHead[] naming, SeriesOptions options)
    {
        var read = table.Read(
            across.Columns,
            [.. down.Select(field => field.Column).Concat(naming).Select(column => column.Index)]
        );

        // A 25th hour is empty on all days but one, and so are the days that a month does not have.
        (int Row, int Column)[] cells =
        [
            .. from row in Enumerable.Range(0, read.Numbers.Columns)
            from column in Enumerable.Range(0, across.Columns.Length)
            where
                !(across.Texts[column] == "25:00" || (across.Part == TimePart.Day && column >= 28))
                || !double.IsNaN(read.Numbers[column, row])
            select (row, column),
        ];
        string[] Repeated(Column label) => Array.ConvertAll(cells, cell => label.Texts[cell.Row]);
        var headings = Column.OfText(Array.ConvertAll(cells, cell => across.Texts[cell.Column]));
        var contents = new TableContents(
            new Matrix(1, cells.Length, Array.ConvertAll(cells, cell => read.Numbers[cell.Column, cell.Row])),
            [.. read.Labels.Take(down.Length).Select(label => Column.OfText(Repeated(label))), headings],
            index => $"{read.Place(cells[index].Row)} under '{table.Headings[across.Columns[cells[index].Column]]}'"
        );
        var layout = new TimeLayout([
            .. down,
            new TimeField(new ColumnHead(0, "", Column.OfText([])), down.Length == 0 ? TimePart.Date : across.Part),
        ]);
        ValueList<string> name = [Path.GetFileNameWithoutExtension(file.Path)];
        if (naming.Length < 2)
            return Piece.Of(
                file, layout, contents, name, naming is [] ? Array.ConvertAll(cells, _ => name[0]) : Repeated(read.Labels[^1]), options);
        var placeOf = Coordinates.Of([.. naming.Zip(read.Labels[^2..], (head, all) => new ColumnHead(head.Index, head.Heading, all))]);
        var sites = Array.ConvertAll(cells, cell => placeOf(cell.Row));
        return Piece.Of(file, layout, contents, name, Cells.MapDistinct(sites, Coordinates.Name), options) with
        {
            Sites = [.. sites.Distinct().DistinctBy(Coordinates.Name)],
        };
    }

    /// <summary>Columns such as FLOW1 to FLOW31, whose last is empty in the five months of twelve that have no such day; or null.</summary>
    private static TimeHeadings? DaysOfMonth(Table table)
    {
        string[] days = [.. NodeNames.Numbered(31)];
        double Filled(int column) => (double)table.Head(column).Numbers.Count(double.IsFinite) / table.Head(column).Length;
        return table.Headings.Where(heading => heading.EndsWith("31", StringComparison.Ordinal))
            .Select(last => Array.ConvertAll(days, day => table.Headings.Span.IndexOf(last[..^2] + day)))
            .Where(columns => !columns.Contains(-1) && Filled(columns[30]) / Filled(columns[27]) is > 0.5 and < 0.67)
            .Select(columns => new TimeHeadings(TimePart.Day, columns, days))
            .FirstOrDefault();
    }
}
