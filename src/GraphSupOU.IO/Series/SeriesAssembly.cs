namespace GraphSupOU.IO;

/// <summary>Puts the cells of one or more files into their rows and nodes, and reports what is repeated or absent.</summary>
internal sealed class SeriesAssembly
{
    /// <summary>Even where a node may have no values at all, no more than this share of the times may have no row.</summary>
    private const double MostAbsent = 0.99;

    private readonly InputFile file;
    private readonly SeriesOptions options;
    private readonly Piece[] pieces;
    private readonly TimeGrid grid;

    /// <summary>Rows are numbered through all the pieces. These are the numbers of their first rows.</summary>
    private readonly int[] firstRows;

    private readonly List<SuspectValue> suspects = [];

    /// <summary>The steps that some node saw only in part.</summary>
    private readonly SortedSet<int> partial = [];

    public SeriesAssembly(InputFile file, SeriesOptions options, Piece[] pieces)
    {
        this.file = file;
        this.options = options;
        this.pieces = pieces;
        firstRows = [.. pieces.Select((_, i) => pieces.Take(i).Sum(piece => piece.Rows))];
        grid = TimeGrid.Of(file, PieceJoin.Times(pieces), options, Place);
    }

    private Aggregation? Rule => options.Aggregate ?? (options.IsResampled ? Aggregation.Mean : null);

    /// <summary>The series. Its nodes keep the order in which they first appear.</summary>
    /// <param name="isAlone">Whether there is one file. In wide form its columns have then been chosen already.</param>
    public ScreenedSeries Build(bool isAlone)
    {
        var only = isAlone && pieces is [{ NodeOfRow: null } wide] ? wide : null;
        var names = only?.Nodes ?? ChosenNodes();
        var isInOrder = grid.Length == grid.Slots.Length && grid.Slots.Index().All(slot => slot.Item == slot.Index);
        InputFile.RequireNames(names);
        return Finish(names, only is { Declared: null } && isInOrder && Rule is null ? only.Values : Gather(names));
    }

    private ValueList<string> ChosenNodes()
    {
        string[] present = [.. pieces.SelectMany(piece => piece.Nodes).Distinct()];

        // In wide form the columns to leave out are gone already.
        var mustExist = (options.Columns ?? []).Concat(pieces.All(piece => piece.NodeOfRow is not null) ? options.Exclude : []);
        if (mustExist.Except(present).FirstOrDefault() is { } unknown)
            throw ColumnRoles.Unknown(unknown, present);
        ValueList<string> names = options.Columns ?? [.. present.Except(options.Exclude)];
        Check.All(NodeNames.Validate(names)).OrThrow();
        return names;
    }

    /// <summary>The cells of each node: a piece, one of its columns of values, and the kept rows of it that belong to the node.</summary>
    private ILookup<string, Source> Sources()
    {
        IEnumerable<Source> Of(Piece piece, int index)
        {
            int[] kept = [.. Enumerable.Range(0, piece.Rows).Where(row => grid.Slots[firstRows[index] + row] >= 0)];
            return piece.NodeOfRow is { } nodes
                ? kept.GroupBy(row => nodes[row]).Select(rows => new Source(rows.Key, index, 0, [.. rows]))
                : piece.Nodes.Select((node, column) => new Source(node, index, column, kept));
        }
        return pieces.SelectMany(Of).ToLookup(source => source.Node);
    }

