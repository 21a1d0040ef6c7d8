namespace GraphSupOU.Functional;

/// <summary>
/// A trend is found from rows on both sides, but a forecast must hold it at its last value. That suits a slow trend, once its movement
/// is counted among the errors. A quick one, such as STL's after a period of 24, is part of what has to be forecast.
/// </summary>
internal static class TrendOutlook
{
    private const double SlowSpan = 0.3,
        MaterialShare = 0.1;

    /// <summary>The series with only the slow part of each trend removed, or null if the rest is too small to matter.</summary>
    public static TimeSeries? WithSlowTrends(TimeSeries series)
    {
        if (!series.Adjustments.OfType<Trend>().Any())
            return null;
        var smoother = new LoessSmoother(series.Rows, SlowSpan);
        ValueList<Adjustment> slowed =
        [
            .. series.Adjustments.Select(adjustment => adjustment is Trend trend ? Smoothed(trend, smoother) : adjustment),
        ];
        if (series.Restore().Adjust(slowed, 0) is not { IsSucc: true } result)
            return null;

        var adjusted = (TimeSeries)result;
        var shares = Work.Map(series.Nodes.Count, node =>
        {
            double added = 0,
                remainder = 0;
            for (var t = 0; t < series.Rows; t++)
                if (!double.IsNaN(series[t, node]))
                    (added, remainder) = (
                        added + Math.Pow(adjusted[t, node] - series[t, node], 2),
                        remainder + Math.Pow(series[t, node], 2)
                    );
            return added / remainder;
        });
        return Vectors.Median(shares) > MaterialShare ? adjusted : null;
    }

    /// <summary>
    /// The series less a drift that forecasts are to follow; or as it is, if no trend is found or one has been removed already.
    /// A node with a lasting change gets none, since a step would pass for a slope. In under two years, so could the season.
    /// </summary>
    public static TimeSeries WithoutDrift(TimeSeries series, TrendFinding? finding)
    {
        if (finding is not { IsReal: true } || Seasons.YearsOf(series) < 2 || series.Adjustments.OfType<Trend>().Any())
            return series;
        var changes = RegimeChange.In(series);
        var fit = new DriftFit([.. series.Adjustments.SelectMany(each => each.Periods)], series.Rows);
        var drift = fit.Of(series.Nodes.Count, node => changes[node] is null ? [.. series.ByNode.RowSpan(node)] : null, (_, mean) => mean);
        return series.Adjust(drift).OrThrow();
    }

    /// <summary>The sum of the trends at the training rows, in the units of the adjusted series; or null if there is none.</summary>
    public static Matrix? Path(ValueList<Adjustment> adjustments, int nodes, int rows)
    {
        Matrix? path = null;
        foreach (var adjustment in adjustments)
        {
            var before = path;
            if (adjustment is Trend trend)
                path = Matrix.Create(nodes, rows, (node, t) => trend.At(t, node) + (before?[node, t] ?? 0));
            else if (adjustment is Standardisation scaling && before is not null)
                path = Matrix.Create(nodes, rows, (node, t) => before[node, t] / scaling.Scales[node]);
        }
        return path;
    }

    /// <summary>
    /// The warning for forecasts from a row that is far from where the trend was last seen, unless they find the level anew.
    /// </summary>
    public static Warning? Stale(Forecaster forecaster, long nextRow)
    {
        bool IsFar(Trend trend) =>
            nextRow > 1.1 * (trend.FirstRow + trend.Levels.Columns)
            || (trend.FirstRow > 0 && nextRow < trend.FirstRow + ModelPredictor.MostRows);
        return forecaster.Memory is null && forecaster.Adjustments.OfType<Trend>().Any(IsFar)
            ? new(
                WarningCodes.StaleTrend,
                "Forecasts start far from the end of the training rows, where the trend is held. If the level has moved, they are off "
                    + "and their intervals too narrow: refit (in a backtest, set 'refit-every'), or leave the trend in."
            )
            : null;
    }

    private static Trend Smoothed(Trend trend, LoessSmoother smoother)
    {
        var levels = new Matrix(trend.Levels.Rows, trend.Levels.Columns);
        Work.For(levels.Rows, node => smoother.Smooth(trend.Levels.RowSpan(node), levels.RowSpan(node)));
        return trend with { Levels = levels };
    }
}
