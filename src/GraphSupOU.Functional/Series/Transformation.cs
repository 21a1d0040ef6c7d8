namespace GraphSupOU.Functional;

/// <summary>An increasing function applied to every value.</summary>
internal sealed record Transformation : Adjustment
{
    private readonly Kind kind;

    private Transformation(Kind kind) => this.kind = kind;

    private enum Kind { Sqrt, Log, Log1p, Logit }

    /// <summary>The function's name in a pipeline file.</summary>
    public string Name => kind.ToString().ToLowerInvariant();

    internal static Transformation Sqrt { get; } = new(Kind.Sqrt);

    internal static Transformation Log { get; } = new(Kind.Log);

    internal static Transformation Log1p { get; } = new(Kind.Log1p);

    internal static Transformation Logit { get; } = new(Kind.Logit);

    internal static ValueList<Transformation> All { get; } = [Sqrt, Log, Log1p, Logit];

    private (Func<double, double> Forward, Func<double, double> Backward, string Needs) Function =>
        kind switch
        {
            Kind.Sqrt => (Math.Sqrt, y =>
                y < 0 ? 0 : y * y, "values of at least 0. Correct the value, mark it as missing, or fit with the transform none"),
            Kind.Log => (Math.Log, Math.Exp, "values above 0. Use log1p or sqrt for data with zeros, or mark the value as missing"),
            Kind.Log1p => (
                Vectors.LogOnePlus,
                y => y < 0 ? -Vectors.OneMinusExp(-y) : Math.Exp(y) * Vectors.OneMinusExp(y),
                "values above -1. Correct the value, mark it as missing, or fit with the transform none"
            ),
            Kind.Logit => (
                x => Math.Log(x / (1 - x)),
                y => 1 / (1 + Math.Exp(-y)),
                "values strictly between 0 and 1. Use sqrt for shares that reach 0 or 1, or mark the value as missing"
            ),
        };

    internal override string Describe(TimeAxis? time) => Name;

    internal override bool IsLearned => false;

    /// <summary>The error for the first value outside the function's domain, if there is one.</summary>
    internal override Error? Problem(TimeSeries series, AdjustmentContext context) =>
        Work.Map(series.Nodes.Count, node =>
                FirstOutside(series.ByNode.RowSpan(node)) is >= 0 and var row
                    ? new CodedError(
                        "outside-domain",
                        Invariant($"{series.Place(row, node)} is {series[row, node]}, but {Name} needs {Function.Needs}.")
                    )
                    : null
            )
            .FirstOrDefault(error => error is not null);

    internal override void Apply(int node, Span<double> values) => Map(Function.Forward, values);

    internal override void Undo(int node, Span<double> values) => Map(Function.Backward, values);

    private int FirstOutside(ReadOnlySpan<double> values)
    {
        var forward = Function.Forward;
        for (var t = 0; t < values.Length; t++)
            if (!double.IsNaN(values[t]) && !double.IsFinite(forward(values[t])))
                return t;
        return -1;
    }

    private static void Map(Func<double, double> function, Span<double> values)
    {
        foreach (ref var value in values)
            value = function(value);
    }
}

/// <summary>Transforms of a series. Each is recorded in <see cref="TimeSeries.Adjustments"/>, so that it can be undone.</summary>
public static class Transforms
{
    /// <summary>The square root of every value.</summary>
    public static Fin<TimeSeries> Sqrt(this TimeSeries series) => series.Adjust(Transformation.Sqrt);

    /// <summary>The natural logarithm of every value.</summary>
    public static Fin<TimeSeries> Log(this TimeSeries series) => series.Adjust(Transformation.Log);

    /// <summary>log(1 + x) of every value.</summary>
    public static Fin<TimeSeries> Log1p(this TimeSeries series) => series.Adjust(Transformation.Log1p);

    /// <summary>log(x / (1 − x)) of every value.</summary>
    public static Fin<TimeSeries> Logit(this TimeSeries series) => series.Adjust(Transformation.Logit);

    /// <summary>
    /// The square root if no value is negative and the median node's skewness is over 1; or else the series as it is. Such data are
    /// filled and forecast up to a fifth better on that scale, and less skewed data no better.
    /// </summary>
    public static Fin<TimeSeries> SqrtIfSkewed(this TimeSeries series)
    {
        var skewness = Work.Map(series.Nodes.Count, node =>
            MathNet.Numerics.Statistics.Statistics.Skewness(series.Column(node).Where(double.IsFinite))
        );
        return Vectors.Median(skewness.Where(double.IsFinite)) > 1 && !series.HasNegatives ? series.Sqrt() : series;
    }

    /// <summary>Each node with mean 0 and standard deviation 1.</summary>
    public static Fin<TimeSeries> Standardise(this TimeSeries series)
    {
        var observed = Work.Map(series.Nodes.Count, node =>
        {
            var values = series.Column(node).Where(double.IsFinite).ToArray();
            var mean = Vectors.Mean(values);
            Vectors.Affine(1, values, -mean, values);
            return (Mean: mean, Scale: Vectors.Norm(values) / Math.Sqrt(values.Length - 1));
        });
        return Check
            .All(series.CheckVaries("Leave out such columns."))
            .Bind(_ =>
                series.Adjust(new Standardisation([.. observed.Select(node => node.Mean)], [.. observed.Select(node => node.Scale)]))
            );
    }
}
