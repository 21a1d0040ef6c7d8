namespace GraphSupOU.Functional;

/// <summary>How the linear prediction is worked out.</summary>
public enum PredictionMethod
{
    /// <summary>
    /// Joint on a directed graph or a very short series, or where it does better on the training rows; otherwise by modes.
    /// </summary>
    Auto,

    /// <summary>Each mode of an undirected graph from its own last 256 rows.</summary>
    Modes,

    /// <summary>All nodes from the last 1,600/d rows of all, which uses the modes' cross-covariances.</summary>
    Joint,
}

/// <summary>How a fit becomes a forecaster.</summary>
public sealed record ForecasterOptions
{
    /// <summary>How the linear prediction is worked out.</summary>
    public PredictionMethod Method { get; init; }

    /// <summary>
    /// Whether to add to the model's prediction a cross-validated regression of its past errors on the latest rows.
    /// By default that is done only for a fit whose family was chosen automatically.
    /// </summary>
    public bool? Correct { get; init; }
}

/// <summary>
/// All that is needed to forecast with no refit: a model, the transform, season and trend that lead to its scale,
/// and the record of its errors on the training rows. It is what a saved model holds.
/// </summary>
public sealed record Forecaster
{
    internal Forecaster(
        SupOUModel model,
        double delta,
        double noise,
        PredictionMethod method,
        ErrorCalibration calibration,
        Matrix residuals
    ) => (Model, Delta, Noise, Method, Calibration, Residuals) = (model, delta, noise, method, calibration, residuals);

    /// <summary>The process.</summary>
    public SupOUModel Model { get; }

    /// <summary>The time between rows.</summary>
    public double Delta { get; }

    /// <summary>The share of the variance that is measurement noise.</summary>
    public double Noise { get; }

    /// <summary>The method that was settled on.</summary>
    public PredictionMethod Method { get; }

    /// <summary>Whether the model's prediction is corrected by its past errors.</summary>
    public bool IsCorrected => Correction is not null;

    /// <summary>What was done to the training series, and will be done to new data and undone on forecasts.</summary>
    public ValueList<Adjustment> Adjustments { get; internal init; } = [];

    /// <summary>The timestamps of the training series, by which new data find their place in the season.</summary>
    public TimeAxis? Time { get; internal init; }

    /// <summary>The number of rows it was trained on.</summary>
    public int TrainingRows { get; internal init; }

    internal ErrorCalibration Calibration { get; }

    internal ErrorCorrection? Correction { get; init; }

    /// <summary>A sample of one-step errors, one to a column, which keeps their tails and their dependence between nodes.</summary>
    internal Matrix Residuals { get; }

    /// <summary>Forecasts the rows after a series, in its original units.</summary>
    /// <param name="series">
    /// The series that was fitted, or new data in the original units, with columns in any order and gaps anywhere.
    /// </param>
    /// <param name="horizon">The number of rows to forecast.</param>
    /// <param name="options">The level, and any scenarios and totals.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public Fin<Forecast> Forecast(TimeSeries series, int horizon, ForecastOptions? options = null, Execution? execution = null)
    {
        using var scope = Work.Enter(execution);
        options ??= new ForecastOptions();
        return
            from valid in Check.All(options.Problem(horizon, Model.Graph.Size))
            from history in History.Of(this, series, options.FirstRow)
            from forecast in ForecastAssembly.Of(this, history, horizon, options)
            select forecast;
    }

