namespace GraphSupOU.Pipelines;

internal static class GenerateStep
{
    public static StepDefinition Definition { get; } = new(
        "generate",
        "Writes synthetic records like the series to records.csv, the lows of one year in 2, 10 and 50 to lows.csv, and any spells and storage to spells.csv and storage.csv.",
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
                    "The month, from 1 to 12, in which years start for lows and spells. By default one that is far from their season."
                ),
                Storage = options.Optional(
                    "storage",
                    Shape.Number.OneOrMore(),
                    [],
                    "Supplies, as shares of the mean such as 0.5,0.7,0.9, for which the reservoir or battery that they need is wanted."
                ),
                Efficiency = options.Optional(
                    "efficiency", Shape.Number, usual.Efficiency, "The share of what is stored that comes back, such as 0.85."),
                Thresholds = BoundsSyntax.Thresholds(options, "Count each year's rows, spells and longest spell"),
                Seed = options.Optional("seed", Shape.Integer, usual.Seed, "The seed of the records."),
            }
        );
        var demandFile = options.Maybe(
            "demand",
            Shape.Input,
            "A file with one column of demand, whose pattern over the day, week and year the supplies in 'storage' take. By default they are steady."
        );
        var sitesFile = SiteSyntax.Read(options);
        options.Require(() => settings.CheckStorageFor(demandFile is not null));
        var files = LongRunOutput.RecordFiles(settings);
        Fin<RunState> Generate(RunState state, GenerateOptions asked)
        {
            var (series, own) = LongRunSyntax.Input(state, asked);
            var columns = series.Nodes.Count + (own.Sites?.Count ?? 0);
            return from rows in own.Length?.RowsOn(series.Time) ?? series.Rows
                   from room in Check.All(
                       RecordModel.CheckLength(columns, series.Time, 0, rows)
                           ?? DiskRoom.Check(state.OutputFolder, LongRunOutput.Bytes(series, columns, own.Records, rows),
                               "Ask for fewer 'records', or a shorter 'length'")
                   )
                   from records in series.Generate(own, state.Analysis.Graph)
                   select state.With(analysis => analysis with { Records = records }).Writing(LongRunOutput.Files(records, files));
        }
        Fin<RunState> Run(RunState state) =>
            from demand in Demand(demandFile)
            from placed in SiteSyntax.Fit(state.Warn("The demand file", demand.Warnings), sitesFile)
            from next in Generate(placed.State, settings with { Sites = placed.Sites, Demand = demand.Value })
            select next;
        return outline => outline.Writing(files).Map(after => new PlannedStep(after, Run));
    }

    private static Fin<Loaded<TimeSeries?>> Demand(string? path) =>
        path is null
            ? new Loaded<TimeSeries?>(null, [])
            : DemandFile.Read(path).Map(loaded => new Loaded<TimeSeries?>(loaded.Value, loaded.Warnings));
}
