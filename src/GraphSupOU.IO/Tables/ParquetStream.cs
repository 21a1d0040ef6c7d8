using Parquet;

namespace GraphSupOU.IO;

/// <summary>
/// A Parquet file that cannot hang its reader. Parquet.Net reads a number's bytes until one is below 128, and so loops for ever at
/// the end of a damaged header. Page headers come from this stream, which throws there. The footer is parsed from a copy, so it is checked
/// first.
/// </summary>
internal sealed class ParquetStream(string path) : FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read)
{
    private const int TailLength = 8,
        MostDepth = 32;

    public override int ReadByte() => base.ReadByte() is >= 0 and var value ? value : throw Damaged("it ends in the middle of a header");

    public ParquetReader OpenReader()
    {
        using var bytes = new BinaryReader(this, System.Text.Encoding.UTF8, leaveOpen: true);
        Position = Math.Max(Length - TailLength, 0);
        var footer = bytes.ReadInt32();
        if (!bytes.ReadBytes(4).AsSpan().SequenceEqual("PAR1"u8) || footer <= 0 || footer > Length - TailLength)
            throw Damaged("its footer is missing or encrypted");
        Position = Length - TailLength - footer;
        Skip(bytes, Thrift.Record, 0);
        if (Position > Length - TailLength)
            throw Damaged("its footer runs past its end");
        Position = 0;

        // A footer that is well formed but mistyped can still mislead the parser. Its thread is then left to the end of the process.
        var opening = Task.Run(() => ParquetReader.CreateAsync(this));
        return Task.WaitAny([opening], TimeSpan.FromSeconds(10 + footer / 1e5)) == 0
            ? opening.GetAwaiter().GetResult()
            : throw Damaged("its footer makes no sense");
    }

    private static InputException Damaged(string sign) =>
        new("unreadable-file", $"This Parquet file is damaged: {sign}. Copy or save it again.");

    /// <summary>Passes over one value in Thrift's compact protocol.</summary>
    private void Skip(BinaryReader bytes, Thrift type, int depth)
    {
        switch (type)
        {
            case Thrift.True or Thrift.False or Thrift.Byte:
                ReadByte();
                break;
            case Thrift.Short or Thrift.Int or Thrift.Long:
                bytes.Read7BitEncodedInt64();
                break;
            case Thrift.Double:
                bytes.ReadDouble();
                break;
            case Thrift.Binary:
                Seek((uint)bytes.Read7BitEncodedInt(), SeekOrigin.Current);
                break;
            case Thrift.List or Thrift.Set when depth < MostDepth:
                var head = ReadByte();
                for (var left = head >> 4 == 15 ? bytes.Read7BitEncodedInt() : head >> 4; left > 0; left--)
                    Skip(bytes, (Thrift)(head & 15), depth + 1);
                break;
            case Thrift.Record when depth < MostDepth:
                for (int field; (field = ReadByte()) != 0;)
                {
                    // A field's number follows unless it fits in the high bits, and a flag's value is its type.
                    if (field >> 4 == 0)
                        bytes.Read7BitEncodedInt();
                    if ((Thrift)(field & 15) is not (Thrift.True or Thrift.False))
                        Skip(bytes, (Thrift)(field & 15), depth + 1);
                }
                break;
            default:
                throw Damaged("its footer makes no sense");
        }
    }

    private enum Thrift
    {
        True = 1,
        False,
        Byte,
        Short,
        Int,
        Long,
        Double,
        Binary,
        List,
        Set,
        Record = 12,
    }
}
