namespace GraphSupOU.Cli;

/// <summary>The commands that take a pipeline file.</summary>
internal static class PipelineCommands
{
    public static CommandWithExamples Run(Terminal terminal)
    {
        var file = new Argument<string>("pipeline") { Description = "The pipeline file." };
        var resume = new Option<bool>("--resume")
        {
            Description = "Go on from the runs that an interrupted study finished in the output folder.",
        };
        var shard = new Option<Shard?>("--shard")
        {
            Description = "Do only part I of N of a study's runs, for 'supou merge' to put together.",
            HelpName = "I/N",
            CustomParser = result =>
            {
                if (
                    result.Tokens[0].Value.Split('/') is [var first, var second]
                    && int.TryParse(first, out var index)
                    && int.TryParse(second, out var count)
                )
                    return new Shard(index, count);
                result.AddError("--shard takes I/N, such as 2/8.");
                return null;
            },
        };
        var command = new CommandWithExamples(
            "run",
            "Run a pipeline file.",
            "supou run pipeline.yaml --out results",
            "supou run study.yaml --resume",
            "supou run study.yaml --shard 2/8 --out shards"
        )
        {
            file,
            resume,
            shard,
        };
        var output = new OutputFlags(command, "out/ and the pipeline's name");
        command.SetAction(parsed =>
            output.Run(parsed, terminal, () => DefaultFolder.For(parsed.GetRequiredValue(file)), folder =>
                Pipeline
                    .Read(parsed.GetRequiredValue(file))
                    .Bind(pipeline =>
                        pipeline.Run(folder with { Resume = parsed.GetValue(resume), Shard = parsed.GetValue(shard) })
                    )
            )
        );
        return command;
    }

    public static CommandWithExamples Check(Terminal terminal)
    {
        var file = new Argument<string>("pipeline") { Description = "The pipeline file." };
        var command = new CommandWithExamples(
            "check",
            "Check a pipeline file, and that its inputs exist, without running it.",
            "supou check pipeline.yaml"
        )
        {
            file,
        };
        command.SetAction(parsed =>
            terminal.Attempt(
                () => Pipeline.Read(parsed.GetRequiredValue(file)),
                pipeline => terminal.Output.WriteLine($"The pipeline is valid: {string.Join(", ", pipeline.Steps)}.")
            )
        );
        return command;
    }

    public static CommandWithExamples Merge(Terminal terminal)
    {
        var shards = new Argument<string[]>("shards")
        {
            Description = "The shards' files, or folders that hold them.",
            Arity = ArgumentArity.OneOrMore,
        };
        var file = new Option<string>("--pipeline")
        {
            Description = "The pipeline file, if it is no longer where the shards ran it.",
            HelpName = "FILE",
        };
        var command = new CommandWithExamples(
            "merge",
            "Put a study's shards together into the results of a single run.",
            "supou merge shards",
            "supou merge node1/ node2/ --out results"
        )
        {
            shards,
            file,
        };
        var output = new OutputFlags(command, "the first shard's folder");
        command.SetAction(parsed =>
        {
            var paths = parsed.GetRequiredValue(shards);
            return output.Run(
                parsed,
                terminal,
                () => new RunOptions(
                    Directory.Exists(paths[0]) ? paths[0]
                    : Path.GetDirectoryName(paths[0]) is { Length: > 0 } parent ? parent
                    : "."
                ),
                folder =>
                    parsed.GetValue(file) is { } path
                        ? Pipeline.Read(path).Bind(pipeline => Pipeline.Merge(paths, folder.OutputFolder, pipeline))
                        : Pipeline.Merge(paths, folder.OutputFolder)
            );
        });
        return command;
    }
}
