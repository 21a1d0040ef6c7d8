using System.Reflection;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace GraphSupOU.Cli.Tests;

/// <summary>The layers of docs/architecture.md: between the projects, and between the folders of the library.</summary>
public class LayerTests
{
    private static readonly string Library = Repository.File("src/GraphSupOU.Functional");

    /// <summary>Each project, and those that it may use.</summary>
    private static readonly Dictionary<string, string[]> Projects = new()
    {
        ["Functional"] = [],
        ["Testing"] = ["Functional"],
        ["IO"] = ["Functional"],
        ["Reports"] = ["Functional", "IO"],
        ["Pipelines"] = ["Functional", "IO", "Reports"],
        ["Cli"] = ["Functional", "IO", "Reports", "Pipelines"],
    };

    /// <summary>Each folder may use those before it.</summary>
    private static readonly string[] Folders =
    [
        "Common",
        "Numerics",
        "Graphs",
        "Series",
        "FreeModel",
        "Levels",
        "Family",
        "Covariates",
        "LongRun",
        "Forecasting",
        "Filling",
    ];

    /// <summary>The namespaces that the SDK imports into every project.</summary>
    private static readonly string[] ImplicitUsings =
    [
        "System",
        "System.Collections.Generic",
        "System.IO",
        "System.Linq",
        "System.Threading",
        "System.Threading.Tasks",
    ];

    private static readonly MetadataReference[] Dependencies =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("GraphSupOU.", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>A function compares by identity and can hide a call to a later folder. Only these hold one, each as its definition.</summary>
    [Fact]
    public void No_record_of_the_library_holds_a_function_but_those_that_are_defined_by_one()
    {
        const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        var holders =
            from type in typeof(TimeSeries).Assembly.GetTypes()
            where type.GetMethod("<Clone>$", Own) is not null && type.GetFields(Own).Any(field => field.FieldType.IsSubclassOf(typeof(Delegate)))
            select type.Name;
        Assert.Equal<string>(["Baseline", "CustomFamily", "CustomJumps", "MeasureForm", "MixingKind"], holders.Order().ToArray());
    }

    [Fact]
    public void Gaps_are_filled_only_through_their_entrance()
    {
        var inner = Path.Combine(Library, "FreeModel", "Gaps");
        string[] parts = [.. Directory.GetFiles(inner).Select(Path.GetFileNameWithoutExtension).Where(name => !name.StartsWith("Gaps", StringComparison.Ordinal))];
        var uses =
            from path in Directory.GetFiles(Repository.File("src"), "*.cs", SearchOption.AllDirectories)
            where Path.GetDirectoryName(path) != inner
            from name in CSharpSyntaxTree.ParseText(File.ReadAllText(path)).GetRoot().DescendantNodes().OfType<IdentifierNameSyntax>()
            select name.Identifier.ValueText;

        // A whole record is what one of the entrance's functions returns.
        Assert.Equal(["WholeRecord"], uses.Intersect(parts));
    }

    [Fact]
    public void Each_project_uses_only_those_below_it()
    {
        var files = Directory.GetDirectories(Repository.File("src")).SelectMany(folder => Directory.GetFiles(folder, "*.csproj")).ToArray();
        Assert.Equal(Projects.Keys.Order(), files.Select(ProjectName).Order());
        Assert.All(files, file => Assert.Empty(ForbiddenReferences(ProjectName(file), XDocument.Load(file))));
    }

    [Fact]
    public void A_reference_to_a_project_above_is_found()
    {
        var project = XDocument.Parse(
            """
            <Project>
              <ProjectReference Include="../GraphSupOU.Functional/GraphSupOU.Functional.csproj" />
              <ProjectReference Include="../GraphSupOU.Reports/GraphSupOU.Reports.csproj" />
            </Project>
            """
        );
        Assert.Equal(["Reports"], ForbiddenReferences("IO", project));
    }

    [Fact]
    public void Each_folder_of_the_library_uses_only_those_before_it()
    {
        var sources = Directory
            .GetFiles(Library, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Library, path).Replace('\\', '/'))
            .Where(path => FolderOf(path) is not ("bin" or "obj"))
            .ToDictionary(path => path, path => File.ReadAllText(Path.Combine(Library, path)));
        Assert.Equal(Folders.Order(), sources.Keys.Select(FolderOf).Distinct().Order());
        var violations = Violations(sources);
        Assert.True(violations.Length == 0, string.Join('\n', violations));
    }

