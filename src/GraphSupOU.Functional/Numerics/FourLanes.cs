using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace GraphSupOU.Functional;

/// <summary>
/// Sums that are rounded alike on every processor, as one with 256-bit vectors rounds them. Among equal eigenvalues, rounding alone picks
/// the eigenvectors. Simulated paths, and models that were saved before version 4, lean on that pick.
/// </summary>
internal static class FourLanes
{
    public static double Total(Vector256<double> lanes) => lanes[0] + lanes[1] + (lanes[2] + lanes[3]);

    public static double Sum(ReadOnlySpan<double> x)
    {
        var lanes = Vector256<double>.Zero;
        foreach (var part in MemoryMarshal.Cast<double, Vector256<double>>(x))
            lanes += part;
        var sum = Total(lanes);
        foreach (var value in x[^(x.Length % 4)..])
            sum += value;
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<Vector256<double>> a = MemoryMarshal.Cast<double, Vector256<double>>(x), b = MemoryMarshal.Cast<double, Vector256<double>>(y);
        Span<Vector256<double>> sums = [default, default, default, default];
        for (var i = 0; i < a.Length; i++)
        {
            ref var sum = ref sums[i < a.Length - a.Length % 4 ? i % 4 : 0];
            sum = Vector256.FusedMultiplyAdd(a[i], b[i], sum);
        }
        var total = Total(sums[0] + sums[1] + (sums[2] + sums[3]));
        for (var i = 4 * a.Length; i < x.Length; i++)
            total += x[i] * y[i];
        return total;
    }

    /// <summary>y += factor·x.</summary>
    public static void AddScaled(double factor, ReadOnlySpan<double> x, Span<double> y)
    {
        if (System.Runtime.Intrinsics.X86.Fma.IsSupported || System.Runtime.Intrinsics.Arm.AdvSimd.IsSupported)
            Vectors.AddScaled(factor, x, y);
        else
            for (var i = 0; i < x.Length; i++)
                y[i] = Math.FusedMultiplyAdd(factor, x[i], y[i]);
    }
}
