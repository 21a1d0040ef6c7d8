namespace GraphSupOU.Pipelines;

/// <summary>The output folder of a run that names none. Two inputs with one name never share it, so neither's results are lost.</summary>
internal static class DefaultFolder
{
    /// <summary>The folder in ./out that is named after an input. If that holds another input's results, a number is added.</summary>
    /// <param name="input">A pipeline file, or the first file or folder of a series.</param>
    /// <param name="suffix">What the command adds to the name.</param>
    public static RunOptions For(string input, string suffix = "")
    {
        var source = Path.TrimEndingDirectorySeparator(Path.GetFullPath(input is "" ? "." : input));
        var first = Path.Combine("out", Path.GetFileNameWithoutExtension(source) + suffix);
        var folder = Enumerable
            .Range(1, int.MaxValue)
            .Select(number => number == 1 ? first : Invariant($"{first}-{number}"))
            .First(candidate => Serves(candidate, source));
        return new RunOptions(folder) { NamedAfter = source };
    }

    /// <summary>Whether a folder holds no run's results, or those of an input, given by its full path.</summary>
    public static bool Serves(string folder, string source)
    {
        var earlier = RunRecord.Read(folder);
        if (earlier.Pipeline is null)
            return true;
        var pipeline = Path.GetFullPath(earlier.Pipeline);
        var home = Path.GetDirectoryName(pipeline)!;
        if (home != Path.GetFullPath(folder))
            return pipeline == source;

        // A command's own pipeline lies in the folder, and names the series before any covariate.
        var namesakes =
            from input in earlier.Inputs
            let file = Path.GetFullPath(input, home)
            from path in new[] { file, Path.GetDirectoryName(file) }
            where Path.GetFileName(path) == Path.GetFileName(source)
            select path;
        return namesakes.FirstOrDefault() == source;
    }
}
