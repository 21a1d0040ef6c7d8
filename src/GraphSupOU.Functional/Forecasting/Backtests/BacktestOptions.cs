namespace GraphSupOU.Functional;

/// <summary>The design of a backtest. Every model's forecasts are cut off at the bounds.</summary>
/// <param name="Horizons">The horizons scored, in rows.</param>
/// <param name="Train">
/// The share of the rows that are training rows. Origins run from the last of them to the last row that each horizon can follow.
/// </param>
public sealed record BacktestOptions(ValueList<int> Horizons, double Train = 0.7) : ValueBounds
{
    /// <summary>The design for a forecast of the usual length: 1, 6 and 24 rows ahead.</summary>
    public BacktestOptions()
        : this(HorizonsUpTo(ForecastOptions.UsualHorizon)) { }

    /// <summary>The number of the first test row, from 0, in place of a training share.</summary>
    public int? FirstTestRow { get; init; }

    /// <summary>Whether the result holds every forecast, and not only the scores.</summary>
    public bool KeepForecasts { get; init; }

    /// <summary>Refit on all rows so far after this many origins. By default nothing is refitted.</summary>
    public int? RefitEvery { get; init; }

    /// <summary>The coverage of the intervals that are scored.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>The models to score beside the fitted ones. Add your own to <see cref="Baseline.Usual"/>.</summary>
    public ValueList<Baseline> Baselines { get; init; } = Baseline.Usual;

    /// <summary>Limits for which the nodes' chances are scored.</summary>
    public ValueList<Threshold> Thresholds { get; init; } = [];

    /// <summary>The horizons that stand for a forecast: its first row, a quarter of it, and its last.</summary>
    internal static ValueList<int> HorizonsUpTo(int last) => [.. new[] { 1, (last + 3) / 4, last }.Distinct()];

    internal Error? Problem =>
        Check.That(
            Horizons.Count is >= 1 and <= 200 && Horizons.All(horizon => horizon is >= 1 and <= 10_000),
            $"There must be 1 to 200 horizons, each from 1 to 10,000 rows."
        )
        ?? Check.That(Train is > 0 and < 1, $"The training share must lie between 0 and 1, such as 0.7, but is {Train}.")
        ?? Check.AtLeast(FirstTestRow ?? 1, 1, "The first test row")
        ?? BoundsProblem
        ?? Threshold.Problem(Thresholds)
        ?? Check.AtLeast(RefitEvery ?? 1, 1, "The number of origins between refits")
        ?? Check.That(Level is > 0 and <= 0.999, $"The level must be above 0 and at most 0.999, such as 0.95, but is {Level}.");
}
