using System.Text.Json;

namespace GraphSupOU.Pipelines;

/// <summary>Flags as the text of a pipeline file.</summary>
internal static class FlagText
{
    public static ILookup<string, string> Option(string key, params string[] values) => values.ToLookup(_ => key);

    public static string? From(string folder, string? path) => path is null ? null : Path.GetRelativePath(folder, path).Replace('\\', '/');

    /// <summary>A YAML mapping on one line: the given entries that have a value, then the options.</summary>
    public static string Map(IEnumerable<IGrouping<string, string>> options, params (string Key, string? Value)[] first)
    {
        var given = first.Where(entry => entry.Value is not null).Select(entry => $"{entry.Key}: {Scalar(entry.Value!)}");
        return $"{{{string.Join(", ", given.Concat(options.Select(Entry)))}}}";
    }

    public static string Entry(IGrouping<string, string> values) =>
        values.Key == "totals" ? $"totals: {List(values.Select(Total))}"
        : values.Count() == 1 ? $"{values.Key}: {Scalar(values.First())}"
        : $"{values.Key}: {List(values.Select(Scalar))}";

    public static string Total(string nodes) =>
        nodes == "all" ? "{name: all}" : $"{{name: {Scalar(nodes.Replace(',', '+'))}, nodes: {List(nodes.Split(',').Select(Scalar))}}}";

    public static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    /// <summary>Plain where that is safe, and otherwise quoted as JSON, which YAML reads.</summary>
    public static string Scalar(string text) =>
        text.Length > 0 && text is not ("null" or "-") && text.All(letter => char.IsAsciiLetterOrDigit(letter) || "./_-".Contains(letter))
            ? text
            : $"\"{JsonEncodedText.Encode(text, System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
}
