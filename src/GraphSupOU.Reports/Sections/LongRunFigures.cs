namespace GraphSupOU.Reports;

/// <summary>Each outlook after the means that came before it, and generated records beside the real one.</summary>
internal static class LongRunFigures
{
    public static IEnumerable<Figure> Of(Analysis analysis) =>
        [
            .. from span in analysis.Outlook?.Spans ?? []
               where span.Leading is { Unseen.Any: false } && analysis.Outlook!.Subject is not null
               select Of(span, analysis.Outlook!.Subject!.Words, analysis.Series?.Time),
            .. analysis.Records is { } records ? Of(records) : [],
        ];

    private static Figure Of(SpanOutlook span, string name, TimeAxis? time) =>
        new(
            $"outlook-{span.Span}",
            $"The past means of {name} over {span.Span}, and the range that should hold the next one 8 times in 10, beside a short-memory model's.",
            () =>
            {
                var ((ours, simple, past), (unit, perRow)) = (span.Leading!, Chart.TimeUnit(time));
                var (isYearly, shown) = (span.Span.MonthCount >= 12, past.TakeLast(200).ToArray());
                var (length, apart) = (isYearly ? span.Span.MonthCount!.Value / 12.0 : span.Rows * perRow, 0.25 + shown.Length / 40.0);
                Curve Range(string label, ValueList<double> quantiles, double place, int colour) =>
                    new(label, [.. quantiles.Select(_ => place * length)], quantiles, colour, Stroke.LineAndDots);
                return LineChart.Of(
                    Chart.Scale($"{(isYearly ? "years" : unit)} from the end of the record"),
                    Chart.Scale("mean"),
                    new("past", Vectors.Create(shown.Length, k => (k + 0.5 - shown.Length) * length), shown, -1, Stroke.LineAndDots),
                    Range("outlook", ours, 0.5, 0),
                    Range("short memory", simple, 0.5 + apart, 1)
                );
            }
        );

    private static IEnumerable<Figure> Of(GeneratedRecords records)
    {
        var pictures = records.Pictures;
        yield return Years(pictures.Years.First(each => each.Name == pictures.Leading), records.Time);
        if (pictures.Storage.Count > 0)
            yield return Storage(pictures.Storage);
        var (real, generated) = pictures.Seasonal;
        var parts = LineChart.Count(1, real.Columns);
        yield return new(
            "records-season",
            "The 10%, 50% and 90% quantiles of the nodes' mean through the season, counted from the first row: real (points) and generated (lines).",
            () => LineChart.Of(
                Chart.Scale("part of the season"),
                Chart.Scale("value"),
                [
                    .. Enumerable.Range(0, 3).SelectMany(k => new Curve[]
                    {
                        new($"{10 + 40 * k}%", parts, real.Row(k), k, Stroke.Dots),
                        new($"{10 + 40 * k}%, generated", parts, generated.Row(k), k) { InLegend = false },
                    }),
                ]
            )
        );
        var (unit, perRow) = Chart.TimeUnit(records.Time);
        double[] scales = [.. pictures.Spreads.Select(each => each.Scale * perRow)];
        if (pictures.Spreads.All(each => each.Real > 0 && each.Generated > 0))
            yield return new(
                "records-spread",
                "How much means over longer and longer spans vary, at the median node. This is what memory changes.",
                () => LineChart.Of(
                    Chart.LogScale($"span, in {unit}"),
                    Chart.LogScale("spread of means, over that of rows"),
                    new("real", scales, [.. pictures.Spreads.Select(each => each.Real)], -1, Stroke.Dots),
                    new("generated", scales, [.. pictures.Spreads.Select(each => each.Generated)], 0)
                )
            );
        if (records.Likeness.FirstOrDefault(each => each.Name == RecordMeasures.BetweenNodes) is { } between)
            yield return Beside("records-correlation", between);
        if (records.Nodes.Count > 1
            && records.Lows is [var low, ..]
            && records.Likeness.FirstOrDefault(each => each.Name == RecordMeasures.LowOf(low.Window)) is { } lows)
            yield return Beside("records-lows", lows);
    }

    private static Figure Years((string Name, SampleYear Real, SampleYear Generated) sample, TimeAxis? time)
    {
        var (name, real, generated) = sample;
        var means = real.Step > 1 ? $", as means over {Durations.Span(time, real.Step)}" : "";
        return new(
            "records-year",
            $"{Durations.Span(time, real.Rows.Length)} of '{name}'{means}: real above, and generated below. Each is a middling stretch of its record.",
            () =>
            {
                var rows = Vectors.Create(real.Values.Count, k => real.Rows.Start + k * real.Step);
                return LineChart.Stacked(
                    Chart.Rows(time, real.Rows.Length), new("real", rows, real.Values, -1), new("generated", rows, generated.Values, 0));
            }
        );
    }

    private static Figure Storage(ValueList<Storage> storage) =>
        new(
            "records-storage",
            $"The storage that '{storage[0].Name}' needs at each draft: enough in half, 90% and 99% of the generated records, and in the real one.",
            () =>
            {
                var byShare = storage.GroupBy(each => each.Probability).ToArray();
                double[] drafts = [.. byShare[0].Select(each => 100 * each.Draft)];
                return LineChart.Of(
                    Chart.Scale("draft, % of the mean"),
                    Chart.Scale("storage"),
                    [
                        .. byShare.Select((own, k) =>
                            new Curve(Invariant($"{100 * own.Key:0}%"), drafts, [.. own.Select(each => each.Value)], k)),
                        new("real", drafts, [.. byShare[0].Select(each => each.Observed)], -1, Stroke.Dots),
                    ]
                );
            }
        );

    private static Figure Beside(string name, Likeness likeness) =>
        new(name, $"Each node's {likeness.Name}, generated against real. They agree where a point is on the line.", () =>
        {
            double[] ends = [likeness.Real.Where(double.IsFinite).Min(), likeness.Real.Where(double.IsFinite).Max()];
            var areLogs = ends[0] > 0 && ends[1] > 30 * ends[0] && likeness.Generated.Min() > 0;
            return LineChart.Of(
                areLogs ? Chart.LogScale("real") : Chart.Scale("real"),
                areLogs ? Chart.LogScale("generated") : Chart.Scale("generated"),
                new("nodes", likeness.Real, likeness.Generated, 0, Stroke.Dots),
                new Curve("equal", ends, ends, -1, Stroke.Dashed) { InLegend = false }
            );
        });
}
