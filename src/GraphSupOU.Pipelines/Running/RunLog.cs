using System.Numerics;

namespace GraphSupOU.Pipelines;

/// <summary>One of several parts into which a study's runs are dealt, to be run on different machines.</summary>
/// <param name="Index">Which part, from 1.</param>
/// <param name="Count">How many parts there are.</param>
public sealed record Shard(int Index, int Count)
{
    /// <inheritdoc/>
    public override string ToString() => $"{Index}/{Count}";
}

/// <summary>What a log's runs belong to. The fingerprint covers the pipeline, its inputs and the release.</summary>
internal sealed record RunLogHeader(string Fingerprint, Shard Shard, string PipelinePath);

/// <summary>The records of one run of the pipeline's study or bootstrap with a given number.</summary>
internal sealed record LoggedRun(int Study, int Run, ValueList<FitRecord> Records);

/// <summary>
/// Finished runs on disk, for resuming and merging. The file is a list of frames, each with its length and checksum,
/// so one that a kill cut short is recognised and dropped.
/// </summary>
internal static class RunLog
{
    private const string Magic = "supou runs 1";

    public static void WriteHeader(Stream stream, RunLogHeader header) => WriteFrame(stream, writer =>
        {
            Array.ForEach([Magic, header.Fingerprint, header.PipelinePath], writer.Write);
            Array.ForEach([header.Shard.Index, header.Shard.Count], writer.Write);
        });

    public static void Append(Stream stream, LoggedRun run) => WriteFrame(stream, writer =>
        {
            Array.ForEach([run.Study, run.Run, run.Records.Count], writer.Write);
            foreach (var record in run.Records)
            {
                Array.ForEach(
                    [
                        record.Name,
                        record.Failure?.Code ?? "",
                        record.Failure?.Message ?? "",
                        record.Doubt?.Code ?? "",
                        record.Doubt?.Message ?? "",
                    ],
                    writer.Write
                );
                Array.ForEach([record.Parameters.Length, record.LevyMean.Length, record.LevyCovariance.Length], writer.Write);
                foreach (var parameter in record.Parameters)
                {
                    writer.Write(parameter.Name);
                    Array.ForEach([parameter.Value, parameter.Low, parameter.High, parameter.Truth], writer.Write);
                }
                Array.ForEach([.. record.LevyMean, .. record.LevyCovariance], writer.Write);
            }
        });

    /// <summary>The header, or null if the stream is no log.</summary>
    public static RunLogHeader? ReadHeader(Stream stream)
    {
        using var reader = ReadFrame(stream);
        if (reader?.ReadString() != Magic)
            return null;
        var (fingerprint, path) = (reader.ReadString(), reader.ReadString());
        return new RunLogHeader(fingerprint, new Shard(reader.ReadInt32(), reader.ReadInt32()), path);
    }

    /// <summary>The whole runs after the header. The stream is left at the end of the last of them.</summary>
    public static IEnumerable<LoggedRun> ReadRuns(Stream stream)
    {
        while (ReadFrame(stream) is { } reader)
            using (reader)
                yield return new LoggedRun(
                    reader.ReadInt32(),
                    reader.ReadInt32(),
                    [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => ReadRecord(reader))]
                );
    }

    private static FitRecord ReadRecord(BinaryReader reader)
    {
        Warning? Reason() => new Warning(reader.ReadString(), reader.ReadString()) is { Code.Length: > 0 } reason ? reason : null;
        var (name, failure, doubt, parameters, means, cells) = (
            reader.ReadString(),
            Reason(),
            Reason(),
            reader.ReadInt32(),
            reader.ReadInt32(),
            reader.ReadInt32()
        );
        return new FitRecord(
            name,
            failure,
            doubt,
            [
                .. Enumerable
                    .Range(0, parameters)
                    .Select(_ => new ParameterRecord(
                        reader.ReadString(),
                        reader.ReadDouble(),
                        reader.ReadDouble(),
                        reader.ReadDouble(),
                        reader.ReadDouble()
                    )),
            ],
            Vectors.Create(means, _ => reader.ReadDouble()),
            Vectors.Create(cells, _ => reader.ReadDouble())
        );
    }

    private static void WriteFrame(Stream stream, Action<BinaryWriter> fill)
    {
        using var body = new MemoryStream();
        using var writer = new BinaryWriter(body);
        fill(writer);
        var bytes = body.ToArray();
        stream.Write([.. BitConverter.GetBytes(bytes.Length), .. BitConverter.GetBytes(Checksum(bytes)), .. bytes]);
        stream.Flush();
    }

    private static BinaryReader? ReadFrame(Stream stream)
    {
        var (start, head) = (stream.Position, new byte[8]);
        if (
            stream.ReadAtLeast(head, 8, throwOnEndOfStream: false) == 8
            && BitConverter.ToInt32(head) is > 0 and var length
            && length <= stream.Length - stream.Position
        )
        {
            var bytes = new byte[length];
            stream.ReadExactly(bytes);
            if (Checksum(bytes) == BitConverter.ToUInt32(head, 4))
                return new BinaryReader(new MemoryStream(bytes));
        }
        stream.Position = start;
        return null;
    }

    private static uint Checksum(byte[] bytes)
    {
        var sum = uint.MaxValue;
        foreach (var item in bytes)
            sum = BitOperations.Crc32C(sum, item);
        return sum;
    }
}
