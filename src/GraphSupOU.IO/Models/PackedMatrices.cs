using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace GraphSupOU.IO;

/// <summary>
/// The large matrices of a model with many nodes, which as text would take over three times the room. Each is its numbers as
/// little-endian doubles, row after row, with all their first bytes before all their second bytes and so on; then zlib, then base64.
/// Of a symmetric matrix only the lower triangle is kept. No digit is lost.
/// </summary>
internal static class PackedMatrices
{
    /// <summary>A model with fewer nodes stays all text, and so does a matrix with fewer numbers.</summary>
    public const int FewestNodes = 200, FewestNumbers = 2000;

    /// <summary>Replaces the large matrices anywhere within some JSON.</summary>
    public static void PackAll(JsonNode parent)
    {
        foreach (var node in (parent is JsonObject members ? members.Select(member => member.Value) : parent as JsonArray ?? []).ToArray())
            if (node is JsonArray list && RowsOf(list) is { } rows)
                node.ReplaceWith(Pack(rows));
            else if (node is not null)
                PackAll(node);
    }

    public static Matrix Read(JsonCursor item, int rows, int? wanted, bool allowGaps)
    {
        item["rows"].Whole(rows, rows);
        var (isSymmetric, columns) = (item["symmetric"].Flag, (int)item["columns"].Whole(wanted ?? 1, wanted ?? int.MaxValue / 8 / rows));
        InputFile.RequireRoom(2.0 * rows * columns, "It is far larger than any saved model.");
        var count = isSymmetric ? rows * (rows + 1) / 2 : rows * columns;
        if (isSymmetric && rows != columns || Unzipped(item["packed"].Element, count * sizeof(double)) is not { } planes)
            throw item.Wrong($"a packed matrix of {rows} rows and {columns} columns");
        var matrix = new Matrix(rows, columns);
        Work.For(rows, i =>
        {
            for (int j = 0, next = isSymmetric ? i * (i + 1) / 2 : i * columns; j < (isSymmetric ? i + 1 : columns); j++, next++)
            {
                var bits = 0L;
                for (var plane = 0; plane < sizeof(double); plane++)
                    bits |= (long)planes[plane * count + next] << 8 * plane;
                var value = matrix.Data[i * columns + j] = BitConverter.Int64BitsToDouble(bits);
                if (isSymmetric)
                    matrix.Data[j * columns + i] = value;
            }
        });
        return Array.TrueForAll(matrix.Data, value => double.IsFinite(value) || (allowGaps && double.IsNaN(value)))
            ? matrix
            : throw item.Wrong("a matrix of numbers");
    }

    private static double[][]? RowsOf(JsonArray list)
    {
        double[][] rows = [.. list.Select(item => item is JsonValue value && value.TryGetValue(out double[]? row) ? row : [])];
        return rows.Sum(row => row.Length) >= FewestNumbers && rows.All(row => row.Length == rows[0].Length) ? rows : null;
    }

    private static JsonObject Pack(double[][] rows)
    {
        Work.ThrowIfCancelled();
        var matrix = Matrix.FromRows(rows);
        var isSymmetric = matrix == matrix.Transpose();
        double[] numbers = isSymmetric ? [.. rows.SelectMany((row, i) => row[..(i + 1)])] : matrix.Data;

        // Text has null for an infinite number, such as a bound that is not there, and both are read as NaN.
        numbers = Array.ConvertAll(numbers, number => double.IsFinite(number) ? number : double.NaN);
        using var zipped = new MemoryStream();
        using (
            var zip = new ZLibStream(zipped, new ZLibCompressionOptions { CompressionStrategy = ZLibCompressionStrategy.RunLengthEncoding })
        )
            for (var plane = 0; plane < sizeof(double); plane++)
                zip.Write(Array.ConvertAll(numbers, number => (byte)(BitConverter.DoubleToInt64Bits(number) >> 8 * plane)));
        return new()
        {
            ["rows"] = matrix.Rows,
            ["columns"] = matrix.Columns,
            ["symmetric"] = isSymmetric,
            ["packed"] = Convert.ToBase64String(zipped.ToArray()),
        };
    }

    /// <summary>The bytes, or null if there are not exactly so many or their checksum is wrong.</summary>
    private static byte[]? Unzipped(JsonElement text, int length)
    {
        if (text.ValueKind != JsonValueKind.String || !text.TryGetBytesFromBase64(out var zipped))
            return null;
        try
        {
            using var zip = new ZLibStream(new MemoryStream(zipped), CompressionMode.Decompress);
            var bytes = new byte[length];
            return zip.ReadAtLeast(bytes, length, throwOnEndOfStream: false) == length && zip.ReadByte() < 0 ? bytes : null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }
}
