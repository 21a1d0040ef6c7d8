namespace GraphSupOU.Functional;

/// <summary>
/// The scale on which places are compared. Values that are never negative are compared by their square roots, and their levels by ratios.
/// Any others are compared as they are.
/// </summary>
internal readonly record struct SiteScale(bool IsPositive)
{
    public double To(double value) => IsPositive ? Math.Sqrt(value < 0 ? 0 : value) : value;

    public double From(double scaled) => !IsPositive ? scaled : scaled < 0 ? 0 : scaled * scaled;

    public double[] To(ReadOnlySpan<double> values)
    {
        double[] scaled = [.. values];
        foreach (ref var value in scaled.AsSpan())
            value = To(value);
        return scaled;
    }

    /// <summary>Whether an estimate is 0 because all the nodes near are, as solar power is at night. The place is then 0 too.</summary>
    public bool IsOff(double scaledEstimate) => IsPositive && scaledEstimate == 0;

    /// <summary>How far a level is from its estimate.</summary>
    public double Miss(double level, double estimate) => IsPositive ? Math.Log(level / estimate) : level - estimate;

    /// <summary>A value at a level that is that far from the estimate.</summary>
    public double Moved(double value, double miss) => IsPositive ? value * Math.Exp(miss) : value + miss;
}
