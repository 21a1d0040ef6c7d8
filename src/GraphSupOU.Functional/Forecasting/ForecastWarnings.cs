namespace GraphSupOU.Functional;

/// <summary>The reasons to doubt one forecast.</summary>
internal static class ForecastWarnings
{
    /// <summary>Fewer values than this say little about their own tails, range or size.</summary>
    private const int FewRows = 100;

    /// <summary>The latest rows, by which data are judged.</summary>
    private const int RecentRows = 500;

    /// <summary>The warnings for a forecast from some data, which made a given history.</summary>
    public static ValueList<Warning> Of(Forecast forecast, Forecaster forecaster, TimeSeries series, History history)
    {
        var measured = forecaster.Errors.Calibration.Horizons[^1];
        Warning?[] warnings =
        [
            .. OfNodes(forecaster, series, history),
            forecast.Horizon <= measured && forecaster.TrainingRows >= FewRows ? null : new(
                WarningCodes.FewPastErrors,
                $"{forecaster.TrainingRows} training rows measure forecast errors up to horizon {measured} at best. "
                    + "The intervals are rough, and beyond that they follow the model."
            ),
            .. CovariateReach.Doubts(forecaster.Adjustments, history.Future, forecast.Horizon),
            OneSided(forecaster.Errors.Calibration),
            TrendOutlook.Stale(forecaster, history.Future.FirstRow),
            ShortHistory(forecaster, history.Rows),
            Unplaced(forecaster, history),
            forecaster.Bounds.AreGiven ? null : OutOfRange(forecast, series),
            forecaster.Bounds.CheckAgainstLatest(series) is { } outside
                ? new(WarningCodes.OutsideBounds, $"{outside.Message} The forecast is cut off at them.")
                : null,
        ];
        return [.. warnings.OfType<Warning>()];
    }

    /// <summary>The warnings for nodes that have come, gone, or fallen silent.</summary>
    private static IEnumerable<Warning> OfNodes(Forecaster forecaster, TimeSeries series, History history)
    {
        var nodes = forecaster.Model.Graph.Nodes;
        int RowsMissing(int node) => history.Rows - 1 - history.Values.RowSpan(node).LastIndexOfAnyExcept(double.NaN);
        var missing = nodes.Select((name, node) => (Name: name, Rows: RowsMissing(node))).ToArray();
        string[] gone = [.. missing.Where(node => node.Rows == history.Rows).Select(node => node.Name)];
        if (gone.Length > 0)
            yield return new(
                WarningCodes.NodeWithoutValues,
                $"The data have no value for {Wording.Names(gone)}. Such a node is forecast from the others and from its usual level, with "
                    + "the wide intervals of a forecast far ahead. If it has closed for good, fit again without it."
            );
        if (series.Nodes.Except(nodes).ToArray() is [var first, ..] unknown)
            yield return new(
                WarningCodes.NodeNotInModel,
                $"The model was fitted without {Wording.Names(unknown)}, which it therefore neither uses nor forecasts. To take in a new node, fit again.{Wording.DidYouMean(first, gone)}"
            );
        if (missing.Where(node => node.Rows > 0 && node.Rows < history.Rows).ToArray() is [_, ..] silent)
            yield return new(
                WarningCodes.LatestRowsMissing,
                $"The latest values, up to {silent.Max(node => node.Rows)} rows, are missing at {Wording.Names(silent.Select(node => node.Name))}. "
                    + "Those nodes are forecast from that much further back, and their intervals are wider."
            );
    }

    private static Warning? ShortHistory(Forecaster forecaster, int rows) =>
        rows < forecaster.Possible.Idle?.Period
            ? new(
                WarningCodes.ShortHistory,
                $"Only {rows} past rows were given, too few to show whether the hours that were always at a bound still are. Give a whole cycle."
            )
        : rows < forecaster.Memory?.Free.LongestPeriod
            ? new(
                WarningCodes.ShortHistory,
                $"Only {rows} past rows were given, too few to show how the season has moved. The model reads up to {forecaster.RowsRead}."
            )
        : rows < Math.Min(
            Math.Min(forecaster.TrainingRows, FewRows / 2), forecaster.UsesFamily ? forecaster.PredictorFor(FewRows / 2).Memory : FewRows)
            ? new(
                WarningCodes.ShortHistory,
                $"Only {rows} past rows were given, so the intervals are a little too narrow. The model reads up to {forecaster.RowsRead}, and does well with a few hundred."
            )
        : null;

    private static Warning? Unplaced(Forecaster forecaster, History history) =>
        forecaster.FollowsCycles && !history.IsPlaced
            ? new(
                WarningCodes.PlaceUnknown,
                $"The model's intervals follow the time of day, week or year, and the data do not say where they start, so the intervals are those of an average row. {Placement.Advice(forecaster)}"
            )
            : null;

    /// <summary>The warning for intervals that cross 0 or 1 where the latest data, in their own units, never do.</summary>
    private static Warning? OutOfRange(Forecast forecast, TimeSeries series)
    {
        const double Rounding = 1e-9;
        double[] seen = [.. series.Restore(Math.Min(series.Rows, RecentRows)).ByNode.Data.Where(double.IsFinite)];
        if (seen.Length < FewRows || seen.Min() < -Rounding)
            return null;
        var areShares = seen.Max() <= 1 + Rounding;
        return forecast.Lower.Data.Min() < 0 || (areShares && forecast.Upper.Data.Max() > 1)
            ? new(
                WarningCodes.BeyondRange,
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
        var areHigh = calibration.Shape(Share)[0] < 0;
        return areHigh || calibration.Shape(1 - Share)[0] > 0
            ? new(
                WarningCodes.OneSidedErrors,
                $"On the training rows, over nine in ten forecasts were too {(areHigh ? "high" : "low")}, so these probably are too. "
                    + "Look for a few extreme values, such as a header or a gap marker read as data, or for a trend."
            )
            : null;
    }
}
