namespace GraphSupOU.Functional;

/// <summary>One model's centred forecasts from some origins, with what is needed to put them in the original units and give them intervals.</summary>
internal sealed record FoldForecasts(string Name, Origins Origins, Matrix[] Forecasts, ErrorCalibration Calibration, Forecaster Scale);

/// <summary>The forecasts of every model between one fit and the next.</summary>
internal static class BacktestFold
{
    /// <summary>Hands over each model's forecasts in turn. The rows up to the first origin are the training rows.</summary>
    public static Fin<bool> Predict(TimeSeries series, ValueList<KeyValuePair<string, Forecaster>> forecasters, Origins origins, ValueList<int> horizons, Action<FoldForecasts> receive)
    {
        var names = forecasters.Select(pair => pair.Key).Concat(Baselines.Names).ToArray();
        return from valid in Check.All(
                   Check.AtLeast(forecasters.Count, 1, "The number of fits"),
                   Check.That(names.Distinct().Count() == names.Length, $"Each fit needs a name of its own, other than {Wording.Names(Baselines.Names)}."),
                   Check.That(forecasters.All(pair => pair.Value.Model.Graph.Nodes == series.Nodes), "node-mismatch", $"Each forecaster must have the nodes of the series, in its order."))
               from seen in series.Slice(0, origins.First + origins.Count)
               from done in forecasters.Select((pair, i) => History.Of(pair.Value, seen, 0).Map(history =>
               {
                   var (z, forecaster, predictor) = (history.Values, pair.Value, pair.Value.PredictorFor(origins.First + 1));
                   var training = z.View.ColumnRange(0, origins.First + 1).ToMatrix();
                   training = new TimeSeries(series.Nodes, training, 1).Filled;
                   training.View.CopyTo(z.View);
                   History.FillForwards(z, training.Columns, predictor, forecaster.Residuals);
                   receive(new FoldForecasts(pair.Key, origins, forecaster.Predict(predictor, z, origins, horizons), forecaster.Calibration, forecaster));
                   return i == 0 ? (Training: training, Whole: z) : default;
               })).Collect()
               select PredictBaselines(done[0].Training, done[0].Whole, forecasters[0].Value, origins, horizons, receive);
    }

    private static bool PredictBaselines(Matrix training, Matrix z, Forecaster scale, Origins origins, ValueList<int> horizons, Action<FoldForecasts> receive)
    {
        var baselines = new Baselines(training, scale.Model.Graph);
        foreach (var (name, index) in Baselines.Names.Select((name, index) => (name, index)))
        {
            Work.Report("baselines", index, Baselines.Names.Count);
            if (baselines.Fit(name) is { } baseline)
                receive(new FoldForecasts(name, origins, baseline.Predict(z, origins, horizons), ErrorCalibration.Of(PastErrors.Of(baseline, training, [.. horizons.Distinct().Order()])), scale));
        }
        return true;
    }
}
