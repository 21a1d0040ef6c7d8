namespace GraphSupOU.Functional;

/// <summary>
/// Is the memory long? The answer weighs the fitted model and d together. The thresholds were set on simulated paths,
/// and the accuracy benchmark measures how often they are right.
/// </summary>
internal static class MemoryFinding
{
    public const string Topic = "long-memory";

    /// <summary>No method can tell long memory from a shock that lives for this share of the rows, so answers hold up to there.</summary>
    private const double LongestSpan = 1.0 / 20;

    /// <summary>A shock that fades within this share of the rows has been seen to fade often enough to be called short.</summary>
    private const double ShortLife = 1.0 / 70;

    /// <summary>Very long memory gives d up to about 0.55 at the slowest scale. Above this the series does not return to a level.</summary>
    private const double Wandering = 0.65;

    /// <summary>d counts as above zero if its whole interval is above this, which allows for its bias at few frequencies.</summary>
    private const double LeastD = 0.03;

    /// <summary>d counts as next to zero if its whole interval is below this.</summary>
    private const double NegligibleD = 0.1;

    /// <summary>Under long memory d falls by less than this from the middle scale to the slowest. Short memory lets it fall to 0.</summary>
    private const double LargestFall = 0.1;

    public static Finding Of(Fit fit) => fit.Evidence.Memory is { } profile ? Of(profile, fit) : FromModelAlone(fit);

    /// <summary>The answer from d, and from a fit if there is one that saw the slow variation and was free to follow it.</summary>
    public static Finding Of(MemoryProfile profile, Fit? fit)
    {
        var series = profile.Series;
        var slowest = profile.Slowest;
        string Span(double rows) => Durations.Span(series.Time, rows);
        var wasDetrended = fit?.Adjustments.OfType<Trend>().Any() ?? series.Adjustments.OfType<Trend>().Any();
        var said = fit is null || wasDetrended ? null : ModelMemory.Of(fit);
        var model = said is { IsFairTest: true } ? said : null;
        var evidence =
            $"d is {Finding.Describe(slowest.D, slowest.Interval)} for variation slower than {Span(slowest.Scale)}, and "
            + $"{Finding.Describe(profile.Middle.D, profile.Middle.Interval)} for that slower than {Span(profile.Middle.Scale)}. "
            + (said?.Figures ?? (wasDetrended ? "That is before the trend was removed, which also removes long memory." : ""))
            + (
                series.Nodes.Count > 1
                    ? Invariant(
                        $" At the faster scale the median node has d = {MedianNode(profile):0.00}, and the total {TotalOf(profile).D:0.00}."
                    )
                    : ""
            );
        Finding Answer(Verdict verdict, string summary) => Said(verdict, summary, evidence.TrimEnd());

        var span = Span(LongestSpan * series.Rows);
        if (slowest.Interval.Upper < -LargestFall)
            return Answer(Verdict.Unclear, Differenced);
        if (profile.IsExplainedByTrend)
            return Answer(Verdict.Unclear, "A steady trend accounts for the slow variation, and no long memory shows without it.");
        if (profile.LevelShifts.ExplainsMemory)
            return Answer(
                Verdict.Unclear,
                "A few shifts in level account for the slow variation. Fit a stretch between shifts, such as between changes of instrument."
            ) with
            {
                PValue = profile.LevelShifts.PValue,
            };
        if (slowest.D > Wandering)
            return Answer(
                Verdict.Unclear,
                $"The series does not look stationary: it does not return to a level within {span}. Remove a trend or a season, or use a longer record."
            );
        if (fit?.Evidence.CycleLeft > profile.Middle.Scale)
            return Answer(
                Verdict.Unclear,
                $"A slow cycle of about {Span(fit.Evidence.CycleLeft.Value)} is left in, and imitates long memory. {fit.Evidence.CycleAdvice}"
            );

        var verdict = Weigh(profile, model, model is null ? 0 : LocalWhittle.Expected(fit!, profile)[0]);
        var weighed = verdict switch
        {
            Verdict.Yes when slowest.D > 0.45 && model is not { IsAtOne: false } => Answer(
                Verdict.Yes,
                $"The memory is as long as a stationary series can have: shocks are still felt {span} later, which is as far as this record can show.{Where(profile)}"
            ),
            Verdict.Yes => Answer(
                Verdict.Yes,
                $"A shock fades slowly, and is still felt up to {span} later, which is as far as this record can show.{Where(profile)}"
            ),
            Verdict.No => Answer(Verdict.No, $"Shocks die away, and nothing lasting shows at spans up to {span}."),
            Verdict.Unclear when model is null => Answer(
                Verdict.Unclear,
                $"The slow variation alone cannot tell. Fit 'mixing: auto' with no trend removed, or use a record well beyond {Span(series.Rows)}."
            ),
            Verdict.Unclear => Answer(
                Verdict.Unclear,
                $"Long memory and shocks that merely fade slowly fit about equally well. A record of {Span(4.0 * series.Rows)} or more would tell them apart."
            ),
        };
        return verdict == Verdict.Unclear || verdict == Weigh(profile, null, 0)
            ? weighed
            : weighed with { Summary = weighed.Summary + Findings.Caveat(fit!, "alpha") };
    }

