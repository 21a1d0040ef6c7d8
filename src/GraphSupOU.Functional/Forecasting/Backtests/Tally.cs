namespace GraphSupOU.Functional;

/// <summary>One model's scores so far in a backtest, by node and then by horizon; and its forecasts, if they are to be kept.</summary>
internal sealed class Tally(string name, TimeSeries series, BacktestOptions options, int firstOrigin)
{
    private readonly MeanScores[][] means = Work.Map(series.Nodes.Count, _ => new MeanScores[options.Horizons.Count]);
    private readonly List<string> families = [];
    private ForecasterOptions? settings;

    public string Name => name;

    public bool IsBaseline => settings is null;

    public int Origins { get; private set; }

    public BacktestForecasts[] Kept { get; } =
    [
        .. from horizon in options.Horizons.Where(_ => options.KeepForecasts)
        let actual = new TimeBlock(firstOrigin + horizon, series.Rows).Of(series.ByNode).Transposed.ToMatrix()
        select new BacktestForecasts(name, horizon, firstOrigin, actual, actual.Copy(), actual.Copy(), actual.Copy()),
    ];

    /// <summary>Notes the forecaster, if it is one, that is about to forecast from some more origins.</summary>
    public void Begin(NamedForecaster? fitted, int count)
    {
        (Origins, settings) = (Origins + count, settings ?? fitted?.Forecaster.Settings);
        families.AddRange(fitted is null ? [] : [fitted.Family]);
    }

    /// <summary>Adds one node's outcomes from a batch of origins. Different nodes may be added at the same time.</summary>
    public void Add(int node, Origins batch, Outcome[] outcomes, bool[] isScored)
    {
        foreach (var (h, own) in new TimeBlock(0, outcomes.Length).Split(options.Horizons.Count).Index())
        {
            means[node][h] += MeanScores.Of([.. outcomes[own.Range].Where((_, i) => isScored[own.Start + i])], options.Level);
            for (int i = own.Start, row = batch.First - firstOrigin; Kept is not [] && i < own.End && row < Kept[h].Point.Rows; i++, row++)
                (_, Kept[h].Point[row, node], Kept[h].Lower[row, node], Kept[h].Upper[row, node], _, _) = outcomes[i];
        }
    }

    public BacktestScore ToResult() =>
        MeanScores.ToResult(name, means.Aggregate((a, b) => [.. a.Zip(b, (x, y) => x + y)])) with
        {
            Nodes = [.. series.Nodes.Zip(means, MeanScores.ToResult)],
            Families = [.. families.Distinct()],
            Settings = settings,
        };
}
