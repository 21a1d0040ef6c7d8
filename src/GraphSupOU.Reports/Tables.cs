using static GraphSupOU.Functional.Wording;

namespace GraphSupOU.Reports;

/// <summary>Rows of text under a title. The report and the terminal show the same ones.</summary>
internal sealed record TextTable(string Title, string[] Header, string[][] Rows);

/// <summary>The results as sentences and tables.</summary>
internal static class Tables
{
    public static string? Data(Analysis analysis)
    {
        var graph = analysis.Graph is { Averaging.Count: > 0 } known
            ? $"{(known.IsDirected ? "a directed" : "an undirected")} graph with {known.Edges.Count} edges"
            : "no graph";
        return analysis.Series is { } series
                ? Invariant($"{series.Rows:N0} rows of {series.Nodes.Count:N0} {(series.Nodes.Count == 1 ? "node" : "nodes")}")
                    + $"{(series.Time is { } time ? $", from {time.Format(0)} to {time.Format(series.Rows - 1)}" : "")}{(analysis.Graph is null ? "" : $", with {graph}")}."
            : analysis.Graph is null ? null
            : $"{analysis.Graph.Size} nodes in {graph}.";
    }

    public static string Answer(Finding finding) => $"{(finding.Verdict == Verdict.Unclear ? "Not settled" : finding.Verdict)}.";

    public static TextTable Estimates(IEnumerable<NamedFit> fits) =>
        new(
            "Estimates",
            ["fit", "estimator", "mixing", "memory", "status", "loss", "parameter", "estimate", "interval"],
            [
                .. fits.SelectMany(named =>
                    named
                        .Fit.Estimates.DefaultIfEmpty()
                        .Select(
                            (estimate, i) =>
                                (string[])
                                    [
                                        .. i > 0
                                            ? ["", "", "", "", "", ""]
                                            : new[]
                                            {
                                                named.Name,
                                                named.Fit.Estimator.Name,
                                                named.Fit.Family.Name,
                                                Memory(named.Fit),
                                                Json.Word(named.Fit.Status),
                                                Number(named.Fit.Loss),
                                            },
                                        estimate?.Name ?? "",
                                        Cell(estimate?.Value),
                                        estimate?.Interval is { } interval ? $"{Number(interval.Low)} to {Number(interval.High)}" : "",
                                    ]
                        )
                ),
            ]
        );

    public static TextTable Comparison(NamedFit named) =>
        new(
            $"Mixing families compared for '{named.Name}' (the lowest criterion wins)",
            ["mixing", "criterion", "effective parameters", "c", "memory", "status"],
            [
                .. named.Fit.Whittle!.Comparison.Select(score =>
                    new[]
                    {
                        score.Fit.Family.Name,
                        Number(score.Criterion),
                        Number(score.EffectiveParameters),
                        Number(score.Fit.NetworkEffect),
                        Memory(score.Fit),
                        Json.Word(score.Fit.Status),
                    }
                ),
            ]
        );

    public static TextTable Surfaces(IEnumerable<NamedSurface> surfaces) =>
        new(
            "Loss surfaces",
            ["surface", "lowest at alpha", "lowest at c", "lowest loss"],
            [
                .. surfaces.Select(named =>
                    new[]
                    {
                        named.Name,
                        Number(Lowest(named.Surface).Alpha),
                        Number(Lowest(named.Surface).NetworkEffect),
                        Number(named.Surface.Loss.Data.Min()),
                    }
                ),
            ]
        );

    public static (double Alpha, double NetworkEffect) Lowest(LossSurface surface)
    {
        var (row, column) = Math.DivRem(Array.IndexOf(surface.Loss.Data, surface.Loss.Data.Min()), surface.Loss.Columns);
        return (surface.Alphas[row], surface.NetworkEffects[column]);
    }

