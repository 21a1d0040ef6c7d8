namespace GraphSupOU.Reports;

/// <summary>The memory parameter d against the time scale, and the spectrum.</summary>
internal static class MemoryFigures
{
    public static IEnumerable<Figure> Of(Analysis analysis)
    {
        if (analysis.Shock is { } shock)
            yield return new(
                "shock",
                "What is left of an unusual value at one node as time passes, there and at a neighbour: in the data (points), and by the fitted family (lines).",
                () => Fading(shock, analysis.Leading!)
            );
        if (analysis.LeadingMemory is not { } profile)
            yield break;

        // A fit that saw no trend says nothing about the slow variation of a series that has one.
        var fit =
            analysis.Leading?.Fit is { MemoryProfile: not null } leading && !leading.Adjustments.OfType<Trend>().Any() ? leading : null;
        var (unit, perRow) = Chart.TimeUnit(profile.Series.Time);
        double[] scales = [.. profile.Pooled.Select(estimate => estimate.Scale * perRow)];
        Curve Of(string name, Func<MemoryEstimate, double> value, int colour, Stroke stroke) =>
            new(name, scales, [.. profile.Pooled.Select(value)], colour, stroke);
        yield return new(
            "memory",
            "The strength of memory, d, over longer and longer spans. Long memory keeps d and its band above 0 towards the right; short memory lets it fall to 0.",
            () =>
                LineChart.Of(
                    Chart.LogScale($"time scale, in {unit}"),
                    Chart.Scale("d"),
                    [
                        Of("interval", estimate => estimate.Interval.Lower, 0, Stroke.Band) with
                        {
                            Upper = [.. profile.Pooled.Select(estimate => estimate.Interval.Upper)],
                            InLegend = false,
                        },
                        Of("data", estimate => estimate.D, 0, Stroke.LineAndDots),
                        .. fit is null ? [] : new Curve[] { new("fitted model", scales, LocalWhittle.Expected(fit, profile), 1) },
                        .. profile.Nodes.Count == 1
                            ? []
                            : new Curve[]
                            {
                                new("total of the nodes", scales, [.. profile.OfTotal.Select(own => own.D)], 2, Stroke.LineAndDots),
                            },
                        Of("no long memory", _ => 0, -1, Stroke.Dashed),
                    ]
                )
        );
        yield return new(
            "spectrum",
            "How much of the variation comes at each period, averaged over the nodes. Under long memory it goes on rising to the right; under short memory it levels off.",
            () =>
                LineChart.Of(
                    Chart.LogScale($"period, in {unit}"),
                    Chart.LogScale("power, over its mean"),
                    new Curve(
                        "spectrum",
                        [.. profile.Spectrum.Select(band => band.Period * perRow)],
                        [.. profile.Spectrum.Select(band => band.Power)],
                        0,
                        Stroke.LineAndDots
                    )
                )
        );
    }

    private static Chart Fading(ShockLife shock, NamedFit named)
    {
        var (unit, perRow) = Chart.TimeUnit(named.Series.Time);
        var times = Vectors.Scaled(perRow, shock.Lags.Span[1..]);
        var family = ShockResponse.Of(named.Fit, [.. shock.Lags]);
        Curve[] Of(string name, ValueList<double> seen, double[] fitted, int colour) =>
            [
                new(name, times, Vectors.Scaled(100, seen.Span[1..]), colour, Stroke.Dots),
                new($"{name}, by the family", times, Vectors.Scaled(100, fitted.AsSpan(1)), colour) { InLegend = false },
            ];
        return LineChart.Of(
            Chart.LogScale($"time since, in {unit}"),
            Chart.Scale("what is left, %"),
            [
                .. Of("at the node", shock.Own, family.Own, 0),
                .. named.Fit.Graph.Averaging.Count > 0 ? Of("at a neighbour", shock.Neighbour, family.Neighbour, 1) : [],
            ]
        );
    }
}
