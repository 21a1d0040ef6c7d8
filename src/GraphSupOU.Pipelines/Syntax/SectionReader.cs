using System.Text.Json.Nodes;

namespace GraphSupOU.Pipelines;

/// <summary>One key of a mapping. Its default is in words, or null if it has none.</summary>
internal sealed record Key(string Name, Shape Shape, string Help, bool Required, string? Default);

/// <summary>Hands a mapping's values to its definition, and learns from the questions what its keys are.</summary>
internal sealed class SectionReader
{
    private readonly List<Key> keys = [];
    private readonly List<Func<Error?>> requirements = [];
    private readonly YamlEntry[] entries;
    private readonly Checker checker;
    private readonly string what;

    private SectionReader(YamlEntry[] entries, string what, Checker checker) =>
        (this.entries, this.what, this.checker) = (entries, what, checker);

    /// <summary>The value of a key that must be there. After a fault it is a default, and the section is never built.</summary>
    public T Required<T>(string name, Shape<T> shape, string help) => Get(new Key(name, shape, help, true, null), shape, default!);

    public T Optional<T>(string name, Shape<T> shape, T fallback, string help)
        where T : notnull =>
        Get(
            new Key(
                name,
                shape,
                help,
                false,
                fallback switch
                {
                    Enum word => Json.Word(word),
                    bool flag => flag ? "true" : "false",
                    _ => Invariant($"{fallback}").Trim('[', ']') is { Length: > 0 } text ? text : null,
                }
            ),
            shape,
            fallback
        );

    public T? Maybe<T>(string name, Shape<T> shape, string help)
        where T : class => Get(new Key(name, shape, help, false, null), shape, null!);

    public T? MaybeValue<T>(string name, Shape<T> shape, string help)
        where T : struct => Get(new Key(name, shape, help, false, null), shape.Select(value => (T?)value), null);

    /// <summary>Adds checks of the values together. They are made only if each value on its own is sound.</summary>
    public void Require(params Func<Error?>[] checks) => requirements.AddRange(checks);

    public bool Has(string name) => entries.Any(entry => entry.Key == name);

    /// <summary>The error for keys that were given, but mean nothing to the variant that was chosen.</summary>
    public Error? Only(string variant, params string[] allowed)
    {
        var stray = entries.Select(entry => entry.Key).Except(allowed).ToArray();
        return Check.That(
            stray.Length == 0,
            "unknown-key",
            $"{Wording.Names(stray)} has no meaning for {variant}, which takes {Wording.Names(allowed, 20)}. Remove it."
        );
    }

    /// <summary>The same error, from the keys that the variant does not take.</summary>
    public Error? Except(string variant, params string[] refused) => Only(variant, [.. keys.Select(key => key.Name).Except(refused)]);

    public static IReadOnlyList<Key> Describe<T>(Func<SectionReader, T> define)
    {
        var reader = new SectionReader([], "", new Checker(""));
        define(reader);
        return reader.keys;
    }

    public static T? Read<T>(YamlNode node, string what, Checker checker, Func<SectionReader, Func<Fin<T>>> define)
    {
        var before = checker.Faults.Count;
        var reader = new SectionReader(
            Entries(node, what, checker, () => Describe(define) is [var key, ..] ? key.Name : "key"),
            what,
            checker
        );
        var build = define(reader);
        var names = reader.keys.Select(key => key.Name).ToArray();
        var unknown = reader.entries.Where(entry => !names.Contains(entry.Key)).ToArray();
        foreach (var entry in unknown)
            checker.Fault(
                entry.Line,
                "unknown-key",
                $"{what} has no key {Cells.Show(entry.Key)}."
                    + (
                        entry.Key.Contains(':') ? " Put a space after the colon."
                        : Wording.DidYouMean(entry.Key, names) is { Length: > 0 } hint ? hint
                        : names.Length == 0 ? " It takes none."
                        : $" Its keys are {string.Join(", ", names)}."
                    )
            );
        foreach (
            var key in reader.keys.Where(key =>
                key.Required && reader.Find(key.Name) is null && node is not (YamlList or YamlText { Text: not null })
            )
        )
            if (!unknown.Any(entry => Wording.Nearest(entry.Key, [key.Name]) is not null))
                checker.Fault(node.Line, "missing-key", $"{what} needs '{key.Name}' ({key.Shape.Label}). {key.Help}");
        if (checker.Faults.Count > before)
            return default;
        var built = Check.All([.. reader.requirements.Select(check => check())]).Bind(_ => build());
        foreach (var error in built.Errors())
            checker.Fault(node.Line, error.Code, $"In {what}: {error.Message}");
        return built.IsSucc ? (T)built : default;
    }

    /// <summary>A mapping's entries, each key once. An empty value is an empty mapping.</summary>
    public static YamlEntry[] Entries(YamlNode node, string what, Checker checker, Func<string>? example = null)
    {
        if (node is not (YamlMap or YamlText { Text: null }))
            checker.Fault(
                node.Line,
                "invalid-value",
                $"{what} must be a mapping such as {{{example?.Invoke() ?? "key"}: value}}, but is {Shape.Show(node)}."
            );
        var groups = ((node as YamlMap)?.Entries ?? []).GroupBy(entry => entry.Key).ToArray();
        foreach (var repeat in groups.SelectMany(group => group.Skip(1)))
            checker.Fault(repeat.Line, "duplicate-key", $"{what} has {Cells.Show(repeat.Key)} twice. Remove one.");
        return [.. groups.Select(group => group.First())];
    }

    public static JsonObject Schema(IReadOnlyList<Key> keys) =>
        new()
        {
            ["type"] = "object",
            ["additionalProperties"] = false,
            ["required"] = Json.Of(keys.Where(key => key.Required).Select(key => key.Name)),
            ["properties"] = Json.Map(
                keys,
                key => key.Name,
                key =>
                {
                    var schema = key.Shape.Schema();
                    schema["description"] = key.Default is null ? key.Help : $"{key.Help} Default: {key.Default}.";
                    return schema;
                }
            ),
        };

    private YamlNode? Find(string name) =>
        entries.FirstOrDefault(entry => entry.Key == name && entry.Value is not YamlText { Text: null })?.Value;

    private T Get<T>(Key key, Shape<T> shape, T fallback)
    {
        keys.Add(key);
        return Find(key.Name) is { } node
            ? shape.Read(node, what == PipelineSyntax.Root ? $"'{key.Name}'" : $"'{key.Name}' of {what}", checker)!
            : fallback;
    }
}
