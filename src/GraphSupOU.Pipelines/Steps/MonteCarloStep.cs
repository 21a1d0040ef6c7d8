namespace GraphSupOU.Pipelines;

internal static class MonteCarloStep
{
    private const string RunsFile = "study-runs.parquet";

    public static StepDefinition Definition { get; } = new(
        "monte-carlo",
        $"Repeats some steps on all cores, and summarises each fit's errors. Every run's estimates go to {RunsFile}.",
        Needs: Stage.None, Gives: Stage.None, Read, Nesting.Top
    );

    private static Planner Read(SectionReader options)
    {
        var runs = options.Required("runs", Shape.Whole(1, 1_000_000), "The number of runs.");
        var seed = options.Optional("seed", Shape.Integer, 1, "The seed, from which each run gets its own.");
        var steps = options.Required("steps", PipelineSyntax.Steps, "The steps of one run: simulate, then fits or a backtest.");
        return outline =>
        {
            var inner = Plan.Of(steps, outline with { Nesting = Nesting.MonteCarlo, Has = outline.Has & Stage.Graph, Done = [] });
            ValueList<PlannedFit> fits = [.. inner.After.Fits.Skip(outline.Fits.Count)];
            return
                from valid in Check.All(
                    Check.That(!outline.Done.Contains("monte-carlo"), "step-order",
                        $"A pipeline holds one study. Put this one in a file of its own."),
                    inner.After.Done.Contains("backtest") ? null : inner.CheckFits(fits.Count)
                )
                from after in outline.Writing(RunsFile)
                select new PlannedStep(after, state =>
                    state
                        .Store.Runs("runs", runs, run => RunOnce(inner, fits, state, SeededRandom.Split(seed, run)))
                        .Bind(records => state.Store.IsShard ? state : Summarise(state, records, fits))
                );
        };
    }

    /// <summary>One record for every planned fit. One that the run did not reach is charged with the error that stopped it.</summary>
    private static ValueList<FitRecord> RunOnce(Plan inner, ValueList<PlannedFit> fits, RunState outer, long seed)
    {
        var (state, failure) = inner.Run(
            outer.With(analysis => analysis with { Backtest = null }) with
            {
                RunSeed = seed,
                Store = RunStore.InMemory,
            }
        );
        var stopped = failure is not null && fits.All(fit => state.FitNamed(fit.Name).IsSucc);
        return
        [
            .. fits.Select(fit =>
                state.FailedFits.FirstOrDefault(record => record.Name == fit.Name)
                ?? FitRecord.Of(
                    fit.Name,
                    state.FitNamed(fit.Name) is { IsSucc: true } named ? ((NamedFit)named).Fit : Fin<Fit>.Fail(failure!),
                    state.Truth
                )
            ),
            .. stopped ? [FitRecord.Of("later steps", failure!, null)] : Array.Empty<FitRecord>(),
            .. state.Analysis.Backtest is { } backtest ? backtest.Models.Select(model => Scores(backtest, model)) : [],
        ];
    }

    private static FitRecord Scores(Backtest backtest, BacktestScore model) =>
        new(
            $"backtest {model.Name}",
            null,
            null,
            [
                .. new[] { ("rmse", model.Rmse), ("coverage", model.Coverage) }.SelectMany(score =>
                    backtest
                        .Horizons.Distinct()
                        .Select(horizon => new ParameterRecord(
                            $"{score.Item1}-{horizon}",
                            score.Item2[backtest.Horizons.Span.IndexOf(horizon)],
                            double.NaN,
                            double.NaN,
                            double.NaN
                        ))
                ),
            ],
            [],
            []
        );

    private static Fin<RunState> Summarise(RunState state, ValueList<FitRecord>[] records, ValueList<PlannedFit> fits)
    {
        var study = Study.Of(records);
        if (study.Fits.All(fit => fit.Failed == study.Runs) && study.Fits[0].Failures[0] is var first)
            return new CodedError(first.Code, $"Every run failed. The first: {first.Message}");
        var failures = study
            .Fits.SelectMany(fit => fit.Failures.Select(failure => new { fit.Name, failure }))
            .GroupBy(pair => pair.failure, pair => pair.Name)
            .Select(names => new Warning(
                WarningCodes.FailedRuns,
                $"{names.Key.Runs} of {study.Runs} runs of {Wording.List(names, 3)} failed and are left out of the figures. Run {names.Key.FirstRun}: {names.Key.Message}"
            ));
        var doubts = study
            .Fits.Where(fit => fit.Doubts.Count > 0)
            .Select(fit => $"{fit.Name} ({fit.Doubts.Sum(doubt => doubt.Runs)})")
            .ToArray();
        return state
            .With(analysis => analysis with { Study = study, StudySweeps = [.. fits.Select(fit => fit.Sweep).OfType<SweepMember>()] })
            .Warn(
                "The study",
                doubts.Length == 0
                    ? failures
                    : failures.Append(
                        new Warning(
                            WarningCodes.DoubtfulRuns,
                            $"Some runs ended at a bound or did not converge, and are included in the figures: {Wording.List(doubts, 4)}."
                        )
                    )
            )
            .Writing(OutputFile.Of(RunsFile, () => ResultTables.Runs(records)));
    }
}
