namespace GraphSupOU.Pipelines;

/// <summary>Every step and option, as Markdown that also reads well in a terminal.</summary>
internal static class StepReference
{
    public static string Text()
    {
        (string Name, string Help, Shape Options)[] sections =
        [
            ("graph", "The network, at the top level of the file. Give one of edges, adjacency, shape, within and nearest.",
                GraphSource.Syntax),
            .. StepDefinition.All.Select(step => (step.Name, step.Help, (Shape)step.Options)),
        ];

        // A key that several steps share is described where it first comes.
        var described = new Dictionary<string, string>();
        List<string> lines = ["# Steps and options", "", "This is the output of `supou steps`."];
        foreach (var (name, help, options) in sections)
        {
            var byPlace = options.Keys().ToLookup(key => described.TryAdd(Line(key), name) ? name : described[Line(key)]);
            string[] keys =
            [
                .. byPlace[name].SelectMany(key => Lines(key, "")),
                .. from shared in byPlace
                   where shared.Key != name
                   select $"- As in `{shared.Key}`: {string.Join(", ", shared.Select(key => $"`{key.Name}`"))}.",
            ];
            lines.AddRange(["", $"## {name}", "", help, .. keys is [] ? [] : keys.Prepend("")]);
        }
        return string.Join('\n', lines.Append(""));
    }

    private static string Line(Key key) =>
        $"- `{key.Name}` ({key.Shape.Label}{(key.Required ? "; required" : key.Default is null ? "" : $"; default {key.Default}")}): {key.Help}";

    /// <summary>A covariate takes the keys of the load step too, and a mean those of a total, which are listed only there.</summary>
    private static IEnumerable<string> Lines(Key key, string indent) =>
        key.Shape.Keys()
            .Where(inner => key.Name != "means" && !LoadStep.Definition.Options.Keys().Any(own => own.Help == inner.Help))
            .SelectMany(inner => Lines(inner, $"{indent}  "))
            .Prepend(indent + Line(key));
}
