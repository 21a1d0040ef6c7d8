namespace GraphSupOU.IO;

/// <summary>
/// Writes a file under another name and then renames it, so that a reader sees the old contents or the new, never a part.
/// </summary>
internal static class AtomicFile
{
    public static Fin<Unit> Write(string path, Action<Stream> write) => Guard(path, () =>
        {
            var partial = $"{path}.{Guid.NewGuid():N}.partial";
            try
            {
                Create(partial, write);
                File.Move(partial, path, overwrite: true);
            }
            finally
            {
                if (File.Exists(partial))
                    File.Delete(partial);
            }
        });

    /// <summary>Writes a new file, and its folder. A durable one is written through to the disk.</summary>
    public static void Create(string path, Action<Stream> write, bool durable = true)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        using var stream = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16);
        write(stream);
        stream.Flush(flushToDisk: durable);
    }

    /// <summary>Turns a refusal by the file system into an error.</summary>
    public static Fin<Unit> Guard(string path, Action write)
    {
        try
        {
            write();
            return Unit.Default;
        }
        catch (Exception exception)
            when (exception is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value" })
        {
            return new CodedError(
                "cannot-write",
                $"{path}: It cannot be written. {FileFault.Explain(exception)} Earlier results are untouched."
            );
        }
    }
}
