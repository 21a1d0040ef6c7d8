using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>
/// The dot products of a few long rows with a few others, as in a small regression. The general product would spend longer on laying
/// them out than on the arithmetic.
/// </summary>
internal static unsafe class RowProducts
{
    private const int MostRows = 64, LeastLength = 128, Stretch = 512;

    /// <summary>Whether this is the quicker way to left·rightᵀ.</summary>
    public static bool Suits(MatrixView left, MatrixView right) =>
        left.Columns == right.Columns
        && left.ColumnStride == 1
        && right.ColumnStride == 1
        && left.Columns >= LeastLength
        && Math.Max(left.Rows, right.Rows) <= MostRows;

    /// <summary>
    /// target += factor·left·rightᵀ. Entries above the diagonal may be left out, if only those on and below it are wanted.
    /// </summary>
    public static void Add(double factor, MatrixView left, MatrixView right, MatrixView target, bool lowerOnly = false)
    {
        var sums = stackalloc double[12];
        for (var start = 0; start < left.Columns; start += Stretch)
            for (var top = 0; top < left.Rows; top += 3)
                for (var first = 0; first < (lowerOnly ? Math.Min(top + 3, right.Rows) : right.Rows); first += 4)
                {
                    int length = Math.Min(Stretch, left.Columns - start),
                        rows = Math.Min(3, left.Rows - top),
                        columns = Math.Min(4, right.Rows - first);
                    Tile(left.Block(top, rows, start, length), right.Block(first, columns, start, length), sums);
                    for (var i = 0; i < rows; i++)
                        for (var j = 0; j < columns; j++)
                            target.Data[target.Offset + (top + i) * target.RowStride + first + j] += factor * sums[3 * j + i];
                }
    }

    /// <summary>Three rows by four. Where there are fewer, the last is repeated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tile(MatrixView left, MatrixView right, double* sums)
    {
        fixed (
            double* a = left.RowSpan(0),
                b = left.RowSpan(Math.Min(1, left.Rows - 1)),
                c = left.RowSpan(left.Rows - 1)
        )
        fixed (
            double* w = right.RowSpan(0),
                x = right.RowSpan(Math.Min(1, right.Rows - 1)),
                y = right.RowSpan(Math.Min(2, right.Rows - 1)),
                z = right.RowSpan(right.Rows - 1)
        )
        {
            Three byW = default, byX = default, byY = default, byZ = default;
            nint t = 0, length = left.Columns;
            for (; t + Vector<double>.Count <= length; t += Vector<double>.Count)
            {
                Vector<double> p = Vector.Load(a + t), q = Vector.Load(b + t), r = Vector.Load(c + t);
                byW.Add(Vector.Load(w + t), p, q, r);
                byX.Add(Vector.Load(x + t), p, q, r);
                byY.Add(Vector.Load(y + t), p, q, r);
                byZ.Add(Vector.Load(z + t), p, q, r);
            }
            byW.Store(sums);
            byX.Store(sums + 3);
            byY.Store(sums + 6);
            byZ.Store(sums + 9);
            for (; t < length; t++)
                for (var k = 0; k < 12; k++)
                    sums[k] += (k % 3 == 0 ? a : k % 3 == 1 ? b : c)[t] * (k < 3 ? w : k < 6 ? x : k < 9 ? y : z)[t];
        }
    }

    /// <summary>Three running sums, which the compiler keeps in registers.</summary>
    private struct Three
    {
        private Vector<double> first, second, third;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector<double> factor, Vector<double> p, Vector<double> q, Vector<double> r)
        {
            first = Vector.MultiplyAddEstimate(factor, p, first);
            second = Vector.MultiplyAddEstimate(factor, q, second);
            third = Vector.MultiplyAddEstimate(factor, r, third);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(double* sums) =>
            (sums[0], sums[1], sums[2]) = (Vector.Sum(first), Vector.Sum(second), Vector.Sum(third));
    }
}
