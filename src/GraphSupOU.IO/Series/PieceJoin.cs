namespace GraphSupOU.IO;

/// <summary>Prepares the pieces of a series, one from each of several files, to be joined on time.</summary>
internal static class PieceJoin
{
    private static readonly string[] DataEndings = [".csv", ".tsv", ".txt", ".dat", ".rdb", ".gz", ".parquet", ".xlsx"];

    /// <summary>The files of a folder that may hold data, in the order of their names. Any other path stands for itself.</summary>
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
        var areSideBySide = DistinctTimes(pieces) < 0.75 * pieces.Sum(piece => DistinctTimes([piece]));
        var haveSameColumns = pieces.All(piece => piece.NodeOfRow is null && piece.Nodes == pieces[0].Nodes);
        if (areSideBySide && haveSameColumns && !areOneNodeEach)
            throw new InputException(
                "ambiguous-columns",
                $"They have the same columns for the same times: {Wording.Names(pieces[0].Nodes)}. If each file is one node, name its column with 'value'."
            );
        return
        [
            .. pieces.Zip(paths, (piece, path) =>
                piece with
                {
                    Nodes = areSideBySide && haveSameColumns ? [Stem(path)] : piece.Nodes,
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
