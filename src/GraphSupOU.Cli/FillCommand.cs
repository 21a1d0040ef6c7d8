namespace GraphSupOU.Cli;

/// <summary>Fills the gaps in a data file, with no need of a pipeline.</summary>
internal static class FillCommand
{
    public static CommandWithExamples Create(Terminal terminal)
    {
        var command = new CommandWithExamples(
            "fill",
            "Fill the gaps in a series from the values around them and from the other nodes; write filled.csv, and each gap's interval.",
            "supou fill series.csv --graph edges.csv",
            "supou fill flow.csv --graph river.csv --directed --transform log"
        );
        var data = new SeriesFlags(command);
        var output = new OutputFlags(command, "out/ and the series' name with -filled");
        var fill = new KeyFlags(command, FillStep.Definition.Options, ["level", "min", "max", "keep-sign", "sites"]);
        command.Groups =
        [
            new("Most used", "--graph", "--sites", "--transform", "--min", "--max", "--keep-sign", "--level", "--out"),
            new("Seasons", "--period", "--harmonic", "--trend"),
            new("The graph", ["--nodes", .. data.Network.Names]),
            new("Reading the series", data.Load.Names),
        ];
        command.SetAction(parsed =>
            output.Run(parsed, terminal, () => DefaultFolder.For(data.Name(parsed), "-filled"), folder =>
                data.Request(parsed)
                    .Bind(request => Fill(request, fill.Values(parsed), new CommandFolder(folder, "fill.yaml")))
                    .Explain(message => KeyFlags.WithFlags(message, data.Load, data.Network, fill))
            )
        );
        return command;
    }

    private static LanguageExt.Fin<RunOutcome> Fill(SeriesRequest request, YamlMap options, CommandFolder folder) =>
        request
            .GraphSection(folder)
            .Bind(graph => folder.Run(
                request.Series, graph, [request.LoadStep(folder), .. request.Preparing(), YamlMap.Of("fill", folder.WithPaths(options))]));
}
