using static GraphSupOU.Functional.Wording;

namespace GraphSupOU.Reports;

/// <summary>Outlooks and generated records in words and tables, for a reader who knows nothing of the model.</summary>
internal static class LongRunTexts
{
    public static IEnumerable<Headline> Headlines(Analysis analysis) =>
        [
            .. from warning in (analysis.Outlook?.Warnings ?? []).Union(analysis.Records?.Warnings ?? [])
               where warning.Code is WarningCodes.RegimeChange or WarningCodes.TrendNotKept
               select new Headline("Has the level stayed the same? No.", warning.Message),
            .. analysis.Outlook is { } outlook ? OutlookTexts.Headlines(outlook, analysis.Series?.Time, analysis.Original) : [],
            .. analysis.Records is { } records ? RecordTexts.Headlines(records) : [],
        ];

    /// <summary>A node's or total's quantiles over one span, with NaN for any that an outlook which was made by hand lacks.</summary>
    public static double[] Quantiles(Outlook outlook, string name, int span) =>
        [.. outlook.Probabilities.Select(probability => outlook.Quantile(name, probability, span) ?? double.NaN)];

    public static IEnumerable<TextTable> Tables(Analysis analysis, int mostNodes)
    {
        ValueList<string> nodes = [.. analysis.Series?.Nodes ?? [], .. analysis.Sites?.Names ?? []];
        var subject = analysis.Outlook?.Subject?.Name ?? analysis.Records?.Subject.Name;
        ValueList<string> Shown(IEnumerable<string> names) =>
            [.. names.Except(nodes), .. names.Intersect(nodes).Where((name, place) => place < mostNodes || name == subject)];
        static string Known(double value) => double.IsNaN(value) ? "" : Number(value);
        var more = nodes.Count > mostNodes ? ", at some of the nodes" : "";
        if (analysis.Outlook is { } outlook)
            yield return new(
                $"The mean over the next span{more}",
                ["node", "span", "long-term mean", .. outlook.Probabilities.Select(each => Invariant($"{100 * each:0.#}%"))],
                [
                    .. from name in Shown(outlook.Names)
                    let mean = outlook.Means.FirstOrDefault(each => each.Name == name)?.Mean ?? double.NaN
                    from span in outlook.Spans.Index()
                    select (string[])[name, span.Item.Span.ToString(), Known(mean), .. Quantiles(outlook, name, span.Index).Select(Known)],
                ]
            );
        if (analysis.Outlook is { Trends: [_, ..] trends } && trends.ToLookup(trend => trend.Name) is var trendOf)
            yield return new(
                $"The trend per {(analysis.Series?.Time is null ? "row" : "year")}{more}",
                ["node", "slope", "95% interval"],
                [
                    .. from name in Shown(trends.Select(trend => trend.Name))
                    from trend in trendOf[name]
                    where double.IsFinite(trend.Slope)
                    select new[] { name, Finding.Within(trend.Slope, trend.Interval), Finding.Describe(trend.Interval) },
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
        var (lowsOf, storageOf) = (records.Lows.ToLookup(low => low.Name), records.Storage.ToLookup(each => each.Name));
        if (records.Lows.Count > 0)
            yield return new(
                $"The low of one year in ten{more}",
                ["node", "window", "low", "95% interval"],
                [
                    .. from name in Shown(records.Lows.Select(low => low.Name))
                    from low in lowsOf[name]
                    where low.Years == 10
                    select new[] { name, low.Window.ToString(), Finding.Within(low.Value, low.Interval), Finding.Describe(low.Interval) },
                ]
            );
        if (records.Spells.Count > 0)
            yield return ThresholdTexts.Table(records, Shown(records.Spells.Select(each => each.Name)), more);
        if (records.Storage.Count > 0)
            yield return new(
                $"The storage that is enough in half, 90% and 99% of the records{more}",
                ["node", "draft", "50%", "90%", "99%", "real record"],
                [
                    .. from name in Shown(records.Storage.Select(each => each.Name))
                    from alike in storageOf[name].GroupBy(each => each.Draft)
                    select (string[])[name, Invariant($"{alike.Key}"), .. alike.Select(each => Number(each.Value)),
                        Known(alike.First().Observed)],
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
            null when span.Rows == 1 => RowInWords(time),
            null => Durations.Span(time, span.Rows) is var words && words.StartsWith("1 ", StringComparison.Ordinal) ? words[2..] : words,
        };

    /// <summary>One row as it follows "per", such as "month"; or "row" where it has no such name.</summary>
    public static string RowInWords(TimeAxis? time) =>
        time switch
        {
            { Unit: TimeUnit.Months or TimeUnit.MonthEnds, Step: 1 } => "month",
            { Unit: TimeUnit.Months or TimeUnit.MonthEnds, Step: 3 } => "quarter",
            { Unit: TimeUnit.Months or TimeUnit.MonthEnds, Step: 12 } => "year",
            { Unit: TimeUnit.BusinessDays, Step: 1 } or { Unit: TimeUnit.Ticks, Step: TimeSpan.TicksPerDay } => "day",
            { Unit: TimeUnit.Ticks, Step: TimeSpan.TicksPerHour } => "hour",
            { Unit: TimeUnit.Ticks, Step: 7 * TimeSpan.TicksPerDay } => "week",
            _ => "row",
        };

    /// <summary>The sentence, with a space after it, that says which times an answer is for; or nothing if it is for all.</summary>
    public static string OnlySeen(SeasonParts unseen) =>
        unseen.Any ? $"That is for {unseen.Others()}, since no other time was ever seen. " : "";
}
