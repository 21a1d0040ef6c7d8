namespace GraphSupOU.Functional;

/// <summary>
/// The parts that turn a history into forecast distributions. A fitted model and a baseline are both such a chain, and
/// <see cref="Forecast"/> is the only way to use one: a forecast is one origin, and a backtest many.
/// </summary>
/// <param name="Predictor">The rule that predicts the next rows from the last.</param>
/// <param name="Corrections">What was learned from its past errors, to be added to its predictions.</param>
/// <param name="Errors">The law of the errors that remain.</param>
/// <param name="Graph">The network.</param>
/// <param name="Bounds">The least and the greatest value that a node can take.</param>
/// <param name="RowsRead">The number of rows up to an origin that a forecast reads.</param>
internal sealed record ForecastChain(
    Predictor Predictor,
    ValueList<Correction> Corrections,
    ErrorLaw Errors,
    Graph Graph,
    Interval Bounds,
    int RowsRead
)
{
    /// <summary>The distributions at each horizon from each of some consecutive origins, as a function of the node.</summary>
    public Func<int, NodeForecasts> Forecast(History history, Origins origins, ValueList<int> horizons)
    {
        // Values are read from the recent rows alone. Fixed hours and seasons depend on the place in the whole history.
        var read = new TimeBlock(Math.Max(origins.First + 1 - RowsRead, 0), origins.Last + 1);
        var (recent, inRecent) = (history.Part(read), origins with { First = origins.First - read.Start });
        var centres = PredictInRuns(recent, inRecent, horizons);
        var errorsOf = Errors.At(recent, inRecent, horizons, centres, Graph, RowsRead);
        var fixedValuesOf = Errors.Adaptive?.Variance.FixedValues(history, origins, horizons);
        var adjustmentsOf = history.AdjustmentsAt(origins.Targets(horizons));
        return node => new NodeForecasts(
            Vectors.Plus(history.Mean[node], Origins.Join(centres, node)),
            errorsOf(node),
            adjustmentsOf(node),
            fixedValuesOf?.Invoke(node),
            Bounds
        );
    }

    /// <summary>An origin near the start has fewer rows than the predictor would read, and so needs a predictor of its own.</summary>
    private Matrix[] PredictInRuns(History history, Origins origins, ValueList<int> horizons)
    {
        var runs = Enumerable
            .Range(origins.First, origins.Count)
            .GroupBy(origin => Predictor.Within(origin + 1).Memory)
            .Select(run => Predict(history, new Origins(run.First(), run.Count()), horizons))
            .ToArray();
        return runs is [var only] ? only : [.. horizons.Select((_, h) => Matrix.Beside([.. runs.Select(run => run[h].View)]))];
    }

    /// <summary>Fills the gaps, predicts and corrects. For each horizon it gives one row per node and one column per origin.</summary>
    private Matrix[] Predict(History history, Origins origins, ValueList<int> horizons)
    {
        var predictor = Predictor.Within(origins.First + 1);
        var filled = GapForecasts.Fill(history.Values, origins.Last, predictor, Errors.Residuals);
        var predictions = predictor.PredictAll(filled, origins, horizons);
        return Corrections.Aggregate(predictions, (current, correction) => correction.Apply(current, filled, origins, horizons, Graph));
    }
}
