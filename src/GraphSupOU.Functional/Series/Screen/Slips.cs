namespace GraphSupOU.Functional;

/// <summary>The <see cref="Leaps"/> that other nodes do not share, as when a decimal point is misplaced.</summary>
internal static class Slips
{
    /// <summary>A leap this many times the bar is no event, even if other nodes share it.</summary>
    private const double Overwhelming = 10;

    /// <summary>The nodes most like a node that are asked whether they share a leap, and the rows that show which those are.</summary>
    private const int Witnesses = 3, RowsCompared = 2000;

    /// <summary>All but this share of a node's values at each end are usual.</summary>
    private const double Unusual = 0.001;

    /// <summary>The rows of each node's slips.</summary>
    public static int[][] RowsIn(Matrix values)
    {
        var leaps = Work.Map(values.Rows, node => Leaps.In(values.RowSpan(node)));
        if (leaps.All(own => own.Count == 0))
            return [.. leaps.Select(_ => Array.Empty<int>())];
        var patterns = Matrix.FromRows(Work.Map(values.Rows, node => Pattern(values.RowSpan(node))));
        var usual = new Cached<int, Interval>();
        bool Shows(int other, Leap leap)
        {
            var (low, high) = usual.Get(other, _ => UsualRange(values.RowSpan(other)));
            var near = values.RowSpan(other)[Math.Max(leap.Row - 1, 0)..Math.Min(leap.Row + 2, values.Columns)];
            return near.ToArray().Any(value => leap.IsRise ? value > high : value < low);
        }
        int[] Unshared(int node)
        {
            var likeness = leaps[node] is [] ? [] : patterns.Times(patterns.RowSpan(node));
            int[] witnesses =
                [.. Enumerable.Range(0, likeness.Length).Except([node]).OrderByDescending(other => likeness[other]).Take(Witnesses)];
            return [.. leaps[node].Where(leap => leap.Excess > Overwhelming || !witnesses.Any(other => Shows(other, leap))).Select(
                leap => leap.Row)];
        }
        return Work.Map(values.Rows, Unshared);
    }

    /// <summary>
    /// Whether some of a node's values are above or below their median. No slip can sway how alike two such patterns are.
    /// </summary>
    private static double[] Pattern(ReadOnlySpan<double> values)
    {
        var some = new double[Math.Min(values.Length, RowsCompared)];
        for (var k = 0; k < some.Length; k++)
            some[k] = values[(int)((long)k * values.Length / some.Length)];
        var middle = Vectors.Median(some.Where(double.IsFinite).DefaultIfEmpty());
        return Array.ConvertAll(some, value => value > middle ? 1.0 : value <= middle ? -1 : 0);
    }

    private static Interval UsualRange(ReadOnlySpan<double> values) =>
        Vectors.Sorted(Vectors.Present(values)) is [_, ..] sorted
            ? new(Vectors.Quantile(sorted, Unusual), Vectors.Quantile(sorted, 1 - Unusual))
            : PossibleValues.Unbounded;
}
