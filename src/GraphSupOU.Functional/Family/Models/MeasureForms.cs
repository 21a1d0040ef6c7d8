namespace GraphSupOU.Functional;

/// <summary>How each kind of mixing measure is written down, in pipeline files, results and saved models.</summary>
internal static class MeasureForms
{
    public static MeasureForm Gamma { get; } =
        new(
            "gamma",
            [
                new("alpha", MeasureKeyKind.Number, "the shape, above 1. Memory is long up to 2"),
                new("rate", MeasureKeyKind.Number, "β") { Default = 1 },
            ],
            values => GammaMixing.Create(values.Number("alpha"), values.Number("rate"))
        );

    public static MeasureForm Exponentials { get; } =
        new(
            "exponentials",
            [new("rates", MeasureKeyKind.Numbers, "the rates"), new("weights", MeasureKeyKind.Numbers, "their probabilities")],
            values => ExponentialMixing.Create(values.Numbers("rates"), values.Numbers("weights"))
        );

    /// <summary>A shorter way to write a single exponential.</summary>
    public static MeasureForm OneExponential { get; } =
        new("ou", [new("rate", MeasureKeyKind.Number, "λ") { Default = 1 }], values =>
            ExponentialMixing.Create([values.Number("rate")], [1]));

    public static MeasureForm Mixture { get; } =
        new(
            "mixture",
            [new("measures", MeasureKeyKind.Measures, "the measures"), new("weights", MeasureKeyKind.Numbers, "their probabilities")],
            values => MixtureMixing.Create(values.Measures("measures"), values.Numbers("weights"))
        )
        {
            IsOnlySaved = true,
        };

    /// <summary>The form of a Gamma measure with one exponential.</summary>
    public static MeasureForm GammaPlusOU { get; } =
        new(
            "gamma-plus-ou",
            [
                new("alpha", MeasureKeyKind.Number, "the same"),
                new("rate", MeasureKeyKind.Number, "β") { Default = 1 },
                new("quick-rate", MeasureKeyKind.Number, "the rate of the quick shocks"),
                new("quick-weight", MeasureKeyKind.Number, "their probability"),
            ],
            values =>
                MixingMeasure.GammaPlusOrnsteinUhlenbeck(
                    values.Number("alpha"),
                    values.Number("rate"),
                    values.Number("quick-rate"),
                    values.Number("quick-weight")
                )
        );

    public static MeasureForm Pairs { get; } =
        new(
            "pairs",
            [
                new("pairs", MeasureKeyKind.Records, "the atoms. The model then takes no c")
                {
                    Keys =
                    [
                        new("theta1", MeasureKeyKind.Number, "The network coefficient"),
                        new("theta2", MeasureKeyKind.Number, "The momentum coefficient, above |theta1|"),
                        new("weight", MeasureKeyKind.Number, "The pair's probability"),
                    ],
                },
            ],
            values =>
                PairMixing.Create([
                    .. values
                        .Records("pairs")
                        .Select(pair => new MixingPair(pair.Number("theta1"), pair.Number("theta2"), pair.Number("weight"))),
                ])
        );

    public static MeasureForm Density { get; } =
        new(
            "density",
            [
                new("rates", MeasureKeyKind.Numbers, "the nodes of the rule"),
                new("shares", MeasureKeyKind.Numbers, "their shares of the variance"),
                new("powerAtZero", MeasureKeyKind.Number, "the power of θ that the density follows near 0") { MayBeInfinite = true },
            ],
            values => DensityMixing.FromNodes(values.Numbers("rates"), values.Numbers("shares"), values.Number("powerAtZero"))
        )
        {
            IsOnlySaved = true,
        };

    /// <summary>The form in which a measure is saved, and its values in that form.</summary>
    public static (MeasureForm Form, MeasureValues Values) Of(MixingMeasure measure) =>
        measure switch
        {
            GammaMixing => (Gamma, Named(measure)),
            ExponentialMixing own => (Exponentials, new() { ["rates"] = own.Rates, ["weights"] = own.Weights }),
            MixtureMixing when measure.NamedValues.Any() => (GammaPlusOU, Named(measure)),
            MixtureMixing own => (Mixture, new() { ["measures"] = own.Measures, ["weights"] = own.Weights }),
            PairMixing own => (Pairs, new() { ["pairs"] = own.Atoms.Select(Of).ToValueList() }),
            DensityMixing own =>
                (Density, new() { ["rates"] = own.Atoms.Rates, ["shares"] = own.Atoms.Shares, ["powerAtZero"] = own.PowerAtZero }),
            _ => throw new System.Diagnostics.UnreachableException($"{measure.GetType().Name} has no form."),
        };

    private static MeasureValues Of(MixingPair pair) =>
        new() { ["theta1"] = pair.Network, ["theta2"] = pair.Momentum, ["weight"] = pair.Weight };

    private static MeasureValues Named(MixingMeasure measure)
    {
        var values = new MeasureValues();
        foreach (var (name, value) in measure.NamedValues)
            values[name] = value;
        return values;
    }
}
