using System.Numerics;
using Parquet;
using Parquet.Schema;

namespace GraphSupOU.IO;

/// <summary>Reads one flat column of a Parquet file, from all its row groups.</summary>
internal sealed class ParquetColumn(DataField stored, ParquetField meaning, ParquetTimes times)
{
    public string Name => stored.Name;

    public bool HoldsNumbers =>
        meaning.Kind is { } kind ? kind == ColumnKind.Number
        : StoredType is >= TypeCode.SByte and <= TypeCode.Double && (StoredType != TypeCode.Int64 || times.StartOf(Name) is null);

    public bool HoldsFlags => StoredType == TypeCode.Boolean;

    private TypeCode StoredType => Type.GetTypeCode(stored.ClrType);

    /// <summary>The column with its type. Whole numbers keep all their digits, as a long identifier needs.</summary>
    public Column Read(ParquetReader reader, int rows)
    {
        Column Whole<T>(Func<ParquetRowGroupReader, IEnumerable<T>> read, Func<T[], Column> build) =>
            build([.. Groups(reader).SelectMany(group => Guarded(group, () => read(group).ToArray())).Take(rows)]);

        var column = meaning.Kind switch
        {
            ColumnKind.Time => Whole(group => Integers(group).Select(meaning.ToTime), Column.OfTimes),
            ColumnKind.Clock => Whole(group => Integers(group).Select(units => Cells.Spell(meaning.ToClock(units))), Column.OfText),
            null when StoredType == TypeCode.DateTime => Whole(group => Values<DateTime>(group).Select(AsWritten), Column.OfTimes),
            null when StoredType == TypeCode.Int64 => Whole(Integers, values =>
                Column.OfText(Array.ConvertAll(values, value => Cells.Spell(value)))
            ),
            _ when HoldsNumbers => Whole(Numbers, Column.OfNumbers),
            _ => Whole(Texts, Column.OfText),
        };
        return HoldsNumbers ? column : times.Meant(Name, column);
    }

    /// <summary>Fills the target with the values of a column that <see cref="HoldsNumbers"/>.</summary>
    public void ReadNumbers(ParquetReader reader, Memory<double> target)
    {
        foreach (var group in Groups(reader))
        {
            var part = target[..(int)group.RowCount];
            Guarded(group, () => ReadNumbers(group, part));
            target = target[part.Length..];
        }
    }

    /// <summary>
    /// The row groups that have rows. Most writers frame the old LZ4 codec as Hadoop does, and Parquet.Net then returns wrong numbers
    /// without complaint. So that codec is read only from the writers that use no frame.
    /// </summary>
    private IEnumerable<ParquetRowGroupReader> Groups(ParquetReader reader)
    {
        var writer = reader.Metadata?.CreatedBy ?? "";
        var isUnframed =
            writer.StartsWith("Parquet.Net", StringComparison.Ordinal) || writer.StartsWith("fastparquet", StringComparison.Ordinal);
        foreach (var group in reader.RowGroups.Where(group => group.RowCount > 0))
            yield return isUnframed || group.GetMetadata(stored)?.MetaData?.Codec != Parquet.Meta.CompressionCodec.LZ4
                ? group
                : throw new InputException("unreadable-file", WhyUnreadable(group));
    }

    /// <summary>An INT96 time does not say whether it is in UTC.</summary>
    private static DateTime? AsWritten(DateTime? time) => time is { } known ? DateTime.SpecifyKind(known, DateTimeKind.Unspecified) : null;

    /// <summary>Runs a read, and if Parquet.Net fails, names the column and the way in which it is stored.</summary>
    private T Guarded<T>(ParquetRowGroupReader group, Func<T> read) => InputFile.Foreign(() => WhyUnreadable(group), read);

    private string WhyUnreadable(ParquetRowGroupReader group)
    {
        const string Fix = "Write the file again with Snappy or Zstandard compression and plain encoding, or as CSV.";
        var storage = group.GetMetadata(stored)?.MetaData;
        return storage is null ? $"Column '{Name}' is damaged. Copy or save the file again."
            : storage.Codec is Parquet.Meta.CompressionCodec.LZ4 or Parquet.Meta.CompressionCodec.LZO
                ? $"Column '{Name}' is compressed with Hadoop's {storage.Codec}, which cannot be read. {Fix}"
            : $"Column '{Name}' is damaged, or its storage cannot be read: {storage.Type} values, "
                + $"encoded as {string.Join(" and ", storage.Encodings)}, with the codec {storage.Codec}. {Fix}";
    }

    private double[] Numbers(ParquetRowGroupReader group)
    {
        var values = new double[group.RowCount];
        ReadNumbers(group, values);
        return values;
    }

    private Unit ReadNumbers(ParquetRowGroupReader group, Memory<double> target)
    {
        void Convert<T>(T[] values, Func<T, double> convert)
        {
            var span = target.Span;
            for (var row = 0; row < values.Length; row++)
                span[row] = convert(values[row]);
        }
        void As<T>()
            where T : struct, INumberBase<T>
        {
            var values = Values<T>(group);
            var span = target.Span;
            for (var row = 0; row < values.Length; row++)
                span[row] = values[row] is { } value ? double.CreateTruncating(value) : double.NaN;
        }

        Action read = StoredType switch
        {
            TypeCode.Object => () => Convert(Bytes(group), meaning.ToNumber),
            _ when meaning.Kind is not null => () => Convert(Integers(group), value => value is { } n ? meaning.ToNumber(n) : double.NaN),
            TypeCode.Double when !stored.IsNullable => () => Blocking.Wait(() => group.ReadAsync(stored, target)),
            TypeCode.Double => As<double>,
            TypeCode.Single => As<float>,
            TypeCode.Int64 => As<long>,
            TypeCode.UInt64 => As<ulong>,
            TypeCode.Int32 => As<int>,
            TypeCode.UInt32 => As<uint>,
            TypeCode.Int16 => As<short>,
            TypeCode.UInt16 => As<ushort>,
            TypeCode.SByte => As<sbyte>,
            _ => As<byte>,
        };
        read();
        return default;
    }

    private long?[] Integers(ParquetRowGroupReader group) =>
        StoredType == TypeCode.Int64 ? Values<long>(group) : Array.ConvertAll(Values<int>(group), value => (long?)value);

    private byte[]?[] Bytes(ParquetRowGroupReader group)
    {
        var values = new byte[]?[group.RowCount];
        Blocking.Wait(() => group.ReadAsync(stored, values.AsMemory()));
        return values;
    }

    private IEnumerable<string> Texts(ParquetRowGroupReader group)
    {
        if (HoldsFlags)
            return Values<bool>(group).Select(value => Cells.Spell(value));
        if (stored.ClrType != typeof(string) && stored.ClrType != typeof(ReadOnlyMemory<char>))
            return Enumerable.Repeat("binary data", (int)group.RowCount);
        var texts = new string?[group.RowCount];
        Blocking.Wait(() => group.ReadAsync(stored, texts.AsMemory()));
        return texts.Select(Cells.Spell);
    }

    private T?[] Values<T>(ParquetRowGroupReader group)
        where T : struct
    {
        var values = new T?[group.RowCount];
        if (stored.IsNullable)
        {
            Blocking.Wait(() => group.ReadAsync<T>(stored, values.AsMemory()));
            return values;
        }
        var present = new T[group.RowCount];
        Blocking.Wait(() => group.ReadAsync<T>(stored, present.AsMemory()));
        return Array.ConvertAll(present, value => (T?)value);
    }
}
