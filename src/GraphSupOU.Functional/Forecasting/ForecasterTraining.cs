namespace GraphSupOU.Functional;

/// <summary>Settles how a model is to predict, and measures its errors on the training rows.</summary>
internal static class ForecasterTraining
{
    /// <summary>The fewest rows that leave several errors to measure.</summary>
    public const int FewestRows = 4;

    /// <summary>Below this, five folds leave the correction fewer than three origins for each of its features.</summary>
    private const int FewestRowsToCorrect = 200;

    /// <summary>Trains a model, which is either a fit's or known exactly.</summary>
    public static Fin<Forecaster> Train(SupOUModel model, Fit? fit, TimeSeries series, ForecasterOptions options)
    {
        var valid = Check.All(
            Check.That(
                model.Graph.Nodes == series.Nodes,
                "node-mismatch",
                $"The series must have the model's nodes, {model.Graph.Nodes}, in that order."
            ),
            series.CheckRows(FewestRows, "Measuring forecast errors"),
            Check.That(
                options.Method != PredictionMethod.Modes || !model.Graph.IsDirected,
                $"Prediction by modes needs an undirected graph. Use the joint method."
            ),
            Check.That(
                options.Method != PredictionMethod.Sparse || SparsePredictor.Supports(model.Mixing, fit?.NoiseVariance ?? 0),
                $"The sparse method takes neither a measure on pairs nor measurement noise. Use another."
            ),
            Observation.CheckKnown(options.Sampling),
            series.CheckRange()
        );
        return valid.Map(_ =>
        {
            var corrects = options.UseCorrection && series.Rows >= FewestRowsToCorrect;
            var isFree = options.UseFreeMemory ?? options.Method == PredictionMethod.Auto;

            // Only the correction or a free memory can forecast the quick part of a trend, which the model was not fitted to.
            var slowed = corrects || isFree ? TrendOutlook.WithSlowTrends(series) : null;
            return Measure(model, fit, slowed ?? series, options with { UseCorrection = corrects, UseFreeMemory = isFree });
        });
    }

    private static Forecaster Measure(SupOUModel given, Fit? fit, TimeSeries series, ForecasterOptions options)
    {
        var observation = fit?.Observation ?? new Observation(series.Delta, options.Sampling);
        var graph = fit is null ? given.Graph.InOrder(series.Order) : given.Graph;
        var shocks = new LevyMoments(given.Levy.Mean, given.Dynamics.Repaired(given.Levy.Covariance));
        var repaired = new SupOUModel(graph, given.NetworkEffect, given.Mixing, shocks);
        var history = History.Of(series, repaired.Mean);
        var rows = new TrainingRows(history, series.HasGaps ? series.Filled.RowsLess(history.Mean) : history.Values, repaired.Graph);
        var (method, model) = MethodChoice.Of(options.Method, repaired, observation, fit, rows);

        var family = ModelPredictor.For(method, model, observation, series.Rows);
        (FreePrediction? free, Predictor predictor) = (null, family);
        if (options.UseFreeMemory == true && series.Rows >= FreeMemoryFit.FewestRows)
            (free, predictor) = FreeTraining.Of(rows, fit?.MovingWaves ?? MovingSeasons.Find(series), family);
        var past = PastForecasts.Of(predictor, rows, Ladder.MeasurableIn(series.Rows, goesFar: free is not null));
        Func<PastForecasts, (ValueList<Correction>, Matrix[])> correct =
            options.UseAllNodes ? CorrectionStack.Of : LocalRegression.Alone;
        var (corrections, forecasts) =
            !options.UseCorrection ? ([], past.Forecasts)
            : free is null ? correct(past)
            : RelativeCorrection.Of(past, correct);
        var variance = options.Intervals == IntervalKind.Adaptive ? SeasonalVariance.Of(rows) : null;
        var errors = ErrorLaw.Of(past with { Forecasts = forecasts }, ErrorGrowth.Of(model, series.Delta, free), variance);
        return new Forecaster(model, observation, method, errors)
        {
            Adjustments = series.Adjustments,
            Time = series.Time,
            Inputs = series.Inputs,
            TrainingRows = series.Rows,
            Corrections = corrections,
            Free = free,
            NeverNegative = options.KeepsSign && series.NeverNegative() is var signs && signs.Contains(true) ? signs : [],
            RowsRead = FreeTraining.RowsRead(free),
        };
    }
}
