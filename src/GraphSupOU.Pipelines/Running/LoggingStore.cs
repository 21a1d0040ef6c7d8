namespace GraphSupOU.Pipelines;

/// <summary>Writes each run to a log in the output folder as it finishes, and on resuming skips those that are there.</summary>
internal sealed class LoggingStore(string folder, Func<RunLogHeader> headerOf, Shard? shard, bool resume) : RunStore, IDisposable
{
    private readonly Dictionary<(int, int), ValueList<FitRecord>> finished = [];
    private FileStream? log;
    private int studies;

    public override bool IsShard => shard is not null;

    public string ShardName => $"shard-{shard?.Index}-of-{shard?.Count}.runs";

    private string LogPath => Path.Combine(folder, shard is null ? "runs.unfinished" : $"{ShardName}.unfinished");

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
            log?.Flush(flushToDisk: true);
            Dispose();
            if (shard is not null)
                File.Move(LogPath, Path.Combine(folder, ShardName), overwrite: true);
            else if (log is not null)
                File.Delete(LogPath);
        });

    public void Dispose() => log?.Dispose();

    private FileStream Open()
    {
        var header = headerOf();
        Directory.CreateDirectory(folder);
        if (new FileInfo(LogPath).LinkTarget is not null)
            File.Delete(LogPath);
        if (resume && shard is not null && !File.Exists(LogPath) && File.Exists(Path.Combine(folder, ShardName)))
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
