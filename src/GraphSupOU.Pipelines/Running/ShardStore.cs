namespace GraphSupOU.Pipelines;

/// <summary>Takes every run from the shards' files, and does none itself.</summary>
internal sealed class ShardStore : RunStore
{
    private readonly Dictionary<(int, int), ValueList<FitRecord>> runs = [];
    private readonly ShardFile[] shards;
    private int studies;

    private ShardStore(ShardFile[] shards)
    {
        this.shards = shards;
        foreach (var run in shards.SelectMany(shard => shard.Runs))
            runs[(run.Study, run.Run)] = run.Records;
    }

    /// <summary>The pipeline file that the shards were run from.</summary>
    public string PipelinePath => shards[0].Header.PipelinePath;

    /// <summary>Reads shard files, and those in folders and their subfolders.</summary>
    public static Fin<ShardStore> Read(IEnumerable<string> paths)
    {
        var search = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 1 };
        string[] files =
        [
            .. paths.SelectMany(path =>
                Directory.Exists(path)
                    ? Directory.EnumerateFiles(path, "shard-*.runs", search).Order(StringComparer.Ordinal)
                    : (IEnumerable<string>)[path]
            ),
        ];
        return files.Length == 0
            ? new CodedError(
                "missing-shard",
                $"There is no finished shard in {Wording.Names(paths)}. Name the folders that 'supou run --shard' wrote to."
            )
            : files.Select(ReadOne).Collect().Map(all => new ShardStore([.. all]));
    }

    /// <summary>The errors for shards that are foreign, repeated or missing.</summary>
    public Fin<bool> Verify(string fingerprint)
    {
        var count = shards[0].Header.Shard.Count;
        var foreign = shards.Where(shard => shard.Header.Fingerprint != fingerprint || shard.Header.Shard.Count != count).ToArray();
        var repeated = shards.Except(foreign).GroupBy(shard => shard.Header.Shard).FirstOrDefault(group => group.Count() > 1);
        var missing = Enumerable
            .Range(1, count)
            .Except(shards.Select(shard => shard.Header.Shard.Index))
            .Select(index => $"{index}/{count}")
            .ToArray();
        return Check.All(
            Check.That(
                foreign.Length == 0,
                "foreign-shard",
                $"{Wording.List(foreign.Select(shard => shard.Path))}: It comes from another pipeline, other input files, another release or another number of shards. Remove it, or run it again."
            ),
            Check.That(
                repeated is null,
                "repeated-shard",
                $"Shard {repeated?.Key} is given more than once: {Wording.List(repeated?.Select(shard => shard.Path) ?? [])}. Give it once."
            ),
            Check.That(
                missing.Length == 0,
                "missing-shard",
                $"These shards are missing or unfinished: {Wording.List(missing)}. Run them with --shard, and --resume if they were stopped."
            )
        );
    }

    public override Fin<ValueList<FitRecord>[]> Runs(string stage, int count, Func<int, ValueList<FitRecord>> run)
    {
        var study = studies++;
        return Enumerable.Range(0, count).FirstOrDefault(i => !runs.ContainsKey((study, i)), -1) is >= 0 and var absent
            ? new CodedError(
                "missing-shard",
                $"Shard {absent % shards.Length + 1}/{shards.Length} is damaged: it lacks run {absent + 1}. Run it again with --resume."
            )
            : Enumerable.Range(0, count).Select(i => runs[(study, i)]).ToArray();
    }

    private static Fin<ShardFile> ReadOne(string path) =>
        InputFile
            .Read(path, _ =>
            {
                using var stream = File.OpenRead(path);
                var header = RunLog.ReadHeader(stream)
                    ?? throw new InputException(
                        "foreign-shard",
                        "It is not a shard. Name the files or folders that 'supou run --shard' wrote."
                    );
                return new ShardFile(path, header, [.. RunLog.ReadRuns(stream)]);
            })
            .Map(loaded => loaded.Value);

    private sealed record ShardFile(string Path, RunLogHeader Header, LoggedRun[] Runs);
}
