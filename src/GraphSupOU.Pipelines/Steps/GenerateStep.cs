namespace GraphSupOU.Pipelines;

internal static class GenerateStep
{
    public static StepDefinition Definition { get; } = new(
        "generate",
        "Writes synthetic records like the series to records.csv, the lows of one year in 2, 10 and 50 to lows.csv, and any storage to storage.csv.",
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
                YearStart = options.MaybeValue(
                    "year-start",
                    Shape.Whole(1, 12),
                    "The month, from 1 to 12, in which years start for the lows. By default one that is far from the low season."
                ),
                Storage = options.Optional(
                    "storage",
                    Shape.Number.OneOrMore(),
                    [],
                    "Steady supplies, as shares of the mean such as 0.5,0.7,0.9, for which the reservoir or battery that they need is wanted."
                ),
                Seed = options.Optional("seed", Shape.Integer, usual.Seed, "The seed of the records."),
            }
        );
        var files = LongRunOutput.RecordFiles(settings);
        Fin<RunState> Run(RunState state)
        {
            var (series, own) = LongRunSyntax.Input(state, settings);
            return from rows in own.Length?.RowsOn(series.Time) ?? series.Rows
                   from room in Check.All(
                       RecordModel.CheckLength(series.Nodes.Count, series.Time, 0, rows)
                           ?? DiskRoom.Check(state.OutputFolder, LongRunOutput.Bytes(series, own.Records, rows),
                               "Ask for fewer 'records', or a shorter 'length'")
                   )
                   from records in series.Generate(own, state.Analysis.Graph)
                   select state.With(analysis => analysis with { Records = records }).Writing(LongRunOutput.Files(records, files));
        }
        return outline => outline.Writing(files).Map(after => new PlannedStep(after, Run));
    }
}
