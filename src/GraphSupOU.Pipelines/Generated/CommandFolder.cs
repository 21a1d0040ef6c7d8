namespace GraphSupOU.Pipelines;

/// <summary>
/// The output folder of a command that needs no pipeline file. The pipeline that its flags amount to is run and saved there.
/// </summary>
/// <param name="Options">Where it is.</param>
/// <param name="PipelineName">The name of that pipeline's file.</param>
internal sealed record CommandFolder(RunOptions Options, string PipelineName)
{
    private const string Banner = "# Written by supou, which may overwrite it. To keep your edits, remove this line.";

    private string Location => Options.OutputFolder;

    /// <summary>
    /// A file as the saved pipeline names it: relative to this folder, so that they can move together. From a folder that is
    /// reached through a link, the way up depends on how one came, so there a path that climbs through the link is written in full.
    /// </summary>
    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(file))]
    public string? PathOf(string? file)
    {
        if (string.IsNullOrEmpty(file))
            return file;
        var parts = Path.GetRelativePath(Location, file).Split(Path.DirectorySeparatorChar);
        var folder = new DirectoryInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(Location)));
        for (var climbs = parts.Count(part => part == ".."); climbs > 0 && folder is not null; climbs--, folder = folder.Parent)
            if (folder.LinkTarget is not null)
                return Path.GetFullPath(file);
        return string.Join('/', parts);
    }

    /// <summary>A step's options with the files of its sites and its demand named so.</summary>
    public YamlMap WithPaths(YamlMap options)
    {
        YamlNode Moved(YamlNode file) => file is YamlText text ? text with { Text = PathOf(text.Text) } : file;
        return options.Changing("sites", Moved).Changing("demand", Moved);
    }

    /// <summary>The pipeline with a graph, unless that is empty, and those of some steps that are not null.</summary>
    public Fin<Pipeline> Plan(YamlMap graph, IEnumerable<YamlMap?> steps)
    {
        var root = YamlMap
            .Of("version", $"{PipelineSyntax.Version}")
            .With("graph", graph.Entries.Length > 0 ? graph : null)
            .With("steps", YamlList.Of(steps.OfType<YamlMap>()));
        return Pipeline.Of(root, $"{Banner}\n{YamlWriter.Write(root)}", Path.Combine(Location, PipelineName));
    }

    /// <summary>Runs that pipeline. The report is named after the files of the series.</summary>
    public Fin<RunOutcome> Run(ValueList<string> series, YamlMap graph, IEnumerable<YamlMap?> steps) =>
        from pipeline in Plan(graph, steps)
        from safe in Check.All(
            Check.That(
                !File.Exists(pipeline.FilePath) || File.ReadLines(pipeline.FilePath).FirstOrDefault() == Banner,
                "unsafe-output",
                $"{pipeline.FilePath}: This is a pipeline of your own, and would be overwritten. Choose another folder with --out."
            )
        )
        from outcome in new Runner(pipeline, Options)
        {
            IsGenerated = true,
            Title = Wording.List(series.Select(path => Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)))), 3),
        }.Run()
        select outcome;
}
