using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace GraphSupOU.Mutants;

/// <summary>
/// Arithmetic mutants: + and − swapped, × and ÷ swapped, or a square root left out. All are compiled in at once, and the variable MUTANT
/// turns one on.
/// </summary>
internal static class Mutants
{
    private const string Switch = """
        namespace GraphSupOU.Functional;
        internal static class Mutant
        {
            private static readonly int On = int.Parse(Environment.GetEnvironmentVariable("MUTANT") ?? "-1");
            public static double Root(int id, double x) => id == On ? x : Math.Sqrt(x);
            public static T Of<T>(int id, char sign, T a, T b) where T : System.Numerics.INumber<T> =>
                sign is '+' or '-' ? (sign == '+' != (id == On) ? a + b : a - b) : sign == '*' != (id == On) ? a * b : a / b;
        }
        """;

    /// <summary>Writes a seeded sample of the mutants in some folders into a copy of the library, and gives each one's place.</summary>
    public static (string Folder, string Place)[] Plant(string library, string[] folders, int count, int seed)
    {
        var sources = Directory.GetFiles(library, "*.cs", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path))
            .ToArray();
        var references = Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location), "System*.dll")
            .Where(path => !path.Contains("Native"))
            .Concat(Directory.GetFiles(Path.Combine(library, "bin"), "*.dll", SearchOption.AllDirectories).Where(path => !path.Contains("GraphSupOU.Functional.dll")));
        var compilation = CSharpCompilation.Create("library", sources, references.Select(path => MetadataReference.CreateFromFile(path)));
        string FolderOf(SyntaxTree tree) => folders.FirstOrDefault(folder => Path.GetRelativePath(library, tree.FilePath).Replace('\\', '/').StartsWith($"{folder}/", StringComparison.Ordinal));
        (ExpressionSyntax Node, string Type)[] all =
        [
            .. from tree in sources
               where FolderOf(tree) is not null
               let model = compilation.GetSemanticModel(tree)
               from node in tree.GetRoot().DescendantNodes().OfType<ExpressionSyntax>()
               where IsArithmetic(node) && !model.GetConstantValue(node).HasValue
               let type = model.GetTypeInfo(node).Type?.ToDisplayString()
               where type is "double" or "int" or "long"
               select (node, type),
        ];
        new Random(seed).Shuffle(all);
        Console.WriteLine($"{Math.Min(count, all.Length)} of {all.Length} mutants");
        var sample = all.Take(count).Select((each, id) => (each.Node, each.Type, Id: id)).ToDictionary(each => each.Node);
        foreach (var file in sample.Keys.GroupBy(node => node.SyntaxTree))
            File.WriteAllText(file.Key.FilePath, file.Key.GetRoot().ReplaceNodes(file, (old, node) => Switched(node, sample[old].Type, sample[old].Id)).ToFullString());
        File.WriteAllText(Path.Combine(library, "Mutant.cs"), Switch);
        return
        [
            .. all.Take(count).Select(each => (FolderOf(each.Node.SyntaxTree),
                $"{Path.GetFileName(each.Node.SyntaxTree.FilePath)}:{each.Node.GetLocation().GetLineSpan().StartLinePosition.Line + 1} {each.Node.ToString().Split('\n')[0]}")),
        ];
    }

    private static bool IsArithmetic(ExpressionSyntax node) =>
        node is BinaryExpressionSyntax { OperatorToken.Text: "+" or "-" or "*" or "/" }
        || (node is InvocationExpressionSyntax call && call.Expression.ToString() == "Math.Sqrt");

    private static ExpressionSyntax Switched(ExpressionSyntax node, string type, int id) =>
        SyntaxFactory.ParseExpression(
                node is BinaryExpressionSyntax both
                    ? $"Mutant.Of<{type}>({id}, '{both.OperatorToken.Text}', {both.Left}, {both.Right})"
                    : $"Mutant.Root({id}, {((InvocationExpressionSyntax)node).ArgumentList.Arguments[0]})")
            .WithTriviaFrom(node);
}