    private Matrix Gather(ValueList<string> names)
    {
        var sources = Sources();
        var used = names.SelectMany(name => sources[name]).DistinctBy(source => source.Rows);
        ReportAbsentRows([
            .. used.SelectMany(source => source.Rows.Select(row => firstRows[source.Piece] + row)).OrderBy(row => grid.Slots[row]),
        ]);
        InputFile.RequireRoom((double)names.Count * grid.Length, "Choose fewer nodes or a shorter range of time.");

        var values = new Matrix(names.Count, (int)grid.Length);
        Array.Fill(values.Data, double.NaN);
        var counts = new int[values.Columns];
        var lastRowAt = new int[values.Columns];
        var arePaced = options.IsResampled && pieces.All(PartialSteps.AreRegular);
        var isRepeat = new bool[grid.Slots.Length];
        for (var node = 0; node < names.Count; node++)
        {
            Array.Clear(counts);
            Array.Fill(lastRowAt, -1);
            foreach (var source in sources[names[node]])
                foreach (var (rowInPiece, value) in source.Rows.Zip(Screened(source)))
                {
                    var row = firstRows[source.Piece] + rowInPiece;
                    var slot = (int)grid.Slots[row];
                    if (lastRowAt[slot] >= 0 && Rule is null)
                        throw Repeated(lastRowAt[slot], row, source);
                    isRepeat[row] |= lastRowAt[slot] >= 0;
                    lastRowAt[slot] = row;
                    if (!double.IsNaN(value))
                        values[node, slot] = ++counts[slot] == 1 ? value : Merged(values[node, slot], value, counts[slot]);
                }
            foreach (var step in arePaced ? PartialSteps.Of(counts, options) : [])
            {
                values[node, step] = double.NaN;
                partial.Add(step);
            }
        }
        if (!options.IsResampled && isRepeat.Count(repeats => repeats) is > 0 and var merged)
            file.Warn(WarningCodes.MergedRows, $"{merged} rows repeat a time and were merged with it.");
        return values;
    }

    /// <summary>A source's values. Those that are to be merged are screened first, since a mean would hide a marker.</summary>
    private double[] Screened(Source source)
    {
        var piece = pieces[source.Piece];
        var values = new Matrix(1, source.Rows.Length, Array.ConvertAll(source.Rows, row => piece.Values[source.Column, row]));
        int SlotOf(int row) => (int)grid.Slots[firstRows[source.Piece] + row];
        suspects.AddRange(
            from row in piece.Declared is null ? [] : source.Rows
            where !double.IsNaN(piece.Declared![source.Column, row])
            select new SuspectValue(SlotOf(row), source.Node, piece.Declared![source.Column, row], SuspectReason.Declared));
        if (Rule is not null && options.Suspect == SuspectRule.Gap)
            suspects.AddRange(
                Screening.Blank(values, [source.Node]).Select(suspect => suspect with { Row = SlotOf(source.Rows[suspect.Row]) }));
        return values.Data;
    }

    /// <summary>What a number of values come to, given what those before the last came to.</summary>
    private double Merged(double before, double last, int count) =>
        Rule switch
        {
            Aggregation.Mean => before + (last - before) / count,
            Aggregation.Sum => before + last,
            Aggregation.First => before,
            _ => last,
        };

    /// <summary>The error for two rows with one time. Where many times repeat, merging would average away what tells them apart.</summary>
    private InputException Repeated(int earlier, int row, Source source)
    {
        var isLong = pieces[source.Piece].NodeOfRow is not null;
        var times = source.Rows.Select(each => grid.Slots[firstRows[source.Piece] + each]).Distinct().Count();
        var advice =
            source.Rows.Length >= Counting.FewestRows
                && (times < 0.6 * source.Rows.Length || times < 0.98 * source.Rows.Length - Counting.FewestRows)
                ? "Many times repeat, so another column must tell the rows apart. If it gives the hour or period, list all the columns of "
                    + $"the time in 'time'. If it names the node, set 'node'{(isLong ? "" : " and 'value'")}. If it names a variable, keep one with 'where'."
            : IsClockChange(grid.Slots[row])
                ? "That looks like the hour that a clock change repeats: set 'time-zone', such as Europe/Berlin. "
                    + "Only if it is not, remove one or merge them with 'aggregate'."
            : "Remove one, or if they measure the same thing, merge them with 'aggregate' (mean, sum, first or last).";
        return new InputException(
            "duplicate-time",
            $"The time {When(grid.Slots[row])} is on both {Place(earlier)} and {Place(row)}{(isLong ? $" for node '{source.Node}'" : "")}. {advice}"
        );
    }

