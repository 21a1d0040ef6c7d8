using System.Globalization;
using System.Text.Json.Nodes;

namespace GraphSupOU.Pipelines;

/// <summary>
/// What a value may look like. One definition checks a file, describes itself for <c>supou steps</c>, and writes the JSON Schema.
/// </summary>
/// <param name="Label">The kind of value in words, such as "a whole number".</param>
/// <param name="Schema">Its JSON Schema.</param>
internal abstract record Shape(string Label, Func<JsonObject> Schema)
{
    /// <summary>The keys, if it is a mapping or a list of them.</summary>
    public Func<IReadOnlyList<Key>> Keys { get; init; } = () => [];

    public static Shape<string> Text { get; } =
        Scalar("text", new() { ["type"] = Json.Of(["string", "number"]) }, text => (true, Cells.Name(text)));

    public static Shape<double> Number { get; } =
        Scalar("a number", new() { ["type"] = "number" }, text => (TryNumber(text, out var value), value));

    public static Shape<long> Integer { get; } =
        Scalar("a whole number", new() { ["type"] = "integer" }, text =>
            long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var whole)
                ? (true, whole)
                : (TryNumber(text, out var value) && double.IsInteger(value) && Math.Abs(value) < 9e15, (long)value)
        );

    public static Shape<bool> Flag { get; } =
        Scalar("true or false", new() { ["type"] = "boolean" }, text =>
            text.ToUpperInvariant() is var word && word is "TRUE" or "YES" or "ON"
                ? (true, true)
                : (text.ToUpperInvariant() is "FALSE" or "NO" or "OFF", false)
        );

    /// <summary>A name that can be part of a file's.</summary>
    public static Shape<string> Name { get; } =
        Scalar("a name of letters, digits, spaces, '.', '-' and '_'", new() { ["type"] = Json.Of(["string", "number"]) }, text =>
            AsName(Cells.Name(text))
        ) with
        {
            Label = "a name",
        };

    /// <summary>A path relative to the pipeline file, as a full path.</summary>
    public static Shape<string> Input { get; } =
        new(
            "a path",
            () => new() { ["type"] = "string" },
            (node, what, checker) =>
            {
                if (Path.Read(node, what, checker) is not { } written)
                    return null;

                // A backslash stands for a slash, unless it is part of the name of a file that exists.
                var literal = System.IO.Path.GetFullPath(((YamlText)node).Text!, checker.Folder);
                var path = System.IO.Path.Exists(literal) ? literal : System.IO.Path.GetFullPath(written, checker.Folder);
                checker.Inputs.TryAdd(path, new NamedInput(path, written, node.Line));
                return path;
            }
        );

    /// <summary>A path, with either kind of slash.</summary>
    public static Shape<string> Path =>
        Scalar("a path", new() { ["type"] = "string" }, text =>
            (text.Length is > 0 and < 1000 && !text.Any(char.IsControl), text.Replace('\\', '/'))
        );

    public static Shape<int> Whole(int least, int most = int.MaxValue) =>
        Scalar(
            most == int.MaxValue ? $"a whole number from {least}" : $"a whole number from {least} to {most}",
            new()
            {
                ["type"] = "integer",
                ["minimum"] = least,
                ["maximum"] = most,
            },
            text => (TryNumber(text, out var value) && double.IsInteger(value) && value >= least && value <= most, (int)value)
        );

    public static Shape<string> Choice(params string[] words) =>
        new(
            $"one of {string.Join(", ", words)}",
            () => new() { ["enum"] = Json.Of(words) },
            (node, what, checker) =>
            {
                var text = (node as YamlText)?.Text ?? "";
                if (!words.Contains(text))
                    checker.Fault(
                        node.Line,
                        "invalid-value",
                        $"{what} must be one of {string.Join(", ", words)}, but is {Show(node)}.{Wording.DidYouMean(text, words)}"
                    );
                return text;
            }
        );

    public static Shape<T> Choice<T>()
        where T : struct, Enum =>
        Choice([.. Enum.GetValues<T>().Select(value => Json.Word(value))])
            .Select(word => Enum.GetValues<T>().First(value => Json.Word(value) == word));

    /// <summary>
    /// A mapping with known keys. The definition asks for every key,
    /// whatever the values, and returns the function that builds the result.
    /// </summary>
    public static Shape<T> Section<T>(Func<SectionReader, Func<Fin<T>>> define)
    {
        IReadOnlyList<Key> Keys() => SectionReader.Describe(define);
        return new(
            "a mapping",
            () => SectionReader.Schema(Keys()),
            (node, what, checker) => SectionReader.Read(node, what, checker, define)
        )
        {
            Keys = Keys,
        };
    }

    /// <summary>
    /// A mapping whose definition gives its value at once, and states any checks with <see cref="SectionReader.Require"/>.
    /// </summary>
    public static Shape<T> Record<T>(Func<SectionReader, T> define) =>
        Section<T>(options =>
        {
            var value = define(options);
            return () => value;
        });

    public static Shape<T> Scalar<T>(string label, JsonObject schema, Func<string, (bool Valid, T Value)> parse) =>
        new(
            label,
            () => schema.DeepClone().AsObject(),
            (node, what, checker) =>
            {
                if (node is YamlText { Text: { } text } && parse(text) is (true, var value))
                    return value;
                checker.Fault(node.Line, "invalid-value", $"{what} must be {label}, but is {Show(node)}.");
                return default;
            }
        );

    public static string Show(YamlNode node) =>
        node switch
        {
            YamlText { Text: { } text } => Cells.Show(text),
            YamlList list => list.Items.Length > 0 ? "a list" : "an empty list",
            YamlMap => "a mapping",
            _ => "empty",
        };

    private static (bool, string) AsName(string text) =>
        (
            text.Length is > 0 and <= 60
                && char.IsLetterOrDigit(text[0])
                && text.All(letter => char.IsLetterOrDigit(letter) || " .-_".Contains(letter)),
            text
        );

    public static bool TryNumber(string text, out double value) =>
        double.TryParse(text.Replace("_", ""), NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
}

