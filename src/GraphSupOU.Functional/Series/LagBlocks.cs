using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>
/// The past of a series as a few sums: the last rows one by one, and then blocks that grow with their age.
/// Under long memory, weights fall so slowly with the lag that those within a block can be equal.
/// </summary>
internal static class LagBlocks
{
    /// <summary>Block j holds the rows from Edges[j] before the latest up to, but without, Edges[j + 1] before it.</summary>
    private static readonly int[] Edges = [0, 1, 2, 3, 5, 9, 17, 36, 90, 256];

    /// <summary>The blocks that fit into a number of past rows, as their first lag and their length.</summary>
    public static (int Lag, int Length)[] Within(int rows) =>
        [
            .. Edges
                .Zip(Edges.Skip(1), (lag, next) => (Lag: lag, Length: next - lag))
                .Where(block => block.Lag + block.Length <= Math.Max(rows, 1)),
        ];

    /// <summary>Running sums with some zeros before them: entry padding + t is the sum of the values before t.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Accumulate(ReadOnlySpan<double> values, int padding, Span<double> sums)
    {
        sums[..(padding + 1)].Clear();
        var (total, after) = (0.0, padding + 1);
        for (var t = 0; t < values.Length; t++)
            sums[after + t] = total += values[t];
    }
}
