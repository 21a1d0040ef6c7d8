namespace GraphSupOU.Functional;

/// <summary>
/// The running scores of a backtest. Origins are forecast and scored a batch at a time, so memory does not grow with their number.
/// A value is scored only if it was observed and every model forecast it, so all models are compared on the same values.
/// </summary>
internal sealed class Scoreboard(TimeSeries series, BacktestOptions options, TimeBlock origins)
{
    /// <summary>A batch holds about this many forecasts, but at least this many origins, over which a predictor's set-up is spread.</summary>
    private const int BatchForecasts = 8_000_000, FewestInBatch = 64;

    private readonly Spell[][] spells = Work.Map(series.Nodes.Count, node => Scores.Spells(series.Column(node), origins));
    private readonly OrderedDictionary<string, Tally> tallies = [];
    private readonly Cached<(string Model, string Baseline, int Index), DieboldMariano> tests = new();

    /// <summary>The number of times that a value was observed, but that some model had no forecast for it.</summary>
    public long Unforecast { get; private set; }

    /// <summary>A baseline that some refit left out has not been scored on the same values as the rest.</summary>
    private IEnumerable<Tally> Complete => tallies.Values.Where(tally => tally.Origins == origins.Length);

    /// <summary>Scores some models' forecasts from a stretch of the origins.</summary>
    public Fin<bool> Add(ValueList<Contestant> models, TimeBlock stretch)
    {
        foreach (var model in models)
        {
            if (!tallies.ContainsKey(model.Name))
                tallies[model.Name] = new Tally(model.Name, series.Nodes.Count, options.Horizons.Count)
                {
                    Kept = options.KeepForecasts ? [.. options.Horizons.Select(horizon => Room(model.Name, horizon))] : [],
                };
            tallies[model.Name].Begin(model.Fitted, stretch.Length);
        }
        foreach (var batch in stretch.Chunks(Math.Max(BatchForecasts / series.Nodes.Count / options.Horizons.Count / models.Count, FewestInBatch)))
        {
            Work.Report("backtest", batch.Start - origins.Start, origins.Length);
            var inBatch = new Origins(batch.Start, batch.Length);
            var forecasts = models.Select(model => Contestant.Attempt(model.Name, () => model.Chain.Forecast(model.History, inBatch, options.Horizons))).Collect();
            if (forecasts.IsFail)
                return (Error)forecasts;
            Score(models, forecasts.OrThrow(), inBatch);
        }
        return true;
    }

    public ValueList<BacktestScore> Results() => [.. Complete.Select(tally => tally.ToResult(series.Nodes))];

    public ValueList<AccuracyTest> Tests() =>
        [
            .. from model in Complete.Where(tally => !tally.IsBaseline)
            from baseline in Complete.Where(tally => tally.IsBaseline)
            from horizon in options.Horizons.Index()
            let test = TestOf(model.Name, baseline.Name, horizon.Index).Finish()
            select new AccuracyTest(model.Name, baseline.Name, horizon.Item, test.Statistic, test.PValue),
        ];

    public ValueList<BacktestForecasts> Forecasts() => [.. Complete.SelectMany(tally => tally.Kept)];

    /// <summary>The number of origins that a horizon can follow.</summary>
    private int OriginsAt(int horizon) => series.Rows - horizon - origins.Start;

    /// <summary>Room for all of a model's forecasts at one horizon.</summary>
    private BacktestForecasts Room(string model, int horizon)
    {
        var actual = new TimeBlock(origins.Start + horizon, series.Rows).Of(series.ByNode).Transposed.ToMatrix();
        return new(model, horizon, origins.Start, actual, actual.Copy(), actual.Copy(), actual.Copy());
    }

    private DieboldMariano TestOf(string model, string baseline, int index) =>
        tests.Get((model, baseline, index), _ => new(options.Horizons[index], OriginsAt(options.Horizons[index])));

