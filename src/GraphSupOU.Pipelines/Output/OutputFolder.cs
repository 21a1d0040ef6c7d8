namespace GraphSupOU.Pipelines;

/// <summary>
/// The one place where a run writes. All files are first written to a folder of their own and only then moved into place,
/// so a failure, a full disk or a kill leaves earlier results whole.
/// </summary>
internal sealed class OutputFolder(string folder, IEnumerable<string> inputs)
{
    private const string StagingPrefix = ".staging-";
    private static readonly string[] Reserved = ["result.json", "run.json", "report.html", "figures", "fits", "runs.unfinished"];

    /// <summary>The files that every run writes.</summary>
    public static IEnumerable<string> Standard => Reserved.Take(3);

    /// <summary>The error for a path that a step may not write to.</summary>
    public static Error? CheckName(string path, IEnumerable<string> taken)
    {
        static string Plain(string name) => $"{string.Join('/', name.Split('/').Where(part => part is not ("" or ".")))}/";
        bool Clashes(string other) =>
            Plain(path).StartsWith(Plain(other), StringComparison.OrdinalIgnoreCase)
            || Plain(other).StartsWith(Plain(path), StringComparison.OrdinalIgnoreCase);
        return Check.That(
            !Path.IsPathRooted(path)
                && !path.Contains(':')
                && !path.Split('/').Contains("..")
                && path[0] != '~'
                && Plain(path) != "/"
                && path[^1] != '/',
            "unsafe-output",
            $"'{path}' is not a file inside the output folder. Give a plain name such as clean.csv, and choose the folder with --out."
        )
            ?? Check.That(
                !Reserved.Concat(taken).Any(Clashes),
                "unsafe-output",
                $"'{path}' would be written twice, or is a name that the run itself uses. Choose another."
            );
    }

    /// <summary>The errors for files that would overwrite an input or a folder, or lie behind a link that leads elsewhere.</summary>
    public Fin<bool> Verify(IEnumerable<string> paths)
    {
        var (root, protectedFiles) = (Real(folder), inputs.SelectMany(input => new[] { Real(input), Located(input) }).ToArray());
        return Check.All([
            Check.That(
                !File.Exists(root),
                "unsafe-output",
                $"{folder}: This is a file, so it cannot be the output folder. Choose another with --out."
            ),
            .. paths.Select(path =>
                Located(Path.Combine(root, path)) is var target && protectedFiles.Contains(target, StringComparer.OrdinalIgnoreCase)
                    ? new CodedError(
                        "unsafe-output",
                        $"{Path.Combine(folder, path)}: This is one of the inputs, and would be overwritten. Choose another output folder with --out, or another name."
                    )
                    : Check.That(
                        target.StartsWith(
                            $"{root.TrimEnd(Path.DirectorySeparatorChar)}{Path.DirectorySeparatorChar}",
                            StringComparison.Ordinal
                        ) && !Directory.Exists(target),
                        "unsafe-output",
                        $"{Path.Combine(folder, path)}: This is a folder, or lies behind a link that leads out of the output folder. Remove it, or choose another folder with --out."
                    )
            ),
        ]);
    }

    /// <summary>Writes the files and moves them into place in their order. Figures left from an earlier run are removed.</summary>
    public Fin<Unit> Write(IReadOnlyList<OutputFile> files) =>
        Verify(files.Select(file => file.Path))
            .Bind(_ => AtomicFile.Guard(folder, () =>
                {
                    var staging = Path.Combine(folder, $"{StagingPrefix}{Guid.NewGuid():N}");
                    try
                    {
                        Work.For(
                            files.Count,
                            i =>
                                AtomicFile.Create(
                                    Path.Combine(staging, files[i].Path),
                                    files[i].Write,
                                    durable: !files[i].Path.StartsWith("figures/", StringComparison.Ordinal)
                                ),
                            "writing"
                        );
                        var stale = StaleFigures().Except(files.Select(file => file.Path)).ToArray();
                        foreach (var target in files.Select(file => Path.Combine(folder, file.Path)))
                            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
                        foreach (var file in files)
                            File.Move(Path.Combine(staging, file.Path), Path.Combine(folder, file.Path), overwrite: true);
                        Array.ForEach(stale, path => File.Delete(Path.Combine(folder, path)));
                    }
                    finally
                    {
                        if (Directory.Exists(staging))
                            Directory.Delete(staging, recursive: true);
                    }
                }));

    /// <summary>Only files that the earlier run.json lists as its own figures.</summary>
    private IEnumerable<string> StaleFigures()
    {
        var (figures, record) = (Path.Combine(folder, "figures"), Path.Combine(folder, "run.json"));
        var listed = Directory.Exists(figures) && File.Exists(record) ? File.ReadAllText(record) : null;
        return listed is null
            ? []
            : Directory
                .GetFiles(figures)
                .Select(path => $"figures/{Path.GetFileName(path)}")
                .Where(path => listed.Contains($"\"{path}\"") && Verify([path]).IsSucc);
    }

    /// <summary>A path with the links among its folders followed. A rename replaces the last part itself, link or not.</summary>
    private static string Located(string path) =>
        Path.GetFullPath(path) is var full && Path.GetDirectoryName(full) is { } parent
            ? Path.Combine(Real(parent), Path.GetFileName(full))
            : full;

    private static string Real(string path, int hops = 0) =>
        Located(Path.TrimEndingDirectorySeparator(path)) is var located && hops < 40 && new FileInfo(located).LinkTarget is { } target
            ? Real(Path.GetFullPath(target, Path.GetDirectoryName(located)!), hops + 1)
            : located;
}
