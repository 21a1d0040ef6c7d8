using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>
/// A likelihood weighs the few slow frequencies little, modes blur what sets a node apart, and runs that are chosen by the state shift
/// the slow variation further. But that is the difference between wet years and dry. So each node's is scaled, until its yearly means
/// vary as the real ones do. The same is done for means over some weeks, which set the size of a store.
/// </summary>
/// <param name="Span">The rows in a mean: a year, or a part of one.</param>
/// <param name="Factor">The factor on variation that is much slower than that. What is quicker stays as it is.</param>
internal sealed record SlowVariation(int Span, double Factor)
{
    /// <summary>The most by which it is scaled, up or down.</summary>
    private const double MostScaling = 2;

    /// <summary>The real spread is itself uncertain, as if it came from one record beside this many of the model's own.</summary>
    private const double Doubt = 0.25;

    /// <summary>The slow part is an average that fades over this share of the span.</summary>
    private const double Life = 0.5;

    /// <summary>The shorter span is this many times shorter, and is left out if it has fewer rows than this.</summary>
    private const int SpanRatio = 16, FewestRows = 8;

    /// <summary>The spans whose means are matched, from the shorter. The longer is a year, or less in a short record.</summary>
    public static int[] SpansOf(TimeSeries series) =>
        RealShocks.SlowRowsOf(series) is var span && span / SpanRatio >= FewestRows ? [span / SpanRatio, span] : [span];

    /// <summary>The scaling that gives some generated scores of a node about the <see cref="Share"/> that its real ones have.</summary>
    public static SlowVariation Matching(double realShare, double[][] pilots, int span)
    {
        double Found(double factor) =>
            pilots.Average(pilot =>
            {
                double[] scaled = [.. pilot];
                new SlowVariation(span, factor).Apply(scaled);
                return Share(scaled, span);
            });

        // The share is nearly a power of the factor, so one trial gives that power. Few pilots leave more doubt.
        var plain = Found(1);
        var wanted = Math.Log(realShare / plain) / (1 + Doubt + 1.0 / pilots.Length);
        var trial = wanted > 0 ? Math.Sqrt(MostScaling) : 1 / Math.Sqrt(MostScaling);
        var factor = Math.Pow(trial, wanted / Math.Log(Found(trial) / plain));
        return new(span, double.IsNaN(factor) ? 1 : Math.Clamp(factor, 1 / MostScaling, MostScaling));
    }

    /// <summary>The spread of the means over every stretch of some rows, as a share of the spread of single rows.</summary>
    public static double Share(ReadOnlySpan<double> values, int span)
    {
        var (sums, means) = (new double[values.Length + 1], new double[values.Length + 1 - span]);
        LagBlocks.Accumulate(values, sums);
        TensorPrimitives.Subtract<double>(sums.AsSpan(span), sums.AsSpan(0, means.Length), means);
        return Vectors.Deviation(means) / span / Vectors.Deviation(values);
    }

    /// <summary>Adds to each score, in place, a share of the fading average of those before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<double> scores)
    {
        var (decay, average) = (Math.Exp(-1 / (Life * Span)), 0.0);
        for (var t = 0; t < scores.Length && Factor != 1; t++)
            (scores[t], average) = (scores[t] + (Factor - 1) * average, decay * average + (1 - decay) * scores[t]);
    }
}
