namespace GraphSupOU.Functional;

/// <summary>
/// Running totals of each model's errors over all the origins of a backtest. A row that lacks its value or a covariate is not scored.
/// </summary>
internal sealed class BacktestScores(TimeSeries series, BacktestOptions options, Origins origins)
{
    private const int Quantiles = 20;

    /// <summary>The changes up to an origin whose mean size says how rough it is.</summary>
    private const int RecentChanges = 12;

    private readonly OrderedDictionary<string, Tally> tallies = [];

    /// <summary>For each node and origin: 1 in the node's roughest fifth, −1 in its calmest, and otherwise 0.</summary>
    private readonly int[][] spells = Work.Map(series.Nodes.Count, node => Spells(series.ByNode.RowSpan(node), origins));

    private enum Sum { Values, Squares, Sizes, Pinball, Covered, IntervalScore, Rough, RoughCovered, Calm, CalmCovered }

    private IEnumerable<KeyValuePair<string, Tally>> Complete => tallies.Where(pair => pair.Value.Origins == origins.Count);

    public void Add(FoldForecasts fold)
    {
        if (!tallies.TryGetValue(fold.Name, out var tally))
            tallies[fold.Name] = tally = new Tally(series.Nodes.Count, options, origins.Count);
        tally.Origins += fold.Origins.Count;
        for (var h = 0; h < options.Horizons.Count; h++)
            foreach (var squares in Work.Map(series.Nodes.Count, node => Score(fold, node, h, tally)))
                Vectors.AddScaled(1, squares, tally.Losses.RowSpan(h).Slice(fold.Origins.First - origins.First, squares.Length));
    }

    /// <summary>The scores of the models that forecast from every origin.</summary>
    public ValueList<BacktestScore> Finish() =>
        [
            .. Complete.Select(pair => ScoreOf(pair.Key, pair.Value.Sums.Aggregate((a, b) => a + b)) with
            {
                Nodes = [.. series.Nodes.Zip(pair.Value.Sums, ScoreOf)],
            }),
        ];

    public ValueList<AccuracyTest> Tests()
    {
        var isBaseline = Complete.ToLookup(pair => options.Baselines.Any(baseline => baseline.Name == pair.Key));
        return
        [
            .. from model in isBaseline[false]
            from baseline in isBaseline[true]
            let differences = model.Value.Losses - baseline.Value.Losses
            from horizon in options.Horizons.Index()
            let test = DieboldMariano.Test(differences.Row(horizon.Index).Span, horizon.Item)
            select new AccuracyTest(model.Key, baseline.Key, horizon.Item, test.Statistic, test.PValue),
        ];
    }

    public ValueList<BacktestForecasts> Forecasts()
    {
        var actual = options
            .Horizons.Select(horizon => options.KeepForecasts ? origins.At(series.ByNode, horizon).Transpose() : null)
            .ToArray();
        return
        [
            .. Complete.SelectMany(pair =>
                pair.Value.Kept.Select(
                    (kept, h) =>
                        new BacktestForecasts(
                            pair.Key,
                            options.Horizons[h],
                            origins.First,
                            actual[h]!,
                            kept[0].Transpose(),
                            kept[1].Transpose(),
                            kept[2].Transpose()
                        )
                )
            ),
        ];
    }

    private static BacktestScore ScoreOf(string name, Matrix sums)
    {
        ValueList<double> Mean(Sum total, Sum count = Sum.Values) =>
            new(Vectors.Create(sums.Rows, h => sums[h, (int)total] / sums[h, (int)count]));
        return new BacktestScore(name, [.. Mean(Sum.Squares).Select(Math.Sqrt)], Mean(Sum.Sizes), Mean(Sum.Pinball), Mean(Sum.Covered))
        {
            IntervalScore = Mean(Sum.IntervalScore),
            RoughCoverage = Mean(Sum.RoughCovered, Sum.Rough),
            CalmCoverage = Mean(Sum.CalmCovered, Sum.Calm),
        };
    }

    private static int[] Spells(ReadOnlySpan<double> values, Origins origins)
    {
        var roughness = new double[origins.Count];
        for (var i = 0; i < roughness.Length; i++)
        {
            double sum = 0, count = 0;
            for (var t = Math.Max(origins[i] - RecentChanges + 1, 1); t <= origins[i]; t++)
                if (Math.Abs(values[t] - values[t - 1]) is var change && !double.IsNaN(change))
                    (sum, count) = (sum + change, count + 1);
            roughness[i] = sum / count;
        }
        double[] sorted = [.. roughness.Where(double.IsFinite).DefaultIfEmpty().Order()];
        var (calm, rough) = (Vectors.Quantile(sorted, 0.2), Vectors.Quantile(sorted, 0.8));
        return Array.ConvertAll(roughness, size => size <= calm ? -1 : size >= rough ? 1 : 0);
    }

