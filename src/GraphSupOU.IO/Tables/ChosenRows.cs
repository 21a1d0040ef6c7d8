namespace GraphSupOU.IO;

/// <summary>A condition of the option 'where', such as PARAM=1.</summary>
/// <param name="Name">A column's heading, or a dimension's name.</param>
/// <param name="Values">What it may hold.</param>
internal sealed record Condition(string Name, string[] Values)
{
    /// <summary>The conditions. Several on one name allow any of their values.</summary>
    public static Condition[] Of(SeriesOptions options) =>
        [
            .. options.Where.Select(text => text.Split('=', 2, StringSplitOptions.TrimEntries))
                .GroupBy(parts => parts[0], (name, all) => new Condition(name, [.. all.Select(parts => parts[1])])),
        ];

    /// <summary>Which of some cells meet it. 60 matches 00060 and 60.0. It is an error if none does.</summary>
    public bool[] MetBy(string[] cells)
    {
        var met = Cells.MapDistinct(
            cells, cell => Values.Any(value => value == cell || Timestamps.Number(value) == Timestamps.Number(cell)));
        return met.Contains(true) ? met : throw new InputException(
            "no-data",
            $"'{Name}' is never {Wording.Names(Values)}, only {Wording.Names(cells.Distinct())}. Correct 'where'.");
    }
}

/// <summary>The rows of a table that meet some conditions. Its first rows are still those of the whole table.</summary>
internal sealed class ChosenRows(Table table, Condition[] conditions) : Table
{
    public override ValueList<string> Headings => table.Headings;

    public override bool HasHeader => table.HasHeader;

    public override ValueList<string> Notes => table.Notes;

    public override Column Head(int column) => table.Head(column);

    public override TableContents Read(int[] valueColumns, int[] labelColumns)
    {
        var tested = conditions.Select(
            each => Labels.Span.IndexOf(each.Name) is >= 0 and var index ? index : throw ColumnRoles.Unknown(each.Name, Labels));
        var all = table.Read(valueColumns, [.. labelColumns, .. tested]);
        bool[][] met = [.. conditions.Select((each, k) => each.MetBy(all.Labels[labelColumns.Length + k].Texts))];
        int[] rows = [.. Enumerable.Range(0, met[0].Length).Where(row => met.All(each => each[row]))];
        if (rows is [])
            throw new InputException("no-data", "No row meets all the conditions in 'where'. Correct them.");
        return new(
            Matrix.Create(valueColumns.Length, rows.Length, (k, row) => all.Numbers[k, rows[row]]),
            Array.ConvertAll(all.Labels[..labelColumns.Length], column => column.At(rows)),
            row => all.Place(rows[row])
        );
    }
}
