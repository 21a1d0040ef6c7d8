namespace GraphSupOU.Functional;

/// <summary>
/// All that is needed to forecast with no refit: a model, the transform, season and trend that lead to its scale,
/// and the record of its errors on the training rows. It is what a saved model holds.
/// </summary>
public sealed record Forecaster
{
    /// <summary>Eight times a family's memory, and enough rows to know a level that drifts. Earlier ones change next to nothing.</summary>
    internal const int UsualRowsRead = 8 * ModelPredictor.MostRows;

    internal Forecaster(SupOUModel model, Observation observation, PredictionMethod method, ErrorLaw errors, PossibleRule possible)
    {
        Model = model;
        Observation = observation;
        Method = method;
        Errors = errors;
        Possible = possible;
    }

    /// <summary>The process of the paper's family.</summary>
    public SupOUModel Model { get; }

    /// <summary>The free model with which it predicts, or null if it predicts with the family's <see cref="Model"/>.</summary>
    public NetworkMemory? Memory { get; internal init; }

    /// <summary>The time between rows.</summary>
    public double Delta => Observation.Delta;

    /// <summary>The variance of the measurement noise at each node.</summary>
    public double NoiseVariance => Observation.Noise;

    /// <summary>Whether the rows are readings at an instant or means.</summary>
    public Sampling Sampling => Observation.Sampling;

    /// <summary>How the family's prediction is worked out. It is <see cref="PredictionMethod.Auto"/> if the free model predicts.</summary>
    public PredictionMethod Method { get; }

    /// <summary>Whether the model's prediction is corrected by its past errors.</summary>
    public bool IsCorrected => Corrections.Count > 0;

    /// <summary>The least value that a node can take, which holds unless a forecast's options give another.</summary>
    public double? Min { get; init; }

    /// <summary>The greatest value that a node can take.</summary>
    public double? Max { get; init; }

    /// <summary>The bounds of single nodes, which overrule those.</summary>
    public ValueList<NodeBounds> NodeBounds { get; init; } = [];

    /// <summary>The kind of intervals that it gives.</summary>
    public IntervalKind Intervals => Errors.Adaptive is null ? IntervalKind.Constant : IntervalKind.Adaptive;

    /// <summary>The settings with which it was trained, with none left to a default.</summary>
    public ForecasterOptions Settings =>
        new()
        {
            Method = Method,
            UseCorrection = IsCorrected,
            UseAllNodes = CorrectionParts.OfType<AllNodesCorrection>().Any(),
            Intervals = Intervals,
            Sampling = Sampling,
            UseFreeMemory = Memory is not null,
            KeepsSign = Possible.ByNode.Any(node => double.IsFinite(node.Bounds.Lower)),
        };

    /// <summary>What was done to the training series, and will be done to new data and undone on forecasts.</summary>
    public ValueList<Adjustment> Adjustments { get; internal init; } = [];

    /// <summary>The timestamps of the training series, by which new data find their place in the season.</summary>
    public TimeAxis? Time { get; internal init; }

    /// <summary>The number of rows it was trained on.</summary>
    public int TrainingRows { get; internal init; }

    /// <summary>The number of latest rows that a forecast reads. Earlier ones change nothing, and it does well with fewer.</summary>
    public int RowsRead { get; internal init; } = UsualRowsRead;

    /// <summary>The names of the covariates whose values a forecast needs.</summary>
    public ValueList<string> Covariates =>
        [.. Adjustments.OfType<Regression>().SelectMany(regression => regression.Given).Select(term => term.Name)];

    /// <summary>The covariates that it was trained with, which may reach past the training rows. They are not saved.</summary>
    internal ValueList<Input> Inputs { get; init; } = [];

    internal Observation Observation { get; }

    internal ValueList<Correction> Corrections { get; init; } = [];

    /// <summary>The regressions themselves, whether they act on values or on departures.</summary>
    internal ValueList<Correction> CorrectionParts => Corrections is [RelativeCorrection relative] ? relative.Parts : Corrections;

    internal ErrorLaw Errors { get; init; }

    /// <summary>The values that the training series showed to be possible.</summary>
    internal PossibleRule Possible { get; }

    /// <summary>The sizes of the training series. It is empty if they are not known.</summary>
    internal ValueList<NodeSizes> Sizes { get; init; } = [];

    /// <summary>Whether its intervals or its possible values follow the day, week or year.</summary>
    internal bool FollowsCycles => Errors.Adaptive?.Variance.HasCycles == true || Possible.Idle is not null;

    internal ValueBounds Bounds => new() { Min = Min, Max = Max, NodeBounds = NodeBounds };

