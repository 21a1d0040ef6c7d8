using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>From a series to its outlook.</summary>
public static class Outlooks
{
    private static readonly double[] LeadingProbabilities = [0.1, 0.5, 0.9];

    /// <summary>
    /// The means of the next spans, the mean over the whole period, and the trend, each with doubt that allows for the memory.
    /// </summary>
    /// <param name="series">The series. It needs no transform, and any is undone. Nodes may have gaps and records of any length.</param>
    /// <param name="options">The spans, quantiles and totals.</param>
    /// <param name="graph">The network. A short record then draws on its neighbours before other nodes that are as like it.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public static Fin<Outlook> Outlook(
        this TimeSeries series,
        OutlookOptions? options = null,
        Graph? graph = null,
        Execution? execution = null
    )
    {
        options ??= new();
        return Work.Run(execution, () =>
            from whole in LongRunInput.Of(series, graph, options)
            from input in LastingChanges.Since(whole)
            let spans = options.Spans is [] ? [UsualSpan(input.Series)] : options.Spans.Distinct().ToArray()
            from lengths in spans.Select(span => span.RowsOn(series.Time)).Collect()
            let since = input.Series.Rows < series.Rows ? " since its lasting change" : ""
            from fits in Check.All([.. spans.Zip(lengths, (span, rows) => Check.That(
                rows <= input.Series.Rows,
                "span-too-long",
                $"The span '{span}' is longer than the record{since}, which has {Durations.Span(series.Time, input.Series.Rows)} and says nothing of such means. Choose a span of up to a third of that."
            ))])
            select Of(whole, input, options, [.. spans.Zip(lengths)])
        );
    }

    private static TimeLength UsualSpan(TimeSeries series) =>
        new[] { TimeLength.Years(1), TimeLength.Months(3), TimeLength.Days(30), TimeLength.Days(7), TimeLength.Days(1) }.FirstOrDefault(
            span => span.RowsOn(series.Time).Match(rows => 3 * rows <= series.Rows, _ => false),
            TimeLength.Rows(Math.Max(series.Rows / 10, 1))
        );

    /// <summary>
    /// Means, trends and past outlooks are those of the whole record. All else is from the input, which starts at any lasting change.
    /// </summary>
    private static Outlook Of(LongRunInput whole, LongRunInput input, OutlookOptions options, (TimeLength Span, int Rows)[] spans)
    {
        var (series, leading) = (input.Series, input.Leading);
        SpanOutlook Over(TimeLength span, int rows)
        {
            var samples = NextMeans.Of(input, rows);
            return new(span, rows, Matrix.FromRows(Array.ConvertAll(samples, sample => Quantiles(sample, options.Quantiles))))
            {
                Leading = Leading(input, leading, samples[leading], rows),
                Lows = [.. series.Nodes.Select((_, node) => Vectors.Quantile(samples[node], 0.1))],
                Scores = options.Backtest ? OutlookBacktest.Of(whole, options, rows) : [],
            };
        }
        SpanOutlook[] outlooks = [.. spans.Select(each => Over(each.Span, each.Rows))];
        var (trends, finding) = whole.Trends();
        Warning[] warnings =
        [
            .. input.Warnings,
            .. input.Unseen.Warnings("Their long-term means and outlooks, and those of any total with them, are for the other times."),
            .. outlooks.SelectMany(span => Doubts(span, series, options.Backtest)),
        ];
        return new(input.Names, options.Quantiles, [.. outlooks], new(Work.Map(input.Names.Count, j => MeanOf(whole, j))), new(trends))
        {
            Subject = new(input.Names[leading], input.InWords(leading), finding, input.Changes) { HasSites = input.HasSites(leading) },
            Unseen = [.. input.Names.Select((_, j) => input.UnseenBy(j))],
            Periods = input.Seasons.Periods,
            Warnings = [.. warnings],
        };
    }

    private static double[] Quantiles(double[] sorted, IEnumerable<double> probabilities) =>
        [.. probabilities.Select(each => Vectors.Quantile(sorted, each))];

    private static LeadingOutlook Leading(LongRunInput input, int channel, double[] sample, int span)
    {
        double[] values = [.. input.Channel(input.Record.Expected, channel)];
        var bounds = input.BoundsOf(input.Rule.Bounds, channel);
        var (usual, anomalies) = SimpleOutlooks.Splitter(input.Seasons, values.Length, span)(values);
        var (mean, spread) = SimpleOutlooks.Autoregression(anomalies, span);
        return new(
            new(Quantiles(sample, LeadingProbabilities)),
            [
                .. LeadingProbabilities.Select(each =>
                    Math.Clamp(usual + mean + spread * Normal.InvCDF(0, 1, each), bounds.Lower, bounds.Upper)
                ),
            ],
            [.. values.Skip(values.Length % span).Chunk(span).Select(Enumerable.Average)]
        )
        {
            Unseen = input.UnseenBy(channel),
            HasCapacity = bounds is { Lower: 0, Upper: < double.PositiveInfinity },
        };
    }

    /// <summary>A total's nodes may all err one way, so their errors are added as if they did.</summary>
    private static WholeMean MeanOf(LongRunInput input, int channel)
    {
        var (series, errors) = (input.Series, input.Record.MeanErrors);
        double[] observed = [.. input.Channel(series.ByNode, channel)], expected = [.. input.Channel(input.Record.Expected, channel)];
        var isOpen = input.OpenRows(channel, 0, series.Rows);
        var mean = Vectors.Mean([.. expected.Where((_, t) => isOpen[t])]);
        var error = channel < errors.Length
            ? errors[channel]
            : input.Totals.Row(channel - errors.Length).Zip(errors, (weight, own) => Math.Abs(weight) * own).Sum();

        // The error is that of filling every gap, and only those at times that have been seen now count.
        var gaps = observed.Count(double.IsNaN);
        var counted = gaps == 0 ? 1 : (double)observed.Where((value, t) => isOpen[t] && double.IsNaN(value)).Count() / gaps;
        var half = StudentT.InvCDF(0, 1, WholeRecord.Degrees, 0.975) * error * counted * series.Rows / isOpen.Count(open => open);
        var bounds = input.BoundsOf(input.Rule.Bounds, channel);
        var interval = new Interval(
            Math.Max(mean - half, Math.Min(bounds.Lower, mean)), Math.Min(mean + half, Math.Max(bounds.Upper, mean)));
        var seen = input.HasSites(channel) ? double.NaN : Vectors.MeanOfPresent(observed);
        return new(input.Names[channel], seen, mean, input.WithSiteDoubt(channel, mean, interval));
    }

    private static IEnumerable<Warning> Doubts(SpanOutlook span, TimeSeries series, bool isBacktested)
    {
        if (3L * span.Rows > series.Rows)
            yield return new(
                WarningCodes.LongSpan,
                $"The span '{span.Span}' is over a third of the record, which has {Durations.Span(series.Time, series.Rows)}. Its quantiles rest more on the model than on the data."
            );
        if (isBacktested && span.Scores is [])
            yield return new(
                WarningCodes.OutlookNotScored,
                $"The span '{span.Span}' was not backtested, since that needs three of them to have been observed. Choose a shorter one."
            );
    }
}
