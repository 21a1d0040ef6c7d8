namespace GraphSupOU.Functional;

/// <summary>Running totals of each model's errors. A value that is missing is not scored.</summary>
internal sealed class BacktestScores(TimeSeries series, BacktestOptions options)
{
    private const int Quantiles = 20;
    private const int Values = 0,
        Squares = 1,
        Sizes = 2,
        Pinball = 3,
        Covered = 4;
    private readonly OrderedDictionary<string, (int Origins, Matrix Sums)> totals = [];

    public void Add(FoldForecasts fold)
    {
        Matrix OfNode(int node) => new(options.Horizons.Count, 5, [.. options.Horizons.SelectMany((_, h) => Score(fold, node, h))]);
        var sums = Work.Map(series.Nodes.Count, OfNode).Aggregate((a, b) => a + b);
        totals[fold.Name] = totals.TryGetValue(fold.Name, out var before)
            ? (before.Origins + fold.Origins.Count, before.Sums + sums)
            : (fold.Origins.Count, sums);
    }

    /// <summary>The scores of the models that forecast from every origin.</summary>
    public ValueList<BacktestScore> Finish(int origins) =>
        [
            .. totals
                .Where(pair => pair.Value.Origins == origins)
                .Select(pair =>
                {
                    var sums = pair.Value.Sums;
                    ValueList<double> Mean(int column) => new(Vectors.Create(sums.Rows, h => sums[h, column] / sums[h, Values]));
                    return new BacktestScore(pair.Key, [.. Mean(Squares).Select(Math.Sqrt)], Mean(Sizes), Mean(Pinball), Mean(Covered));
                }),
        ];

    private double[] Score(FoldForecasts fold, int node, int index)
    {
        int horizon = options.Horizons[index],
            first = fold.Origins.First + horizon;
        var size = fold.Chain.Errors.Size(horizon, node);
        double[] Shifted(double error)
        {
            var values = fold.Forecasts[index].RowSpan(node).ToArray();
            Vectors.Affine(1, values, size * error, values);
            fold.Chain.Scale.Restore(node, fold.Context.After(first), values);
            return values;
        }

        var interval = fold.Chain.Errors.Calibration.Interval(horizon, options.Level);
        double[] sums = new double[5],
            point = Shifted(0),
            lower = Shifted(interval.Lower),
            upper = Shifted(interval.Upper);
        var actual = series.ByNode.RowSpan(node).Slice(first, point.Length);
        for (var i = 0; i < actual.Length; i++)
        {
            var error = actual[i] - point[i];
            if (!double.IsNaN(actual[i]))
                Vectors.AddScaled(1, [1, error * error, Math.Abs(error), 0, lower[i] <= actual[i] && actual[i] <= upper[i] ? 1 : 0], sums);
        }

        // The CRPS is twice the pinball loss averaged over all levels.
        for (var k = 0; k < Quantiles; k++)
        {
            var level = (k + 0.5) / Quantiles;
            var quantile = Shifted(fold.Chain.Errors.Calibration.Quantile(horizon, level));
            for (var i = 0; i < actual.Length; i++)
                if (actual[i] - quantile[i] is var excess && !double.IsNaN(excess))
                    sums[Pinball] += 2.0 / Quantiles * excess * (excess < 0 ? level - 1 : level);
        }
        return sums;
    }
}
