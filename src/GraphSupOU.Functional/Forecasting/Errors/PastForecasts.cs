namespace GraphSupOU.Functional;

/// <summary>The rows from which a forecaster learns.</summary>
/// <param name="History">The rows, with their gaps.</param>
/// <param name="Filled">Their values with the gaps drawn at random.</param>
/// <param name="Graph">The network.</param>
internal sealed record TrainingRows(History History, Matrix Filled, Graph Graph)
{
    /// <summary>The calendar's periods, and those of the seasons that were removed.</summary>
    public ValueList<Cycle> Cycles => Cycle.AllOf(History.Adjustments, History.Time);
}

/// <summary>A predictor's forecasts from many origins within the training rows, from whose errors all else is learned.</summary>
/// <param name="Rows">The training rows.</param>
/// <param name="Origins">The origins.</param>
/// <param name="Horizons">The horizons.</param>
/// <param name="Forecasts">For each horizon, one row per node and one column per origin.</param>
internal sealed record PastForecasts(TrainingRows Rows, Origins Origins, ValueList<int> Horizons, Matrix[] Forecasts)
{
    /// <summary>Origins are thinned to about this many errors at each horizon, but to no fewer than about this many origins.</summary>
    private const int EnoughErrors = 500_000, EnoughOrigins = 1000;

    private const int HoursInWeek = 168;

    /// <summary>The blocks of origins that are held out in turn.</summary>
    public Folds Folds { get; } = new(Origins, Rows.History.Adjustments);

    /// <summary>The errors at each horizon, if the rows and forecasts have been moved so that they no longer give them.</summary>
    public Matrix[]? KnownMisses { get; init; }

    public static PastForecasts Of(Predictor predictor, TrainingRows rows, ValueList<int> horizons)
    {
        // A level that is found from the first few rows is far off, and real forecasts seldom have so few.
        var wanted = Math.Max(predictor.Memory, predictor.ReadsEveryRow ? ModelPredictor.MostRows : LocalFeatures.Memory);
        var first = Math.Min(wanted, rows.History.Rows / 8);
        var span = rows.History.Rows - horizons.Max() - first;
        var step = StepFrom((span - 1) / MostOrigins(rows) + 1, rows.Cycles);
        var origins = new Origins(first, (span - 1) / step + 1, step);
        return new PastForecasts(rows, origins, horizons, predictor.PredictAll(rows.Filled, origins, horizons));
    }

    /// <summary>The most errors that some rows give at one horizon.</summary>
    public static double MostErrors(TrainingRows rows) => (double)rows.Graph.Size * Math.Min(rows.History.Rows, MostOrigins(rows));

    private static int MostOrigins(TrainingRows rows) => Math.Max(EnoughOrigins, EnoughErrors / rows.Graph.Size);

    /// <summary>
    /// The least step from a given one that has no factor in common with any short period, and so visits every hour of the day and day
    /// of the week. The usual week is avoided too, in case it is there unseen, unless the series has its own by fives, as working days do.
    /// </summary>
    private static int StepFrom(int least, ValueList<Cycle> cycles)
    {
        double[] own = [.. cycles.Select(cycle => cycle.Period).Where(period => double.IsInteger(period) && period <= HoursInWeek)];
        var periods = own.Any(period => period % 5 == 0) ? own : [.. own, HoursInWeek];
        bool VisitsAll(int step) => periods.All(period => MathNet.Numerics.Euclid.GreatestCommonDivisor((long)period, step) == 1);
        return Enumerable.InfiniteSequence(least, 1).First(VisitsAll);
    }

    /// <summary>The size of each node's values, which puts all nodes in one unit.</summary>
    public double[] Spreads() => Vectors.Create(Rows.Graph.Size, node => Math.Max(Vectors.Norm(Rows.Filled.RowSpan(node)), 1e-300));

    /// <summary>What happened less what was forecast, at one of the horizons.</summary>
    public Matrix Misses(int index) => KnownMisses?[index] ?? Origins.At(Rows.Filled, Horizons[index]) - Forecasts[index];

    /// <summary>The errors at each horizon. They include the movement of any trend that was removed, which forecasts hold still.</summary>
    public Matrix[] Errors()
    {
        var trend = TrendOutlook.Path(Rows.History.Adjustments, Rows.Graph.Size, Rows.History.Rows);
        return Work.Map(Horizons.Count, h => trend is null ? Misses(h) : Misses(h) + Movement(trend, Horizons[h]));
    }

    /// <summary>The trend may as well turn as go on, so its movement counts with either sign.</summary>
    private Matrix Movement(Matrix trend, int horizon) =>
        Matrix.Create(trend.Rows, Origins.Count, (node, i) =>
            (i % 2 == 0 ? 1 : -1) * (trend[node, Origins[i] + horizon] - trend[node, Origins[i]]));
}