    /// <summary>Adds one node's forecasts at one horizon to a tally, and gives their squared errors.</summary>
    private double[] Score(FoldForecasts fold, int node, int index, Tally tally)
    {
        var (horizon, done) = (options.Horizons[index], fold.Origins.First - origins.First);
        var (size, spread, context) = (
            fold.Chain.Errors.Size(horizon, node),
            fold.Spreads[index],
            fold.Context.After(fold.Origins.First + horizon)
        );
        double[] Shifted(double error)
        {
            var values = fold.Forecasts[index].RowSpan(node).ToArray();
            Vectors.AddScaled(size * error, spread.Sizes.RowSpan(node), values);
            fold.Chain.Scale.Restore(node, context, values);
            spread.Pin(node, values);
            TensorPrimitives.Clamp<double>(values, options.Min ?? double.NegativeInfinity, options.Max ?? double.PositiveInfinity, values);
            return values;
        }

        var interval = fold.Chain.Errors.Calibration.Interval(horizon, options.Level);
        double[] point = Shifted(0), lower = Shifted(interval.Lower), upper = Shifted(interval.Upper), squares = new double[point.Length];
        var actual = series.ByNode.RowSpan(node).Slice(fold.Origins.First + horizon, point.Length);
        var sums = tally.Sums[node].RowSpan(index);
        for (var i = 0; i < actual.Length; i++)
        {
            if (double.IsNaN(actual[i] - point[i]))
                continue;
            var outside = Math.Max(lower[i] - actual[i], 0) + Math.Max(actual[i] - upper[i], 0);
            var (covered, spell) = (outside == 0 ? 1 : 0, spells[node][done + i]);
            squares[i] = (actual[i] - point[i]) * (actual[i] - point[i]);
            sums[(int)Sum.Values]++;
            sums[(int)Sum.Squares] += squares[i];
            sums[(int)Sum.Sizes] += Math.Abs(actual[i] - point[i]);
            sums[(int)Sum.Covered] += covered;
            sums[(int)Sum.IntervalScore] += upper[i] - lower[i] + 2 / (1 - options.Level) * outside;
            if (spell == 0)
                continue;
            sums[(int)(spell > 0 ? Sum.Rough : Sum.Calm)]++;
            sums[(int)(spell > 0 ? Sum.RoughCovered : Sum.CalmCovered)] += covered;
        }

        // The CRPS is twice the pinball loss averaged over all levels.
        for (var k = 0; k < Quantiles; k++)
        {
            var (level, loss) = ((k + 0.5) / Quantiles, 0.0);
            var quantile = Shifted(fold.Chain.Errors.Calibration.Quantile(horizon, level));
            for (var i = 0; i < actual.Length; i++)
                if (actual[i] - quantile[i] is var excess && !double.IsNaN(excess))
                    loss += excess * (level - 0.5) + Math.Abs(excess) / 2;
            sums[(int)Sum.Pinball] += 2.0 / Quantiles * loss;
        }
        foreach (var (values, kept) in new[] { point, lower, upper }.Zip(tally.Kept.ElementAtOrDefault(index) ?? []))
            values.CopyTo(kept.RowSpan(node)[done..]);
        return squares;
    }

    /// <summary>One model's totals.</summary>
    private sealed class Tally(int nodes, BacktestOptions options, int origins)
    {
        public int Origins { get; set; }

        /// <summary>For each node, one row per horizon and one column per <see cref="Sum"/>.</summary>
        public Matrix[] Sums { get; } =
        [.. Enumerable.Range(0, nodes).Select(_ => new Matrix(options.Horizons.Count, Enum.GetValues<Sum>().Length))];

        /// <summary>The squared errors summed over the nodes, with one row per horizon and one column per origin.</summary>
        public Matrix Losses { get; } = new(options.Horizons.Count, origins);

        /// <summary>For each horizon, the points and both ends, if they are to be kept.</summary>
        public Matrix[][] Kept { get; } =
            options.KeepForecasts
                ? [.. options.Horizons.Select(_ => new Matrix[] { new(nodes, origins), new(nodes, origins), new(nodes, origins) })]
                : [];
    }
}
