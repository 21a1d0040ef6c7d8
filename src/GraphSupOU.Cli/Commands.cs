using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace GraphSupOU.Cli;

/// <summary>The command line as a whole.</summary>
internal static class Commands
{
    public static int Run(string[] arguments, Terminal terminal) =>
        terminal.Guard(() =>
        {
            using var pipes = IO.Pipes.Keep();
            return Dispatch(arguments, terminal);
        });

    private static int Dispatch(string[] arguments, Terminal terminal)
    {
        CommandWithExamples[] commands =
        [
            FitCommand.Create(terminal),
            ForecastCommand.Create(terminal),
            LongRunCommands.Outlook(terminal),
            LongRunCommands.Generate(terminal),
            FillCommand.Create(terminal),
            PipelineCommands.Run(terminal),
            PipelineCommands.Check(terminal),
            PipelineCommands.Merge(terminal),
            InitCommand.Create(terminal),
            Printing("steps", "List every step and option of a pipeline file.", "supou steps", StepReference.Text),
            Printing(
                "schema",
                "Print the JSON Schema of pipeline files, for completion in an editor.",
                "supou schema > pipeline.schema.json",
                () => Pipeline.JsonSchema
            ),
        ];
        var root = new CommandWithExamples(
            "supou",
            "Long memory on networks: fit, simulate and forecast graph supOU processes.",
            [.. commands.Where(command => command.Name is "fit" or "forecast" or "run" or "init").Select(command => command.Examples[0])]
        );
        var help = new HelpOption();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        root.Add(help);
        root.Add(new VersionOption());
        Array.ForEach(commands, root.Add);
        foreach (var option in commands.SelectMany(each => each.Options))
            option.Validators.Add(result =>
            {
                if (option.HelpName == "FILE" && result.Tokens is [{ Value: "" }])
                    result.AddError($"{option.Name} needs a file, but was given an empty name.");
                if (result.Tokens.FirstOrDefault(token => LooksLikeFlag(token.Value)) is { } flag)
                    result.AddError($"{option.Name} needs a value, but is followed by the flag '{flag.Value}'.");
            });

        var parsed = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        if (parsed.Action is not ParseErrorAction)
            return parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = terminal.Output,
                    Error = terminal.Error,
                    EnableDefaultExceptionHandler = false,
                }
            );
        var command = parsed.CommandResult.Command;
        var known = command.Options.Select(option => option.Name).Concat(command.Subcommands.Select(each => each.Name));
        foreach (var error in parsed.Errors)
            terminal.Error.WriteLine($"error [usage]: {error.Message}");
        var hint = parsed.UnmatchedTokens.Select(token => Wording.DidYouMean(token, known)).FirstOrDefault(text => text != "");
        var path = command == root ? "supou" : $"supou {command.Name}";
        var usage = string.Concat(command.Arguments.Select(argument => $" {argument.Name.ToUpperInvariant()}"));
        terminal.Error.WriteLine($"{(usage == "" ? "" : $"Usage: {path}{usage}. ")}See '{path} --help'.{hint}");
        return Terminal.BadInput;

        CommandWithExamples Printing(string name, string description, string example, Func<string> text)
        {
            var printing = new CommandWithExamples(name, description, example);
            printing.SetAction(_ => terminal.Output.Write(text()));
            return printing;
        }
    }

    /// <summary>The parser takes any word after a flag for its value. A marker such as -999 or -- is one, but --json is not.</summary>
    private static bool LooksLikeFlag(string word) =>
        word is "-h" or "-?" || (word is ['-', '-', var first, ..] && char.IsAsciiLetter(first));
}