    internal static Fin<Forecaster> Train(SupOUModel model, double noise, TimeSeries series, PredictionMethod method, bool correct) =>
        Check
            .All(
                Check.That(
                    model.Graph.Nodes == series.Nodes,
                    "node-mismatch",
                    $"The series must have the model's nodes, {model.Graph.Nodes}, in that order."
                ),
                Check.That(
                    series.Rows >= 4,
                    "too-few-rows",
                    $"Forecast errors cannot be measured on {series.Rows} rows. Use a longer series."
                ),
                Check.That(
                    method != PredictionMethod.Modes || !model.Graph.IsDirected,
                    $"Prediction by modes needs an undirected graph. Use the joint method."
                ),
                series.CheckRange()
            )
            .Map(_ =>
            {
                var moments = new SupOUModel(
                    model.Graph,
                    model.NetworkEffect,
                    model.Mixing,
                    new LevyMoments(model.Levy.Mean, Semidefinite.Repair(model.Levy.Covariance))
                );
                var (z, horizons) = (Centre(series.Filled, moments.Mean), PastErrors.HorizonsFor(series.Rows));
                var chosen = method == PredictionMethod.Auto ? Choose(moments, noise, series, z) : method;
                var past = PastErrors.Of(PredictorFor(chosen, moments, series.Delta, noise, series.Rows), z, horizons);
                var correction = correct && series.Rows >= 200 ? ErrorCorrection.Of(past, model.Graph) : null;
                if (correction is not null)
                    past = past with { Forecasts = correction.Apply(past.Forecasts, z, past.Origins, horizons, model.Graph) };
                return new Forecaster(moments, series.Delta, noise, chosen, ErrorCalibration.Of(past), Sample(past.At(0)))
                {
                    Adjustments = series.Adjustments,
                    Time = series.Time,
                    TrainingRows = series.Rows,
                    Correction = correction,
                };
            });

    internal static Matrix Centre(Matrix values, ValueList<double> mean)
    {
        var centred = new Matrix(values.Rows, values.Columns);
        Work.For(values.Rows, node => Vectors.Affine(1, values.RowSpan(node), -mean[node], centred.RowSpan(node)));
        return centred;
    }

    internal ModelPredictor PredictorFor(int rows) => PredictorFor(Method, Model, Delta, Noise, rows);

    /// <summary>The forecasts of a centred series, with the correction if there is one.</summary>
    internal Matrix[] Predict(ModelPredictor predictor, Matrix z, Origins origins, IReadOnlyList<int> horizons)
    {
        var forecasts = predictor.Predict(z, origins, horizons);
        return Correction?.Apply(forecasts, z, origins, horizons, Model.Graph) ?? forecasts;
    }

    /// <summary>Turns one node's centred values, from a row of the training series on, into the original units.</summary>
    internal void Restore(int node, double mean, long firstRow, Span<double> values)
    {
        Vectors.Affine(1, values, mean, values);
        for (var i = Adjustments.Count - 1; i >= 0; i--)
            Adjustments[i].Undo(node, firstRow, values);
    }

    private static ModelPredictor PredictorFor(PredictionMethod method, SupOUModel model, double delta, double noise, int rows) =>
        method == PredictionMethod.Joint ? new JointPredictor(model, delta, noise, rows) : new ModalPredictor(model, delta, noise, rows);

    private static PredictionMethod Choose(SupOUModel model, double noise, TimeSeries series, Matrix z)
    {
        if (model.Graph.IsDirected || series.Rows <= ModalPredictor.MostRows && series.Rows * z.Rows <= JointPredictor.MostUnknowns)
            return PredictionMethod.Joint;
        double Error(PredictionMethod method) =>
            Vectors.Norm(PastErrors.Of(PredictorFor(method, model, series.Delta, noise, 24), z, [2]).At(0).Data);
        return z.Rows is > 1 and <= 40 && Error(PredictionMethod.Joint) < 0.995 * Error(PredictionMethod.Modes)
            ? PredictionMethod.Joint
            : PredictionMethod.Modes;
    }

    /// <summary>Evenly spaced columns about their mean, few enough to save.</summary>
    private static Matrix Sample(Matrix errors)
    {
        var count = Math.Min(errors.Columns, Math.Clamp(300_000 / errors.Rows, 200, 2000));
        var sample = Matrix.Create(errors.Rows, count, (node, i) => errors[node, (int)((long)i * errors.Columns / count)]);
        return Centre(sample, new(Vectors.Create(sample.Rows, node => Vectors.Mean(sample.RowSpan(node)))));
    }
}
