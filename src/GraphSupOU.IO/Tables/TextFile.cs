using System.IO.Compression;
using System.Text;

namespace GraphSupOU.IO;

/// <summary>
/// A file as characters: unzipped if it is gzip, and decoded by its byte-order mark, the encoding that is named, or else as UTF-8.
/// </summary>
internal sealed class TextFile
{
    private const int LongestLine = 4 << 20;
    private const int MostInWhole = 200_000_000;
    private const long MostCharacters = 16L << 30;

    private readonly InputFile file;
    private readonly bool zipped;
    private readonly Encoding encoding;

    // Without this switch the runtime reads a cut-off gzip file without complaint.
    static TextFile() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public TextFile(InputFile file, string? encodingName)
    {
        this.file = file;
        zipped = file.Start is [0x1F, 0x8B, ..];
        var head = new byte[InputFile.StartLength];
        using (var stream = Bytes())
            head = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        ForeignFormats.Refuse(head);
        encoding = Named(encodingName);
    }

    /// <summary>The size on disk, or null if the file is compressed.</summary>
    public long? Size => zipped ? null : new FileInfo(file.Location).Length;

    public static Error? CheckEncoding(string name) =>
        Check.That(Find(name) is not null, $"There is no encoding named '{name}'. Use a name such as utf-8, utf-16 or windows-1250.");

    public StreamReader Open() => new(Bytes(), encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);

    /// <summary>The first characters of the file.</summary>
    public string Head(int length)
    {
        using var reader = Open();
        var (text, buffer) = (new StringBuilder(), new char[Math.Min(length, 1 << 16)]);
        for (int count; (count = reader.ReadBlock(buffer, 0, Math.Min(buffer.Length, length - text.Length))) > 0;)
            text.Append(buffer, 0, count);
        return text.ToString();
    }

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
    /// It also enforces the limits on size.
    /// </summary>
    public long CountLines(long most, int longestLine = LongestLine)
    {
        using var reader = Open();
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
                    "It is neither text, Parquet nor an xlsx workbook. Save it as one of those. If it is UTF-16 text, set 'encoding: utf-16'."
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
        return feeds + returns - pairs + 1;
    }

    private Stream Bytes() =>
        zipped ? new GZipStream(File.OpenRead(file.Location), CompressionMode.Decompress) : File.OpenRead(file.Location);

    public static Encoding Named(string? name) =>
        name is null ? Encoding.UTF8 : Find(name) ?? throw new InputException("invalid-argument", CheckEncoding(name)!.Message);

    private static Encoding? Find(string name) =>
        CodePagesEncodingProvider.Instance.GetEncoding(name)
        ?? Encoding.GetEncodings().FirstOrDefault(info => info.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.GetEncoding()
        ?? (name.ToUpperInvariant() is "LATIN1" or "LATIN-1" ? Encoding.Latin1 : null);
}
