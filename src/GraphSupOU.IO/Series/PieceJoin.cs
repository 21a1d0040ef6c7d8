namespace GraphSupOU.IO;

/// <summary>Prepares the pieces of a series, one from each of several files, to be joined on time.</summary>
internal static class PieceJoin
{
    private static readonly string[] DataEndings = [".csv", ".tsv", ".txt", ".dat", ".rdb", ".gz", ".parquet", ".xlsx", ".nc", ".nc4"];

    /// <summary>
    /// The files of a folder that may hold data, and those of its partitions such as site=VAL. Any other path stands for itself.
    /// </summary>
    public static string[] Expand(string path) =>
        !Directory.Exists(path)
            ? [path]
            :
            [
                .. Directory
                    .EnumerateFiles(path, "*", new EnumerationOptions())
                    .Where(file =>
                        DataEndings.Contains(Path.GetExtension(file).ToLowerInvariant()) && Path.GetFileName(file)[0] is not ('.' or '~')
                    )
                    .Concat(Directory.EnumerateDirectories(path, "*=*",
                        new EnumerationOptions { AttributesToSkip = FileAttributes.ReparsePoint }).SelectMany(Expand))
                    .Order(StringComparer.Ordinal),
            ];

    /// <summary>
    /// The pieces with places that name their files. Files that each have one column under the same heading,
    /// for much the same times, hold one node each, which takes the file's name.
    /// </summary>
    public static Piece[] Named(string[] paths, Piece[] pieces)
    {
        var areOneNodeEach =
            pieces.All(piece => piece.Nodes.Count == 1) && pieces.DistinctBy(piece => piece.Nodes[0]).Count() < pieces.Length;
        var areSideBySide = AreSideBySide(pieces);
        var haveSameColumns = pieces.All(piece => piece.NodeOfRow is null && piece.Nodes == pieces[0].Nodes);
        string[] variables = [.. pieces[0].Nodes.Select(RepeatedHeader.Plain)];
        var haveSameVariables = pieces.All(
            piece => piece.NodeOfRow is null && piece.Nodes.Select(RepeatedHeader.Plain).SequenceEqual(variables));
        if (areSideBySide && (haveSameColumns ? !areOneNodeEach : haveSameVariables && variables.Length > 1))
            throw new InputException(
                "ambiguous-columns",
                $"They have the same columns for the same times: {Wording.Names(variables)}. If each file is one node, name its column with 'value'."
            );
        var measuring = pieces.Where(piece => piece.Variable is not null).SelectMany(piece => piece.Nodes, (piece, node) => (piece, node));
        foreach (var alike in measuring.GroupBy(each => each.node, each => each.piece))
            if (alike.DistinctBy(piece => piece.Variable).ToArray() is [_, _, ..] unlike && AreSideBySide(unlike))
                throw new InputException(
                    "ambiguous-columns",
                    $"They hold several variables for node '{alike.Key}': {Wording.Names(unlike.Select(piece => piece.Variable!))}. Name only the files of one."
                );
        if (pieces.Select(piece => piece.Variable).OfType<string>().Distinct(StringComparer.OrdinalIgnoreCase)
            .ToArray() is [_, _, ..] kinds)
            throw new InputException(
                "unlike-variables",
                $"The files give their values different names: {Wording.Names(kinds)}. Name only the files of one. If they are one variable in one unit, give it one name."
            );
        if (pieces.Select(piece => piece.Unit).Except([""]).DistinctBy(unit => string.Concat(Cells.Key(unit).Where(char.IsLetter)))
            .ToArray() is [_, _, ..] units)
            throw new InputException("unlike-variables", $"The files have different units: {Wording.Names(units)}. Convert them to one.");
        return
        [
            .. pieces.Zip(paths, (piece, path) =>
                piece with
                {
                    Nodes = haveSameColumns && areOneNodeEach && Partition(path) is [_, ..] name ? [name]
                        : areSideBySide && haveSameColumns ? [Stem(path)]
                        : piece.Nodes,
                    Place = row => $"{piece.Place(row)} of {Path.GetFileName(path)}",
                }
            ),
        ];
    }

