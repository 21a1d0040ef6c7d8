namespace GraphSupOU.Functional;

/// <summary>Is there a trend? There is if the nodes' mean has a slope that its memory would seldom give by chance.</summary>
internal static class TrendFinding
{
    public const string Topic = "trend";

    /// <summary>The trend in the mean of the nodes, with any that was removed put back; or null if the series is too short.</summary>
    public static NodeTrend? Measure(TimeSeries series)
    {
        var mean = Matrix.Create(1, series.Nodes.Count, (_, _) => 1.0 / series.Nodes.Count) * series.WithTrends().Filled;
        return series.Rows < FreeMemoryFit.FewestRows ? null : NodeTrend.Of([MeanOf(series.Nodes)], mean, (_, _) => true, series.Time)[0];
    }

    public static bool IsReal(NodeTrend? trend) => trend?.PValue < 0.05;

    /// <summary>The mean of some nodes, in words.</summary>
    public static string MeanOf(ValueList<string> nodes) => nodes is [var only] ? $"'{only}'" : "the mean of all nodes";

    /// <summary>The answer for a trend in a series with some timestamps, and perhaps with a transform.</summary>
    public static Finding Of(NodeTrend trend, TimeAxis? time, bool isTransformed)
    {
        var unit = (time is null ? "a row" : "a year") + (isTransformed ? ", on the transformed scale" : "");
        var summary = IsReal(trend)
            ? $"{char.ToUpperInvariant(trend.Name[0])}{trend.Name[1..]} {(trend.Slope > 0 ? "rises" : "falls")} by about {Wording.Number(Math.Abs(trend.Slope), trend.Interval.Lower, trend.Interval.Upper)} {unit}, which is more than its memory would give by chance."
            : $"Any drift in {trend.Name} is no more than its memory would give by chance.";
        var evidence =
            $"The slope of {trend.Name} is {Finding.Within(trend.Slope, trend.Interval)} {unit}, with interval {Finding.Describe(trend.Interval)}; {Finding.Describe(trend.PValue)}.";
        return new(Topic, "Is there a trend?", IsReal(trend) ? Verdict.Yes : Verdict.No, evidence, trend.PValue) { Summary = summary };
    }
}
