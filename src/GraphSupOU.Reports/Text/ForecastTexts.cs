using static GraphSupOU.Functional.Wording;
using static GraphSupOU.Reports.Tables;

namespace GraphSupOU.Reports;

/// <summary>Forecasts and backtests as tables.</summary>
internal static class ForecastTexts
{
    public static TextTable Backtest(Backtest backtest, TimeAxis? time) =>
        new(
            Invariant($"Backtest from {backtest.Origins:N0} or more origins after {backtest.TrainingRows:N0} training rows"),
            [
                "horizon",
                "model",
                "RMSE",
                "over best baseline",
                "MAE",
                "CRPS",
                "interval score",
                .. HasBrier(backtest) ? ["Brier"] : Array.Empty<string>(),
                "coverage",
                "rough",
                "calm",
                "values",
                $"'{backtest.Models[0].Name}' is",
            ],
            [
                .. backtest.Horizons.SelectMany(
                    (horizon, h) =>
                        backtest.Models.Select(
                            (model, i) =>
                                (string[])
                                [
                                    i > 0 ? "" : time is null ? Number(horizon) : $"{horizon} ({Durations.Span(time, horizon)})",
                                    model.Name,
                                    Number(model.Rmse[h]),
                                    Invariant($"{model.Rmse[h] / backtest.BestBaseline(h)?.Rmse[h]:0.000}"),
                                    Number(model.Mae[h]),
                                    Number(model.Crps[h]),
                                    Cell(Later(model.IntervalScore, h)),
                                    .. HasBrier(backtest) ? [Cell(Later(model.Brier, h))] : Array.Empty<string>(),
                                    Percent(model.Coverage[h]),
                                    Percent(Later(model.RoughCoverage, h)),
                                    Percent(Later(model.CalmCoverage, h)),
                                    h < model.Count.Count ? Invariant($"{model.Count[h]:N0}") : "",
                                    backtest.Tests.FirstOrDefault(test => test.Baseline == model.Name && test.Horizon == horizon)
                                        is { } test
                                        ? $"{test.Verdict} ({Finding.Describe(test.PValue)})"
                                        : "",
                                ]
                        )
                ),
            ]
        );

    /// <summary>The totals and three nodes, at a few horizons.</summary>
    public static TextTable Forecast(NamedForecast named)
    {
        var forecast = named.Forecast;
        var shown = Fans(forecast).ToArray();
        var horizons = new[] { 1, 2, 3, 6, 12, 24, 48, 168 }.Where(h => h < forecast.Point.Rows).Append(forecast.Point.Rows);
        return new(
            Invariant(
                $"Forecast with {100 * forecast.Level:0.#}% intervals{(forecast.Nodes.Count > 3 ? $", for the middle, lowest and highest of {forecast.Nodes.Count} nodes" : "")}"
            ),
            ["horizon", .. forecast.Time is null ? [] : new[] { "time" }, .. shown.Select(fan => fan.Name)],
            [
                .. horizons.Select(h =>
                    (string[])
                        [
                            Number(h),
                            .. forecast.Time is null ? [] : new[] { forecast.Time.Format(h - 1) },
                            .. shown.Select(fan => Fan(fan, h - 1)),
                        ]
                ),
            ]
        );
    }

    /// <summary>A forecast with its interval, at a horizon counted from 0.</summary>
    public static string Fan(ColumnForecast fan, int h)
    {
        var interval = new Interval(fan.Lower[h], fan.Upper[h]);
        return $"{Finding.Within(fan.Point[h], interval)} ({Finding.Describe(interval)})";
    }

    /// <summary>The first totals of a forecast, and the nodes with its lowest, its middle and its highest level.</summary>
    public static IEnumerable<ColumnForecast> Fans(Forecast forecast)
    {
        int[] ranked = [.. Enumerable.Range(0, forecast.Nodes.Count).OrderBy(node => forecast.Point.Column(node).Average())];
        return forecast
            .Totals.Take(2)
            .Concat(new[] { ranked[ranked.Length / 2], ranked[0], ranked[^1] }.Distinct().Select(node => forecast[forecast.Nodes[node]]!));
    }

    private static bool HasBrier(Backtest backtest) => backtest.Models[0].Brier.Any(double.IsFinite);

    /// <summary>A score that a backtest built by hand may lack.</summary>
    private static double? Later(ValueList<double> scores, int index) => index < scores.Count ? scores[index] : null;
}
