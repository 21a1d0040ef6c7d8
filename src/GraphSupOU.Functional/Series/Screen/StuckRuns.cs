namespace GraphSupOU.Functional;

/// <summary>
/// Runs of one reading that are far longer than a node's habits explain, as from a frozen sensor or a value that was carried on.
/// </summary>
internal static class StuckRuns
{
    /// <summary>A shorter run does little harm, and may be a weekend's or a holiday's closing price.</summary>
    private const int FewestRows = 10;

    /// <summary>A node may have this many stuck runs. With more, standing still is what it does.</summary>
    private const int MostRuns = 5;

    /// <summary>A stuck run is this many times as long as the longest of the other runs.</summary>
    private const int LeastRatio = 8;

    /// <summary>A reading at which a node rests this many other times is a calm, a floor or a setting.</summary>
    private const int FewestRests = 3;

    /// <summary>
    /// A rounded river is level for weeks in a drought. It then also repeats in over this share of the rows around that run.
    /// </summary>
    private const double MostRepeatsAround = 0.25;

    private const int RowsAround = 30;

    /// <summary>Other values come within this share of their range of a real limit.</summary>
    private const double NearLimit = 0.5;

    /// <summary>The rows of a node's stuck runs. Its zeros are real, and so are its limits.</summary>
    public static List<int> RowsIn(ReadOnlySpan<double> values)
    {
        var runs = RunsIn(values);
        if (runs.All(run => run.Rows.Length < FewestRows))
            return [];
        var limits = Limits(values, runs);
        var longest = runs.Where(run => !limits.Contains(run.Value)).OrderByDescending(run => run.Rows.Length).Take(MostRuns + 1).ToArray();
        var usual = longest.Length > MostRuns ? longest[^1].Rows.Length : 1;
        var bar = Math.Max(FewestRows, LeastRatio * usual);
        bool IsRest(Run run) => runs.Count(other => other.Value == run.Value && other.Rows.Length < bar) >= FewestRests;
        List<int> rows = [];
        foreach (var run in longest)
            if (run.Rows.Length >= bar && !IsRest(run) && RepeatsAround(values, run.Rows) <= MostRepeatsAround)
                rows.AddRange(Enumerable.Range(run.Rows.Start, run.Rows.Length));
        return rows;
    }

    /// <summary>
    /// A node's least and greatest values, which may be a floor and a capacity; but not one that is reached once, far beyond all others.
    /// </summary>
    private static double[] Limits(ReadOnlySpan<double> values, List<Run> runs)
    {
        double[] seen = [.. Vectors.Present(values)];
        bool IsLimit(double end)
        {
            double[] others = Array.FindAll(seen, value => value != end);
            var isOnce = runs.Any(run => run.Value == end && run.Rows.Length == seen.Length - others.Length);
            var range = others is [] ? 0 : others.Max() - others.Min();
            return !isOnce || range == 0 || others.Min(value => Math.Abs(value - end)) <= NearLimit * range;
        }
        return Array.FindAll([seen.Min(), seen.Max()], IsLimit);
    }

    /// <summary>The runs of two rows or more, other than those of 0.</summary>
    private static List<Run> RunsIn(ReadOnlySpan<double> values)
    {
        List<Run> runs = [];
        for (int start = 0, end = 1; start < values.Length; start = end++)
        {
            while (end < values.Length && values[end] == values[start])
                end++;
            if (end - start > 1 && values[start] != 0)
                runs.Add(new(new(start, end), values[start]));
        }
        return runs;
    }

    /// <summary>The share of the rows just before a run, or just after it if that is more, that repeat the one before.</summary>
    private static double RepeatsAround(ReadOnlySpan<double> values, TimeBlock run)
    {
        static double Share(ReadOnlySpan<double> rows) => RunsIn(rows).Sum(each => each.Rows.Length - 1.0) / RowsAround;
        return Math.Max(
            Share(values[Math.Max(run.Start - RowsAround, 0)..run.Start]),
            Share(values[run.End..Math.Min(run.End + RowsAround, values.Length)])
        );
    }

    private readonly record struct Run(TimeBlock Rows, double Value);
}
