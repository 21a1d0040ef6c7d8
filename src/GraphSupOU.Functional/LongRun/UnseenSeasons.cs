using System.Globalization;

namespace GraphSupOU.Functional;

/// <summary>The months in which a node was never seen, as where a gauge closes for the winter. Nothing can be said of them.</summary>
/// <param name="Nodes">The nodes.</param>
/// <param name="Time">The record's timestamps.</param>
/// <param name="ByNode">Each node's months, from 1 for January. Only a month that the record passes twice counts.</param>
internal sealed record UnseenMonths(ValueList<string> Nodes, TimeAxis? Time, ValueList<ValueList<int>> ByNode)
{
    private readonly Cached<(long First, int Rows), int[]> monthsOf = new();

    public bool Any => ByNode.Any(months => months.Count > 0);

    public static UnseenMonths Of(TimeSeries series)
    {
        DateOnly[] days =
            series is { HasGaps: true, Time: { } time } ? [.. Enumerable.Range(0, series.Rows).Select(t => time.DaysOf(t).First)] : [];
        var months = Enumerable.Range(0, days.Length)
            .GroupBy(t => days[t].Month)
            .Where(rows => days[rows.Last()].Year > days[rows.First()].Year)
            .OrderBy(rows => rows.Key)
            .ToArray();
        ValueList<int> Unseen(int node) => [.. months.Where(rows => rows.All(t => double.IsNaN(series[t, node]))).Select(rows => rows.Key)];
        return new(series.Nodes, series.Time, new(Work.Map(series.Nodes.Count, Unseen)));
    }

    /// <summary>Some months in words, with runs joined, such as "November to February and July".</summary>
    public static string InWords(ValueList<int> months)
    {
        static int Next(int month) => month % 12 + 1;
        string Run(int first)
        {
            var last = first;
            while (months.Contains(Next(last)))
                last = Next(last);
            return last == first ? Name(first) : $"{Name(first)} to {Name(last)}";
        }
        return string.Join(" and ", months.Where(month => !months.Any(other => Next(other) == month)).Select(Run));
    }

    public static string Name(int month) => CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(month);

    /// <summary>The months in which a node was seen, in words; or null if it was seen in all.</summary>
    public string? SeenInWords(int node) => ByNode[node] is [] ? null : InWords([.. Enumerable.Range(1, 12).Except(ByNode[node])]);

    /// <summary>A warning for each set of months, which ends with what follows from it.</summary>
    public IEnumerable<Warning> Warnings(string consequence) =>
        from node in Enumerable.Range(0, Nodes.Count)
        where ByNode[node].Count > 0
        group Nodes[node] by ByNode[node] into names
        select new Warning("unseen-season", $"No value was ever seen in {InWords(names.Key)} at {Wording.Names(names)}. {consequence}");

    /// <summary>Puts NaN in those months, in values that have one row per node and start at a row of the record.</summary>
    public void Blank(Matrix values, long firstRow)
    {
        if (!Any)
            return;
        var months = monthsOf.Get((firstRow, values.Columns), _ =>
            [.. Enumerable.Range(0, values.Columns).Select(t => Time!.DaysOf(firstRow + t).First.Month)]);
        for (var node = 0; node < values.Rows; node++)
            for (var t = 0; t < values.Columns && ByNode[node].Count > 0; t++)
                if (ByNode[node].Span.Contains(months[t]))
                    values[node, t] = double.NaN;
    }
}
