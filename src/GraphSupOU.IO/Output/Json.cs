using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace GraphSupOU.IO;

/// <summary>JSON for people to open: indented, with each list of numbers on one line, and null for a number that does not exist.</summary>
internal static class Json
{
    private static readonly JsonWriterOptions Style = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static JsonNode? Of(double? value) => value is { } number && double.IsFinite(number) ? JsonValue.Create(number) : null;

    /// <summary>One node for the whole list, since a saved model can hold millions of numbers.</summary>
    public static JsonNode Of(IEnumerable<double> values) => JsonValue.Create(values.ToArray(), NumberLists.Default.DoubleArray)!;

    public static JsonNode Of(IEnumerable<int> values) => Of(values.Select(value => (double)value));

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
        Write(stream, root);
        return Encoding.UTF8.GetString(stream.GetBuffer(), 0, (int)stream.Length);
    }

    public static void Write(Stream stream, JsonNode root)
    {
        using (var writer = new Utf8JsonWriter(stream, Style))
            Write(writer, root);
        stream.WriteByte((byte)'\n');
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
            case JsonValue value when value.TryGetValue(out double[]? numbers):
                Work.ThrowIfCancelled();
                var indent = node.Parent is JsonArray ? $"\n{new string(' ', 2 * writer.CurrentDepth)}" : "";
                var texts = numbers.Select(number => double.IsFinite(number) ? number.ToString(CultureInfo.InvariantCulture) : "null");
                writer.WriteRawValue($"{indent}[{string.Join(", ", texts)}]", skipInputValidation: true);
                writer.Flush();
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

[JsonSerializable(typeof(double[]))]
internal sealed partial class NumberLists : JsonSerializerContext;
