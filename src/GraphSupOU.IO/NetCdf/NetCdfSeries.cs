namespace GraphSupOU.IO;

/// <summary>A series from a NetCDF file that follows the CF conventions: one variable, at stations or on a grid, through time.</summary>
internal sealed class NetCdfSeries(InputFile file, SeriesOptions options, Variable[] all)
{
    private const string Smaller = "Save a smaller region or a shorter period, as with xarray's sel.";

    /// <summary>No compression packs more bytes than this into one.</summary>
    private const int MostPacking = 1100;

    public static bool IsIn(InputFile file) =>
        file.Start is [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..] or [0x89, (byte)'H', (byte)'D', (byte)'F', ..];

    public static Piece Read(InputFile file, SeriesOptions options, bool isAlone)
    {
        using var stream = File.OpenRead(file.Location);
        void RequireRoom(double cells)
        {
            Check.All(Limits.CheckCells(cells, "Its variable", Smaller)).OrThrow();
            InputFile.RequireRoom(Math.Min(2.5 * cells, Limits.Cells), Smaller);
            if (cells > 32e6 + (double)MostPacking * stream.Length)
                throw new InputException(
                    "too-large", Invariant($"It declares {cells:N0} values, far more than it can hold. Save it again."));
        }
        Variable Guarded(Variable variable) =>
            variable with
            {
                Encoding = TextFile.Named(options.Encoding),
                ReadCells = () =>
                {
                    RequireRoom(variable.Size);
                    return variable.ReadCells();
                },
            };
        return InputFile.Foreign(
            "It cannot be read here as NetCDF. Some valid NetCDF-4 files cannot: those that are big-endian, are not compressed with zlib, or "
                + "index an unlimited dimension in the newest way. Convert it, as with nccopy -k cdf5. If that fails too, it is cut off or damaged.",
            () =>
            {
                using var tree = file.Start[0] == 'C' ? null : NetCdf4.Open(stream, file.Start);
                var variables = tree is null ? ClassicNetCdf.Variables(stream) : NetCdf4.Variables(tree, RequireRoom);
                return new NetCdfSeries(file, options, Array.ConvertAll(variables, Guarded)).ToPiece(isAlone);
            }
        );
    }

    /// <summary>
    /// Where a variable's cells lie at each place along some dimensions, with its others at fixed places or else the first.
    /// </summary>
    public static int[] Offsets(Variable variable, (string Name, long Length)[] dimensions, Dictionary<string, int> fixedAt)
    {
        int[] offsets = [fixedAt.Sum(each => each.Value * Stride(variable, each.Key))];
        foreach (var (name, length) in dimensions)
            offsets = [.. offsets.SelectMany(
                _ => Enumerable.Range(0, (int)length), (offset, place) => offset + place * Stride(variable, name))];
        return offsets;
    }

    private static int Stride(Variable variable, string dimension) =>
        Array.IndexOf(variable.Along, dimension) is >= 0 and var place
            ? (int)variable.Dimensions[(place + 1)..].Aggregate(1L, (size, each) => size * each.Length)
            : 0;

