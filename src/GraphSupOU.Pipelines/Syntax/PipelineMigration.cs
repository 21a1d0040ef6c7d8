namespace GraphSupOU.Pipelines;

/// <summary>Brings a stored pipeline to today's format. Nothing else knows of earlier versions. Every value keeps its line.</summary>
internal static class PipelineMigration
{
    public static YamlNode ToLatest(YamlNode root) =>
        root is YamlMap map && map.Texts("version") is ["1" or "1.0"]
            ? FromVersion1(map.Changing("version", version => new YamlText(version.Line, "2")))
            : root;

    /// <summary>The top level of a file, or the options of a step, with any steps that it holds in version 2.</summary>
    private static YamlMap FromVersion1(YamlMap holder) =>
        holder.Changing("steps", steps => EachMap(steps, step => step with { Entries = Array.ConvertAll(step.Entries, Step) }));

    /// <summary>
    /// Keys that now have one value are dropped. A default is written out only where the new one would answer another question.
    /// </summary>
    private static YamlEntry Step(YamlEntry step) =>
        step.Value is not YamlMap options ? step : step with
        {
            Value = step.Key switch
            {
                "whittle" or "gmm" => options.Without("local-whittle", "redraw-gaps-from"),
                "forecast" => OnePredictor(options.Without("keep-shape")),
                "save-model" => OnePredictor(options),
                "regress" => options.Changing("covariates", covariates => EachMap(covariates, Covariate)),
                "backtest" => FromVersion1(OnePredictor(options.With("horizons", "1"))),
                _ => FromVersion1(options),
            },
        };

    /// <summary>A free memory was blended with the family by some method. It now predicts alone.</summary>
    private static YamlMap OnePredictor(YamlMap options) => Says(options, "free-memory") == true ? options.Without("method") : options;

    /// <summary>A covariate had one slope, at the latest row that is known.</summary>
    private static YamlMap Covariate(YamlMap covariate) =>
        covariate.With("shape", "linear").With("shifts", Says(covariate, "known-ahead") != false ? "0" : "-1");

    private static bool? Says(YamlMap map, string key) =>
        map.Texts(key) is [var text] ? Shape.Flag.Read(new YamlText(0, text), "", new Checker("")) : null;

    private static YamlNode EachMap(YamlNode node, Func<YamlMap, YamlMap> change) =>
        node switch
        {
            YamlList list => list with { Items = Array.ConvertAll(list.Items, item => EachMap(item, change)) },
            YamlMap map => change(map),
            _ => node,
        };
}
