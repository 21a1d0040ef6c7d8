namespace GraphSupOU.Functional;

/// <summary>The way from a series' own units to the centred values that a predictor works on, and back.</summary>
/// <param name="Adjustments">The transforms and removed parts, in order.</param>
/// <param name="Mean">Each node's mean after them.</param>
internal sealed record ModelScale(ValueList<Adjustment> Adjustments, ValueList<double> Mean)
{
    /// <summary>Adjusted values, with one row per node, less the mean.</summary>
    public Matrix Centre(Matrix values) => Centre(values, Mean);

    public static Matrix Centre(Matrix values, ValueList<double> mean)
    {
        var centred = new Matrix(values.Rows, values.Columns);
        Work.For(values.Rows, node => Vectors.Affine(1, values.RowSpan(node), -mean[node], centred.RowSpan(node)));
        return centred;
    }

    /// <summary>
    /// Adds to consecutive values of one node the seasons, and whatever else was subtracted since the last change of units.
    /// </summary>
    public void AddSeasons(int node, AdjustmentContext context, Span<double> values)
    {
        for (var i = Adjustments.Count - 1; i >= 0 && Adjustments[i].IsAdditive; i--)
            Adjustments[i].Undo(node, context, values);

        // A gap in a covariate leaves that part unknown.
        if (double.IsNaN(Vectors.Sum(values)))
            GapFilling.Interpolate(values);
    }

    /// <summary>Turns consecutive centred values of one node into the original units, in place.</summary>
    public void Restore(int node, AdjustmentContext context, Span<double> values)
    {
        Vectors.Affine(1, values, Mean[node], values);
        for (var i = Adjustments.Count - 1; i >= 0; i--)
            Adjustments[i].Undo(node, context, values);
    }
}

/// <summary>
/// A forecast as a chain of parts, each of which can be swapped alone: the series is brought to a scale, predicted, corrected,
/// given intervals by an error law, and brought back.
/// </summary>
internal sealed record ForecastChain(ModelScale Scale, Predictor Predictor, ValueList<Correction> Corrections, ErrorLaw Errors, Graph Graph)
{
    /// <summary>The corrected forecasts of a centred series: for each horizon, one row per node and one column per origin.</summary>
    public Matrix[] Predict(Matrix z, Origins origins, IReadOnlyList<int> horizons) =>
        Corrections.Aggregate(
            Predictor.PredictAll(z, origins, horizons),
            (forecasts, correction) => correction.Apply(forecasts, z, origins, horizons, Graph)
        );

    /// <summary>How uncertain those forecasts are at each horizon, given the centred series with its gaps.</summary>
    public Spread[] Spreads(Matrix seen, AdjustmentContext context, Origins origins, IReadOnlyList<int> horizons, Matrix[] forecasts) =>
        Errors.Adaptive is { } sizes
            ? sizes.Predict(new Conditions(sizes.Habits, seen, Scale, context, origins, horizons.Max(), Graph), horizons, forecasts)
            : [.. Enumerable.Repeat(Spread.Constant(seen.Rows, origins.Count), horizons.Count)];
}
