namespace GraphSupOU.Pipelines;

/// <summary>Where a run writes, and which of a study's runs it does.</summary>
/// <param name="OutputFolder">The folder for all its files.</param>
public sealed record RunOptions(string OutputFolder)
{
    /// <summary>Whether to go on from the runs that an interrupted study finished in that folder.</summary>
    public bool Resume { get; init; }

    /// <summary>Do only this part of the runs, and write them for <see cref="Pipeline.Merge"/> in place of results.</summary>
    public Shard? Shard { get; init; }

    /// <summary>If the user named no folder, the input after which it is named. Another input's results there are not replaced.</summary>
    internal string? NamedAfter { get; init; }
}

/// <summary>What a run found and wrote.</summary>
/// <param name="Analysis">The results.</param>
/// <param name="ResultJson">The text of result.json, or null for a shard.</param>
/// <param name="Files">The files written, relative to the output folder.</param>
public sealed record RunOutcome(Analysis Analysis, string? ResultJson, ValueList<string> Files)
{
    /// <summary>Whether the pipeline asks for a brief summary.</summary>
    internal bool IsBrief { get; init; }
}

/// <summary>A pipeline file that has been checked whole, and can be run.</summary>
public sealed class Pipeline
{
    private Pipeline(string path, string text, GraphSource? graph, Plan plan, ValueList<NamedInput> inputs) =>
        (FilePath, Text, Graph, Plan, Inputs) = (path, text, graph, plan, inputs);

    /// <summary>The JSON Schema of pipeline files, from the definitions that <see cref="Read"/> checks against.</summary>
    public static string JsonSchema => Json.ToText(PipelineSyntax.Schema());

    /// <summary>The names of its top-level steps.</summary>
    public ValueList<string> Steps => Plan.After.Done;

    internal string FilePath { get; }

    internal string Text { get; }

    internal GraphSource? Graph { get; }

    internal Plan Plan { get; }

    internal ValueList<NamedInput> Inputs { get; }

    /// <summary>Reads and checks a pipeline file. A failure holds every fault, each with its line.</summary>
    public static Fin<Pipeline> Read(string path) =>
        InputFile
            .Read(path, file =>
                new FileInfo(file.Location).Length > YamlNode.MostBytes
                || new TextFile(file, null).Head(YamlNode.MostBytes + 1) is not { Length: <= YamlNode.MostBytes } text
                    ? throw new InputException(
                        "too-large",
                        "A pipeline file may be at most 1 MB. Check that this is the pipeline and not the data; to fit a data file, use 'supou fit'."
                    )
                    : text
            )
            .Bind(loaded => Parse(loaded.Value, path));

    /// <summary>Checks the text of a pipeline, as if it stood in a file at a path. Its inputs are relative to that file's folder.</summary>
    public static Fin<Pipeline> Parse(string text, string path) =>
        YamlNode.Parse(text).Bind(root => Of(PipelineMigration.ToLatest(root), text, path)).Explain(message => $"{path}, {message}");

    /// <summary>The typed steps of a pipeline, whether its values come from a file or from flags. Flags have no lines to cite.</summary>
    internal static Fin<Pipeline> Of(YamlNode root, string text, string path)
    {
        var checker = new Checker(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var (graph, plan) = PipelineSyntax.Read(root, checker);
        foreach (var input in checker.Inputs.Values)
            if (InputFile.CheckExists(input.Path, input.Source) is CodedError absent)
                checker.Faults.Add((input.Line, absent));
        var faults = checker
            .Faults.Distinct()
            .OrderBy(fault => fault.Line)
            .Take(50)
            .Select(fault => new CodedError(fault.Error.Code, $"{(root.Line > 0 ? $"line {fault.Line}: " : "")}{fault.Error.Message}"))
            .ToArray();
        return faults.Length > 0
            ? Fin<Pipeline>.Fail(ResultExtensions.Combine(faults))
            : new Pipeline(path, text, graph, plan!, [.. checker.Inputs.Values]);
    }

    /// <summary>
    /// The graph, for a pipeline whose one step loads a series. If it can stand alone and is undirected, the series is not read.
    /// </summary>
    internal Fin<Graph> LoadGraph() =>
        Graph is null ? CodedError.Invalid($"There is no graph.")
        : Graph.Load(null, []).Map(loaded => loaded.Value) is { IsSucc: true } alone && !((Graph)alone).IsDirected ? alone
        : Plan.Run(new RunState(Graph, RunStore.InMemory)) is var end && end.Failure is null ? end.State.Graph
        : Fin<Graph>.Fail(end.Failure!);

    /// <summary>
    /// Runs the steps, and writes result.json, run.json, the report and the steps' own files. Nothing is replaced unless all succeeds.
    /// </summary>
    public Fin<RunOutcome> Run(RunOptions options, Execution? execution = null)
    {
        using var scope = Work.Enter(execution);
        return new Runner(this, options).Run();
    }

    /// <summary>Finishes a pipeline whose runs were done in shards. The results are those of a single run.</summary>
    /// <param name="shards">The shards' files, or folders that hold them.</param>
    /// <param name="outputFolder">The folder for the results.</param>
    /// <param name="pipeline">The pipeline. By default it is read from where the shards say that it was.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public static Fin<RunOutcome> Merge(
        IEnumerable<string> shards,
        string outputFolder,
        Pipeline? pipeline = null,
        Execution? execution = null
    )
    {
        using var scope = Work.Enter(execution);
        using var pipes = Pipes.Keep();
        return
            from store in ShardStore.Read(shards)
            from found in pipeline
                ?? Read(store.PipelinePath).Explain(message => $"{message} If the pipeline has moved, name it with --pipeline.")
            from outcome in new Runner(found, new RunOptions(outputFolder)).Merge(store)
            select outcome;
    }
}
