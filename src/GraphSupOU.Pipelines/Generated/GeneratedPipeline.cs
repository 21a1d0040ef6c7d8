using static GraphSupOU.Pipelines.FlagText;

namespace GraphSupOU.Pipelines;

/// <summary>Writes the pipelines behind the commands that need no pipeline file, and runs them like any other.</summary>
internal static class GeneratedPipeline
{
    private const string Banner = "# Written by supou, which may overwrite it. To keep your edits, remove this line.";

    public static Fin<RunOutcome> Fit(FitRequest request, ILookup<string, string> forecastOptions, string folder) =>
        from valid in Check.All(request.Covariates.Problem)
        from network in GraphLine(request, folder)
        let graph = network.Line
        let needsGmm = request.GraphOptions.Contains("directed")
            && Parse([graph, "steps:", Load(request.Series, Tolerant(request.LoadOptions, "0.5"), folder)], folder, "pipeline.yaml")
                .Bind(pipeline => pipeline.Graph!.Load(null))
                .Match(loaded => !WhittleEstimator.Supports(loaded.Value), _ => false)
        from others in request.OtherGraphs.Select(path => OtherGraph(path, request, folder)).Collect()
        let fitting = FitSteps(request, needsGmm, folder, Longest(forecastOptions["horizon"]))
        let scored = FitSteps(
            request,
            needsGmm,
            folder,
            Longest(request.Backtest?.Contains("horizons") == true ? request.Backtest["horizons"] : forecastOptions["horizon"])
        )
        let training = Training(request, forecastOptions, needsGmm)
        from outcome in Run(
            folder,
            "pipeline.yaml",
            request.Series,
            [
                graph,
                "steps:",
                Load(request.Series, Tolerant(request.LoadOptions, "0.5"), folder),
                .. request.Backtest is null ? [] : Backtest(request.Backtest, forecastOptions, training, scored),
                .. fitting,
                others.Count == 0 ? null : $"  - compare-graphs: {{graphs: {{{string.Join(", ", others)}}}}}",
                $"  - save-model: {Map(training.Concat(forecastOptions.Where(option => option.Key is "min" or "max")), ("path", "model.json"))}",
                $"  - forecast: {Map(forecastOptions.Where(option => !training.Contains(option.Key)).Concat(training))}",
                training.Contains("correct") ? null : "# Forecasts are corrected if the trend moves too quickly to be held. result.json says whether they were.",
            ]
        )
        select outcome;

    public static Fin<RunOutcome> Fill(FitRequest request, ILookup<string, string> fillOptions, string folder) =>
        from graph in GraphLine(request, folder)
        from outcome in Run(
            folder,
            "fill.yaml",
            request.Series,
            [
                graph.Line,
                "steps:",
                Load(request.Series, Tolerant(request.LoadOptions, "0.99"), folder),
                .. Preparing(request),
                $"  - fill: {Map(fillOptions, ("path", "filled.csv"))}",
            ]
        )
        select outcome;

    public static Fin<RunOutcome> Forecast(
        string model,
        ValueList<string> series,
        ILookup<string, string> loadOptions,
        ILookup<string, string> forecastOptions,
        CovariateRequest covariates,
        string folder
    ) =>
        Run(
            folder,
            "forecast.yaml",
            series,
            [
                "steps:",
                Load(series, loadOptions.Contains("max-missing") ? loadOptions : loadOptions.Concat(Option("max-missing", "1")), folder),
                $"  - forecast: {{{string.Join(", ", [$"model: {Scalar(From(folder, model)!)}", .. forecastOptions.Select(Entry), .. covariates.ForecastKeys(folder)])}}}",
            ]
        );

