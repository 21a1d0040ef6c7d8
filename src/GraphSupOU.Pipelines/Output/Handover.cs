namespace GraphSupOU.Pipelines;

/// <summary>
/// The renames by which an output folder passes from one run to the next. All that is old goes before anything new comes, so the folder
/// never holds parts of both. Only a file that is byte for byte a run's output is discarded; any other is kept under another name.
/// </summary>
internal sealed class Handover
{
    private readonly string folder;
    private readonly ValueList<string> written;
    private readonly List<(string From, string To)> departures = [];

    /// <summary>Plans the handover, and changes nothing yet. The folder must stay locked until it is carried out.</summary>
    /// <param name="folder">The output folder.</param>
    /// <param name="written">The new run's files, in the order in which they are to appear.</param>
    /// <param name="mayRemove">Whether a path is inside the folder, and no input.</param>
    /// <param name="bin">Where discarded files wait, in case the handover has to be undone.</param>
    public Handover(string folder, ValueList<string> written, Func<string, bool> mayRemove, string bin)
    {
        (this.folder, this.written) = (folder, written);
        var earlier = RunRecord.Read(folder);
        string[] listed = [.. earlier.Hashes.Keys.Where(Exists)];
        string[] inTheWay = [.. written.SelectMany(OutputFolder.WithFolders).Distinct().Where(Exists).Reverse()];
        string[] superseded = [.. listed.Where(IsSuperseded).Except(inTheWay).Where(mayRemove)];

        // run.json leaves last and comes first, so that whatever a kill leaves in the folder is on record.
        foreach (var path in inTheWay.Concat(superseded).OrderBy(path => path == RunRecord.Name))
            if (earlier.Owns(folder, path))
                departures.Add((InFolder(path), Path.Combine(bin, path)));
            else if (inTheWay.Contains(path))
            {
                var name = KeptFile.FreeName(folder, path, IsSpokenFor);
                departures.Add((InFolder(path), InFolder(name)));
                Warnings.Add(KeptFile.Notice(folder, path, name));
            }

        Staying = listed.Except(inTheWay).Except(superseded).ToDictionary(path => path, path => earlier.Hashes[path]);
        string[] leftOver = [.. earlier.Latest.Where(path => Staying.ContainsKey(path) && mayRemove(path) && !IsPipeline(path))];
        if (leftOver.Length > 0)
            Warnings.Add(
                new Warning(
                    WarningCodes.EarlierFiles,
                    $"These files in {folder} are the previous run's, not this one's: {Wording.Names(leftOver)}. "
                        + "Delete them if they are not needed, or give each run its own folder with --out."
                )
            );
    }

    /// <summary>The outputs of earlier runs that stay, such as a saved model, with their hashes.</summary>
    public IReadOnlyDictionary<string, string?> Staying { get; }

    public List<Warning> Warnings { get; } = [];

    /// <summary>Moves the old files out and the staged ones in. If a rename fails, those before it are undone.</summary>
    public void CarryOut(string staging)
    {
        var done = new Stack<(string From, string To)>();
        void Move(string from, string to)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(to)!);
            File.Move(from, to);
            done.Push((from, to));
        }

        try
        {
            // Where names ignore case, one file may have been planned under two spellings.
            foreach (var (from, to) in departures.Where(departure => File.Exists(departure.From)))
                Move(from, to);
            foreach (var path in written)
                Move(Path.Combine(staging, path), InFolder(path));
        }
        catch
        {
            foreach (var (from, to) in done)
            {
                // A folder that this handover made may stand where the file did.
                if (Directory.Exists(from) && !Directory.EnumerateFiles(from, "*", SearchOption.AllDirectories).Any())
                    Directory.Delete(from, recursive: true);
                File.Move(to, from);
            }
            throw;
        }
    }

    /// <summary>The pipeline that a command wrote for itself is no result, and so cannot pass for one.</summary>
    private static bool IsPipeline(string path) => path.EndsWith(".yaml", StringComparison.Ordinal);

    /// <summary>
    /// Whether a file would pass for the new run's: a figure, a fit, the list of suspects, or an extra of its forecast or its records.
    /// </summary>
    private bool IsSuperseded(string path) =>
        path.Split('/') is ["figures" or "fits", _] or [LoadStep.SuspectFile]
        || (written.Contains("lows.csv") && LongRunOutput.RecordExtras.Contains(path))
        || written
            .Where(name => name.EndsWith(".csv", StringComparison.Ordinal))
            .Any(name => ForecastTables.Extras(Path.ChangeExtension(name, null)).Contains(path));

    private bool IsSpokenFor(string path) =>
        written.SelectMany(OutputFolder.WithFolders).Contains(path, StringComparer.OrdinalIgnoreCase)
        || departures.Any(departure => departure.To == InFolder(path));

    private bool Exists(string path) => File.Exists(InFolder(path));

    private string InFolder(string path) => Path.Combine(folder, path);
}
