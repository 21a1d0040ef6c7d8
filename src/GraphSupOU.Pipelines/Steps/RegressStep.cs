namespace GraphSupOU.Pipelines;

internal static class RegressStep
{
    public static StepDefinition Definition { get; } =
        new(
            "regress",
            "Regresses every node on covariates, together with any season. The fit then sees the residuals, and forecasts put the rest back.",
            Stage.Series,
            Stage.Series,
            Shape.Section<Planner>(Read)
        );

    private static Func<Fin<Planner>> Read(SectionReader options)
    {
        var sources = options.Optional(
            "covariates",
            CovariateSource.List(forFitting: true),
            [],
            "The covariates that have values. Each takes the keys of 'load' too."
        );
        var weekday = options.Optional("weekday", Shape.Flag, false, "Give each day of the week an effect.");
        var holidays = CovariateSource.Holidays(options, "A file with one date on each line. Those days get an effect.");
        return () =>
            Check
                .All(Check.That(sources.Count > 0 || weekday || holidays is not null, $"It needs 'covariates', 'weekday' or 'holidays'."))
                .Bind(_ =>
                    StepDefinition.Planning(outline =>
                    {
                        var read = CovariateSource.Plan(outline.Checker, sources, holidays);
                        return new PlannedStep(outline, state =>
                            from loaded in read(state)
                            from series in state.Series.Regress([
                                .. loaded.Covariates,
                                .. weekday ? [Covariate.Weekday] : Array.Empty<Covariate>(),
                            ])
                            select loaded.State.With(analysis => analysis with { Series = series })
                        );
                    })
                );
    }
}
