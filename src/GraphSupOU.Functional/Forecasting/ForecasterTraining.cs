namespace GraphSupOU.Functional;

/// <summary>Settles how a model is to predict, and measures its errors on the training rows.</summary>
internal static class ForecasterTraining
{
    /// <summary>The fewest rows that leave several errors to measure.</summary>
    public const int FewestRows = 4;

    /// <summary>Below this, five folds leave the correction fewer than three origins for each of its features.</summary>
    private const int FewestRowsToCorrect = 200;

    /// <summary>With more nodes the joint predictor sees under 40 past rows, and is not worth trying against the modes.</summary>
    private const int MostNodesForJoint = 40;

    /// <summary>The joint predictor costs more, so it must cut the error to this share of the modes' to be chosen.</summary>
    private const double JointErrorToBeat = 0.995;

    /// <summary>The past rows with which the two are compared. The latest rows carry nearly all of the difference.</summary>
    private const int RowsInComparison = 24;

    /// <summary>With fewer rows per node than this, Σ̂ is too rough to be inverted as it is.</summary>
    private const int RowsPerNode = 10;

    /// <summary>Trains a model, which is either a fit's or known exactly.</summary>
    public static Fin<Forecaster> Train(SupOUModel model, Fit? fit, TimeSeries series, ForecasterOptions options)
    {
        var valid = Check.All(
            Check.That(
                model.Graph.Nodes == series.Nodes,
                "node-mismatch",
                $"The series must have the model's nodes, {model.Graph.Nodes}, in that order."
            ),
            Check.That(
                series.Rows >= FewestRows,
                "too-few-rows",
                $"Forecast errors cannot be measured on {series.Rows} rows. Use a longer series."
            ),
            Check.That(
                options.Method != PredictionMethod.Modes || !model.Graph.IsDirected,
                $"Prediction by modes needs an undirected graph. Use the joint method."
            ),
            Check.That(
                options.UseCorrection != false || options.UseAllNodes != true,
                $"'all-nodes' is part of the correction, which is turned off. Remove one of the two."
            ),
            Check.That(
                options.Method != PredictionMethod.Sparse || model.Mixing.OwnNetworkEffect is null && !(fit?.NoiseVariance > 0),
                $"The sparse method takes neither a measure on pairs nor measurement noise. Use another."
            ),
            Observation.CheckKnown(options.Sampling),
            series.CheckRange()
        );
        return valid.Map(_ =>
        {
            // Only the correction can forecast the quick part of a trend, which the model was not fitted to.
            var mayCorrect = series.Rows >= FewestRowsToCorrect && options.UseCorrection != false;
            var slowed = mayCorrect ? TrendOutlook.WithSlowTrends(series) : null;
            var correct =
                mayCorrect
                && (options.UseCorrection == true || options.UseAllNodes == true || slowed is not null || fit?.IsFamilyChosen == true);
            return Measure(model, fit, slowed ?? series, options, correct);
        });
    }

    private static Forecaster Measure(SupOUModel given, Fit? fit, TimeSeries series, ForecasterOptions options, bool correct)
    {
        var observation = fit?.Observation ?? new Observation(series.Delta, options.Sampling);
        var isRough = fit is not null && series.Rows < RowsPerNode * series.Nodes.Count;
        var model = WithCovariance(given, Semidefinite.Repair(given.Levy.Covariance));
        var z = ModelScale.Centre(
            fit?.Completed is { } completed && series.Adjustments == fit.Adjustments && completed.Columns == series.Rows
                ? series.FilledFrom(completed)
                : series.Filled,
            model.Mean
        );
        var horizons = PastErrors.HorizonsFor(series.Rows);
        var isLargeRiver = fit?.Estimator is GmmEstimator { Increments: true } && model.Graph.IsDirected && z.Rows > MostNodesForJoint;
        var method =
            options.Method != PredictionMethod.Auto ? options.Method
            : isLargeRiver ? PredictionMethod.Sparse
            : Choose(model, observation, series, z, isRough);
        if (method == PredictionMethod.Joint && fit is not null && (isRough || !IsInvertible(model.Levy.Covariance)))
            model = WithCovariance(model, Shrunk(model.Levy.Covariance, series.Rows));

        var past = PastErrors.Of(ModelPredictor.For(method, model, observation, series.Rows), z, horizons);
        var folds = new Folds(past.Origins, series.Adjustments);
        var (corrections, forecasts) = correct
            ? Corrected(past, model.Graph, folds, options.UseAllNodes ?? fit?.IsFamilyChosen == true)
            : ([], past.Forecasts);
        past = past with { Forecasts = forecasts, Trend = TrendOutlook.Path(series.Adjustments, z.Rows, z.Columns) };

        var scale = new ModelScale(series.Adjustments, model.Mean);
        var intervals = options.Intervals ?? (fit?.IsFamilyChosen == true ? IntervalKind.Adaptive : IntervalKind.Constant);
        var (errors, oneStep) = ErrorLaw.Of(
            past,
            ErrorGrowth.Of(model, series.Delta),
            intervals == IntervalKind.Adaptive ? Habits.Of(series, z, scale) : null,
            habits => new Conditions(
                habits,
                series.HasGaps ? scale.Centre(series.ByNode) : z,
                scale,
                series.ContextAt(0),
                past.Origins,
                horizons[^1],
                model.Graph
            ),
            folds
        );
        return new Forecaster(model, observation, method, errors, Sample(oneStep))
        {
            Adjustments = series.Adjustments,
            Time = series.Time,
            Inputs = series.Inputs,
            TrainingRows = series.Rows,
            Corrections = corrections,
        };
    }

