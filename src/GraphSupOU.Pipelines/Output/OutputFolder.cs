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

    /// <summary>Writes the files and moves them into place in their order.</summary>
    public Fin<Unit> Write(IReadOnlyList<OutputFile> files) =>
        Verify(files.Select(file => file.Path)).Bind(_ => AtomicFile.Guard(folder, () => Replace(files)));

    private void Replace(IReadOnlyList<OutputFile> files)
    {
        var staging = Path.Combine(folder, $"{StagingPrefix}{Guid.NewGuid():N}");
        void Stage(OutputFile file) =>
            AtomicFile.Create(
                Path.Combine(staging, file.Path),
                file.Write,
                durable: !file.Path.StartsWith("figures/", StringComparison.Ordinal)
            );
        try
        {
            Work.For(files.Count, i => Stage(files[i]), "writing");
            var stale = Superseded([.. files.Select(file => file.Path)]);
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
    }

    /// <summary>
    /// The earlier run's files that would pass for this one's: its figures, its fits, and the totals and scenarios of a forecast that is
    /// being replaced. Only files that its run.json lists are counted, so that none of the user's is.
    /// </summary>
    private string[] Superseded(string[] written)
    {
        var record = Path.Combine(folder, "run.json");
        var listed = File.Exists(record) ? File.ReadAllText(record) : "";
        IEnumerable<string> Within(string name) =>
            Directory.Exists(Path.Combine(folder, name))
                ? Directory.GetFiles(Path.Combine(folder, name)).Select(path => $"{name}/{Path.GetFileName(path)}")
                : [];
        var companions = written
            .Where(path => !path.Contains('/') && path.EndsWith(".csv", StringComparison.Ordinal))
            .SelectMany(path =>
                ResultTables.ForecastFiles(path[..^4], scenarios: true, totals: true).Where(other => other[path.Length - 4] == '-')
            );
        return
        [
            .. Within("figures")
                .Concat(Within("fits"))
                .Concat(companions)
                .Except(written)
                .Where(path => listed.Contains($"\"{path}\"") && Verify([path]).IsSucc),
        ];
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
