namespace GraphSupOU.Functional;

/// <summary>
/// Scenarios that reach beyond a year. Their first rows are the forecast's own. They go on as generated records do, from the history
/// and from those rows, so that they keep the distribution, the memory and the correlations of the real record as it is forgotten.
/// </summary>
internal static class LongScenarios
{
    /// <summary>
    /// The present counts as forgotten once errors have this share of the size that they end with, and no sooner than this row.
    /// </summary>
    private const double GrownShare = 0.9;
    private const int FewestOwnRows = 24;

    /// <summary>With no timestamps, a scenario is long from this many rows.</summary>
    private const int LongWithoutTimes = 200;

    /// <summary>
    /// The rows that are the forecast's own, or null if all are: where the scenario is short, covariates shape it, or the history is not
    /// three times as long as a year or a season.
    /// </summary>
    public static int? OwnRows(ForecastChain chain, History history, int horizon)
    {
        var year = history.Time is { } time
            ? Durations.DaysInYear / time.DaysPerRow()
            : history.Adjustments.SelectMany(each => each.Periods).DefaultIfEmpty(LongWithoutTimes).Max();
        var (measured, scales) = (chain.Errors.Calibration.Horizons, chain.Errors.Calibration.Scales);
        bool HasGrown(int rung) =>
            Vectors.Median(scales.Row(rung).Zip(scales.Row(measured.Count - 1), (own, last) => last > 0 ? own / last : 1)) >= GrownShare;
        var own = Math.Max(measured.Where((_, rung) => HasGrown(rung)).First(), FewestOwnRows);
        var isLong = horizon >= Math.Floor(year) && horizon > own && (history.Time is not null || horizon >= LongWithoutTimes);
        return
            chain.Predictor.ReadsEveryRow
            && isLong
            && history.Rows >= Math.Max(3 * year, LongWithoutTimes)
            && !history.Adjustments.OfType<Regression>().Any()
            ? own
            : null;
    }

    /// <summary>
    /// The path with a given number, from the function that draws its first rows. A history with an empty node gives an error.
    /// </summary>
    public static Fin<Func<int, Matrix>> Sampler(
        Func<int, Matrix> start,
        int ownRows,
        ForecastChain chain,
        History history,
        int horizon,
        long seed
    )
    {
        var (nodes, rows) = (chain.Graph.Size, history.Rows);
        var series = new TimeSeries(chain.Graph.Nodes, Matrix.FromRows(Work.Map(nodes, history.Restored(new(0, rows)))), 1, history.Time);
        var options = new GenerateOptions
        {
            Periods = history.Time is null ? [.. history.Adjustments.SelectMany(each => each.Periods)] : null,
            Min = double.IsFinite(chain.Bounds.Lower) ? chain.Bounds.Lower : null,
            Max = double.IsFinite(chain.Bounds.Upper) ? chain.Bounds.Upper : null,
        };
        return LongRunInput
            .Of(series, chain.Graph, options)
            .Map<Func<int, Matrix>>(input =>
            {
                var model = RecordModel.Of(input);
                var filters = Work.Map(nodes, node => model.Seen(new(model.Memory, node), node, 0, input.Record.Expected.RowSpan(node)));
                var paths = Work.Map(nodes, node => new MemoryPaths(
                    model.Seen(filters[node].Copy(), node, rows, new double[ownRows]),
                    horizon - ownRows
                ));
                return path =>
                {
                    var first = start(path);
                    var rest = model.Draw(SeededRandom.Split(~seed, path), rows + ownRows, horizon - ownRows, (node, shocks) =>
                        paths[node].Simulate(shocks.Span, model.Seen(filters[node].Copy(), node, rows, first.RowSpan(node)).State)
                    );
                    return Matrix.Beside([first.View, rest.View]);
                };
            });
    }
}
