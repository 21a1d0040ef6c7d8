namespace GraphSupOU.Functional;

/// <summary>
/// A ridge regression of each node's past errors on the latest rows of all nodes, neighbours or not. It takes up what a VAR has over the
/// model, such as weather that crosses the network. A large network is seen through its leading factors, so the cost is linear in it.
/// </summary>
/// <param name="Horizons">The horizons at which it was fitted.</param>
/// <param name="Factors">The weights of the nodes in each factor, one factor to a row. In a small network each node is a factor.</param>
/// <param name="Centres">The training mean of each feature.</param>
/// <param name="Coefficients">For each horizon, one row per node and one column per feature; or null where it did not help.</param>
internal sealed record AllNodesCorrection(
    ValueList<int> Horizons,
    Matrix Factors,
    ValueList<double> Centres,
    ValueList<Matrix?> Coefficients
) : Correction
{
    /// <summary>The features of each factor: its last value, its last change, its recent mean, and the size of the last changes.</summary>
    public const int FeaturesPerFactor = 4;

    private const int RecentRows = 6;

    public override Matrix[] Apply(Matrix[] forecasts, Matrix z, Origins origins, IReadOnlyList<int> horizons, Graph graph)
    {
        var features = Features(Factors, z, origins).RowsLess(Centres);
        return Work.Map(horizons.Count, h =>
        {
            var (below, above, share) = Ladder.Between(Horizons, horizons[h]);
            var corrected = forecasts[h].Copy();
            foreach (var (rung, weight) in new[] { (below, 1 - share), (above, share) })
                if (weight > 0 && Coefficients[rung] is { } coefficients)
                    MatrixProduct.Add(weight * Fading(Horizons, horizons[h]), coefficients.View, features.View, corrected.View);
            return corrected;
        });
    }

    /// <summary>One row per feature and one column per origin.</summary>
    public static Matrix Features(Matrix factors, Matrix z, Origins origins)
    {
        var (last, change) = (origins.At(z, 0), origins.Change(z));
        Matrix[] blocks = [last, change, origins.Mean(z, RecentRows), change.Abs()];
        return Matrix.Stack(Array.ConvertAll(blocks, block => (factors * block).View));
    }
}
