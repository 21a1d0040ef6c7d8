using System.Text.Json;
using System.Text.Json.Serialization;

namespace GraphSupOU.Functional;

/// <summary>A matrix as a list of rows. Without it, a caller who serialises a result would silently get only the matrix's size.</summary>
internal sealed class MatrixJsonConverter : JsonConverter<Matrix>
{
    public override Matrix Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var rows = JsonSerializer.Deserialize<double[][]>(ref reader, options) ?? [];
        var columns = rows.FirstOrDefault()?.Length ?? 0;
        return rows.All(row => row?.Length == columns)
            ? Matrix.Create(rows.Length, columns, (i, j) => rows[i][j])
            : throw new JsonException("The rows of a matrix must have one length.");
    }

    public override void Write(Utf8JsonWriter writer, Matrix value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, Enumerable.Range(0, value.Rows).Select(value.Row), options);
}
