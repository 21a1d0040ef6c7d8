namespace GraphSupOU.Functional;

/// <summary>The parameters are the rates, then the weights if there are several, then each component's c if they have their own.</summary>
internal sealed record AtomicFamily(int Components, bool OwnEffects) : MixingFamily
{
    public override string Name =>
        OwnEffects ? $"pairs-{Components}"
        : Components == 1 ? "ou"
        : $"exponentials-{Components}";

    internal override bool HoldsEffects => OwnEffects;

    internal override Error? Problem =>
        Check.That(Components is >= 1 and <= 8, $"A fit takes from 1 to 8 components, but was given {Components}.");

    internal override ValueList<FamilyParameter> Parameters =>
        [
            .. Components == 1 ? [FamilyParameter.Rate("rate")] : Numbered("rate").Select(FamilyParameter.Rate),
            .. Components == 1
                ? []
                : Numbered("weight").Select(name => new FamilyParameter(name, 1e-12, 1 - 1e-12) { Scale = ParameterScale.Weight }),
            .. OwnEffects ? Numbered("c").Select(FamilyParameter.Effect) : [],
        ];

    internal override IEnumerable<double[]> Starts =>
        from fastest in new[] { 0.02, 0.1, 0.4, 1.5, 5 }
        from spread in Components == 1 ? [1.0] : new[] { 5.0, 40 }
        from slowShare in Components == 1 ? [1.0] : new[] { 1, 0.15 }
        from effect in OwnEffects ? [-0.6, 0.3] : new[] { 0.0 }
        let rates = Vectors.Create(Components, i => fastest * Math.Pow(spread, (i + 1.0 - Components) / Math.Max(Components - 2, 1)))
        let weights = Vectors.Create(Components, i => rates[i] * (i == Components - 1 ? 1 : slowShare))
        select (double[])
            [
                .. rates,
                .. Components == 1 ? [] : Vectors.Scaled(1 / weights.Sum(), weights),
                .. Enumerable.Repeat(effect, OwnEffects ? Components : 0),
            ];

    internal override MixingMeasure Build(ReadOnlySpan<double> values)
    {
        ValueList<double> rates = [.. values[..Components]],
            weights = Components == 1 ? [1] : [.. values.Slice(Components, Components)];
        var effects = values[^Components..].ToArray();
        return OwnEffects
            ? new PairMixing([.. rates.Select((rate, i) => new MixingPair(effects[i] * rate, rate, weights[i]))])
            : new ExponentialMixing(rates, weights);
    }

    internal override double[] InStandardOrder(double[] values)
    {
        var order = Enumerable.Range(0, Components).OrderBy(i => values[i]).ToArray();
        return Vectors.Create(values.Length, k => values[k / Components * Components + order[k % Components]]);
    }

    private IEnumerable<string> Numbered(string name) => Enumerable.Range(1, Components).Select(i => $"{name}{i}");
}
