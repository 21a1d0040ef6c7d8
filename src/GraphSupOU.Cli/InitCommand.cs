using GraphSupOU.IO;
using LanguageExt;

namespace GraphSupOU.Cli;

/// <summary>Writes a working example, which the tool carries inside it.</summary>
internal static class InitCommand
{
    private const string Prefix = "example/";

    public static CommandWithExamples Create(Terminal terminal)
    {
        var folder = new Argument<string>("folder") { Description = "Where to write it. No file there is overwritten." };
        var command = new CommandWithExamples(
            "init",
            "Write an example pipeline with its data.",
            "supou init example && supou run example/pipeline.yaml"
        )
        {
            folder,
        };
        command.SetAction(parsed =>
            terminal.Attempt(
                () => Write(parsed.GetRequiredValue(folder)),
                _ =>
                    terminal.Output.WriteLine(
                        $"Wrote the example. Run it with: supou run {Path.Combine(parsed.GetRequiredValue(folder), "pipeline.yaml")}"
                    )
            )
        );
        return command;
    }

    private static Fin<ValueList<Unit>> Write(string folder)
    {
        var assembly = typeof(InitCommand).Assembly;
        OutputFile[] files =
        [
            OutputFile.Of("pipeline.schema.json", Pipeline.JsonSchema),
            .. assembly
                .GetManifestResourceNames()
                .Select(name => new OutputFile(name[Prefix.Length..], stream =>
                {
                    using var source = assembly.GetManifestResourceStream(name)!;
                    source.CopyTo(stream);
                })),
        ];
        var existing = files.Select(file => Path.Combine(folder, file.Path)).Where(Path.Exists).ToArray();
        return Check
            .All(
                Check.That(
                    existing.Length == 0,
                    "unsafe-output",
                    $"These would be overwritten: {Wording.List(existing)}. Name a new folder."
                )
            )
            .Bind(_ => files.Select(file => AtomicFile.Write(Path.Combine(folder, file.Path), file.Write)).Collect());
    }
}
