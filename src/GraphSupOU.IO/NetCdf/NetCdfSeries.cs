namespace GraphSupOU.IO;

/// <summary>A series from a NetCDF file that follows the CF conventions: one variable, at stations or on a grid, through time.</summary>
internal sealed class NetCdfSeries(InputFile file, SeriesOptions options, Variable[] all)
{
    private const string Smaller = "Save a smaller region or a shorter period, as with xarray's sel.";

    /// <summary>No compression packs more bytes than this into one.</summary>
    private const int MostPacking = 1100;

    private readonly CfPlaces places = new(all);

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
                throw new InputException("too-large", Invariant($"It declares {cells:N0} values, far more than it can hold. Save it again."));
        }
        Variable Guarded(Variable variable) =>
            variable with
            {
                ReadCells = () =>
                {
                    RequireRoom(variable.Size);
                    return variable.ReadCells();
                },
            };
        return InputFile.Foreign(
            "It cannot be read as NetCDF, and may be cut off or damaged: download it again. If it is whole, it is big-endian or is "
                + "compressed with something other than zlib: convert it, as with nccopy -k cdf5.",
            () =>
            {
                using var tree = file.Start[0] == 'C' ? null : NetCdf4.Open(stream, file.Start);
                var variables = tree is null ? ClassicNetCdf.Variables(stream) : NetCdf4.Variables(tree, RequireRoom);
                return new NetCdfSeries(file, options, Array.ConvertAll(variables, Guarded)).ToPiece(isAlone);
            }
        );
    }

    /// <summary>Where a variable's cells lie at each place along some dimensions, with its others at fixed places or else the first.</summary>
    public static int[] Offsets(Variable variable, (string Name, long Length)[] dimensions, Dictionary<string, int> fixedAt)
    {
        int[] offsets = [fixedAt.Sum(each => each.Value * Stride(variable, each.Key))];
        foreach (var (name, length) in dimensions)
            offsets = [.. offsets.SelectMany(_ => Enumerable.Range(0, (int)length), (offset, place) => offset + place * Stride(variable, name))];
        return offsets;
    }

    private static int Stride(Variable variable, string dimension) =>
        Array.IndexOf(variable.Along, dimension) is >= 0 and var place
            ? (int)variable.Dimensions[(place + 1)..].Aggregate(1L, (size, each) => size * each.Length)
            : 0;

    private Piece ToPiece(bool isAlone)
    {
        var (variable, time) = Choose();
        var values = variable.Size > 0 ? variable.Numbers() : throw new InputException("no-data", "It has no times. Check that it was saved whole.");
        var along = time.Along[0];
        var stamps = CfTimes.Read(file, time, all);
        var fixedAt = Fixed(variable, along);
        var owners = RaggedOwners(along, stamps.Length);
        var free = owners is var (station, _) ? [station] : Array.FindAll(variable.Dimensions, each => each.Name != along && !fixedAt.ContainsKey(each.Name));
        RefuseLayers(variable, free);
        var (names, sites) = places.Nodes(free, fixedAt, variable.Name);
        var offsets = Offsets(variable, owners is null ? free : [], fixedAt);
        var stride = Stride(variable, along);
        var kept = owners is var (_, rows)
            ? [.. rows.Distinct()]
            : Chosen(names, node => Enumerable.Range(0, stamps.Length).All(t => double.IsNaN(values[offsets[node] + t * stride])), isAlone);
        var contents = new TableContents(
            Matrix.Create(owners is null ? kept.Length : 1, stamps.Length, (k, t) => values[offsets[owners is null ? kept[k] : 0] + t * stride]),
            [],
            row => $"step {row + 1} of '{time.Name}'"
        );
        GapMarkers.Blank(contents.Numbers, options.Missing);
        var nodeOfRow = owners is var (_, ofRow) ? Array.ConvertAll(ofRow, node => names[node]) : null;

        // The times are in UTC, but say so only when a local zone is asked for, so that days stay plain dates.
        var zoned = options.TimeZone is null ? stamps : Array.ConvertAll(stamps, stamp => stamp with { Offset = TimeSpan.Zero });
        var times = options.TimeColumns is ["none"] && nodeOfRow is null ? null : RowDates.Of(new(zoned), nodeOfRow, options, contents);
        return new(times, contents.Numbers, [.. kept.Select(node => names[node])], nodeOfRow, contents.Place)
        {
            Sites = sites is [] ? [] : [.. kept.Select(node => sites[node])],
            Variable = names is [var only] && only == variable.Name ? null : variable.Name,
        };
    }

    /// <summary>The variable of values, and that of its times. Coordinates, bounds and flags describe other variables, and are no choice.</summary>
    private (Variable Values, Variable Time) Choose()
    {
        var times = all.Where(each => each.Along.Length == 1 && CfTimes.AreIn(each) && options.TimeColumns.All(name => name == "none" || name == each.Name))
            .OrderByDescending(each => (each.Size > 1, each.Text("standard_name") == "time" || each.Text("axis") == "T", each.Name == each.Along[0], each.Size))
            .ToArray();
        Variable? TimeOf(Variable variable) => Array.Find(times, time => variable.Along.Contains(time.Along[0]));
        string[] describing = [.. all.SelectMany(each => $"{each.Text("coordinates")} {each.Text("bounds")} {each.Text("ancillary_variables")}".Split(' '))];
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
        places.Labels(dimension.Name) ?? [.. NodeNames.Numbered((int)dimension.Length)];

    /// <summary>Throws if the nodes would mix places with levels or members of an ensemble.</summary>
    private void RefuseLayers(Variable variable, (string Name, long Length)[] free)
    {
        string[] spatial = places.CoordinatesOn(variable.Along) is var (x, y, _) ? [.. x.Along, .. y.Along] : [];
        var layers = free.Where(each => !spatial.Contains(each.Name) && each.Name is not ("x" or "y"))
            .OrderBy(each => ColumnRoles.IsNodeHeading(each.Name))
            .ToArray();
        if (free.Length > 1 && layers is [var layer, ..] && LabelsOf(layer) is var labels)
            throw new InputException(
                "ambiguous-columns",
                $"At each place, '{variable.Name}' has several values along '{layer.Name}': {Wording.Names(labels)}. Keep one, such as with 'where: {layer.Name}={labels[0]}'."
            );
    }

    /// <summary>Where all stations' observations run along one dimension, that of the stations, and each observation's; or null.</summary>
    private ((string Name, long Length) Stations, int[] OfRow)? RaggedOwners(string along, int rows)
    {
        if (Array.Find(all, each => each.Text("sample_dimension") == along) is { } sizes && sizes.Numbers() is var counts)
            return counts.Sum() == rows
                ? (sizes.Dimensions[0], [.. counts.SelectMany((count, node) => Enumerable.Repeat(node, (int)count))])
                : throw new InvalidDataException();
        return Array.Find(all, each => each.Text("instance_dimension") != "" && each.Along.Contains(along)) is { } index
            ? (all.SelectMany(each => each.Dimensions).First(each => each.Name == index.Text("instance_dimension")),
                Array.ConvertAll(index.Numbers(), node => checked((int)node)))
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
        Check.All(Limits.CheckNodes(kept.Length)).Explain(message => $"{message} List them in 'columns', or save a smaller region.").OrThrow();
        return kept;
    }
}
