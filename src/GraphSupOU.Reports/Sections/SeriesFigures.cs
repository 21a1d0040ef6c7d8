namespace GraphSupOU.Reports;

/// <summary>The series before and after detrending, side by side.</summary>
internal static class SeriesFigures
{
    public static IEnumerable<Figure> Of(Analysis analysis)
    {
        if (analysis.Series is not { Rows: >= 4 } clean)
            return [];
        var views =
            analysis.Original is { } original && !ReferenceEquals(original, clean)
                ? [new(original, "before", ", as given"), new(clean, "after", ", as prepared for the fit")]
                : new View[] { new(clean, "series", "") };
        return
        [
            .. views
                .Where(view => view.Series.Nodes.Count > 1)
                .Select(view => new Figure(
                    $"heatmap-{view.Key}",
                    $"Every node over time{view.Words}. A cell is the mean of the rows it covers.",
                    () => Heat(view.Series)
                )),
            .. views.Select(view => new Figure(
                $"autocorrelation-{view.Key}",
                $"Autocorrelations across the nodes{view.Words}. Whiskers reach the 5% and 95% points.",
                () => Autocorrelations(view.Series)
            )),
            .. views.Select(view => new Figure($"trace-{view.Key}", $"Node {view.Series.Nodes[0]}{view.Words}.", () => Trace(view.Series))),
        ];
    }

    private static Chart Heat(TimeSeries series) =>
        HeatMap.Of(
            series.ByNode,
            Chart.Rows(series.Time),
            Chart.Names("node", series.Nodes, horizontal: false),
            "value",
            row => series.Time?.Format(row) ?? Invariant($"{row + 1}"),
            node => series.Nodes[node]
        );

    private static Chart Autocorrelations(TimeSeries series)
    {
        int[] lags = [.. new[] { 1, 2, 3, 4, 6, 8, 12, 18, 24, 36, 48, 72, 100 }.Where(lag => lag < series.Rows / 2)];
        var byNode = Work.Map(
            series.Nodes.Count,
            () => new double[series.Rows],
            (node, z) =>
            {
                Vectors.Affine(1, series.ByNode.RowSpan(node), -Vectors.MeanOfPresent(series.ByNode.RowSpan(node)), z);
                z.AsSpan().Replace(double.NaN, 0);
                var (variance, present) = (Vectors.Dot(z, z), 1 - (double)series.Missing[node] / series.Rows);
                return Array.ConvertAll(lags, lag => Vectors.Dot(z.AsSpan(lag), z.AsSpan(..^lag)) / variance / present);
            }
        );
        return SpreadChart.Boxes(
            $"lag, in {Chart.TimeUnit(series.Time).Name}",
            [.. lags.Select(lag => Chart.Tick(Math.Round(lag * Chart.TimeUnit(series.Time).PerRow, 2)))],
            lags.Select((_, k) => byNode.Select(values => values[k])),
            "autocorrelation"
        );
    }

    /// <summary>A long series is drawn through the lowest and the highest value of each stretch, which looks the same.</summary>
    private static Chart Trace(TimeSeries series)
    {
        var rows = Enumerable
            .Range(0, series.Rows)
            .Chunk((series.Rows + 499) / 500)
            .SelectMany(stretch =>
                new[] { stretch.MinBy(t => double.IsNaN(series[t, 0]) ? double.MaxValue : series[t, 0]), stretch.MaxBy(t => series[t, 0]) }
                    .Distinct()
                    .Order()
            )
            .ToArray();
        return LineChart.Of(
            Chart.Rows(series.Time),
            Chart.Scale("value"),
            new Curve(series.Nodes[0], [.. rows.Select(t => (double)t)], [.. rows.Select(t => series[t, 0])], 0)
        );
    }

    private sealed record View(TimeSeries Series, string Key, string Words);
}
