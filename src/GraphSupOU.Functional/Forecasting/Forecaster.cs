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

/// <summary>What the width of a forecast's interval follows.</summary>
public enum IntervalKind
{
    /// <summary>The node and the horizon alone.</summary>
    Constant,

    /// <summary>Also the recent errors at the node and around it, the level, and the place in the season.</summary>
    Adaptive,
}

/// <summary>How a fit becomes a forecaster.</summary>
public sealed record ForecasterOptions
{
    /// <summary>How the linear prediction is worked out.</summary>
    public PredictionMethod Method { get; init; }

    /// <summary>
    /// Whether to add to the model's prediction a cross-validated regression of its past errors on the latest rows.
    /// By default that is done for a fit whose family was chosen automatically, and after a trend that moves too quickly to be held.
    /// </summary>
    public bool? UseCorrection { get; init; }

    /// <summary>
    /// Whether the correction also draws on nodes that are not neighbours. By default it does if the family was chosen automatically.
    /// </summary>
    public bool? UseAllNodes { get; init; }

    /// <summary>
    /// The kind of intervals. By default they are adaptive if the family was chosen automatically, and otherwise constant.
    /// </summary>
    public IntervalKind? Intervals { get; init; }

    /// <summary>For a known model: whether the rows are instants, as by default, or means. A fit knows that itself.</summary>
    public Sampling Sampling { get; init; }
}

/// <summary>
/// All that is needed to forecast with no refit: a model, the transform, season and trend that lead to its scale,
/// and the record of its errors on the training rows. It is what a saved model holds.
/// </summary>
public sealed record Forecaster
{
    internal Forecaster(SupOUModel model, Observation observation, PredictionMethod method, ErrorLaw errors, Matrix residuals)
    {
        Model = model;
        Observation = observation;
        Method = method;
        Errors = errors;
        Residuals = residuals;
    }

    /// <summary>The process.</summary>
    public SupOUModel Model { get; }

    /// <summary>The time between rows.</summary>
    public double Delta => Observation.Delta;

    /// <summary>The variance of the measurement noise at each node.</summary>
    public double NoiseVariance => Observation.Noise;

    /// <summary>Whether the rows are readings at an instant or means.</summary>
    public Sampling Sampling => Observation.Sampling;

    /// <summary>The method that was settled on.</summary>
    public PredictionMethod Method { get; }

    /// <summary>Whether the model's prediction is corrected by its past errors.</summary>
    public bool IsCorrected => Corrections.Count > 0;

    /// <summary>The kind of intervals that it gives.</summary>
    public IntervalKind Intervals => Errors.Adaptive is null ? IntervalKind.Constant : IntervalKind.Adaptive;

    /// <summary>What was done to the training series, and will be done to new data and undone on forecasts.</summary>
    public ValueList<Adjustment> Adjustments { get; internal init; } = [];

    /// <summary>The timestamps of the training series, by which new data find their place in the season.</summary>
    public TimeAxis? Time { get; internal init; }

    /// <summary>The number of rows it was trained on.</summary>
    public int TrainingRows { get; internal init; }

    internal Observation Observation { get; }

    internal ModelScale Scale => new(Adjustments, Model.Mean);

    internal ValueList<Correction> Corrections { get; init; } = [];

    internal ErrorLaw Errors { get; init; }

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
            let beyond = options.Min is null && options.Max is null ? ForecastWarnings.OutOfRange(forecast, series) : null
            select beyond is null ? forecast : forecast with { Warnings = [.. forecast.Warnings, beyond] };
    }

    /// <summary>The model's linear predictor, given a number of past rows.</summary>
    internal ModelPredictor PredictorFor(int rows) => ModelPredictor.For(Method, Model, Observation, rows);

    /// <summary>Its parts as a chain, around one of its predictors.</summary>
    internal ForecastChain ChainWith(Predictor predictor) => new(Scale, predictor, Corrections, Errors, Model.Graph);
}