    [Theory]
    [InlineData("Late field;", "Graphs/Early.cs:1 uses Late, from Series.")]
    [InlineData("int Size() => 1.Twice();", "Graphs/Early.cs:1 uses Twice, from Series.")]
    [InlineData("int Size() => Half;", "Graphs/Early.cs:1 uses Half, from Series.")]
    [InlineData("object Make() => Enumerable.Empty<int>().Select(_ => new Late());", "Graphs/Early.cs:1 uses Late, from Series.")]
    [InlineData("int Size() => Nowhere.Twice();", "Graphs/Early.cs:1 uses Twice, which could not be resolved.")]
    [InlineData("int Size(int Late) => Late;", null)]
    [InlineData("Early Twice() => Twice();", null)]
    public void A_use_of_a_later_folder_is_found_and_a_namesake_is_not(string member, string expected)
    {
        var violations = Violations(
            new()
            {
                ["Graphs/Early.cs"] = $"partial class Early {{ {member} }}",
                ["Series/Deep/Late.cs"] = """
                    class Late : Early { }
                    partial class Early { const int Half = 1; }
                    static class Extensions { public static int Twice(this int x) => 2 * x; }
                    """,
            }
        );
        Assert.Equal(expected, violations.SingleOrDefault());
    }

    private static string ProjectName(string path) => Path.GetFileNameWithoutExtension(path.Replace('\\', '/')).Replace("GraphSupOU.", "");

    private static IEnumerable<string> ForbiddenReferences(string name, XDocument project) =>
        project.Descendants("ProjectReference").Select(item => ProjectName(item.Attribute("Include").Value)).Except(Projects[name]);

    private static string FolderOf(string path) => path.Split('/')[0];

    /// <summary>Seasons are found on a draw of the gaps, and gaps are drawn about the seasons. So those two folders are one layer.</summary>
    private static int Layer(SyntaxTree file) => Array.IndexOf(Folders, FolderOf(file.FilePath) is "FreeModel" ? "Series" : FolderOf(file.FilePath));

    /// <summary>
    /// A sentence for each name in the code that stands for something declared in a later folder. The folders share a namespace, so
    /// only the compiler can say what a name stands for. Comments may refer to anything.
    /// </summary>
    private static string[] Violations(Dictionary<string, string> sources)
    {
        var options = new CSharpParseOptions(LanguageVersion.Preview);
        var files = sources.Select(source => CSharpSyntaxTree.ParseText(source.Value, options, source.Key)).ToArray();
        var compilation = CSharpCompilation.Create(
            "Library",
            [CSharpSyntaxTree.ParseText(GlobalUsings(), options), .. files],
            Dependencies,
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true)
        );
        var entrances = Entrances(compilation.Assembly.GlobalNamespace).ToLookup(symbol => symbol.Name, FirstLayer);
        return
        [
            .. from file in files
            let model = compilation.GetSemanticModel(file)
            from name in file.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            where entrances[name.Identifier.ValueText].Any(layer => layer > Layer(file))
            let fault = Fault(model.GetSymbolInfo(name), Layer(file))
            where fault is not null
            select $"{file.FilePath}:{name.GetLocation().GetLineSpan().StartLinePosition.Line + 1} uses {name.Identifier}, {fault}.",
        ];
    }

    /// <summary>
    /// The symbols through which code can first reach another folder: types, and the members of static and of partial types. Any other
    /// member needs one of these to be named first. Resolving only their names spares the compiler most of the method bodies.
    /// </summary>
    private static IEnumerable<ISymbol> Entrances(INamespaceOrTypeSymbol container)
    {
        var isOpen = container is INamedTypeSymbol type && (type.IsStatic || type.IsExtension || type.Locations.Length > 1);
        return container
            .GetMembers()
            .SelectMany(member => member switch
            {
                INamespaceOrTypeSymbol inner => Entrances(inner).Append(inner),
                _ => isOpen ? [member] : [],
            });
    }

    /// <summary>What is wrong with a use from a layer, or null. A name that cannot be resolved might hide anything.</summary>
    private static string Fault(SymbolInfo use, int layer)
    {
        ISymbol[] symbols = use.Symbol is null ? [.. use.CandidateSymbols] : [use.Symbol];
        if (symbols.Length == 0)
            return "which could not be resolved";
        var latest = symbols.Max(FirstLayer);
        return latest > layer ? $"from {Folders[latest]}" : null;
    }

    /// <summary>The first layer that declares a symbol, or −1 for one from outside the library.</summary>
    private static int FirstLayer(ISymbol symbol) =>
        symbol.Locations.Where(place => place.IsInSource).Select(place => Layer(place.SourceTree)).DefaultIfEmpty(-1).Min();

    private static string GlobalUsings()
    {
        var declared = XDocument
            .Load(Path.Combine(Library, "GraphSupOU.Functional.csproj"))
            .Descendants("Using")
            .Select(item => ((bool?)item.Attribute("Static") == true ? "static " : "") + item.Attribute("Include").Value);
        return string.Concat(ImplicitUsings.Concat(declared).Select(name => $"global using {name};\n"));
    }
}
