using System.Text.Json;

namespace GraphSupOU.IO;

/// <summary>A place in a saved model, which can say where it is when what stands there is wrong.</summary>
internal sealed record JsonCursor(JsonElement Element, string Path)
{
    public bool IsNull => Element.ValueKind is JsonValueKind.Null or JsonValueKind.Undefined;

    public JsonCursor this[string name] =>
        new(
            Element.ValueKind == JsonValueKind.Object && Element.TryGetProperty(name, out var member) ? member : default,
            $"{Path}.{name}".TrimStart('.')
        );

    public string Text => Element.ValueKind == JsonValueKind.String ? Element.GetString()! : throw Wrong("text");

    public bool Flag =>
        Element.ValueKind is JsonValueKind.True or JsonValueKind.False ? Element.GetBoolean() : throw Wrong("true or false");

    public double Number =>
        Element.ValueKind == JsonValueKind.Number && Element.TryGetDouble(out var value) && double.IsFinite(value)
            ? value
            : throw Wrong("a number");

    public double? MaybeNumber => IsNull ? null : Number;

    public JsonCursor[] Items =>
        Element.ValueKind == JsonValueKind.Array
            ? [.. Element.EnumerateArray().Select(item => new JsonCursor(item, Path))]
            : throw Wrong("a list");

    public long Whole(long least, long most) =>
        Element.ValueKind == JsonValueKind.Number && Element.TryGetInt64(out var value) && value >= least && value <= most
            ? value
            : throw Wrong($"a whole number from {least} to {most}");

    public T Word<T>()
        where T : struct, Enum =>
        Enum.GetValues<T>().Where(value => Json.Word(value) == Text).ToArray() is [var found] ? found : throw Wrong("a known word");

    public ValueList<double> Numbers(int? count = null)
    {
        var values = new double[count ?? Items.Length];
        Fill(values, allowGaps: false);
        return new(values);
    }

    /// <summary>The number of rows of a matrix.</summary>
    public int RowCount => Element.ValueKind == JsonValueKind.Object ? (int)this["rows"].Whole(1, int.MaxValue) : Items.Length;

    /// <summary>A list of rows, or a packed matrix. Where gaps are allowed, a null is read as NaN.</summary>
    public Matrix ToMatrix(int rows, int? columns = null, bool allowGaps = false)
    {
        if (!this["packed"].IsNull)
            return PackedMatrices.Read(this, rows, columns, allowGaps);
        var items = Items;
        var width = items.Length == rows && rows > 0 ? columns ?? items[0].Items.Length : 0;
        var matrix = width > 0 ? new Matrix(rows, width) : throw Wrong($"a matrix of {rows} rows");
        Work.For(rows, row => items[row].Fill(matrix.RowSpan(row), allowGaps));
        return matrix;
    }

    public InputException Wrong(string wanted) =>
        new("invalid-model", $"'{Path}' should be {wanted}. The file was changed or damaged: save the model again.");

    private void Fill(Span<double> values, bool allowGaps)
    {
        if (Element.ValueKind != JsonValueKind.Array)
            throw Wrong("a list");
        if (Element.GetArrayLength() != values.Length)
            throw Wrong($"a list of {values.Length} numbers");
        var next = 0;
        foreach (var item in Element.EnumerateArray())
            values[next++] =
                item.ValueKind == JsonValueKind.Number && item.TryGetDouble(out var value) && double.IsFinite(value) ? value
                : allowGaps && item.ValueKind == JsonValueKind.Null ? double.NaN
                : throw Wrong("a number");
    }
}
