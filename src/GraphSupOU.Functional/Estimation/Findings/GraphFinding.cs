using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>Does the graph matter? That is, does c differ from 0?</summary>
internal static class GraphFinding
{
    public const string Topic = "graph-matters";

    /// <summary>A Wald test on the scale of c's interval, with Bonferroni's correction if there are several effects.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="degrees">The degrees of freedom of the t law of the statistic.</param>
    public static Finding Of(Fit fit, double degrees)
    {
        double Test(Estimate c)
        {
            var statistic = Math.Atanh(c.Value) * (1 - c.Value * c.Value) / c.StandardError!.Value;
            return 2 * StudentT.CDF(0, 1, degrees, -Math.Abs(statistic));
        }

        var effects = Effects(fit);
        if (effects.Length == 0)
            return Answer(
                Verdict.Unclear,
                fit.Graph.Averaging.Count == 0 ? "There are no edges to test." : "c was held fixed, so it was not tested."
            );
        if (effects.Where(c => c.StandardError is not null).MinBy(Test) is not { } clearest)
            return Answer(Verdict.Unclear, $"c is {Wording.Number(fit.NetworkEffect)}, but has no standard error, so it cannot be tested.");
        var p = Math.Min(1, effects.Length * Test(clearest));
        return Decided(clearest, p < 0.05, $"; the test of c = 0 gives {Finding.Describe(p)}") with { PValue = p };
    }

    /// <summary>The answer from intervals alone, such as the bootstrap's, which need not be centred on the estimate.</summary>
    public static Finding FromIntervals(Fit fit) =>
        Effects(fit).MinBy(c => c.Interval!.Contains(0)) is { } clearest
            ? Decided(clearest, !clearest.Interval!.Contains(0), "")
            : Of(fit, double.PositiveInfinity);

    private static Estimate[] Effects(Fit fit) =>
        [.. fit.Estimates.Where(estimate => estimate.Name == "c" || (fit.Family.HoldsEffects && estimate.Name[0] == 'c'))];

    private static Finding Decided(Estimate c, bool matters, string test)
    {
        var stated = $"{c.Name} is {Wording.Number(c.Value)}, with interval {Finding.Describe(c.Interval!)}{test}.";
        return matters
            ? Answer(
                Verdict.Yes,
                $"{stated} Nodes are {(c.Interval!.Lower + c.Interval.Upper < 0 ? "pulled towards" : "pushed away from")} their neighbours. "
                    + "This compares the graph with none: where all nodes move together, a wrong graph can pass too."
            )
            : Answer(Verdict.No, $"{stated} The data are consistent with no network effect.");
    }

    private static Finding Answer(Verdict verdict, string evidence) => new(Topic, "Does the graph matter?", verdict, evidence);
}
