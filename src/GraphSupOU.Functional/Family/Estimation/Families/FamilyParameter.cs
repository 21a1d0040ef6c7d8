namespace GraphSupOU.Functional;

/// <summary>A parameter of a mixing family, and the range in which it is searched.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Lower">The least value tried.</param>
/// <param name="Upper">The greatest value tried.</param>
public sealed record FamilyParameter(string Name, double Lower, double Upper)
{
    /// <summary>The scale on which it is searched and on which its interval is symmetric.</summary>
    internal ParameterScale Scale { get; init; } = Lower > 0 ? ParameterScale.Log : ParameterScale.Plain;

    /// <summary>1 for a time and −1 for a rate, whose ranges are given per row and so move with Δ.</summary>
    internal int TimePower { get; init; }

    internal static FamilyParameter Effect(string name) => new(name, -0.9999, 0.9999) { Scale = ParameterScale.Correlation };

    internal static FamilyParameter Rate(string name) => new(name, 1e-7, 1e3) { TimePower = -1 };

    internal double ToSearchScale(double value) =>
        Scale switch
        {
            ParameterScale.Log => Math.Log(value),
            ParameterScale.LogAboveOne => Math.Log(value - 1),
            ParameterScale.Correlation => Math.Atanh(value),
            ParameterScale.Weight or ParameterScale.Share => Math.Log(value / (1 - value)),
            ParameterScale.Plain => value,
        };

    internal double FromSearchScale(double point) =>
        Scale switch
        {
            ParameterScale.Log => Math.Exp(Math.Min(point, 700)),
            ParameterScale.LogAboveOne => 1 + Math.Exp(Math.Min(point, 700)),
            ParameterScale.Correlation => Math.Tanh(point),
            ParameterScale.Weight or ParameterScale.Share => 1 / (1 + Math.Exp(-point)),
            ParameterScale.Plain => point,
        };
}

internal enum ParameterScale
{
    Plain,
    Log,
    LogAboveOne,
    Correlation,

    /// <summary>A probability on its own.</summary>
    Share,

    /// <summary>One of a group that sums to 1.</summary>
    Weight,
}
