namespace GraphSupOU.Functional;

/// <summary>The short answer to a question.</summary>
public enum Verdict
{
    /// <summary>The evidence says yes.</summary>
    Yes,

    /// <summary>The evidence says no.</summary>
    No,

    /// <summary>The evidence does not settle it.</summary>
    Unclear,
}

/// <summary>A question about the data, answered in words.</summary>
/// <param name="Topic">A stable code: <c>long-memory</c>, <c>graph-matters</c> or <c>model-fits</c>.</param>
/// <param name="Question">The question.</param>
/// <param name="Verdict">The short answer.</param>
/// <param name="Evidence">The figures behind it, in a sentence or two.</param>
/// <param name="PValue">The p-value of the test, if there is one.</param>
public sealed record Finding(string Topic, string Question, Verdict Verdict, string Evidence, double? PValue = null)
{
    /// <summary>The answer on the memory, from α and its interval.</summary>
    internal static Finding OnMemory(Fit fit)
    {
        Finding Answer(Verdict verdict, string evidence) => new("long-memory", "Is the memory long?", verdict, evidence);
        var isLong = fit.Mixing.Memory == MemoryClass.LongMemory;
        if (fit.Mixing is not GammaMixing gamma)
            return fit.Mixing is DensityMixing
                ? Answer(isLong ? Verdict.Yes : Verdict.No, $"The fitted measure has {(isLong ? "long" : "short")} memory.")
                : Answer(
                    Verdict.Unclear,
                    $"This family has short memory by construction; its slowest component fades over {Wording.Number(1 / fit.Mixing.Discretise(Resolution.Exact(1)).Rates.Min() / fit.Delta)} rows."
                );
        var stated = $"Memory is long for alpha ≤ 2, and alpha is {Wording.Number(gamma.Alpha)}";
        return fit["alpha"]?.Interval is { } interval
            ? Answer(
                interval.High <= 2 ? Verdict.Yes
                    : interval.Low > 2 ? Verdict.No
                    : Verdict.Unclear,
                $"{stated}, with interval {Describe(interval)}."
            )
            : Answer(isLong ? Verdict.Yes : Verdict.No, $"{stated}, with no interval.");
    }

    /// <summary>The answer on the graph: a Wald test of c = 0 on the scale of its interval.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="degrees">The degrees of freedom of the t law of the statistic.</param>
    internal static Finding OnGraph(Fit fit, double degrees)
    {
        Finding Answer(Verdict verdict, string evidence, double? p = null) =>
            new("graph-matters", "Does the graph matter?", verdict, evidence, p);
        double Test(Estimate c) =>
            2
            * MathNet.Numerics.Distributions.StudentT.CDF(
                0,
                1,
                degrees,
                -Math.Abs(Math.Atanh(c.Value)) * (1 - c.Value * c.Value) / c.StandardError!.Value
            );
        var effects = fit.Estimates.Where(estimate => estimate.Name == "c" || fit.Family.HoldsEffects && estimate.Name[0] == 'c').ToArray();
        if (effects.Length == 0)
            return Answer(
                Verdict.Unclear,
                fit.Graph.Averaging.Count == 0 ? "There are no edges to test." : "c was held fixed, so it was not tested."
            );
        if (effects.Where(c => c.StandardError is not null).MinBy(Test) is not { } clearest)
            return Answer(Verdict.Unclear, $"c is {Wording.Number(fit.NetworkEffect)}, but has no standard error, so it cannot be tested.");
        var p = Math.Min(1, effects.Length * Test(clearest));
        var stated =
            $"{clearest.Name} is {Wording.Number(clearest.Value)}, with interval {Describe(clearest.Interval!)}; the test of c = 0 gives {Describe(p)}.";
        return p < 0.05
            ? Answer(Verdict.Yes, $"{stated} Nodes are {(clearest.Value < 0 ? "pulled towards" : "pushed away from")} their neighbours.", p)
            : Answer(Verdict.No, $"{stated} The data are consistent with no network effect.", p);
    }

    internal static Finding OnFit(Verdict verdict, string evidence, double? p) =>
        new("model-fits", "Does the model fit?", verdict, evidence, p);

    internal static string Describe(double p) => p < 0.001 ? "p < 0.001" : Invariant($"p = {p:0.000}");

    private static string Describe(Interval interval) => $"{Wording.Number(interval.Low)} to {Wording.Number(interval.High)}";
}
