namespace GraphSupOU.Functional;

/// <summary>The paper's loss on a grid. A long flat valley means that α and c are hard to tell apart.</summary>
/// <param name="Alphas">The values of α.</param>
/// <param name="NetworkEffects">The values of c.</param>
/// <param name="Loss">One row for each α and one column for each c.</param>
public sealed record LossSurface(ValueList<double> Alphas, ValueList<double> NetworkEffects, Matrix Loss)
{
    internal static Fin<LossSurface> Of(SpectralRadii radii, Graph graph, ValueList<double> alphas, ValueList<double> effects, int lags) =>
        from valid in Check.All([
            .. effects.Select(Drift.CheckEffect),
            Limits.CheckCells((double)alphas.Count * effects.Count, "The surface", "Use a coarser grid."),
        ])
        from measures in alphas.Select(alpha => MixingMeasure.Gamma(alpha)).Collect()
        from aligned in graph.AlignTo(radii.Source.Nodes)
        from loss in RadiusLoss.Of(radii, aligned, lags)
        select new LossSurface(
            alphas,
            effects,
            Matrix.Create(alphas.Count, effects.Count, (i, j) =>
                loss.At(new Candidate(measures[i], effects[j], new Observation(1, Sampling.Point)))
            )
        );
}
