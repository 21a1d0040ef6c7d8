namespace GraphSupOU.IO;

/// <summary>The names and the coordinates of the stations or the cells of a grid, from the variables that describe them.</summary>
internal sealed class CfPlaces(Variable[] all)
{
    /// <summary>The variables of longitude and latitude, or else of x and y, that lie along some of these dimensions; or null.</summary>
    public (Variable X, Variable Y, bool IsGeographic)? CoordinatesOn(string[] dimensions)
    {
        var near = Array.FindAll(all, each => !each.IsText && !each.Along.Except(dimensions).Any());
        Variable? Marked(string name, string unit) =>
            Array.Find(near, each =>
                each.Text("standard_name") == name || Cells.Key(each.Text("units")).Replace("degrees", "degree") is var own
                    && (own == $"degree{unit}" || own == $"degree{unit[0]}"));
        if ((Marked("longitude", "east"), Marked("latitude", "north")) is ({ } east, { } north))
            return (east, north, true);
        return SiteTable.Coordinates([.. near.Select(each => each.Name is "rlon" or "rlat" ? each.Name == "rlon" ? "x" : "y" : each.Name)])
            is var (x, y, isGeographic) ? (near[x], near[y], isGeographic) : null;
    }

    /// <summary>
    /// What each place along a dimension is called: by a variable that is marked as its id, by its own variable, or by one of text. If none
    /// gives each a name of its own, null. A slot that is only reserved has no name, and gets its number.
    /// </summary>
    public string[]? Labels(string dimension) =>
        all.Where(each => each.Along is [var only] && only == dimension && (each.IsText || each.Name == dimension || IsId(each)))
            .OrderBy(each => each.Text("cf_role") == "timeseries_id" ? 0 : each.Name == dimension ? 1 : IsId(each) ? 2 : 3)
            .Select(each => each.Texts())
            .Where(names => names.Any(name => name != ""))
            .Select(names => names.Select((name, slot) => name != "" ? name : Invariant($"slot {slot + 1}")).ToArray())
            .Where(names => names.Distinct().Count() == names.Length)
            .OrderBy(names => (Cells.AreCounting(names), names.Any(name => name.StartsWith("slot ", StringComparison.Ordinal))))
            .FirstOrDefault();

    /// <summary>The name and any place of each node, where the nodes run along some dimensions, the last most quickly.</summary>
    /// <param name="dimensions">Those dimensions.</param>
    /// <param name="fixedAt">The place along each other dimension.</param>
    /// <param name="variable">The variable's name, which a lone node with no other takes.</param>
    public (string[] Names, Site[] Sites) Nodes((string Name, long Length)[] dimensions, Dictionary<string, int> fixedAt, string variable)
    {
        var count = (int)dimensions.Aggregate(1L, (size, each) => size * each.Length);
        double[] AtNodes(Variable coordinate)
        {
            var values = coordinate.Numbers();
            return Array.ConvertAll(NetCdfSeries.Offsets(coordinate, dimensions, fixedAt), offset => values[offset]);
        }
        var found = CoordinatesOn([.. dimensions.Select(each => each.Name), .. fixedAt.Keys]);
        var isSpatial = found is var (east, north, _) && dimensions.All(each => east.Along.Concat(north.Along).Contains(each.Name));
        Site[] sites = isSpatial && found is var (x, y, isGeographic)
            ? [.. AtNodes(x).Zip(AtNodes(y), (one, other) => new Site("", one, other, isGeographic))]
            : [];

        // A row of a grid has a variable of its own too, but that is a coordinate. One station keeps its name.
        bool IsStation(string dimension) => dimension != found?.X.Name && dimension != found?.Y.Name;
        var labels = dimensions is [var (only, _)] && IsStation(only) ? Labels(only)
            : dimensions is [] ? LoneName(fixedAt)
            : null;
        string[] byPlace = count > 1 ? Array.ConvertAll(sites, Coordinates.Name) : [];
        var names = labels
            ?? (byPlace.Distinct().Count() == count ? byPlace
                : count == 1 ? [variable]
                : [.. NodeNames.Numbered(count)]);
        return (names, sites);
    }

    private string[]? LoneName(Dictionary<string, int> fixedAt) =>
        Array.Find(all, each => IsId(each) && each.Along.All(fixedAt.ContainsKey) && each.Along.Length < 2) is { } id
        && id.Texts()[id.Along is [var along] ? fixedAt[along] : 0] is { Length: > 0 } name
            ? [name]
            : null;

    private static bool IsId(Variable variable) =>
        variable.Text("cf_role") == "timeseries_id" || HeadingHints.IsPlace(variable.Name);
}
