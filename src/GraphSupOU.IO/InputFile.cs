namespace GraphSupOU.IO;

/// <summary>
/// Unwinds a reader from deep in a file. It never leaves this assembly: <see cref="InputFile.Read"/> turns it into an error value.
/// </summary>
internal sealed class InputException(string id, string message) : Exception(message)
{
    public string Code { get; } = id;
}

/// <summary>A file being read, with the warnings raised so far.</summary>
internal sealed class InputFile
{
    /// <summary>A format is known by this many bytes at most.</summary>
    public const int StartLength = 512;

    /// <summary>What a decoder puts in place of bytes that are no text in its encoding.</summary>
    private const char Undecoded = '\uFFFD';

    private readonly List<Warning> warnings = [];

    private InputFile(string path) => Path = path;

    /// <summary>The path that the user gave.</summary>
    public string Path { get; }

    /// <summary>Where its bytes can be read any number of times.</summary>
    public string Location => field ??= Pipes.Rereadable(Path);

    /// <summary>Its first bytes.</summary>
    public byte[] Start => field ??= ReadStart();

    /// <summary>Runs a reader, and turns every way in which it can fail into an error that names the file.</summary>
    public static Fin<Loaded<T>> Read<T>(string path, Func<InputFile, T> read) =>
        CheckExists(path) is { } absent ? absent : Guard(path, read);

    /// <summary>As <see cref="Read"/>, for work on what has been read already. The name stands for one file or several.</summary>
    public static Fin<Loaded<T>> Guard<T>(string path, Func<InputFile, T> read)
    {
        CodedError Failed(string id, string message) =>
            new(id, $"{path}: {message}{(message.Contains(Undecoded) ? " The file is not in UTF-8: set 'encoding', such as windows-1252." : "")}");
        using var pipes = Pipes.Keep();
        var file = new InputFile(path);
        try
        {
            return new Loaded<T>(read(file), [.. file.warnings]);
        }
        catch (InputException exception)
        {
            return Failed(exception.Code, exception.Message);
        }
        catch (SupOUException exception)
        {
            return ResultExtensions.Combine([.. exception.Errors.Select(error => Failed(error.Code, error.Message))]);
        }
        catch (OutOfMemoryException)
        {
            return Failed("too-large", "There is not enough memory to read it. Use fewer nodes or rows, or a machine with more memory.");
        }
        catch (UnauthorizedAccessException)
        {
            return Failed("unreadable-file", "You have no permission to read it. Change its permissions, or read a copy.");
        }
        catch (InvalidDataException)
        {
            return Failed("unreadable-file", "This gzip file is cut off or damaged. Copy or download it again.");
        }
        catch (Exception exception) when (exception is IOException or NotSupportedException)
        {
            return Failed(
                "unreadable-file",
                "It cannot be read. Check that it is a whole, ordinary file, and that no other program has it locked."
            );
        }
    }

    public static Error? CheckExists(string path, string? source = null) =>
        File.Exists(path)
            ? null
            : new CodedError("file-not-found", $"{path}: {(source is null ? WhyAbsent(path) : $"There is no such file. {source}")}");

    /// <summary>Runs a third-party reader, which may throw anything on a damaged file, and says in our own words that it failed.</summary>
    public static T Foreign<T>(string failure, Func<T> read) => Foreign(() => failure, read);

    /// <inheritdoc cref="Foreign{T}(string, Func{T})"/>
    public static T Foreign<T>(Func<string> failure, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception)
            when (exception is not (InputException or SupOUException or OperationCanceledException or UnauthorizedAccessException))
        {
            throw new InputException("unreadable-file", failure());
        }
    }

    /// <summary>Refuses a size past the limits, or one that the memory at hand cannot hold.</summary>
    public static void RequireRoom(double cells, string fix)
    {
        Check.All(Limits.CheckCells(cells, "Its table", fix)).OrThrow();
        var available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (8 * cells > 0.8 * available)
            throw new InputException(
                "too-large",
                Invariant($"Its table needs {8e-9 * cells:N1} GB, and {1e-9 * available:N1} GB of memory are available. {fix}")
            );
    }

    /// <summary>Each code is given once, since a fault may come on every row. But all that was left out is told.</summary>
    public void Warn(string code, string message)
    {
        var mayRepeat = code is WarningCodes.IgnoredColumns or WarningCodes.SkippedLines;
        if (!warnings.Any(warning => warning.Code == code && (!mayRepeat || warning.Message == message)))
            warnings.Add(new Warning(code, message));
    }

    /// <summary>Refuses names that could not be decoded, or that are so long that they would swamp every result.</summary>
    public static void RequireNames(IEnumerable<string> names)
    {
        const int LongestName = 500;
        foreach (var name in names.Where(name => name.Length > LongestName || name.Contains(Undecoded)))
            throw new InputException(
                "invalid-node-name",
                name.Length > LongestName
                    ? $"The name {Cells.Show(name)} is longer than the limit of {LongestName} characters. Shorten it, or close any quotation mark in it."
                    : $"The name '{name}' cannot be read."
            );
    }

    private byte[] ReadStart()
    {
        using var stream = File.OpenRead(Location);
        var start = new byte[StartLength];
        return start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }

    private static string WhyAbsent(string path)
    {
        if (Directory.Exists(path))
            return "This is a folder. Name a file in it.";
        var folder = System.IO.Path.GetDirectoryName(path) is { Length: > 0 } given ? given : ".";
        var neighbours = Directory.Exists(folder)
            ? Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Take(2000).Select(System.IO.Path.GetFileName).OfType<string>()
            : [];
        return $"There is no such file. Check the path.{Wording.DidYouMean(System.IO.Path.GetFileName(path), neighbours)}";
    }
}
