using System.Numerics;

namespace GraphSupOU.Functional;

/// <summary>
/// A weighted mixture of measures. Its autocorrelation is the mean of theirs, weighted by their shares of the mean life m.
/// </summary>
public sealed record MixtureMixing : MixingMeasure
{
    /// <summary>Each measure's share of the variance.</summary>
    private readonly ValueList<double> shares;

    internal MixtureMixing(ValueList<MixingMeasure> measures, ValueList<double> weights)
    {
        var lives = Vectors.Create(measures.Count, i => weights[i] * measures[i].MeanInverseRate);
        Measures = measures;
        Weights = weights;
        MeanInverseRate = Vectors.Sum(lives);
        shares = new(Vectors.Scaled(1 / MeanInverseRate, lives));
    }

    /// <summary>The measures.</summary>
    public ValueList<MixingMeasure> Measures { get; }

    /// <summary>The probability that a shock's rate comes from each.</summary>
    public ValueList<double> Weights { get; }

    /// <inheritdoc/>
    public override double MeanInverseRate { get; }

    internal override IEnumerable<KeyValuePair<string, double>> NamedValues =>
        Measures is [GammaMixing slow, ExponentialMixing { Rates: [var quick] }]
            ? [.. slow.NamedValues, new("quick-rate", quick), new("quick-weight", Weights[1])]
            : [];

    internal override double TailIndex => Measures.Min(measure => measure.TailIndex);

    internal override ValueList<double>? FewRates =>
        Measures.All(measure => measure.FewRates is not null) ? [.. Measures.SelectMany(measure => measure.FewRates!)] : null;

    internal override double? OwnNetworkEffect =>
        Measures.All(measure => measure.OwnNetworkEffect is not null)
            ? Measures.Zip(shares, (measure, share) => share * measure.OwnNetworkEffect).Sum()
            : null;

    internal static Fin<MixingMeasure> Create(ValueList<MixingMeasure> measures, ValueList<double> weights) =>
        Check.Build<MixingMeasure>(
            () => new MixtureMixing(measures, weights),
            Check.That(
                measures.Count == weights.Count,
                $"There are {measures.Count} measures and {weights.Count} weights. Give one weight for each."
            ),
            ExponentialMixing.CheckWeights(weights)
        );

    internal override Complex Autocorrelation(Complex time) =>
        Measures.Zip(shares, (measure, share) => share * measure.Autocorrelation(time)).Aggregate(Complex.Add);

    internal override double[] Autocorrelations(double scale, ReadOnlySpan<double> times)
    {
        var sum = new double[times.Length];
        for (var i = 0; i < Measures.Count; i++)
            Vectors.AddScaled(shares[i], Measures[i].Autocorrelations(scale, times), sum);
        return sum;
    }

    internal override void AddHopChances(double time, double weight, Span<double> chances)
    {
        for (var i = 0; i < Measures.Count; i++)
            Measures[i].AddHopChances(time, weight * shares[i], chances);
    }

    internal override RateAtoms Discretise(Resolution resolution)
    {
        var atoms = Measures.Select(measure => measure.Discretise(resolution)).ToArray();
        return new RateAtoms(
            [.. atoms.SelectMany(own => own.Rates)],
            [.. atoms.SelectMany((own, i) => Vectors.Scaled(shares[i], own.Shares.Span))]
        );
    }

    internal override Func<SeededRandom, double> RateSampler(bool lasting)
    {
        var samplers = Measures.Select(measure => measure.RateSampler(lasting)).ToArray();
        var chances = lasting ? shares : Weights;
        return random =>
        {
            var chosen = 0;
            for (var left = random.NextDouble() - chances[0]; left > 0 && chosen < samplers.Length - 1; left -= chances[chosen])
                chosen++;
            return samplers[chosen](random);
        };
    }

    /// <summary>One part, unless some of the measures hold network effects of their own.</summary>
    internal override IReadOnlyList<MixingPart> Parts(double networkEffect)
    {
        MixingPart[] parts =
        [
            .. Measures.SelectMany(
                (measure, i) => measure.Parts(networkEffect).Select(part => part with { Weight = Weights[i] * part.Weight })
            ),
        ];
        return parts.All(part => part.NetworkEffect == networkEffect) ? base.Parts(networkEffect) : parts;
    }
}
