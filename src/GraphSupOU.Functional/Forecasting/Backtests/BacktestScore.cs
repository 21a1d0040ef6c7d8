namespace GraphSupOU.Functional;

/// <summary>One model's scores at each horizon, over all nodes and origins, in the units of the series given.</summary>
/// <param name="Name">The model.</param>
/// <param name="Rmse">The root mean squared error.</param>
/// <param name="Mae">The mean absolute error.</param>
/// <param name="Crps">The continuous ranked probability score, from 20 quantiles.</param>
/// <param name="Coverage">The share of values inside their interval.</param>
public sealed record BacktestScore(
    string Name,
    ValueList<double> Rmse,
    ValueList<double> Mae,
    ValueList<double> Crps,
    ValueList<double> Coverage
)
{
    /// <summary>The number of values scored. They are those that were observed and that every model forecast.</summary>
    public ValueList<int> Count { get; init; } = [];

    /// <summary>For a fitted model, its mixing family, or those that it had in turn if it was refitted. A baseline has none.</summary>
    public ValueList<string> Families { get; init; } = [];

    /// <summary>For a fitted model, the settings of its first forecaster.</summary>
    public ForecasterOptions? Settings { get; init; }

    /// <summary>The interval's width, plus 2/(1 − level) times the distance to any value outside it. Lower is better.</summary>
    public ValueList<double> IntervalScore { get; init; } = [];

    /// <summary>The Brier score: the mean squared error of the chances of passing the thresholds. It is NaN if there are none.</summary>
    public ValueList<double> Brier { get; init; } = [];

    /// <summary>The coverage in each node's roughest fifth of the origins, by the mean size of its last 12 changes.</summary>
    public ValueList<double> RoughCoverage { get; init; } = [];

    /// <summary>The coverage in the calmest fifth.</summary>
    public ValueList<double> CalmCoverage { get; init; } = [];

    /// <summary>The same scores for each node, under the node's name.</summary>
    public ValueList<BacktestScore> Nodes { get; init; } = [];
}

/// <summary>A Diebold–Mariano test of whether a fitted model and a baseline differ in squared error at one horizon.</summary>
/// <param name="Model">The fitted model.</param>
/// <param name="Baseline">The baseline.</param>
/// <param name="Horizon">The horizon.</param>
/// <param name="Statistic">The mean difference in loss over its standard error. It is negative if the model does better.</param>
/// <param name="PValue">The chance of so large a difference, either way, between equally good forecasts.</param>
public sealed record AccuracyTest(string Model, string Baseline, int Horizon, double Statistic, double PValue)
{
    /// <summary>The model against the baseline, at the 5% level: "better", "worse" or "no clear difference".</summary>
    public string Verdict => PValue < 0.05 ? Statistic < 0 ? "better" : "worse" : "no clear difference";
}

/// <summary>Every forecast of one model at one horizon. Each matrix has one row per origin and one column per node.</summary>
/// <param name="Model">The model.</param>
/// <param name="Horizon">The horizon.</param>
/// <param name="FirstOrigin">The number of the last row that the first forecast saw, from 0.</param>
/// <param name="Actual">What happened, with NaN where it is missing.</param>
/// <param name="Point">The forecasts.</param>
/// <param name="Lower">The lower ends of their intervals.</param>
/// <param name="Upper">The upper ends.</param>
public sealed record BacktestForecasts(string Model, int Horizon, int FirstOrigin, Matrix Actual, Matrix Point, Matrix Lower, Matrix Upper);
