using static GraphSupOU.Functional.Wording;

namespace GraphSupOU.Reports;

/// <summary>A finding as a short lead and the evidence after it.</summary>
internal sealed record Headline(string Lead, string Evidence);

/// <summary>What a run found, in plain words.</summary>
internal static class Headlines
{
    public static IEnumerable<Headline> Of(Analysis analysis)
    {
        if (analysis.Leading is { } leading)
            foreach (var finding in leading.Fit.Findings)
                yield return new(
                    $"{finding.Question} {finding.Verdict}.",
                    analysis.Fits.Count > 1 ? $"By the fit '{leading.Name}': {finding.Evidence}" : finding.Evidence
                );
        foreach (var name in new[] { "alpha", "c" })
            if (
                analysis
                    .Study?.Fits.Where(fit => fit[name]?.MedianAbsoluteError is not null)
                    .OrderBy(fit => fit[name]!.MedianAbsoluteError)
                    .ToArray()
                is [var best, ..] ranked
            )
                yield return new(
                    $"How well is {name} estimated?",
                    $"'{best.Name}' typically misses it by {Number(best[name]!.MedianAbsoluteError!.Value)}"
                        + (
                            ranked.Length > 1
                                ? $", the least of {ranked.Length} fits; '{ranked[^1].Name}' misses by {Number(ranked[^1][name]!.MedianAbsoluteError!.Value)}."
                                : "."
                        )
                );
        foreach (var (name, surface, _) in analysis.Surfaces)
            yield return new($"How flat is the loss '{name}'?", Flatness(surface));
        if (analysis.Backtest is { } backtest && backtest["gnar"] is { } gnar && backtest.Models[0] is var first)
            yield return new(
                "How good are the forecasts?",
                Invariant(
                    $"Over the horizons, the RMSE of '{first.Name}' is {Math.Exp(first.Rmse.Zip(gnar.Rmse, (a, b) => Math.Log(a / b)).Average()):0.000} times GNAR's, "
                )
                    + Invariant(
                        $"and its intervals held {100 * first.Coverage.Min():0.0}% to {100 * first.Coverage.Max():0.0}% of the values."
                    )
            );
        foreach (var (name, forecast, _) in analysis.Forecasts)
            yield return new(
                "What comes next?",
                $"'{name}' looks {forecast.Point.Rows} rows ahead{(forecast.Time is { } time ? $", from {time.Format(0)} to {time.Format(forecast.Point.Rows - 1)}" : "")}, in the data's own units."
            );
    }

    private static string Flatness(LossSurface surface)
    {
        var ceiling = surface.Loss.Data.Min() + 1e-4;
        var alphas = surface.Alphas.Where((_, i) => surface.Loss.Row(i).Any(loss => loss <= ceiling)).ToArray();
        var effects = surface.NetworkEffects.Where((_, j) => surface.Loss.Column(j).Any(loss => loss <= ceiling)).ToArray();
        return $"On this grid it is within 0.0001 of its minimum for alpha from {Number(alphas.Min())} to {Number(alphas.Max())} and c from {Number(effects.Min())} to {Number(effects.Max())}.";
    }
}
