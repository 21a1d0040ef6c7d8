namespace GraphSupOU.Functional;

using Trainer = Func<TimeSeries, Fin<ValueList<NamedForecaster>>>;

/// <summary>A forecaster to be scored.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Forecaster">The forecaster.</param>
public sealed record NamedForecaster(string Name, Forecaster Forecaster)
{
    /// <summary>The family of its model, for a summary to name.</summary>
    internal string Family { get; init; } = MeasureForms.Of(Forecaster.Model.Mixing).Form.Word;
}

/// <summary>
/// Out-of-sample scores from rolling origins: the models given, then the baselines.
/// </summary>
/// <param name="Horizons">The horizons.</param>
/// <param name="TrainingRows">The rows that the first fit saw.</param>
/// <param name="Origins">The number of origins that every horizon can follow. Shorter horizons are scored from later ones too.</param>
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
    /// <param name="series">The whole series. It may have been transformed, but not detrended, regressed or standardised.</param>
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
        if ((options.Problem ?? CheckUnseen(series) ?? options.CheckAgainst(series)) is { } problem)
            return problem;
        var training = Math.Min(options.FirstTestRow ?? (int)Math.Floor(options.Train * series.Rows + 1e-9), series.Rows);
        return Work.Run(execution, () => CheckSize(series, options, training) ?? Score(series, options, training, train));
    }

    /// <summary>Trains on the rows up to each stretch of origins between refits, and scores all models' forecasts from it.</summary>
    private static Fin<Backtest> Score(TimeSeries series, BacktestOptions options, int training, Trainer train)
    {
        var origins = new TimeBlock(training - 1, series.Rows - options.Horizons.Min());
        var (board, warnings) = (new Scoreboard(series, options, origins), new List<Warning?>());
        foreach (var stretch in origins.Chunks(Math.Min(options.RefitEvery ?? origins.Length, origins.Length)))
        {
            var scored =
                from forecasters in series.Slice(0, stretch.Start + 1).Bind(train)
                from seen in series.Slice(0, stretch.End)
                from models in Contestant.AllOf(forecasters, seen, stretch.Start + 1, options)
                from added in board.Add(models, stretch)
                select forecasters;
            if (scored.IsFail)
                return (Error)scored.Explain(message => $"On the first {stretch.Start + 1} rows: {message}");
            warnings.Add(TrendOutlook.Stale(scored.OrThrow()[0].Forecaster, stretch.End + 1));
            warnings.AddRange(scored.OrThrow().Select(named => CovariateReach.TakenAsKnown(named.Forecaster.Adjustments)));
        }

        var (scores, common) = (board.Results(), board.OriginsAt(options.Horizons.Max()));
        var leftOut = options.Baselines.Where(baseline => scores.All(model => model.Name != baseline.Name));
        warnings.AddRange([board.Unscored, Untested(series, training), .. leftOut.Select(baseline => LeftOut(baseline, series, training))]);
        warnings.Add(UnscoredChances(series, options));
        return new Backtest(options.Horizons, training, common, scores, [.. warnings.OfType<Warning>().Distinct()])
        {
            Tests = board.Tests(),
            Forecasts = board.Forecasts(),
            Baselines = [.. options.Baselines.Select(baseline => baseline.Name)],
        };
    }

    private static Error? CheckSize(TimeSeries series, BacktestOptions options, int training)
    {
        const int FewestSpareRows = 16;
        var (longest, tested) = (options.Horizons.Max(), series.Rows - training);
        var kept = options.KeepForecasts ? 4.0 * tested * series.Nodes.Count * options.Horizons.Count * (options.Baselines.Count + 1) : 0;
        return Check.That(
            tested >= longest && training >= 2 * longest + FewestSpareRows,
            "too-few-rows",
            $"{training} training rows and {tested} test rows are too few for a horizon of {longest}. Change {(options.FirstTestRow is null ? "the training share" : "'test-from'")}, or use shorter horizons."
        ) ?? Limits.CheckCells(
            kept, "Every forecast of the backtest", "Ask for fewer horizons or baselines, or do not save the forecasts.");
    }

    private static Warning? Untested(TimeSeries series, int training) =>
        series.Nodes.Where((_, node) => !series.ByNode.RowSpan(node)[training..].ContainsAnyExcept(double.NaN)).ToArray() is [_, ..] names
            ? new(WarningCodes.ValuesNotScored,
                $"These nodes have no value in the test rows, so the scores say nothing of them: {Wording.Names(names)}.")
            : null;

    private static Warning? UnscoredChances(TimeSeries series, BacktestOptions options) =>
        options.Thresholds.Select(each => each.Name).OfType<string>().Except(series.Nodes).ToArray() is [_, ..] names
            ? new(WarningCodes.ValuesNotScored,
                $"A backtest scores nodes alone, so the Brier score says nothing of {Wording.Names(names)}.")
            : null;

    private static Warning LeftOut(Baseline baseline, TimeSeries series, int training) =>
        new(
            WarningCodes.NoBaseline,
            baseline == Baseline.Seasonal
                ? "The baseline 'seasonal' is left out, since no period is known that fits twice into the training rows. Give a season to remove."
                : $"{training} training rows of {series.Nodes.Count} nodes are too few for the baseline '{baseline.Name}', so it is left out."
        );

    /// <summary>The error for a series that has already learned something from its test rows.</summary>
    private static Error? CheckUnseen(TimeSeries series) =>
        Check.That(
            !series.Adjustments.Any(adjustment => adjustment.IsLearned),
            "detrended-before-backtest",
            $"The series was detrended, regressed or standardised with its test rows in view, which would flatter every model. Give the series from before that, and do it in the function that trains."
        );
}
