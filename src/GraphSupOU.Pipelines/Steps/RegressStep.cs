namespace GraphSupOU.Pipelines;

internal static class RegressStep
{
    public static StepDefinition Definition { get; } = new(
        "regress",
        "Regresses every node on covariates, together with any season. The fit then sees the residuals, and forecasts put the rest back.",
        Needs: Stage.Series, Gives: Stage.Series, Read
    );

    private static Planner Read(SectionReader options)
    {
        var sources = options.Optional(
            "covariates",
            CovariateSource.List(forFitting: true),
            [],
            "The covariates that have values. Each takes the keys of 'load' too."
        );
        var weekday = options.Optional("weekday", Shape.Flag, false, "Give each day of the week an effect.");
        var holidays = CovariateSource.Holidays(
            options,
            "A table of dates, of ranges of them, or of days with a flag. Those days get an effect."
        );
        options.Require(
            () => Check.That(sources.Count > 0 || weekday || holidays is not null, $"It needs 'covariates', 'weekday' or 'holidays'."));
        return outline =>
        {
            var read = CovariateSource.Plan(outline.Checker, sources, holidays);
            return new PlannedStep(outline, state =>
                from loaded in read(state)
                from series in state.Series.Regress(weekday ? loaded.Covariates.Append(Covariate.Weekday) : loaded.Covariates)
                select loaded.State.With(analysis => analysis with { Series = series })
            );
        };
    }
}
