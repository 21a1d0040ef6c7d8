namespace GraphSupOU.Pipelines;

internal static class BacktestStep
{
    public static StepDefinition Definition { get; } =
        new(
            "backtest",
            "Scores forecasts from rolling origins, beside the mean, persistence, AR, GNAR and VAR.",
            Stage.Series,
            Stage.None,
            Shape.Section<Planner>(Read),
            Nesting.Top | Nesting.MonteCarlo
        );

    private static Func<Fin<Planner>> Read(SectionReader options)
    {
        var design = new BacktestOptions(
            options.Optional("horizons", Shape.Whole(1, 10_000).OneOrMore(), [1], "The horizons to score, in rows."),
            options.Optional("train", Shape.Number, 0.7, "The share of the rows that are training rows.")
        )
        {
            RefitEvery = options.MaybeValue(
                "refit-every",
                Shape.Whole(1),
                "Refit on all rows so far after this many origins. By default nothing is refitted."
            ),
            Level = FitSyntax.Level(options),
        };
        var training = ForecasterSyntax.Read(options);
        var steps = options.Required(
            "steps",
            PipelineSyntax.Steps,
            "The transforms, detrending and fits, which see only the training rows. Errors are on the scale of the series before them."
        );
        return () =>
            Check
                .All(design.Problem)
                .Bind(_ =>
                    StepDefinition.Planning(outline =>
                    {
                        var inner = Plan.Of(
                            steps,
                            outline with
                            {
                                Nesting = Nesting.Backtest,
                                Has = outline.Has & (Stage.Graph | Stage.Series),
                                Fits = [],
                                Done = [],
                            }
                        );
                        return Check
                            .All([
                                Check.That(
                                    !outline.Done.Contains("backtest"),
                                    "step-order",
                                    $"A pipeline holds one backtest. List more fits among the first one's steps."
                                ),
                                Check.That(
                                    inner.After.Fits.Count > 0 || !inner.After.IsSure,
                                    "step-order",
                                    $"Its steps fit nothing. Add 'whittle', 'gmm' or 'minimise-loss'."
                                ),
                                .. inner.After.Fits.Select(fit =>
                                    Check.That(
                                        design.Baselines.All(baseline => baseline.Name != fit.Name),
                                        "duplicate-name",
                                        $"'{fit.Name}' is the name of a baseline. Give the fit another."
                                    )
                                ),
                            ])
                            .Map(_ => new PlannedStep(outline, state => Run(state, design, inner, training)));
                    })
                );
    }

    private static Fin<RunState> Run(RunState state, BacktestOptions design, Plan inner, ForecasterOptions training)
    {
        ValueList<Warning>? doubts = null;
        Fin<ValueList<NamedForecaster>> Train(TimeSeries rows)
        {
            var (fitted, failure) = inner.Run(
                state with
                {
                    Analysis = new Analysis { Graph = state.Analysis.Graph, Series = rows },
                    RunSeed = null,
                }
            );
            doubts ??= fitted.Analysis.AllWarnings;
            return failure
                ?? fitted
                    .Analysis.Fits.Select(named =>
                        (named.Fit.Levy is null ? named.Fit.WithLevyMoments(named.Series) : named.Fit)
                            .ToForecaster(named.Series, training)
                            .Map(forecaster => new NamedForecaster(named.Name, forecaster))
                    )
                    .Collect();
        }

        return Backtest
            .Compare(state.Series, design, Train)
            .Map(backtest =>
                state.With(analysis => analysis with { Backtest = backtest }).Warn("The backtest", doubts ?? [])
            );
    }
}
