namespace GraphSupOU.Functional;

/// <summary>How large a forecast's errors will be, and how they are spread.</summary>
/// <param name="Calibration">Their sizes and shapes at the horizons that the training rows could measure.</param>
/// <param name="Growth">How they grow beyond those.</param>
/// <param name="Residuals">A sample of one-step errors, one to a column, which keeps their tails and their dependence.</param>
internal sealed record ErrorLaw(ErrorCalibration Calibration, ErrorGrowth Growth, Matrix Residuals)
{
    /// <summary>The sample has about this many values, which is few enough to save, and no fewer and no more columns than these.</summary>
    private const int SampleValues = 300_000, FewestInSample = 200, MostInSample = 2000;

    /// <summary>How their size follows the conditions, or null if it is constant.</summary>
    public SizeModel? Adaptive { get; init; }

    /// <summary>
    /// The law of each forecast's error, as a function of the node. Its size is the scale that was measured at its horizon, times the
    /// growth beyond the last one measured, times the relative size that the conditions give. The doubt about any drift is added.
    /// </summary>
    /// <param name="history">The rows up to the last origin.</param>
    /// <param name="origins">The origins.</param>
    /// <param name="horizons">The horizons.</param>
    /// <param name="forecasts">The centred forecasts, with a matrix for each horizon.</param>
    /// <param name="graph">The network.</param>
    /// <param name="longestGap">The most rows by which a gap can lengthen a horizon.</param>
    public Func<int, NodeErrors> At(
        History history, Origins origins, ValueList<int> horizons, Matrix[] forecasts, Graph graph, int longestGap)
    {
        var relativeSizesOf = Adaptive?.RelativeSizes(new Conditions(Adaptive.Variance, history, origins, horizons, graph), forecasts);
        var (measured, everyHorizon) = (Calibration.Horizons, Enumerable.Range(0, horizons.Max() + longestGap + 1).ToArray());
        var rungs = Array.ConvertAll(everyHorizon, horizon => Ladder.Between(measured, horizon));
        var widenings = Array.ConvertAll(everyHorizon, horizon => Growth.Beyond(measured[^1], horizon));
        return node =>
        {
            // A node whose latest rows are missing is forecast from that much further back.
            var missing = history.RowsMissing(node, origins, longestGap);
            int[] effectiveHorizons = [.. from horizon in horizons from rows in missing select horizon + rows];
            double[] Interpolated(double[] atRungs) =>
                Array.ConvertAll(effectiveHorizons, h => double.Lerp(atRungs[rungs[h].Below], atRungs[rungs[h].Above], rungs[h].Share));
            var (sizes, relative) = (Interpolated([.. Calibration.Scales.Column(node)]), relativeSizesOf?.Invoke(node, missing));
            for (var i = 0; i < sizes.Length; i++)
                sizes[i] *= widenings[effectiveHorizons[i]] * (relative?[i] ?? 1);
            foreach (var drift in history.Adjustments.OfType<DriftingLevel>())
                sizes = Vectors.Create(sizes.Length, i => double.Hypot(sizes[i], drift.DoubtAfter(effectiveHorizons[i], node)));
            return new NodeErrors(sizes, probability => Interpolated(Calibration.Shape(probability)));
        };
    }

    /// <summary>The law for a row whose place in the day, week and year is unknown.</summary>
    public ErrorLaw WithoutCycles() =>
        Adaptive is null ? this : this with { Adaptive = Adaptive with { Variance = new(Adaptive.Variance.Nodes, [], null) } };

    /// <summary>The law of a predictor's past errors. Given the series' usual variance, their size follows the conditions.</summary>
    public static ErrorLaw Of(PastForecasts past, ErrorGrowth growth, SeasonalVariance? variance)
    {
        var (adaptive, errors) = variance is null ? (null, past.Errors()) : SizeModel.Of(variance, past);
        return new(ErrorCalibration.Of(past.Horizons, errors), growth, Sample(errors[0])) { Adaptive = adaptive };
    }

    /// <summary>Evenly spaced columns about their mean. An idle hour has no error, so columns without one are preferred.</summary>
    private static Matrix Sample(Matrix errors)
    {
        const int FewestWhole = 50;
        var sums = errors.WeightedRows(Vectors.Create(errors.Rows, _ => 1));
        int[] all = [.. Enumerable.Range(0, errors.Columns)];
        var usable = Array.FindAll(all, i => !double.IsNaN(sums[i])) is { Length: >= FewestWhole } whole ? whole : all;
        double Next(int node, int i) => errors.RowSpan(node)[i..].IndexOfAnyExcept(double.NaN) is >= 0 and var k ? errors[node, i + k] : 0;
        var count = Math.Min(usable.Length, Math.Clamp(SampleValues / errors.Rows, FewestInSample, MostInSample));
        var picks = new TimeBlock(0, usable.Length).Split(count);
        var sample = Matrix.Create(errors.Rows, count, (node, i) => Next(node, usable[picks[i].Start]));
        return sample.RowsLess(sample.RowMeans());
    }
}

/// <summary>The laws of one node's errors, one for each forecast.</summary>
/// <param name="sizes">The root mean square of each error.</param>
/// <param name="shape">A quantile of each error over its size.</param>
internal sealed class NodeErrors(double[] sizes, Func<double, double[]> shape)
{
    public double[] Sizes => sizes;

    public double[] Quantile(double probability)
    {
        var errors = shape(probability);
        TensorPrimitives.Multiply<double>(errors, sizes, errors);
        return errors;
    }
}
