using static GraphSupOU.Functional.Wording;

namespace GraphSupOU.Reports;

/// <summary>A finding as a short lead, a plain sentence, and any statistics behind them.</summary>
internal sealed record Headline(string Lead, string Summary, string Evidence = "")
{
    /// <summary>The name of the figure that shows it, if there is one.</summary>
    public string? Figure { get; init; }

    /// <summary>A sentence with the names that a pipeline would use, which the terminal adds and the report leaves to its tables.</summary>
    public string Names { get; init; } = "";

    /// <summary>Whether it is a detail that a short summary leaves out.</summary>
    public bool IsDetail { get; init; }
}

/// <summary>What a run found, in plain words.</summary>
internal static class Headlines
{
    public static IEnumerable<Headline> Of(Analysis analysis)
    {
        static Headline Answer(Finding finding, string source) =>
            new($"{finding.Question} {finding.Verdict}.", finding.Summary, source + finding.Evidence)
            {
                Figure = finding.Topic switch
                {
                    MemoryFinding.Topic => "memory",
                    GraphFinding.Topic => "network",
                    TrendFinding.Topic => null,
                    FreeModelFinding.Topic => FreeModelFigures.Name,
                    _ => "fit",
                },
            };
        if (analysis.Compared is { } paper)
            yield return Comparison(paper, analysis.Leading!);
        foreach (var line in SiteTexts.Headlines(analysis).Concat(LongRunTexts.Headlines(analysis)))
            yield return line;
        if (analysis.Memory is { } profile && analysis.Leading?.Fit.MemoryProfile is null)
            yield return Answer(profile.Finding, "");
        if (analysis.Leading is { } leading)
        {
            foreach (
                var finding in leading.Fit.Findings.Where(finding =>
                    (finding.Topic != MemoryFinding.Topic || analysis.Memory is null || leading.Fit.MemoryProfile is not null)
                    && (finding.Topic != TrendFinding.Topic || analysis.Outlook is null)
                )
            )
                yield return Answer(WithRole(finding, analysis), analysis.Fits.Count > 1 ? $"By {PlainNames.Of(leading.Name)}: " : "");
            if (analysis.Shock is { } shock)
                yield return ShockTexts.Describe(shock, leading.Series.Time, leading.Fit.Graph);
            if (leading.Fit.MovingPeriods is [_, ..] periods)
                yield return new(
                    "Does the season keep its shape? No.",
                    $"The pattern that repeats over {List(periods.Select(period => Durations.Span(leading.Series.Time, period)))} drifts. The model allows for that."
                );
            if (leading.Fit.Samplings.Count > 1)
                yield return Sampling(leading.Fit) with
                {
                    IsDetail = true,
                };
        }
        if (analysis.Graphs is [var bestGraph, _, ..])
            yield return new(
                "Which graph is best?",
                Invariant(
                    $"'{bestGraph.Name}'. With it, the error one row ahead is {bestGraph.RelativeError:0.000} times that with no graph."
                )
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
                    $"{PlainNames.Leading(best.Name)} typically misses it by {Number(best[name]!.MedianAbsoluteError!.Value)}"
                        + (
                            ranked.Length > 1
                                ? $", the least of {ranked.Length} fits; {PlainNames.Of(ranked[^1].Name)} misses by {Number(ranked[^1][name]!.MedianAbsoluteError!.Value)}."
                                : "."
                        )
                );
        foreach (var (name, surface, _) in analysis.Surfaces)
            yield return new($"How flat is the loss '{name}'?", Flatness(surface));
        if (analysis.Backtest is { } backtest && backtest.BestBaseline(0) is not null)
            yield return Skill(backtest, analysis.Series?.Time) with
            {
                Figure = "backtest",
            };
        if (analysis.Backtest is { } scored && ThresholdTexts.Brier(scored, analysis.Series?.Time) is { } brier)
            yield return brier;
        foreach (var warning in analysis.Warnings.Where(warning => warning.Code == WarningCodes.SuspectValues))
            yield return new("Was every value believed? No.", warning.Message);
        if (analysis is { Filled: not null, Original: { } gappy })
            yield return new(
                "What was filled?",
                (analysis.Sites is null ? "" : "The whole history of each site, with an interval for every value. ")
                + (gappy.HasGaps
                    ? Invariant(
                        $"{gappy.Missing.ToArray().Sum():N0} missing values at {gappy.Missing.ToArray().Count(count => count > 0):N0} of the {gappy.Nodes.Count:N0} nodes, each with an interval."
                    )
                    : analysis.Sites is null ? "Nothing: the series has no gaps." : "The nodes have no gaps.")
            );
        foreach (var free in analysis.Forecasts.Select(named => named.FreeModel?.Finding).OfType<Finding>().Take(1))
            yield return Answer(free with { Summary = $"{free.Summary} The forecasts come from this model." },
                "") with
            { IsDetail = free.Verdict != Verdict.No };
        foreach (var (name, forecast, _) in analysis.Forecasts)
            yield return new(
                "What comes next?",
                $"The forecast{(analysis.Forecasts.Count > 1 ? $" '{name}'" : "")} looks {Durations.Span(forecast.Time, forecast.Horizon)} ahead{(forecast.Time is { } time ? $", from {time.Format(0)} to {time.Format(forecast.Horizon - 1)}" : "")}, in the data's own units."
            )
            {
                Figure = "forecast",
            };
        foreach (var line in analysis.Forecasts.Take(1).SelectMany(named => ThresholdTexts.Chances(named, analysis.Sites)))
            yield return line;
    }

