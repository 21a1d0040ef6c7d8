namespace GraphSupOU.Functional;

/// <summary>The first terms of (−K)⁻¹ = Σ_k (−cĀᵀ)ᵏ, in which term k is the influence that travels along k edges.</summary>
/// <param name="Sum">The sum of the terms.</param>
/// <param name="ErrorBound">|c|ⁿ/(1 − |c|) for n terms, which bounds the rest in the ∞-norm.</param>
public sealed record NeumannExpansion(Matrix Sum, double ErrorBound)
{
    /// <summary>The expansion for a graph and a network effect c.</summary>
    public static Fin<NeumannExpansion> Of(Graph graph, double networkEffect, int terms) =>
        from valid in Check.All(Drift.CheckEffect(networkEffect), Check.AtLeast(terms, 1, "The number of terms"))
        select new NeumannExpansion(
            new Drift(graph, networkEffect).PowerSeries(Enumerable.Repeat(1.0, terms)),
            Math.Pow(Math.Abs(networkEffect), terms) / (1 - Math.Abs(networkEffect))
        );
}
