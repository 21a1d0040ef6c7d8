namespace GraphSupOU.Reports;

/// <summary>Each outlook after the means that came before it, and generated records beside the real one.</summary>
internal static class LongRunFigures
{
    public static IEnumerable<Figure> Of(Analysis analysis) =>
        [
            .. from span in analysis.Outlook?.Spans ?? []
               where span.Leading is { Unseen.Any: false } && analysis.Outlook!.Subject is not null
               select Of(span, analysis.Outlook!.Subject!.Words, analysis.Series),
            .. analysis.Records is { } records ? Of(records) : [],
        ];

    private static Figure Of(SpanOutlook span, string name, TimeSeries? series) =>
        new(
            $"outlook-{span.Span}",
            $"The past means of {name} over {span.Span}, and the range that should hold the next one 8 times in 10, beside a short-memory model's.",
            () =>
            {
                var (ours, simple, past) = span.Leading!;
                var shown = past.TakeLast(200).ToArray();
                var apart = 0.25 + shown.Length / 40.0;
                double Row(double spansAhead) => (series?.Rows ?? 0) + spansAhead * span.Rows;
                Curve Range(string label, ValueList<double> quantiles, double place, int colour) =>
                    new(label, [.. quantiles.Select(_ => Row(place))], quantiles, colour, Stroke.LineAndDots);
                return LineChart.Of(
                    Chart.Rows(series?.Time),
                    Chart.Scale("mean"),
                    new("past", Vectors.Create(shown.Length, k => Row(k + 0.5 - shown.Length)), shown, -1, Stroke.LineAndDots),
                    Range("outlook", ours, 0.5, 0),
                    Range("short memory", simple, 0.5 + apart, 1)
                );
            }
        );

    private static IEnumerable<Figure> Of(GeneratedRecords records)
    {
        var pictures = records.Pictures;
        yield return Years(pictures.Years.First(each => each.Name == pictures.Leading), records.Time);
        if (pictures.Spells is { } spells)
            yield return Spells(spells, records.Time);
        if (pictures.Storage.Count > 0)
            yield return Storage(pictures.Storage);
        if (pictures.Seasonal.Real.Columns > 1)
            yield return Season(records);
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
        if (records.Model.Distribution.Nodes.Count > 1
            && records.Lows is [var low, ..]
            && records.Likeness.FirstOrDefault(each => each.Name == RecordMeasures.LowOf(low.Window)) is { } lows)
            yield return Beside("records-lows", lows);
    }

    private static Figure Season(GeneratedRecords records)
    {
        var (real, generated) = records.Pictures.Seasonal;
        var (period, parts) = (records.Model.Distribution.Periods[^1], LineChart.Count(0, real.Columns));
        var (title, format) = (period * records.Time?.DaysPerRow()) switch
        {
            > 300 and < 400 => ("month", "MMM"),
            > 6.9 and < 7.1 => ("day of the week", real.Columns > 7 ? "ddd HH:mm" : "ddd"),
            > 0.99 and < 1.01 => ("time of day", "HH:mm"),
            _ => ("rows into the season", null),
        };
        string Label(double part)
        {
            var middle = (long)((part + 0.5) * period / real.Columns);
            return format is not null && records.Time?.At(middle) is { } time
                ? records.Time.ClockAt(time).ToString(format, System.Globalization.CultureInfo.InvariantCulture)
                : Chart.Tick(middle + 1);
        }
        return new(
            "records-season",
            $"The 10%, 50% and 90% quantiles of {(records.Nodes is [var only] ? $"'{only}'" : "the nodes' mean")} through the season: "
                + "real (points) and generated (lines).",
            () => LineChart.Of(
                Chart.Names(title, Array.ConvertAll(parts, Label), horizontal: true),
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
                    Chart.Rows(time), new("real", rows, real.Values, -1), new("generated", rows, generated.Values, 0));
            }
        );
    }

    /// <summary>The k-th longest of n years is put at (n + 1)/k years, which is its mean rarity.</summary>
    private static Figure Spells(SpellPicture spells, TimeAxis? time) =>
        new(
            "records-spells",
            $"The longest spell in a year for which {spells.Words} is {spells.Threshold.InWords}, against how rare such a year is.",
            () =>
            {
                var furthest = Math.Min(Math.Max(100, spells.Real.Count + 1), spells.Generated.Count / 2.0 + 2);
                var rarities = Vectors.Create(40, k => 1.02 * Math.Pow(furthest / 1.02, k / 39.0));
                var count = spells.Real.Count;
                return LineChart.Of(
                    Chart.LogScale("once in so many years"),
                    Chart.Scale($"longest spell, in {LongRunTexts.RowInWords(time)}s"),
                    [
                        new("generated", rarities,
                            Array.ConvertAll(rarities, years => Vectors.Quantile(spells.Generated.Span, 1 - 1 / years)), 0),
                        .. count == 0
                            ? []
                            : (Curve[])[new("real", Vectors.Create(count, k => (count + 1.0) / (count - k)), spells.Real, -1, Stroke.Dots)],
                    ]
                );
            }
        );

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
