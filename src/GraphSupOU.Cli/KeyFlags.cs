namespace GraphSupOU.Cli;

/// <summary>A flag for each of some keys of a pipeline file, so that an error which names a key names its flag too.</summary>
internal sealed class KeyFlags
{
    private readonly List<(Key Key, Option Flag)> flags = [];

    public KeyFlags(Command command, Shape section, params string[] names)
    {
        foreach (var key in section.Keys().Where(key => names.Contains(key.Name)))
        {
            var help = $"{key.Help}{(key.Shape.Label.StartsWith("one of", StringComparison.Ordinal) ? $" It is {key.Shape.Label}." : "")}";
            Option flag = key switch
            {
                { Name: "totals" } => new Option<string[]>("--total")
                {
                    Description = "Give the same for a sum of nodes: all, or their names with commas between. "
                        + "Repeat it for several sums. The answers speak of the first, which may be one node.",
                    HelpName = "all|A,B",
                },
                { Name: "means" } => new Option<string[]>("--mean")
                {
                    Description = "As --total, for the mean of those nodes.",
                    HelpName = "all|A,B",
                },
                { Name: "sites" or "demand" } => new Option<string[]>($"--{key.Name}") { Description = help, HelpName = "FILE" },
                { Name: "horizon" } => new Option<string[]>("--horizon")
                {
                    Description = $"{help} By default {key.Default}.",
                    HelpName = "ROWS",
                },
                { Shape: Shape<bool>, Default: not null } => new Option<bool>($"--{key.Name}") { Description = help },
                _ => new Option<string[]>($"--{key.Name}") { Description = help, HelpName = IsList(key) ? "A,B" : "VALUE" },
            };
            command.Add(flag);
            flags.Add((key, flag));
        }
    }

    public string[] Names => [.. flags.Select(entry => entry.Flag.Name)];

    /// <summary>The values given, by key.</summary>
    public YamlMap Values(ParseResult parsed) =>
        flags.Aggregate(YamlMap.Empty, (values, entry) =>
        {
            if (entry.Flag is Option<bool> toggle)
                return values.With(
                    entry.Key.Name,
                    parsed.GetResult(toggle) is not { Implicit: false } ? null
                        : parsed.GetValue(toggle) ? "true"
                        : "false"
                );
            var given = parsed.GetValue((Option<string[]>)entry.Flag) ?? [];
            var taken = entry.Key.Name == "means" ? parsed.GetValue<string[]>("--total") ?? [] : [];
            return entry.Key.Name is "totals" or "means" && given.Length > 0
                ? values.With(entry.Key.Name, YamlList.Of(given.Select(nodes => Total(nodes, taken.Contains(nodes) ? "mean-" : ""))))
                : values.WithAll(entry.Key.Name, given.SelectMany(text => IsList(entry.Key) ? text.Split(',') : [text]));
        });

    /// <summary>Messages name the keys of a pipeline file. This adds the flags of those that a message names.</summary>
    public static string WithFlags(string message, params KeyFlags[] sets)
    {
        string[] named =
        [
            .. sets.SelectMany(set => set.flags)
                .Where(entry => message.Contains($"'{entry.Key.Name}'") || message.Contains($"'{entry.Key.Name}: "))
                .Select(entry => entry.Flag.Name),
        ];
        return named.Length == 0 ? message : $"{message} (As flags: {string.Join(", ", named)}.)";
    }

    /// <summary>A mean goes by its nodes, as a total does. It needs a prefix only if there is a total of the same nodes.</summary>
    private static YamlMap Total(string nodes, string prefix) =>
        YamlMap.Of("name", prefix + nodes.Replace(',', '+')).With("nodes", nodes == "all" ? null : YamlList.Of(nodes.Split(',')));

    private static bool IsList(Key key) =>
        key.Shape is Shape<ValueList<string>> or Shape<ValueList<double>> or Shape<ValueList<int>> or Shape<ValueList<TimeLength>>;
}
