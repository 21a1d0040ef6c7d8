namespace GraphSupOU.Functional;

/// <summary>A Gamma tail with one quick component, so that the tail need not also explain the weather of the next few rows.</summary>
internal sealed record GammaPlusOUFamily : MixingFamily
{
    /// <summary>A component that lives longer than a hundred rows is no longer quick, and would stand in for the tail.</summary>
    private const double SlowestQuickRate = 0.01;

    /// <summary>One that lives under a fiftieth of a row is white noise, whatever its rate.</summary>
    private const double FastestQuickRate = 50;

    public override string Name => "gamma-plus-ou";

    internal override ValueList<FamilyParameter> Parameters =>
        [
            .. GammaRate.Parameters,
            new("quick-rate", SlowestQuickRate, FastestQuickRate) { TimePower = -1 },
            new("quick-weight", 1e-6, 1 - 1e-6) { Scale = ParameterScale.Share },
        ];

    internal override IEnumerable<double[]> Starts =>
        from shape in new[] { 0.3, 1.5 }
        from rate in new[] { 1.0, 10, 100 }
        from quickRate in new[] { 0.15, 1 }
        from quickWeight in new[] { 0.5, 0.95 }
        select new[] { 1 + shape, rate, quickRate, quickWeight };

    internal override MixingMeasure Build(ReadOnlySpan<double> values) =>
        new MixtureMixing([new GammaMixing(values[0], values[1]), new ExponentialMixing([values[2]], [1])], [1 - values[3], values[3]]);
}
