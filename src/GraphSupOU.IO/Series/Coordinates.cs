namespace GraphSupOU.IO;

/// <summary>Coordinates that come with a series.</summary>
internal static class Coordinates
{
    /// <summary>The columns that are headed as longitude and latitude, or as x and y; or none.</summary>
    public static ColumnHead[] ColumnsAmong(ColumnHead[] columns)
    {
        var numeric = Array.FindAll(columns, column => column.Kind == ColumnKind.Number);
        return SiteTable.Coordinates(Array.ConvertAll(numeric, column => column.Heading)) is var (x, y, _) ? [numeric[x], numeric[y]] : [];
    }

    /// <summary>The name of a node that has none but its place, such as 50.25N_3.5W or x1000_y2500.</summary>
    public static string Name(Site site)
    {
        // Single precision turns 50.1 into 50.099998.
        static string Spell(double value) => Invariant($"{Math.Round(value, 4) + 0:0.####}");
        return site.IsGeographic
            ? $"{Spell(Math.Abs(site.Y))}{(site.Y < 0 ? 'S' : 'N')}_{Spell(Math.Abs(site.X))}{(site.X < 0 ? 'W' : 'E')}"
            : $"x{Spell(site.X)}_y{Spell(site.Y)}";
    }

    /// <summary>The function from a row to its place, with no name yet. An x and y that could be degrees are taken as such.</summary>
    public static Func<int, Site> Of(ColumnHead[] places)
    {
        var (x, y) = (places[0].Cells.Numbers, places[1].Cells.Numbers);
        var isGeographic = SiteTable.Coordinates([places[0].Heading, places[1].Heading])!.Value.IsGeographic
            || SiteTable.LookLikeDegrees([.. x.Zip(y, (east, north) => new Site("", east, north)).Distinct()]);
        return row => new Site("", x[row], y[row], isGeographic);
    }
}
