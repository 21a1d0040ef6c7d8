using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace GraphSupOU.IO;

/// <summary>JSON for people to open: indented, with each list of numbers on one line, and null for a number that does not exist.</summary>
internal static class Json
{
    private static readonly JsonWriterOptions Style = new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static JsonNode? Of(double? value) => value is { } number && double.IsFinite(number) ? JsonValue.Create(number) : null;

    public static JsonArray Of(IEnumerable<double> values) => List(values, value => Of(value));

    public static JsonArray Of(IEnumerable<int> values) => List(values, value => Of(value));

    public static JsonArray Of(IEnumerable<string> values) => List(values, value => JsonValue.Create(value));

    public static JsonArray Of(Matrix matrix) => List(Enumerable.Range(0, matrix.Rows), row => Of(matrix.Row(row)));

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> toNode) => new([.. items.Select(toNode)]);

    public static JsonObject Map<T>(IEnumerable<T> items, Func<T, string> toKey, Func<T, JsonNode?> toNode) =>
        new(items.Select(item => KeyValuePair.Create(toKey(item), toNode(item))));

    /// <summary>An enumeration's member as it is spelled in files: LargestReal is largest-real.</summary>
    public static string Word(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static string ToText(JsonNode root)
    {
        using var stream = new MemoryStream();
        using (var writer = new Utf8JsonWriter(stream, Style))
            Write(writer, root);
        return $"{Encoding.UTF8.GetString(stream.GetBuffer(), 0, (int)stream.Length)}\n";
    }

    private static void Write(Utf8JsonWriter writer, JsonNode? node)
    {
        switch (node)
        {
            case null:
                writer.WriteNullValue();
                break;
            case JsonObject members:
                writer.WriteStartObject();
                foreach (var (name, value) in members)
                {
                    writer.WritePropertyName(name);
                    Write(writer, value);
                }
                writer.WriteEndObject();
                break;
            case JsonArray items when items.All(item => item is null || item is JsonValue value && value.TryGetValue(out double _)):
                var indent = node.Parent is JsonArray ? $"\n{new string(' ', 2 * writer.CurrentDepth)}" : "";
                writer.WriteRawValue($"{indent}[{string.Join(", ", items.Select(item => item?.GetValue<double>().ToString(CultureInfo.InvariantCulture) ?? "null"))}]", skipInputValidation: true);
                break;
            case JsonArray items:
                writer.WriteStartArray();
                foreach (var item in items)
                    Write(writer, item);
                writer.WriteEndArray();
                break;
            default:
                node.WriteTo(writer);
                break;
        }
    }
}
