using System.Buffers;

namespace GraphSupOU.Functional;

/// <summary>
/// Uninitialised work arrays. Small ones are pooled; the pool would round a huge one up to a power of two and never let go of it.
/// </summary>
internal static class Scratch
{
    private const int LargestPooled = 1 << 22;

    public static double[] Rent(int length) =>
        length <= LargestPooled ? ArrayPool<double>.Shared.Rent(length) : FreshArrays.Unset(length);

    public static void Return(double[] array)
    {
        if (array.Length <= LargestPooled)
            ArrayPool<double>.Shared.Return(array);
    }

    /// <summary>A rented array, and the place from which some values start on a cache line for as long as it does not move.</summary>
    public static unsafe (double[] Cells, int Offset) RentAligned(int length)
    {
        var cells = Rent(length + 8);
        fixed (double* start = cells)
            return (cells, (int)(-(long)start & 63) / sizeof(double));
    }

    /// <summary>An array that never moves, and the place in it from which some values start on a cache line.</summary>
    public static unsafe (double[] Cells, int Offset) Aligned(int length)
    {
        var cells = GC.AllocateUninitializedArray<double>(length + 8, pinned: true);
        fixed (double* start = cells)
            return (cells, (int)(-(long)start & 63) / sizeof(double));
    }
}
