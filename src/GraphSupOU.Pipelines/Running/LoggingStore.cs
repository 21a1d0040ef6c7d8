namespace GraphSupOU.Pipelines;

/// <summary>Writes each run to a log in the output folder as it finishes, and on resuming skips those that are there.</summary>
internal sealed class LoggingStore(string folder, Func<RunLogHeader> headerOf, Shard? shard, bool resume) : RunStore, IDisposable
{
    public const string UnfinishedName = "runs.unfinished";

    private readonly Dictionary<(int, int), ValueList<FitRecord>> finished = [];
    private FileStream? log;
    private int studies;

    public override bool IsShard => shard is not null;

    public string ShardName => $"shard-{shard?.Index}-of-{shard?.Count}.runs";

    /// <summary>The files that it may write in the output folder.</summary>
    public string[] Names => shard is null ? [LogName] : [LogName, ShardName];

    /// <summary>The warnings about files that were in their way.</summary>
    public List<Warning> Warnings { get; } = [];

    private string LogName => shard is null ? UnfinishedName : $"{ShardName}.unfinished";

    private string LogPath => Path.Combine(folder, LogName);

    public override Fin<ValueList<FitRecord>[]> Runs(string stage, int count, Func<int, ValueList<FitRecord>> run)
    {
        var (study, results) = (studies++, new ValueList<FitRecord>[count]);
        var mine = Enumerable.Range(0, count).Where(i => shard is null || i % shard.Count == shard.Index - 1).ToArray();
        return AtomicFile
            .Guard(LogPath, () =>
            {
                log ??= Open();
                var left = mine.Where(i => !finished.TryGetValue((study, i), out results[i]!)).ToArray();
                Work.For(
                    left.Length,
                    k =>
                    {
                        var records = results[left[k]] = run(left[k]);
                        Check
                            .All(
                                Limits.CheckCells(
                                    count * records.Sum(record => 50.0 + record.LevyCovariance.Length),
                                    "The study's records",
                                    "Use fewer runs or fewer fits."
                                )
                            )
                            .OrThrow();
                        lock (finished)
                            RunLog.Append(log, new LoggedRun(study, left[k], records));
                    },
                    stage
                );
            })
            .Map(_ => results);
    }

    /// <summary>Once the run has succeeded, a shard's log is its result, and any other is no longer needed.</summary>
    public Fin<Unit> Finish() => AtomicFile.Guard(LogPath, () =>
        {
            if (log is null)
                return;
            log.Flush(flushToDisk: true);

            // Without the lock another run could take over the log between its closing and its renaming.
            using var held = FolderLock.Take(folder, Warnings);
            Dispose();
            if (shard is null)
                File.Delete(LogPath);
            else
            {
                KeepUnlessLog(ShardName);
                File.Move(LogPath, Path.Combine(folder, ShardName), overwrite: true);
            }
        });

    public void Dispose() => log?.Dispose();

    private static bool IsLog(string path)
    {
        if (!RunRecord.IsPlainFile(path))
            return false;
        using var stream = File.OpenRead(path);
        return RunLog.ReadHeader(stream) is not null;
    }

    /// <summary>A finished shard is only read, so it may be a link to one elsewhere.</summary>
    private bool IsShardToResume() =>
        new FileInfo(Path.Combine(folder, ShardName)) is { Exists: true } file
        && IsLog((file.ResolveLinkTarget(returnFinalTarget: true) ?? file).FullName);

    private void KeepUnlessLog(string name)
    {
        var path = Path.Combine(folder, name);
        if (File.Exists(path) && !IsLog(path))
            Warnings.Add(KeptFile.MoveAside(folder, name));
    }

    private FileStream Open()
    {
        var header = headerOf();
        using var held = FolderLock.Take(folder, Warnings);
        KeepUnlessLog(LogName);
        if (resume && shard is not null && !File.Exists(LogPath) && IsShardToResume())
            File.Copy(Path.Combine(folder, ShardName), LogPath);
        var stream = new FileStream(LogPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        if (resume && RunLog.ReadHeader(stream) is { } earlier)
        {
            if (earlier.Fingerprint != header.Fingerprint)
            {
                stream.Dispose();
                throw new SupOUException([
                    new CodedError(
                        "foreign-runs",
                        $"{LogPath} holds runs of another pipeline, other input files or another release. Restore those, or start again without --resume."
                    ),
                ]);
            }
            foreach (var run in RunLog.ReadRuns(stream))
                finished[(run.Study, run.Run)] = run.Records;
            stream.SetLength(stream.Position);
            return stream;
        }
        stream.SetLength(0);
        RunLog.WriteHeader(stream, header);
        return stream;
    }
}
