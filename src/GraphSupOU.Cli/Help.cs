using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace GraphSupOU.Cli;

/// <summary>Some flags that a command's help lists together.</summary>
internal sealed record FlagGroup(string Title, params string[] Flags);

internal sealed class CommandWithExamples(string name, string description, params string[] examples) : Command(name, description)
{
    public string[] Examples => examples;

    /// <summary>The groups in which its help lists its flags. A flag stands in the first that names it, and any others come last.</summary>
    public FlagGroup[] Groups { get; set; } = [];
}

/// <summary>A command's help, with its examples, and with its flags in groups if it has many.</summary>
internal sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
{
    private const int Indent = 30;

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var (command, output) = ((CommandWithExamples)parseResult.CommandResult.Command, parseResult.InvocationConfiguration.Output);
        var examples = $"Examples:{string.Concat(command.Examples.Select(example => $"\n  {example}"))}";
        if (command.Groups.Length == 0)
        {
            usual.Invoke(parseResult);
            output.WriteLine(examples);
            return Terminal.Done;
        }

        output.WriteLine($"{Summary.Wrap(command.Description!, "")}\n");
        output.WriteLine(
            $"Usage: supou {command.Name}{string.Concat(command.Arguments.Select(argument => $" {argument.Name.ToUpperInvariant()}"))} [flags]"
        );
        foreach (var argument in command.Arguments)
            output.WriteLine(Line(argument.Name.ToUpperInvariant(), argument.Description));
        output.WriteLine($"\n{examples}");
        var left = command.Options.ToList();
        foreach (var group in command.Groups.Append(new FlagGroup("Output", [.. left.Select(flag => flag.Name)])))
        {
            output.WriteLine($"\n{group.Title}:");
            foreach (var flag in group.Flags.SelectMany(name => left.Where(flag => flag.Name == name)).ToArray())
            {
                output.WriteLine(Line($"{flag.Name} {flag.HelpName}", flag.Description));
                left.Remove(flag);
            }
        }
        return Terminal.Done;
    }

    private static string Line(string label, string? description) =>
        $"  {label} ".PadRight(Indent) + Summary.Wrap(description ?? "", new string(' ', Indent)).TrimStart();
}