    public static TextTable Study(Study study) =>
        new(
            Invariant($"Monte Carlo study of {study.Runs:N0} runs"),
            ["fit", "failed", "parameter", "truth", "median", "bias", "RMSE", "median abs. error", "coverage"],
            [
                .. study.Fits.SelectMany(fit =>
                    fit.Parameters.DefaultIfEmpty()
                        .Select(
                            (parameter, i) =>
                                new[]
                                {
                                    i > 0 ? "" : fit.Name,
                                    i > 0 ? "" : Number(fit.Failed),
                                    parameter?.Name ?? "",
                                    Cell(parameter?.Truth),
                                    Cell(parameter?.Median),
                                    Cell(parameter?.Bias),
                                    Cell(parameter?.Rmse),
                                    Cell(parameter?.MedianAbsoluteError),
                                    Percent(parameter?.Coverage),
                                }
                        )
                ),
            ]
        );

    public static TextTable Backtest(Backtest backtest) =>
        new(
            Invariant($"Backtest from {backtest.Origins:N0} origins after {backtest.TrainingRows:N0} training rows"),
            ["horizon", "model", "RMSE", "over GNAR's", "MAE", "CRPS", "coverage"],
            [
                .. backtest.Horizons.SelectMany(
                    (horizon, h) =>
                        backtest.Models.Select(
                            (model, i) =>
                                new[]
                                {
                                    i > 0 ? "" : Number(horizon),
                                    model.Name,
                                    Number(model.Rmse[h]),
                                    Invariant($"{model.Rmse[h] / backtest["gnar"]?.Rmse[h]:0.000}"),
                                    Number(model.Mae[h]),
                                    Number(model.Crps[h]),
                                    Percent(model.Coverage[h]),
                                }
                        )
                ),
            ]
        );

    /// <summary>The totals and the first few nodes, at a few horizons.</summary>
    public static TextTable Forecast(NamedForecast named)
    {
        var forecast = named.Forecast;
        var shown = Fans(forecast, 3).ToArray();
        var horizons = new[] { 1, 2, 3, 6, 12, 24, 48, 168 }.Where(h => h < forecast.Point.Rows).Append(forecast.Point.Rows);
        return new(
            Invariant(
                $"Forecast with {100 * forecast.Level:0.#}% intervals{(forecast.Nodes.Count > 3 ? $", for 3 of the {forecast.Nodes.Count} nodes" : "")}"
            ),
            ["horizon", .. forecast.Time is null ? [] : new[] { "time" }, .. shown.Select(fan => fan.Name)],
            [
                .. horizons.Select(h =>
                    (string[])
                        [
                            Number(h),
                            .. forecast.Time is null ? [] : new[] { forecast.Time.Format(h - 1) },
                            .. shown.Select(fan =>
                                $"{Number(fan.Point[h - 1])} ({Number(fan.Lower[h - 1])} to {Number(fan.Upper[h - 1])})"
                            ),
                        ]
                ),
            ]
        );
    }

    /// <summary>The first totals and the first nodes of a forecast, in one shape.</summary>
    public static IEnumerable<TotalForecast> Fans(Forecast forecast, int nodes) =>
        forecast
            .Totals.Take(2)
            .Concat(
                forecast
                    .Nodes.Take(nodes)
                    .Select(
                        (name, node) =>
                            new TotalForecast(name, forecast.Point.Column(node), forecast.Lower.Column(node), forecast.Upper.Column(node))
                    )
            );

    /// <summary>The tables for everything that ran.</summary>
    public static IEnumerable<TextTable> All(Analysis analysis) =>
        [
            .. analysis.Fits.Count > 0 ? [Estimates(analysis.Fits)] : Array.Empty<TextTable>(),
            .. analysis.Fits.Where(named => named.Fit.Whittle?.Comparison.Count > 0).Select(Comparison),
            .. analysis.Surfaces.Count > 0 ? [Surfaces(analysis.Surfaces)] : Array.Empty<TextTable>(),
            .. analysis.Study is { } study ? [Study(study)] : Array.Empty<TextTable>(),
            .. analysis.Forecasts.Select(Forecast),
            .. analysis.Backtest is { } backtest ? [Backtest(backtest)] : Array.Empty<TextTable>(),
        ];

    private static string Memory(Fit fit) => fit.Mixing.Memory == MemoryClass.LongMemory ? "long memory" : "short memory";

    private static string Cell(double? value) => value is { } number ? Number(number) : "";

    private static string Percent(double? share) => share is null ? "" : Invariant($"{100 * share:0.0}%");
}
