namespace GraphSupOU.Functional;

/// <summary>A forecaster to be scored.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Forecaster">The forecaster.</param>
public sealed record NamedForecaster(string Name, Forecaster Forecaster);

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
    /// <summary>Each fitted model against each baseline, at each horizon.</summary>
    public ValueList<AccuracyTest> Tests { get; init; } = [];

    /// <summary>Every forecast, if <see cref="BacktestOptions.KeepForecasts"/> asked for them.</summary>
    public ValueList<BacktestForecasts> Forecasts { get; init; } = [];

    /// <summary>The names of the models that are baselines.</summary>
    internal ValueList<string> Baselines { get; init; } = [];

    /// <summary>The scores of a named model, or null if there is none by that name.</summary>
    public BacktestScore? this[string name] => Models.FirstOrDefault(model => model.Name == name);

    /// <summary>The baseline with the least RMSE at one of the horizons, or null if there is none.</summary>
    internal BacktestScore? BestBaseline(int index) =>
        Models.Where(model => Baselines.Contains(model.Name)).MinBy(model => model.Rmse[index]);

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
        var training = Math.Min(options.FirstTestRow ?? (int)Math.Floor(options.Train * series.Rows + 1e-9), series.Rows);
        var origins = series.Rows - options.Horizons.Max() - training + 1;
        if (origins < 1 || training < 2 * options.Horizons.Max() + 16)
            return new CodedError(
                "too-few-rows",
                $"{training} training rows and {series.Rows - training} test rows are too few for a horizon of {options.Horizons.Max()}. Change {(options.FirstTestRow is null ? "the training share" : "'test-from'")}, or use shorter horizons."
            );

        var kept = options.KeepForecasts ? 4.0 * origins * series.Nodes.Count * options.Horizons.Count * (options.Baselines.Count + 1) : 0;
        if (
            Limits.CheckCells(
                kept,
                "Every forecast of the backtest",
                "Ask for fewer horizons or baselines, or do not save the forecasts."
            ) is
            { } tooMany
        )
            return tooMany;

        var scores = new BacktestScores(series, options, new Origins(training - 1, origins));
        var stretch = Math.Min(options.RefitEvery ?? origins, origins);
        Warning? stale = null,
            assumed = null;
        for (var done = 0; done < origins; done += stretch)
        {
            var trained = series.Slice(0, training + done).Bind(train);
            var fold = new BacktestFold(new Origins(training + done - 1, Math.Min(stretch, origins - done)), options, scores.Add);
            var added = trained.Bind(forecasters => fold.Predict(series, forecasters));
            if (added.IsFail)
                return (Error)added.Explain(message => $"On the first {training + done} rows: {message}");
            assumed ??= trained
                .OrThrow()
                .Select(named => CovariateReach.TakenAsKnown(named.Forecaster.Adjustments))
                .FirstOrDefault(warning => warning is not null);
            stale ??= TrendOutlook.Stale(trained.OrThrow()[0].Forecaster.Adjustments, training + Math.Min(done + stretch, origins));
        }
        var models = scores.Finish();
        var leftOut = options
            .Baselines.Where(baseline => models.All(model => model.Name != baseline.Name))
            .Select(baseline => new Warning(
                $"no-{baseline.Name}-baseline",
                baseline == Baseline.Seasonal
                    ? "The baseline 'seasonal' is left out, since no period is known that fits twice into the training rows. Give a season to remove."
                    : $"{training} training rows of {series.Nodes.Count} nodes are too few for the baseline '{baseline.Name}', so it is left out."
            ));
        return new Backtest(
            options.Horizons,
            training,
            origins,
            models,
            [.. new[] { Leak(series), stale, assumed }.OfType<Warning>(), .. leftOut]
        )
        {
            Tests = scores.Tests(),
            Forecasts = scores.Forecasts(),
            Baselines = [.. options.Baselines.Select(baseline => baseline.Name)],
        };
    }

    /// <summary>The warning for a series that has already learned something from its test rows, or null.</summary>
    private static Warning? Leak(TimeSeries series) =>
        series.Adjustments.Any(adjustment => adjustment.IsLearned)
            ? new(
                "detrended-before-backtest",
                "The series was detrended, regressed or standardised with its test rows in view, which flatters every model. "
                    + "To score true forecasts, do that among the backtest's own steps, which see only the training rows."
            )
            : null;
}
