using static GraphSupOU.Functional.Wording;

namespace GraphSupOU.Reports;

/// <summary>Rows of text under a title. The report and the terminal show the same ones.</summary>
internal sealed record TextTable(string Title, string[] Header, string[][] Rows)
{
    /// <summary>Whether a column holds only numbers, which line up on the right.</summary>
    public bool IsNumeric(int column) =>
        Rows.Any(row => row[column].Length > 0)
        && Rows.All(row => row[column].TrimStart('-') is [] or [>= '0' and <= '9', ..] or ['p', ' ', ..]);
}

/// <summary>The results as sentences and tables.</summary>
internal static class Tables
{
    public static string? Data(Analysis analysis)
    {
        var graph = analysis.Graph is { Averaging.Count: > 0 } known
            ? Invariant(
                $"{(known.IsDirected ? "a directed" : "an undirected")} graph with {known.Edges.Count:N0} {(known.Edges.Count == 1 ? "edge" : "edges")}"
            )
            : "no graph";
        if (analysis.Series is not { } series)
            return analysis.Graph is null ? null : $"{analysis.Graph.Size} nodes in {graph}.";
        return Invariant($"{series.Rows:N0} rows of {series.Nodes.Count:N0} {(series.Nodes.Count == 1 ? "node" : "nodes")}")
            + (series.Time is { } time ? $", from {time.Format(0)} to {time.Format(series.Rows - 1)}" : "")
            + (analysis.Graph is null ? "." : $", on {graph}.")
            + (
                series.Adjustments.Count == 0
                    ? ""
                    : $" Prepared by: {string.Join(", ", series.Adjustments.Select(adjustment => adjustment.Describe(series.Time)))}."
            );
    }

    /// <summary>Each way in which intervals were found, with the fits that used it.</summary>
    public static IEnumerable<(string Fits, string Method)> IntervalMethods(Analysis analysis) =>
        from named in analysis.Fits
        where named.Fit.IntervalMethod is not null
        group PlainNames.Label(named.Name) by named.Fit.IntervalMethod into names
        select (List(names, 3), names.Key);

    /// <summary>The numbers come before the fit's description, so that a narrow screen shows them.</summary>
    public static TextTable Estimates(IEnumerable<NamedFit> fits) =>
        new(
            "Estimates",
            ["fit", "parameter", "estimate", "interval", "estimator", "mixing", "model's memory", "status", "loss"],
            [.. fits.SelectMany(RowsOf)]
        );

    public static TextTable Comparison(NamedFit named) =>
        new(
            $"Models compared for {PlainNames.Of(named.Name)} (the lowest criterion wins)",
            ["mixing", "criterion", "effective parameters", "c", "memory", "status"],
            [
                .. named.Fit.Comparison.Select(score =>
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

    public static TextTable Memory(MemoryProfile profile) =>
        new(
            "The memory parameter d, from variation slower than each scale",
            ["scale", "frequencies", "d, pooled", "lowest node", "highest node"],
            [
                .. profile.Pooled.Select((estimate, i) =>
                    new[]
                    {
                        Durations.Span(profile.Series.Time, estimate.Scale),
                        Number(estimate.Frequencies),
                        Finding.Describe(estimate.D, estimate.Interval),
                        Invariant($"{profile.ByNode.Min(node => node[i].D):0.00}"),
                        Invariant($"{profile.ByNode.Max(node => node[i].D):0.00}"),
                    }
                ),
            ]
        );

    /// <summary>Each named effect; and of a curve, the points that are most surely low and high.</summary>
    public static TextTable Responses(ValueList<Response> responses) =>
        new(
            "Effects of the covariates, as a mean over the nodes",
            ["covariate", "effect", "estimate", "interval", "lowest node", "highest node"],
            [
                .. from response in responses
                from effect in response.Effects.Count > 0 || response.Curve.Count == 0
                    ? response.Effects
                    : Extremes(response.Curve).Select(end =>
                        end with
                        {
                            Name = $"at {end.Name}, less at its median",
                        }
                    )
                select new[]
                {
                    response.Covariate,
                    effect.Name,
                    Finding.Within(effect.Value, effect.Interval),
                    Finding.Describe(effect.Interval),
                    Finding.Within(effect.NodeValues.Min(), effect.Interval),
                    Finding.Within(effect.NodeValues.Max(), effect.Interval),
                },
            ]
        );

    private static Effect[] Extremes(ValueList<Effect> curve) =>
        [curve.MinBy(point => point.Interval.Upper)!, curve.MaxBy(point => point.Interval.Lower)!];

    public static TextTable Graphs(ValueList<GraphScore> scores) =>
        new(
            "Graphs compared (the lowest error wins)",
            ["graph", "edges", "one-step error over no graph's", "c", "against its shuffles", "does it matter?"],
            [
                .. scores.Select(score =>
                    new[]
                    {
                        score.Name,
                        Number(score.Fit.Graph.Edges.Count),
                        Invariant($"{score.RelativeError:0.0000}"),
                        Invariant($"{score.Fit.NetworkEffect:0.00}"),
                        score.ShufflePValue is { } p ? Finding.Describe(p) : "",
                        $"{score.Fit.Findings.FirstOrDefault(finding => finding.Topic == GraphFinding.Topic)?.Verdict}",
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

    /// <summary>The tables for everything that ran.</summary>
    public static IEnumerable<TextTable> All(Analysis analysis, int mostNodes = int.MaxValue) =>
        [
            .. LongRunTexts.Tables(analysis, mostNodes),
            .. SiteTexts.Tables(analysis, mostNodes),
            .. analysis.Fits.Count > 0 ? [Estimates(analysis.Fits)] : Array.Empty<TextTable>(),
            .. analysis.Series is { Responses: [_, ..] responses } ? [Responses(responses)] : Array.Empty<TextTable>(),
            .. analysis.Fits.Where(named => named.Fit.Comparison.Count > 0).Select(Comparison),
            .. analysis.LeadingMemory is { } profile ? [Memory(profile)] : Array.Empty<TextTable>(),
            .. analysis.Graphs.Count > 0 ? [Graphs(analysis.Graphs)] : Array.Empty<TextTable>(),
            .. analysis.Surfaces.Count > 0 ? [Surfaces(analysis.Surfaces)] : Array.Empty<TextTable>(),
            .. analysis.Study is { } study ? [Study(study)] : Array.Empty<TextTable>(),
            .. analysis.Forecasts.Select(ForecastTexts.Forecast),
            .. analysis.Backtest is { } backtest ? [ForecastTexts.Backtest(backtest, analysis.Series?.Time)] : Array.Empty<TextTable>(),
        ];

    private static IEnumerable<string[]> RowsOf(NamedFit named)
    {
        var fit = named.Fit;
        string[] about = [fit.Estimator.Name, fit.Family.Name, Memory(fit), Json.Word(fit.Status), Number(fit.Loss)];
        foreach (var (index, estimate) in fit.Estimates.DefaultIfEmpty().Index())
        {
            var interval = estimate?.Interval is { } known ? Finding.Describe(known) : "";
            yield return
            [
                index == 0 ? named.Name : "",
                estimate?.Name ?? "",
                estimate is null ? "" : Finding.Within(estimate.Value, estimate.Interval),
                interval,
                .. about.Select(cell => index == 0 ? cell : ""),
            ];
        }
    }

    public static string Memory(Fit fit) => fit.Mixing.Memory == MemoryClass.LongMemory ? "long memory" : "short memory";

    public static string Cell(double? value) => value is { } number ? Number(number) : "";

    public static string Percent(double? share) => share is null or double.NaN ? "" : Invariant($"{100 * share:0.0}%");
}
