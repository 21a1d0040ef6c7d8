namespace GraphSupOU.Pipelines;

internal static class TransformStep
{
    public static StepDefinition Definition { get; } =
        new("transform", "Applies a function to every value. Forecasts undo it.", Stage.Series, Stage.Series, Shape.Section<Planner>(Read));

    private static Func<Fin<Planner>> Read(SectionReader options)
    {
        var function = options.Required(
            "function",
            Shape.Choice([.. Transformation.All.Select(each => each.Name), "standardise"]),
            "The function."
        );
        return () =>
            StepDefinition.Running(state =>
                from series in Transformation.All.FirstOrDefault(each => each.Name == function) is { } pointwise
                    ? state.Series.Adjust(pointwise)
                    : state.Series.Standardise()
                select state.With(analysis => analysis with { Series = series })
            );
    }
}
