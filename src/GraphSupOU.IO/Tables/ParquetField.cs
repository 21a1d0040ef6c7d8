using System.Globalization;
using System.Numerics;
using Parquet.Meta;

namespace GraphSupOU.IO;

/// <summary>
/// What the stored values of a Parquet column stand for. Parquet.Net cannot convert float16, wide decimals or delta-packed times,
/// so it is asked for the plain integers or bytes of all such types, and they are converted here.
/// </summary>
internal sealed record ParquetField
{
    /// <summary>Powers of ten up to this are exact in a double, so that dividing by one rounds only once.</summary>
    private const int MostExactScale = 22;

    /// <summary>For a time or a time of day, the ticks of 100 ns in each unit stored.</summary>
    private double TicksPerUnit { get; init; }

    private DateTimeKind TimeKind { get; init; }

    /// <summary>For a decimal, the digits after its point.</summary>
    private int? Scale { get; init; }

    private bool IsHalf { get; init; }

    /// <summary>Number, Time or Clock if the values have to be converted, and otherwise null.</summary>
    public ColumnKind? Kind { get; private init; }

    /// <summary>Reads a column's type from the footer, and clears it there if the conversion is ours.</summary>
    public static ParquetField TakeOver(SchemaElement element)
    {
        var field = Describe(element.LogicalType, element.ConvertedType, element.Scale);
        if (field.Kind is not null)
        {
            element.LogicalType = null;
            element.ConvertedType = null;
        }
        return field;
    }

    public DateTime? ToTime(long? stored) =>
        stored is { } units ? new DateTime(checked(DateTime.UnixEpoch.Ticks + ToTicks(units)), TimeKind) : null;

    public TimeSpan? ToClock(long? stored) => stored is { } units ? new TimeSpan(ToTicks(units)) : null;

    public double ToNumber(byte[]? stored) =>
        stored is null ? double.NaN
        : IsHalf ? (double)System.Buffers.Binary.BinaryPrimitives.ReadHalfLittleEndian(stored)
        : ToNumber(new BigInteger(stored, isBigEndian: true));

    public double ToNumber(BigInteger unscaled) =>
        unscaled.GetBitLength() <= 53 && Scale is >= 0 and <= MostExactScale
            ? (double)unscaled / Math.Pow(10, Scale.Value)
            : double.Parse(Invariant($"{unscaled}e{-Scale}"), CultureInfo.InvariantCulture);

    private static ParquetField Describe(LogicalType? logical, ConvertedType? older, int? olderScale)
    {
        static double Ticks(Parquet.Meta.TimeUnit unit) =>
            unit.MILLIS is not null ? TimeSpan.TicksPerMillisecond
            : unit.MICROS is not null ? TimeSpan.TicksPerMicrosecond
            : 0.01;
        static ParquetField Timed(ColumnKind kind, double ticks, bool isUniversal = false) =>
            new()
            {
                Kind = kind,
                TicksPerUnit = ticks,
                TimeKind = isUniversal ? DateTimeKind.Utc : DateTimeKind.Unspecified,
            };

        return (logical, older) switch
        {
            ({ TIMESTAMP: { } stamp }, _) => Timed(ColumnKind.Time, Ticks(stamp.Unit), stamp.IsAdjustedToUTC),
            ({ TIME: { } clock }, _) => Timed(ColumnKind.Clock, Ticks(clock.Unit)),
            ({ DATE: not null }, _) or (_, ConvertedType.DATE) => Timed(ColumnKind.Time, TimeSpan.TicksPerDay),
            (_, ConvertedType.TIMESTAMP_MILLIS) => Timed(ColumnKind.Time, TimeSpan.TicksPerMillisecond, true),
            (_, ConvertedType.TIMESTAMP_MICROS) => Timed(ColumnKind.Time, TimeSpan.TicksPerMicrosecond, true),
            (_, ConvertedType.TIME_MILLIS) => Timed(ColumnKind.Clock, TimeSpan.TicksPerMillisecond),
            (_, ConvertedType.TIME_MICROS) => Timed(ColumnKind.Clock, TimeSpan.TicksPerMicrosecond),
            ({ DECIMAL: { } number }, _) => new() { Kind = ColumnKind.Number, Scale = number.Scale },
            (_, ConvertedType.DECIMAL) => new() { Kind = ColumnKind.Number, Scale = olderScale ?? 0 },
            ({ FLOAT16: not null }, _) => new() { Kind = ColumnKind.Number, IsHalf = true },
            _ => new(),
        };
    }

    private long ToTicks(long units) => TicksPerUnit < 1 ? units / 100 : checked(units * (long)TicksPerUnit);
}
