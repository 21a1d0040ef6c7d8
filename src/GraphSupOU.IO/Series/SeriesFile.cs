namespace GraphSupOU.IO;

/// <summary>Series from delimited text, Parquet, xlsx and NetCDF, and back to CSV and Parquet.</summary>
public static class SeriesFile
{
    /// <summary>
    /// Reads a series from a file, or from the files of a folder joined on time. The format is detected from the contents.
    /// </summary>
    public static Fin<Loaded<TimeSeries>> Read(string path, SeriesOptions? options = null, Execution? execution = null) =>
        ReadJoined([path], options, execution);

    /// <summary>Reads several files or folders, and joins them on time. Each may hold other nodes, other times, or both.</summary>
    public static Fin<Loaded<TimeSeries>> ReadJoined(IEnumerable<string> paths, SeriesOptions? options = null, Execution? execution = null)
    {
        using var scope = Work.Enter(execution);
        using var pipes = Pipes.Keep();
        string[] given = [.. paths];
        return Read(
            given.Length == 1 ? given[0] : Wording.List(given, 3),
            [.. given.SelectMany(PieceJoin.Expand)],
            given,
            options ?? new()
        );
    }

    /// <summary>Writes Parquet if the path ends in .parquet, and otherwise CSV. The file appears whole or not at all.</summary>
    public static Fin<Unit> Write(TimeSeries series, string path) =>
        AtomicFile.Write(path, stream => OutputTable.Of(series).Write(stream, path));

    /// <summary>Reads and joins files. Any that was not named, but found in a folder, is passed over if it is no series.</summary>
    internal static Fin<Loaded<TimeSeries>> Read(string label, string[] files, string[] named, SeriesOptions options)
    {
        var valid = InputFile.Guard(label, _ =>
            Check
                .All([
                    .. options.Problems,
                    Check.That(files.Length > 0, "no-data", $"There is no CSV, Parquet, xlsx or NetCDF file here. Check the path."),
                ])
                .OrThrow()
        );
        if (valid.IsFail)
            return (Error)valid;
        var read = Array.ConvertAll(files, path =>
            (Path: path, Piece: InputFile.Read(path, file => ReadPiece(file, options, files.Length == 1)))
        );
        if (files.Length > 1 && options.DateOrder is null && read.Any(each => each.Piece.Errors() is [{ Code: "ambiguous-date" }]))
        {
            // One short file cannot tell its days from its months, but the others may.
            var possible = new[] { DateOrder.DayFirst, DateOrder.MonthFirst }.Select(order =>
                Read(label, files, named, options with { DateOrder = order })
            );
            if (possible.Where(series => series.IsSucc).ToArray() is [var only])
                return only;
        }
        var strays = read.Where(each =>
                !named.Contains(each.Path) && each.Piece.Errors() is [{ Code: "no-data" or "empty-file" or "no-times" }]
            )
            .ToArray();
        var kept = strays.Length == read.Length ? read : [.. read.Where(each => !strays.Any(stray => stray.Path == each.Path))];
        string[] paths = [.. kept.Select(each => each.Path)];
        Fin<Loaded<TimeSeries>> Join(ValueList<Loaded<Piece>> loaded)
        {
            Piece[] pieces = [.. loaded.Select(piece => piece.Value)];
            if (PieceJoin.CommonStep(paths, pieces, options) is var (gathered, why))
                return options.Aggregate is null
                    ? new CodedError(WarningCodes.MixedSteps, $"{label}: {why}")
                    : Read(label, files, named, gathered).Map(
                        series => series with { Warnings = [new(WarningCodes.MixedSteps, why), .. series.Warnings] });
            return InputFile.Guard(files.Length == 1 ? files[0] : label, all =>
                {
                    foreach (var (path, piece) in paths.Zip(loaded))
                        foreach (var warning in piece.Warnings)
                            all.Warn(warning.Code, files.Length == 1 ? warning.Message : $"{Path.GetFileName(path)}: {warning.Message}");
                    if (strays.Length > 0)
                        all.Warn(
                            WarningCodes.SkippedFiles,
                            $"These files hold no series with times, and were left out: {Wording.Names(strays.Select(stray => Path.GetFileName(stray.Path)))}."
                        );
                    pieces = pieces.Length == 1 ? pieces : PieceJoin.Named(paths, pieces);
                    return new SeriesAssembly(all, options, pieces).Build(files.Length == 1);
                })
                .Map(read => new Loaded<TimeSeries>(read.Value.Series, read.Warnings)
                {
                    Sites = PieceJoin.Sites(pieces, read.Value.Series.Nodes),
                    Suspects = read.Value.Suspects,
                });
        }
        return kept.Select(each => each.Piece).Collect().Bind(Join);
    }

    private static Piece ReadPiece(InputFile file, SeriesOptions options, bool isAlone) =>
        Piece.Read(file, options, isAlone) is var piece && (isAlone || piece.Times is not null)
            ? piece
            : throw new InputException(
                "no-times",
                "It has no times, by which to join it to the other files. Name their column with 'time'."
            );
}
