namespace GraphSupOU.Cli;

/// <summary>Fits a data file, with no need of a pipeline.</summary>
internal static class FitCommand
{
    private static readonly FlagGroup[] Groups =
    [
        new("Most used", "--graph", "--horizon", "--transform", "--covariate", "--backtest", "--out"),
        new("Seasons and the model", "--period", "--harmonic", "--trend", "--mixing", "--sampling"),
        new("The forecast", "--min", "--max", "--keep-sign", "--level", "--intervals", "--quantiles", "--scenarios", "--seed"),
        new("Sums, limits and places with no data", "--total", "--mean", "--above", "--below", "--sites"),
        new("Covariates", "--past-covariate", "--shape", "--shifts", "--weekday", "--holidays"),
        new("The backtest", "--horizons", "--train", "--test-from", "--baselines", "--save-forecasts"),
    ];

    public static CommandWithExamples Create(Terminal terminal)
    {
        var mixing = new Option<string>("--mixing")
        {
            Description =
                $"One of {string.Join(", ", MixingKind.All.Where(kind => kind.Family is not null).Select(kind => kind.Word))}. By default the best is chosen.",
            HelpName = "FAMILY",
        };
        var sampling = new Option<string>("--sampling")
        {
            Description =
                "point if rows are readings at an instant, or average if they are means or sums. By default the better is chosen.",
            HelpName = "KIND",
        };
        var otherGraphs = new Option<string[]>("--compare-graph")
        {
            Description = "Another graph to compare with. Repeat it for several.",
            HelpName = "FILE",
        };
        var backtest = new Option<bool>("--backtest")
        {
            Description = "Also fit the first 70% of the rows, and score forecasts of the rest against simpler models.",
        };
        var command = new CommandWithExamples(
            "fit",
            "Fit a series with the estimator that suits its graph; write a report, a forecast, the model and the equivalent pipeline.",
            "supou fit series.csv --graph edges.csv",
            "supou fit rain.csv --nodes stations.csv --nearest 3",
            "supou fit power.csv --graph edges.csv --covariate speed=speed.csv --min 0 --max 1 --backtest",
            "supou fit flow.csv --graph river.csv --directed --transform log"
        )
        {
            mixing,
            sampling,
            otherGraphs,
            backtest,
        };
        var data = new SeriesFlags(command);
        var output = new OutputFlags(command, "out/ and the series' name") { IsBrief = true };
        var forecast = DataFlags.ForecastFlags(command, "intervals", "keep-sign");
        var covariates = new CovariateFlags(command, forFitting: true);
        var scoring = new KeyFlags(
            command,
            BacktestStep.Definition.Options,
            ["horizons", "train", "test-from", "baselines", "save-forecasts"]
        );
        command.Groups =
        [
            .. Groups,
            new("The graph", ["--nodes", "--compare-graph", .. data.Network.Names]),
            new("Reading the series", data.Load.Names),
        ];
        command.SetAction(parsed => output.Run(parsed, terminal, () => DefaultFolder.For(data.Name(parsed)), folder => data.Request(parsed)
                    .Map(request => new FitRequest(request, forecast.Values(parsed), covariates.Request(parsed))
                    {
                        OtherGraphs = [.. parsed.GetValue(otherGraphs) ?? []],
                        Sampling = parsed.GetValue(sampling),
                        Mixing = parsed.GetValue(mixing),
                        Backtest = parsed.GetValue(backtest) || scoring.Values(parsed).Entries.Length > 0 ? scoring.Values(parsed) : null,
                    })
                    .Bind(request => request.Run(new CommandFolder(folder, "pipeline.yaml")))
                    .Explain(message => KeyFlags.WithFlags(message, data.Load, data.Network, forecast, scoring))));
        return command;
    }
}
