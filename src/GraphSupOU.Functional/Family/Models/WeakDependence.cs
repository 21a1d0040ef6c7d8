namespace GraphSupOU.Functional;

/// <summary>The ζ-weak dependence of a model, on which the GMM estimator's normal limit rests.</summary>
internal static class WeakDependence
{
    /// <summary>ζ(r): the root mean square of what the shocks older than r add to the process.</summary>
    public static double Coefficient(SupOUModel model, double lag)
    {
        var (dynamics, time) = (model.Dynamics, Math.Abs(lag));
        var level = dynamics.Sum(i => dynamics.PartAutocorrelation(i, time) * new Matrix(model.Graph.Size, 1, PartMean(model, i)));
        return Math.Sqrt(
            Math.Max(dynamics.Parts.Select((_, i) => OldVariance(model, i, time)).Sum(), 0) + Minimiser.SumOfSquares(level.Data)
        );
    }

    /// <summary>
    /// An upper bound on ζ(r), from ‖exp(Ks)‖ ≤ C·e^(−ρs). On an undirected graph ρ is the slowest mode's rate and C² the ratio of the
    /// largest degree to the smallest; on a directed one ρ = 1 − |c| and C² = d.
    /// </summary>
    public static double Bound(SupOUModel model, double lag)
    {
        var (graph, parts) = (model.Graph, model.Dynamics.Parts);
        var degrees = Vectors
            .Create(graph.Size, i => Vectors.Sum(graph.Adjacency.RowSpan(i)))
            .Where(degree => degree > 0)
            .DefaultIfEmpty(1)
            .ToArray();
        double SlowestRate(int i) => graph.IsDirected ? 1 - Math.Abs(parts[i].NetworkEffect) : model.Dynamics.Drifts[i].SlowestRate;
        double Faded(int i, double time) => parts[i].Mixing.Autocorrelation(time * SlowestRate(i));
        var variance = parts.Select((_, i) => Faded(i, 2 * lag) * model.PartVariances[i].Diagonal().Sum()).Sum();
        var level = parts.Select((_, i) => Faded(i, lag) * Vectors.Norm(PartMean(model, i))).Sum();
        return Math.Sqrt((graph.IsDirected ? graph.Size : degrees.Max() / degrees.Min()) * (variance + level * level));
    }

    /// <summary>
    /// Whether ζ falls fast enough for a normal limit when the shocks have 4 + δ moments, for δ &gt; 0. For Gamma mixing that is
    /// (α − 1)/2 &gt; (1 + 1/δ)(3 + δ)/(2 + δ), which no α ≤ 3 meets. It always holds for sums of exponentials.
    /// </summary>
    public static bool AllowsNormalLimit(MixingMeasure mixing, double extraMoments) =>
        extraMoments > 0 && (mixing.TailIndex - 1) / 2 > (1 + 1 / extraMoments) * (1 + 1 / (2 + extraMoments));

    private static double[] PartMean(SupOUModel model, int part) =>
        Vectors.Scaled(model.Dynamics.Parts[part].Mass, model.Dynamics.Drifts[part].NegativeInverse.Times(model.Levy.Mean.Span));

    /// <summary>tr ∫ θ⁻¹·exp(θKr)·P·exp(θKᵀr) π(dθ), which in the modes is a sum over φ((κⱼ + κₖ)r).</summary>
    private static double OldVariance(SupOUModel model, int index, double time)
    {
        var (part, drift, variance) = (model.Dynamics.Parts[index], model.Dynamics.Drifts[index], model.PartVariances[index]);
        if (model.Graph.IsDirected)
        {
            var atoms = part.Mixing.Discretise(Resolution.Exact(4 * time) with { Refinement = drift.Refinement });
            return atoms
                .Rates.Select((rate, i) => atoms.Shares[i] * drift.Exponential(rate * time).Sandwich(variance).Diagonal().Sum())
                .Sum();
        }
        var modes = model.Graph.Modes!;
        var weights = modes.ToModes.Sandwich(variance);
        TensorPrimitives.Multiply(weights.Data, MatrixProduct.Gram(modes.ToNodes.View.Transposed).Data, weights.Data);
        var rates = drift.ModeRates;
        double OfMode(double rate, int j) =>
            Vectors.Dot(weights.RowSpan(j), part.Mixing.Autocorrelations(time, Array.ConvertAll(rates, other => rate + other)));
        return rates.Select(OfMode).Sum();
    }
}
