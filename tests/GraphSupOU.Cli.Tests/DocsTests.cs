using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace GraphSupOU.Cli.Tests;

/// <summary>
/// The examples use relative paths and the console, which belong to the whole process, so no other test runs beside these.
/// </summary>
[CollectionDefinition(nameof(DocsTests), DisableParallelization = true)]
[Collection(nameof(DocsTests))]
public partial class DocsTests : ToolTests
{
    private static readonly string[] Pages =
    [
        "README.md",
        "CHANGELOG.md",
        .. Directory.GetFiles(Repository.File("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Order(),
    ];

    public static TheoryData<string> PagesWithExamples =>
        [.. Pages.Where(page => Example().IsMatch(Text(page))), "tests/fixtures/manual/3d09413.md"];

    /// <summary>
    /// A yaml block is a pipeline, named by its first line if that is a comment; an sh block lists supou commands; a csharp block is a
    /// program. An output block quotes what the last of those printed. A picture figures/RUN-NAME.svg is the figure NAME in out/RUN.
    /// With SUPOU_PIN=1, the pictures are copied afresh.
    /// </summary>
    [Theory]
    [MemberData(nameof(PagesWithExamples))]
    public void The_examples_on_a_page_run(string page)
    {
        foreach (
            var file in Directory
                .GetFiles(Repository.File("data"), "*.csv", new EnumerationOptions { RecurseSubdirectories = true })
                .Where(path => !path.Contains("re-europe"))
                .Concat(Directory.GetFiles(Repository.File("pipelines"), "*.yaml"))
        )
            Folder.Write(Path.GetRelativePath(Repository.Root, file), File.ReadAllText(file));
        Array.ForEach(["series", "edges", "power"], name => File.Copy(Wind(name), Folder[$"{name}.csv"]));

        var start = Environment.CurrentDirectory;
        Environment.CurrentDirectory = Folder.Root;
        try
        {
            var printed = "";
            foreach (Match block in Example().Matches(Text(page)))
                if (block.Groups[1].Value == "output")
                    Assert.True(Words(printed).Contains(Words(block.Groups[2].Value).Trim()), $"{block.Value} is not in\n{printed}");
                else
                    Assert.NotEmpty(printed = RunExample(block.Groups[1].Value, block.Groups[2].Value));
            foreach (Match picture in Picture().Matches(Text(page)))
                CheckPicture(picture.Groups[1].Value, picture.Groups[2].Value);
        }
        finally
        {
            Environment.CurrentDirectory = start;
        }
    }

    [Theory]
    [InlineData("steps", "docs/steps.md")]
    [InlineData("schema", "docs/pipeline.schema.json")]
    public void A_generated_page_is_what_the_tool_prints(string command, string page) => Assert.Equal(Succeed(command), Text(page));

    [Fact]
    public void Every_link_leads_to_a_file_and_heading() =>
        Assert.All(Pages.SelectMany(page => Link().Matches(Text(page)).Select(link => (page, link.Groups))), each =>
        {
            var target = Text(
                each.Groups[1].Length == 0 ? each.page : Path.Combine(Path.GetDirectoryName(each.page), each.Groups[1].Value)
            );
            if (each.Groups[2].Success)
                Assert.Contains($"# {each.Groups[2].Value.Replace('-', ' ')}\n", target.Replace("C#", "C"), StringComparison.OrdinalIgnoreCase);
        });

    private static string Text(string page) => File.ReadAllText(Repository.File(page));

    /// <summary>A picture must have the labels of the figure that the commands make, and its points to within a pixel.</summary>
    private void CheckPicture(string run, string name)
    {
        var made = Directory.GetFiles(Folder[$"out/{run}/figures"], $"??-{name}.svg").Single();
        var shown = Repository.File($"docs/figures/{run}-{name}.svg");
        if (Environment.GetEnvironmentVariable("SUPOU_PIN") == "1")
            File.Copy(made, shown, overwrite: true);
        static string[] Labels(string path) => [.. XDocument.Load(path).Descendants().Where(each => !each.HasElements).Select(each => each.Value)];
        static double[] Points(string path) =>
        [
            .. XDocument.Load(path).Descendants().Attributes("points")
                .SelectMany(points => points.Value.Split(' ', ',')).Select(number => double.Parse(number, CultureInfo.InvariantCulture)),
        ];
        Assert.Equal(Labels(made), Labels(shown));
        Assert.Equal(Points(made), Points(shown), (one, other) => Math.Abs(one - other) < 1);
    }

    private string RunExample(string language, string code) =>
        language switch
        {
            "yaml" => Succeed(
                "run",
                Folder.Write(code.StartsWith("# ", StringComparison.Ordinal) ? code[2..code.IndexOf('\n')] : "example.yaml", code)
            ),
            "sh" => string.Concat(code.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => Succeed(line.Split(' ')[1..]))),
            _ => RunProgram(code),
        };

    /// <summary>Compiles a program against the public surface, as a new console project would, and returns what it prints.</summary>
    private static string RunProgram(string code)
    {
        const string ImplicitUsings =
            "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq; global using System.Threading;";
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path));
        var options = new CSharpCompilationOptions(
            OutputKind.ConsoleApplication,
            nullableContextOptions: NullableContextOptions.Enable,
            generalDiagnosticOption: ReportDiagnostic.Error
        ).WithSpecificDiagnosticOptions([new("CS1701", ReportDiagnostic.Suppress), new("CS1702", ReportDiagnostic.Suppress)]);
        using var image = new MemoryStream();
        var built = CSharpCompilation
            .Create("Example", [CSharpSyntaxTree.ParseText(ImplicitUsings), CSharpSyntaxTree.ParseText(code)], references, options)
            .Emit(image);
        Assert.True(built.Success, string.Join('\n', built.Diagnostics));

        var console = Console.Out;
        using var output = new StringWriter();
        Console.SetOut(output);
        try
        {
            Assembly.Load(image.ToArray()).EntryPoint.Invoke(null, [Array.Empty<string>()]);
        }
        finally
        {
            Console.SetOut(console);
        }
        return output.ToString();
    }

    [GeneratedRegex("^```(yaml|sh|csharp|output)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Example();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"\]\(figures/(\w+)-([\w-]+)\.svg\)")]
    private static partial Regex Picture();
}
