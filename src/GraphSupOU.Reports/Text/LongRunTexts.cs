using static GraphSupOU.Functional.Wording;

namespace GraphSupOU.Reports;

/// <summary>Outlooks and generated records in words and tables, for a reader who knows nothing of the model.</summary>
internal static class LongRunTexts
{
    /// <summary>A table shows this many nodes, after the totals. The files have all.</summary>
    private const int NodesShown = 6;

    public static IEnumerable<Headline> Headlines(Analysis analysis) =>
        [
            .. analysis.Outlook is { } outlook ? Of(outlook, analysis.Series?.Time, analysis.Original) : [],
            .. analysis.Records is { } records ? RecordTexts.Headlines(records) : [],
        ];

    public static IEnumerable<TextTable> Tables(Analysis analysis)
    {
        var nodes = analysis.Series?.Nodes ?? [];
        ValueList<string> Shown(IEnumerable<string> names) => [.. names.Except(nodes), .. nodes.Take(NodesShown)];
        var more = nodes.Count > NodesShown ? $", at the first {NodesShown} nodes" : "";
        if (analysis.Outlook is { } outlook)
            yield return new(
                $"The mean over the next span{more}",
                ["node", "span", "long-term mean", .. outlook.Probabilities.Select(each => Invariant($"{100 * each:0.#}%"))],
                [
                    .. from name in Shown(outlook.Names)
                    let row = outlook.Names.Span.IndexOf(name)
                    from span in outlook.Spans
                    select (string[])
                        [name, span.Span.ToString(), Number(outlook.Means[row].Mean), .. span.Quantiles.Row(row).Select(Number)],
                ]
            );
        if (analysis.Outlook?.Spans.Any(span => span.Scores.Count > 0) == true)
            yield return new(
                "Past outlooks",
                ["span", "model", "80% range held, %", "CRPS over the autoregression's"],
                [
                    .. from span in analysis.Outlook.Spans
                    from score in span.Scores
                    select new[]
                    {
                        span.Span.ToString(),
                        score.Model,
                        Invariant($"{100 * score.Coverage:0}"),
                        Invariant($"{score.RelativeCrps:0.00}"),
                    },
                ]
            );
        if (analysis.Records is not { } records)
            yield break;
        static string Median(ValueList<double> values) => Number(Vectors.Median(values.Where(double.IsFinite)));
        yield return new(
            "The real record beside generated ones, at the median node",
            ["statistic", "real", "generated", "nodes that differ"],
            [
                .. records.Likeness.Select(each =>
                    new[] { each.Name, Median(each.Real), Median(each.Generated), Invariant($"{each.Unlike.Count}") }
                ),
            ]
        );
        if (records.Lows.Count > 0)
            yield return new(
                $"The low of one year in ten{more}",
                ["node", "window", "low", "95% interval"],
                [
                    .. from name in Shown(records.Lows.Select(low => low.Name))
                    from low in records.Lows
                    where low.Name == name && low.Years == 10
                    select new[] { name, low.Window.ToString(), Finding.Within(low.Value, low.Interval), Finding.Describe(low.Interval) },
                ]
            );
        if (records.Storage.Count > 0)
            yield return new(
                $"The storage that is enough in half, 90% and 99% of the records{more}",
                ["node", "draft", "50%", "90%", "99%", "real record"],
                [
                    .. from name in Shown(records.Storage.Select(each => each.Name))
                    from alike in records.Storage.Where(each => each.Name == name).GroupBy(each => each.Draft)
                    select (string[])[name, Invariant($"{alike.Key}"), .. alike.Select(each => Number(each.Value)),
                        Number(alike.First().Observed)],
                ]
            );
    }

    /// <summary>A span as it follows "the next", such as "year" or "10 years".</summary>
    public static string Next(SpanOutlook span, TimeAxis? time) =>
        span.Span.MonthCount switch
        {
            12 => "year",
            1 => "month",
            { } months => months % 12 == 0 ? $"{months / 12} years" : $"{months} months",
            null => Durations.Span(time, span.Rows),
        };

    private static IEnumerable<Headline> Of(Outlook outlook, TimeAxis? time, TimeSeries? series)
    {
        var trend = outlook.LeadingTrend!;
        foreach (var span in outlook.Spans)
        {
            var (ours, simple, _) = span.Leading;
            var (next, range) = (Next(span, time), new Interval(ours[0], ours[2]));
            string Shown(double value) =>
                Finding.Within(value, new(ours[1] - (range.Upper - range.Lower) / 10, ours[1] + (range.Upper - range.Lower) / 10));
            var subject = trend.Name.StartsWith("the mean", StringComparison.Ordinal) ? trend.Name : $"the mean of {trend.Name}";
            var often = next is "year" or "month" ? $"One {next} in ten" : "One time in ten";
            yield return new(
                $"How low could the next {next} be?",
                $"{often}, {subject} will be under {Shown(ours[0])}. A short-memory model would say {Shown(simple[0])}. "
                    + $"The middle estimate is {Shown(ours[1])}, and one time in ten it will be over {Shown(ours[2])}.",
                span == outlook.Spans[0] ? "The 10% quantile is what energy analysts call P90, since it is exceeded nine times in ten." : ""
            )
            {
                Figure = $"outlook-{span.Span}",
            };
            if (span.Scores is [var own, var rival, _])
                yield return new(
                    $"How good were past outlooks over {span.Span}?",
                    Invariant($"The range that should hold 80% of the means held {100 * own.Coverage:0}%, and a short-memory model's held {100 * rival.Coverage:0}%. ")
                        + Invariant($"The error, as CRPS, was {100 * Math.Abs(own.RelativeCrps - 1):0}% {(own.RelativeCrps <= 1 ? "smaller" : "larger")} than that model's.")
                );
        }
        var (finding, trending) = (
            TrendFinding.Of(trend, time, isTransformed: false),
            outlook.Trends.Take(series?.Nodes.Count ?? 0).Where(TrendFinding.IsReal).ToArray()
        );
        yield return new(
            $"{finding.Question} {(finding.Verdict == Verdict.No && trending.Length > 0 ? "Not overall" : finding.Verdict)}.",
            finding.Summary
                + (
                    trending.Length > 0 && series!.Nodes.Count > 1
                        ? $" On their own, {trending.Length} of the {series.Nodes.Count} nodes have one: {Names(trending.Select(each => each.Name), 4)}."
                        : ""
                )
                + (
                    finding.Verdict == Verdict.Yes || trending.Length > 0
                        ? " The outlook does not carry a trend on: it starts from the level that has been reached."
                        : ""
                ),
            finding.Evidence
        );
        if (
            series is not null
            && Enumerable.Range(0, series.Nodes.Count).MaxBy(node => series.Missing[node]) is var shortest
            && 10 * series.Missing[shortest] > series.Rows
            && outlook.Means[shortest] is var mean
        )
            yield return new(
                "What is the long-term mean of a short record?",
                $"The values seen at '{mean.Name}' average {Finding.Within(mean.Observed, mean.Interval)}. Over the whole period its mean is about {Finding.Within(mean.Mean, mean.Interval)} ({Finding.Describe(mean.Interval)}). means.csv has every node."
            );
    }
}
