namespace GraphSupOU.Functional;

/// <summary>
/// A regression of the model's past errors on the last few rows at each node and its neighbours. It takes up what a supOU process cannot
/// express: a smooth start to the autocorrelation, a node unlike the rest, a neighbour that leads. Each node's coefficients are shrunk
/// towards the common ones, and those towards zero, as far as cross-validation within the training rows says.
/// </summary>
/// <param name="Horizons">The horizons at which it was fitted.</param>
/// <param name="Coefficients">For each of them, one row per node and one column per feature.</param>
internal sealed record LocalCorrection(ValueList<int> Horizons, ValueList<Matrix> Coefficients) : Correction
{
    /// <summary>
    /// The ridge of a thousandth keeps the weight of a feature as large as the errors below about √1000. A forecast with a larger
    /// weight has faded to next to nothing, and the regression is scaling it up again.
    /// </summary>
    private const double FadedWeight = 30;

    public override Matrix[] Apply(Matrix[] forecasts, Matrix z, Origins origins, IReadOnlyList<int> horizons, Graph graph)
    {
        var features = new LocalFeatures(z, origins, graph, Coefficients[0].Columns);
        Matrix Corrected(int h)
        {
            var (weights, featuresOf) = (Fading(Horizons, horizons[h]) * WeightsAt(horizons[h]), features.With(forecasts[h]));
            var corrected = forecasts[h].Copy();
            for (var node = 0; node < z.Rows; node++)
                foreach (var (k, feature) in featuresOf(node).Index())
                    Vectors.AddScaled(weights[node, k], feature.Data.AsSpan(feature.Offset, origins.Count), corrected.RowSpan(node));
            return corrected;
        }
        return Work.Map(horizons.Count, Corrected, "applying corrections");
    }

    /// <summary>
    /// The coefficients between two fitted horizons. Those that scale up a faded forecast would explode on the larger forecast of an
    /// earlier horizon, so such a node keeps those of the horizon below.
    /// </summary>
    private Matrix WeightsAt(int horizon)
    {
        var (below, above, share) = Ladder.Between(Horizons, horizon);
        var (earlier, later) = (Coefficients[below], Coefficients[above]);
        var weights = ((1 - share) * earlier).Plus(share, later);
        for (var node = 0; node < weights.Rows; node++)
            if (
                Math.Max(Math.Abs(later[node, LocalFeatures.OwnForecast]), Math.Abs(later[node, LocalFeatures.ForecastAround]))
                > FadedWeight
            )
                earlier.RowSpan(node).CopyTo(weights.RowSpan(node));
        return weights;
    }
}
