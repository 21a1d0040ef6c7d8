namespace GraphSupOU.Reports;

/// <summary>The response to each covariate, with its band.</summary>
internal static class ResponseFigures
{
    private const string Change = "change in the series";

    public static IEnumerable<Figure> Of(Analysis analysis) =>
        from response in analysis.Series?.Responses ?? []
        where response.Curve.Count + response.Effects.Count > 0
        select response.Curve.Count > 0
            ? new Figure(
                "response",
                $"How the series changes, after any transform, if '{response.Covariate}' stays at a value and not at its median: the mean over the nodes, with its 95% band.",
                () => Draw(Chart.Scale(Chart.Safe(response.Covariate, 40)), response.At, response.Curve, Stroke.Line)
            )
            : new Figure(
                "response",
                $"The effect of '{response.Covariate}', after any transform: the mean over the nodes, with its 95% band.",
                () =>
                    Draw(
                        Chart.Names(
                            response.Covariate,
                            [.. response.Effects.Select(effect => effect.Name.Split(' ')[0])],
                            horizontal: true
                        ),
                        response.Effects.Count > 1 ? LineChart.Count(0, response.Effects.Count) : [-0.2, 0.2],
                        response.Effects.Count > 1 ? response.Effects : [response.Effects[0], response.Effects[0]],
                        Stroke.LineAndDots
                    )
            );

    private static Chart Draw(OxyPlot.Axes.Axis axis, IReadOnlyList<double> at, ValueList<Effect> effects, Stroke stroke) =>
        LineChart.Of(
            axis,
            Chart.Scale(Change),
            new Curve("95% band", at, [.. effects.Select(effect => effect.Interval.Lower)], 0, Stroke.Band)
            {
                Upper = [.. effects.Select(effect => effect.Interval.Upper)],
            },
            new Curve("response", at, [.. effects.Select(effect => effect.Value)], 0, stroke)
        );
}
