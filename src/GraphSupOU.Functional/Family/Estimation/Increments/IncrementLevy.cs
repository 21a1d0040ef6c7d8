namespace GraphSupOU.Functional;

/// <summary>
/// Lévy moments for a fit to increments. If the model is right, the changes give the variance V best, since the error in the sample mean
/// does not touch them. If it is wrong, that V can be far from the series' own, and is then moved towards the V that the levels give.
/// </summary>
internal static class IncrementLevy
{
    /// <summary>
    /// The factor by which a path's variance may be expected to differ from the series'. Chance alone seldom makes it more.
    /// </summary>
    private const double Leeway = 1.15;

    public static Fit AddTo(Fit fit, TimeSeries series)
    {
        var (values, dynamics) = (Gaps.Filled(series), fit.Dynamics);
        var ofRow = fit.Observation.Propagator(dynamics, 0, 0);
        var changes = values.View.ColumnRange(1, series.Rows - 1).ToMatrix() - values.View.ColumnRange(0, series.Rows - 1).ToMatrix();
        var variance = Solve(ofRow - fit.Observation.Propagator(dynamics, 0, 1), MatrixProduct.Gram(changes.View, 1.0 / changes.Columns));

        var sample = SampleMoments.Of(series);
        var shown = ofRow - fit.Observation.PropagatorOfMean(dynamics, 0, series.Rows);
        var ratio = Vectors.Dot(shown.Data, variance.Data) / (Vectors.Dot(sample.Centred.Data, sample.Centred.Data) / series.Rows);
        var excess = ratio - Math.Clamp(ratio, 1 / Leeway, Leeway);
        if (excess != 0)
            variance = variance.Plus(excess / (ratio - 1), Solve(shown, 2 * sample.Variance()) - variance);
        return WhittleLevy.WithRepaired(fit, dynamics.LevyMomentsFor(sample.Mean, variance));
    }

    /// <summary>The V for which qV + Vqᵀ is what was seen.</summary>
    private static Matrix Solve(Matrix q, Matrix seen) => new LyapunovSolver(-1 * q, q.Diagonal().Average()).Solve(seen).Symmetrised();
}
