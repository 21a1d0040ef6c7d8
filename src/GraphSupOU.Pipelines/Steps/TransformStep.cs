namespace GraphSupOU.Pipelines;

internal static class TransformStep
{
    public static StepDefinition Definition { get; } =
        new("transform", "Applies a function to every value. Forecasts undo it.", Stage.Series, Stage.Series, Read);

    private static Planner Read(SectionReader options)
    {
        var function = options.Optional(
            "function",
            Shape.Choice([.. Transformation.All.Select(each => each.Name), "standardise", "auto", "none"]),
            "auto",
            "The function. With auto it is sqrt for data that are skewed and never negative, and otherwise none. Before 'regress' it is seldom wanted."
        );
        var pointwise = Transformation.All.FirstOrDefault(each => each.Name == function);
        return StepDefinition.Running(state =>
            from series in function switch
            {
                "standardise" => state.Series.Standardise(),

                // In a backtest the series is only the training rows, and a later value may have no square root.
                "auto" => state.Analysis.Original!.HasNegatives ? state.Series : state.Series.SqrtIfSkewed(),
                _ => pointwise is null ? state.Series : state.Series.Adjust(pointwise),
            }
            select state.With(analysis => analysis with { Series = series })
        );
    }
}
