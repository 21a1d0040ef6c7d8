namespace GraphSupOU.IO;

/// <summary>
/// A pipe can be read only once, and a table is passed over several times. So what a pipe holds is copied to a temporary file,
/// which lasts until the outermost piece of work that asked to keep it is done.
/// </summary>
internal sealed class Pipes : IDisposable
{
    private static readonly AsyncLocal<Pipes?> Current = new();
    private readonly Dictionary<string, string> copies = [];
    private DirectoryInfo? folder;

    /// <summary>Keeps the copies until the result is disposed. It is null if they are being kept already.</summary>
    public static Pipes? Keep() => Current.Value is null ? Current.Value = new Pipes() : null;

    /// <summary>The path itself if it is an ordinary file, and otherwise that of its copy.</summary>
    public static string Rereadable(string path) => Current.Value?.CopyOf(Path.GetFullPath(path)) ?? path;

    public void Dispose()
    {
        Current.Value = null;
        folder?.Delete(recursive: true);
    }

    private string? CopyOf(string path)
    {
        lock (copies)
        {
            if (copies.TryGetValue(path, out var known))
                return known;
            using var source = File.OpenRead(path);
            if (source.CanSeek)
                return null;
            folder ??= Directory.CreateTempSubdirectory("supou-");
            var copy = Path.Combine(folder.FullName, Path.GetRandomFileName());
            using (var target = File.Create(copy))
                source.CopyToAsync(target).WaitAsync(Work.Current.Cancellation).GetAwaiter().GetResult();
            return copies[path] = copy;
        }
    }
}