    private void ReportAbsentRows(int[] rows)
    {
        var gaps = Enumerable
            .Range(1, Math.Max(rows.Length - 1, 0))
            .Select(i => (Row: rows[i], Length: grid.Slots[rows[i]] - grid.Slots[rows[i - 1]] - 1))
            .Where(gap => gap.Length > 0)
            .ToArray();
        if (gaps.Length == 0)
            return;
        var (absent, longest) = (gaps.Sum(gap => gap.Length), gaps.MaxBy(gap => gap.Length));
        var start = grid.Slots[longest.Row] - longest.Length;
        var found = $"{absent} of {grid.Length} times have no row; the longest gap starts at {When(start)}, before {Place(longest.Row)}.";
        var raise = absent <= MostAbsent * grid.Length ? ", or raise 'max-missing'" : "";
        if (absent > Math.Min(options.MaxMissing, MostAbsent) * grid.Length)
            throw new InputException(
                "too-many-missing",
                grid.Axis is null
                    ? $"{found} If these numbers spell dates, give their pattern in 'time-format', such as %d%m%Y. If they only order the rows, "
                        + $"set 'calendar: rows'. If the rows really are absent, keep a range with 'from' and 'to'{raise}."
                    : $"{found} Correct the times, 'resample' onto a longer step, or keep a range with 'from' and 'to'{raise}. "
                        + "If nothing happens between the rows, as between trading sessions, set 'calendar: rows' or 'time: none'."
            );
        file.Warn(
            WarningCodes.AbsentRows,
            $"{found} They count as missing.{(IsClockChange(start) ? " If a clock change skipped that hour, set 'time-zone'." : "")}"
        );
    }

    private ScreenedSeries Finish(ValueList<string> names, Matrix values)
    {
        if (Rule is null && options.Suspect == SuspectRule.Gap)
            suspects.AddRange(Screening.Blank(values, names));
        var series = TimeSeries.FromColumns(names, values, options.Delta, grid.Axis).OrThrow();
        if (suspects.Count > 0)
            file.Warn(WarningCodes.SuspectValues, Screening.Describe(suspects, row => When(row)));
        var first = 0;
        if (partial.Count > 0)
        {
            bool IsLost(int step) => partial.Contains(step) && values.Column(step).All(double.IsNaN);
            first = IsLost(0) ? 1 : 0;
            series = series.Slice(first, series.Rows - first - (IsLost(series.Rows - 1) ? 1 : 0)).OrThrow();
            file.Warn(
                WarningCodes.PartialSums,
                $"These steps were seen only in part, and so are gaps or were left out: {Wording.List(partial.Select(step => When(step)), 4)}.");
        }
        var gappy = Enumerable
            .Range(0, names.Count)
            .Where(node => series.Missing[node] > 0)
            .OrderByDescending(node => series.Missing[node])
            .ToArray();
        string Share(int node) => Invariant($"'{names[node]}' ({100.0 * series.Missing[node] / series.Rows:0.0#}%)");
        if (Array.FindAll(gappy, node => series.Missing[node] > options.MaxMissing * series.Rows) is [_, ..] worst)
            throw new InputException(
                "too-many-missing",
                Invariant($"More than {100 * options.MaxMissing:0.#}% of the values are missing at {Wording.List(worst.Select(Share))}. ")
                    + "Leave those nodes out with 'exclude', keep a range with 'from' and 'to', or raise 'max-missing'."
            );
        if (gappy.Length > 0)
            file.Warn(
                WarningCodes.MissingValues,
                $"{(gappy.Sum(node => series.Missing[node]) is > 1 and var count ? Invariant($"{count:N0} values are") : "One value is")} missing, at {Wording.List(gappy.Select(Share), 5)}. Gaps are filled from what the values around them imply."
            );
        return new(series, [.. suspects.Select(suspect => suspect with { Row = suspect.Row - first })]);
    }

    private string When(long slot) => grid.Axis?.Format(slot) ?? $"step {slot + 1}";

    private string Place(int row)
    {
        var piece = Array.FindLastIndex(firstRows, first => first <= row);
        return pieces[piece].Place(row - firstRows[piece]);
    }

    /// <summary>
    /// Whether a time falls in the small hours of a weekend, or the hour before them, in a month in which clocks are changed.
    /// </summary>
    private bool IsClockChange(long slot) =>
        grid.Axis is { IsDaily: false } axis
        && axis.At(slot) is { Kind: not DateTimeKind.Utc, Month: 3 or 4 or 9 or 10 or 11 } time
        && time.AddHours(2) is { DayOfWeek: DayOfWeek.Sunday or DayOfWeek.Monday, Hour: <= 5 };

    private sealed record Source(string Node, int Piece, int Column, int[] Rows);
}
