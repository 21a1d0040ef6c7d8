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

    /// <summary>Running sums: entry t is the sum of the values before t.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Accumulate(ReadOnlySpan<double> values, Span<double> sums)
    {
        sums[0] = 0;
        var after = sums.Slice(1, values.Length);
        var (total, t) = (0.0, 0);

        // Four at a time, only one addition waits for the total before it.
        for (; t + 4 <= values.Length; t += 4)
        {
            double one = values[t], two = one + values[t + 1], three = two + values[t + 2], four = three + values[t + 3];
            (after[t], after[t + 1], after[t + 2]) = (total + one, total + two, total + three);
            after[t + 3] = total += four;
        }
        for (; t < values.Length; t++)
            after[t] = total += values[t];
    }
}
