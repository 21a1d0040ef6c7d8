namespace GraphSupOU.Pipelines;

internal static class BacktestStep
{
    public static StepDefinition Definition { get; } = new(
        "backtest",
        "Scores forecasts from rolling origins, beside those of simpler models.",
        Needs: Stage.Series, Gives: Stage.None, Read, Nesting.Top | Nesting.MonteCarlo
    );

    private static Planner Read(SectionReader options)
    {
        var usual = new BacktestOptions();
        var design = BoundsSyntax.Read(options, usual) with
        {
            Horizons = options.Optional("horizons", Shape.Whole(1, 10_000).OneOrMore(), usual.Horizons, "The horizons to score, in rows."),
            Train = options.Optional("train", Shape.Number, usual.Train, "The share of the rows that are training rows."),
            RefitEvery = options.MaybeValue(
                "refit-every",
                Shape.Whole(1),
                "Refit on all rows so far after this many origins. By default nothing is refitted."
            ),
            Level = FitSyntax.Level(options),
            Thresholds = BoundsSyntax.Thresholds(options, "Give the Brier score of the nodes' chances of being"),
            KeepForecasts = options.Optional(
                "save-forecasts",
                Shape.Flag,
                false,
                "Write every forecast to backtest-forecasts.csv and .parquet."
            ),
            Baselines =
            [
                .. options
                    .Optional(
                        "baselines",
                        Shape.Choice([.. Baseline.All.Select(baseline => baseline.Name)]).OneOrMore(),
                        [.. Baseline.Usual.Select(baseline => baseline.Name)],
                        "The models to compare with: mean, persistence, ar, gnar, var, har or seasonal (the value one season earlier)."
                    )
                    .Distinct()
                    .Select(name => Baseline.All.FirstOrDefault(baseline => baseline.Name == name))
                    .OfType<Baseline>(),
            ],
        };
        var testFrom = options.Maybe(
            "test-from",
            Shape.Text,
            "The first test row, in place of 'train': its time, such as 2013-06-01, or its number from 0, which is the number of training rows."
        );
        var training = ForecasterSyntax.Read(options);
        var steps = options.Required(
            "steps",
            PipelineSyntax.Steps,
            "The transforms, detrending and fits, which see only the training rows. Errors are on the scale of the series before them. "
                + "Any earlier step that learned from the series is repeated as the first of these."
        );
        options.Require(
            () => design.Problem,
            () => Check.That(testFrom is null || !options.Has("train"), $"Give 'train' or 'test-from', but not both.")
        );
        return outline =>
        {
            var has = outline.Has & (Stage.Graph | Stage.Series);
            var inner = Plan.Of(steps, outline with { Nesting = Nesting.Backtest, Has = has, Fits = [], Done = [] });
            var taken = inner.After.Fits.Select(fit => fit.Name).Intersect(design.Baselines.Select(baseline => baseline.Name));
            return
                from valid in Check.All([
                    Check.That(!outline.Done.Contains("backtest"), "step-order",
                        $"A pipeline holds one backtest. List more fits among the first one's steps."),
                    inner.CheckFits(inner.After.Fits.Count),
                    .. taken.Select(name => new CodedError("duplicate-name", $"'{name}' is the name of a baseline. Give the fit another.")),
                ])
                from after in outline.Writing(outline.Nesting == Nesting.Top ? [.. ForecastTables.BacktestFiles(design.KeepForecasts)] : [])
                select new PlannedStep(after, state =>
                    FirstTestRow(testFrom, state.Series)
                        .Bind(row => Run(state, design with { FirstTestRow = row == 0 ? null : row }, inner, training))
                );
        };
    }

    /// <summary>The first row at or after a time, or the row with a number; or 0 if neither is given.</summary>
    private static Fin<int> FirstTestRow(string? text, TimeSeries series)
    {
        if (text is null)
            return 0;
        var start = series.Time is { } axis ? TimeRange.StartOf(text, axis) : null;
        var row = int.TryParse(text, System.Globalization.CultureInfo.InvariantCulture, out var number) ? number
            : start is null ? -1
            : Enumerable.Range(0, series.Rows).Count(t => series.Time!.At(t) < start);
        return row > 0 && row < series.Rows
            ? row
            : new CodedError(
                "invalid-argument",
                $"'test-from' is '{text}', which is not within the series. Give a row from 1 to {series.Rows - 1}"
                    + (series.Time is { } time ? $", or a time from {time.Format(1)} to {time.Format(series.Rows - 1)}." : ".")
            );
    }

    private static Fin<RunState> Run(RunState state, BacktestOptions design, Plan inner, ForecasterOptions training)
    {
        // A season, a regression or a scale that was learned from all rows is learned again from the training rows alone.
        var unlearned = state.Series.Adjustments.TakeWhile(adjustment => !adjustment.IsLearned).ToValueList();
        var repeated = state.Preparing.Where(step => step.AdjustmentsBefore >= unlearned.Count);
        ValueList<Warning>? doubts = null;
        Fin<ValueList<NamedForecaster>> Train(TimeSeries rows)
        {
            var analysis = new Analysis { Graph = state.Analysis.Graph, Original = state.Analysis.Original, Series = rows };
            return repeated
                .Aggregate((Fin<RunState>)(state with { Analysis = analysis, RunSeed = null }), (before, step) => before.Bind(step.Run))
                .Explain(message => $"{message} That is from an earlier step, which the backtest must repeat without the test rows.")
                .Bind(Fit);
        }

        Fin<ValueList<NamedForecaster>> Fit(RunState prepared)
        {
            var (fitted, failure) = inner.Run(prepared);
            doubts ??= fitted.Analysis.AllWarnings;
            return failure
                ?? fitted
                    .Analysis.Fits.Select(named =>
                        (named.Fit.Levy is null ? named.Fit.WithLevyMoments() : named.Fit)
                            .ToForecaster(options: training)
                            .Map(forecaster => new NamedForecaster(named.Name, forecaster) { Family = named.Fit.Family.Name })
                    )
                    .Collect();
        }

        return state
            .Analysis.Original!.Adjust(unlearned, 0)
            .Bind(series => Backtest.Compare(series, design, Train))
            .Map(backtest =>
                state
                    .With(analysis => analysis with { Backtest = backtest })
                    .Warn("The backtest", doubts ?? [])
                    .Writing(ForecastTables.Backtest(backtest, state.Series.Nodes))
            );
    }
}
