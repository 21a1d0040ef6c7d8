using System.Text.Json.Nodes;

namespace GraphSupOU.Pipelines;

/// <summary>A step as it stands in a file. Its plan is null if its options were faulty, and its definition if its name was.</summary>
internal sealed record StepCall(int Line, StepDefinition? Definition, Planner? Planner);

/// <summary>The top level of a pipeline file, and its lists of steps.</summary>
internal static class PipelineSyntax
{
    public const string Root = "The pipeline";
    public const int Version = 2;

    /// <summary>A list of steps. Those with faults are kept, so that the order of the others can still be checked.</summary>
    public static Shape<ValueList<StepCall>> Steps { get; } =
        new(
            "a list of steps",
            () => new() { ["$ref"] = "#/$defs/steps" },
            (node, what, checker) =>
            {
                if (node is YamlList { Items.Length: > 0 and <= 1000 } list)
                    return [.. list.Items.Select(item => ReadStep(item, checker))];
                checker.Fault(
                    node.Line,
                    "invalid-value",
                    $"{what} must be a list of 1 to 1000 steps, each on a line that starts with '- ', but is {Shape.Show(node)}."
                );
                return [];
            }
        );

    /// <summary>Checks a whole file. The plan is null if there is any fault.</summary>
    public static (GraphSource? Graph, Plan? Plan) Read(YamlNode root, Checker checker)
    {
        (GraphSource? Graph, ValueList<StepCall>? Steps, string? Summary) parts = default;
        SectionReader.Read<bool>(root, Root, checker, reader =>
        {
            parts = Define(reader);
            return () => true;
        });
        var hasGraph =
            root is YamlMap map
            && map.Entries.Any(entry => Wording.Nearest(entry.Key, ["graph"]) is not null && entry.Value is not YamlText { Text: null });
        var plan = Plan.Of(parts.Steps ?? [], new Outline(checker) { Has = hasGraph ? Stage.Graph : Stage.None });
        return (parts.Graph, checker.Faults.Count == 0 ? plan with { IsBrief = parts.Summary == "brief" } : null);
    }

    public static JsonObject Schema()
    {
        var schema = SectionReader.Schema(SectionReader.Describe(Define));
        schema.Insert(0, "$schema", "https://json-schema.org/draft/2020-12/schema");
        schema.Insert(1, "title", "A supou pipeline");
        var bare = StepDefinition.All.Where(step => !step.Options.Keys().Any(key => key.Required)).ToArray();
        schema["$defs"] = new JsonObject
        {
            ["steps"] = new JsonObject
            {
                ["type"] = "array",
                ["minItems"] = 1,
                ["items"] = new JsonObject
                {
                    ["anyOf"] = new JsonArray(
                        new JsonObject { ["enum"] = Json.Of(bare.Select(step => step.Name)) },
                        new JsonObject
                        {
                            ["type"] = "object",
                            ["minProperties"] = 1,
                            ["maxProperties"] = 1,
                            ["additionalProperties"] = false,
                            ["properties"] = Json.Map(
                                StepDefinition.All,
                                step => step.Name,
                                step =>
                                {
                                    var options = step.Options.Schema();
                                    (options["description"], options["type"]) = (
                                        step.Help,
                                        Json.Of(bare.Contains(step) ? ["object", "null"] : new[] { "object" })
                                    );
                                    return options;
                                }
                            ),
                        }
                    ),
                },
            },
            ["levy"] = LevySyntax.Basis.Schema(),
        };
        return schema;
    }

    private static (GraphSource?, ValueList<StepCall>?, string?) Define(SectionReader reader)
    {
        reader.Required(
            "version",
            Shape.Scalar($"{Version}, which is the newest format that this release reads", new() { ["const"] = Version }, text =>
                (Timestamps.Number(text) == Version, Version)
            ),
            "The version of the file's format."
        );
        return (
            reader.Maybe("graph", GraphSource.Syntax, "The network. Without one the nodes have no neighbours."),
            reader.Required("steps", Steps, "What to do, in order."),
            reader.Optional(
                "summary",
                Shape.Choice(["full", "brief"]),
                "full",
                "What the terminal shows: every table, or the answers on one screen."
            )
        );
    }

    private static StepCall ReadStep(YamlNode node, Checker checker)
    {
        var (name, options) = node switch
        {
            YamlText { Text: { } word } => (word, new YamlText(node.Line, null)),
            YamlMap { Entries: [var first, ..] } => (first.Key, first.Value),
            _ => ("", node),
        };
        var names = StepDefinition.All.Select(step => step.Name).ToArray();
        var definition = StepDefinition.All.FirstOrDefault(step =>
            step.Name == (names.Contains(name) ? name : Wording.Nearest(name, names))
        );
        if (definition?.Name != name)
            checker.Fault(
                node.Line,
                "unknown-step",
                $"There is no step {Cells.Show(name)}.{(definition is null ? $" The steps are {string.Join(", ", names)}." : $" Did you mean '{definition.Name}'?")}"
            );
        if (node is YamlMap { Entries: [_, var second, ..] })
        {
            checker.Fault(
                second.Line,
                "invalid-value",
                $"{Cells.Show(second.Key)} stands beside '{name}', not under it. Indent it further if it is an option, or start its line with '- ' if it is a step."
            );
            return new StepCall(node.Line, definition, null);
        }
        return new StepCall(node.Line, definition, definition?.Options.Read(options, $"'{definition.Name}'", checker));
    }
}
