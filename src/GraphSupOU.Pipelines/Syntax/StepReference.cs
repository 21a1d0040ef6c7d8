namespace GraphSupOU.Pipelines;

/// <summary>Every step and option, as Markdown that also reads well in a terminal.</summary>
internal static class StepReference
{
    public static string Text() =>
        string.Join(
            '\n',
            [
                "# Steps and options",
                "",
                "This is the output of `supou steps`.",
                .. Entry(
                    "graph",
                    "The network, at the top level of the file. Give one of edges, adjacency, shape, within and nearest.",
                    GraphSource.Syntax
                ),
                .. StepDefinition.All.SelectMany(step => Entry(step.Name, step.Help, step.Options)),
                "",
            ]
        );

    private static IEnumerable<string> Entry(string name, string help, Shape shape) =>
        ["", $"## {name}", "", help, .. shape.Keys().Count > 0 ? Lines(shape, "").Prepend("") : []];

    /// <summary>A covariate takes the keys of the load step too, which are listed only there.</summary>
    private static IEnumerable<string> Lines(Shape shape, string indent) =>
        shape
            .Keys()
            .Where(key => indent.Length == 0 || !LoadStep.Definition.Options.Keys().Any(own => own.Help == key.Help))
            .SelectMany(key =>
                Lines(key.Shape, $"{indent}  ")
                    .Prepend(
                        $"{indent}- `{key.Name}` ({key.Shape.Label}{(key.Required ? "; required" : key.Default is null ? "" : $"; default {key.Default}")}): {key.Help}"
                    )
            );
}
