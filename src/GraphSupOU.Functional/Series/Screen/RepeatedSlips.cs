namespace GraphSupOU.Functional;

/// <summary>
/// Decimal slips that come in numbers, or two rows running.
/// Each would hide the others from <see cref="Leaps"/>, so they are judged together:
/// they dwarf all of the node's other values.
/// </summary>
internal static class RepeatedSlips
{
    private const int LongestRun = 2;

    /// <summary>They are this many times the greatest of the other values.</summary>
    private const double LeastExcess = 5;

    /// <summary>The rows of a node's repeated slips.</summary>
    public static int[] RowsIn(ReadOnlySpan<double> values)
    {
        List<int> rows = [];
        for (var start = 1; start < values.Length - 1; start++)
            for (var end = start + 1; end <= start + LongestRun && end < values.Length
                && IsFarOver(values[end - 1], values[start - 1]); end++)
                if (IsSlip(values[start..end], values[start - 1], values[end]))
                    rows.AddRange(Enumerable.Range(start, end - start));
        if (rows.Count < 2)
            return [];

        double[] all = [.. values], others = [.. values];
        rows.ForEach(row => others[row] = 0);
        var greatest = Math.Abs(TensorPrimitives.MaxMagnitudeNumber<double>(others));
        int[] far = [.. rows.Distinct().Where(row => Math.Abs(all[row]) > LeastExcess * greatest)];

        // A price may reach its cap again and again, and slips all differ.
        return far.DistinctBy(row => all[row]).Count() > Math.Max(far.Length / 2, 1) ? far : [];
    }

    private static bool IsFarOver(double value, double beside) => beside != 0 && value / beside >= Leaps.ClearFactor;

    private static bool IsSlip(ReadOnlySpan<double> run, double before, double after) =>
        run.ToArray().All(value => IsFarOver(value, before) && IsFarOver(value, after));
}
