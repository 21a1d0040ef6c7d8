namespace GraphSupOU.Functional;

/// <summary>The design of a backtest.</summary>
/// <param name="Horizons">The horizons scored, in rows.</param>
/// <param name="Train">
/// The share of the rows that are training rows. Origins run from the last of them to the last row that every horizon can follow.
/// </param>
public sealed record BacktestOptions(ValueList<int> Horizons, double Train = 0.7)
{
    /// <summary>Refit on all rows so far after this many origins. By default nothing is refitted.</summary>
    public int? RefitEvery { get; init; }

    /// <summary>The coverage of the intervals that are scored.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>The models to score beside the fitted ones. Add your own to <see cref="Baseline.Usual"/>.</summary>
    public ValueList<Baseline> Baselines { get; init; } = Baseline.Usual;

    internal Error? Problem =>
        Check.That(
            Horizons.Count is >= 1 and <= 200 && Horizons.All(horizon => horizon is >= 1 and <= 10_000),
            $"There must be 1 to 200 horizons, each from 1 to 10,000 rows."
        )
        ?? Check.That(Train is > 0 and < 1, $"The training share must lie between 0 and 1, such as 0.7, but is {Train}.")
        ?? Check.AtLeast(RefitEvery ?? 1, 1, "The number of origins between refits")
        ?? Check.That(Level is > 0 and <= 0.999, $"The level must be above 0 and at most 0.999, such as 0.95, but is {Level}.");
}

/// <summary>A forecaster to be scored.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Forecaster">The forecaster.</param>
public sealed record NamedForecaster(string Name, Forecaster Forecaster);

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
);

/// <summary>
/// Out-of-sample scores from rolling origins: the models given, then the baselines.
/// </summary>
/// <param name="Horizons">The horizons.</param>
/// <param name="TrainingRows">The rows that the first fit saw.</param>
/// <param name="Origins">The number of origins.</param>
/// <param name="Models">The scores.</param>
/// <param name="Warnings">The reasons to doubt them.</param>
public sealed record Backtest(
    ValueList<int> Horizons,
    int TrainingRows,
    int Origins,
    ValueList<BacktestScore> Models,
    ValueList<Warning> Warnings
)
{
    /// <summary>The scores of a named model, or null if there is none by that name.</summary>
    public BacktestScore? this[string name] => Models.FirstOrDefault(model => model.Name == name);

    /// <summary>Backtests one forecaster, under the name <c>supou</c>.</summary>
    /// <param name="series">The whole series.</param>
    /// <param name="options">The design.</param>
    /// <param name="train">
    /// Transforms, detrends and fits the training rows, which are all that it is given. The baselines get the same adjustments.
    /// </param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public static Fin<Backtest> Run(
        TimeSeries series,
        BacktestOptions options,
        Func<TimeSeries, Fin<Forecaster>> train,
        Execution? execution = null
    ) =>
        Compare(
            series,
            options,
            rows => train(rows).Map(forecaster => ValueList.Create([new NamedForecaster("supou", forecaster)])),
            execution
        );

    /// <summary>Backtests several named forecasters. The baselines get the adjustments and the graph of the first.</summary>
    public static Fin<Backtest> Compare(
        TimeSeries series,
        BacktestOptions options,
        Func<TimeSeries, Fin<ValueList<NamedForecaster>>> train,
        Execution? execution = null
    )
    {
        using var scope = Work.Enter(execution);
        if (options.Problem is { } problem)
            return problem;
        var training = (int)Math.Floor(options.Train * series.Rows + 1e-9);
        var origins = series.Rows - options.Horizons.Max() - training + 1;
        if (origins < 1 || training < 2 * options.Horizons.Max() + 16)
            return new CodedError(
                "too-few-rows",
                $"{training} training rows and {series.Rows - training} test rows are too few for a horizon of {options.Horizons.Max()}. Change the training share, or use shorter horizons."
            );

        var scores = new BacktestScores(series, options);
        var stretch = Math.Min(options.RefitEvery ?? origins, origins);
        Warning? stale = null;
        for (var done = 0; done < origins; done += stretch)
        {
            var trained = series.Slice(0, training + done).Bind(train);
            var fold = new BacktestFold(new Origins(training + done - 1, Math.Min(stretch, origins - done)), options, scores.Add);
            var added = trained.Bind(forecasters => fold.Predict(series, forecasters));
            if (added.IsFail)
                return (Error)added.Explain(message => $"On the first {training + done} rows: {message}");
            stale ??= TrendOutlook.Stale(trained.OrThrow()[0].Forecaster.Adjustments, training + Math.Min(done + stretch, origins));
        }
        var models = scores.Finish(origins);
        var leftOut = options
            .Baselines.Where(baseline => models.All(model => model.Name != baseline.Name))
            .Select(baseline => new Warning(
                $"no-{baseline.Name}-baseline",
                $"{training} training rows of {series.Nodes.Count} nodes are too few for the baseline '{baseline.Name}', so it is left out."
            ));
        return new Backtest(options.Horizons, training, origins, models, [.. new[] { Leak(series), stale }.OfType<Warning>(), .. leftOut]);
    }

    /// <summary>The warning for a series that has already learned something from its test rows, or null.</summary>
    private static Warning? Leak(TimeSeries series) =>
        series.Adjustments.Any(adjustment => adjustment.IsLearned)
            ? new(
                "detrended-before-backtest",
                "The series was detrended or standardised with its test rows in view, which flatters every model. "
                    + "To score true forecasts, do that among the backtest's own steps, which see only the training rows."
            )
            : null;
}
