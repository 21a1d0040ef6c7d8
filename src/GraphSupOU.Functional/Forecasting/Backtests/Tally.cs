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
        select new BacktestForecasts(name, horizon, firstOrigin, actual, Blank(actual), Blank(actual), Blank(actual)),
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
            if (options.KeepForecasts)
                Keep(Kept[h], node, batch.First - firstOrigin, outcomes[own.Range]);
        }
    }

    public BacktestScore ToResult() =>
        MeanScores.ToResult(name, means.Aggregate((a, b) => [.. a.Zip(b, (x, y) => x + y)])) with
        {
            Nodes = [.. series.Nodes.Zip(means, MeanScores.ToResult)],
            Families = [.. families.Distinct()],
            Settings = settings,
        };

    private static Matrix Blank(Matrix like) => new(like.Rows, like.Columns);

    private static void Keep(BacktestForecasts kept, int node, int firstRow, Outcome[] outcomes)
    {
        foreach (var (i, outcome) in outcomes.Take(kept.Point.Rows - firstRow).Index())
        {
            kept.Point[firstRow + i, node] = outcome.Point;
            kept.Lower[firstRow + i, node] = outcome.Lower;
            kept.Upper[firstRow + i, node] = outcome.Upper;
        }
    }
}
