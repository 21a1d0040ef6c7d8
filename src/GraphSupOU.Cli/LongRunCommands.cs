namespace GraphSupOU.Cli;

/// <summary>The commands for the long run, which need no pipeline and no fit.</summary>
internal static class LongRunCommands
{
    public static CommandWithExamples Outlook(Terminal terminal) =>
        Create(
            terminal,
            OutlookStep.Definition,
            ["span", "totals", "means", "sites", "quantiles", "backtest", "changes", "min", "max"],
            "Say how low or high the mean of the next year or decade could be, whether a trend is real, and what a short record's long-term mean is.",
            "supou outlook series.csv --span 1y,10y --total all",
            "supou outlook flow.csv --span 5y --quantiles 0.01,0.1,0.5 --backtest",
            "supou outlook wind.csv --nodes stations.csv --sites farms.csv"
        );

    public static CommandWithExamples Generate(Terminal terminal) =>
        Create(
            terminal,
            GenerateStep.Definition,
            [
                "records", "length", "lows", "above", "below", "year-start", "storage", "demand", "efficiency",
                "totals", "means", "sites", "seed", "changes", "min", "max",
            ],
            "Write synthetic records like a real one, check that they are, and give the lows and spells of one year in 2, 10 and 50 and the storage that a supply needs.",
            "supou generate flow.csv --records 100 --length 50y --lows 7d,30d",
            "supou generate power.csv --total all --below all=200 --storage 0.5 --demand load.csv",
            "supou generate flow.csv --storage 0.5,0.7,0.9 --year-start 4"
        );

    private static CommandWithExamples Create(
        Terminal terminal,
        StepDefinition step,
        string[] keys,
        string description,
        params string[] examples
    )
    {
        var command = new CommandWithExamples(step.Name, description, examples);
        var data = new SeriesFlags(command, prepares: false);
        var output = new OutputFlags(command, $"out/ and the series' name with -{step.Name}");
        var own = new KeyFlags(command, step.Options, keys);
        command.Groups =
        [
            new("Most used", [.. own.Names, "--out"]),
            new("Seasons", "--period", "--transform"),
            new("The graph, which is optional", ["--graph", "--nodes", .. data.Network.Names]),
            new("Reading the series", data.Load.Names),
        ];
        LanguageExt.Fin<RunOutcome> Run(SeriesRequest request, YamlMap options, CommandFolder folder)
        {
            string[] periods = request.Periods is []
                ? ["none"]
                : [.. (request.Periods ?? []).Select(period => FormattableString.Invariant($"{period}"))];
            YamlMap[] steps = [request.LoadStep(folder), YamlMap.Of(step.Name, folder.WithPaths(options).WithAll("periods", periods))];
            return request.GraphSection(folder).Bind(graph => folder.Run(request.Series, graph, steps));
        }
        command.SetAction(parsed =>
            output.Run(parsed, terminal, () => DefaultFolder.For(data.Name(parsed), $"-{step.Name}"), folder =>
                data.Request(parsed)
                    .Bind(request => Run(request, own.Values(parsed), new CommandFolder(folder, $"{step.Name}.yaml")))
                    .Explain(message => KeyFlags.WithFlags(message, data.Load, data.Network, own))
            )
        );
        return command;
    }
}
