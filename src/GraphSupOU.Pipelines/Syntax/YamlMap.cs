namespace GraphSupOU.Pipelines;

/// <summary>Keys with their values. A file's are parsed, and a command builds the same from its flags.</summary>
internal sealed record YamlMap(int Line, YamlEntry[] Entries) : YamlNode(Line)
{
    public static YamlMap Empty { get; } = new(0, []);

    /// <summary>A remark to write after it.</summary>
    public string? Comment { get; init; }

    public static YamlMap Of(string key, YamlNode? value) => Empty.With(key, value);

    public static YamlMap Of(string key, string? text) => Empty.With(key, text);

    public bool Has(string key) => Entries.Any(entry => entry.Key == key);

    /// <summary>The texts under a key: its one value, or those of its list.</summary>
    public string[] Texts(string key) =>
        [
            .. Entries.Where(entry => entry.Key == key)
                .SelectMany(entry => entry.Value is YamlList list ? list.Items : [entry.Value])
                .Select(value => (value as YamlText)?.Text)
                .OfType<string>(),
        ];

    /// <summary>The map with another entry, unless its value is null or the key is there already.</summary>
    public YamlMap With(string key, YamlNode? value) =>
        value is null || Has(key) ? this : this with { Entries = [.. Entries, new(0, key, value)] };

    /// <inheritdoc cref="With(string, YamlNode)"/>
    public YamlMap With(string key, string? text) => With(key, text is null ? null : new YamlText(0, text));

    /// <summary>The map with one text under a key, or a list of several, or no entry if there are none.</summary>
    public YamlMap WithAll(string key, IEnumerable<string> texts) =>
        texts.ToArray() is var all && all.Length > 1 ? With(key, YamlList.Of(all)) : With(key, all.FirstOrDefault());

    /// <summary>The map with those entries of another whose keys it lacks.</summary>
    public YamlMap With(YamlMap others) => others.Entries.Aggregate(this, (map, entry) => map.With(entry.Key, entry.Value));

    /// <summary>The map with a function applied to the value under a key, if there is one.</summary>
    public YamlMap Changing(string key, Func<YamlNode, YamlNode> change) =>
        this with { Entries = Array.ConvertAll(Entries, entry => entry.Key == key ? entry with { Value = change(entry.Value) } : entry) };

    public YamlMap Only(params string[] keys) => this with { Entries = Array.FindAll(Entries, entry => keys.Contains(entry.Key)) };

    public YamlMap Without(params string[] keys) => this with { Entries = Array.FindAll(Entries, entry => !keys.Contains(entry.Key)) };
}
