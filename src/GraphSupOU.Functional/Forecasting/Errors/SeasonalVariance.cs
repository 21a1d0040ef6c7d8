namespace GraphSupOU.Functional;

/// <summary>How one node usually moves.</summary>
/// <param name="FirstLag">The weight of its last row in a quick forecast, whose errors are called its surprises.</param>
/// <param name="SecondLag">The weight of the row before.</param>
/// <param name="Surprise">The mean size of its surprises.</param>
/// <param name="Spread">The standard deviation of its centred values.</param>
/// <param name="LevelMean">The mean of its values with their season put back.</param>
/// <param name="LevelSpread">Their standard deviation.</param>
internal sealed record UsualSizes(double FirstLag, double SecondLag, double Surprise, double Spread, double LevelMean, double LevelSpread)
{
    /// <summary>All but the size of the surprises. The quick forecast is an autoregression of order 2 (Yule–Walker).</summary>
    public static UsualSizes Of(ReadOnlySpan<double> centred, NodeAdjustments adjustments)
    {
        var lagged = YuleWalker.Autocovariances(centred, 2);
        var filter = new YuleWalker(lagged).Filter(2);
        double[] levels = [.. centred];
        adjustments.AddSeasons(levels);
        var mean = Vectors.Mean(levels);
        var spread = Positive(Vectors.Norm(Vectors.Plus(-mean, levels)) / Math.Sqrt(levels.Length));
        return new(-filter[1], -filter[2], 1, Positive(Math.Sqrt(lagged[0])), mean, spread);
    }

    public static double Positive(double size) => size > 0 ? size : 1;

    /// <summary>The size of each value's departure from the quick forecast. It is NaN at and just after a gap, and at the start.</summary>
    public double[] Surprises(ReadOnlySpan<double> centred)
    {
        var sizes = new double[centred.Length];
        for (var t = 0; t < sizes.Length; t++)
            sizes[t] = t < 2 ? double.NaN : Math.Abs(centred[t] - FirstLag * centred[t - 1] - SecondLag * centred[t - 2]);
        return sizes;
    }
}

/// <summary>
/// How much a series usually moves, at each node and at each time of the day, week and year. A rough or a calm spell is measured against
/// it. It comes from the training rows and from no predictor, so every model in a backtest shares it.
/// </summary>
/// <param name="Nodes">Each node's usual sizes.</param>
/// <param name="Profiles">How sizes follow each cycle.</param>
/// <param name="Idle">Where a node does not move at all, or null.</param>
internal sealed record SeasonalVariance(ValueList<UsualSizes> Nodes, ValueList<SizeProfile> Profiles, IdleHours? Idle)
{
    public bool HasCycles => Profiles.Count > 0;

    public static SeasonalVariance Of(TrainingRows training, IdleHours? idle)
    {
        var (history, rows) = (training.History, training.History.Rows);
        var cycles = SizeProfile.CyclesToFollow(training.Cycles, rows);
        var adjustmentsOf = history.AdjustmentsAt(new TimeBlock(0, rows));
        var idleLevelsOf = idle?.Levels(0, rows);
        var parts = Array.ConvertAll(cycles, cycle => cycle.Parts(0, rows, SizeProfile.PartsFor(cycle, rows)));
        Matrix[] Tables(double[] sizes) => [.. cycles.Zip(parts, (cycle, own) => SizeProfile.Tabulate(sizes, own, cycle))];
        var nodes = Work.Map(training.Graph.Size, node =>
        {
            var usual = UsualSizes.Of(training.Filled.RowSpan(node), adjustmentsOf(node));
            double[] steps = usual.Surprises(training.Filled.RowSpan(node)), levels = new double[rows];
            TensorPrimitives.Abs<double>(history.Values.RowSpan(node), levels);
            var idleLevels = idleLevelsOf?.Invoke(node);
            for (var t = 0; t < rows; t++)
                if (double.IsNaN(levels[t]) || !IdleHours.IsFree(idleLevels, t))
                    steps[t] = levels[t] = double.NaN;
            var surprise = UsualSizes.Positive(Vectors.MeanOfPresent(steps.AsSpan(2)));
            return (Usual: usual with { Surprise = surprise }, Steps: Tables(steps), Levels: Tables(levels));
        });
        SizeProfile Profile(Cycle cycle, int c) =>
            new(cycle, SizeProfile.Of([.. nodes.Select(node => node.Steps[c])]), SizeProfile.Of([.. nodes.Select(node => node.Levels[c])]));
        return new([.. nodes.Select(node => node.Usual)], [.. cycles.Select(Profile)], idle);
    }
}
