using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace GraphSupOU.Functional;

/// <summary>
/// The few vector operations in every inner loop. They are not TensorPrimitives' own, whose sums depend on where an array
/// happens to lie in memory, and so differ in the last digit from run to run.
/// </summary>
internal static class Vectors
{
    public static double[] Create(int length, Func<int, double> entry)
    {
        var result = new double[length];
        for (var i = 0; i < length; i++)
            result[i] = entry(i);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(y.Length, x.Length);
        ref double a = ref MemoryMarshal.GetReference(x),
            b = ref MemoryMarshal.GetReference(y);
        nuint i = 0,
            width = (nuint)Vector<double>.Count,
            length = (nuint)x.Length;
        Vector<double> s0 = default,
            s1 = default,
            s2 = default,
            s3 = default;
        for (; i + 4 * width <= length; i += 4 * width)
        {
            s0 = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref a, i), Vector.LoadUnsafe(ref b, i), s0);
            s1 = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref a, i + width), Vector.LoadUnsafe(ref b, i + width), s1);
            s2 = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref a, i + 2 * width), Vector.LoadUnsafe(ref b, i + 2 * width), s2);
            s3 = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref a, i + 3 * width), Vector.LoadUnsafe(ref b, i + 3 * width), s3);
        }
        for (; i + width <= length; i += width)
            s0 = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref a, i), Vector.LoadUnsafe(ref b, i), s0);
        var sum = Vector.Sum(s0 + s1 + (s2 + s3));
        for (; i < length; i++)
            sum += Unsafe.Add(ref a, i) * Unsafe.Add(ref b, i);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> x)
    {
        var total = Vector<double>.Zero;
        foreach (var part in MemoryMarshal.Cast<double, Vector<double>>(x))
            total += part;
        var sum = Vector.Sum(total);
        for (var i = x.Length - x.Length % Vector<double>.Count; i < x.Length; i++)
            sum += x[i];
        return sum;
    }

    public static double Mean(ReadOnlySpan<double> x) => Sum(x) / x.Length;

    /// <summary>The mean of the values that are not NaN.</summary>
    public static double MeanOfPresent(ReadOnlySpan<double> x) =>
        Mean(x) is var mean && !double.IsNaN(mean) ? mean : Mean(Present(x));

    /// <summary>The values that are not NaN.</summary>
    public static ReadOnlySpan<double> Present(ReadOnlySpan<double> x)
    {
        if (!double.IsNaN(Sum(x)))
            return x;
        var (seen, count) = (GC.AllocateUninitializedArray<double>(x.Length), 0);
        foreach (var value in x)
            if (double.IsFinite(value))
                seen[count++] = value;
        return seen.AsSpan(0, count);
    }

    /// <summary>The values that are not NaN, from the least.</summary>
    public static double[] Sorted(ReadOnlySpan<double> x)
    {
        double[] sorted = [.. Present(x)];
        Array.Sort(sorted);
        return sorted;
    }

    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    /// <summary>The sample standard deviation.</summary>
    public static double Deviation(ReadOnlySpan<double> x) => x.Length < 2 ? double.NaN : Norm(Plus(-Mean(x), x)) / Math.Sqrt(x.Length - 1);

    /// <summary>y += factor·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(double factor, ReadOnlySpan<double> x, Span<double> y)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(y.Length, x.Length);
        ref double a = ref MemoryMarshal.GetReference(x),
            b = ref MemoryMarshal.GetReference(y);
        nuint i = 0,
            width = (nuint)Vector<double>.Count,
            length = (nuint)x.Length;
        for (; Vector512.IsHardwareAccelerated && i + 8 <= length; i += 8)
            Vector512
                .MultiplyAddEstimate(Vector512.Create(factor), Vector512.LoadUnsafe(ref a, i), Vector512.LoadUnsafe(ref b, i))
                .StoreUnsafe(ref b, i);
        var spread = new Vector<double>(factor);
        for (; i + width <= length; i += width)
            Vector.MultiplyAddEstimate(spread, Vector.LoadUnsafe(ref a, i), Vector.LoadUnsafe(ref b, i)).StoreUnsafe(ref b, i);
        for (; i < length; i++)
            Unsafe.Add(ref b, i) = double.MultiplyAddEstimate(factor, Unsafe.Add(ref a, i), Unsafe.Add(ref b, i));
    }

    /// <summary>target = factor·x + shift. The two may be the same span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Affine(double factor, ReadOnlySpan<double> x, double shift, Span<double> target)
    {
        var from = MemoryMarshal.Cast<double, Vector<double>>(x);
        var to = MemoryMarshal.Cast<double, Vector<double>>(target);
        for (var i = 0; i < from.Length; i++)
            to[i] = from[i] * factor + new Vector<double>(shift);
        for (var i = from.Length * Vector<double>.Count; i < x.Length; i++)
            target[i] = x[i] * factor + shift;
    }

    /// <summary>The norm of the changes from each value to the next.</summary>
    public static double NormOfChanges(ReadOnlySpan<double> x)
    {
        var changes = new double[x.Length - 1];
        TensorPrimitives.Subtract(x[1..], x[..^1], changes);
        return Norm(changes);
    }

    /// <summary>Takes some values about their mean, in place.</summary>
    public static void Centre(Span<double> x) => Affine(1, x, -Mean(x), x);

    public static void Scale(double factor, Span<double> x) => Affine(factor, x, 0, x);

    public static double[] Plus(double shift, ReadOnlySpan<double> x)
    {
        var result = new double[x.Length];
        Affine(1, x, shift, result);
        return result;
    }

    public static double[] Scaled(double factor, ReadOnlySpan<double> x)
    {
        var result = new double[x.Length];
        Affine(factor, x, 0, result);
        return result;
    }

    /// <summary>1 − e^(−x), accurate for small x. The runtime's own ExpM1 is not.</summary>
    public static double OneMinusExp(double x) =>
        x > 0.01 ? 1 - Math.Exp(-x) : x * (1 - x / 2 * (1 - x / 3 * (1 - x / 4 * (1 - x / 5 * (1 - x / 6 * (1 - x / 7))))));

    /// <summary>log(1 + x), accurate for small x.</summary>
    public static double LogOnePlus(double x) => 1 + x == 1 || double.IsInfinity(x) ? x : Math.Log(1 + x) * (x / (1 + x - 1));

    /// <summary>The quantile of sorted values, interpolated as R's and NumPy's default is.</summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double probability)
    {
        if (sorted.IsEmpty)
            return double.NaN;
        var position = probability * (sorted.Length - 1);
        var below = (int)position;
        return position == below ? sorted[below] : sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
    }

    /// <summary>The line through some values at a place among them. It stays level beyond their ends.</summary>
    public static double Between(ReadOnlySpan<double> values, double place) =>
        Quantile(values, Math.Clamp(place / (values.Length - 1), 0, 1));

    public static double Median(IEnumerable<double> values)
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);
        return Quantile(sorted, 0.5);
    }
}
