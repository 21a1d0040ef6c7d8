namespace GraphSupOU.Pipelines;

/// <summary>Refuses a result that is too large for its disk, before any work is done for it.</summary>
internal static class DiskRoom
{
    /// <summary>The error if a folder, which need not exist yet, has no room for some bytes. A disk that will not say is trusted.</summary>
    public static Error? Check(string? folder, double bytes, string fix) =>
        folder is not null && Free(folder) is { } free && bytes > free
            ? new CodedError(
                "too-large",
                $"The files would take about {Size(bytes)}, and the disk of {folder} has {Size(free)} free. {fix}; or choose another disk with --out."
            )
            : null;

    private static string Size(double bytes) =>
        bytes >= 1e12
            ? Invariant($"{bytes / 1e12:N1} TB")
            : bytes >= 1e9 ? Invariant($"{bytes / 1e9:N1} GB") : Invariant($"{bytes / 1e6:N1} MB");

    private static long? Free(string folder)
    {
        try
        {
            var nearest = new DirectoryInfo(folder);
            while (nearest is { Exists: false, Parent: { } parent })
                nearest = parent;
            return new DriveInfo(nearest.FullName) is { TotalSize: > 0 } drive ? drive.AvailableFreeSpace : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }
}
