namespace GraphSupOU.Functional;

/// <summary>The reasons to doubt one forecast.</summary>
internal static class ForecastWarnings
{
    /// <summary>Those that follow from the data given. <paramref name="silent"/> counts the latest rows that each node lacks.</summary>
    public static IEnumerable<Warning?> OfHistory(Forecaster forecaster, History history, int[] silent, int horizon)
    {
        var (rows, measured) = (history.Values.Columns, forecaster.Errors.Calibration.Horizons[^1]);
        if (silent.Max() > 0)
            yield return new(
                "latest-rows-missing",
                $"The latest values, up to {silent.Max()} rows, are missing at {Wording.Names(forecaster.Model.Graph.Nodes.Where((_, node) => silent[node] > 0))}. "
                    + "Those nodes are forecast from that much further back, and their intervals are wider."
            );
        if (horizon > measured || forecaster.TrainingRows < 100)
            yield return new(
                "few-past-errors",
                $"{forecaster.TrainingRows} training rows measure forecast errors up to horizon {measured} at best. "
                    + "The intervals are rough, and beyond that they follow the model."
            );
        foreach (var doubt in CovariateReach.Doubts(forecaster.Adjustments, history.Future, horizon))
            yield return doubt;
        yield return OneSided(forecaster.Errors.Calibration);
        yield return TrendOutlook.Stale(forecaster.Adjustments, history.Future.FirstRow);
        if (rows < Math.Min(forecaster.TrainingRows, 50) && forecaster.PredictorFor(50).Memory > rows)
            yield return new(
                "short-history",
                $"Only {rows} past rows were given, so the intervals are a little too narrow. A few hundred give the best forecast."
            );
        if (
            forecaster.Time is { } trained
            && history.Time is { } given
            && trained.Start.Kind != given.Start.Kind
            && forecaster.Adjustments.Any(adjustment => adjustment is RemovedPart)
        )
            yield return new(
                "time-zone-differs",
                "Of the training data and these, only one had a time zone and was turned into UTC, so the season may be shifted. "
                    + "Write both alike, or give both a 'time-zone'."
            );
        yield return UnlikeTraining(forecaster, history.Values);
    }

    /// <summary>The warning for intervals that cross 0 or 1 where the latest data, in their own units, never do.</summary>
    public static Warning? OutOfRange(Forecast forecast, TimeSeries series)
    {
        const double Rounding = 1e-9;
        double[] seen = [.. series.Restore(Math.Min(series.Rows, 500)).ByNode.Data.Where(double.IsFinite)];
        if (seen.Length < 100 || seen.Min() < -Rounding)
            return null;
        var areShares = seen.Max() <= 1 + Rounding;
        return forecast.Lower.Data.Min() < 0 || (areShares && forecast.Upper.Data.Max() > 1)
            ? new(
                "beyond-range",
                areShares
                    ? "The latest data lie between 0 and 1, and some intervals do not. If those are true bounds, set 'min' and 'max'."
                    : "The latest data are never negative, and some intervals are. If 0 is a true bound, set 'min', or use a transform."
            )
            : null;
    }

    /// <summary>Skewed errors leave up to about three quarters on one side. Nine in ten mean that the forecasts are off centre.</summary>
    private static Warning? OneSided(ErrorCalibration calibration)
    {
        const double Share = 0.9;
        var areHigh = calibration.Quantile(1, Share) < 0;
        return areHigh || calibration.Quantile(1, 1 - Share) > 0
            ? new(
                "one-sided-errors",
                $"On the training rows, over nine in ten forecasts were too {(areHigh ? "high" : "low")}, so these probably are too. "
                    + "Look for a few extreme values, such as a header or a gap marker read as data, or for a trend."
            )
            : null;
    }

    /// <summary>Data in other units move by far more or far less than the training errors, or lie far from the mean.</summary>
    private static Warning? UnlikeTraining(Forecaster forecaster, Matrix z)
    {
        var (calibration, rows) = (forecaster.Errors.Calibration, Math.Min(z.Columns, 500));
        static double Size(IEnumerable<double> values) =>
            Math.Sqrt(values.Where(double.IsFinite).Select(value => value * value).DefaultIfEmpty(double.NaN).Average());
        double Typical(Func<double[], int, double> ratio) =>
            Vectors.Median(
                Enumerable
                    .Range(0, z.Rows)
                    .Select(node => ratio([.. z.RowSpan(node)[^rows..]], node))
                    .Where(double.IsFinite)
                    .DefaultIfEmpty(1)
            );

        var moves = Typical((values, node) => Size(values.Zip(values.Skip(1), (a, b) => b - a)) / calibration.Scale(1, node));
        var distance = Typical((values, node) => Size(values) / calibration.Scale(calibration.Horizons[^1], node));
        return moves > 10 || distance > 30 || (rows >= 100 && moves < 0.02)
            ? new(
                "unlike-training",
                "These data are of quite another size than those the model was trained on, so the forecast and its intervals do not apply. "
                    + "Check their units."
            )
            : null;
    }
}
