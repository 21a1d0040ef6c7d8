namespace GraphSupOU.Functional;

/// <summary>A fitted model or a baseline, ready to forecast from the origins between one refit and the next.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Chain">Its parts.</param>
/// <param name="History">The rows up to the last of those origins, on its scale.</param>
/// <param name="Fitted">The forecaster, or null for a baseline.</param>
internal sealed record Contestant(string Name, ForecastChain Chain, History History, NamedForecaster? Fitted)
{
    /// <summary>A baseline's errors are measured at so many of the horizons that they hold at most about this many values.</summary>
    private const double MostErrors = 5e7;

    /// <summary>Each node's corrections of its chances, as the training rows show them.</summary>
    public ChanceCalibration[][] Chances { get; private init; } = [];

    /// <summary>The forecasters that were trained on the first rows of a series, and then the baselines that those rows allow.</summary>
    public static Fin<ValueList<Contestant>> AllOf(
        ValueList<NamedForecaster> forecasters, TimeSeries series, int trainingRows, BacktestOptions options)
    {
        string[] names = [.. forecasters.Select(named => named.Name), .. options.Baselines.Select(baseline => baseline.Name)];
        return from valid in Check.All([
                Check.AtLeast(forecasters.Count, 1, "The number of fits"),
                Check.That(names.Distinct().Count() == names.Length, $"The models need different names, but have {Wording.Names(names)}."),
                Check.That(
                    forecasters.All(named => named.Forecaster.Model.Graph.Nodes == series.Nodes),
                    "node-mismatch",
                    $"Each forecaster must have the nodes of the series, in its order."
                ),
                .. forecasters.Select(named => CovariateReach.CheckHorizon(named.Forecaster.Adjustments, options.Horizons.Max())),
            ])
               from fitted in forecasters.Select(named =>
                   from history in Placement.HistoryOf(named.Forecaster, series, 0, [])
                   let chain = named.Forecaster.WithBounds(options).ChainFor(history)
                   select new Contestant(named.Name, chain, history, named)
               ).Collect()
               from baselines in BaselinesLike(fitted[0], trainingRows, options).Collect()
               from all in fitted.Concat(baselines.SelectMany(trained => trained)).Select(each => each.WithChances(trainingRows, options))
                   .Collect()
               select all;
    }

    public Fin<Func<int, NodeForecasts>> Forecast(Origins origins, ValueList<int> horizons) =>
        Attempt(Name, () => Chain.Forecast(History, origins, horizons));

    private Fin<Contestant> WithChances(int trainingRows, BacktestOptions options) =>
        Attempt(Name, () => this with
        {
            Chances = ChanceCalibration.Of(
                Chain, options.Thresholds is [] ? History : History.Part(new(0, trainingRows)), options.Thresholds, options.Horizons.Max()),
        });

    /// <summary>Runs some work of a named model, and names it in any error, since a predictor may be the caller's own.</summary>
    private static Fin<T> Attempt<T>(string name, Func<T> work) =>
        Work.Run<T>(null, () => work()).Explain(message => $"The model '{name}': {message}");

    /// <summary>
    /// All the horizons, or every so many of them if their errors would take too much memory. The first row is always one.
    /// </summary>
    private static ValueList<int> HorizonsToMeasure(ValueList<int> horizons, TrainingRows rows)
    {
        var every = 1 + (int)(horizons.Count * PastForecasts.MostErrors(rows) / MostErrors);
        return [.. horizons.OrderDescending().Where((_, rank) => rank % every == 0).Union([1]).Order()];
    }

    /// <summary>A baseline gets a model's adjustments, bounds and kind of intervals. Its mean, predictor and errors are its own.</summary>
    private static IEnumerable<Fin<Contestant[]>> BaselinesLike(Contestant first, int trainingRows, BacktestOptions options)
    {
        if (options.Baselines is [])
            return [];
        var (model, training) = (first.Chain, new TimeBlock(0, trainingRows));
        var filled = Gaps.Filled(new(model.Graph.Nodes, training.Of(first.History.Values).ToMatrix(), 1));
        var history = first.History.About(filled.RowMeans());
        var rows = new TrainingRows(history.Part(training), filled.RowsLess(filled.RowMeans()), model.Graph);

        // The shortest season that was removed, or else the calendar's shortest period.
        var cycle = Cycle.AllOf(history.Adjustments, null).Concat(rows.Cycles).FirstOrDefault();
        var given = new TrainingData(rows.Filled, model.Graph) { Period = cycle is null ? null : (int)Math.Round(cycle.Period) };
        var horizons = HorizonsToMeasure(options.Horizons, rows);
        Contestant[] Train(Baseline baseline, int index)
        {
            Work.Report("baselines", index, options.Baselines.Count);
            if (baseline.Train(given) is not { } predictor)
                return [];
            Check.All(Check.That(predictor.Memory is >= 0 and <= 1_000_000, $"Its memory must be from 0 to a million rows.")).OrThrow();
            var errors = ErrorLaw.Of(PastForecasts.Of(predictor, rows, horizons), model.Errors.Growth, model.Errors.Adaptive?.Variance);
            var chain = new ForecastChain(predictor, [], errors, model.Graph, model.Limits, Math.Max(model.RowsRead, predictor.Memory));
            return [new(baseline.Name, chain, history, null)];
        }
        return options.Baselines.Select((baseline, index) => Attempt(baseline.Name, () => Train(baseline, index)));
    }
}
