namespace GraphSupOU.Functional;

/// <summary>A range of plausible values.</summary>
/// <param name="Lower">The lower end.</param>
/// <param name="Upper">The upper end.</param>
public sealed record Interval(double Lower, double Upper)
{
    internal double Width => Upper - Lower;

    /// <summary>Whether a value lies within it.</summary>
    public bool Contains(double value) => Lower <= value && value <= Upper;
}
