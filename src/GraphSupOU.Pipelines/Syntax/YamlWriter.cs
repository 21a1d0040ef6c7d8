namespace GraphSupOU.Pipelines;

/// <summary>The text of a pipeline that was built from flags. Each step is one line, unless it holds steps or several mappings.</summary>
internal static class YamlWriter
{
    public static string Write(YamlMap root) => string.Concat(Block(root).Select(line => $"{line}\n"));

    private static IEnumerable<string> Block(YamlMap map) =>
        map.Entries.SelectMany(entry =>
            entry.Value switch
            {
                YamlList list when IsTall(entry) => list.Items.SelectMany(item => Item(entry.Key, (YamlMap)item)).Prepend($"{entry.Key}:"),
                YamlMap inner when IsTall(entry) => Block(inner).Select(line => $"  {line}").Prepend($"{entry.Key}:"),
                _ => [$"{Scalar(entry.Key)}: {Flow(entry.Value)}{Remark(entry.Value)}"],
            }
        );

    private static IEnumerable<string> Item(string key, YamlMap item) =>
        (key == "steps" ? Step(item) : [Flow(item)]).Select((line, i) => $"{(i == 0 ? "  - " : "    ")}{line}");

    /// <summary>A step with no options is its name alone.</summary>
    private static IEnumerable<string> Step(YamlMap step) =>
        step.Entries is [{ Value: YamlMap { Entries: [] } } bare] ? [$"{bare.Key}{Remark(bare.Value)}"] : Block(step);

    private static string Remark(YamlNode node) => node is YamlMap { Comment: { } comment } ? $"  # {comment}" : "";

    private static bool IsTall(YamlEntry entry) =>
        entry.Value is YamlMap map ? map.Entries.Any(IsTall) : entry is { Key: "steps" or "covariates", Value: YamlList };

    private static string Flow(YamlNode node) =>
        node switch
        {
            YamlMap map => $"{{{string.Join(", ", map.Entries.Select(entry => $"{Scalar(entry.Key)}: {Flow(entry.Value)}"))}}}",
            YamlList list => $"[{string.Join(", ", list.Items.Select(Flow))}]",
            _ => ((YamlText)node).Text is { } text ? Scalar(text) : "null",
        };

    /// <summary>Plain where that is safe, and otherwise quoted, with a number for each character that is not safe between quotes.</summary>
    private static string Scalar(string text)
    {
        static string Escaped(char letter) =>
            letter is '"' or '\\' ? $"\\{letter}"
            : char.IsControl(letter) || (char.IsWhiteSpace(letter) && letter != ' ') || letter >= '\uFEFF' ? $"\\u{(int)letter:X4}"
            : $"{letter}";
        return text is not ("" or "null" or "-") && text.All(letter => char.IsAsciiLetterOrDigit(letter) || "./_-".Contains(letter))
            ? text
            : $"\"{string.Concat(text.Select(Escaped))}\"";
    }
}
