using System.Diagnostics;

namespace GraphSupOU.Pipelines;

/// <summary>Lets one run at a time change the names in an output folder. The system lifts the lock if its process is killed.</summary>
internal static class FolderLock
{
    public const string Name = ".supou.lock";

    /// <summary>A holder only checks and renames files, so one that takes longer than this has been suspended.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(2);

    /// <summary>About as long as a small run holds the lock.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(20);

    /// <summary>Waits for the folder, which it makes if need be, and holds it until the result is disposed.</summary>
    public static IDisposable Take(string folder, ICollection<Warning> warnings)
    {
        var path = Path.Combine(Directory.CreateDirectory(folder).FullName, Name);

        // A lock is an empty file, and is deleted after use. Anything else by that name is the user's.
        if (new FileInfo(path) is { Exists: true } found && (found.Length > 0 || found.LinkTarget is not null))
            warnings.Add(KeptFile.MoveAside(folder, Name));
        for (var start = Stopwatch.GetTimestamp(); ; Thread.Sleep(Pause))
        {
            Work.ThrowIfCancelled();
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
            }
            catch (IOException exception) when (FileFault.IsInUse(exception) && Stopwatch.GetElapsedTime(start) < LongestWait) { }
        }
    }
}
