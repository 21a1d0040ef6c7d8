namespace GraphSupOU.Functional;

/// <summary>
/// One model's centred forecasts from some origins, with what is needed to put them in the original units and give them intervals.
/// </summary>
internal sealed record FoldForecasts(string Name, Origins Origins, Matrix[] Forecasts, ErrorCalibration Calibration, Forecaster Scale)
{
    /// <summary>The level about which the forecasts are centred.</summary>
    public ValueList<double> Mean { get; init; } = Scale.Model.Mean;
}

/// <summary>The forecasts of every model between one fit and the next.</summary>
internal static class BacktestFold
{
    /// <summary>Hands over each model's forecasts in turn. The rows up to the first origin are the training rows.</summary>
    public static Fin<bool> Predict(
        TimeSeries series,
        ValueList<NamedForecaster> forecasters,
        Origins origins,
        ValueList<int> horizons,
        Action<FoldForecasts> receive
    )
    {
        var names = forecasters.Select(pair => pair.Name).Concat(Baselines.Names).ToArray();
        return
            from valid in Check.All(
                Check.AtLeast(forecasters.Count, 1, "The number of fits"),
                Check.That(
                    names.Distinct().Count() == names.Length,
                    $"Each fit needs a name of its own, other than {Wording.Names(Baselines.Names)}."
                ),
                Check.That(
                    forecasters.All(pair => pair.Forecaster.Model.Graph.Nodes == series.Nodes),
                    "node-mismatch",
                    $"Each forecaster must have the nodes of the series, in its order."
                )
            )
            from seen in series.Slice(0, origins.First + origins.Count)
            from histories in forecasters.Select(pair => History.Of(pair.Forecaster, seen, 0)).Collect()
            select PredictAll(forecasters, histories, origins, horizons, receive);
    }

    private static bool PredictAll(
        ValueList<NamedForecaster> forecasters,
        ValueList<History> histories,
        Origins origins,
        ValueList<int> horizons,
        Action<FoldForecasts> receive
    )
    {
        foreach (var ((name, forecaster), history) in forecasters.Zip(histories))
        {
            // Gaps in the training rows are filled from those rows alone, and later ones from their past.
            var (z, predictor) = (history.Values, forecaster.PredictorFor(origins.First + 1));
            new TimeSeries(forecaster.Model.Graph.Nodes, Training(z, origins), 1).Filled.View.CopyTo(z.View);
            History.FillForwards(z, origins.First + 1, predictor, forecaster.Residuals);
            receive(
                new FoldForecasts(name, origins, forecaster.Predict(predictor, z, origins, horizons), forecaster.Calibration, forecaster)
            );
        }
        PredictBaselines(histories[0].Values, forecasters[0].Forecaster, origins, horizons, receive);
        return true;
    }

    private static Matrix Training(Matrix z, Origins origins) => z.View.ColumnRange(0, origins.First + 1).ToMatrix();

    private static void PredictBaselines(
        Matrix z,
        Forecaster scale,
        Origins origins,
        ValueList<int> horizons,
        Action<FoldForecasts> receive
    )
    {
        // The model's mean may have been held, so the baselines find their own.
        ValueList<double> offset = new(Vectors.Create(z.Rows, node => Vectors.Mean(z.RowSpan(node)[..(origins.First + 1)])));
        ValueList<double> mean = [.. scale.Model.Mean.Zip(offset, (a, b) => a + b)];
        z = Forecaster.Centre(z, offset);
        var training = Training(z, origins);
        var trend = TrendOutlook.Path(scale.Adjustments, training.Rows, training.Columns);
        var baselines = new Baselines(training, scale.Model.Graph);
        foreach (var (index, name) in Baselines.Names.Index())
        {
            Work.Report("baselines", index, Baselines.Names.Count);
            if (baselines.Fit(name) is not { } baseline)
                continue;
            var calibration = ErrorCalibration.Of(
                PastErrors.Of(baseline, training, [.. horizons.Distinct().Order()]) with
                {
                    Trend = trend,
                }
            );
            receive(new FoldForecasts(name, origins, baseline.Predict(z, origins, horizons), calibration, scale) { Mean = mean });
        }
    }
}