    private static (ValueList<Correction> Corrections, Matrix[] Forecasts) Corrected(
        PastErrors past,
        Graph graph,
        Folds folds,
        bool useAllNodes
    )
    {
        if (useAllNodes)
            return CorrectionStack.Of(past, graph, folds);
        var local = LocalRegression.Alone(past, graph);
        return ([local], local.Apply(past.Forecasts, past.Values, past.Origins, past.Horizons, graph));
    }

    private static PredictionMethod Choose(SupOUModel model, Observation observation, TimeSeries series, Matrix z, bool isRough)
    {
        if (model.Graph.IsDirected)
            return PredictionMethod.Joint;
        if (isRough)
            return PredictionMethod.Modes;
        if (
            series.Rows <= ModalPredictor.MostRows
            && series.Rows * z.Rows <= JointPredictor.MostUnknowns
            && IsInvertible(model.Levy.Covariance)
        )
            return PredictionMethod.Joint;
        double Error(PredictionMethod method) =>
            Vectors.Norm(PastErrors.Of(ModelPredictor.For(method, model, observation, RowsInComparison), z, [2]).At(0).Data);
        var nodes = z.Rows;
        return nodes is > 1 and <= MostNodesForJoint && Error(PredictionMethod.Joint) < JointErrorToBeat * Error(PredictionMethod.Modes)
            ? PredictionMethod.Joint
            : PredictionMethod.Modes;
    }

    private static SupOUModel WithCovariance(SupOUModel model, Matrix covariance) =>
        new(model.Graph, model.NetworkEffect, model.Mixing, new LevyMoments(model.Levy.Mean, covariance));

    /// <summary>
    /// A singular Σ̂ claims that some combination of the nodes can be predicted exactly, and the weights explode in trying.
    /// </summary>
    private static Matrix Shrunk(Matrix covariance, int rows) => covariance.Shrunk(Math.Min(0.98, rows / (rows + 3.0 * covariance.Rows)));

    private static bool IsInvertible(Matrix covariance) => Cholesky.Of(covariance, 1e-8).Succeeded;

    /// <summary>
    /// Evenly spaced columns about their mean, few enough to save. A pinned value has no error, so its node's next one stands in.
    /// </summary>
    private static Matrix Sample(Matrix errors)
    {
        int[] whole = [.. Enumerable.Range(0, errors.Columns)];
        if (
            double.IsNaN(Vectors.Sum(errors.Data))
            && Array.FindAll(whole, i => !errors.Column(i).Any(double.IsNaN)) is { Length: >= 50 } free
        )
            whole = free;
        double Next(int node, int i) =>
            errors.RowSpan(node)[i..].IndexOfAnyExcept(double.NaN) is >= 0 and var gap ? errors[node, i + gap] : 0;
        var count = Math.Min(whole.Length, Math.Clamp(300_000 / errors.Rows, 200, 2000));
        var sample = Matrix.Create(errors.Rows, count, (node, i) => Next(node, whole[(int)((long)i * whole.Length / count)]));
        return ModelScale.Centre(sample, new(Vectors.Create(sample.Rows, node => Vectors.Mean(sample.RowSpan(node)))));
    }
}
