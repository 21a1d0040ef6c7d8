namespace GraphSupOU.Pipelines;

/// <summary>The series and graph that a command's flags name, and how to read and prepare them.</summary>
/// <param name="Series">The files of the series.</param>
/// <param name="LoadOptions">The options of the load step.</param>
internal sealed record SeriesRequest(ValueList<string> Series, YamlMap LoadOptions)
{
    public string? Graph { get; init; }

    public string? Sites { get; init; }

    public YamlMap GraphOptions { get; init; } = YamlMap.Empty;

    public string? Transform { get; init; }

    /// <summary>The periods to remove, or null to find them from the timestamps.</summary>
    public ValueList<double>? Periods { get; init; }

    public bool Trend { get; init; }

    public bool Harmonic { get; init; }

    public YamlMap LoadStep(CommandFolder folder) =>
        YamlMap.Of("load", YamlMap.Empty.WithAll("path", Series.Select(path => folder.PathOf(path))).With(LoadOptions));

    /// <summary>The steps that transform the series and remove its seasons and trend.</summary>
    /// <param name="mayTransform">Whether the data choose a transform if the flags name none.</param>
    public YamlMap?[] Preparing(bool mayTransform = true)
    {
        var transform = mayTransform || Transform is not null ? YamlMap.Of("transform", YamlMap.Of("function", Transform)) : null;
        if (Periods is null or [])
            return
            [
                transform,
                Periods is null ? YamlMap.Of("detrend", YamlMap.Empty) : null,
                Trend ? YamlMap.Of("detrend", YamlMap.Of("method", "loess")) : null,
            ];
        var options = YamlMap
            .Of("method", Harmonic ? "harmonic" : null)
            .With("periods", YamlList.Of(Periods.Order().Select(period => Invariant($"{period}"))))
            .With("trend", Trend ? "true" : null);
        return [transform, YamlMap.Of("detrend", options)];
    }

    /// <summary>
    /// The pipeline's graph, or an empty map if the flags name none. Leaving a node out of the series drops it from the graph.
    /// </summary>
    public Fin<YamlMap> GraphSection(CommandFolder folder) =>
        from valid in Check.All(
            Check.That(
                (Graph ?? Sites) is not null || GraphOptions.Entries.Length == 0 || GraphOptions.Has("nearest")
                    || GraphOptions.Has("within"),
                $"The options of a graph need --graph or --nodes."
            )
        )
        from file in Graph is null ? YamlMap.Empty : GraphFileEntry(Graph, folder)
        let named = file.With("nodes", folder.PathOf(Sites)).With(GraphOptions)
        select named.With("subset", named.Entries.Length > 0 && LoadOptions.Has("exclude") ? "true" : null);

    /// <summary>A file under the key for what it holds: edges, a matrix or coordinates.</summary>
    public static Fin<YamlMap> GraphFileEntry(string path, CommandFolder folder) =>
        GraphFile.KeyFor(path).Map(key => YamlMap.Of(key, folder.PathOf(path)));
}
