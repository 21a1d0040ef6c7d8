using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>
/// Does the graph matter? It does if c differs from 0 and the graph beats its own shuffles, or if neighbours move together.
/// </summary>
internal static class GraphFinding
{
    public const string Topic = "graph-matters";

    /// <summary>The level of both tests.</summary>
    private const double Level = 0.05;

    /// <summary>The level of the test for moving together, which is strict because it is a second chance for the graph.</summary>
    private const double TogetherLevel = 0.01;

    /// <summary>A graph that this share of its shuffles match is plainly no better than they are.</summary>
    private const double Ordinary = 0.2;

    /// <summary>An interval for c that is wider than this holds a strong effect as well as none.</summary>
    private const double WidestToRuleOut = 1;

    /// <summary>A Wald test on the scale of c's interval, with Bonferroni's correction if there are several effects.</summary>
    public static Finding Of(Fit fit)
    {
        static double Test(Estimate c)
        {
            var statistic = Math.Atanh(c.Value) * (1 - c.Value * c.Value) / c.StandardError!.Value;
            return 2 * StudentT.CDF(0, 1, c.Degrees, -Math.Abs(statistic));
        }

        var effects = Effects(fit);
        if (effects.Length == 0)
            return fit.Graph.Averaging.Count == 0
                ? Answer(Verdict.Unclear, "No edges were given. Give a graph to test it.", "There are no edges to test.")
                : Answer(Verdict.Unclear, "The network effect was held fixed. Estimate it to test the graph.", "c was not tested.");
        if (effects.Where(c => c.StandardError is not null && !c.IsVagueEffect).MinBy(Test) is not { } clearest)
            return FromShufflesAlone(fit);
        var p = Math.Min(1, effects.Length * Test(clearest));
        return Decided(fit, clearest, p < Level, $"; the test of c = 0 gives {Finding.Describe(p)}") with { PValue = p };
    }

    /// <summary>The answer from intervals alone, such as the bootstrap's, which need not be centred on the estimate.</summary>
    public static Finding FromIntervals(Fit fit) =>
        Effects(fit).Where(c => !c.IsVagueEffect).MinBy(c => c.Interval!.Contains(0)) is { } clearest
            ? Decided(fit, clearest, !clearest.Interval!.Contains(0), "")
            : Of(fit);

    private static Estimate[] Effects(Fit fit) =>
        [.. fit.Estimates.Where(estimate => estimate.Name == "c" || (fit.Family.HoldsEffects && estimate.Name[0] == 'c'))];

    /// <summary>
    /// Neighbours may lead one another, which helps a forecast, or only move together within a row, which helps with totals.
    /// </summary>
    private static Finding Decided(Fit fit, Estimate c, bool hasEffect, string test)
    {
        // An effect is then judged by the shuffles, which need no model. The lack of one rests on c alone.
        var leading = OnLeading(fit, c, hasEffect, test);
        return OrTogether(fit, hasEffect ? leading : leading with { Summary = leading.Summary + Findings.Caveat(fit) });
    }

    /// <summary>
    /// The answer where c has no interval, as at its bound, or is not identified. The test against shuffled nodes needs no c.
    /// </summary>
    private static Finding FromShufflesAlone(Fit fit)
    {
        var (stated, doubt) = Effects(fit).FirstOrDefault(c => c.IsVagueEffect) is { } vague
            ? (
                $"{vague.Name} is not identified: its interval is {Finding.Describe(vague.Interval!)}.",
                "The data do not settle the size of the network effect. A longer record might."
            )
            : (
                $"c is {Wording.Number(fit.NetworkEffect)}, but has no standard error.",
                "The network effect has no interval to judge it by. The bootstrap step would give one."
            );
        if (fit.Evidence.Shuffles is not { SameShare: < Level } shuffles)
            return Answer(Verdict.Unclear, doubt, stated);
        var evidence = $"{stated} Against the same graph with its nodes shuffled, {Finding.Describe(shuffles.PValue)}.";
        var leading = shuffles.PValue <= Level
            ? Answer(Verdict.Yes, "Neighbours lead one another, more than random nodes do.", evidence)
            : Answer(Verdict.Unclear, "This graph does not stand out from shuffled ones. More rows, or other graphs, would settle it.",
                evidence);
        return OrTogether(fit, leading) with { PValue = shuffles.PValue };
    }

    /// <summary>The answer on leading, unless that is not Yes and neighbours move together.</summary>
    private static Finding OrTogether(Fit fit, Finding leading)
    {
        if (leading.Verdict == Verdict.Yes || fit.Evidence.Shuffles is not { TogetherPValue: <= TogetherLevel and var p })
            return leading;
        return Answer(
            Verdict.Yes,
            "Neighbours move together within a row, far more than other nodes do. That matters for totals and for gaps. "
                + (
                    leading.Verdict == Verdict.No
                        ? "But they do not lead one another, so the graph adds little to a forecast." + Findings.Caveat(fit)
                        : "It is not clear that they also lead one another."
                ),
            $"{leading.Evidence} For moving together, the test against shuffled nodes gives {Finding.Describe(p)}."
        );
    }

    private static Finding OnLeading(Fit fit, Estimate c, bool hasEffect, string test)
    {
        var stated = $"{c.Name} is {Finding.Within(c.Value, c.Interval)}, with interval {Finding.Describe(c.Interval!)}{test}.";
        var effect = c.Interval!.Lower + c.Interval.Upper < 0 ? "pulled towards" : "pushed away from";
        if (!hasEffect)
            return c.Interval.Upper - c.Interval.Lower > WidestToRuleOut
                ? Answer(
                    Verdict.Unclear,
                    "There are too few rows to tell whether a node follows its neighbours. A longer record would settle it.",
                    stated
                )
                : Answer(Verdict.No, "A node's neighbours say nothing clear about where it goes next.", stated);
        if (fit.Evidence.Shuffles is not { } shuffles)
            return Answer(
                Verdict.Unclear,
                $"Nodes are {effect} their neighbours, but the graph was not tested against its shuffles.",
                stated
            );
        if (shuffles.SameShare >= Level)
        {
            var cause =
                shuffles.SameShare == 1
                    ? "the graph is complete, so no other could differ"
                    : "the graph is too small, or too regular, to stand out from others";
            return Answer(
                Verdict.Unclear,
                $"Nodes are {effect} the others, but {cause}. Only more nodes, or fewer edges, could show that these links are the right ones.",
                Invariant($"{stated} Shuffling the nodes gives the same graph {100 * shuffles.SameShare:0}% of the time.")
            );
        }

        // A weak effect may be too small for the shuffles to show, even on the right graph.
        var isStrong = Math.Abs(c.Value) > c.Interval.Upper - c.Interval.Lower;
        var evidence = $"{stated} Against the same graph with its nodes shuffled, {Finding.Describe(shuffles.PValue)}.";
        return shuffles.PValue <= Level
                ? Answer(Verdict.Yes, $"Nodes are {effect} their neighbours, and these neighbours do better than random ones.", evidence)
            : shuffles.PValue > Ordinary && isStrong
                ? Answer(
                    Verdict.No,
                    "The nodes move together, but any graph would do: shuffled ones explain as much as this one."
                        + (fit.Graph.IsDirected ? " Check that its edges run from upstream to downstream." : ""),
                    evidence
                )
            : Answer(
                Verdict.Unclear,
                "The nodes move together, but it may be that any graph would do. More rows, or a comparison with other graphs, would settle it.",
                evidence
            );
    }

    private static Finding Answer(Verdict verdict, string summary, string evidence) =>
        new(Topic, "Does the graph matter?", verdict, evidence) { Summary = summary };
}
