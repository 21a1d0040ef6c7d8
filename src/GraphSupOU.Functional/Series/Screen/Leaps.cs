namespace GraphSupOU.Functional;

/// <summary>A lone value that is far from the rows on either side.</summary>
/// <param name="Row">Its row.</param>
/// <param name="IsRise">Whether it leaps upwards.</param>
/// <param name="Excess">Its size over the most that a real leap would have.</param>
internal sealed record Leap(int Row, bool IsRise, double Excess);

/// <summary>
/// Finds the leaps that nothing in a node's own record explains. A real flood builds up or recedes, or has had others like it.
/// </summary>
internal static class Leaps
{
    /// <summary>A slip is at least this many times the values beside it, or as small a part of them. A holiday is not.</summary>
    private const double LeastFactor = 4;

    /// <summary>
    /// A river's floods hide a slip that is judged by its size. One by this factor or more is also judged by that factor.
    /// </summary>
    public const double ClearFactor = 30;

    /// <summary>The rows on either side in which a flood would show.</summary>
    private const int Reach = 3;

    /// <summary>A flood leaves at least this share of its height in them.</summary>
    private const double LeastTail = 0.003;

    /// <summary>They then spread this many times as widely as that share of the node's stretches do.</summary>
    private const double Wider = 1.5, UsualStretches = 0.95;

    private const int StretchesCompared = 2000;

    /// <summary>A leap is like another that is at least this share of it.</summary>
    private const double LikeShare = 1 / 3.0;

    /// <summary>
    /// A node has real jumps if one is this many times its usual changes. Its greatest may then be as many times the next.
    /// </summary>
    private const double JumpFactor = 10;

    /// <summary>The leaps in a node's values. Gaps are closed up.</summary>
    public static List<Leap> In(ReadOnlySpan<double> withGaps)
    {
        var present = Vectors.Present(withGaps);
        if (present.Length < 4 * Reach || Gross(present) is not [_, ..] gross)
            return [];
        double[] values = [.. present];
        var bySize = Beyond(values, gross, size => size, (row, size, tail) =>
            !HasTail(values, row, size) && (tail.CountOver(LikeShare * size) <= 2 || IsDecimal(values, row)));
        List<Leap> leaps = [.. AboveJumps(values, bySize).UnionBy(ByFactor(values, gross), leap => leap.Row)];
        if (leaps is [] || values.Length == withGaps.Length)
            return leaps;
        int[] rows = [.. withGaps.ToArray().Index().Where(each => !double.IsNaN(each.Item)).Select(each => each.Index)];
        return leaps.ConvertAll(leap => leap with { Row = rows[leap.Row] });
    }

    /// <summary>The rows whose values are many times those beside them, or a small part of them.</summary>
    private static List<int> Gross(ReadOnlySpan<double> values)
    {
        List<int> rows = [];
        for (var t = 0; t < values.Length; t++)
            if (values[t] != 0 && Differs(values[t], Before(values, t), LeastFactor) && Differs(values[t], After(values, t), LeastFactor))
                rows.Add(t);
        return rows;
    }

    private static bool Differs(double value, double beside, double factor) =>
        value < 0 != beside < 0 || Math.Abs(value) >= factor * Math.Abs(beside) || factor * Math.Abs(value) <= Math.Abs(beside);

    private static double Before(ReadOnlySpan<double> values, int row) => values[row > 0 ? row - 1 : 1];

    private static double After(ReadOnlySpan<double> values, int row) => values[row < values.Length - 1 ? row + 1 : row - 1];

    /// <summary>How far a value stands above both that are beside it, or below both.</summary>
    private static double Spike(ReadOnlySpan<double> values, int row)
    {
        var (before, after) = (values[row] - Before(values, row), values[row] - After(values, row));
        return before > 0 == after > 0 ? Math.Min(Math.Abs(before), Math.Abs(after)) : 0;
    }

    /// <summary>
    /// Those of some rows whose spikes are beyond the node's others by some measure, and pass a test.
    /// The first and the last value cannot be seen to
    /// recede, and so are held against all its changes, floods included.
    /// </summary>
    private static List<Leap> Beyond(
        double[] values, List<int> rows, Func<double, double> measure, Func<int, double, LeapTail, bool> passes)
    {
        var spikes = new double[values.Length];
        for (var t = 0; t < spikes.Length; t++)
            spikes[t] = measure(Spike(values, t));
        var ofSpikes = LeapTail.Of(spikes);
        return
        [
            .. from row in rows
               where spikes[row] > ofSpikes.Bar
               let tail = row > 0 && row < values.Length - 1
                   ? ofSpikes
                   : LeapTail.Of(Array.ConvertAll(Changes(values), change => measure(change)))
               where spikes[row] > tail.Bar && passes(row, spikes[row], tail)
               select new Leap(row, values[row] > Before(values, row), spikes[row] / tail.Bar),
        ];
    }

    /// <summary>Where a node has real jumps, some are gone within a row. So only leaps that dwarf them all are kept.</summary>
    private static List<Leap> AboveJumps(double[] values, List<Leap> leaps)
    {
        if (leaps is [])
            return leaps;
        var changes = Vectors.Sorted(Changes([.. values.Where((_, t) => leaps.All(leap => leap.Row != t))]));
        var hasJumps = changes[^1] > JumpFactor * Vectors.Quantile(changes, UsualStretches);
        return leaps.FindAll(leap => !hasJumps || Spike(values, leap.Row) > JumpFactor * changes[^1]);
    }

    /// <summary>
    /// The rises that are measured as factors, at a node that is never negative. A fall to next to nothing may be a calm.
    /// </summary>
    private static List<Leap> ByFactor(double[] values, List<int> gross)
    {
        var clear = gross.FindAll(row =>
            Math.Min(Before(values, row), After(values, row)) > 0
            && values[row] >= ClearFactor * Math.Max(Before(values, row), After(values, row)));
        if (clear is [] || values.Min() < 0)
            return [];
        var least = values.Where(value => value > 0).Min();
        var logs = Array.ConvertAll(values, value => Math.Log(Math.Max(value, least)));
        return Beyond(logs, clear, Math.Exp, (row, factor, _) => IsDecimal(values, row) && !HasTail(logs, row, Math.Log(factor)));
    }

    private static double[] Changes(double[] values) => Vectors.Create(values.Length - 1, t => Math.Abs(values[t + 1] - values[t]));

    /// <summary>Whether the rows around a spike spread more widely than nearly all other such stretches do.</summary>
    private static bool HasTail(double[] values, int row, double size)
    {
        var count = Math.Min(values.Length, StretchesCompared);
        var spreads =
            from k in Enumerable.Range(0, count)
            let t = (int)((long)k * values.Length / count)
            select Math.Abs(t - row) > 2 * Reach ? Around(values, t).Width : 0;
        return Around(values, row).Width > Math.Max(Wider * Vectors.Quantile([.. spreads.Order()], UsualStretches), LeastTail * size);
    }

    /// <summary>Whether moving its decimal point would put a value among those around it.</summary>
    private static bool IsDecimal(double[] values, int row)
    {
        var around = Around(values, row);
        var moved = values[row] / Math.Pow(10, Math.Round(Math.Log10(values[row] / ((around.Lower + around.Upper) / 2))));
        return moved >= around.Lower - around.Width && moved <= around.Upper + around.Width;
    }

    private static Interval Around(double[] values, int row)
    {
        double[] near = [.. values[Math.Max(row - Reach, 0)..row], .. values[(row + 1)..Math.Min(row + Reach + 1, values.Length)]];
        return new(near.Min(), near.Max());
    }
}
