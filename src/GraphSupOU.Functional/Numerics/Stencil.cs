using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GraphSupOU.Functional;

/// <summary>Weighted sums of shifted stretches of some values, as in a filter, each in one pass over its target.</summary>
internal static unsafe class Stencil
{
    /// <summary>This many rows of weights share each reading of the values.</summary>
    public const int RowsAtOnce = 4;

    /// <summary>target[t] = Σ_k weights[k]·values[offsets[k] + t].</summary>
    public static void Apply(ReadOnlySpan<double> weights, ReadOnlySpan<double> values, ReadOnlySpan<int> offsets, Span<double> target)
    {
        CheckWithin(values, offsets[..weights.Length], target.Length);
        fixed (double* from = values, to = target)
        {
            var t =
                Vector512.IsHardwareAccelerated ? OneRow<Lanes512, Vector512<double>>(weights, from, offsets, to, target.Length)
                : Vector256.IsHardwareAccelerated ? OneRow<Lanes256, Vector256<double>>(weights, from, offsets, to, target.Length)
                : OneRow<Lanes128, Vector128<double>>(weights, from, offsets, to, target.Length);
            for (; t < target.Length; t++)
            {
                target[t] = 0;
                for (var k = 0; k < weights.Length; k++)
                    target[t] = double.MultiplyAddEstimate(weights[k], values[offsets[k] + t], target[t]);
            }
        }
    }

    /// <summary>The same for each row of some weights and of a target.</summary>
    public static void Apply(Matrix weights, ReadOnlySpan<double> values, ReadOnlySpan<int> offsets, MatrixView target)
    {
        CheckWithin(values, offsets[..weights.Columns], target.Columns);
        var t = 0;
        if (weights.Rows == RowsAtOnce && target.RowSpan(RowsAtOnce - 1).Length > 0)
            fixed (double* from = values, to = target.RowSpan(0))
                t =
                    Vector512.IsHardwareAccelerated ? FourRows<Lanes512, Vector512<double>>(weights, from, offsets, to, target)
                    : Vector256.IsHardwareAccelerated ? FourRows<Lanes256, Vector256<double>>(weights, from, offsets, to, target)
                    : FourRows<Lanes128, Vector128<double>>(weights, from, offsets, to, target);
        for (var row = 0; row < weights.Rows && t < target.Columns; row++)
            Apply(weights.RowSpan(row), values[t..], offsets, target.RowSpan(row)[t..]);
    }

    /// <summary>target[t] = Σ_k filter[k]·values[last + t − k], where last is the first row that has the filter's whole past.</summary>
    public static void Filter(ReadOnlySpan<double> filter, ReadOnlySpan<double> values, Span<double> target) =>
        Apply(filter, values, [.. Enumerable.Range(0, filter.Length).Reverse()], target);

    private static void CheckWithin(ReadOnlySpan<double> values, ReadOnlySpan<int> offsets, int length)
    {
        foreach (var offset in length > 0 ? offsets : [])
            _ = values.Slice(offset, length);
    }

    /// <summary>Fills as much of a target as whole vectors reach, and gives that length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int OneRow<TLanes, TVector>(
        ReadOnlySpan<double> weights,
        double* values,
        ReadOnlySpan<int> offsets,
        double* target,
        int length
    )
        where TLanes : struct, ILanes<TVector>
        where TVector : struct
    {
        var (t, width) = (0, TLanes.Width);
        for (; t + 4 * width <= length; t += 4 * width)
        {
            TVector a = default, b = default, c = default, d = default;
            for (var k = 0; k < weights.Length; k++)
            {
                var weight = TLanes.Broadcast(weights[k]);
                var part = values + offsets[k] + t;
                a = TLanes.MultiplyAdd(weight, TLanes.Load(part), a);
                b = TLanes.MultiplyAdd(weight, TLanes.Load(part + width), b);
                c = TLanes.MultiplyAdd(weight, TLanes.Load(part + 2 * width), c);
                d = TLanes.MultiplyAdd(weight, TLanes.Load(part + 3 * width), d);
            }
            Store<TLanes, TVector>(a, b, target + t);
            Store<TLanes, TVector>(c, d, target + t + 2 * width);
        }
        for (; t + width <= length; t += width)
        {
            TVector sum = default;
            for (var k = 0; k < weights.Length; k++)
                sum = TLanes.MultiplyAdd(TLanes.Broadcast(weights[k]), TLanes.Load(values + offsets[k] + t), sum);
            TLanes.Store(sum, target + t);
        }
        return t;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FourRows<TLanes, TVector>(
        Matrix weights,
        double* values,
        ReadOnlySpan<int> offsets,
        double* target,
        MatrixView shape
    )
        where TLanes : struct, ILanes<TVector>
        where TVector : struct
    {
        nint t = 0, count = weights.Columns, stride = shape.RowStride, length = shape.Columns;
        fixed (double* all = weights.Data)
        fixed (int* shifts = offsets)
            for (; t + 2 * TLanes.Width <= length; t += 2 * TLanes.Width)
            {
                TVector a = default, b = default, c = default, d = default, e = default, f = default, g = default, h = default;
                for (nint k = 0; k < count; k++)
                {
                    var part = values + shifts[k] + t;
                    TVector x = TLanes.Load(part), y = TLanes.Load(part + TLanes.Width), weight = TLanes.Broadcast(all[k]);
                    a = TLanes.MultiplyAdd(weight, x, a);
                    b = TLanes.MultiplyAdd(weight, y, b);
                    weight = TLanes.Broadcast(all[count + k]);
                    c = TLanes.MultiplyAdd(weight, x, c);
                    d = TLanes.MultiplyAdd(weight, y, d);
                    weight = TLanes.Broadcast(all[2 * count + k]);
                    e = TLanes.MultiplyAdd(weight, x, e);
                    f = TLanes.MultiplyAdd(weight, y, f);
                    weight = TLanes.Broadcast(all[3 * count + k]);
                    g = TLanes.MultiplyAdd(weight, x, g);
                    h = TLanes.MultiplyAdd(weight, y, h);
                }
                Store<TLanes, TVector>(a, b, target + t);
                Store<TLanes, TVector>(c, d, target + stride + t);
                Store<TLanes, TVector>(e, f, target + 2 * stride + t);
                Store<TLanes, TVector>(g, h, target + 3 * stride + t);
            }
        return (int)t;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<TLanes, TVector>(TVector first, TVector second, double* target)
        where TLanes : struct, ILanes<TVector>
        where TVector : struct
    {
        TLanes.Store(first, target);
        TLanes.Store(second, target + TLanes.Width);
    }
}
