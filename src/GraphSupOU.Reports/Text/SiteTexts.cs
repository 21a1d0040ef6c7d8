using static GraphSupOU.Functional.Wording;

namespace GraphSupOU.Reports;

/// <summary>Sites in words and tables: what they are like, and how well the method does on the nodes themselves.</summary>
internal static class SiteTexts
{
    public static IEnumerable<Headline> Headlines(Analysis analysis)
    {
        if (analysis.Sites is not { Means: [var first, ..] means, Scores: var scores })
            yield break;
        var (least, most) = (means.MinBy(mean => mean.Value)!, means.MaxBy(mean => mean.Value)!);
        var others = means.Count == 1 ? ""
            : Invariant($" Over the {means.Count:N0} sites it runs from {Mean(least)} at '{least.Site.Node}' to {Mean(most)} at '{most.Site.Node}'.");
        var next = analysis.Forecasts is [var (_, forecast, _), ..] && forecast[first.Site.Node] is { } fan
            ? $" Its forecast for the next {LongRunTexts.RowInWords(forecast.Time)} is {ForecastTexts.Fan(fan, 0)}."
            : "";
        yield return new(
            "What is it like where there are no data?",
            $"The {Called(analysis)} at '{first.Site.Node}' is about {Mean(first)} ({Finding.Describe(first.Interval)}).{next}{others}"
        )
        {
            Figure = "sites",
        };

        string Pooled(Func<SiteScore, double> rmse) => Number(Math.Sqrt(scores.Average(score => Math.Pow(rmse(score), 2))));
        var held = scores.Count(score => score.Estimate.Interval.Lower <= score.Mean && score.Mean <= score.Estimate.Interval.Upper);
        yield return new(
            "How well can a site be estimated?",
            Invariant($"Leaving out each of {scores.Count} nodes in turn, its values are missed by {Pooled(score => score.Rmse)} as RMSE, ")
                + $"where the nearest node alone would miss by {Pooled(score => score.NearestRmse)}. "
                + Invariant($"The 95% intervals hold {100 * scores.Average(score => score.Coverage):0}% of the values, and {held} of the {scores.Count} means.")
        )
        {
            Figure = "sites-left-out",
        };
    }

    public static IEnumerable<TextTable> Tables(Analysis analysis, int mostNodes)
    {
        if (analysis.Sites is not { } sites)
            yield break;
        yield return new(
            $"The {Called(analysis)} at {(sites.Means.Count > mostNodes ? "some of the sites" : "each site")}",
            ["site", "mean", "95% interval"],
            [.. sites.Means.Take(mostNodes).Select(mean => new[] { mean.Site.Node, Mean(mean), Finding.Describe(mean.Interval) })]
        );
        yield return new(
            $"{(sites.Scores.Count > mostNodes ? "Some nodes" : "Nodes")} left out and taken for sites",
            ["node", "RMSE", "nearest node's", "coverage, %", "mean", "estimate", "95% interval"],
            [
                .. sites.Scores.Take(mostNodes).Select(score => new[]
                {
                    score.Node,
                    Number(score.Rmse),
                    Number(score.NearestRmse),
                    Invariant($"{100 * score.Coverage:0}"),
                    Finding.Within(score.Mean, score.Estimate.Interval),
                    Mean(score.Estimate),
                    Finding.Describe(score.Estimate.Interval),
                }),
            ]
        );
    }

    /// <summary>A mean over under two years is no long-term one.</summary>
    private static string Called(Analysis analysis) =>
        analysis.Original is { Time: { } time } series && series.Rows * time.DaysPerRow() < 2 * Math.Floor(Durations.DaysInYear) - 0.5
            ? $"mean over these {Durations.Span(time, series.Rows)}"
            : "long-term mean";

    private static string Mean(SiteMean mean) => Finding.Within(mean.Value, mean.Interval);
}
