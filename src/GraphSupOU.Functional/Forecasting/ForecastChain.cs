namespace GraphSupOU.Functional;

/// <summary>
/// The parts that turn a history into forecast distributions. A fitted model and a baseline are both such a chain, and
/// <see cref="Forecast"/> is the only way to use one: a forecast is one origin, and a backtest many.
/// </summary>
/// <param name="Predictor">The rule that predicts the next rows from the last.</param>
/// <param name="Corrections">What was learned from its past errors, to be added to its predictions.</param>
/// <param name="Errors">The law of the errors that remain.</param>
/// <param name="Graph">The network.</param>
/// <param name="Limits">The values that are possible.</param>
/// <param name="RowsRead">The number of rows up to an origin that a forecast reads.</param>
internal sealed record ForecastChain(
    Predictor Predictor,
    ValueList<Correction> Corrections,
    ErrorLaw Errors,
    Graph Graph,
    ForecastLimits Limits,
    int RowsRead
)
{
    /// <summary>The distributions at each horizon from each of some consecutive origins, as a function of the node.</summary>
    public Func<int, NodeForecasts> Forecast(History history, Origins origins, ValueList<int> horizons)
    {
        // Sizes of errors are read from the recent rows alone. Fixed hours and seasons depend on the place in the whole history.
        var read = new TimeBlock(Math.Max(origins.First + 1 - RowsRead, 0), origins.Last + 1);
        var (recent, inRecent) = (history.Part(read), origins with { First = origins.First - read.Start });
        var centres = PredictInRuns(history, origins, horizons);
        var errorsOf = Errors.At(recent, inRecent, horizons, centres, Graph, RowsRead);
        var limitsOf = Limits.At(history, origins, horizons, RowsRead);
        var adjustmentsOf = history.AdjustmentsAt(origins.Targets(horizons));
        return node =>
            new(Vectors.Plus(history.Mean[node], Origins.Join(centres, node)), errorsOf(node), adjustmentsOf(node), limitsOf(node));
    }

    /// <summary>
    /// Origins that read from the same row with the same predictor are predicted together. One near the start needs its own.
    /// </summary>
    private Matrix[] PredictInRuns(History history, Origins origins, ValueList<int> horizons)
    {
        var runs = Enumerable
            .Range(origins.First, origins.Count)
            .GroupBy(origin =>
                (Start: FirstRead(history, Predictor.ReadsEveryRow ? origin : origins.First), Predictor.Within(origin + 1).Memory)
            )
            .Select(run =>
                Predict(history.Part(new(run.Key.Start, run.Last() + 1)), new Origins(run.First() - run.Key.Start, run.Count()), horizons)
            )
            .ToArray();
        return runs is [var only] ? only : [.. horizons.Select((_, h) => Matrix.Beside([.. runs.Select(run => run[h].View)]))];
    }

    /// <summary>
    /// The first row that is read from an origin. Where every row counts, it moves on by a quarter of <see cref="RowsRead"/> at a time,
    /// at fixed rows of the training series. So many origins share the work, and each gets what it would get alone.
    /// </summary>
    private int FirstRead(History history, int origin)
    {
        var (earliest, stride) = (origin + 1 - RowsRead, Predictor.ReadsEveryRow ? RowsRead / 4 : 1);
        return Math.Max(earliest + Season.Phase(-(history.Context.FirstRow + earliest), stride), 0);
    }

    /// <summary>Fills the gaps, predicts and corrects. For each horizon it gives one row per node and one column per origin.</summary>
    private Matrix[] Predict(History history, Origins origins, ValueList<int> horizons)
    {
        var predictor = Predictor.Within(origins.First + 1);
        var filled = Gaps.FromPast(history.Values, origins.Last, predictor.RowByRow, Errors.Residuals);
        var predictions = predictor.PredictAll(filled, origins, horizons);
        return Corrections.Aggregate(predictions, (current, correction) => correction.Apply(current, filled, origins, horizons, Graph));
    }
}