    private static Fin<RunOutcome> Run(string folder, string name, ValueList<string> series, string?[] lines) =>
        from pipeline in Parse(lines, folder, name)
        from safe in Check.All(
            Check.That(
                !File.Exists(pipeline.FilePath) || File.ReadLines(pipeline.FilePath).FirstOrDefault() == Banner,
                "unsafe-output",
                $"{pipeline.FilePath}: This is a pipeline of your own, and would be overwritten. Choose another folder with --out."
            )
        )
        from outcome in new Runner(pipeline, new RunOptions(folder))
        {
            IsGenerated = true,
            Title = Wording.List(series.Select(path => Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)))), 3),
        }.Run()
        select outcome;

    /// <summary>The user wrote flags and not lines, so a fault is not cited by its line.</summary>
    private static Fin<Pipeline> Parse(string?[] lines, string folder, string name) =>
        Pipeline
            .Parse(
                string.Concat(lines.OfType<string>().Prepend($"{Banner}\nversion: {PipelineSyntax.Version}").Select(line => $"{line}\n")),
                Path.Combine(folder, name)
            )
            .Explain(message => message[(message.IndexOf(": ", Path.Combine(folder, name).Length, StringComparison.Ordinal) + 2)..]);

    private static string Load(ValueList<string> series, IEnumerable<IGrouping<string, string>> options, string folder) =>
        $"  - load: {Map(Option("path", [.. series.Select(path => From(folder, path)!)]).Concat(options))}";

    private static string[] Preparing(FitRequest request) =>
        [
            .. request.Transform is null ? [] : new[] { $"  - transform: {{function: {Scalar(request.Transform)}}}" },
            .. Detrend(request)?.Split('\n') ?? [],
        ];

    /// <summary>The steps that prepare the series, and then the one that fits it.</summary>
    private static string[] FitSteps(FitRequest request, bool needsGmm, string folder, int horizon)
    {
        var defaults = new WhittleEstimator(request.Mixing is null or "auto" ? MixingFamily.Auto : MixingFamily.Gamma);
        var keys = Map(
            [],
            ("mixing", request.Mixing ?? "auto"),
            ("increments", needsGmm && request.Mixing != "pairs" ? "true" : null),
            ("sampling", request.Sampling ?? "auto"),
            ("local-whittle", "true"),
            ("redraw-gaps-from", Invariant($"{defaults.RedrawGapsFromOrDefault}"))
        );
        var fit = needsGmm ? $"  - gmm: {keys}  # the graph has no usable eigenbasis, which whittle needs" : $"  - whittle: {keys}";
        return [.. Preparing(request), .. request.Covariates.RegressStep(folder, horizon), fit];
    }

    /// <summary>The longest of some horizons. One that is no number counts as 1, and is refused when the pipeline is read.</summary>
    private static int Longest(IEnumerable<string> horizons) =>
        horizons.Select(text => int.TryParse(text, null, out var rows) ? Math.Min(rows, 10_000) : 1).Append(1).Max();

    /// <summary>The options with which the fit becomes a forecaster, with their defaults written out.</summary>
    private static ILookup<string, string> Training(FitRequest request, ILookup<string, string> forecastOptions, bool needsGmm)
    {
        var settings = new ForecasterOptions { UseAllNodes = needsGmm ? true : null }.WithDefaults(request.Mixing is null or "auto");
        (string Key, string? Value)[] keys =
        [
            ("correct", settings.UseCorrection == true ? "true" : request.Trend ? null : "false"),
            ("all-nodes", settings.UseAllNodes == true ? "true" : "false"),
            ("intervals", forecastOptions["intervals"].LastOrDefault("adaptive")),
        ];
        return keys.Where(key => key.Value is not null).ToLookup(key => key.Key, key => key.Value!);
    }

    /// <summary>
    /// A backtest of the same steps. By default its horizons are the first row of the forecast, a quarter of it, and the last.
    /// </summary>
    private static string[] Backtest(
        ILookup<string, string> options,
        ILookup<string, string> forecast,
        ILookup<string, string> training,
        string[] steps
    )
    {
        var last = Longest(forecast["horizon"]);
        string[] horizons = options.Contains("horizons")
            ? []
            : [.. new[] { 1, (last + 3) / 4, last }.Distinct().Select(h => Invariant($"{h}"))];
        var keys = Option("horizons", horizons)
            .Concat(options)
            .Concat(forecast.Where(option => option.Key is "level" or "min" or "max"))
            .Concat(training);
        return ["  - backtest:", .. keys.Select(key => $"      {Entry(key)}"), "      steps:", .. steps.Select(step => $"      {step}")];
    }

    private static string? Detrend(FitRequest request)
    {
        const string Smooth = "  - detrend: {method: loess}";
        if (request.Periods is null)
            return $"  - detrend: {{method: harmonic, periods: auto}}{(request.Trend ? $"\n{Smooth}" : "")}";
        if (request.Periods.Count == 0)
            return request.Trend ? Smooth : null;
        var method = request.Periods.All(double.IsInteger) && !request.Harmonic ? "stl" : "harmonic";
        var periods = List(request.Periods.Order().Select(period => Invariant($"{period}")));
        return $"  - detrend: {{method: {method}, periods: {periods}, trend: {(request.Trend ? "true" : "false")}}}";
    }

    private static Fin<(string? Line, GraphLayout Layout)> GraphLine(FitRequest request, string folder) =>
        from valid in Check.All(
            Check.That(
                request.Graph is not null || request.Sites is null && request.GraphOptions.Count == 0,
                $"The options of a graph need --graph."
            )
        )
        from layout in request.Graph is null ? GraphLayout.Edges : GraphFile.DetectLayout(request.Graph)
        let leftOut = request.LoadOptions.Contains("exclude") && !request.GraphOptions.Contains("subset")
            ? Option("subset", "true")
            : Option("subset")
        let file = (layout == GraphLayout.Edges ? "edges" : "adjacency", From(folder, request.Graph))
        select (
            request.Graph is null
                ? null
                : $"graph: {Map(request.GraphOptions.Concat(leftOut), file, ("nodes", From(folder, request.Sites)))}",
            layout
        );

    /// <summary>
    /// The options of the load step with more gaps allowed, unless they set a limit. Closed hours are still told from gaps.
    /// </summary>
    private static IEnumerable<IGrouping<string, string>> Tolerant(ILookup<string, string> options, string share) =>
        options.Contains("max-missing")
            ? options
            : options
                .Concat(Option("max-missing", share))
                .Concat(options.Contains("calendar") ? Option("calendar") : Option("calendar", "auto"));

    /// <summary>A graph to compare, under its file's name. It is directed if the first graph is.</summary>
    private static Fin<string> OtherGraph(string path, FitRequest request, string folder) =>
        GraphFile
            .DetectLayout(path)
            .Map(layout =>
                $"{Scalar(Path.GetFileName(path))}: "
                + Map(
                    request.GraphOptions.Where(option => option.Key is "directed" or "subset"),
                    (layout == GraphLayout.Edges ? "edges" : "adjacency", From(folder, path))
                )
            );
}
