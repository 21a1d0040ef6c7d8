using PureHDF;
using PureHDF.VOL.Native;

namespace GraphSupOU.IO;

/// <summary>NetCDF-4, which is HDF5. Each dimension is a dataset, to which the variables along it refer.</summary>
internal static class NetCdf4
{
    /// <summary>
    /// Opens a file that is as long as its first block says. The library would read the part that a download lacks as zeros.
    /// </summary>
    public static NativeFile Open(Stream stream, byte[] start)
    {
        var version = start[8];
        var size = start[version < 2 ? 13 : 9];
        var end = new byte[8];
        start.AsSpan((version < 2 ? 24 + 4 * version : 12) + 2 * size, size).CopyTo(end);
        return System.Buffers.Binary.BinaryPrimitives.ReadUInt64LittleEndian(end) <= (ulong)stream.Length
            ? H5File.Open(stream, leaveOpen: true)
            : throw new EndOfStreamException();
    }

    /// <summary>The variables of numbers or text at the top of a file. They can be read while it is open.</summary>
    /// <param name="file">The file.</param>
    /// <param name="requireRoom">Throws if some number of cells may not be unpacked.</param>
    public static Variable[] Variables(NativeFile file, Action<double> requireRoom)
    {
        Variable Of(IH5Dataset dataset, Stored type)
        {
            string[] names = dataset.AttributeExists("DIMENSION_LIST")
                ? [.. dataset.Attribute("DIMENSION_LIST").Read<NativeObjectReference1[][]>().Select(each => file.Get(each[0]).Name)]
                : [dataset.Name];
            Array Read()
            {
                if (dataset.Layout.Class == H5DataLayoutClass.Chunked)
                    requireRoom(dataset.Layout.Chunks.Aggregate(1.0, (size, length) => size * length));
                return dataset.Space.Dimensions.Contains(0ul) ? Array.Empty<double>() : Cells(type, new(dataset, null));
            }
            return new(
                dataset.Name.Replace("_nc4_non_coord_", ""),
                [.. dataset.Space.Dimensions.Select(
                    (length, k) => (k < names.Length ? names[k] : $"{dataset.Name} {k}", checked((long)length)))],
                type,
                dataset.Attributes()
                    .Where(note => TypeOf(note.Type) is not null && note.Space.Type != H5DataspaceType.Null)
                    .ToDictionary(note => note.Name, note => NoteOf(note, TypeOf(note.Type)!.Value)),
                Read
            );
        }
        IH5Object[] children = [.. file.Children()];
        return children.OfType<IH5UnresolvedLink>().Any() ? throw new InvalidDataException() :
        [
            .. from dataset in children.OfType<IH5Dataset>()
               where TypeOf(dataset.Type) is not null && dataset.Layout.Class != H5DataLayoutClass.VirtualStorage
               let variable = Of(dataset, TypeOf(dataset.Type)!.Value)
               where !variable.Text("NAME").StartsWith("This is a netCDF dimension but not", StringComparison.Ordinal)
               select variable,
        ];
    }

    private static Note NoteOf(IH5Attribute note, Stored type) => Variable.NoteOf(Cells(type, new(null, note)), type);

    private static Stored? TypeOf(IH5DataType type) =>
        type.Class switch
        {
            H5DataTypeClass.FixedPoint when type.Size is 1 or 2 or 4 or 8 =>
                (Stored)(2 * int.Log2(type.Size) + (type.FixedPoint.IsSigned ? 0 : 1)),
            H5DataTypeClass.FloatingPoint when type.Size is 4 or 8 => type.Size == 4 ? Stored.Single : Stored.Double,
            H5DataTypeClass.String => type.Size == 1 ? Stored.Letters : Stored.Texts,
            H5DataTypeClass.VariableLength when type.VariableLength.BaseType is { Size: 1 } => Stored.Texts,
            _ => null,
        };

    private static Array Cells(Stored type, Source source) =>
        type switch
        {
            Stored.Int8 => source.Read<sbyte>(),
            Stored.UInt8 or Stored.Letters => source.Read<byte>(),
            Stored.Int16 => source.Read<short>(),
            Stored.UInt16 => source.Read<ushort>(),
            Stored.Int32 => source.Read<int>(),
            Stored.UInt32 => source.Read<uint>(),
            Stored.Int64 => source.Read<long>(),
            Stored.UInt64 => source.Read<ulong>(),
            Stored.Single => source.Read<float>(),
            Stored.Double => source.Read<double>(),
            _ => source.Read<string>(),
        };

    /// <summary>A dataset or an attribute, which are read alike but share no type.</summary>
    private sealed record Source(IH5Dataset? Dataset, IH5Attribute? Attribute)
    {
        public T[] Read<T>() => Dataset?.Read<T[]>() ?? Attribute!.Read<T[]>();
    }
}