    /// <summary>Where there are two models, the answer on the family's fit says what rests on it.</summary>
    private static Finding WithRole(Finding finding, Analysis analysis) =>
        finding.Topic == QualityFinding.Topic && analysis.Forecasts.Any(named => named.FreeModel is not null)
            ? finding with { Summary = $"{finding.Summary} It gives alpha and c, not the forecasts." }
            : finding;

    /// <summary>The paper's estimates beside those behind the answers, and the ways in which they were made differently.</summary>
    private static Headline Comparison(NamedFit paper, NamedFit ours)
    {
        static string Stated(Fit fit) =>
            string.Join(" and ", fit.Estimates.Where(each => each.Name is "alpha" or "c").Select(each => $"{each.Name} = "
                + (each.IsVagueEffect ? $"anything from {Finding.Describe(each.Interval!)}"
                    : each.Interval is { } interval ? Finding.Describe(each.Value, interval) : Invariant($"{each.Value:0.00}"))));
        static bool LostTrend(NamedFit named) => named.Series.Adjustments.OfType<Trend>().Any();
        var trend = LostTrend(paper) && !LostTrend(ours) ? " and removes a trend, which takes memory with it" : "";
        var family = ours.Fit.Estimator.ChoosesFamily ? " and chooses the memory's shape" : "";
        return new(
            "How does the paper's estimate compare with ours?",
            $"The paper's method gives {Stated(paper.Fit)}, and ours {Stated(ours.Fit)}. "
                + $"They differ because the paper's follows only the slowest pattern{trend}, while ours uses every pattern{family}.",
            "An alpha under 2 is long memory, and a c under 0 pulls each node towards its neighbours."
        );
    }

    /// <summary>The first model against the best baseline at each horizon.</summary>
    private static Headline Skill(Backtest backtest, TimeAxis? time)
    {
        var ours = backtest.Models[0];
        var rivals = backtest.Horizons.Select((_, h) => backtest.BestBaseline(h)!).ToArray();
        var ratio = Math.Exp(rivals.Select((rival, h) => Math.Log(ours.Rmse[h] / rival.Rmse[h])).Average());
        var tests = backtest.Horizons.SelectMany(
            (horizon, h) => backtest.Tests.Where(test => test.Horizon == horizon && test.Baseline == rivals[h].Name).Take(1)
        );
        var family = ours.Families is [] ? "" : $", with {List(ours.Families.Select(PlainNames.Of))}";
        return new(
            "How good are the forecasts?",
            Invariant(
                $"{PlainNames.Leading(ours.Name)} was trained on the first {backtest.TrainingRows:N0} rows{family}. On the rest its errors were {100 * Math.Abs(ratio - 1):0.0}% {(ratio <= 1 ? "smaller" : "larger")} than those of the best simpler model, "
            ) + Invariant($"and its intervals held {100 * ours.Coverage.Min():0.0}% to {100 * ours.Coverage.Max():0.0}% of the values."),
            string.Join(
                ' ',
                tests.Select(test =>
                    $"{Durations.Span(time, test.Horizon)} ahead, against {PlainNames.Of(test.Baseline)}: {test.Verdict} ({Finding.Describe(test.PValue)})."
                )
            ) + " These are Diebold–Mariano tests of the squared errors."
        )
        {
            Names = ours.Families is [] ? "" : $" Our model's family is {Names(ours.Families)}.",
        };
    }

    /// <summary>The sampling that was chosen, and what the others would have made of c.</summary>
    private static Headline Sampling(Fit fit)
    {
        var others = fit
            .Samplings.Where(score => score.Fit.Observation.Description != fit.Observation.Description)
            .OrderBy(score => score.Criterion)
            .ToArray();
        return new(
            "What does a row record?",
            $"The rows behave like {fit.Observation.Description}.{Findings.Caveat(fit)}",
            (
                fit["c"] is not { IsVagueEffect: false } || !(fit.Estimator.ChoosesFamily || others[0].Fit.Family == fit.Family)
                    ? ""
                    : Invariant(
                        $"That gives c = {fit.NetworkEffect:0.00}, where {others[0].Fit.Observation.Description} would give {others[0].Fit.NetworkEffect:0.00}. "
                    )
            )
                + string.Join(
                    ' ',
                    others.Select(score => $"As {score.Fit.Observation.Description}, the model scores worse by {Number(score.Criterion)}.")
                )
                + " If you know which they are, set 'sampling'."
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
