using GraphSupOU.IO;

namespace GraphSupOU.Cli;

/// <summary>What the commands that take a data file share.</summary>
internal static class DataFlags
{
    /// <summary>A list of files would otherwise swallow a mistyped flag.</summary>
    public static void RefuseUnknownFlags(Command command, Argument<string[]> files) =>
        files.Validators.Add(result =>
        {
            if (result.Tokens.FirstOrDefault(token => token.Value.StartsWith('-') && !Path.Exists(token.Value)) is { Value: var flag })
                result.AddError($"There is no flag '{flag}'.{Wording.DidYouMean(flag, command.Options.Select(option => option.Name))}");
        });

    /// <summary>A pattern such as *.csv takes in the graph's files too, which are no part of the series.</summary>
    public static ValueList<string> WithoutGraph(string[] series, params string?[] graphFiles)
    {
        var others = graphFiles.Where(path => !string.IsNullOrEmpty(path)).Select(path => Path.GetFullPath(path!)).ToArray();
        ValueList<string> kept = [.. series.Where(path => path.Length == 0 || !others.Contains(Path.GetFullPath(path)))];
        return kept.Count > 0 ? kept : [.. series];
    }

    /// <summary>The error for the first path that does not exist.</summary>
    public static LanguageExt.Common.Error? CheckExist(ValueList<string> paths) =>
        paths.Where(path => !Directory.Exists(path)).Select(path => InputFile.CheckExists(path)).FirstOrDefault(error => error is not null);

    public static KeyFlags ForecastFlags(Command command, params string[] more) =>
        new(
            command,
            ForecastStep.Definition.Options,
            ["horizon", "level", "quantiles", "scenarios", "seed", "totals", "means", "above", "below", "sites", "min", "max", .. more]
        );

    public static KeyFlags LoadFlags(Command command) =>
        new(
            command,
            LoadStep.Definition.Options,
            [.. LoadStep.Definition.Options.Keys().Select(key => key.Name).Except(["path", "source"])]
        );
}
