namespace GraphSupOU.Functional;

/// <summary>
/// What every estimator's own method is wrapped in: seasons that move are levelled first, and many gaps are drawn several times.
/// </summary>
internal static class Fitting
{
    public static Fin<Fit> Of(Estimator estimator, TimeSeries series, Graph graph)
    {
        var waves = estimator.MovingSeasons ? MovingSeasons.Find(series) : null;
        var steady = waves is null or [] ? series : SeasonalDrift.Levelled(series, graph, waves);
        var sized = estimator with { Family = estimator.Family.SizedFor(series) };

        // Each of several draws is a whole series, which comes back here to be fitted. With few gaps the method takes the one shared draw.
        var fitted = (sized with { MovingSeasons = false }) is IRefitting refitting && MultipleImputation.IsNeeded(series)
            ? MultipleImputation.Fit(refitting, steady, graph)
            : sized.FitPrepared(steady, graph).Map(fit => fit.Warn(FitWarnings.GapsFilled(series), Gaps.DrawOf(steady).Warning));
        return fitted.Map(
            fit => (fit with { Estimator = estimator, Series = series, MovingWaves = waves }).Warn(series.Preparation.Warnings));
    }
}
