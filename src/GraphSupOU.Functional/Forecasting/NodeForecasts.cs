using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>
/// One node's forecast distributions. Each is a centre plus an error on the model's scale, brought back to the original units. All arrays
/// hold one value for each forecast: those from every origin at the first horizon, then those at the second, and so on.
/// </summary>
/// <param name="centres">The predictions, on the model's scale.</param>
/// <param name="errors">The law of each one's error.</param>
/// <param name="wayBack">The adjustments to undo.</param>
/// <param name="limits">The values that are possible.</param>
internal sealed class NodeForecasts(double[] centres, NodeErrors errors, NodeAdjustments wayBack, NodeLimits limits)
{
    /// <summary>The point forecasts.</summary>
    public double[] Point => field ??= WithErrors(new double[centres.Length]);

    /// <summary>The root mean squared errors, on the model's scale.</summary>
    public double[] ErrorSizes => errors.Sizes;

    public PossibleValues Possible => limits.Possible;

    public double[] Quantile(double probability) => WithErrors(errors.Quantile(probability));

    /// <summary>The chance that each value passes a threshold. It is read off the quantiles, and is NaN where there are none.</summary>
    public double[] Chances(Threshold given)
    {
        var threshold = given.BeforeRounding(limits.Widened is null ? Possible.Step : 0);
        var isAbove = threshold.Side == Side.Above;

        // The normal score at which each forecast's quantiles cross the threshold. It stays infinite if they never do.
        var crossings = Vectors.Create(centres.Length, _ => double.PositiveInfinity);
        double[] before = [];
        for (var point = 0; point < ErrorCalibration.ShapePoints; point++)
        {
            var quantiles = Quantile(ErrorCalibration.ProbabilityAt(point));
            for (var i = 0; i < quantiles.Length; i++)
                if (double.IsPositiveInfinity(crossings[i]) && threshold.IsPassedBy(quantiles[i]) == isAbove)
                    crossings[i] = point == 0
                        ? double.NegativeInfinity
                        : ErrorCalibration.ScoreAt(point - 1 + ShareOfStep(before[i], quantiles[i], threshold.Value));
            before = quantiles;
        }
        return Vectors.Create(
            before.Length, i => double.IsNaN(before[i]) ? double.NaN : Normal.CDF(0, 1, isAbove ? -crossings[i] : crossings[i]));
    }

    /// <summary>The central intervals with a given coverage.</summary>
    public (double[] Lower, double[] Upper) Interval(double level) => Interval(level, Point, Quantile);

    /// <summary>
    /// The central intervals from some quantiles. If the errors are lopsided or the level is low, both ends can lie on one side of the
    /// point. The nearer end then moves to it, so that an interval holds its forecast and covers no less.
    /// </summary>
    public static (double[] Lower, double[] Upper) Interval(double level, double[] point, Func<double, double[]> quantile) =>
        ([.. quantile((1 - level) / 2).Zip(point, Math.Min)], [.. quantile(1 - (1 - level) / 2).Zip(point, Math.Max)]);

    /// <summary>What would be observed, in the original units, if the forecasts had some errors on the model's scale.</summary>
    public double[] WithErrors(ReadOnlySpan<double> departures)
    {
        double[] values = [.. centres];
        Vectors.AddScaled(1, departures, values);
        wayBack.Undo(values);

        // At an idle hour, an error of two standard deviations takes a node to the edge of its margin.
        for (var i = 0; i < limits.IdleLevels?.Length; i++)
            if (!double.IsNaN(limits.IdleLevels[i]))
                values[i] = limits.IdleLevels[i] + limits.Margin * Math.Clamp(departures[i] / Math.Max(2 * errors.Sizes[i], 1e-300), -1, 1);
        if (limits.Widened is { } own)
            return Vectors.Create(values.Length, i => Math.Clamp(values[i], own[i].Lower, own[i].Upper));
        TensorPrimitives.Clamp<double>(values, limits.Possible.Bounds.Lower, limits.Possible.Bounds.Upper, values);
        return values;
    }

    /// <summary>The same as a scenario, which also keeps the data's step: counts stay whole.</summary>
    public double[] AsScenario(ReadOnlySpan<double> departures)
    {
        var values = WithErrors(departures);
        if (limits.Widened is null)
            limits.Possible.Round(values);
        return values;
    }

    /// <summary>
    /// How far from one quantile to the next a value lies. Where either is that value, as at a bound, the middle is taken.
    /// </summary>
    private static double ShareOfStep(double from, double to, double value) =>
        from < value && value < to ? (value - from) / (to - from) : 0.5;
}
