namespace GraphSupOU.Reports;

/// <summary>Where the free model's variance lives.</summary>
internal static class FreeModelFigures
{
    public const string Name = "variance-by-life";

    /// <summary>This many modes have a row of their own.</summary>
    private const int ModesShown = 6;

    /// <summary>A channel with this share of the greatest variance is empty, as when two nodes are the same.</summary>
    private const double Rounding = 1e-12;

    public static IEnumerable<Figure> Of(Analysis analysis)
    {
        if (analysis.Forecasts.FirstOrDefault(named => named.FreeModel is not null) is { FreeModel.Memory: var memory } found)
            yield return new(
                Name,
                "Where the variance lives, by the free model. Each row is a pattern over the nodes, with its share of all the variance. "
                    + "Each column is a time for which shocks last. Long memory reaches far to the right.",
                () => Shares(memory, found.History.Time)
            );
    }

    private static Chart Shares(NetworkMemory memory, TimeAxis? time)
    {
        var (variances, channels) = (memory.Variances, memory.Channels);
        var rows = channels.Index().Where(each => variances.Row(each.Index).Sum() > Rounding * variances.MaxAbs)
            .GroupBy(each => each.Index < Math.Min(memory.Modes.Rows, ModesShown) ? each.Item : "rest", each => each.Index).ToArray();
        var columns = memory.Lives.Index().GroupBy(each => each.Item.IsSeasonal ? -1 : each.Index, each => each.Index).ToArray();
        var sums = Matrix.Create(rows.Length, columns.Length, (i, j) => rows[i].Sum(row => columns[j].Sum(life => variances[row, life])));
        var totals = Vectors.Create(rows.Length, i => sums.Row(i).Sum());
        string[] patterns = [.. rows.Select((row, i) => Invariant($"{row.Key} ({100 * totals[i] / totals.Sum():0}%)"))];

        var (unit, perRow) = Chart.TimeUnit(time);
        static string Rounded(double life) => life < 10 ? Invariant($"{life:G2}") : Invariant($"{life:0}");
        string[] lives = [.. columns.Select(column => column.Key < 0 ? "season" : Rounded(memory.Lives[column.Key].Life * perRow))];
        var y = Chart.Names("pattern", patterns, horizontal: false);
        (y.StartPosition, y.EndPosition) = (1, 0);
        var x = Chart.Names($"life of a shock, in {unit}", lives, horizontal: true);
        x.Angle = -90;
        return HeatMap.Of(100 * sums.RowsOver(totals), x, y, "share of the pattern, %", j => lives[j], i => patterns[i], aboutZero: true);
    }
}