    private void Score(ValueList<Contestant> models, ValueList<Func<int, NodeForecasts>> forecasts, Origins batch)
    {
        var targets = batch.Targets(options.Horizons);
        var byHorizon = new TimeBlock(0, targets.Length).Split(options.Horizons.Count);
        var nodes = Work.Map(series.Nodes.Count, node =>
        {
            var actual = Array.ConvertAll(targets, row => row < series.Rows ? series[row, node] : double.NaN);
            var outcomes = forecasts.Select(of => Outcomes(of(node), actual, spells[node].AsMemory(batch.First - origins.Start, batch.Count))).ToArray();
            var isScored = actual.Select((value, i) => !double.IsNaN(value) && Array.TrueForAll(outcomes, own => !double.IsNaN(own[i].Point))).ToArray();
            foreach (var (model, own) in models.Zip(outcomes))
                foreach (var (h, block) in byHorizon.Index())
                {
                    var tally = tallies[model.Name];
                    tally.Means[node][h] += MeanScores.Of([.. own[block.Range].Where((_, i) => isScored[block.Start + i])], options.Level);
                    if (options.KeepForecasts)
                        Keep(own[block.Range], tally.Kept[h], node, batch.First - origins.Start);
                }
            var losses = Array.ConvertAll(outcomes, own => Vectors.Create(own.Length, i => isScored[i] ? Scores.SquaredError(own[i]) : 0));
            return (Losses: Matrix.FromRows(losses), IsScored: isScored, Unforecast: actual.Count(double.IsFinite) - isScored.Count(true));
        });
        Unforecast += nodes.Sum(node => (long)node.Unforecast);

        // The tests take the squared errors summed over the nodes, at the origins that have any.
        var total = nodes.Select(node => node.Losses).Aggregate((a, b) => a + b);
        var scored = Enumerable.Range(0, targets.Length).Where(i => nodes.Any(node => node.IsScored[i])).GroupBy(i => i / batch.Count).ToArray();
        foreach (var (m, model) in models.Index().Where(each => each.Item.Fitted is not null))
            foreach (var (b, baseline) in models.Index().Where(each => each.Item.Fitted is null))
                foreach (var cells in scored)
                    TestOf(model.Name, baseline.Name, cells.Key).Add(cells.Select(i => total[m, i] - total[b, i]));
    }

    private Outcome[] Outcomes(NodeForecasts forecasts, double[] actual, ReadOnlyMemory<Spell> atOrigins)
    {
        var ((lower, upper), crps) = (forecasts.Interval(options.Level), Scores.Crps(forecasts, actual));
        return [.. actual.Select((value, i) => new Outcome(value, forecasts.Point[i], lower[i], upper[i], crps[i], atOrigins.Span[i % atOrigins.Length]))];
    }

    private static void Keep(Outcome[] outcomes, BacktestForecasts kept, int node, int firstRow)
    {
        for (var (i, row) = (0, firstRow); i < outcomes.Length && row < kept.Point.Rows; i++, row++)
            (kept.Point[row, node], kept.Lower[row, node], kept.Upper[row, node]) = (outcomes[i].Point, outcomes[i].Lower, outcomes[i].Upper);
    }

    /// <summary>One model's scores so far, by node and then by horizon; and any forecasts that are kept.</summary>
    private sealed class Tally(string name, int nodes, int horizons)
    {
        private readonly List<string> families = [];
        private ForecasterOptions? settings;

        public string Name => name;

        public bool IsBaseline => settings is null;

        public int Origins { get; private set; }

        public MeanScores[][] Means { get; } = Work.Map(nodes, _ => new MeanScores[horizons]);

        public required BacktestForecasts[] Kept { get; init; }

        /// <summary>Notes the forecaster, if it is one, that is about to forecast from some more origins.</summary>
        public void Begin(NamedForecaster? fitted, int count)
        {
            (Origins, settings) = (Origins + count, settings ?? fitted?.Forecaster.Settings);
            families.AddRange(fitted is null ? [] : [fitted.Family]);
        }

        public BacktestScore ToResult(ValueList<string> nodeNames) =>
            MeanScores.ToResult(name, Means.Aggregate((a, b) => [.. a.Zip(b, (x, y) => x + y)])) with
            {
                Nodes = [.. nodeNames.Zip(Means, MeanScores.ToResult)],
                Families = [.. families.Distinct()],
                Settings = settings,
            };
    }
}
