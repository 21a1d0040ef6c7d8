namespace GraphSupOU.Functional;

/// <summary>How the linear prediction is worked out.</summary>
public enum PredictionMethod
{
    /// <summary>
    /// Joint on a directed graph or a very short series, or where it does better on the training rows; otherwise by modes.
    /// Sparse on a directed graph of over 40 nodes that was fitted on increments.
    /// </summary>
    Auto,

    /// <summary>Each mode of an undirected graph from its own last 256 rows.</summary>
    Modes,

    /// <summary>All nodes from the last 1,600/d rows of all, which uses the modes' cross-covariances.</summary>
    Joint,

    /// <summary>Each node from its own last 256 rows and its ancestors', at a cost that follows the edges.</summary>
    Sparse,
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

    /// <summary>The least value that a node can take, which holds unless a forecast's options give another.</summary>
    public double? Min { get; init; }

    /// <summary>The greatest value that a node can take.</summary>
    public double? Max { get; init; }

    /// <summary>The kind of intervals that it gives.</summary>
    public IntervalKind Intervals => Errors.Adaptive is null ? IntervalKind.Constant : IntervalKind.Adaptive;

    /// <summary>What was done to the training series, and will be done to new data and undone on forecasts.</summary>
    public ValueList<Adjustment> Adjustments { get; internal init; } = [];

    /// <summary>The timestamps of the training series, by which new data find their place in the season.</summary>
    public TimeAxis? Time { get; internal init; }

    /// <summary>The number of rows it was trained on.</summary>
    public int TrainingRows { get; internal init; }

    /// <summary>The names of the covariates whose values a forecast needs.</summary>
    public ValueList<string> Covariates =>
        [.. Adjustments.OfType<Regression>().SelectMany(regression => regression.Given).Select(term => term.Name)];

    /// <summary>The covariates that it was trained with, which may reach past the training rows. They are not saved.</summary>
    internal ValueList<Input> Inputs { get; init; } = [];

    internal bool HasRegression => Adjustments.OfType<Regression>().Any();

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
        options = (options ?? new()) with { Min = options?.Min ?? Min, Max = options?.Max ?? Max };
        var given = HasRegression ? series.WithoutBlankEnd() : series;
        return from valid in Check.All(
                options.Problem(horizon, Model.Graph.Size),
                CovariateReach.CheckHorizon(Adjustments, horizon),
                CheckNames(options.Covariates)
            )
               let self = options.Covariates.FirstOrDefault(covariate => covariate.Dates is not null)?.Dates is { } holidays
                   ? WithHolidays(holidays)
                   : this
               from history in History.Of(self, given, options.FirstRow, options.Covariates)
               from reaches in Check.All(
                   CovariateReach.CheckValues(Adjustments, history.Future, horizon, Model.Graph.Nodes, history.DescribeFuture)
               )
               from forecast in ForecastAssembly.Of(self, history, horizon, options)
               let beyond = options.Min is null && options.Max is null ? ForecastWarnings.OutOfRange(forecast, series)
               : series.Outside(options.Min, options.Max) is { } outside
                   ? new Warning("outside-bounds", $"{outside} The forecast is cut off at them.")
               : null
               select beyond is null ? forecast : forecast with { Warnings = [.. forecast.Warnings, beyond] };
    }

    private Error? CheckNames(ValueList<Covariate> given)
    {
        string[] known = [.. Adjustments.OfType<Regression>().SelectMany(regression => regression.Terms).Select(term => term.Name)];
        string[] unknown = [.. given.Select(covariate => covariate.Name).Except(known)];
        return Check.That(
            unknown.Length == 0,
            "unknown-covariate",
            $"The model has no covariate named {Wording.Names(unknown)}. {(known.Length == 0 ? "It was fitted without any" : $"It has {Wording.Names(known)}")}."
        );
    }

    /// <summary>The forecaster with more holidays.</summary>
    private Forecaster WithHolidays(ValueList<DateOnly> dates)
    {
        Term Extended(Term term) => term.Kind == TermKind.Holidays ? term with { Dates = [.. term.Dates.Union(dates).Order()] } : term;
        return this with
        {
            Adjustments =
            [
                .. Adjustments.Select(each =>
                    each is Regression regression ? regression with { Terms = [.. regression.Terms.Select(Extended)] } : each
                ),
            ],
        };
    }

    /// <summary>The model's linear predictor, given a number of past rows.</summary>
    internal ModelPredictor PredictorFor(int rows) => ModelPredictor.For(Method, Model, Observation, rows);

    /// <summary>Its parts as a chain, around one of its predictors.</summary>
    internal ForecastChain ChainWith(Predictor predictor) => new(Scale, predictor, Corrections, Errors, Model.Graph);
}
