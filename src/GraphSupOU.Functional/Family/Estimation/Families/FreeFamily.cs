namespace GraphSupOU.Functional;

/// <summary>
/// Exponentials on a fixed grid of rates. No series can tell twelve weights apart, so the log of each one's variance is a broken line in
/// its log life, and the parameters are the variances at the knots.
/// </summary>
/// <param name="Rows">The length of the series. Until a series is given, it is that of a typical one.</param>
/// <param name="Delta">The time between rows.</param>
internal sealed record FreeFamily(int Rows = 2000, double Delta = 1) : MixingFamily
{
    private const int Lives = 12, Knots = 6;

    public override string Name => "free";

    internal override ValueList<FamilyParameter> Parameters =>
        [.. Enumerable.Range(2, Knots - 1).Select(knot => new FamilyParameter($"share{knot}", 1e-7, 1e7))];

    /// <summary>Variance that is spread evenly, or peaks at each knot in turn.</summary>
    internal override IEnumerable<double[]> Starts =>
        Enumerable
            .Range(0, Knots)
            .Select(peak => Vectors.Create(Knots - 1, k => Math.Pow(10, peak - Math.Abs(k + 1 - peak))))
            .Append(Vectors.Create(Knots - 1, _ => 1));

    internal override MixingFamily SizedFor(TimeSeries series) => new FreeFamily(series.Rows, series.Delta);

    internal override MixingMeasure Build(ReadOnlySpan<double> values)
    {
        double[] logs = [0, .. values.ToArray().Select(share => Math.Log(share))];
        var rates = Array.ConvertAll(MemoryParts.Lives(Rows, Lives), life => 1 / (life * Delta));

        // A rate's variance is its probability times its life.
        var chances = Vectors.Create(Lives, k => rates[k] * Math.Exp(Vectors.Quantile(logs, k / (Lives - 1.0))));
        return new ExponentialMixing(new(rates), new(Vectors.Scaled(1 / chances.Sum(), chances)));
    }
}
