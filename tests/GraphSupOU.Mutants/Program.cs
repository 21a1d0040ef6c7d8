using System.Diagnostics;
using GraphSupOU.Mutants;

// Usage: [MUTANTS [SEED]]. Prints the share of a sample of arithmetic mutants that the tests of their area kill. It works on a copy of the
// library and its tests, with no shared data beside it.
int Argument(int place, int usual) => args.Length > place ? int.Parse(args[place], null) : usual;

// Each area's test classes, in rounds from the quickest. The last round holds results to the numbers that they had, and is counted apart.
const string Pinned = "PinnedTests";
Dictionary<string, string[]> areas = new()
{
    ["LongRun"] = ["LongRunFormulaTests OutlookTests AnswerTests", "RecordTests RecordModelTests DroughtTests"],
    ["FreeModel/Gaps"] = ["FillFormulaTests ManyGapsTests"],
    ["FreeModel/Memory"] = ["FreeMemoryTests"],
    ["Series/Possible"] = ["LevelTests RecordModelTests"],
    ["Levels"] = ["LevelTests FindingFormulaTests AnswerTests"],
    ["Family/Findings"] = ["FindingFormulaTests AnswerTests FindingTests"],
};

var copy = Directory.CreateTempSubdirectory("supou-mutants").FullName;
try
{
    foreach (var path in Directory.EnumerateFiles(Repository.Root, "*", SearchOption.AllDirectories))
    {
        var relative = Path.GetRelativePath(Repository.Root, path);
        if (relative.Split(Path.DirectorySeparatorChar).Intersect(["bin", "obj", "out", ".git"]).Any())
            continue;
        Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(copy, relative)));
        File.Copy(path, Path.Combine(copy, relative));
    }
    var tests = Path.Combine(copy, "tests", "GraphSupOU.Functional.Tests");
    string[] quickly = ["-p:RunAnalyzers=false", "-p:TreatWarningsAsErrors=false", "-p:CopyLocalLockFileAssemblies=true"];
    var library = Path.Combine(copy, "src", "GraphSupOU.Functional");
    Require(Passes(-1, ["build", library, .. quickly]), "The library does not build.");
    var mutants = Mutants.Plant(library, [.. areas.Keys], Argument(0, 100), Argument(1, 1));
    Require(Passes(-1, ["build", tests, .. quickly]), "The mutants do not build.");
    var assembly = Directory.GetFiles(Path.Combine(tests, "bin"), "GraphSupOU.Functional.Tests.dll", SearchOption.AllDirectories)[0];
    bool Survives(int mutant, string classes) =>
        Passes(mutant, ["test", assembly, "--filter", string.Join('|', classes.Split(' ').Select(name => $"Tests.{name}.")), "--", "xUnit.StopOnFail=true"]);
    Require(Survives(-1, string.Join(' ', areas.Values.SelectMany(rounds => rounds).Append(Pinned))), "The tests fail with no mutant.");

    var fates = mutants.Select((mutant, id) =>
    {
        var fate = !areas[mutant.Folder].All(classes => Survives(id, classes)) ? "killed" : Survives(id, Pinned) ? "survived" : "pinned";
        Console.WriteLine($"{fate,-9}{mutant.Place}");
        return (mutant.Folder, Fate: fate);
    }).ToArray();
    Console.WriteLine("\n| Area | Mutants | Killed by its tests | With the pinned numbers too |\n|---|---|---|---|");
    foreach (var area in fates.ToLookup(each => each.Folder).Concat(fates.ToLookup(_ => "All")))
    {
        double Share(Func<string, bool> counts) => 100.0 * area.Count(each => counts(each.Fate)) / area.Count();
        Console.WriteLine($"| {area.Key} | {area.Count()} | {Share(fate => fate == "killed"):0}% | {Share(fate => fate != "survived"):0}% |");
    }
}
finally
{
    Directory.Delete(copy, recursive: true);
}

static void Require(bool holds, string otherwise)
{
    if (!holds)
        throw new InvalidOperationException(otherwise);
}

// A mutant that makes the tests run for minutes, or take gigabytes, counts as killed.
static bool Passes(int mutant, string[] arguments)
{
    var start = new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
    start.Environment["MUTANT"] = $"{mutant}";
    start.Environment["DOTNET_GCHeapHardLimit"] = "0x100000000";
    using var process = Process.Start(start);
    var output = process.StandardOutput.ReadToEndAsync();
    process.BeginErrorReadLine();
    if (!process.WaitForExit(TimeSpan.FromMinutes(mutant < 0 ? 20 : 3)))
        process.Kill(entireProcessTree: true);
    process.WaitForExit();
    if (process.ExitCode != 0 && mutant < 0)
        Console.Error.WriteLine(output.Result);
    return process.ExitCode == 0;
}
