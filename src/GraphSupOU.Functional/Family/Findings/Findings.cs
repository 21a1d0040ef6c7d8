namespace GraphSupOU.Functional;

/// <summary>The findings, for any estimator that gives intervals.</summary>
internal static class Findings
{
    /// <summary>The fit with the evidence that does not depend on its estimator, and the findings from all of its evidence.</summary>
    /// <param name="fit">The fit, with its estimator's own evidence.</param>
    /// <param name="series">The series that was fitted.</param>
    public static Fit AddTo(Fit fit, TimeSeries series)
    {
        var trend = TrendFinding.Measure(series, fit.Graph);
        var informed = fit with
        {
            Series = series,
            Evidence = fit.Evidence with
            {
                Time = series.Time,
                RowsPerNode = (double)series.Rows / series.Nodes.Count,
                Memory = series.Rows >= LocalWhittle.FewestRows ? LocalWhittle.Of(series, fit.Graph, 0.95, trend) : null,
                Trend = trend,
                Path = PathCheck.Of(SampleMoments.Of(series).Centred, () => PathFigures.Expected(fit, series.Rows)),
                // Draws that follow the given graph would let it beat its shuffles too easily.
                Shuffles = fit.Graph.Averaging.Count > 0 ? ShuffleTest.Of(series.Completes ?? series, fit.Graph) : null,
            },
        };
        return Restated(informed).Warn(RegimeChange.Warning(series, RegimeChange.In(series)));
    }

    /// <summary>
    /// The sentence that an answer needs if it rests on a fit that was rejected, or on a parameter at its bound; or else nothing.
    /// </summary>
    public static string Caveat(Fit fit, string? parameter = null) =>
        fit.Evidence.Bounds.Any(bound => bound.Parameter == parameter) ? $" That rests on an estimate of {parameter} at its bound."
        : fit.Evidence.Check is not null && QualityFinding.Of(fit.Evidence).Verdict == Verdict.No
            ? " That rests on a model that does not fit."
        : "";

    /// <summary>The fit with the findings that its evidence and estimates now give.</summary>
    public static Fit Restated(Fit fit) =>
        fit.Warn(FitWarnings.VagueEffects(fit)) with
        {
            Findings =
            [
                MemoryFinding.Of(fit),
                GraphFinding.Of(fit),
                QualityFinding.Of(fit.Evidence),
                .. fit.Evidence.Trend is { } trend
                    ? [trend.Answer(fit.Evidence.Time, fit.Adjustments.Any(each => !each.IsAdditive))]
                    : Array.Empty<Finding>(),
            ],
        };
}
