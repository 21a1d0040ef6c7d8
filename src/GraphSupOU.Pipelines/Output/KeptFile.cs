namespace GraphSupOU.Pipelines;

/// <summary>New names for files that are in a run's way and are not its to replace. Paths are relative to the output folder.</summary>
internal static class KeptFile
{
    /// <summary>
    /// kept-NAME beside the file, or else kept-2-NAME and so on. The mark goes in front, so that the file still opens by its extension
    /// and no longer matches a pattern for results, such as shard-*.runs.
    /// </summary>
    public static string FreeName(string folder, string path, Func<string, bool> isSpokenFor)
    {
        var nameStart = path.LastIndexOf('/') + 1;
        return Enumerable
            .Range(1, int.MaxValue)
            .Select(number => path.Insert(nameStart, number == 1 ? "kept-" : $"kept-{number}-"))
            .First(name => !Path.Exists(Path.Combine(folder, name)) && !isSpokenFor(name));
    }

    /// <summary>Renames a file, and gives the warning that says so.</summary>
    public static Warning MoveAside(string folder, string path)
    {
        var name = FreeName(folder, path, _ => false);
        File.Move(Path.Combine(folder, path), Path.Combine(folder, name));
        return Notice(folder, path, name);
    }

    public static Warning Notice(string folder, string path, string name) =>
        new(
            WarningCodes.FileKept,
            $"{Path.Combine(folder, path)} was in the way, and was edited or is not on record as a run's output. "
                + $"It is now {Path.Combine(folder, name)}. To keep your own files where they are, choose another folder with --out."
        );
}
