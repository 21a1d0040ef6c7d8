namespace GraphSupOU.Pipelines;

/// <summary>What <c>supou fit</c> was asked for, and the steps that do it.</summary>
/// <param name="Data">The series and its graph.</param>
/// <param name="Forecast">The options of the forecast step.</param>
/// <param name="Covariates">The covariates.</param>
internal sealed record FitRequest(SeriesRequest Data, YamlMap Forecast, CovariateRequest Covariates)
{
    /// <summary>The files of other graphs to compare with the first.</summary>
    public ValueList<string> OtherGraphs { get; init; } = [];

    public string? Sampling { get; init; }

    public string? Mixing { get; init; }

    /// <summary>The options of the backtest, or null for none.</summary>
    public YamlMap? Backtest { get; init; }

    public Fin<RunOutcome> Run(CommandFolder folder) =>
        from valid in Check.All(Covariates.Problem)
        from graph in Data.GraphSection(folder)
        let load = Data.LoadStep(folder)
        let needsGmm = NeedsGmm(folder.Plan(graph, [load]))
        from others in OtherGraphs.Select(path => SeriesRequest.GraphFileEntry(path, folder)).Collect()
        let training = Forecast.Only("intervals", "keep-sign", "min", "max")
        from outcome in folder.Run(
            Data.Series,
            graph,
            [
                load,
                Backtest is null ? null : BacktestStep(Backtest, training, folder, needsGmm),
                .. FitSteps(folder, needsGmm, Forecast.Texts("horizon")),
                others.Count == 0 ? null : ComparisonStep(others),
                YamlMap.Of("save-model", training),
                YamlMap.Of("forecast", folder.WithPaths(Forecast)),
            ]
        )
        select outcome;

    /// <summary>
    /// The longest of some horizons, or the usual one. One that is no number counts as 1, and is refused when the steps are checked.
    /// </summary>
    private static int Longest(string[] horizons) =>
        horizons
            .Select(text => int.TryParse(text, null, out var rows) ? Math.Min(rows, 10_000) : 1)
            .DefaultIfEmpty(ForecastOptions.UsualHorizon)
            .Append(1)
            .Max();

    /// <summary>Whether the graph is directed, with no usable eigenbasis. A fault in it is reported when the pipeline runs.</summary>
    private static bool NeedsGmm(Fin<Pipeline> loading) =>
        loading.Bind(pipeline => pipeline.LoadGraph()).Match(graph => graph.IsDirected && !WhittleEstimator.Supports(graph), _ => false);

    /// <summary>The steps that prepare the series, and then the one that fits it, for forecasts at some horizons.</summary>
    private YamlMap?[] FitSteps(CommandFolder folder, bool needsGmm, string[] horizons)
    {
        var options = YamlMap.Of("mixing", Mixing).With("sampling", Sampling);
        var fit = needsGmm
            ? YamlMap.Of("gmm", options with { Comment = "the graph has no usable eigenbasis, which whittle needs" })
            : YamlMap.Of("whittle", options);

        // A covariate may be what skews the series, and a transform would then bend the response to it.
        var mayTransform = Covariates.Known.Count + Covariates.Past.Count == 0;
        return [.. Data.Preparing(mayTransform), Covariates.RegressStep(folder, Longest(horizons)), fit];
    }

    /// <summary>A backtest of the same steps. Unless it is given horizons, they follow the forecast's.</summary>
    private YamlMap BacktestStep(YamlMap given, YamlMap training, CommandFolder folder, bool needsGmm)
    {
        var horizons = Forecast.Has("horizon") ? BacktestOptions.HorizonsUpTo(Longest(Forecast.Texts("horizon"))) : [];
        var options = given.WithAll("horizons", horizons.Select(horizon => Invariant($"{horizon}")));
        var steps = YamlList.Of(FitSteps(folder, needsGmm, options.Texts("horizons")).OfType<YamlMap>());
        return YamlMap.Of("backtest", options.With(Forecast.Only("level", "above", "below")).With(training).With("steps", steps));
    }

    /// <summary>Each graph goes by its file's name, or by its path if two share a name. It is directed if the first graph is.</summary>
    private YamlMap ComparisonStep(ValueList<YamlMap> files)
    {
        string Name(string path) =>
            OtherGraphs.Count(other => Path.GetFileName(other) == Path.GetFileName(path)) > 1 ? path : Path.GetFileName(path);
        var shared = Data.GraphOptions.Only("directed", "subset");
        var graphs = OtherGraphs
            .Zip(files, (path, file) => (Path: path, File: file))
            .Aggregate(YamlMap.Empty, (all, each) => all.With(Name(each.Path), each.File.With(shared)));
        return YamlMap.Of("compare-graphs", YamlMap.Of("graphs", graphs));
    }
}
