namespace GraphSupOU.Pipelines;

internal static class GenerateStep
{
    public static StepDefinition Definition { get; } = new(
        "generate",
        "Writes synthetic records like the series to records.csv, and the lows of one year in 2, 10 and 50 to lows.csv.",
        Needs: Stage.Series, Gives: Stage.None, Read, Nesting.Top
    );

    private static Planner Read(SectionReader options)
    {
        var usual = new GenerateOptions();
        var settings = LongRunSyntax.Read(
            options,
            new GenerateOptions
            {
                Records = options.Optional("records", Shape.Whole(1, 1_000_000), usual.Records, "The number of records."),
                Length = options.Maybe("length", LongRunSyntax.Length, "The length of each, such as 50y. By default that of the series."),
                Lows = options.Maybe(
                    "lows",
                    LongRunSyntax.Length.OneOrMore(),
                    "The windows whose lowest means are wanted. By default 7d,30d, as far as the rows allow."
                ),
                Seed = options.Optional("seed", Shape.Integer, usual.Seed, "The seed of the records."),
            }
        );
        Fin<RunState> Run(RunState state)
        {
            var (series, own) = LongRunSyntax.Input(state, settings);
            return series
                .Generate(own, state.Analysis.Graph)
                .Map(records => state.With(analysis => analysis with { Records = records }).Writing(LongRunOutput.Files(records)));
        }
        return outline => outline.Writing(LongRunOutput.RecordFiles).Map(after => new PlannedStep(after, Run));
    }
}
