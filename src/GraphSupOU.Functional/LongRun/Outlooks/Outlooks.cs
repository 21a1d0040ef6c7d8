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
        ValueList<TimeLength> spans = options.Spans is [] ? [UsualSpan(series)] : [.. options.Spans.Distinct()];
        return Work.Run(execution, () =>
            from lengths in spans.Select(span => span.RowsOn(series.Time)).Collect()
            from fits in Check.All([.. spans.Zip(lengths, (span, rows) => Check.That(
                rows <= series.Rows,
                "span-too-long",
                $"The span '{span}' is longer than the record, which has {Durations.Span(series.Time, series.Rows)} and says nothing of such means. Choose a span of up to a third of that."
            ))])
            from input in LongRunInput.Of(series, graph, options)
            select Of(input, options, graph, [.. spans.Zip(lengths)])
        );
    }

    private static TimeLength UsualSpan(TimeSeries series) =>
        new[] { TimeLength.Years(1), TimeLength.Months(3), TimeLength.Days(30), TimeLength.Days(7), TimeLength.Days(1) }.FirstOrDefault(
            span => span.RowsOn(series.Time).Match(rows => 3 * rows <= series.Rows, _ => false),
            TimeLength.Rows(Math.Max(series.Rows / 10, 1))
        );

    private static Outlook Of(LongRunInput input, OutlookOptions options, Graph? graph, (TimeLength Span, int Rows)[] spans)
    {
        var (series, nodes) = (input.Series, input.Series.Nodes.Count);

        // Each sum has a memory of its own. The last is the mean of all nodes, which leads if no total was asked for.
        double[][] weights =
        [
            .. Enumerable.Range(0, input.Totals.Rows).Select(total => input.Totals.Row(total).ToArray()),
            Vectors.Create(nodes, _ => 1.0 / nodes),
        ];
        var sums = weights.Take(Math.Max(input.Totals.Rows, 1)).Select(own => Summed(input, own)).ToArray();
        SpanOutlook Over(TimeLength span, int rows)
        {
            var ofNodes = NextMeans.Of(input.Record, input.Bounds, input.Seasons, rows);
            var ofSums = Array.ConvertAll(sums, sum => NextMeans.Of(sum.Record, [sum.Bounds], input.Seasons, rows)(0));
            var quantiles = Work.Map(input.Names.Count, j => Quantiles(j < nodes ? ofNodes(j) : ofSums[j - nodes], options.Quantiles));
            return new(span, rows, Matrix.FromRows(quantiles))
            {
                Leading = Leading(sums[0].Record.Expected.Data, sums[0].Bounds, ofSums[0], input.Seasons, rows),
                Scores = options.Backtest ? OutlookBacktest.Of(input, graph, rows) : [],
            };
        }
        SpanOutlook[] outlooks = [.. spans.Select(each => Over(each.Span, each.Rows))];
        var sumTrends = sums.Select(
                (sum, k) =>
                    NodeTrend.Of(
                        [input.Names.ElementAtOrDefault(nodes + k) ?? ""],
                        input.Seasons.Anomalies(sum.Record.Drawn),
                        (_, _) => true,
                        series.Time
                    )[0]
            )
            .ToArray();
        var trends = NodeTrend.Of(
            series.Nodes,
            input.Seasons.Anomalies(input.Record.Drawn),
            (node, t) => !double.IsNaN(series[t, node]),
            series.Time
        );
        WholeMean[] means =
        [
            .. series.Nodes.Select((name, node) => MeanOf(name, series.ByNode.RowSpan(node), input.Record, node, input.Bounds[node])),
            .. options.Totals.Select((total, k) => MeanOf(total.Name, sums[k].Observed, sums[k].Record, 0, sums[k].Bounds)),
        ];
        return new(input.Names, options.Quantiles, [.. outlooks], [.. means], [.. trends, .. sumTrends.Take(options.Totals.Count)])
        {
            LeadingTrend = sumTrends[0] with
            {
                Name = options.Totals is [var first, ..] ? $"the total '{first.Name}'" : TrendFinding.MeanOf(series.Nodes),
            },
            Periods = input.Seasons.Periods,
            Warnings = [.. input.Warnings, .. outlooks.SelectMany(span => Doubts(span, series, options.Backtest))],
        };
    }

    /// <summary>A weighted sum as a record of its own. Its nodes' errors may all lean one way, so they are added as if they did.</summary>
    private static (WholeRecord Record, Interval Bounds, double[] Observed) Summed(LongRunInput input, double[] weights)
    {
        var (record, row, observed) = (input.Record, new Matrix(1, weights.Length, weights), new double[input.Series.Rows]);
        foreach (var (node, weight) in weights.Index().Where(each => each.Item != 0))
            Vectors.AddScaled(weight, input.Series.ByNode.RowSpan(node), observed);
        var error = weights.Zip(record.MeanErrors, (weight, own) => Math.Abs(weight) * own).Sum();
        return (new(row * record.Expected, row * record.Drawn, [error]), PossibleValues.OfSum(input.Bounds, weights), observed);
    }

    private static double[] Quantiles(double[] sorted, IEnumerable<double> probabilities) =>
        [.. probabilities.Select(each => Vectors.Quantile(sorted, each))];

    private static LeadingOutlook Leading(double[] values, Interval bounds, double[] sample, Seasons seasons, int span)
    {
        var (usual, anomalies) = SimpleOutlooks.Splitter(seasons, values.Length, span)(values);
        var (mean, spread) = SimpleOutlooks.Autoregression(anomalies, span);
        return new(
            new(Quantiles(sample, LeadingProbabilities)),
            [
                .. LeadingProbabilities.Select(each =>
                    Math.Clamp(usual + mean + spread * Normal.InvCDF(0, 1, each), bounds.Lower, bounds.Upper)
                ),
            ],
            [.. values.Skip(values.Length % span).Chunk(span).Select(Enumerable.Average)]
        );
    }

    private static WholeMean MeanOf(string name, ReadOnlySpan<double> observed, WholeRecord record, int channel, Interval bounds)
    {
        var (mean, half) = (
            Vectors.Mean(record.Expected.RowSpan(channel)),
            StudentT.InvCDF(0, 1, WholeRecord.Degrees, 0.975) * record.MeanErrors[channel]
        );
        return new(
            name,
            Vectors.MeanOfPresent(observed),
            mean,
            new(Math.Max(mean - half, Math.Min(bounds.Lower, mean)), Math.Min(mean + half, Math.Max(bounds.Upper, mean)))
        );
    }

    private static IEnumerable<Warning> Doubts(SpanOutlook span, TimeSeries series, bool isBacktested)
    {
        if (3L * span.Rows > series.Rows)
            yield return new(
                "long-span",
                $"The span '{span.Span}' is over a third of the record, which has {Durations.Span(series.Time, series.Rows)}. Its quantiles rest more on the model than on the data."
            );
        if (isBacktested && span.Scores is [])
            yield return new(
                "outlook-not-scored",
                $"The span '{span.Span}' was not backtested, since that needs three of them to have been observed. Choose a shorter one."
            );
    }
}
