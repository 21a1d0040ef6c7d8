namespace GraphSupOU.Reports;

/// <summary>Where the free model's variance lives.</summary>
internal static class FreeModelFigures
{
    public const string Name = "variance-by-life";

    /// <summary>This many modes have a row of their own.</summary>
    private const int ModesShown = 6;

    public static IEnumerable<Figure> Of(Analysis analysis)
    {
        if (analysis.Forecasts.FirstOrDefault(named => named.FreeModel is not null) is { FreeModel.Memory: var memory } found)
            yield return new(
                Name,
                "Where the variance lives, by the free model. Each row is a pattern over the nodes, of which mode 1 varies most. "
                    + "Each column is a time for which shocks last. Long memory reaches far to the right.",
                () => Shares(memory, found.History.Time)
            );
    }

    private static Chart Shares(NetworkMemory memory, TimeAxis? time)
    {
        var (variances, channels) = (memory.Variances, memory.Channels);
        var rows = channels.Index().GroupBy(each => each.Index < Math.Min(memory.Modes.Rows, ModesShown) ? each.Item : "the rest", each => each.Index).ToArray();
        var columns = memory.Lives.Index().GroupBy(each => each.Item.IsSeasonal ? -1 : each.Index, each => each.Index).ToArray();
        var total = variances.Data.Sum();
        var shares = Matrix.Create(rows.Length, columns.Length, (i, j) => 100 * rows[i].Sum(row => columns[j].Sum(life => variances[row, life])) / total);

        var (unit, perRow) = Chart.TimeUnit(time);
        string[] lives = [.. columns.Select(column => column.Key < 0 ? "season" : Chart.Tick(TwoDigits(memory.Lives[column.Key].Life * perRow)))];
        var y = Chart.Names("pattern", [.. rows.Select(row => row.Key)], horizontal: false);
        (y.StartPosition, y.EndPosition) = (1, 0);
        var x = Chart.Names($"life of a shock, in {unit}", lives, horizontal: true);
        return HeatMap.Of(shares, x, y, "share of the variance, %", j => lives[j], i => rows[i].Key, aboutZero: true);
    }

    private static double TwoDigits(double value) => double.Parse(Invariant($"{value:G2}"), System.Globalization.CultureInfo.InvariantCulture);
}
