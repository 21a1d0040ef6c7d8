namespace GraphSupOU.Functional;

/// <summary>The straight line through a node's or a total's values, with their season removed.</summary>
/// <param name="Name">The node's or the total's name.</param>
/// <param name="Slope">The change per year, or per row if there are no timestamps.</param>
/// <param name="Interval">Its 95% interval, which allows for the trends that memory makes by chance.</param>
public sealed record NodeTrend(string Name, double Slope, Interval Interval)
{
    /// <summary>The two-sided p-value of the test that there is no trend.</summary>
    public double PValue { get; internal init; }
}
