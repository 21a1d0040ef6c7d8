namespace GraphSupOU.Functional;

/// <summary>A weighted sum of nodes to forecast, such as a region's total power.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Nodes">The nodes in it.</param>
/// <param name="Weights">Their weights. By default each is 1.</param>
public sealed record Total(string Name, ValueList<string> Nodes, ValueList<double>? Weights = null);

/// <summary>The forecast of a <see cref="Total"/> at horizons 1, 2, ….</summary>
/// <param name="Name">The total's name.</param>
/// <param name="Point">The weighted sum of the nodes' forecasts.</param>
/// <param name="Lower">The lower end of its interval.</param>
/// <param name="Upper">The upper end.</param>
public sealed record TotalForecast(string Name, ValueList<double> Point, ValueList<double> Lower, ValueList<double> Upper);

/// <summary>What a forecast holds besides its points.</summary>
public sealed record ForecastOptions
{
    /// <summary>The coverage of the intervals, up to 0.999.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>The number of sample paths that continue the series.</summary>
    public int Scenarios { get; init; }

    /// <summary>The seed of the sample paths, from which the totals' intervals come too.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Weighted sums of nodes.</summary>
    public ValueList<Total> Totals { get; init; } = [];

    /// <summary>
    /// For new data with no timestamps: its first row's place in the training series, counted from 0. A season or trend needs it.
    /// </summary>
    public long? FirstRow { get; init; }

    internal Error? Problem(int horizon, int nodes) =>
        Check.That(horizon is >= 1 and <= 10_000, $"The horizon must be from 1 to 10,000 rows, but is {horizon}.")
        ?? Check.That(Level is > 0 and <= 0.999, $"The level must be above 0 and at most 0.999, such as 0.95, but is {Level}.")
        ?? Check.AtLeast(Scenarios, 0, "The number of scenarios")
        ?? Check.That(Math.Abs((double)(FirstRow ?? 0)) < 1e15, $"The first row is out of range.")
        ?? Check.That(
            Totals.All(total =>
                total.Nodes.Count > 0
                && total.Nodes.Count == (total.Weights?.Count ?? total.Nodes.Count)
                && (total.Weights ?? []).All(double.IsFinite)
            ),
            $"Each total needs at least one node, and one finite weight for each."
        )
        ?? Limits.CheckCells((4.0 + Scenarios) * horizon * nodes, "The forecast", "Ask for a shorter horizon or fewer scenarios.");
}

/// <summary>Forecasts in the original units. Each matrix has one row per horizon, from 1, and one column per node.</summary>
/// <param name="Nodes">The names of the columns.</param>
/// <param name="Time">The timestamps of the rows, if the series had any.</param>
/// <param name="Point">The linear prediction with the adjustments undone. After a transform it is a median, not a mean.</param>
/// <param name="Lower">The lower ends of the intervals.</param>
/// <param name="Upper">The upper ends.</param>
/// <param name="Level">Their coverage.</param>
public sealed record Forecast(ValueList<string> Nodes, TimeAxis? Time, Matrix Point, Matrix Lower, Matrix Upper, double Level)
{
    /// <summary>Sample paths that keep the dependence between nodes and over time.</summary>
    public ValueList<Matrix> Scenarios { get; init; } = [];

    /// <summary>The weighted sums that were asked for.</summary>
    public ValueList<TotalForecast> Totals { get; init; } = [];

    /// <summary>The reasons to doubt it.</summary>
    public ValueList<Warning> Warnings { get; init; } = [];
}

/// <summary>From fits and models to forecasts.</summary>
public static class Forecasting
{
    /// <summary>Forecasts the rows after the series that was fitted, in its original units.</summary>
    public static Fin<Forecast> Forecast(
        this Fit fit,
        TimeSeries series,
        int horizon,
        ForecastOptions? options = null,
        Execution? execution = null
    ) => fit.ToForecaster(series, execution: execution).Bind(forecaster => forecaster.Forecast(series, horizon, options, execution));

    /// <summary>A forecaster from a fit and the series that was fitted, on which it measures its own errors.</summary>
    public static Fin<Forecaster> ToForecaster(
        this Fit fit,
        TimeSeries series,
        ForecasterOptions? options = null,
        Execution? execution = null
    )
    {
        using var scope = Work.Enter(execution);
        var correct = options?.Correct ?? fit.Estimator is WhittleEstimator { Family: AutoFamily };
        return fit.ToModel().Bind(model => Forecaster.Train(model, fit.Noise, series, options?.Method ?? PredictionMethod.Auto, correct));
    }

    /// <summary>A forecaster from a known model and a series on its scale.</summary>
    public static Fin<Forecaster> ToForecaster(
        this SupOUModel model,
        TimeSeries series,
        ForecasterOptions? options = null,
        Execution? execution = null
    )
    {
        using var scope = Work.Enter(execution);
        return Forecaster.Train(model, 0, series, options?.Method ?? PredictionMethod.Auto, options?.Correct ?? false);
    }
}
