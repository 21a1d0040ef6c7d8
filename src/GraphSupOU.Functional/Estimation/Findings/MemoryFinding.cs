namespace GraphSupOU.Functional;

/// <summary>Is the memory long? The answer comes from α's interval, the families compared, and the fit's evidence.</summary>
internal static class MemoryFinding
{
    public const string Topic = "long-memory";

    public static Finding Of(Fit fit)
    {
        var finding = Compared(fit);
        Finding Adding(string sentence, Verdict verdict) => finding with { Verdict = verdict, Evidence = $"{finding.Evidence} {sentence}" };
        if (finding.Verdict == Verdict.No && fit.Adjustments.OfType<Trend>().Any())
            finding = Adding(
                "A trend was removed first, and that also removes long memory. Run without it to test for long memory.",
                Verdict.No
            );
        if (fit.Evidence.Symptom == Symptom.WhiteNoise)
            return Adding("But the series shows no autocorrelation at all.", Verdict.No);
        return Doubt(fit.Evidence, finding.Verdict) is { } doubt ? Adding($"But {doubt}.", Verdict.Unclear) : finding;
    }

    /// <summary>The reason why an answer cannot be trusted, or null.</summary>
    private static string? Doubt(Evidence evidence, Verdict verdict) =>
        evidence switch
        {
            _ when evidence.Bounds.Contains(new Bound("alpha", IsUpper: false)) =>
                "alpha is at 1, where the process stops being stationary",
            { RateChangesMemory: true } => "estimating the rate changes the answer",
            { Symptom: Symptom.Differenced } => "the series looks differenced",
            { Symptom: Symptom.RandomWalk } => "the series wanders like a random walk",
            { CycleLeft: not null } => "a cycle is left in the series",

            // A family that cannot follow the data often answers with long memory.
            { IsPoorFit: true } when verdict == Verdict.Yes => "the model does not fit",
            _ => null,
        };

    private static Finding Compared(Fit fit)
    {
        var finding = Alone(fit);
        var rival = fit.Comparison.FirstOrDefault(score => score.Fit.Mixing is GammaMixing);
        if (fit.Mixing is GammaMixing || rival is not { Fit.Mixing: GammaMixing gamma })
            return finding;

        // Exponentials that span a wide range of rates imitate long memory over that range.
        var agrees = Alone(rival.Fit).Verdict == Verdict.No;
        var imitates = !agrees && fit.Mixing is ExponentialMixing { Rates.Count: > 1 };
        return Answer(
            imitates ? Verdict.Unclear : Verdict.No,
            $"The best family is {fit.Family.Name}, ahead of Gamma (alpha = {Wording.Number(gamma.Alpha)}) "
                + $"by {Wording.Number(rival.Criterion)} on the criterion. {finding.Evidence}"
                + (
                    imitates ? " Up to that span it may be imitating long memory."
                    : agrees ? " Gamma too finds short memory."
                    : " Gamma does not confirm short memory."
                )
        );
    }

    private static Finding Alone(Fit fit)
    {
        if (fit.Mixing is GammaMixing gamma)
            return OfGamma(fit, gamma.Alpha);
        if (fit.Mixing.FewRates is not { } rates)
            return Answer(
                Verdict.Unclear,
                $"The fitted measure has {(fit.Mixing.Memory == MemoryClass.LongMemory ? "long" : "short")} memory, but that was not tested."
            );
        var life = 1 / rates.Min() / fit.Delta;
        return Answer(
            Verdict.Unclear,
            $"This family has short memory by construction; its slowest component fades over {Wording.Number(life)} rows."
        );
    }

    private static Finding OfGamma(Fit fit, double alpha)
    {
        var stated = $"Memory is long for alpha ≤ 2, and alpha is {Wording.Number(alpha)}";
        if (fit["alpha"] is not { } estimate)
            return Answer(Verdict.Unclear, $"{stated}, but it was held and not estimated.");
        if (estimate.Interval is not { } interval)
            return fit.Evidence.Bounds.Contains(new Bound("alpha", IsUpper: true))
                ? Answer(Verdict.No, $"{stated}, which is the OU limit.")
                : Answer(
                    Verdict.Unclear,
                    $"{stated}. That is {(alpha <= 2 ? "long" : "short")} memory, but there is no interval to judge it by."
                );

        var verdict =
            interval.Upper <= 2 ? Verdict.Yes
            : interval.Lower > 2 ? Verdict.No
            : Verdict.Unclear;
        var evidence = $"{stated}, with interval {Finding.Describe(interval)}.";

        return verdict == Verdict.Yes && fit.Family is GammaFamily { FreeRate: false } && fit.Evidence.RateChangesMemory is null
            ? Answer(Verdict.Unclear, $"{evidence} But with the rate held at 1, slow short memory looks the same: fit gamma-rate to tell.")
            : Answer(verdict, evidence);
    }

    private static Finding Answer(Verdict verdict, string evidence) => new(Topic, "Is the memory long?", verdict, evidence);
}