    private static double MedianNode(MemoryProfile profile) => Vectors.Median(profile.ByNode.Select(own => own[own.Count / 2].D));

    private static MemoryEstimate TotalOf(MemoryProfile profile) => profile.OfTotal[profile.OfTotal.Count / 2];

    /// <summary>A sentence on where the memory is, if the total's differs clearly from that of all modes together.</summary>
    private static string Where(MemoryProfile profile)
    {
        var (total, pooled) = (TotalOf(profile), profile.Middle.D);
        var figures = Invariant($"(d = {total.D:0.00}, against {pooled:0.00} over all)");
        return total.Interval.Contains(pooled) || Math.Abs(total.D - pooled) < NegligibleD ? ""
            : total.D < pooled ? $" It is longest in the differences between nodes, and weaker in their total {figures}."
            : $" It is longest in what the nodes have in common, and so in their total {figures}.";
    }

    private static string Differenced =>
        "The series has almost no slow variation, as if it had been differenced or detrended. Fit its levels.";

    /// <summary>The verdict for a series that is stationary, given the d that the model expects at the slowest scale.</summary>
    private static Verdict Weigh(MemoryProfile profile, ModelMemory? model, double expected)
    {
        var slowest = profile.Slowest;
        var isUp = slowest.Interval.Lower > LeastD;
        var staysUp = isUp && slowest.D > profile.Middle.D - LargestFall;
        var isNegligible = slowest.Interval.Upper < NegligibleD;
        if (model is null)
            return staysUp ? Verdict.Yes : isNegligible ? Verdict.No : Verdict.Unclear;

        var hasFaded = model.SlowestLife is { } life ? life < ShortLife * profile.Series.Rows : model.Verdict == Verdict.No;
        var exceedsModel = slowest.Interval.Lower > expected + LeastD;
        if (hasFaded)
            return !exceedsModel ? Verdict.No : staysUp && model.LeansLong ? Verdict.Yes : Verdict.Unclear;
        if (model.LeansLong && (isUp || (model.Verdict == Verdict.Yes && slowest.D > 0 && profile.Middle.Interval.Lower > LeastD)))
            return Verdict.Yes;
        return isNegligible && model.Verdict != Verdict.Yes ? Verdict.No : Verdict.Unclear;
    }

    private static Finding FromModelAlone(Fit fit)
    {
        const string AddD = "Add the step 'local-whittle', or fit by 'whittle' or 'gmm'.";
        var (verdict, figures) = ModelMemory.Of(fit);
        var (evidence, caveat) = (fit.Evidence, Findings.Caveat(fit, "alpha"));
        Finding Unclear(string summary) => Said(Verdict.Unclear, summary, figures);
        if (verdict != Verdict.Yes && fit.Adjustments.OfType<Trend>().Any())
            return Unclear(
                "It was not tested: a trend was removed first, and that also removes long memory. Run without it, or add the step 'local-whittle'."
            );
        return (evidence.Symptom, verdict) switch
        {
            (Symptom.WhiteNoise, _) => Said(Verdict.No, "The series shows no memory at all.", figures),
            (Symptom.Differenced, _) => Unclear(Differenced),
            (Symptom.RandomWalk, _) => Unclear(
                "The series does not look stationary: it wanders as a random walk does. Remove a trend, or use a longer record."
            ),
            _ when evidence.CycleLeft is not null => Unclear(
                $"A cycle is left in the series, and distorts the memory. {evidence.CycleAdvice}"
            ),

            // A family that cannot follow the data often answers with long memory.
            (_, Verdict.Yes) when evidence.IsPoorFit => Unclear($"The model has long memory, but does not fit. {AddD}"),
            (_, Verdict.Yes) =>
                Said(verdict, $"By the fitted model, a shock fades so slowly that it is never quite forgotten.{caveat}", figures),
            (_, Verdict.No) => Said(verdict, $"By the fitted model, shocks die away.{caveat}", figures),
            _ => Unclear(
                fit.Estimator.ChoosesFamily
                    ? "The series is too short to tell. A few hundred rows would be a start."
                    : $"This fit alone cannot tell. {AddD}"
            ),
        };
    }

    private static Finding Said(Verdict verdict, string summary, string evidence) =>
        new(Topic, "Is the memory long?", verdict, evidence) { Summary = summary };
}
