using GraphSupOU.IO;
using static GraphSupOU.Cli.DataFlags;

namespace GraphSupOU.Cli;

/// <summary>Forecasts a data file with a saved model.</summary>
internal static class ForecastCommand
{
    public static CommandWithExamples Create(Terminal terminal)
    {
        var model = new Argument<string>("model") { Description = "A model.json that a fit saved." };
        var series = new Argument<string[]>("series")
        {
            Description =
                "The latest data, in their original units: a file, several, or a folder. The model's rowsRead says how many it reads; a few hundred do well.",
            Arity = ArgumentArity.OneOrMore,
        };
        var nodes = new Option<string>("--nodes") { Description = "The nodes' coordinates, which --sites needs.", HelpName = "FILE" };
        var command = new CommandWithExamples(
            "forecast",
            "Forecast new data with a saved model, with no refit.",
            "supou forecast out/series/model.json new-data.csv --horizon 24",
            "supou forecast model.json new-data.csv --horizon 48 --scenarios 100 --total all"
        )
        {
            model,
            series,
            nodes,
        };
        RefuseUnknownFlags(command, series);
        var output = new OutputFlags(command, "out/ and the series' name with -forecast");
        var forecast = ForecastFlags(command, "first-row");
        var covariates = new CovariateFlags(command, forFitting: false);
        var load = LoadFlags(command);
        command.Groups =
        [
            new("Most used", "--horizon", "--covariate", "--to", "--min", "--max", "--out"),
            new("The forecast", [.. forecast.Names, "--nodes", "--past-covariate", "--holidays"]),
            new("Reading the series", load.Names),
        ];
        command.SetAction(parsed =>
        {
            var saved = parsed.GetRequiredValue(model);
            ValueList<string> data = [.. parsed.GetRequiredValue(series)];
            return output.Run(parsed, terminal, () => DefaultFolder.For(data[0], "-forecast"), folder =>
                Check
                    .All(
                        InputFile.CheckExists(saved),
                        CheckExist(data),
                        covariates.Request(parsed).Problem,
                        Check.That(
                            Path.GetExtension(data[0]) != ".json",
                            $"The model comes first, then the series: supou forecast {data[0]} {saved}"
                        )
                    )
                    .Map(_ => new CommandFolder(folder, "forecast.yaml"))
                    .Bind(target =>
                    {
                        var reading = new SeriesRequest(data, load.Values(parsed)).LoadStep(target);
                        var options = YamlMap
                            .Of("model", target.PathOf(saved))
                            .With(target.WithPaths(forecast.Values(parsed)))
                            .With(covariates.Request(parsed).ForecastOptions(target));

                        // The model has its own graph, so this one only carries the coordinates.
                        var places = parsed.GetValue(nodes) is { } path
                            ? YamlMap.Of("nodes", target.PathOf(path)).With("nearest", "1")
                            : YamlMap.Empty;
                        return target.Run(data, places, [reading, YamlMap.Of("forecast", options)]);
                    })
                    .Explain(message => KeyFlags.WithFlags(message, load, forecast))
            );
        });
        return command;
    }
}
