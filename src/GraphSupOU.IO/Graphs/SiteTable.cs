namespace GraphSupOU.IO;

/// <summary>The places of nodes, from a table with a column of names and two of coordinates.</summary>
internal static class SiteTable
{
    private static readonly string[] Latitudes = ["lat", "latitude", "breite", "breitengrad", "latitud"];
    private static readonly string[] Longitudes = ["lon", "long", "lng", "longitude", "laenge", "länge", "längengrad", "longitud"];
    private static readonly string[] Eastings = ["x", "easting", "east", "xcoord"];
    private static readonly string[] Northings = ["y", "northing", "north", "ycoord"];

    public static bool HasLatitudes(SmallTable table) => table.FindHeader(row => Coordinates(row.Cells)?.IsGeographic == true) >= 0;

    /// <summary>The sites. If the nodes of a series are given, its spelling is taken, and other rows need no coordinates.</summary>
    public static ValueList<Site> Read(InputFile file, SmallTable table, ValueList<string>? nodes)
    {
        var top = Math.Max(table.FindHeader(row => Coordinates(row.Cells) is not null), 0);

        // The US Geological Survey follows the header with a row of widths, such as 15s.
        TextRow[] rows =
        [
            .. table
                .Rows[(top + 1)..]
                .SkipWhile(row => row.Cells.All(cell => cell is [_, .., 's' or 'n' or 'd'] && Cells.IsInteger(cell[..^1]))),
        ];
        var header = SmallTable.OverRowNames(table.Rows[top], rows);
        if (Coordinates(header.Cells) is not var (x, y, isGeographic) || NameColumn(header, rows, [x, y], nodes) is not { } column)
            throw new InputException(
                "unknown-column",
                $"It needs a column of names, and lat and lon or x and y, but has {Wording.Names(header.Cells)}."
            );
        if (isGeographic && header.Cells.FirstOrDefault(cell => Cells.Words(cell).Intersect(Latitudes).Any()
            && Cells.Words(cell).Any(word => word is "min" or "minutes")) is { } minutes && !Latitudes.Contains(Cells.Key(header[y])))
            throw new InputException(
                "ambiguous-columns", $"It has minutes apart from degrees, in '{minutes}'. Give decimal degrees, headed lat and lon.");
        var names = NodeJoin.ByLetters([.. NodeJoin.Names(rows, column, nodes)], nodes ?? []);
        var kept = (nodes?.Except(names).Any() == false ? nodes.AsEnumerable() : names).ToHashSet();
        var wanted = rows.Zip(names, (row, name) => (Row: row, Name: name)).Where(pair => kept.Contains(pair.Name)).ToArray();
        var number = table.Numbers([.. wanted.Select(pair => pair.Row)], [x, y]);
        ValueList<Site> sites = [.. wanted.Select(pair => new Site(pair.Name, number(pair.Row, x), number(pair.Row, y), isGeographic))];
        Check.All(Site.Validate(sites)).OrThrow();
        if (!isGeographic && Cells.Key(header[x]) == "x" && LookLikeDegrees(sites))
            file.Warn(
                WarningCodes.LooksLikeDegrees,
                "Its x and y could be degrees, but were taken as places in a plane, so distances are in their unit and not in km. "
                    + "If they are degrees, head them lon and lat. If not, head them easting and northing."
            );
        return sites;
    }

    /// <summary>A heading is one of the words, or failing that holds one, as dec_lat_va does.</summary>
    public static (int X, int Y, bool IsGeographic)? Coordinates(string[] headings)
    {
        int Find(string[] words) =>
            Array.FindIndex(headings, cell => words.Contains(Cells.Key(cell))) is >= 0 and var whole
                ? whole
                : headings.Index().Where(cell => Cells.Words(cell.Item).Intersect(words).Any())
                    .OrderBy(cell => !Cells.Words(cell.Item).Contains("dec")).Select(cell => cell.Index).FirstOrDefault(-1);
        (int X, int Y, bool IsGeographic)[] kinds = [(Find(Longitudes), Find(Latitudes), true), (Find(Eastings), Find(Northings), false)];
        return kinds.Where(kind => kind.X >= 0 && kind.Y >= 0 && kind.X != kind.Y).Cast<(int, int, bool)?>().FirstOrDefault();
    }

    /// <summary>The column that names most of the series' nodes; or else one with a heading for names, or the first.</summary>
    private static int? NameColumn(TextRow header, TextRow[] rows, int[] coordinates, ValueList<string>? nodes) =>
        Enumerable
            .Range(0, header.Cells.Length)
            .Except(coordinates)
            .OrderByDescending(column => NodeJoin.Matches(rows, column, nodes))
            .ThenBy(column => Cells.Key(header[column]) is not ("name" or "node" or "id"))
            .ThenBy(column => !ColumnRoles.IsNodeHeading(header[column]))
            .Cast<int?>()
            .FirstOrDefault();

    /// <summary>Whether they are on the globe and have fractions, and are not in the square that drawings of graphs use.</summary>
    public static bool LookLikeDegrees(ValueList<Site> sites) =>
        sites.All(site => Math.Abs(site.X) <= 180 && Math.Abs(site.Y) <= 90)
        && sites.Any(site => !double.IsInteger(site.X) || !double.IsInteger(site.Y))
        && sites.Any(site => Math.Abs(site.X) > 1 || Math.Abs(site.Y) > 1);
}
