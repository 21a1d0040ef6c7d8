namespace GraphSupOU.Functional;

/// <summary>One number of a <see cref="Response"/>, on the scale of the series after any transform.</summary>
/// <param name="Name">Such as <c>slope</c>, <c>slope at shift -1</c> or <c>Monday</c>; on a curve, the covariate's value.</param>
/// <param name="Value">Its mean over the nodes.</param>
/// <param name="Interval">The 95% interval of that mean.</param>
/// <param name="NodeValues">Its value at each node.</param>
/// <param name="NodeIntervals">Their 95% intervals.</param>
public sealed record Effect(string Name, double Value, Interval Interval, ValueList<double> NodeValues, ValueList<Interval> NodeIntervals);

/// <summary>How a series responds to one covariate, with the others and the season held.</summary>
/// <param name="Covariate">The covariate's name.</param>
/// <param name="Effects">A line's slope, summed over its shifts and at each; or the effect of each weekday or of a holiday.</param>
/// <param name="At">Some values of the covariate. A calendar effect has none.</param>
/// <param name="Curve">The change in the series if the covariate stays at each of those values and not at its median.</param>
public sealed record Response(string Covariate, ValueList<Effect> Effects, ValueList<double> At, ValueList<Effect> Curve);

/// <summary>A step that shares its part of a series with the seasons, so that both are right only if they are fitted together.</summary>
internal interface IRefit
{
    /// <summary>What the step and the seasons of a series leave, when they are fitted together.</summary>
    Fin<TimeSeries> Beside(TimeSeries detrended);
}

/// <summary>What led to a series besides its adjustments, which a later step may need to redo or report.</summary>
internal sealed record Preparation
{
    /// <summary>The detrenders since the last change of units.</summary>
    public ValueList<Detrender> Detrenders { get; init; } = [];

    /// <summary>What was fitted beside those seasons, and must be fitted again if another is removed; or null.</summary>
    public IRefit? Refit { get; init; }

    public ValueList<Response> Responses { get; init; } = [];

    public ValueList<Warning> Warnings { get; init; } = [];
}
