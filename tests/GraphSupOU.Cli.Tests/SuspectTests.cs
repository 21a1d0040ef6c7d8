using System.Globalization;
using System.Text.RegularExpressions;

namespace GraphSupOU.Cli.Tests;

/// <summary>Values that cannot be real as the commands treat them, and the list of warnings.</summary>
public partial class SuspectTests : ToolTests
{
    private string Shannon(Func<int, double, double> change)
    {
        var lines = File.ReadLines(Wind("series")).Skip(1).Take(1500).Select(line => line.Split(','));
        string Line(string[] cells, int t) => string.Create(CultureInfo.InvariantCulture, $"{cells[0]},{change(t, double.Parse(cells[5], null))}");
        return Folder.Write("wind.csv", string.Join('\n', lines.Select(Line).Prepend("date,SHA")));
    }

    [Fact]
    public void Markers_are_counted_and_listed_and_give_the_answer_of_gaps()
    {
        var file = Shannon((t, value) => t % 100 == 7 ? -999 : value);
        Json("outlook", file, "--missing", "-999");
        double[] asGaps = [.. Column("outlook", "value")];
        Assert.Contains("15 values cannot be real", Words(Succeed("outlook", file, "--out", Folder["out"])));
        Assert.Equal(asGaps, Column("outlook", "value"));
        Assert.Equal(["time,node,value,reason", "1961-01-08,SHA,-999,marker"], File.ReadLines(Folder["out/suspect.csv"]).Take(2));

        Json("outlook", file, "--suspect", "keep");
        Assert.True(Column("means", "mean")[0] < 2);
        Assert.False(File.Exists(Folder["out/suspect.csv"]));
    }

    [Theory]
    [InlineData("outlook", 1e300)]
    [InlineData("outlook", 1e-300)]
    [InlineData("generate", 1e300)]
    [InlineData("generate", 1e-300)]
    [InlineData("fill", 1e300)]
    public void Values_beyond_the_range_of_arithmetic_are_refused(string command, double factor) =>
        Refuse(Supou(command, Shannon((t, value) => t == 9 ? double.NaN : factor * value), "--out", Folder["out"]), "rescale");

    [Fact]
    public void The_page_of_warnings_is_made_from_their_declarations_and_each_is_given_somewhere()
    {
        var declarations = File.ReadAllText(Repository.File("src/GraphSupOU.Functional/Common/WarningCodes.cs"));
        var page = Declaration().Matches(declarations).Select(each => each.Groups["topic"].Success
            ? $"\n## {each.Groups["topic"]}\n\n| Code | Meaning |\n|---|---|\n"
            : $"| `{each.Groups["code"]}` | {each.Groups["meaning"].Value.Replace("<c>", "`").Replace("</c>", "`")} |\n");
        var shown = Repository.File("docs/warnings.md");
        var expected = File.ReadAllText(shown).Split("\n## ")[0] + string.Concat(page);
        if (Environment.GetEnvironmentVariable("SUPOU_PIN") == "1")
            File.WriteAllText(shown, expected);
        Assert.Equal(expected, File.ReadAllText(shown));

        var source = string.Concat(Directory.EnumerateFiles(Repository.File("src"), "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText));
        Assert.All(Declaration().Matches(declarations).Where(each => each.Groups["name"].Success), each => Assert.Contains($"WarningCodes.{each.Groups["name"]},", source));
    }

    [GeneratedRegex("""    // (?<topic>.+)|<summary>(?<meaning>.+)</summary>\s+public const string (?<name>\w+) = "(?<code>.+)";""")]
    private static partial Regex Declaration();
}