    private Piece ToPiece(bool isAlone)
    {
        var (variable, time) = Choose();
        var places = PlacesOf(variable);
        var values = variable.Size > 0
            ? variable.Numbers()
            : throw new InputException("no-data", "It has no times. Check that it was saved whole.");
        var along = time.Along.Length == 1
            ? time.Along[0]
            : time.Along.OrderBy(each => new CfPlaces(all).Labels(each) is not null).ThenByDescending(time.LengthAlong).First();
        var stamps = CfTimes.Read(file, time, all);
        var fixedAt = Fixed(variable, along);
        var owners = Owners(time, along);
        var free = owners is var (station, _)
            ? [station]
            : Array.FindAll(variable.Dimensions, each => each.Name != along && !fixedAt.ContainsKey(each.Name));
        RefuseLayers(variable, free);
        var (names, sites) = places.Nodes(free, fixedAt, variable.Name);
        var offsets = Offsets(variable, owners is null ? free : [], fixedAt);

        // A slot with no time or no station is only reserved. A variable may end before the times do, if the rest was never written.
        int[] steps = [.. Enumerable.Range(0, stamps.Length).Where(step => stamps[step] is not null && owners?.OfRow[step] is not < 0)];
        var ofStep = Offsets(variable, time.Dimensions, []);
        var written = time.Along.Length == 1 ? variable.LengthAlong(along) : stamps.Length;
        double At(int column, int step) => step < written ? values[offsets[column] + ofStep[step]] : double.NaN;
        if (owners is null && Enumerable.Range(0, stamps.Length).Except(steps)
            .FirstOrDefault(step => offsets.Index().Any(each => !double.IsNaN(At(each.Index, step))), -1) is >= 0 and var timeless)
            throw new InputException(
                "invalid-time", $"Its variable '{time.Name}' has no value at step {timeless + 1}, where there are data. Correct it.");
        var ofRow = owners is var (_, ofSlot) ? Array.ConvertAll(steps, step => ofSlot[step]) : null;
        var kept = ofRow is not null
            ? [.. ofRow.Distinct()]
            : Chosen(names, node => steps.All(step => double.IsNaN(At(node, step))), isAlone);
        var contents = new TableContents(
            Matrix.Create(ofRow is null ? kept.Length : 1, steps.Length, (k, row) => At(ofRow is null ? kept[k] : 0, steps[row])),
            [],
            row => $"step {steps[row] + 1} of '{time.Name}'"
        );
        GapMarkers.Blank(contents.Numbers, options.Missing);
        var nodeOfRow = ofRow is null ? null : Array.ConvertAll(ofRow, node => names[node]);

        // Times with no offset are in UTC, but say so only when a local zone is asked for, so that days stay plain dates.
        var zoned = Array.ConvertAll(steps, step =>
            stamps[step]!.Value with { Offset = stamps[step]!.Value.Offset ?? (options.TimeZone is null ? null : TimeSpan.Zero) });
        var times = options.TimeColumns is ["none"] && nodeOfRow is null ? null : RowDates.Of(new(zoned), nodeOfRow, options, contents);
        return new(times, contents.Numbers, [.. kept.Select(node => names[node])], nodeOfRow, contents.Place)
        {
            Sites = sites is [] ? [] : [.. kept.Select(node => sites[node])],
            Variable = names is [var only] && only == variable.Name ? null : variable.Name,
            Unit = variable.Text("units"),
        };
    }

    /// <summary>The variables that a variable names as its coordinates come before any others.</summary>
    private CfPlaces PlacesOf(Variable variable) =>
        new([.. all.OrderByDescending(each => variable.Text("coordinates").Split(' ').Contains(each.Name))]);

    /// <summary>
    /// The variable of values, and that of its times. Coordinates, bounds and flags describe other variables, and are no choice.
    /// </summary>
    private (Variable Values, Variable Time) Choose()
    {
        var times = all.Where(each => each.Along.Length is 1 or 2 && !all.Any(other => other.Text("bounds") == each.Name)
            && CfTimes.AreIn(each) && options.TimeColumns.All(name => name == "none" || name == each.Name))
            .OrderByDescending(each => (each.Size > 1, each.Along.Length == 1, each.Text("standard_name") == "time"
                || each.Text("axis") == "T", each.Name == each.Along[0], each.Size))
            .ToArray();
        Variable? TimeOf(Variable variable) => Array.Find(times, time => time.Along.All(variable.Along.Contains));
        string[] describing =
            [.. all.SelectMany(each => $"{each.Text("coordinates")} {each.Text("bounds")} {each.Text("ancillary_variables")}".Split(' '))];
        var timed = Array.FindAll(all, each => !each.IsText && !CfTimes.AreIn(each) && TimeOf(each) is not null);
        if (timed is [])
            throw new InputException(
                "no-data",
                $"No variable runs along a time with units such as 'days since 2000-01-01'. It has {Wording.Names(all.Select(each => each.Name).DefaultIfEmpty("nothing"))}. "
                    + "Save it with one such dimension, outside any group, or as CSV."
            );
        var plain = Array.FindAll(timed, each =>
            !describing.Contains(each.Name) && each.Name != each.Along[0] && !each.Name.EndsWith("_bnds", StringComparison.Ordinal)
            && !each.Notes.Keys.Any(key => key is "flag_values" or "flag_masks" or "instance_dimension"));

        // A covariate in the series' own file is asked for as a column.
        var asked = options.ValueColumn ?? (options.Columns is [var column] && timed.Any(each => each.Name == column) ? column : null);
        var found = asked is not null
            ? Array.Find(timed, each => each.Name == asked) ?? throw new InputException(
                "unknown-column",
                $"It has no variable '{asked}' that runs along time, only {Wording.Names(timed.Select(each => each.Name))}. Correct 'value'.")
            : Array.Find(timed, each => each.Name.Equals(options.LikelyValue, StringComparison.OrdinalIgnoreCase))
                ?? (plain is [var only] ? only : timed is [var lone] ? lone : throw Several(plain is [] ? timed : plain));
        return (found, TimeOf(found)!);
    }

    private static InputException Several(Variable[] variables)
    {
        static string Described(Variable each) => $"'{each.Name}'{(each.Text("long_name") is { Length: > 0 } name ? $" ({name})" : "")}";
        return new(
            "ambiguous-columns",
            $"It holds several variables: {Wording.List(variables.Select(Described), 12)}. Choose one with 'value', such as 'value: {variables[0].Name}'."
        );
    }