    /// <summary>The family's share in the free model's prediction. See <see cref="SharedPredictor"/>.</summary>
    internal double FamilyShare { get; init; }

    internal bool UsesFamily => Memory is null || FamilyShare > 0;

    /// <summary>Forecasts the rows after a series, in its original units.</summary>
    /// <param name="series">
    /// The series that was fitted, or new data in the original units, with columns in any order and gaps anywhere.
    /// A node with no values is forecast from the others.
    /// </param>
    /// <param name="horizon">The number of rows to forecast.</param>
    /// <param name="options">The level, and any scenarios and totals.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public Fin<Forecast> Forecast(
        TimeSeries series,
        int horizon = ForecastOptions.UsualHorizon,
        ForecastOptions? options = null,
        Execution? execution = null
    )
    {
        options ??= new();
        var asAsked = WithBounds(options).WithHolidays(options.Covariates);
        return Work.Run(execution, () =>
            from valid in Check.All(
                options.Problem(horizon, Model.Graph.Size) ?? asAsked.Bounds.BoundsProblem,
                asAsked.Bounds.CheckNames(Model.Graph.Nodes),
                CovariateReach.CheckHorizon(Adjustments, horizon),
                CheckNames(options.Covariates),
                options.Sites?.CheckNodes(Model.Graph.Nodes)
            )
            from history in Placement.HistoryOf(asAsked, Observed(series), options.FirstRow, options.Covariates)
            from suited in Check.All(
                Placement.CheckPhase(asAsked, history),
                NodeSizes.Check(Sizes, Possible.Within(asAsked.Bounds, Model.Graph.Nodes), history, Model.Graph.Nodes),
                CovariateReach.CheckHolidays(asAsked.Adjustments, history.Future, horizon),
                CovariateReach.CheckValues(Adjustments, history.Future, horizon, Model.Graph.Nodes, history.DescribeFuture)
            )
            from forecast in ForecastAssembly.Of(asAsked.ChainFor(history), history, horizon, options)
            select forecast with
            {
                Settings = Settings,
                Warnings = [.. forecast.Warnings, .. ForecastWarnings.Of(forecast, asAsked, series, history)]
            }
        );
    }

    /// <summary>Its parts as a chain. For a history whose place is unknown, the errors do not follow the day, week or year.</summary>
    internal ForecastChain ChainFor(History history) =>
        new(
            Memory is null ? PredictorFor(ModelPredictor.MostRows)
                : FamilyShare > 0 ? new SharedPredictor(Memory, PredictorFor(ModelPredictor.MostRows), FamilyShare)
                : new NetworkPredictor(Memory),
            Corrections,
            history.IsPlaced ? Errors : Errors.WithoutCycles(),
            Model.Graph,
            new(Possible, Bounds, Model.Graph.Nodes),
            RowsRead
        );

    /// <summary>The fitted family's linear predictor, given a number of past rows.</summary>
    internal ModelPredictor PredictorFor(int rows) => ModelPredictor.For(Method, Model, Observation, rows);

    /// <summary>The forecaster with other bounds, where they are given.</summary>
    internal Forecaster WithBounds(ValueBounds given)
    {
        var bounds = given.Over(Bounds);
        return this with { Min = bounds.Min, Max = bounds.Max, NodeBounds = bounds.NodeBounds };
    }

    /// <summary>
    /// The series that it was trained on, from the one that was fitted. Training may have changed how a trend is removed.
    /// </summary>
    internal TimeSeries AsTrained(TimeSeries fitted) =>
        fitted.Adjustments == Adjustments ? fitted : fitted.Restore().Adjust(Adjustments, 0).OrThrow();

    /// <summary>The rows of a series that a forecast follows. Blank rows at the end only carry the future values of covariates.</summary>
    internal TimeSeries Observed(TimeSeries series) => Adjustments.OfType<Regression>().Any() ? series.WithoutBlankEnd() : series;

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

    /// <summary>The forecaster with the holidays among some covariates added to its own.</summary>
    private Forecaster WithHolidays(ValueList<Covariate> covariates)
    {
        var dates = covariates.SelectMany(covariate => covariate.Dates ?? []);
        Term Extended(Term term) => term.Kind == TermKind.Holidays ? term with { Dates = [.. term.Dates.Union(dates).Order()] } : term;
        Adjustment Updated(Adjustment each) => each is Regression old ? old with { Terms = [.. old.Terms.Select(Extended)] } : each;
        return this with { Adjustments = [.. Adjustments.Select(Updated)] };
    }
}
