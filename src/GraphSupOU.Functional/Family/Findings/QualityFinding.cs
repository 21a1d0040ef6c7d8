namespace GraphSupOU.Functional;

/// <summary>
/// Does the model fit? The estimator's own check can be overruled by a season left in, by the spread of means, by paths
/// that are unlike the data, or by shocks that it cannot produce.
/// </summary>
internal static class QualityFinding
{
    public const string Topic = "model-fits";

    /// <summary>
    /// On paths of a true model with ten rows for each node, the Lévy covariance needs a repair of a few percent at most.
    /// </summary>
    private const double LargeRepair = 0.2;

    private const double RowsPerNodeToJudge = 10;

    public static Finding Of(Evidence evidence)
    {
        var (verdict, own, p) = evidence.Check!;
        var figures = evidence.Path is { } path ? $"{own} {path.Figures}" : own;
        Finding Answer(Verdict answer, string summary, string more = "") =>
            new(Topic, "Does the model fit?", answer, figures + more, p) { Summary = summary };

        if (evidence.CycleLeft is { } period)
            return Answer(
                Verdict.No,
                $"A cycle of about {Durations.Span(evidence.Time, period)} is left in the series, and the model has no cycles. {evidence.CycleAdvice}",
                Invariant($" The spectrum has a spike at a period of {period:0.#} rows.")
            );
        if (
            verdict != Verdict.No
            && evidence.Spreads.Where(spread => spread.IsWrong).MaxBy(spread => Math.Abs(Math.Log(spread.Fitted / spread.Seen)))
                is { } worst
        )
            return Answer(
                Verdict.No,
                Invariant(
                    $"Its few parameters {(worst.Fitted > worst.Seen ? "overstate" : "understate")} how much {(worst.IsTotal ? "the total of the nodes" : "each node")} varies over "
                )
                    + Invariant(
                        $"{Durations.Span(evidence.Time, worst.Rows)}, by {100 * Math.Abs(worst.Fitted / worst.Seen - 1):0}%."
                    ),
                " That spread is of the differences between successive means."
            );
        if (verdict != Verdict.No && evidence.Path?.Fault is { } fault)
            return Answer(Verdict.No, $"A path simulated from it {fault} than the data.");
        if (verdict != Verdict.No && evidence.CovarianceRepair > LargeRepair)
        {
            var repair = Invariant($" The Lévy covariance had to be changed by {100 * evidence.CovarianceRepair:0}% to be a covariance.");
            return evidence.RowsPerNode < RowsPerNodeToJudge
                ? Answer(
                    Verdict.Unclear,
                    "There are too few rows for so many nodes to check how they move together. More rows would settle it.",
                    repair
                )
                : Answer(
                    Verdict.No,
                    "The model follows each pattern over time, but cannot produce the way in which the nodes move together.",
                    repair
                );
        }
        return Answer(
            verdict,
            verdict switch
            {
                Verdict.Yes => "The model follows the way in which the series depends on its past.",
                Verdict.No =>
                    "The series depends on its past in ways that the model misses.",
                Verdict.Unclear => "The model is close, but not shown to be right.",
            }
        );
    }
}
