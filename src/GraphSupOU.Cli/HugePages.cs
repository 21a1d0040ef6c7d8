using System.Runtime.InteropServices;

namespace GraphSupOU.Cli;

/// <summary>
/// Asks Linux to back large arrays with pages of 2 MB in place of 4 KB, as NumPy does.
/// That changes the process's heap, so only the tool may.
/// </summary>
internal static partial class HugePages
{
    private const int LargeLength = 1 << 19, SmallPage = 4096, AdviseHugePages = 14;

    public static void Request()
    {
        if (OperatingSystem.IsLinux() && NativeLibrary.TryLoad("libc.so.6", out _))
            FreshArrays.Prepare = Advise;
    }

    private static unsafe void Advise(double[] array)
    {
        if (array.Length >= LargeLength)
            fixed (double* start = array)
                _ = Advise(((nint)start + SmallPage) & -SmallPage, (nint)array.Length * sizeof(double) - SmallPage, AdviseHugePages);
    }

    [LibraryImport("libc.so.6", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nint length, int advice);
}
