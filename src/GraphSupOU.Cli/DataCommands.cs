using GraphSupOU.IO;

namespace GraphSupOU.Cli;

/// <summary>The commands that take a data file and need no pipeline.</summary>
internal static class DataCommands
{
    public static CommandWithExamples Fit(Terminal terminal)
    {
        var series = new Argument<string[]>("series")
        {
            Description = "The series: delimited text, Parquet or xlsx. Several files, or those of a folder, are joined on time.",
            Arity = ArgumentArity.OneOrMore,
        };
        var graph = new Option<string>("--graph", "--edges")
        {
            Description = "An edge list or an adjacency matrix. Without it the nodes have no neighbours.",
            HelpName = "FILE",
        };
        var sites = new Option<string>("--nodes") { Description = "The nodes' coordinates, for the report's map.", HelpName = "FILE" };
        var periods = new Option<string[]>("--period")
        {
            Description =
                "A season to remove, in rows, such as 24 or 365.25. Repeat it, or write 24,168, for several. By default the day, week and year are tested; none turns that off.",
            HelpName = "ROWS",
        };
        var trend = new Option<bool>("--trend")
        {
            Description = "Remove a trend too. That also removes the slowest part of any long memory.",
        };
        var harmonic = new Option<bool>("--harmonic")
        {
            Description = "Remove seasons by sine waves, as for a fractional period. One period of data is then enough.",
        };
        var transform = new Option<string>("--transform")
        {
            Description = "sqrt, log, log1p, logit or standardise. Forecasts undo it.",
            HelpName = "NAME",
        };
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
        var command = new CommandWithExamples(
            "fit",
            "Fit a series with the estimator that suits its graph; write a report, a forecast, the model and the equivalent pipeline.",
            "supou fit series.csv --graph edges.csv --period 24",
            "supou fit flow.csv --graph river.csv --directed --transform log --period 365.25",
            "supou fit one-column.csv"
        )
        {
            series,
            graph,
            sites,
            periods,
            trend,
            harmonic,
            transform,
            mixing,
            sampling,
            otherGraphs,
        };
        RefuseUnknownFlags(command, series);
        var output = new OutputFlags(command, "out/ and the series' name");
        var forecast = ForecastFlags(command, "intervals");
        var covariates = new CovariateFlags(command, forFitting: true);
        var backtest = new Option<bool>("--backtest")
        {
            Description = "Also fit the first 70% of the rows, and score forecasts of the rest against simpler models.",
        };
        command.Add(backtest);
        var scoring = new KeyFlags(
            command,
            BacktestStep.Definition.Options,
            ["horizons", "train", "test-from", "baselines", "save-forecasts"]
        );
        var network = new KeyFlags(
            command,
            GraphSource.Syntax,
            ["directed", "weight", "ends", "drop-self-loops", "subset", "distances", "within", "nearest"]
        );
        var load = LoadFlags(command);
        command.SetAction(parsed =>
        {
            var given = parsed.GetValue(periods) ?? [];
            var lists = Array.ConvertAll(given is ["none" or "auto"] ? [] : given, text =>
                Array.ConvertAll(text.Split(','), Timestamps.Number)
            );
            ValueList<double> lengths = [.. lists.SelectMany(list => list)];
            var request = new FitRequest(
                WithoutGraph(parsed.GetRequiredValue(series), parsed.GetValue(graph), parsed.GetValue(sites)),
                load.Values(parsed),
                parsed.GetValue(graph),
                network.Values(parsed)
            )
            {
                Sites = parsed.GetValue(sites),
                Periods = given is [] or ["auto"] ? null : lengths,
                OtherGraphs = [.. parsed.GetValue(otherGraphs) ?? []],
                Sampling = parsed.GetValue(sampling),
                Trend = parsed.GetValue(trend),
                Harmonic = parsed.GetValue(harmonic),
                Transform = parsed.GetValue(transform),
                Mixing = parsed.GetValue(mixing),
                Covariates = covariates.Request(parsed),
                Backtest = parsed.GetValue(backtest) || scoring.Values(parsed).Count > 0 ? scoring.Values(parsed) : null,
            };
            return output.Run(parsed, terminal, OutputFlags.FolderFor(NameOf(request.Series)), folder =>
                Check
                    .All(
                        Check.That(lengths.All(double.IsFinite), $"--period takes a number of rows, such as 24; or auto or none."),
                        Check.That(
                            lists.All(list => list.SequenceEqual(list.Order())),
                            $"List periods from the shortest, such as 24,168, and write a fraction with a point, such as 365.25."
                        ),
                        CheckExist(request.Series)
                    )
                    .Bind(_ => GeneratedPipeline.Fit(request, forecast.Values(parsed), folder))
                    .Explain(message => KeyFlags.WithFlags(message, load, network, forecast, scoring))
            );
        });
        return command;
    }

