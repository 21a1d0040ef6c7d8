namespace GraphSupOU.Functional;

/// <summary>Gamma mixing, with its rate β held at 1 or estimated.</summary>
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
