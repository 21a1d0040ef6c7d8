namespace GraphSupOU.Pipelines;

/// <summary>A file that a pipeline reads: its full path, how and where it was written, and where to get it if it is absent.</summary>
internal sealed record NamedInput(string Path, string Written, int Line, string? Source = null)
{
    /// <summary>The folder that the pipeline named, if it did not name the file itself.</summary>
    public string? FoundIn { get; init; }
}

/// <summary>The faults found so far in a pipeline file, and the input files that it names.</summary>
internal sealed class Checker(string folder)
{
    public List<(int Line, CodedError Error)> Faults { get; } = [];

    /// <summary>The inputs by their full paths.</summary>
    public Dictionary<string, NamedInput> Inputs { get; } = [];

    public string Folder => folder;

    public void Fault(int line, string id, string message) => Faults.Add((line, new CodedError(id, message)));
}
