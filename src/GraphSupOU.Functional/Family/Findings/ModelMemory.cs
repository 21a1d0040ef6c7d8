namespace GraphSupOU.Functional;

/// <summary>What a fitted model says about the memory.</summary>
/// <param name="Verdict">Its answer on its own.</param>
/// <param name="Figures">The figures behind that.</param>
internal sealed record ModelMemory(Verdict Verdict, string Figures)
{
    /// <summary>Whether the best estimate of the tail, however uncertain, is long memory.</summary>
    public bool LeansLong { get; init; }

    /// <summary>For a sum of exponentials, the rows over which the slowest fades.</summary>
    public double? SlowestLife { get; init; }

    public bool IsAtOne { get; init; }

    /// <summary>Whether the family could have given either answer, with a time scale of its own.</summary>
    public bool IsFairTest { get; init; }

    public static ModelMemory Of(Fit fit)
    {
        if (fit.Mixing.FewRates is not { } rates)
            return OfTail(fit);
        var life = 1 / rates.Min() / fit.Delta;
        var fades = $"slowest component fades over {Durations.Span(fit.Evidence.Time, life)}";
        if (fit.Comparison.Where(score => score.Fit["alpha"] is not null).MinBy(score => score.Criterion) is not { } rival)
            return new(Verdict.Unclear, $"This family has short memory by construction; its {fades}.") { SlowestLife = life };

        // Exponentials that span a wide range of rates imitate long memory over that range.
        var imitates = rates.Count > 1 && rival.Fit.Mixing.Memory == MemoryClass.LongMemory;
        return new(
            imitates ? Verdict.Unclear : Verdict.No,
            $"The best model has {PlainNames.Of(fit.Family.Name)}, and its {fades}. The best with a slowly fading tail, {PlainNames.Of(rival.Fit.Family.Name)} "
                + $"with alpha = {Wording.Number(rival.Fit.Mixing.TailIndex)}, scores {Wording.Number(rival.Criterion)} worse; a gap above 10 is a clear one."
        )
        {
            LeansLong = imitates,
            SlowestLife = life,
            IsFairTest = true,
        };
    }

    private static ModelMemory OfTail(Fit fit)
    {
        var isLong = fit.Mixing.Memory == MemoryClass.LongMemory;
        if (fit["alpha"] is not { } estimate)
            return new(Verdict.Unclear, $"The fitted measure has {(isLong ? "long" : "short")} memory, but its tail was not estimated.");
        var stated = $"Memory is long for alpha ≤ 2, and alpha is {Finding.Within(estimate.Value, estimate.Interval)}";
        var isAtOne = fit.Evidence.Bounds.Contains(new Bound("alpha", IsUpper: false));
        var (verdict, figures) = estimate.Interval switch
        {
            _ when isAtOne => (Verdict.Unclear, $"{stated}, the least that it can be."),
            _ when fit.Evidence.Bounds.Contains(new Bound("alpha", IsUpper: true)) => (Verdict.No, $"{stated}, which is the OU limit."),
            null => (Verdict.Unclear, $"{stated}, with no interval."),
            var interval => (
                interval.Upper <= 2 ? Verdict.Yes : interval.Lower > 2 ? Verdict.No : Verdict.Unclear,
                $"{stated}, with interval {Finding.Describe(interval)}."
            ),
        };

        // With the rate held at 1, alpha also stands in for the time scale.
        var isFair = fit.Family.IsScaleFree || fit.Evidence.RateChangesMemory == false;
        var isRateInDoubt = fit.Evidence.RateChangesMemory == true || (!isFair && verdict == Verdict.Yes);
        return new(
            isRateInDoubt ? Verdict.Unclear : verdict,
            isRateInDoubt ? $"{figures} But the rate was held at 1, and the answer may depend on it." : figures
        )
        {
            LeansLong = isLong,
            IsAtOne = isAtOne,
            IsFairTest = isFair && (fit.Estimator.ChoosesFamily || !fit.Evidence.IsPoorFit),
        };
    }
}
