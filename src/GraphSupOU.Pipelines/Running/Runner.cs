using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace GraphSupOU.Pipelines;

/// <summary>One run of a pipeline: its steps, then its files.</summary>
internal sealed class Runner(Pipeline pipeline, RunOptions options)
{
    private readonly JsonArray timings = [];

    public static string Release { get; } =
        typeof(Runner).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>The report's heading.</summary>
    public string Title { get; init; } = Path.GetFileNameWithoutExtension(pipeline.FilePath);

    /// <summary>Whether the pipeline was written for the user, and so is saved with the results and not cited by line.</summary>
    public bool IsGenerated { get; init; }

    private OutputFolder Folder =>
        new(
            options.OutputFolder,
            pipeline
                .Inputs.SelectMany(input => new[] { input.Path, input.FoundIn })
                .Append(IsGenerated ? null : pipeline.FilePath)
                .OfType<string>(),
            options.NamedAfter
        );

    private (string Written, string Hash)[] Hashes =>
        field ??= [.. pipeline.Inputs.Select(input => (input.Written, RunRecord.HashOfFile(Pipes.Rereadable(input.Path))))];

    private string Fingerprint =>
        RunRecord.HashOfText(string.Join('\n', [Release, pipeline.Text.ReplaceLineEndings("\n"), .. Hashes.Select(input => input.Hash)]));

    public Fin<RunOutcome> Run()
    {
        using var pipes = Pipes.Keep();
        using var store = new LoggingStore(
            options.OutputFolder,
            () => new RunLogHeader(Fingerprint, options.Shard ?? new Shard(1, 1), Path.GetFullPath(pipeline.FilePath)),
            options.Shard,
            options.Resume
        );
        var hasRuns = pipeline.Steps.Any(step => step is "monte-carlo" or "bootstrap");
        var result =
            from valid in Check.All(
                Check.That(
                    options.Shard is not { } shard || shard.Index >= 1 && shard.Index <= shard.Count && shard.Count <= 100_000,
                    $"A shard is I/N with I from 1 to N, such as 2/8, but this is {options.Shard}."
                ),
                Check.That(
                    options.Shard is null || hasRuns,
                    $"{pipeline.FilePath} has no monte-carlo or bootstrap step, so there are no runs to share out. Leave out --shard."
                )
            )
            from safe in Folder.Verify(hasRuns ? store.Names : [])
            from state in RunSteps(store)
            from outcome in store.IsShard ? new RunOutcome(new Analysis(), null, [store.ShardName]) : Write(state)
            from done in store.Finish()
            select outcome with { Analysis = Warned(outcome.Analysis, store.Warnings) };

        // A failed run shows no warnings, but the user must still learn where a file went.
        return result.Explain(message => string.Join(' ', [message, .. store.Warnings.Select(warning => warning.Message)]));
    }

    public Fin<RunOutcome> Merge(ShardStore store) =>
        from valid in store.Verify(Fingerprint)
        from state in RunSteps(store)
        from outcome in Write(state)
        select outcome;

    private Fin<RunState> RunSteps(RunStore store)
    {
        var start = new RunState(pipeline.Graph, store) { OutputFolder = options.OutputFolder };
        return
            from safe in Folder.Verify([.. OutputFolder.Standard, .. pipeline.Plan.After.Outputs])
            from ready in pipeline.Steps[0] == "load" ? start : start.WithGraph(null)
            let end = pipeline.Plan.Run(ready, Timed)
            from state in end.Failure is null ? end.State : Fin<RunState>.Fail(end.Failure).Explain(Cite)
            select state;
    }

    private string Cite(string message) =>
        IsGenerated ? message[(message.IndexOf(": ", StringComparison.Ordinal) + 2)..] : $"{pipeline.FilePath}, {message}";

    private Fin<T> Timed<T>(string name, Func<Fin<T>> work)
    {
        var start = Stopwatch.GetTimestamp();
        Work.Report(name, 0, 1);
        try
        {
            return Work.Run(null, work);
        }
        catch (OutOfMemoryException)
        {
            return new CodedError(
                "too-large",
                "There is not enough memory for this step. Use fewer nodes, rows or lags, or a machine with more memory."
            );
        }
        finally
        {
            timings.Add(
                (JsonNode)new JsonObject { ["step"] = name, ["seconds"] = Math.Round(Stopwatch.GetElapsedTime(start).TotalSeconds, 3) }
            );
        }
    }

    /// <summary>result.json goes last, so that a new one means that the rest is in place.</summary>
    private Fin<RunOutcome> Write(RunState state) =>
        from report in Timed<Report>("report", () => Report.Render(state.Analysis, Title))
        let result = ResultJson.Of(state.Analysis)
        let files = (OutputFile[])
            [
                .. IsGenerated ? [OutputFile.Of(Path.GetFileName(pipeline.FilePath), pipeline.Text)] : Array.Empty<OutputFile>(),
                .. state.Files,
                .. ResultTables.OfFits(state.Analysis),
                OutputFile.Of(OutputFolder.ReportName, report.Html),
                .. report.Figures.Select(file => OutputFile.Of(file.Path, file.Text)),
            ]
        let names = files.Select(file => file.Path).Concat([RunRecord.Name, OutputFolder.ResultName]).ToValueList()
        from warnings in Folder.Write([.. files, OutputFile.Of(OutputFolder.ResultName, result)], names, Facts)
        select new RunOutcome(Warned(state.Analysis, warnings), result, names) { IsBrief = pipeline.Plan.IsBrief };

    /// <summary>Warnings about the folder come after result.json and the report are made, so those depend on the inputs alone.</summary>
    private static Analysis Warned(Analysis analysis, IEnumerable<Warning> warnings) =>
        analysis with { Warnings = [.. analysis.Warnings, .. warnings] };

    private JsonObject Facts() =>
        new()
        {
            ["version"] = 1,
            ["supou"] = Release,
            ["runtime"] = RuntimeInformation.FrameworkDescription,
            ["platform"] = RuntimeInformation.RuntimeIdentifier,
            ["threads"] = Work.Current.Threads,
            ["finished"] = Cells.Spell(DateTime.UtcNow),
            ["pipeline"] = new JsonObject { ["path"] = pipeline.FilePath, ["sha256"] = RunRecord.HashOfText(pipeline.Text) },
            ["inputs"] = Json.List(Hashes, input => new JsonObject { ["path"] = input.Written, ["sha256"] = input.Hash }),
            ["steps"] = timings,
        };
}
