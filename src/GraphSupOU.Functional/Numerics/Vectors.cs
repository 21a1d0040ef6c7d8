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
        Mean(x) is var mean && !double.IsNaN(mean) ? mean : Mean(Array.FindAll(x.ToArray(), double.IsFinite));

    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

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

    /// <summary>target[t] = Σ_k weights[k]·values[offsets[k] + t], in one pass over the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(ReadOnlySpan<double> weights, ReadOnlySpan<double> values, ReadOnlySpan<int> offsets, Span<double> target)
    {
        var (t, width) = (0, Vector<double>.Count);
        for (; Vector512.IsHardwareAccelerated && t + 32 <= target.Length; t += 32)
        {
            Vector512<double> a = default, b = default, c = default, d = default;
            for (var k = 0; k < weights.Length; k++)
            {
                var weight = Vector512.Create(weights[k]);
                ref var part = ref MemoryMarshal.GetReference(values.Slice(offsets[k] + t, 32));
                a = Vector512.MultiplyAddEstimate(weight, Vector512.LoadUnsafe(ref part), a);
                b = Vector512.MultiplyAddEstimate(weight, Vector512.LoadUnsafe(ref part, 8), b);
                c = Vector512.MultiplyAddEstimate(weight, Vector512.LoadUnsafe(ref part, 16), c);
                d = Vector512.MultiplyAddEstimate(weight, Vector512.LoadUnsafe(ref part, 24), d);
            }
            var sums = MemoryMarshal.Cast<double, Vector512<double>>(target.Slice(t, 32));
            (sums[0], sums[1], sums[2], sums[3]) = (a, b, c, d);
        }
        for (; t + 4 * width <= target.Length; t += 4 * width)
        {
            Vector<double> a = default, b = default, c = default, d = default;
            for (var k = 0; k < weights.Length; k++)
            {
                var weight = new Vector<double>(weights[k]);
                var part = MemoryMarshal.Cast<double, Vector<double>>(values.Slice(offsets[k] + t, 4 * width));
                d = Vector.MultiplyAddEstimate(weight, part[3], d);
                c = Vector.MultiplyAddEstimate(weight, part[2], c);
                b = Vector.MultiplyAddEstimate(weight, part[1], b);
                a = Vector.MultiplyAddEstimate(weight, part[0], a);
            }
            var sums = MemoryMarshal.Cast<double, Vector<double>>(target.Slice(t, 4 * width));
            (sums[0], sums[1], sums[2], sums[3]) = (a, b, c, d);
        }
        for (; t + width <= target.Length; t += width)
        {
            var sum = Vector<double>.Zero;
            for (var k = 0; k < weights.Length; k++)
                sum = Vector.MultiplyAddEstimate(new Vector<double>(weights[k]), new Vector<double>(values[(offsets[k] + t)..]), sum);
            sum.CopyTo(target[t..]);
        }
        for (; t < target.Length; t++)
        {
            target[t] = 0;
            for (var k = 0; k < weights.Length; k++)
                target[t] = double.MultiplyAddEstimate(weights[k], values[offsets[k] + t], target[t]);
        }
    }

    /// <summary>The same for each row of some weights and of a target. Four rows share each reading of the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(Matrix weights, ReadOnlySpan<double> values, ReadOnlySpan<int> offsets, MatrixView target)
    {
        var (t, count, all) = (0, weights.Columns, weights.Data);
        for (; Vector512.IsHardwareAccelerated && weights.Rows == 4 && t + 16 <= target.Columns; t += 16)
        {
            Vector512<double> a = default, b = default, c = default, d = default, e = default, f = default, g = default, h = default;
            for (var k = 0; k < count; k++)
            {
                ref var part = ref MemoryMarshal.GetReference(values.Slice(offsets[k] + t, 16));
                Vector512<double> x = Vector512.LoadUnsafe(ref part),
                    y = Vector512.LoadUnsafe(ref part, 8),
                    weight = Vector512.Create(all[k]);
                (a, b) = (Vector512.MultiplyAddEstimate(weight, x, a), Vector512.MultiplyAddEstimate(weight, y, b));
                weight = Vector512.Create(all[count + k]);
                (c, d) = (Vector512.MultiplyAddEstimate(weight, x, c), Vector512.MultiplyAddEstimate(weight, y, d));
                weight = Vector512.Create(all[2 * count + k]);
                (e, f) = (Vector512.MultiplyAddEstimate(weight, x, e), Vector512.MultiplyAddEstimate(weight, y, f));
                weight = Vector512.Create(all[3 * count + k]);
                (g, h) = (Vector512.MultiplyAddEstimate(weight, x, g), Vector512.MultiplyAddEstimate(weight, y, h));
            }
            var (data, at, stride) = (target.Data, target.Offset + t, target.RowStride);
            Store(a, b, data.AsSpan(at, 16));
            Store(c, d, data.AsSpan(at + stride, 16));
            Store(e, f, data.AsSpan(at + 2 * stride, 16));
            Store(g, h, data.AsSpan(at + 3 * stride, 16));
        }
        for (var row = 0; row < weights.Rows && t < target.Columns; row++)
            Combine(weights.RowSpan(row), values[t..], offsets, target.RowSpan(row)[t..]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Store(Vector512<double> first, Vector512<double> second, Span<double> to)
        {
            first.StoreUnsafe(ref to[0]);
            second.StoreUnsafe(ref to[8]);
        }
    }

    /// <summary>The norm of the changes from each value to the next.</summary>
    public static double NormOfChanges(ReadOnlySpan<double> x)
    {
        var changes = new double[x.Length - 1];
        TensorPrimitives.Subtract(x[1..], x[..^1], changes);
        return Norm(changes);
    }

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

    public static double Median(IEnumerable<double> values)
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);
        return Quantile(sorted, 0.5);
    }
}