    /// <summary>The place along each dimension that has only one, or that 'where' settles.</summary>
    private Dictionary<string, int> Fixed(Variable variable, string time)
    {
        var others = Array.FindAll(variable.Dimensions, each => each.Name != time);
        var fixedAt = others.Where(each => each.Length == 1).ToDictionary(each => each.Name, _ => 0);
        foreach (var condition in Condition.Of(options))
        {
            var dimension = others.Any(each => each.Name == condition.Name) && condition.Values.Length == 1
                ? others.First(each => each.Name == condition.Name)
                : throw new InputException(
                    "invalid-argument",
                    $"Here 'where' takes one place along a dimension of '{variable.Name}', which has {Wording.Names(variable.Along)}. To choose nodes, list them in 'columns'.");
            fixedAt[dimension.Name] = Array.IndexOf(condition.MetBy(LabelsOf(dimension)), true);
        }
        return fixedAt;
    }

    private string[] LabelsOf((string Name, long Length) dimension) =>
        new CfPlaces(all).Labels(dimension.Name) ?? [.. NodeNames.Numbered((int)dimension.Length)];

    /// <summary>Throws if the nodes would mix places with levels or members of an ensemble.</summary>
    private void RefuseLayers(Variable variable, (string Name, long Length)[] free)
    {
        string[] spatial = PlacesOf(variable).CoordinatesOn(variable.Along) is var (x, y, _) ? [.. x.Along, .. y.Along] : [];
        var layers = free.Where(each => !spatial.Contains(each.Name) && each.Name is not ("x" or "y"))
            .OrderBy(each => ColumnRoles.IsNodeHeading(each.Name))
            .ToArray();
        if (free.Length > 1 && layers is [var layer, ..] && LabelsOf(layer) is var labels)
            throw new InputException(
                "ambiguous-columns",
                $"At each place, '{variable.Name}' has several values along '{layer.Name}': {Wording.Names(labels)}. Keep one, such as with 'where: {layer.Name}={labels[0]}'."
            );
    }

    /// <summary>
    /// Where each station has times of its own: the dimension of the stations, and the station of each time or −1. Otherwise null.
    /// </summary>
    private ((string Name, long Length) Stations, int[] OfRow)? Owners(Variable time, string along)
    {
        static int Whole(double number, int otherwise) => double.IsNaN(number) ? otherwise : checked((int)number);
        if (Array.Find(time.Dimensions, each => each.Name != along) is { Name: not null } stations)
            return (stations,
                [.. Enumerable.Range(0, (int)time.Size).Select(slot => slot / Stride(time, stations.Name) % (int)stations.Length)]);
        if (Array.Find(all, each => each.Text("sample_dimension") == along) is { } sizes
            && Array.ConvertAll(sizes.Numbers(), count => Whole(count, 0)) is var counts)
        {
            var reserved = Enumerable.Repeat(-1, (int)time.Size - counts.Sum());
            return (sizes.Dimensions[0], [.. counts.SelectMany((count, node) => Enumerable.Repeat(node, count)), .. reserved]);
        }
        return Array.Find(all, each => each.Text("instance_dimension") != "" && each.Along.Contains(along)) is { } index
            ? (all.SelectMany(each => each.Dimensions).First(each => each.Name == index.Text("instance_dimension")),
                Array.ConvertAll(index.Numbers(), node => Whole(node, -1)))
            : null;
    }

    /// <summary>The nodes that the options choose. With no choice, those that never have a value, such as the sea, are left out.</summary>
    private int[] Chosen(string[] names, Func<int, bool> isEmpty, bool isAlone)
    {
        var index = NodeNames.Index(names);
        var wanted = options.Columns is [var column] && all.Any(each => each.Name == column) ? null : options.Columns;
        if (isAlone && (wanted ?? []).Concat(options.Exclude).FirstOrDefault(name => !index.ContainsKey(name)) is { } unknown)
            throw ColumnRoles.Unknown(unknown, names);
        int[] asked = [.. (wanted?.Intersect(names) ?? names).Except(options.Exclude).Select(name => index[name])];
        var kept = wanted is null ? Array.FindAll(asked, node => !isEmpty(node)) : asked;
        if (kept is [])
            throw new InputException("no-data", "Its variable has no values. Choose another with 'value', or check the download.");
        if (kept.Length < asked.Length)
            Piece.WarnOfEmpty(file, asked.Except(kept).Select(node => names[node]));
        Check.All(Limits.CheckNodes(kept.Length)).Explain(message => $"{message} List them in 'columns', or save a smaller region.")
            .OrThrow();
        return kept;
    }
}
