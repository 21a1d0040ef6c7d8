namespace GraphSupOU.Functional;

/// <summary>Settles how a model is to predict, and measures its errors on the training rows.</summary>
internal static class ForecasterTraining
{
    /// <summary>The fewest rows that leave several errors to measure.</summary>
    public const int FewestRows = 4;

    /// <summary>Below this, five folds leave the correction fewer than three origins for each of its features.</summary>
    private const int FewestRowsToCorrect = 200;

    /// <summary>A forecast reads this many cycles of the slowest wave that moves, if that is more than its usual rows.</summary>
    private const int CyclesRead = 8;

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
            options.Problem,
            Observation.CheckKnown(options.Sampling),
            series.CheckRange()
        );
        return valid.Map(_ =>
        {
            var corrects = options.UseCorrection && series.Rows >= FewestRowsToCorrect;
            var isFree = options.UseFreeMemory ?? options.Method == PredictionMethod.Auto;

            // Only the correction or the free model can forecast the quick part of a trend, which the model was not fitted to.
            var slowed = corrects || isFree ? TrendOutlook.WithSlowTrends(series) : null;
            var steady = slowed
                ?? (isFree ? TrendOutlook.WithoutDrift(series, fit?.Evidence.Trend ?? TrendFinding.Measure(series, model.Graph)) : series);
            return Measure(model, fit, steady, options with { UseCorrection = corrects, UseFreeMemory = isFree });
        });
    }

    private static Forecaster Measure(SupOUModel given, Fit? fit, TimeSeries series, ForecasterOptions options)
    {
        var observation = fit?.Observation ?? new Observation(series.Delta, options.Sampling);
        var graph = fit is null ? given.Graph.InOrder(series.Order) : given.Graph;
        var shocks = new LevyMoments(given.Levy.Mean, given.Dynamics.Repaired(given.Levy.Covariance));
        var repaired = new SupOUModel(graph, given.NetworkEffect, given.Mixing, shocks);
        var history = History.Of(series, repaired.Mean);
        var rows = new TrainingRows(history, series.HasGaps ? Gaps.Filled(series).RowsLess(history.Mean) : history.Values, graph);
        var free = options.UseFreeMemory == true && series.Rows >= FreeMemoryFit.FewestRows
            ? NetworkFit.Of(series, graph, history.Mean, fit?.MovingWaves ?? MovingSeasons.Find(series))
            : null;
        var method =
            free is not null ? PredictionMethod.Auto
            : options.Method == PredictionMethod.Auto ? ModelPredictor.MethodFor(graph, given.Mixing, observation.Noise)
            : options.Method;
        var model = method == PredictionMethod.Joint && fit is not null ? JointPredictor.Steadied(repaired, series.Rows) : repaired;
        Predictor predictor = free is null ? ModelPredictor.For(method, model, observation, series.Rows) : new NetworkPredictor(free);
        var past = PastForecasts.Of(predictor, rows, Ladder.MeasurableIn(series.Rows, goesFar: free is not null));
        (ValueList<Correction>, Matrix[]) Correct(PastForecasts own) => CorrectionStack.Of(own, options.UseAllNodes);
        var (corrections, forecasts) =
            !options.UseCorrection ? ([], past.Forecasts)
            : free is null ? Correct(past)
            : RelativeCorrection.Of(past, Correct);
        var possible = PossibleRule.Of(series, options.KeepsSign);
        var variance = options.Intervals == IntervalKind.Adaptive ? SeasonalVariance.Of(rows, possible.Idle) : null;
        var errors = ErrorLaw.Of(past with { Forecasts = forecasts }, ErrorGrowth.Of(model, series.Delta, free), variance);
        return new Forecaster(model, observation, method, errors, possible)
        {
            Adjustments = series.Adjustments,
            Time = series.Time,
            Inputs = series.Inputs,
            TrainingRows = series.Rows,
            Corrections = corrections,
            Memory = free,
            Sizes = NodeSizes.Of(history),
            RowsRead = (int)Math.Clamp(CyclesRead * (free?.Free.LongestPeriod ?? 0), Forecaster.UsualRowsRead, 1_000_000),
        };
    }
}
