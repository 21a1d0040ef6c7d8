using System.Runtime.InteropServices;

namespace GraphSupOU.Functional;

/// <summary>New arrays. The system's cost of handing over fresh memory can exceed that of the arithmetic done in it.</summary>
internal static partial class FreshArrays
{
    /// <summary>From 4 MB, an array asks Linux for pages of 2 MB in place of 4 KB, as NumPy's do.</summary>
    private const int LargeLength = 1 << 19, SmallPage = 4096, AdviseHugePages = 14;

    private static readonly bool CanAdvise = OperatingSystem.IsLinux() && NativeLibrary.TryLoad("libc.so.6", out _);

    /// <summary>An array whose entries are arbitrary.</summary>
    public static unsafe double[] Unset(int length)
    {
        var array = GC.AllocateUninitializedArray<double>(length);
        if (length >= LargeLength && CanAdvise)
            fixed (double* start = array)
                _ = Advise(((nint)start + SmallPage) & -SmallPage, (nint)length * sizeof(double) - SmallPage, AdviseHugePages);
        return array;
    }

    /// <summary>
    /// Zeros that have been written. Fresh memory is lent as one shared page of zeros, and a sum that reads it before it writes makes
    /// every core stop for each page.
    /// </summary>
    public static double[] Zeros(int length)
    {
        if (length < SmallPage)
            return new double[length];
        var zeros = Unset(length);
        Array.Clear(zeros);
        return zeros;
    }

    public static double[] Copy(ReadOnlySpan<double> values)
    {
        var copy = Unset(values.Length);
        values.CopyTo(copy);
        return copy;
    }

    [LibraryImport("libc.so.6", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nint length, int advice);
}
