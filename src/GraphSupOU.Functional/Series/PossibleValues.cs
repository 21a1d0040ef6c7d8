namespace GraphSupOU.Functional;

/// <summary>The values that a node can take, as far as its record shows them.</summary>
internal static class PossibleValues
{
    /// <summary>
    /// An extreme that this share of the values equal, and at least ten of them, is a bound, as a wind farm's capacity is.
    /// </summary>
    private const double TiedShare = 0.01;

    /// <summary>
    /// The user's bounds where they are given. Otherwise values that are never negative stay so, and shares stay under 1.
    /// </summary>
    public static Interval Of(ReadOnlySpan<double> record, double? min, double? max)
    {
        var values = Array.FindAll([.. record], double.IsFinite).AsSpan();
        var (least, most, count) = (TensorPrimitives.Min<double>(values), TensorPrimitives.Max<double>(values), values.Length);
        var fewestTies = Math.Max(TiedShare * count, 10);
        var lower = values.Count(least) >= fewestTies ? least : least >= 0 ? 0 : double.NegativeInfinity;
        var upper = values.Count(most) >= fewestTies ? most : least >= 0 && most is > 0.9 and <= 1 ? 1 : double.PositiveInfinity;
        return new(min ?? Math.Min(lower, max ?? lower), max ?? Math.Max(upper, min ?? upper));
    }

    /// <summary>The bounds of a weighted sum of nodes.</summary>
    public static Interval OfSum(Interval[] nodes, double[] weights)
    {
        double End(int side) =>
            nodes.Zip(weights, (own, weight) => weight == 0 ? 0 : weight * (weight * side > 0 ? own.Upper : own.Lower)).Sum();
        return new(End(-1), End(1));
    }
}
