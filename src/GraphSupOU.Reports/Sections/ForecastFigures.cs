namespace GraphSupOU.Reports;

/// <summary>Forecast fans, and the backtest's errors.</summary>
internal static class ForecastFigures
{
    private static readonly string[] Ranks = ["middle", "lowest", "highest"];

    public static IEnumerable<Figure> Of(Analysis analysis)
    {
        foreach (var (_, forecast, history) in analysis.Forecasts.Take(4))
            foreach (var (index, fan) in ForecastTexts.Fans(forecast).Index())
            {
                var node = index < Math.Min(forecast.Totals.Count, 2) ? -1 : history.Nodes.Span.IndexOf(fan.Name);
                var subject =
                    node < 0 ? $"the total '{fan.Name}'"
                    : forecast.Nodes.Count < 3 ? $"node {fan.Name}"
                    : Invariant(
                        $"node {fan.Name}, which is the {Ranks[index - Math.Min(forecast.Totals.Count, 2)]} of the {forecast.Nodes.Count:N0} nodes' forecasts"
                    );
                yield return new("forecast", Invariant($"The forecast of {subject}, with its {100 * forecast.Level:0.#}% interval."), () =>
                    Fan(forecast, fan, history, node)
                );
            }
        if (analysis.Backtest is { } backtest && backtest.BestBaseline(0) is not null)
            yield return new(
                "backtest",
                "Each model's RMSE over the best baseline's; below 1 is better. The naive baselines are in the table.",
                () =>
                    LineChart.Of(
                        Chart.Names(
                            "how far ahead",
                            [.. backtest.Horizons.Select(horizon => Durations.Span(analysis.Series?.Time, horizon))],
                            horizontal: true
                        ),
                        Chart.Scale("RMSE over the best baseline's"),
                        [
                            .. backtest
                                .Models.Where(model => model.Name is not ("mean" or "persistence" or "seasonal"))
                                .TakeLast(7)
                                .Select(
                                    (model, i) =>
                                        new Curve(
                                            PlainNames.Label(model.Name),
                                            LineChart.Count(0, model.Rmse.Count),
                                            [.. model.Rmse.Select((rmse, h) => rmse / backtest.BestBaseline(h)!.Rmse[h])],
                                            i,
                                            Stroke.LineAndDots
                                        )
                                ),
                        ]
                    )
            );
    }

    /// <summary>The axis counts rows from the last one observed, so that the forecast starts at 1.</summary>
    private static Chart Fan(Forecast forecast, ColumnForecast fan, TimeSeries history, int node)
    {
        var (past, ahead) = (Math.Min(history.Rows, Math.Clamp(3 * fan.Point.Count, 30, 600)), LineChart.Count(1, fan.Point.Count));
        var axis = forecast.Time?.From(-1) is { } time
            ? Chart.Rows(time)
            : Chart.Scale("rows after the last observation");
        return LineChart.Of(
            axis,
            Chart.Scale(node < 0 ? fan.Name : $"node {fan.Name}"),
            [
                new Curve("interval", ahead.Length > 1 ? ahead : [0.7, 1.3], Wide(fan.Lower), 0, Stroke.Band) { Upper = Wide(fan.Upper) },
                .. node < 0
                    ? []
                    : new[] { new Curve("observed", LineChart.Count(1 - past, past), [.. history.ByNode.RowSpan(node)[^past..]], -1) },
                new Curve("forecast", ahead, fan.Point, 0),
            ]
        );

        static ValueList<double> Wide(ValueList<double> end) => end.Count > 1 ? end : [end[0], end[0]];
    }
}
