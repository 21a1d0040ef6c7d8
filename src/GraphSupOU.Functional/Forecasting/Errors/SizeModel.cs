namespace GraphSupOU.Functional;

/// <summary>The size of each error relative to the usual at its node and horizon, as exp(b·x) for the <see cref="Conditions"/> x.</summary>
/// <param name="Variance">What the conditions are measured against.</param>
/// <param name="Horizons">The horizons at which it was fitted.</param>
/// <param name="Coefficients">The b that all nodes share, with one row per horizon.</param>
internal sealed record SizeModel(SeasonalVariance Variance, ValueList<int> Horizons, Matrix Coefficients)
{
    /// <summary>No size is more than e⁴, about 55, times the usual or less than its inverse.</summary>
    private const double MostLog = 4;

    /// <summary>A dozen coefficients gain nothing from more errors than this.</summary>
    private const int MostErrors = 40_000;

    /// <summary>
    /// The relative size of each forecast's error, as a function of the node and of the rows that it has been missing at each origin,
    /// which lengthen the horizon.
    /// </summary>
    public Func<int, int[], double[]> RelativeSizes(Conditions conditions, Matrix[] forecasts)
    {
        var weights = conditions.Horizons.Select(WeightsAt).ToArray();
        return (node, missing) =>
        {
            double[] LogSizes(Matrix features, int h)
            {
                var logs = features.WeightedRows(weights[h]);
                for (var i = 0; i < missing.Length; i++)
                    if (missing[i] > 0)
                        logs[i] = Vectors.Dot([.. features.Column(i)], WeightsAt(conditions.Horizons[h] + missing[i]));
                return logs;
            }
            var sizes = Matrix.FromRows([.. conditions.Features(node, forecasts).Select(LogSizes)]).Data;
            TensorPrimitives.Clamp<double>(sizes, -MostLog, MostLog, sizes);
            TensorPrimitives.Exp<double>(sizes, sizes);
            return sizes;
        };
    }

    /// <summary>The model of some past errors; and those errors over their relative size, with NaN at idle hours.</summary>
    public static (SizeModel?, Matrix[]) Of(SeasonalVariance variance, PastForecasts past)
    {
        var errors = Array.ConvertAll(past.Errors(), past.Folds.OutOfSample);
        var conditions = new Conditions(variance, past.Rows.History, past.Origins, past.Horizons, past.Rows.Graph);
        var idleLevelsOf = variance.Idle is { } idle
            ? ForecastLimits.IdleLevels(idle, past.Rows.History, past.Origins, past.Horizons)
            : null;
        var samples = Samples(conditions, past, errors, idleLevelsOf);
        var coefficients = Work.Map(samples.Length, h => SizeRegression.Fit(samples[h]), "sizing errors");
        var model = new SizeModel(variance, past.Horizons, Matrix.FromRows(coefficients));

        var (sizesOf, count) = (model.RelativeSizes(conditions, past.Forecasts), past.Origins.Count);
        Work.For(past.Rows.Graph.Size, node =>
        {
            var (sizes, idleLevels) = (sizesOf(node, []), idleLevelsOf?.Invoke(node));
            for (var h = 0; h < errors.Length; h++)
                for (var i = 0; i < count; i++)
                    errors[h].Data[node * count + i] /= IdleHours.IsFree(idleLevels, h * count + i) ? sizes[h * count + i] : double.NaN;
        });
        return (model, errors);
    }

    /// <summary>For each horizon, the features and the relative size of some errors, a column each in the order of time.</summary>
    private static Matrix[] Samples(Conditions conditions, PastForecasts past, Matrix[] errors, Func<int, double[]?>? idleLevelsOf)
    {
        // Each node gives every so many of its origins, starting from a place set by its values and not by its rank among the nodes.
        var (nodes, count) = (past.Rows.Graph.Size, past.Origins.Count);
        var stride = Math.Clamp((int)((long)nodes * count / MostErrors) | 1, 1, Math.Max(count / (2 * Folds.Count), 1));
        stride += stride % 3 == 0 ? 2 : 0;
        var taken = Math.Max(count / stride, 1);
        var ranks = NodeNames.Ranks(past.Rows.Graph.Order);
        var samples = Work.Map(errors.Length, _ => new Matrix(Conditions.Count + 1, taken * nodes));
        Work.For(nodes, node =>
        {
            var start = TensorPrimitives.IndexOfMax<double>(past.Rows.Filled.RowSpan(node)) % Math.Min(stride, count);
            var idleLevels = idleLevelsOf?.Invoke(node);
            foreach (var (h, features) in conditions.Features(node, past.Forecasts).Index())
            {
                // An idle hour says nothing about sizes, and stays a column of zeros, which has no weight.
                var (sizes, sample) = (new double[count], samples[h].Data);
                TensorPrimitives.Abs<double>(errors[h].RowSpan(node), sizes);
                var usual = sizes.Average();
                for (var i = 0; i < count; i++)
                    sizes[i] /= usual;
                for (var k = 0; k <= Conditions.Count && usual > 0; k++)
                {
                    var row = k < Conditions.Count ? features.RowSpan(k) : sizes;
                    for (int j = 0, i = start; j < taken; j++, i += stride)
                        if (IdleHours.IsFree(idleLevels, h * count + i))
                            sample[(k * nodes + ranks[node]) * taken + j] = row[i];
                }
            }
        });

        // They were written node by node, so that threads keep apart, and are now put in the order of time.
        Work.For(samples.Length * (Conditions.Count + 1), () => new double[taken * nodes], (index, byNode) =>
        {
            var (data, offset) = (samples[index % samples.Length].Data, index / samples.Length * byNode.Length);
            Array.Copy(data, offset, byNode, 0, byNode.Length);
            new MatrixView(byNode, 0, nodes, taken, taken, 1).CopyTo(new(data, offset, nodes, taken, 1, nodes));
        });
        return samples;
    }

    /// <summary>Beyond the last horizon that was fitted, what was seen at the origin fades, and the place in the season does not.</summary>
    private double[] WeightsAt(int horizon)
    {
        var (below, above, share) = Ladder.Between(Horizons, horizon);
        var fading = Math.Min(1, (double)Horizons[^1] / horizon);
        return Vectors.Create(Conditions.Count, k =>
            double.Lerp(Coefficients[below, k], Coefficients[above, k], share) * (k is > 0 and <= Conditions.OfOrigin ? fading : 1));
    }
}
