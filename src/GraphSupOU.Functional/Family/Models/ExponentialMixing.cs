namespace GraphSupOU.Functional;

/// <summary>A sum of exponentials: m = Σ wᵢ/λᵢ and φ(x) = m⁻¹ Σ (wᵢ/λᵢ) e^(−λᵢx). With one term it is the graph OU process.</summary>
public sealed record ExponentialMixing : MixingMeasure
{
    private readonly RateAtoms atoms;

    internal ExponentialMixing(ValueList<double> rates, ValueList<double> weights)
    {
        var lives = Vectors.Create(rates.Count, i => weights[i] / rates[i]);
        (Rates, Weights, MeanInverseRate) = (rates, weights, Vectors.Sum(lives));
        atoms = new RateAtoms(rates, new(Vectors.Scaled(1 / MeanInverseRate, lives)));
    }

    /// <summary>The rates λᵢ.</summary>
    public ValueList<double> Rates { get; }

    /// <summary>The probabilities wᵢ.</summary>
    public ValueList<double> Weights { get; }

    /// <inheritdoc/>
    public override double MeanInverseRate { get; }

    internal override double TailIndex => double.PositiveInfinity;

    internal override ValueList<double> FewRates => Rates;

    internal override IEnumerable<KeyValuePair<string, double>> NamedValues =>
        Rates.Count == 1
            ? [new("rate", Rates[0])]
            : Enumerable
                .Range(0, Rates.Count)
                .OrderBy(i => Rates[i])
                .SelectMany(
                    (i, rank) =>
                        new KeyValuePair<string, double>[] { new($"rate{rank + 1}", Rates[i]), new($"weight{rank + 1}", Weights[i]) }
                );

    internal static Fin<MixingMeasure> Create(ValueList<double> rates, ValueList<double> weights) =>
        Check.Build<MixingMeasure>(
            () => new ExponentialMixing(rates, weights),
            [
                Check.That(
                    rates.Count == weights.Count,
                    $"There are {rates.Count} rates and {weights.Count} weights. Give one weight for each rate."
                ),
                .. rates.Select(rate => Check.Positive(rate, "Each rate")),
                CheckWeights(weights),
            ]
        );

    internal static Error? CheckWeights(ValueList<double> weights) =>
        Check.That(
            weights.All(weight => weight > 0) && Math.Abs(weights.Sum() - 1) < 1e-6,
            $"The weights must be above 0 and sum to 1, but are {weights}."
        );

    internal override RateAtoms Discretise(Resolution resolution) => atoms;

    internal override Func<SeededRandom, double> RateSampler(bool lasting) => atoms.Sampler(lasting);
}
