namespace GraphSupOU.Functional;

/// <summary>One model's centred forecasts from some origins, with the chain that gives them units and intervals.</summary>
internal sealed record FoldForecasts(
    string Name,
    Origins Origins,
    Matrix[] Forecasts,
    Spread[] Spreads,
    ForecastChain Chain,
    AdjustmentContext Context
);

/// <summary>The forecasts of every model between one fit and the next. The rows up to the first origin are the training rows.</summary>
/// <param name="origins">The origins.</param>
/// <param name="options">The horizons and the baselines.</param>
/// <param name="receive">Takes each model's forecasts in turn, so that only one model's are held at a time.</param>
internal sealed class BacktestFold(Origins origins, BacktestOptions options, Action<FoldForecasts> receive)
{
    public Fin<bool> Predict(TimeSeries series, ValueList<NamedForecaster> forecasters)
    {
        var names = forecasters.Select(pair => pair.Name).Concat(options.Baselines.Select(baseline => baseline.Name)).ToArray();
        return from valid in Check.All(
                Check.AtLeast(forecasters.Count, 1, "The number of fits"),
                Check.That(
                    names.Distinct().Count() == names.Length,
                    $"Each fit needs a name of its own, other than {Wording.Names(options.Baselines.Select(baseline => baseline.Name))}."
                ),
                Check.That(
                    forecasters.All(pair => pair.Forecaster.Model.Graph.Nodes == series.Nodes),
                    "node-mismatch",
                    $"Each forecaster must have the nodes of the series, in its order."
                )
            )
               from allowed in Check.All([
                   .. forecasters.Select(pair => CovariateReach.CheckHorizon(pair.Forecaster.Adjustments, options.Horizons.Max())),
            ])
               from seen in series.Slice(0, origins.First + origins.Count)
               from histories in forecasters.Select(pair => History.Of(pair.Forecaster, seen, 0)).Collect()
               from done in PredictAll(forecasters, histories)
               select done;
    }

    private Fin<bool> PredictAll(ValueList<NamedForecaster> forecasters, ValueList<History> histories)
    {
        var firstFilled = histories[0].Values;
        foreach (var (index, ((name, forecaster), history)) in forecasters.Zip(histories).Index())
        {
            // Gaps in the training rows are filled from those rows alone, and later ones from their past.
            var z = double.IsNaN(Vectors.Sum(history.Values.Data)) ? history.Values.Copy() : history.Values;
            var predictor = forecaster.PredictorFor(origins.First + 1);
            new TimeSeries(forecaster.Model.Graph.Nodes, Training(z), 1).Filled.View.CopyTo(z.View);
            History.FillForwards(z, origins.First + 1, predictor, forecaster.Residuals);
            Forecast(name, forecaster.ChainWith(predictor), z, history);
            firstFilled = index == 0 ? z : firstFilled;
        }
        return PredictBaselines(forecasters[0].Forecaster, firstFilled, histories[0]);
    }

    private void Forecast(string name, ForecastChain chain, Matrix filled, History history)
    {
        var forecasts = chain.Predict(filled, origins, options.Horizons);
        var spreads = chain.Spreads(history.Values, history.Context, origins, options.Horizons, forecasts);
        receive(new FoldForecasts(name, origins, forecasts, spreads, chain, history.Context));
    }

    private Matrix Training(Matrix z) => z.View.ColumnRange(0, origins.First + 1).ToMatrix();

    /// <summary>The shortest season that was removed, or else the calendar's shortest period.</summary>
    private static int? PeriodOf(Forecaster forecaster) =>
        Cycle
            .AllOf(forecaster.Adjustments, null)
            .Concat(Cycle.AllOf([], forecaster.Time))
            .Select(cycle => (int?)Math.Round(cycle.Period))
            .FirstOrDefault();

    /// <summary>Each baseline is the first forecaster's chain with another predictor, no corrections, and its own errors.</summary>
    private Fin<bool> PredictBaselines(Forecaster first, Matrix filled, History given)
    {
        // The model's mean may have been held, so the baselines find their own.
        ValueList<double> offset = new(
            Vectors.Create(given.Values.Rows, node => Vectors.Mean(filled.RowSpan(node)[..(origins.First + 1)]))
        );
        var scale = first.Scale with { Mean = [.. first.Model.Mean.Zip(offset, (mean, shift) => mean + shift)] };
        var history = given with { Values = ModelScale.Centre(given.Values, offset) };
        var z = filled == given.Values ? history.Values : ModelScale.Centre(filled, offset);
        var training = new TrainingData(Training(z), first.Model.Graph) { Period = PeriodOf(first) };
        var trend = TrendOutlook.Path(scale.Adjustments, training.ByNode.Rows, training.ByNode.Columns);
        foreach (var (index, baseline) in options.Baselines.Index())
        {
            Work.Report("baselines", index, options.Baselines.Count);
            try
            {
                if (baseline.Train(training) is not { } predictor)
                    continue;
                Check.All(Check.That(predictor.Memory is >= 0 and <= 1_000_000, $"Its memory must be from 0 to a million rows.")).OrThrow();
                var past = PastErrors.Of(predictor, training.ByNode, [.. options.Horizons.Distinct().Order()]) with { Trend = trend };
                var (errors, _) = ErrorLaw.Of(
                    past,
                    first.Errors.Growth,
                    first.Errors.Adaptive?.Habits,
                    habits => new Conditions(
                        habits,
                        history.Values,
                        scale,
                        history.Context,
                        past.Origins,
                        past.Horizons[^1],
                        training.Graph
                    ),
                    new Folds(past.Origins, scale.Adjustments)
                );
                Forecast(baseline.Name, new ForecastChain(scale, predictor, [], errors, training.Graph), z, history);
            }
            catch (SupOUException fault)
            {
                return new CodedError(fault.Errors[0].Code, $"The baseline '{baseline.Name}': {fault.Errors[0].Message}");
            }
        }
        return true;
    }
}
