namespace GraphSupOU.Functional;

/// <summary>Stands for a choice among families, and cannot be searched itself.</summary>
internal sealed record AutoFamily : MixingFamily
{
    public static ValueList<MixingFamily> Candidates => [GammaRate, OrnsteinUhlenbeck, Exponentials(2), Exponentials(3)];

    public override string Name => "auto";

    internal override ValueList<FamilyParameter> Parameters => [];

    internal override IEnumerable<double[]> Starts => [];

    internal override Error Problem =>
        CodedError.Invalid("Only the Whittle estimator can choose the mixing family. Name one, such as gamma.");

    internal override MixingMeasure? Build(ReadOnlySpan<double> values) => null;
}

internal sealed record GammaFamily(bool FreeRate, double AlphaMax = 100) : MixingFamily
{
    public override string Name => FreeRate ? "gamma-rate" : "gamma";

    internal override ValueList<FamilyParameter> Parameters
    {
        get
        {
            var alpha = new FamilyParameter("alpha", 1.0001, AlphaMax) { Scale = ParameterScale.LogAboveOne };
            return FreeRate ? [alpha, new("rate", 1e-4, 1e8) { TimePower = 1 }] : [alpha];
        }
    }

    internal override IEnumerable<double[]> Starts =>
        FreeRate
            ? from shape in new[] { 0.15, 0.7, 4 }
              from life in new[] { 0.3, 1.5, 8, 50 }
              select new[] { 1 + shape, shape * life }
            : from shape in new[] { 0.02, 0.1, 0.3, 0.7, 1.5, 3, 8, 30 }
              select new[] { 1 + shape };

    internal override MixingMeasure Build(ReadOnlySpan<double> values) => new GammaMixing(values[0], FreeRate ? values[1] : 1);
}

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

internal sealed record CustomFamily(
    string Label,
    ValueList<FamilyParameter> Ranges,
    Func<ValueList<double>, Validation<Error, MixingMeasure>> Measure
) : MixingFamily
{
    public override string Name => Label;

    internal override ValueList<FamilyParameter> Parameters => Ranges;

    internal override Error? Problem =>
        Check.That(
            Ranges.All(range => range.Lower < range.Upper && double.IsFinite(range.Upper - range.Lower)),
            $"Each parameter of '{Label}' needs a finite range with lower < upper."
        )
        ?? Check.That(
            Ranges.Select(range => range.Name).Concat(["c", "noise"]).Distinct().Count() == Ranges.Count + 2,
            $"The parameters of '{Label}' need distinct names, other than 'c' and 'noise'."
        )
        ?? (Starts.Any(start => Build(start) is not null) ? null : Measure([.. Starts.First()]).ToFin().FirstError());

    /// <summary>A low-discrepancy spread over the box.</summary>
    internal override IEnumerable<double[]> Starts =>
        Enumerable
            .Range(0, 4 * Ranges.Count + 1)
            .Select(k =>
                Ranges
                    .Select(
                        (range, i) =>
                        {
                            double low = range.ToSearchScale(range.Lower),
                                share = (0.5 + k * Math.Pow(0.7549, i + 1)) % 1;
                            return range.FromSearchScale(low + share * (range.ToSearchScale(range.Upper) - low));
                        }
                    )
                    .ToArray()
            );

    internal override MixingMeasure? Build(ReadOnlySpan<double> values) =>
        Measure([.. values]) is { IsSuccess: true } measure ? (MixingMeasure)measure : null;
}
