namespace GraphSupOU.Pipelines;

internal static class ForecastStep
{
    public static StepDefinition Definition { get; } = new(
        "forecast",
        "Forecasts every node with intervals, in the original units, into NAME.csv and NAME.parquet.",
        Needs: Stage.Series, Gives: Stage.None, Read, Nesting.Top
    );

    private static JudgedModel? Judged(Forecaster forecaster, TimeSeries fitted) =>
        forecaster.Memory is { } memory ? new(memory, memory.Judge(forecaster.AsTrained(fitted)).OrThrow()) : null;

    private static Planner Read(SectionReader options)
    {
        var horizon = options.Optional("horizon", Shape.Whole(1, 10_000), ForecastOptions.UsualHorizon, "The number of rows to forecast.");
        var fit = options.Maybe("fit", Shape.Name, "The fit's name. By default, the last fit.");
        var model = options.Maybe("model", Shape.Input, "A saved model to use on the series in place of a fit.");
        var name = options.Maybe("name", Shape.Name, "Its name in results and files, by default forecast.");
        var settings = BoundsSyntax.Read(options, new ForecastOptions()) with
        {
            Level = FitSyntax.Level(options),
            Quantiles = options.Optional(
                "quantiles",
                Shape.Number.OneOrMore(),
                [],
                "Probabilities such as 0.1, whose quantiles go to NAME-quantiles.csv and .parquet."
            ),
            Scenarios = options.Optional(
                "scenarios",
                Shape.Whole(0),
                0,
                "The number of sample paths, which go to NAME-scenarios.csv and .parquet."
            ),
            Seed = options.Optional("seed", Shape.Integer, 1, "The seed of the sample paths."),
            Totals = LongRunSyntax.Totals(options, "Weighted sums of nodes, which go to NAME-totals.csv and .parquet."),
            Thresholds = BoundsSyntax.Thresholds(options, "Write to NAME-chances.csv the chance at each horizon of being"),
            FirstRow = options.MaybeValue(
                "first-row",
                Shape.Integer,
                "With 'model' and no timestamps: the place of the series' first row in the training series, from 0."
            ),
        };

        var sites = SiteSyntax.Read(options);
        var training = ForecasterSyntax.Read(options);
        var covariates = options.Optional(
            "covariates",
            CovariateSource.List(forFitting: false),
            [],
            "With 'model': the covariates that it needs, up to the end of the forecast."
        );
        var holidays = CovariateSource.Holidays(options, "With 'model': a file of further holidays.");

        Fin<RunState> Finish(
            RunState state, string label, Forecaster forecaster, TimeSeries series, ValueList<Covariate> given, JudgedModel? free = null) =>
            from placed in SiteSyntax.Fit(state, sites, forecaster.Model.Graph.Nodes)
            from forecast in forecaster.Forecast(series, horizon, settings with { Covariates = given, Sites = placed.Sites })
            let known = forecaster.Observed(series)
            let recent = known.Restore(Math.Min(known.Rows, 600)).WithNodes(forecast.Nodes)
            select placed.State
                .With(analysis => analysis with { Forecasts = [.. analysis.Forecasts, new(label, forecast, recent) { FreeModel = free }] })
                .Writing(ForecastTables.Forecast(label, forecast, settings));

        Fin<RunState> FromFit(RunState state, string label, string chosen) =>
            from trained in ForecasterSyntax.Train(state, chosen, training)
            from named in state.FitNamed(chosen)
            let forecaster = trained.Forecasters[^1].Forecaster
            from next in Finish(trained, label, forecaster, named.Series, [], Judged(forecaster, named.Series))
            select next;

        options.Require(
            () => settings.Problem(horizon, null),
            () => model is not null
                ? options.Except("a saved model", "fit", "method", "correct", "all-nodes", "free-memory", "keep-sign", "intervals")
                : Check.That(settings.FirstRow is null, $"'first-row' has a meaning only with 'model'. Remove it.")
                    ?? Check.That(
                        covariates.Count == 0 && holidays is null,
                        $"Here 'covariates' and 'holidays' have a meaning only with 'model'. A fit takes them from 'regress'."
                    )
        );
        return outline =>
            from valid in Check.All(Check.That(
                model is not null || outline.Has.HasFlag(Stage.Fit),
                "step-order",
                $"It needs the step 'whittle', 'gmm' or 'minimise-loss' before it, or a saved 'model'."
            ))
            from chosen in model is null ? outline.FitNamed(fit) : ""
            let earlier = outline.Done.Count(step => step == "forecast")
            let label = name ?? (earlier > 0 ? $"forecast{earlier + 1}" : "forecast")
            let files = ForecastTables.ForecastFiles(label, settings)
            from after in outline.Writing([.. files])
            let read = CovariateSource.Plan(outline.Checker, covariates, holidays)
            select new PlannedStep(after, state =>
                model is null
                    ? FromFit(state, label, chosen)
                    : from saved in ModelFile.Read(model)
                      from loaded in read(state)
                      from next in Finish(loaded.State, label, saved, state.Series, loaded.Covariates)
                      select next
            );
    }
}
