using System.Collections.Frozen;
using System.Text.Json.Nodes;

namespace GraphSupOU.Pipelines;

/// <summary>
/// The one place where a run writes its results. All files are first written to a folder of their own and only then moved into place,
/// so a failure or a full disk leaves earlier results whole.
/// </summary>
/// <param name="folder">The output folder.</param>
/// <param name="inputs">The files that the run reads, and any folder in which it found them.</param>
/// <param name="namedAfter">The input whose <see cref="DefaultFolder"/> it is, or null if the user chose it.</param>
internal sealed class OutputFolder(string folder, IEnumerable<string> inputs, string? namedAfter)
{
    public const string ResultName = "result.json";
    public const string ReportName = "report.html";
    private const string StagingPrefix = ".staging-";

    private readonly string root = Real(folder);
    private readonly FrozenSet<string> inputFolders = inputs.Where(Directory.Exists).Select(input => Real(input)).ToFrozenSet();
    private readonly FrozenSet<string> inputFiles = inputs
        .SelectMany(input => new[] { Real(input), Located(input) })
        .ToFrozenSet(StringComparer.OrdinalIgnoreCase);

    /// <summary>The files that every run writes.</summary>
    public static string[] Standard => [ResultName, RunRecord.Name, ReportName];

    private static string[] Reserved =>
        [.. Standard, "figures", "fits", LoadStep.SuspectFile, LoggingStore.UnfinishedName, FolderLock.Name];

    /// <summary>A relative path without its empty and '.' parts, so that a file has one spelling.</summary>
    public static string Plain(string path) => string.Join('/', path.Split('/').Where(part => part is not ("" or ".")));

    /// <summary>A relative path after each folder on its way: a, a/b and a/b/c.csv.</summary>
    public static IEnumerable<string> WithFolders(string path)
    {
        var parts = Plain(path).Split('/');
        return parts.Select((_, last) => string.Join('/', parts[..(last + 1)]));
    }

    /// <summary>Whether a path, by its spelling, is that of a file inside the output folder.</summary>
    public static bool IsInside(string path) =>
        Plain(path) != ""
        && !Path.IsPathRooted(path)
        && !path.Any(letter => letter is ':' or '\\' || char.IsControl(letter))
        && !path.Split('/').Contains("..")
        && path[0] != '~'
        && path[^1] != '/';

    /// <summary>The error for a path that a step may not write to.</summary>
    public static Error? CheckName(string path, IEnumerable<string> taken)
    {
        static bool Covers(string outer, string inner) => WithFolders(inner).Contains(Plain(outer), StringComparer.OrdinalIgnoreCase);
        return Check.That(
            IsInside(path),
            "unsafe-output",
            $"'{path}' is not a file inside the output folder. Give a plain name such as clean.csv, and choose the folder with --out."
        )
            ?? Check.That(
                !Reserved.Concat(taken).Any(other => Covers(other, path) || Covers(path, other)),
                "unsafe-output",
                $"'{path}' would be written twice, or is a name that the run itself uses. Choose another."
            );
    }

    /// <summary>The errors for files that would displace an input or a folder, or lie behind a link that leads elsewhere.</summary>
    public Fin<bool> Verify(IEnumerable<string> paths) =>
        File.Exists(root)
            ? Unsafe(folder, "This is a file, so it cannot be the output folder. Choose another with --out.")
            : Check.All([.. paths.Select(Problem).Distinct()]);

    /// <summary>Writes the files, with a run.json of some facts that lists them, and gives the warnings about what was there.</summary>
    public Fin<ValueList<Warning>> Write(IReadOnlyList<OutputFile> files, ValueList<string> names, Func<JsonObject> facts)
    {
        var warnings = new List<Warning>();
        return
            from safe in Verify(names)
            from done in Work.Run(null, () => AtomicFile.Guard(folder, () => Replace(files, names, facts, warnings)))
            select warnings.ToValueList();
    }

    private static CodedError Unsafe(string place, string message) => new("unsafe-output", $"{place}: {message}");

    private CodedError? Problem(string path)
    {
        var target = Located(Path.Combine(root, path));
        if (WithFolders(path).FirstOrDefault(part => inputFiles.Contains(Located(Path.Combine(root, part)))) is { } input)
            return Unsafe(
                Path.Combine(folder, input),
                "This is one of the inputs, and would be overwritten. Choose another output folder with --out, or another name."
            );
        if (inputFolders.Contains(Path.GetDirectoryName(target)!))
            return Unsafe(
                Path.GetDirectoryName(Path.Combine(folder, path))!,
                "This folder is one of the inputs, so results in it would be read as data. Choose another output folder with --out."
            );
        var inside = $"{root.TrimEnd(Path.DirectorySeparatorChar)}{Path.DirectorySeparatorChar}";
        return target.StartsWith(inside, StringComparison.Ordinal) && !Directory.Exists(target)
            ? null
            : Unsafe(
                Path.Combine(folder, path),
                "This is a folder, or lies behind a link that leads out of the output folder. Move it, or choose another folder with --out."
            );
    }

    private void Replace(IReadOnlyList<OutputFile> files, ValueList<string> names, Func<JsonObject> facts, List<Warning> warnings)
    {
        var scratch = Path.Combine(folder, $"{StagingPrefix}{Guid.NewGuid():N}");
        var staging = Path.Combine(scratch, "new");
        KeyValuePair<string, string?> Stage(OutputFile file)
        {
            var path = Path.Combine(staging, file.Path);
            AtomicFile.Create(path, file.Write, durable: !file.Path.StartsWith("figures/", StringComparison.Ordinal));
            return new(Plain(file.Path), RunRecord.HashOfFile(path));
        }

        static bool IsTable(OutputFile file) => file.Path.EndsWith(".csv", StringComparison.Ordinal) && !file.Path.Contains('/');

        try
        {
            // The CSV tables are turned into text one after another by all threads. Beside them, each other file is written by one.
            var (hashes, allThreads) = (new KeyValuePair<string, string?>[files.Count], Work.Current);
            var byKind = Enumerable.Range(0, files.Count).ToLookup(i => IsTable(files[i]));
            int[][] jobs = [[.. byKind[true]], .. byKind[false].Select(i => new[] { i })];
            void Run(int job)
            {
                using var scope = Work.Enter(job == 0 ? allThreads : null);
                foreach (var i in jobs[job])
                    hashes[i] = Stage(files[i]);
            }
            Work.For(jobs.Length, Run, "writing");
            var known = facts();
            using var held = FolderLock.Take(folder, warnings);
            if (namedAfter is not null && !DefaultFolder.Serves(folder, namedAfter))
                throw new SupOUException(
                    [Unsafe(folder, "A run on another input has just put its results here. Run this again, or use --out.")]);
            var handover = new Handover(
                folder,
                [RunRecord.Name, .. hashes.Select(file => file.Key)],
                path => Problem(path) is null,
                bin: Path.Combine(scratch, "old")
            );
            Stage(OutputFile.Of(RunRecord.Name, new RunRecord(names, hashes.Concat(handover.Staying).ToDictionary()).ToText(known)));
            handover.CarryOut(staging);
            warnings.AddRange(handover.Warnings);
        }
        finally
        {
            if (Directory.Exists(scratch))
                Directory.Delete(scratch, recursive: true);
        }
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
