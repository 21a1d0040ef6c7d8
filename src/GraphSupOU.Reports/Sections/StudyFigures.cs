namespace GraphSupOU.Reports;

/// <summary>The spread of a study's estimates.</summary>
internal static class StudyFigures
{
    public static IEnumerable<Figure> Of(Analysis analysis)
    {
        if (analysis.Study is not { } study)
            yield break;
        foreach (var sweep in analysis.StudySweeps.GroupBy(member => member.Sweep).Take(3))
        {
            var members = sweep
                .OrderBy(member => member.Lags)
                .Join(study.Fits, member => member.Fit, fit => fit.Name, (member, fit) => new { member.Lags, fit })
                .ToArray();
            foreach (var name in Names(members.Select(member => member.fit)))
            {
                var parameters = members
                    .Where(member => member.fit[name] is not null)
                    .Select(member => new { member.Lags, Summary = member.fit[name]! })
                    .ToArray();
                var (lags, truth) = (Array.ConvertAll(parameters, each => (double)each.Lags), parameters[0].Summary.Truth);
                yield return new(
                    $"study-{name}-boxes",
                    $"Estimates of {name} by '{sweep.Key}' against N*. Whiskers reach the 5% and 95% points.",
                    () => SpreadChart.Boxes("N*", [.. lags.Select(Chart.Tick)], parameters.Select(each => each.Summary.Values), name, truth)
                );
                if (truth is not null)
                    yield return new($"study-{name}-errors", $"Errors in {name} by '{sweep.Key}' against N*.", () =>
                        LineChart.Of(
                            Chart.Scale("N*"),
                            Chart.Scale($"error in {name}"),
                            new Curve("RMSE", lags, [.. parameters.Select(each => each.Summary.Rmse!.Value)], 0, Stroke.LineAndDots),
                            new Curve(
                                "median absolute error",
                                lags,
                                [.. parameters.Select(each => each.Summary.MedianAbsoluteError!.Value)],
                                1,
                                Stroke.LineAndDots
                            )
                        )
                    );
            }
        }
        var featured = Featured(analysis).ToArray();
        foreach (var name in Names(featured))
        {
            var fits = featured.Where(fit => fit[name] is not null).ToArray();
            yield return new($"study-{name}-violins", $"The distribution of the estimates of {name}, between its 1% and 99% points.", () =>
                SpreadChart.Violins(
                    "fit",
                    [.. fits.Select(fit => fit.Name)],
                    fits.Select(fit => fit[name]!.Values),
                    name,
                    fits[0][name]!.Truth
                )
            );
        }
        foreach (var fit in featured.Where(fit => fit["alpha"] is { } alpha && alpha.Values.Count == fit["c"]?.Values.Count))
            yield return new(
                "study-scatter",
                $"The estimates of α and c by {PlainNames.Of(fit.Name)}, one point per run{(study.Runs > 2000 ? " for the first 2,000" : "")}.",
                () =>
                    LineChart.Of(
                        Chart.Scale("alpha"),
                        Chart.Scale("c"),
                        [
                            new Curve("runs", [.. fit["alpha"]!.Values.Take(2000)], [.. fit["c"]!.Values.Take(2000)], 0, Stroke.Dots),
                            .. fit["alpha"]!.Truth is { } alpha && fit["c"]!.Truth is { } c
                                ? [new Curve("truth", [alpha], [c], 1, Stroke.Cross)]
                                : Array.Empty<Curve>(),
                        ]
                    )
            );
    }

    /// <summary>The study's fits, with each sweep represented by its member nearest to N* = 40.</summary>
    public static IEnumerable<FitSummary> Featured(Analysis analysis)
    {
        var others = analysis
            .StudySweeps.GroupBy(member => member.Sweep)
            .SelectMany(sweep => sweep.OrderBy(member => Math.Abs(member.Lags - 40)).Skip(1))
            .Select(member => member.Fit)
            .ToArray();
        return (analysis.Study?.Fits ?? []).Where(fit => !others.Contains(fit.Name)).Take(8);
    }

    /// <summary>α and c where they are estimated, and otherwise the first parameters there are.</summary>
    private static IEnumerable<string> Names(IEnumerable<FitSummary> fits) =>
        fits.SelectMany(fit => fit.Parameters.Select(parameter => parameter.Name))
            .Distinct()
            .OrderByDescending(name => name is "alpha" or "c")
            .Take(2);
}
