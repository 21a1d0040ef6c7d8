namespace GraphSupOU.Functional;

/// <summary>The paper's loss: the mean over the lags of (l̂(h) − φ((1 + c·a*)·hΔ))².</summary>
internal sealed class RadiusLoss
{
    private readonly double[] times;
    private readonly double[] observed;
    private readonly Graph graph;

    private RadiusLoss(SpectralRadii radii, Graph graph, int lags)
    {
        var kept = Enumerable.Range(0, lags).Where(h => !double.IsNaN(radii.Values[h])).ToArray();
        times = Array.ConvertAll(kept, h => (h + 1) * radii.Source.Delta);
        observed = Array.ConvertAll(kept, h => radii.Values[h]);
        this.graph = graph;
    }

    /// <summary>The number of lags that have an eigenvalue.</summary>
    public int Count => times.Length;

    public static Fin<RadiusLoss> Of(SpectralRadii radii, Graph graph, int lags) =>
        from valid in Check.All(
            Check.That(
                lags >= 1 && lags <= radii.Values.Count,
                $"The loss can use from 1 to the {radii.Values.Count} lags that were computed, but was asked for {lags}. Compute more lags first."
            )
        )
        let loss = new RadiusLoss(radii, graph, lags)
        from usable in Check.All(
            Check.That(
                loss.Count > 0,
                "no-real-eigenvalue",
                $"None of the first {lags} lags has a real eigenvalue. Use the modulus instead."
            )
        )
        select loss;

    /// <summary>The errors, scaled so that their squares sum to the loss.</summary>
    public double[] Residuals(Candidate? candidate)
    {
        if (candidate is null)
            return Vectors.Scaled(double.NaN, times);
        var errors = candidate.Mixing.Autocorrelations(Drift.SmoothestRate(graph, candidate.NetworkEffect), times);
        Vectors.AddScaled(-1, observed, errors);
        Vectors.Scale(1 / Math.Sqrt(Count), errors);
        return errors;
    }

    public double At(Candidate? candidate) => Minimiser.SumOfSquares(Residuals(candidate));
}
