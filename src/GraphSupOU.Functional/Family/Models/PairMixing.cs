namespace GraphSupOU.Functional;

/// <summary>One atom of a measure on pairs: shocks that evolve by Q = −(θ₂I + θ₁Āᵀ).</summary>
/// <param name="Network">θ₁, which is smaller in size than θ₂.</param>
/// <param name="Momentum">θ₂, the rate at which a node's own value fades.</param>
/// <param name="Weight">The atom's probability.</param>
public sealed record MixingPair(double Network, double Momentum, double Weight);

/// <summary>A discrete measure on pairs (θ₁, θ₂). Its m and φ are those of θ₂ alone.</summary>
public sealed record PairMixing : MixingMeasure
{
    private readonly ExponentialMixing momentum;

    internal PairMixing(ValueList<MixingPair> atoms) =>
        (Atoms, momentum) = (
            atoms,
            new ExponentialMixing([.. atoms.Select(pair => pair.Momentum)], [.. atoms.Select(pair => pair.Weight)])
        );

    /// <summary>The pairs and their weights.</summary>
    public ValueList<MixingPair> Atoms { get; }

    /// <inheritdoc/>
    public override double MeanInverseRate => momentum.MeanInverseRate;

    /// <summary>The mean of θ₁/θ₂, weighted by each pair's share of m. It stands for c in a model or fit with this measure.</summary>
    public double MeanNetworkEffect => Parts(0).Sum(part => part.Mass * part.NetworkEffect) / MeanInverseRate;

    internal override double TailIndex => double.PositiveInfinity;

    internal override ValueList<double> FewRates => momentum.Rates;

    internal override double? OwnNetworkEffect => MeanNetworkEffect;

    internal override IEnumerable<KeyValuePair<string, double>> NamedValues =>
        momentum.NamedValues.Concat(
            Atoms.OrderBy(pair => pair.Momentum).Select((pair, rank) => KeyValuePair.Create($"c{rank + 1}", pair.Network / pair.Momentum))
        );

    internal static Fin<MixingMeasure> Create(ValueList<MixingPair> pairs) =>
        Check.Build<MixingMeasure>(
            () => new PairMixing(pairs),
            [
                .. pairs.Select(pair =>
                    Check.That(
                        Math.Abs(pair.Network) < pair.Momentum && double.IsFinite(pair.Momentum),
                        $"Each pair needs theta2 > |theta1|, but one has theta1 = {pair.Network} and theta2 = {pair.Momentum}."
                    )
                ),
                ExponentialMixing.CheckWeights([.. pairs.Select(pair => pair.Weight)]),
            ]
        );

    internal override RateAtoms Discretise(Resolution resolution) => momentum.Discretise(resolution);

    internal override Func<SeededRandom, double> RateSampler(bool lasting) => momentum.RateSampler(lasting);

    internal override IReadOnlyList<MixingPart> Parts(double networkEffect) =>
        [.. Atoms.Select(pair => new MixingPart(pair.Weight, pair.Network / pair.Momentum, new ExponentialMixing([pair.Momentum], [1])))];
}
