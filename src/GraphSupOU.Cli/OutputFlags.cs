using LanguageExt;

namespace GraphSupOU.Cli;

/// <summary>The flags of every command that writes results.</summary>
internal sealed class OutputFlags
{
    private readonly System.CommandLine.Option<string> folder;
    private readonly System.CommandLine.Option<bool> json = new("--json") { Description = "Print result.json in place of the summary." };
    private readonly System.CommandLine.Option<int?> threads = new("--threads")
    {
        Description = "The most cores to use. Results do not depend on it.",
        HelpName = "N",
        CustomParser = result =>
        {
            if (int.TryParse(result.Tokens[0].Value, out var count))
                return count;
            result.AddError($"--threads takes a whole number, such as 4, but was given '{result.Tokens[0].Value}'.");
            return null;
        },
    };

    public OutputFlags(Command command, string defaultFolder)
    {
        folder = new("--out") { Description = $"The output folder. By default {defaultFolder}.", HelpName = "DIR" };
        command.Add(folder);
        command.Add(json);
        command.Add(threads);
    }

    /// <summary>Whether the summary is the short one.</summary>
    public bool IsBrief { get; init; }

    public int Run(ParseResult parsed, Terminal terminal, Func<RunOptions> byDefault, Func<RunOptions, Fin<RunOutcome>> run)
    {
        var target = parsed.GetValue(folder) is { } chosen ? new RunOptions(chosen) : byDefault();
        var cores = parsed.GetValue(threads);
        return terminal.Attempt(
            () =>
                Check
                    .All(Check.AtLeast(cores ?? 1, 1, "--threads"), Check.That(target.OutputFolder.Length > 0, $"--out needs a folder."))
                    .Bind(_ => run(target)),
            outcome => terminal.Show(outcome, target.OutputFolder, parsed.GetValue(json), IsBrief),
            cores
        );
    }
}
