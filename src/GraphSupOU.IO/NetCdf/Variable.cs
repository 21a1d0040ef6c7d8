using System.Text;

namespace GraphSupOU.IO;

/// <summary>How a NetCDF file stores the cells of a variable or an attribute.</summary>
internal enum Stored
{
    Int8,
    UInt8,
    Int16,
    UInt16,
    Int32,
    UInt32,
    Int64,
    UInt64,
    Single,
    Double,

    /// <summary>Letters, whose last dimension runs along each text.</summary>
    Letters,
    Texts,
}

/// <summary>An attribute, which holds text or numbers.</summary>
internal sealed record Note(string Text, double[] Numbers, Stored Type = Stored.Texts);

/// <summary>A variable of a NetCDF file of either format. Its cells are read only when they are asked for.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Dimensions">Its dimensions, from the one that changes most slowly.</param>
/// <param name="Type">How its cells are stored.</param>
/// <param name="Notes">Its attributes.</param>
/// <param name="ReadCells">Reads its cells as an array of the stored type: of bytes for letters, and of strings for texts.</param>
internal sealed record Variable(
    string Name, (string Name, long Length)[] Dimensions, Stored Type, Dictionary<string, Note> Notes, Func<Array> ReadCells)
{
    /// <summary>The encoding of its letters.</summary>
    public Encoding Encoding { get; init; } = Encoding.UTF8;

    public bool IsText => Type is Stored.Letters or Stored.Texts;

    /// <summary>The names of the dimensions along which it has one number or text at each place.</summary>
    public string[] Along => [.. Dimensions.SkipLast(Type == Stored.Letters ? 1 : 0).Select(dimension => dimension.Name)];

    public double Size => Dimensions.Aggregate(1.0, (size, dimension) => size * dimension.Length);

    public long LengthAlong(string dimension) => Array.Find(Dimensions, each => each.Name == dimension).Length;

    public static int Bytes(Stored type) =>
        type switch
        {
            Stored.Int8 or Stored.UInt8 or Stored.Letters => 1,
            Stored.Int16 or Stored.UInt16 => 2,
            Stored.Int32 or Stored.UInt32 or Stored.Single => 4,
            _ => 8,
        };

    /// <summary>An attribute from its cells.</summary>
    public static Note NoteOf(Array cells, Stored type) =>
        type is Stored.Letters or Stored.Texts
            ? new(cells is byte[] letters ? Spell(letters, Encoding.UTF8) : string.Join(' ', (string[])cells), [])
            : new("", AsNumbers(cells), type);

    /// <summary>An attribute's text, which is empty if there is none.</summary>
    public string Text(string attribute) => Notes.GetValueOrDefault(attribute)?.Text.Trim() ?? "";

    /// <summary>Its values, unpacked, with NaN where the CF conventions say that one is missing.</summary>
    public double[] Numbers()
    {
        double[] Given(string attribute) =>
            Notes.GetValueOrDefault(attribute) is { } note ? [.. note.Numbers.DefaultIfEmpty(Timestamps.Number(note.Text))] : [];
        double First(string attribute, double otherwise) => Given(attribute) is [var first, ..] && !double.IsNaN(first) ? first : otherwise;
        var wrap = Text("_Unsigned").Equals("true", StringComparison.OrdinalIgnoreCase) && Type < Stored.Int64
            ? Math.Pow(256, Bytes(Type))
            : 0;
        double Unsigned(double cell) => cell < 0 ? cell + wrap : cell;
        double AsStored(double number) => Type == Stored.Single ? (float)number : Unsigned(number);
        double[] gaps = [.. Given("_FillValue").DefaultIfEmpty(UsualFill).Concat(Given("missing_value")).Select(AsStored)];
        var (scale, offset) = (First("scale_factor", 1), First("add_offset", 0));
        var (least, most) = Given("valid_range") is [var low, var high]
            ? (low, high)
            : (First("valid_min", double.NegativeInfinity), First("valid_max", double.PositiveInfinity));

        // The valid range is that of the packed cells, but some files give it in the values' unit. Its type then differs from the cells'.
        var isRangePacked = Type >= Stored.Single
            || Notes.Where(note => note.Key.StartsWith("valid_", StringComparison.Ordinal)).All(note => note.Value.Type < Stored.Single);
        (least, most) = isRangePacked ? (AsStored(least), AsStored(most)) : (least, most);

        // Values unpack to the type of their factor. Packing cannot hold 0 exactly, so the step that is nearest to it stands for it.
        var isSingle = Notes.GetValueOrDefault("scale_factor")?.Type == Stored.Single && Bytes(Type) < 4;
        var nearZero = Type < Stored.Single && offset != 0 ? Math.Abs(scale) / 2 : 0;
        var values = AsNumbers(ReadCells());
        foreach (ref var value in values.AsSpan())
        {
            var cell = Unsigned(value);
            value = isSingle ? (float)cell * (float)scale + (float)offset : cell * scale + offset;
            value = Math.Abs(value) < nearZero ? 0 : value;
            var tested = isRangePacked ? cell : value;
            if (gaps.Contains(cell) || tested < least || tested > most)
                value = double.NaN;
        }
        return values;
    }

    /// <summary>Its cells as text. Numbers in single precision are spelled as they were typed.</summary>
    public string[] Texts()
    {
        string[] texts = Type == Stored.Letters ? [.. ((byte[])ReadCells()).Chunk((int)Math.Max(Dimensions.LastOrDefault().Length, 1))
            .Select(text => Spell(text, Encoding))]
            : Type == Stored.Texts ? (string[])ReadCells()
            : Array.ConvertAll(
                Numbers(), number => double.IsNaN(number) ? "" : Cells.Spell(Type == Stored.Single ? (float)number : (object)number));
        return Array.ConvertAll(texts, text => Cells.Name(text?.Trim() ?? ""));
    }

    /// <summary>What the netCDF library puts in cells that were never written. Any byte may be a value.</summary>
    private double UsualFill =>
        Type switch
        {
            Stored.Int16 => -short.MaxValue,
            Stored.UInt16 => ushort.MaxValue,
            Stored.Int32 => -int.MaxValue,
            Stored.UInt32 => uint.MaxValue,
            Stored.Int64 => long.MinValue + 2,
            Stored.UInt64 => ulong.MaxValue - 1,
            Stored.Single or Stored.Double => 9.9692099683868690e36,
            _ => double.NaN,
        };

    private static string Spell(byte[] letters, Encoding encoding) => encoding.GetString(letters).Split('\0')[0];

    private static double[] AsNumbers(Array cells)
    {
        static double[] Of<T>(Array numbers)
            where T : System.Numerics.INumber<T> => Array.ConvertAll((T[])numbers, double.CreateTruncating);

        // A test of the array's own type would take signed numbers for unsigned ones.
        return System.Type.GetTypeCode(cells.GetType().GetElementType()) switch
        {
            TypeCode.SByte => Of<sbyte>(cells),
            TypeCode.Byte => Of<byte>(cells),
            TypeCode.Int16 => Of<short>(cells),
            TypeCode.UInt16 => Of<ushort>(cells),
            TypeCode.Int32 => Of<int>(cells),
            TypeCode.UInt32 => Of<uint>(cells),
            TypeCode.Int64 => Of<long>(cells),
            TypeCode.UInt64 => Of<ulong>(cells),
            TypeCode.Single => Of<float>(cells),
            _ => (double[])cells,
        };
    }
}
