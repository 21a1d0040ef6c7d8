namespace GraphSupOU.Reports;

/// <summary>What an outlook says, in sentences. They are about the user's total, a river's outlet, or the nodes one by one.</summary>
internal static class OutlookTexts
{
    public static IEnumerable<Headline> Headlines(Outlook outlook, TimeAxis? time, TimeSeries? series)
    {
        if (outlook.Subject is not { } subject)
            yield break;
        foreach (var span in outlook.Spans)
        {
            if (span.Leading is { } leading)
                yield return NextMean(outlook, subject, span, leading, time);
            if (span.Scores is [var own, var rival, _])
                yield return new(
                    $"How good were past outlooks over {span.Span.InWords}?",
                    Invariant($"The range that should hold 80% of the means held {100 * own.Coverage:0}%, and a short-memory model's held {100 * rival.Coverage:0}%. ")
                        + Invariant($"The error, as CRPS, was {100 * Math.Abs(own.RelativeCrps - 1):0}% {(own.RelativeCrps <= 1 ? "smaller" : "larger")} than that model's.")
                );
        }
        var finding = subject.Trend.Answer(time, isTransformed: false);
        var stops =
            finding.Verdict != Verdict.Yes ? ""
            : subject.Changes == ChangeRule.Keep ? " The outlook takes it for a slow swing, or for the season, and does not carry it on."
            : outlook.Warnings.Any(warning => warning.Code == WarningCodes.RegimeChange)
                ? " That is over the whole record, where a lasting change passes for a trend. The outlook uses only what came after the change."
            : " The outlook carries a drift on, as far as the record bears it out.";
        yield return new($"{finding.Question} {finding.Verdict}.", finding.Summary + stops, finding.Evidence);
        if (series is not null && ShortRecord(outlook, series) is { } mean)
            yield return mean;
    }

    private static Headline NextMean(Outlook outlook, OutlookSubject subject, SpanOutlook span, LeadingOutlook leading, TimeAxis? time)
    {
        var (ours, simple, _) = leading;
        var next = LongRunTexts.Next(span, time);
        var question = $"How low could the next {next} be?";
        if (double.IsNaN(ours[0]))
            return new(question,
                $"Nothing can be said of {subject.Words}, which was never seen at that time of year. outlook.csv has every node.");
        var precision = (ours[2] - ours[0]) / 10;
        string Shown(double value, int rows = 1) => Finding.Within(rows * value, new(-rows * precision, rows * precision));
        var often = next is "year" or "month" ? $"One {next} in ten" : "One time in ten";

        // A month's value is most often an amount, and a day's or an hour's a rate, which "per day" would misname.
        var per = time is { Unit: TimeUnit.Months or TimeUnit.MonthEnds } ? $" per {LongRunTexts.RowInWords(time)}" : "";
        var isWhole = !leading.Unseen.Any;
        var sum = isWhole && span.Rows > 1
            ? Invariant($", or {Shown(ours[0], span.Rows)} summed over its {span.Rows:N0} {LongRunTexts.RowInWords(time)}s")
            : "";
        return new(
            question,
            $"{often}, the mean of {subject.Words}{(subject.StandsForAll || subject.HasSites ? "" : ", the largest node,")} will be under {Shown(ours[0])}{per}{sum}. "
                + (subject.HasSites ? "That allows for the doubt about a site's own level. "
                    : isWhole ? $"A short-memory model would say {Shown(simple[0])}{per}. "
                    : LongRunTexts.OnlySeen(leading.Unseen))
                + $"The middle estimate is {Shown(ours[1])}, and one time in ten it will be over {Shown(ours[2])}."
                + (subject.StandsForAll ? "" : OneByOne(outlook, span)),
            leading.HasCapacity && span == outlook.Spans[0]
                ? "The 10% quantile is what energy analysts call P90, since it is exceeded nine times in ten."
                : ""
        )
        {
            Figure = $"outlook-{span.Span}",
        };
    }

    /// <summary>The range of the nodes' lows, as shares of their own means where those are positive.</summary>
    private static string OneByOne(Outlook outlook, SpanOutlook span)
    {
        var shares = span.Lows.Zip(outlook.Means, (low, whole) =>
            (whole.Name, Share: low >= 0 && whole.Mean > 0 ? low / whole.Mean : double.NaN)).ToArray();
        if (shares is [] || !shares.All(each => double.IsFinite(each.Share)))
            return " outlook.csv has every node.";
        var (least, most) = (shares.MinBy(each => each.Share), shares.MaxBy(each => each.Share));
        return Invariant(
            $" Node by node, that low is from {100 * least.Share:0}% of the long-term mean at '{least.Name}' to {100 * most.Share:0}% at '{most.Name}'.");
    }

    private static Headline? ShortRecord(Outlook outlook, TimeSeries series)
    {
        var shortest = Enumerable.Range(0, series.Nodes.Count).MaxBy(node => series.Missing[node]);
        if (10 * series.Missing[shortest] <= series.Rows || outlook.Means.ElementAtOrDefault(shortest) is not { } mean)
            return null;
        var range = mean.Interval.Lower < mean.Interval.Upper ? $" ({Finding.Describe(mean.Interval)})" : "";
        return new(
            "What is the long-term mean of a short record?",
            $"The values seen at '{mean.Name}' average {Finding.Within(mean.Observed, mean.Interval)}. "
                + $"Over the whole period its mean is about {Finding.Within(mean.Mean, mean.Interval)}{range}. "
                + LongRunTexts.OnlySeen(outlook.Unseen.ElementAtOrDefault(shortest))
                + "means.csv has every node."
        );
    }
}