/// <summary>
/// A shape and the way to read it. Reading takes the node and words for
/// what it is; on a fault it tells the checker and returns a default.
/// </summary>
internal sealed record Shape<T>(string Label, Func<JsonObject> Schema, Func<YamlNode, string, Checker, T?> Read) : Shape(Label, Schema)
{
    public Shape<TOut> Select<TOut>(Func<T, TOut> convert) =>
        new(Label, Schema, (node, what, checker) =>
            checker.Faults.Count is var before && Read(node, what, checker) is var value && checker.Faults.Count == before
                ? convert(value!)
                : default
        )
        {
            Keys = Keys,
        };

    /// <summary>A list of these, or one on its own.</summary>
    public Shape<ValueList<T>> OneOrMore() =>
        new(
            $"{Label}, or a list of them",
            () => new() { ["anyOf"] = new JsonArray(Schema(), new JsonObject { ["type"] = "array", ["items"] = Schema() }) },
            (node, what, checker) =>
                [.. (node is YamlList { Items.Length: > 0 } list ? list.Items : [node]).Select(item => Read(item, what, checker)!)]
        )
        {
            Keys = Keys,
        };

    /// <summary>A mapping from names of the user's choosing to these.</summary>
    public Shape<ValueList<KeyValuePair<string, T>>> ByName() =>
        new(
            $"a mapping from names to {Label}",
            () => new() { ["type"] = "object", ["additionalProperties"] = Schema() },
            (node, what, checker) =>
                [
                    .. SectionReader
                        .Entries(node, what, checker)
                        .Select(entry => KeyValuePair.Create(entry.Key, Read(entry.Value, $"'{entry.Key}' in {what}", checker)!)),
                ]
        );
}
