using System.IO.Compression;
using System.Text;

namespace GraphSupOU.IO;

/// <summary>A file as characters: unzipped if it is gzip, and decoded by its byte-order mark or its contents.</summary>
internal sealed class TextFile
{
    private const int LongestLine = 4 << 20;
    private const int MostInWhole = 200_000_000;
    private const long MostCharacters = 16L << 30;

    private readonly InputFile file;
    private readonly bool zipped;
    private Encoding encoding;
    private bool guessed;

    public TextFile(InputFile file, string? encodingName)
    {
        this.file = file;
        zipped = file.Start is [0x1F, 0x8B, ..];
        var head = new byte[InputFile.StartLength];
        using (var stream = Bytes())
            head = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        ForeignFormats.Refuse(head);
        bool ZerosAt(int parity) => head.Where((value, i) => i % 2 == parity && value == 0).Count() > head.Length / 4;
        guessed = encodingName is null;
        encoding =
            encodingName is not null ? Named(encodingName)
            : ZerosAt(1) ? Encoding.Unicode
            : ZerosAt(0) ? Encoding.BigEndianUnicode
            : new UTF8Encoding(false, throwOnInvalidBytes: true);
    }

    /// <summary>The size on disk, or null if the file is compressed.</summary>
    public long? Size => zipped ? null : new FileInfo(file.Location).Length;

    public static Error? CheckEncoding(string name) =>
        Check.That(Find(name) is not null, $"There is no encoding named '{name}'. Use a name such as utf-8, utf-16 or windows-1250.");

    public StreamReader Open() => new(Bytes(), encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);

    /// <summary>The first characters of the file.</summary>
    public string Head(int length) =>
        Decoding(reader =>
        {
            var (text, buffer) = (new StringBuilder(), new char[Math.Min(length, 1 << 16)]);
            for (int count; (count = reader.ReadBlock(buffer, 0, Math.Min(buffer.Length, length - text.Length))) > 0;)
                text.Append(buffer, 0, count);
            return text.ToString();
        });

    /// <summary>All the text of a file that is not a table, within the limits on size.</summary>
    public string Whole()
    {
        CountLines(long.MaxValue, longestLine: MostInWhole);
        var text = Head(MostInWhole + 1);
        return text.Length <= MostInWhole
            ? text
            : throw new InputException("too-large", "It has more than the limit of 200 million characters. Save it as a list of edges.");
    }

    /// <summary>
    /// Counts the lines, or stops once there are more than a given number.
    /// It also settles the encoding and enforces the limits on size.
    /// </summary>
    public long CountLines(long most, int longestLine = LongestLine) =>
        Decoding(reader =>
        {
            var buffer = new char[1 << 16];
            long feeds = 0,
                returns = 0,
                pairs = 0,
                total = 0,
                sinceBreak = 0;
            var allowed = zipped ? Math.Min(MostCharacters, (32L << 20) + 100 * new FileInfo(file.Location).Length) : MostCharacters;
            for (int count; feeds + returns - pairs <= most && (count = reader.ReadBlock(buffer)) > 0;)
            {
                Work.ThrowIfCancelled();
                var text = buffer.AsSpan(0, count);
                (feeds, returns, pairs, total) = (
                    feeds + text.Count('\n'),
                    returns + text.Count('\r'),
                    pairs + text.Count("\r\n"),
                    total + count
                );
                sinceBreak = text.LastIndexOfAny('\n', '\r') is >= 0 and var last ? count - last : sinceBreak + count;
                if (text.TrimEnd('\0').Contains('\0') || text[0] == '\0')
                    throw new InputException(
                        "unreadable-file",
                        "It is neither text, Parquet nor an xlsx workbook. Save it as one of those."
                    );
                if (sinceBreak > longestLine)
                    throw new InputException(
                        "too-large",
                        $"Line {feeds + returns - pairs + 1} is longer than the limit of {longestLine / 1_000_000} million characters. Put each observation on its own line."
                    );
                if (total > allowed)
                    throw new InputException(
                        "too-large",
                        zipped
                            ? "It unpacks to more than 100 times its size, which is the limit. Unpack it yourself if it is genuine."
                            : "It holds more than the limit of 16 GB of text. Use Parquet."
                    );
            }
            if (zipped && feeds + returns - pairs <= most)
                RequireWholeArchive();
            return feeds + returns - pairs + 1;
        });

    private T Decoding<T>(Func<StreamReader, T> read)
    {
        try
        {
            using var reader = Open();
            return read(reader);
        }
        catch (DecoderFallbackException) when (guessed)
        {
            (encoding, guessed) = (Named("windows-1252"), false);
            file.Warn("assumed-encoding", "It is not UTF-8, so it was read as Windows-1252. If names look wrong, set 'encoding'.");
            return Decoding(read);
        }
    }

    /// <summary>The runtime reads a cut-off gzip file without complaint. A whole one ends with the length of its last member.</summary>
    private void RequireWholeArchive()
    {
        long length = 0;
        var buffer = new byte[1 << 16];
        using (var stream = Bytes())
            for (int count; (count = stream.Read(buffer)) > 0;)
                length += count;
        using var raw = new BinaryReader(File.OpenRead(file.Location));
        raw.BaseStream.Position = Math.Max(raw.BaseStream.Length - 4, 0);
        if (raw.ReadUInt32() > length)
            throw new InputException("unreadable-file", "This gzip file is cut off before its end. Copy or download it again.");
    }

    private Stream Bytes() =>
        zipped ? new GZipStream(File.OpenRead(file.Location), CompressionMode.Decompress) : File.OpenRead(file.Location);

    private static Encoding Named(string name) => Find(name) ?? throw new InputException("invalid-argument", CheckEncoding(name)!.Message);

    private static Encoding? Find(string name) =>
        CodePagesEncodingProvider.Instance.GetEncoding(name)
        ?? Encoding.GetEncodings().FirstOrDefault(info => info.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.GetEncoding()
        ?? (name.ToUpperInvariant() is "LATIN1" or "LATIN-1" ? Encoding.Latin1 : null);
}
