namespace GraphSupOU.Functional;

/// <summary>
/// The running scores of a backtest. Origins are forecast and scored a batch at a time, so memory does not grow with their number.
/// A value is scored only if it was observed and every model forecast it, so all models are compared on the same values.
/// </summary>
internal sealed class Scoreboard(TimeSeries series, BacktestOptions options, TimeBlock origins)
{
    /// <summary>A batch holds about this many forecasts, but no fewer origins than this, which share a predictor's set-up.</summary>
    private const int BatchForecasts = 8_000_000, FewestInBatch = 64;

    private readonly Spell[][] spells = Work.Map(series.Nodes.Count, node => Scores.Spells(series.Column(node), origins));
    private readonly OrderedDictionary<string, Tally> tallies = [];
    private readonly Cached<(string Model, string Baseline, int Index), DieboldMariano> tests = new();
    private long unforecast;

    /// <summary>The warning for values that were observed, but that some model could not forecast; or null.</summary>
    public Warning? Unscored =>
        unforecast == 0 ? null : new(
            WarningCodes.ValuesNotScored,
            Invariant(
                $"{unforecast:N0} forecasts could not be made by every model, as where a covariate has a gap. No model is scored on them.")
        );

    /// <summary>A baseline that some refit left out has not been scored on the same values as the rest.</summary>
    private IEnumerable<Tally> Complete => tallies.Values.Where(tally => tally.Origins == origins.Length);

    /// <summary>The number of origins that a horizon can follow.</summary>
    public int OriginsAt(int horizon) => series.Rows - horizon - origins.Start;

    /// <summary>Scores some models' forecasts from a stretch of the origins.</summary>
    public Fin<bool> Add(ValueList<Contestant> models, TimeBlock stretch)
    {
        foreach (var model in models)
        {
            if (!tallies.ContainsKey(model.Name))
                tallies[model.Name] = new Tally(model.Name, series, options, origins.Start);
            tallies[model.Name].Begin(model.Fitted, stretch.Length);
        }
        var perOrigin = series.Nodes.Count * options.Horizons.Count * models.Count;
        foreach (var block in stretch.Chunks(Math.Max(BatchForecasts / perOrigin, FewestInBatch)))
        {
            Work.Report("backtest", block.Start - origins.Start, origins.Length);
            var batch = new Origins(block.Start, block.Length);
            var forecasts = models.Select(model => model.Forecast(batch, options.Horizons)).Collect();
            if (forecasts.IsFail)
                return (Error)forecasts;
            var nodes = Work.Map(series.Nodes.Count, node => ScoreNode(node, models, forecasts.OrThrow(), batch));
            AddToTests(
                models, nodes.Select(node => node.Losses).Aggregate((a, b) => a + b), i => nodes.Any(node => node.IsScored[i]), batch);
            unforecast += nodes.Sum(node => (long)node.Unforecast);
        }
        return true;
    }

    public ValueList<BacktestScore> Results() => [.. Complete.Select(tally => tally.ToResult())];

    public ValueList<BacktestForecasts> Forecasts() => [.. Complete.SelectMany(tally => tally.Kept)];

    public ValueList<AccuracyTest> Tests() =>
        [
            .. from model in Complete.Where(tally => !tally.IsBaseline)
            from baseline in Complete.Where(tally => tally.IsBaseline)
            from horizon in options.Horizons.Index()
            let test = TestOf(model.Name, baseline.Name, horizon.Index).Finish()
            select new AccuracyTest(model.Name, baseline.Name, horizon.Item, test.Statistic, test.PValue),
        ];

    /// <summary>Tallies one node. Its losses have a row of squared errors for each model, which are 0 where nothing is scored.</summary>
    private (Matrix Losses, bool[] IsScored, int Unforecast) ScoreNode(
        int node, ValueList<Contestant> models, ValueList<Func<int, NodeForecasts>> forecasts, Origins batch)
    {
        var actual = Array.ConvertAll(batch.Targets(options.Horizons), row => row < series.Rows ? series[row, node] : double.NaN);
        var atOrigins = spells[node].AsSpan(batch.First - origins.Start, batch.Count).ToArray();
        var outcomes = forecasts.Select((of, m) => Scores.Outcomes(of(node), actual, atOrigins, options, models[m].Chances[node]))
            .ToArray();
        bool[] isScored = [.. actual.Select((value, i) => !double.IsNaN(value) && outcomes.All(own => !double.IsNaN(own[i].Point)))];
        foreach (var (model, own) in models.Zip(outcomes))
            tallies[model.Name].Add(node, batch, own, isScored);
        double Loss(int model, int i) => isScored[i] ? Scores.SquaredError(outcomes[model][i]) : 0;
        return (Matrix.Create(models.Count, actual.Length, Loss), isScored, actual.Count(double.IsFinite) - isScored.Count(true));
    }

    /// <summary>Gives the tests the losses of all nodes together, at the origins where any value was scored.</summary>
    private void AddToTests(ValueList<Contestant> models, Matrix losses, Func<int, bool> isScored, Origins batch)
    {
        var byHorizon = Enumerable.Range(0, losses.Columns).Where(isScored).ToLookup(i => i / batch.Count);
        foreach (var (m, model) in models.Index().Where(each => each.Item.Fitted is not null))
            foreach (var (b, baseline) in models.Index().Where(each => each.Item.Fitted is null))
                foreach (var scored in byHorizon)
                    TestOf(model.Name, baseline.Name, scored.Key).Add(scored.Select(i => losses[m, i] - losses[b, i]));
    }

    private DieboldMariano TestOf(string model, string baseline, int index) =>
        tests.Get((model, baseline, index), _ => new(options.Horizons[index], OriginsAt(options.Horizons[index])));
}
