namespace GraphSupOU.Functional;

/// <summary>Is there a trend? There is if a slope is one that the memory would seldom give by chance.</summary>
/// <param name="Nodes">Each node's trend.</param>
/// <param name="Together">That of the nodes together.</param>
/// <param name="Subject">
/// The trend of a total or of a river's outlet, under its name in words; or null. It is told, but decides nothing.
/// </param>
internal sealed record TrendFinding(ValueList<NodeTrend> Nodes, NodeTrend Together, NodeTrend? Subject)
{
    public const string Topic = "trend";

    private const double Level = 0.05;

    /// <summary>
    /// The p-value of the nodes together, or twice that of there being no trend at any node if that is less.
    /// The latter is by Simes's rule, which allows for their number.
    /// </summary>
    public double PValue =>
        Nodes.Select(node => node.PValue).Where(double.IsFinite).Order().ToArray() is [_, ..] sorted
            ? double.MinNumber(Together.PValue, Math.Min(2 * sorted.Select((p, rank) => p * sorted.Length / (rank + 1)).Min(), 1))
            : double.NaN;

    public bool IsReal => PValue < Level;

    /// <summary>The trends of a series that has no season, with any that was removed put back; or null if it is too short.</summary>
    public static TrendFinding? Measure(TimeSeries series, Graph graph)
    {
        if (series.Rows < FreeMemoryFit.FewestRows)
            return null;
        var (trends, values) = (new Trends(series.Time, series.Adjustments.SelectMany(each => each.Periods)), series.WithTrends().ByNode);
        var nodes = Work.Map(values.Rows, node => trends.Of(series.Nodes[node], values.RowSpan(node)));
        var together = trends.Together(series.Order, node => [.. values.RowSpan(node)]);
        return new(new(nodes), together, graph.Outlet is { } outlet ? nodes[outlet] with { Name = graph.InWords(outlet) } : null);
    }

    /// <summary>The answer, for a series with some timestamps and perhaps with a transform.</summary>
    public Finding Answer(TimeAxis? time, bool isTransformed)
    {
        var unit = (time is null ? "a row" : "a year") + (isTransformed ? ", on the transformed scale" : "");
        NodeTrend[] trending = [.. Nodes.Where(node => node.PValue < Level).OrderBy(node => Math.Round(node.PValue, 9))
            .ThenBy(node => node.Name, StringComparer.Ordinal)];
        string Moves(NodeTrend trend) =>
            $"{(trend.Slope > 0 ? "rises" : "falls")} by about {Finding.Within(Math.Abs(trend.Slope), trend.Interval)} {unit}";
        string Stated(NodeTrend trend, string name) =>
            $"The slope of {name} is {Finding.Within(trend.Slope, trend.Interval)} {unit}, with interval {Finding.Describe(trend.Interval)}; {Finding.Describe(trend.PValue)}.";
        var some = $"{trending.Length} of the {Nodes.Count} nodes";
        var names = Wording.Names(trending.Select(node => node.Name), 4);
        Finding Said(Verdict verdict, string summary, string evidence) =>
            new(Topic, "Is there a trend?", verdict, evidence, double.IsNaN(PValue) ? null : PValue) { Summary = summary };
        if (double.IsNaN(PValue))
            return Said(Verdict.Unclear, "Too little was seen to measure one. A longer record would settle it.", "");
        var verdict = IsReal ? Verdict.Yes : Verdict.No;
        var clearest = Nodes.Where(node => double.IsFinite(node.PValue)).MinBy(node => node.PValue)!;
        if (Nodes.Count == 1)
            return Said(
                verdict,
                IsReal ? $"'{clearest.Name}' {Moves(clearest)}, which is more than its memory would give by chance."
                    : $"Any drift in '{clearest.Name}' is no more than its memory would give by chance.",
                Stated(clearest, $"'{clearest.Name}'")
            );

        var together = Together.PValue < Level
            ? $"Together, the nodes {(Together.Slope > 0 ? "rise" : "fall")} by more than memory would give by chance. "
            : "";
        var oneByOne =
            trending is [] ? $"No node{(IsReal ? " on its own" : "")} drifts by more than its memory would give by chance."
            : IsReal ? $"There is more drift than memory would give by chance at {some}: {names}. The clearest, '{clearest.Name}', {Moves(clearest)}."
            : $"One shows at {names}, but among {Nodes.Count} nodes that could be chance.";
        var ofSubject = IsReal && Subject is { PValue: < Level } && Subject.Name != $"'{clearest.Name}'"
            ? $" {char.ToUpperInvariant(Subject.Name[0])}{Subject.Name[1..]} {Moves(Subject)}."
            : "";
        return Said(
            verdict,
            together + oneByOne + ofSubject,
            (Subject is null ? Stated(clearest, $"'{clearest.Name}', the clearest,") : Stated(Subject, Subject.Name))
                + $" For the nodes together and one by one, {Finding.Describe(PValue)}."
        );
    }
}
