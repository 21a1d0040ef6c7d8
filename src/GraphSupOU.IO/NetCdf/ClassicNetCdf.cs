namespace GraphSupOU.IO;

/// <summary>
/// The classic formats of NetCDF: CDF-1, CDF-2 with 64-bit offsets, and CDF-5 with 64-bit counts. A header lists dimensions, attributes and
/// variables. Variables along the unlimited dimension are interleaved, one record at a time. All numbers are big-endian.
/// </summary>
internal sealed class ClassicNetCdf
{
    /// <summary>The types, in the order of their numbers from 1.</summary>
    private static readonly (Stored Type, Type Cell)[] Types =
    [
        (Stored.Int8, typeof(sbyte)), (Stored.Letters, typeof(byte)), (Stored.Int16, typeof(short)), (Stored.Int32, typeof(int)),
        (Stored.Single, typeof(float)), (Stored.Double, typeof(double)), (Stored.UInt8, typeof(byte)), (Stored.UInt16, typeof(ushort)),
        (Stored.UInt32, typeof(uint)), (Stored.Int64, typeof(long)), (Stored.UInt64, typeof(ulong)),
    ];

    private readonly Stream stream;
    private readonly int version;

    private ClassicNetCdf(Stream stream)
    {
        this.stream = stream;
        stream.Position = 3;
        version = stream.ReadByte();
    }

    /// <summary>The variables, which can be read while the stream is open. Anything out of place throws.</summary>
    public static Variable[] Variables(Stream stream) => new ClassicNetCdf(stream).ReadHeader();

    private Variable[] ReadHeader()
    {
        var records = Count();
        var dimensions = List(() => (Name: Name(), Length: Count()));
        Notes();
        var entries = List(() =>
        {
            var name = Name();
            var along = Repeat(() => dimensions[Count()]);
            var notes = Notes();
            var type = Types[Whole(4) - 1];
            Count();
            var isRecord = along is [{ Length: 0 }, ..];
            var cells = along.Skip(isRecord ? 1 : 0).Aggregate(1L, (size, dimension) => checked(size * dimension.Length));
            return new Entry(name, along, notes, type, checked(cells * Variable.Bytes(type.Type)), isRecord, Whole(version == 1 ? 4 : 8));
        });

        // Each variable's part of a record is padded to four bytes, unless it is the only one.
        var inRecords = Array.FindAll(entries, entry => entry.IsRecord);
        var stride = inRecords is [var only] ? only.Bytes : inRecords.Sum(entry => Padded(entry.Bytes));
        if (version < 5 ? records == uint.MaxValue : records == -1)
            records = inRecords is [var first, ..] ? (stream.Length - first.Start) / stride : 0;
        return Array.ConvertAll(entries, entry =>
        {
            var parts = entry.IsRecord ? records : 1;
            if (entry.Bytes < 0 || parts < 0 || (parts > 0 && checked(entry.Start + (parts - 1) * stride + entry.Bytes) > stream.Length))
                throw new EndOfStreamException();
            return new Variable(
                entry.Name,
                Array.ConvertAll(entry.Dimensions, each => each.Length == 0 ? (each.Name, records) : each),
                entry.Type.Type,
                entry.Notes,
                () => Read(entry.Type, entry.Start, entry.Bytes, parts, stride)
            );
        });
    }

    private Dictionary<string, Note> Notes() =>
        List(() =>
        {
            var name = Name();
            var type = Types[Whole(4) - 1];
            return (name, Variable.NoteOf(Values(type), type.Type));
        }).ToDictionary();

    private string Name() => Variable.NoteOf(Values(Types[1]), Stored.Letters).Text;

    /// <summary>A count and that many cells, padded to four bytes.</summary>
    private Array Values((Stored Type, Type Cell) type)
    {
        var bytes = checked(Count() * Variable.Bytes(type.Type));
        var start = stream.Position;
        var cells = bytes <= stream.Length - start ? Read(type, start, bytes, 1, 0) : throw new EndOfStreamException();
        stream.Position = start + Padded(bytes);
        return cells;
    }

    /// <summary>The cells of some parts of equal size, which start a stride apart.</summary>
    private Array Read((Stored Type, Type Cell) type, long start, long bytes, long parts, long stride)
    {
        var size = Variable.Bytes(type.Type);
        var all = new byte[bytes * parts];
        for (var part = 0; part < parts; part++)
        {
            Work.ThrowIfCancelled();
            stream.Position = start + part * stride;
            stream.ReadExactly(all, (int)(part * bytes), (int)bytes);
        }
        for (var cell = 0; BitConverter.IsLittleEndian && cell < all.Length; cell += size)
            all.AsSpan(cell, size).Reverse();
        var cells = Array.CreateInstance(type.Cell, all.Length / size);
        Buffer.BlockCopy(all, 0, cells, 0, all.Length);
        return cells;
    }

    /// <summary>A tag, then a count and that many items.</summary>
    private T[] List<T>(Func<T> item)
    {
        Whole(4);
        return Repeat(item);
    }

    /// <summary>A damaged count takes no room, since the file ends first.</summary>
    private T[] Repeat<T>(Func<T> item)
    {
        List<T> items = [];
        for (var count = Count(); items.Count < count;)
            items.Add(item());
        return [.. items];
    }

    private long Count() => Whole(version == 5 ? 8 : 4);

    private long Whole(int bytes)
    {
        Span<byte> digits = stackalloc byte[8];
        stream.ReadExactly(digits[^bytes..]);
        return System.Buffers.Binary.BinaryPrimitives.ReadInt64BigEndian(digits);
    }

    private static long Padded(long bytes) => (bytes + 3) / 4 * 4;

    /// <summary>A variable in the header, with the bytes that it has in each record, or in all.</summary>
    private sealed record Entry(
        string Name, (string Name, long Length)[] Dimensions, Dictionary<string, Note> Notes, (Stored Type, Type Cell) Type,
        long Bytes, bool IsRecord, long Start);
}