    /// <summary>The times of all the pieces' rows, one piece after another.</summary>
    public static RowTimes Times(Piece[] pieces)
    {
        if (pieces is [var only])
            return only.Times ?? new RowNumbers(Vectors.Create(only.Rows, row => row + 1));
        static string Kind(Piece piece) =>
            piece.Times is not RowDates dates ? "plain numbers"
            : dates.Times.Any(time => time?.Kind == DateTimeKind.Utc) ? "times with a zone"
            : "times with no zone";
        if (pieces.FirstOrDefault(piece => Kind(piece) != Kind(pieces[0])) is { } odd)
            throw new InputException(
                "invalid-time",
                $"There are {Kind(pieces[0])} on {pieces[0].Place(0)}, but {Kind(odd)} on {odd.Place(0)}. Write them all one way, or set 'time-zone'."
            );
        var all = pieces.Select(piece => piece.Times).OfType<RowDates>().ToArray();
        return all.Length == 0
            ? new RowNumbers([.. pieces.SelectMany(piece => ((RowNumbers)piece.Times!).Numbers)])
            : new RowDates(
                [.. all.SelectMany(dates => dates.Times)],
                all.All(dates => dates.Clocks is not null) ? [.. all.SelectMany(dates => dates.Clocks!)] : null
            );
    }

    /// <summary>The options that gather files at different steps onto the longest, with the warning for that; or null.</summary>
    public static (SeriesOptions Options, string Warning)? CommonStep(string[] paths, Piece[] pieces, SeriesOptions options)
    {
        static TimeAxis? AxisOf(Piece piece)
        {
            DateTime[] times =
                [.. Calendar.AsMonths([.. (piece.Times as RowDates)?.Times.OfType<DateTime>().Distinct().Order().AsEnumerable() ?? []])];
            return times.Length >= Counting.FewestRows && Counting.Evenness(Array.ConvertAll(times, time => time.Ticks)) >= 0.7
                ? Calendar.Plain(times)
                : null;
        }
        if (pieces.Length < 2 || options.IsResampled || options.Calendar is CalendarRule.Clock or CalendarRule.Rows)
            return null;
        var steps = paths.Zip(pieces, (path, piece) => (Path: path, Axis: AxisOf(piece)))
            .Where(each => each.Axis is not null)
            .OrderBy(each => each.Axis!.DaysPerRow());
        if (steps.ToArray() is not [(var fine, { } finest), .., (var coarse, { } coarsest)]
            || coarsest.DaysPerRow() < 1.45 * finest.DaysPerRow())
            return null;
        var gathered = coarsest.Unit is TimeUnit.Months or TimeUnit.MonthEnds
            ? options with { ResampleMonths = (int)coarsest.Step }
            : options with
            {
                Resample = coarsest.Unit == TimeUnit.Ticks ? new TimeSpan(coarsest.Step) : TimeSpan.FromDays(1),
                ResampleFrom = coarsest.DaysPerRow() < 1 ? coarsest.Start : coarsest.Start.Date,
            };
        return (
            gathered,
            $"{Path.GetFileName(fine)} has a row every {Durations.Span(finest, 1)}, and {Path.GetFileName(coarse)} one every {Durations.Span(coarsest, 1)}. "
                + $"{(options.Aggregate is null ? "To gather all onto the longer step, set 'aggregate': sum for totals such as rain, or else mean." : "All were gathered onto the longer step.")}"
        );
    }

    /// <summary>The places of some nodes, if the pieces give them all.</summary>
    public static ValueList<Site> Sites(Piece[] pieces, ValueList<string> nodes)
    {
        var known = pieces.SelectMany(piece => piece.Sites.Zip(piece.Nodes, (site, node) => site with { Node = node })).ToLookup(
            site => site.Node);
        ValueList<Site> sites = [.. nodes.SelectMany(node => known[node].Take(1))];
        return sites.Count == nodes.Count && Site.Validate(sites) is null ? sites : [];
    }

    private static bool AreSideBySide(Piece[] pieces) => DistinctTimes(pieces) < 0.75 * pieces.Sum(piece => DistinctTimes([piece]));

    /// <summary>What the folders of a partitioned table say of a file, apart from its time.</summary>
    private static string Partition(string path) =>
        string.Join(' ',
            from folder in Path.GetDirectoryName(path)!.Split('/', '\\').Reverse().TakeWhile(folder => folder.Contains('=')).Reverse()
            let parts = folder.Split('=', 2)
            where !TimeSearch.IsName(parts[0])
            select Uri.UnescapeDataString(parts[1]));

    private static string Stem(string path) =>
        Path.GetFileNameWithoutExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path).Normalize();

    private static int DistinctTimes(Piece[] pieces) =>
        pieces
            .SelectMany(piece =>
                piece.Times is RowDates dates ? dates.Times.Select(time => (double)(time?.Ticks ?? 0)) : ((RowNumbers)piece.Times!).Numbers
            )
            .Distinct()
            .Count();
}
