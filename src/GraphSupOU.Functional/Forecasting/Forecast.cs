namespace GraphSupOU.Functional;

/// <summary>The forecast of one node or <see cref="Total"/> at horizons 1, 2, ….</summary>
/// <param name="Name">The node's or the total's name.</param>
/// <param name="Point">The forecast, which for a total is the weighted sum of its nodes'.</param>
/// <param name="Lower">The lower end of its interval.</param>
/// <param name="Upper">The upper end.</param>
public sealed record ColumnForecast(string Name, ValueList<double> Point, ValueList<double> Lower, ValueList<double> Upper)
{
    /// <summary>The quantiles that were asked for, in the order of <see cref="Forecast.Probabilities"/>.</summary>
    public ValueList<ValueList<double>> Quantiles { get; init; } = [];
}

/// <summary>The chance that a node, site or total passes a threshold.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Threshold">The threshold.</param>
/// <param name="Probabilities">The chance at horizons 1, 2, …. Each is for that row alone.</param>
public sealed record Chance(string Name, Threshold Threshold, ValueList<double> Probabilities);

/// <summary>What a forecast holds besides its points. Points, intervals and scenarios are cut off at the bounds.</summary>
public sealed record ForecastOptions : ValueBounds
{
    /// <summary>The rows that a forecast looks ahead unless it is told otherwise.</summary>
    internal const int UsualHorizon = 24;

    /// <summary>The coverage of the intervals, up to 0.999.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>The probabilities of quantiles to give besides the interval, each from 0.0005 to 0.9995.</summary>
    public ValueList<double> Quantiles { get; init; } = [];

    /// <summary>The number of sample paths that continue the series.</summary>
    public int Scenarios { get; init; }

    /// <summary>The seed of the sample paths, from which the totals' intervals come too.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Weighted sums of nodes.</summary>
    public ValueList<Total> Totals { get; init; } = [];

    /// <summary>Limits whose chance of being passed is wanted at each horizon.</summary>
    public ValueList<Threshold> Thresholds { get; init; } = [];

    /// <summary>Places with no data, which get what each node gets.</summary>
    public SiteModel? Sites { get; init; }

    /// <summary>
    /// For new data with no timestamps: its first row's place in the training series, counted from 0. A season or trend needs it.
    /// </summary>
    public long? FirstRow { get; init; }

    /// <summary>
    /// For a model with a regression: the covariates' values, by their names, over the latest rows and those to be forecast.
    /// A forecaster that has not been saved also knows those that it was trained with. Holidays join the model's own list.
    /// </summary>
    public ValueList<Covariate> Covariates { get; init; } = [];

    internal Error? Problem(int horizon, int? nodes) =>
        Check.That(horizon is >= 1 and <= 10_000, $"The horizon must be from 1 to 10,000 rows, but is {horizon}.")
        ?? Check.That(Level is > 0 and <= 0.999, $"The level must be above 0 and at most 0.999, such as 0.95, but is {Level}.")
        ?? BoundsProblem
        ?? Threshold.Problem(Thresholds)
        ?? Check.That(
            Quantiles.All(probability => probability is >= 0.0005 and <= 0.9995),
            $"Each of the 'quantiles' must be a probability from 0.0005 to 0.9995, such as 0.1 for 10%, but they are {Quantiles}."
        )
        ?? Check.AtLeast(Scenarios, 0, "The number of scenarios")
        ?? Check.That(Math.Abs((double)(FirstRow ?? 0)) < 1e15, $"The first row is out of range.")
        ?? Check.That(Totals.All(total => total.IsValid(nodes + (Sites?.Count ?? 0))), Total.Needs)
        ?? Limits.CheckCells(
            horizon * ((4.0 + Scenarios + Quantiles.Count) * (nodes ?? 1) + (ForecastPaths.MostPaths + Scenarios) * (double)(Sites?.Count
                ?? 0)),
            "The forecast",
            "Ask for a shorter horizon, or fewer scenarios or sites."
        );
}

/// <summary>Forecasts in the original units. Each matrix has one row per horizon, from 1, and one column per node.</summary>
/// <param name="Nodes">The names of the columns: the nodes, and then any sites.</param>
/// <param name="Time">The timestamps of the rows, if the series had any.</param>
/// <param name="Point">The linear prediction with the adjustments undone. After a transform it is a median, not a mean.</param>
/// <param name="Lower">The lower ends of the intervals.</param>
/// <param name="Upper">The upper ends.</param>
/// <param name="Level">Their coverage.</param>
public sealed record Forecast(ValueList<string> Nodes, TimeAxis? Time, Matrix Point, Matrix Lower, Matrix Upper, double Level)
{
    /// <summary>Sample paths that keep the dependence between nodes and over time.</summary>
    public ValueList<Matrix> Scenarios { get; init; } = [];

    /// <summary>The probabilities of the quantiles that were asked for.</summary>
    public ValueList<double> Probabilities { get; init; } = [];

    /// <summary>The quantile at each of those probabilities.</summary>
    public ValueList<Matrix> Quantiles { get; init; } = [];

    /// <summary>The weighted sums that were asked for.</summary>
    public ValueList<ColumnForecast> Totals { get; init; } = [];

    /// <summary>The chances of passing the thresholds that were given.</summary>
    public ValueList<Chance> Chances { get; init; } = [];

    /// <summary>The number of rows forecast.</summary>
    public int Horizon => Point.Rows;

    /// <summary>The forecast of a named node or total, or null if there is none by that name.</summary>
    public ColumnForecast? this[string name] =>
        Nodes.Span.IndexOf(name) is >= 0 and var node
            ? new ColumnForecast(name, Point.Column(node), Lower.Column(node), Upper.Column(node))
            {
                Quantiles = [.. Quantiles.Select(values => values.Column(node))],
            }
            : Totals.FirstOrDefault(total => total.Name == name);

    /// <summary>The settings of the forecaster that made it, with none left to a default.</summary>
    public ForecasterOptions? Settings { get; init; }

    /// <summary>The reasons to doubt it.</summary>
    public ValueList<Warning> Warnings { get; init; } = [];
}
