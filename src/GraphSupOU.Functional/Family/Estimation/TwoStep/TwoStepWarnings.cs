namespace GraphSupOU.Functional;

/// <summary>The known limits of the paper's estimator, each reported when it applies.</summary>
internal static class TwoStepWarnings
{
    public static IEnumerable<Warning> For(Fit fit, SpectralRadii radii, int lags, int usableLags, int parameters, bool effectFromMatrices)
    {
        var radius = fit.Graph.SpectralRadius;
        if (effectFromMatrices)
            yield return new(
                WarningCodes.CFromMatrices,
                radius == 0
                    ? "The graph has no cycle, so a* = 0 and the eigenvalues say nothing of c. It was taken from the whole matrices R(h)."
                    : "For this family the eigenvalues fix only the products of the rates with (1 + c·a*). Those were held, and c was taken from the whole matrices R(h)."
            );
        else if (radius > 0)
            yield return new(
                WarningCodes.GraphOnlyThroughRadius,
                $"This estimator sees the graph only through a* = {Wording.Number(radius)}, which is 1 for every undirected graph with an edge. Another graph would give the same c, so it is no evidence that this one matters."
            );
        if (fit.NetworkEffect > 0 && radius > 0)
            yield return new(
                WarningCodes.PositiveC,
                "The loss matches the true spectral radius only for c ≤ 0, so this positive estimate is no evidence of a positive c. The Whittle estimator finds the sign."
            );
        if (usableLags < lags)
            yield return new(
                WarningCodes.LagsLeftOut,
                "Some lags have no real eigenvalue and were left out of the loss. The modulus uses every lag."
            );
        if (usableLags < parameters)
            yield return new(
                WarningCodes.NotIdentified,
                $"{usableLags} lags cannot determine {parameters} parameters: many values fit equally well. Use more lags."
            );
        if (radii.Source.Shrinkage > 0)
            yield return new(
                WarningCodes.Shrinkage,
                "Shrinkage changes the eigenvalues of R(h) when nodes are correlated, and so biases the estimates. The Whittle estimator needs none."
            );

        // The eigenvalues of pure noise fill a disc of radius √(d/N).
        if (
            radii.Series?.Rows is { } rows
            && fit.Graph.Size > 1
            && Math.Sqrt((double)fit.Graph.Size / rows) is var floor
            && (fit.Mixing.Memory == MemoryClass.ShortMemory || radii.Values.Take(lags).Any(value => value < 3 * floor))
        )
            yield return new(
                WarningCodes.EigenvalueBias,
                $"The largest of {fit.Graph.Size} noisy eigenvalues is biased upwards: noise alone gives about {floor.ToString("0.00", System.Globalization.CultureInfo.InvariantCulture)}. "
                    + "That makes the memory look longer than it is, most of all when it is short. The Whittle estimator has no such bias."
            );
    }
}