    public static CommandWithExamples Forecast(Terminal terminal)
    {
        var model = new Argument<string>("model") { Description = "A model.json that a fit saved." };
        var series = new Argument<string[]>("series")
        {
            Description = "The latest data, in their original units: a file, several, or a folder. A few hundred rows are enough.",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new CommandWithExamples(
            "forecast",
            "Forecast new data with a saved model, with no refit.",
            "supou forecast out/series/model.json new-data.csv --horizon 24",
            "supou forecast model.json new-data.csv --horizon 48 --scenarios 100 --total all"
        )
        {
            model,
            series,
        };
        RefuseUnknownFlags(command, series);
        var output = new OutputFlags(command, "out/ and the series' name with -forecast");
        var forecast = ForecastFlags(command, "first-row");
        var covariates = new CovariateFlags(command, forFitting: false);
        var load = LoadFlags(command);
        command.SetAction(parsed =>
        {
            var saved = parsed.GetRequiredValue(model);
            ValueList<string> data = [.. parsed.GetRequiredValue(series)];
            return output.Run(parsed, terminal, OutputFlags.FolderFor(NameOf(data), "-forecast"), folder =>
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
                    .Bind(_ =>
                        GeneratedPipeline.Forecast(
                            saved,
                            data,
                            load.Values(parsed),
                            forecast.Values(parsed),
                            covariates.Request(parsed),
                            folder
                        )
                    )
                    .Explain(message => KeyFlags.WithFlags(message, load, forecast))
            );
        });
        return command;
    }

    /// <summary>A list of files would otherwise swallow a mistyped flag.</summary>
    private static void RefuseUnknownFlags(Command command, Argument<string[]> files) =>
        files.Validators.Add(result =>
        {
            if (result.Tokens.FirstOrDefault(token => token.Value.StartsWith('-') && !Path.Exists(token.Value)) is { Value: var flag })
                result.AddError($"There is no flag '{flag}'.{Wording.DidYouMean(flag, command.Options.Select(option => option.Name))}");
        });

    /// <summary>A pattern such as *.csv takes in the graph's files too, which are no part of the series.</summary>
    private static ValueList<string> WithoutGraph(string[] series, params string?[] graphFiles)
    {
        var others = graphFiles.Where(path => !string.IsNullOrEmpty(path)).Select(path => Path.GetFullPath(path!)).ToArray();
        ValueList<string> kept = [.. series.Where(path => path.Length == 0 || !others.Contains(Path.GetFullPath(path)))];
        return kept.Count > 0 ? kept : [.. series];
    }

    /// <summary>The file or folder after which the output folder is named.</summary>
    private static string NameOf(ValueList<string> series) =>
        Directory.Exists(series[0]) ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(series[0])) : series[0];

    /// <summary>The error for the first path that does not exist.</summary>
    private static LanguageExt.Common.Error? CheckExist(ValueList<string> paths) =>
        paths.Where(path => !Directory.Exists(path)).Select(path => InputFile.CheckExists(path)).FirstOrDefault(error => error is not null);

    private static KeyFlags ForecastFlags(Command command, params string[] more) =>
        new(
            command,
            ForecastStep.Definition.Options,
            ["horizon", "level", "quantiles", "scenarios", "seed", "totals", "min", "max", .. more]
        );

    private static KeyFlags LoadFlags(Command command) =>
        new(
            command,
            LoadStep.Definition.Options,
            [.. LoadStep.Definition.Options.Keys().Select(key => key.Name).Except(["path", "source"])]
        );
}
