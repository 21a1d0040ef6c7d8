namespace GraphSupOU.Functional;

/// <summary>Is the memory long? The answer comes from α's interval, the families compared, and the fit's warnings.</summary>
internal static class MemoryFinding
{
    public const string Topic = "long-memory";

    /// <summary>The warnings under which neither answer can be trusted.</summary>
    private static readonly string[] Doubts =
    [
        "looks-differenced",
        "looks-like-random-walk",
        "seasonality",
        "alpha-at-one",
        "memory-depends-on-rate",
    ];

    public static Finding Of(Fit fit)
    {
        var finding = Compared(fit);
        if (finding.Verdict == Verdict.No && fit.Adjustments.OfType<Trend>().Any())
            finding = finding with
            {
                Evidence = $"{finding.Evidence} That is without the trend, which took the slowest variation with it.",
            };
        if (fit.Warnings.Any(warning => warning.Code == "looks-like-white-noise"))
            return finding with { Verdict = Verdict.No, Evidence = $"{finding.Evidence} But see the warning 'looks-like-white-noise'." };

        // A family that cannot follow the data often answers with long memory.
        var doubt = fit.Warnings.FirstOrDefault(warning =>
            Doubts.Contains(warning.Code) || (warning.Code == "poor-fit" && finding.Verdict == Verdict.Yes)
        );
        return doubt is null
            ? finding
            : finding with
            {
                Verdict = Verdict.Unclear,
                Evidence = $"{finding.Evidence} But see the warning '{doubt.Code}'.",
            };
    }

    private static Finding Compared(Fit fit)
    {
        var finding = Alone(fit);
        var rival = fit.Whittle?.Comparison.FirstOrDefault(score => score.Fit.Mixing is GammaMixing);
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
        if (fit.Mixing is DensityMixing)
            return Answer(
                Verdict.Unclear,
                $"The fitted measure has {(fit.Mixing.Memory == MemoryClass.LongMemory ? "long" : "short")} memory, but that was not tested."
            );
        var life = 1 / fit.Mixing.Discretise(Resolution.Exact(1)).Rates.Min() / fit.Delta;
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
            return fit.Warnings.Any(warning => warning.Code == "ou-limit")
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

        // Only the Whittle estimator checks whether a slow rate, and not long memory, is what made α small.
        return verdict == Verdict.Yes && fit.Family is GammaFamily { FreeRate: false } && fit.Whittle is null
            ? Answer(Verdict.Unclear, $"{evidence} But with the rate held at 1, slow short memory looks the same: fit gamma-rate to tell.")
            : Answer(verdict, evidence);
    }

    private static Finding Answer(Verdict verdict, string evidence) => new(Topic, "Is the memory long?", verdict, evidence);
}
