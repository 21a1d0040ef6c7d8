namespace GraphSupOU.IO.Tests;

public sealed class GraphFileTests : IDisposable
{
    private static readonly ValueList<string> Nodes = ["a", "b", "c"];
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("from,to,weight\na,b,1\nb,c,2.5\n")]
    [InlineData("c b 2.5\nb a 1\n")]
    [InlineData("The grid\n\nTarget;Weight;Source\nb;1;a\na;1;b\nc;2,5;b\nb;2,5;c\n")]
    [InlineData("\"\",\"from\",\"to\",\"weight\"\n\"1\",\"A\",\"b\",1\n\"2\",\"b\",\"c\",2.5\n")]
    [InlineData("a b {}\nb c {'weight': 2.5}\n")]
    [InlineData("0,1,2\na,b,1\nb,c,2.5\n")]
    [InlineData("line_id,bus0,bus1,weight\n1,a,b,1\n2,b,c,2.5\nSource: the operator\n")]
    [InlineData("The grid, 2024\n,a,b,c\na,0,1,0\nb,1,0,2.5\nc,0,2.5,0\n")]
    [InlineData("u,v,w\na,b,1\nb,c,2.5\n")]
    [InlineData(",a,b,c\na,0,1,0\nb,1,0,2.5\nc,0,2.5,0\n")]
    [InlineData("node,c,a,b\nb,2.5,1,0\nc,0,0,2.5\na,0,0,1\n")]
    [InlineData("a,b,c\n0,1,0\n1,0,2.5\n0,2.5,0\n")]
    [InlineData("a,0,1,0\nb,1,0,2.5\nc,0,2.5,0\n")]
    [InlineData("0\t1\t0\n1\t0\t2.5\n0\t2.5\t0\n")]
    [InlineData("\"V1\" \"V2\" \"V3\"\n\"1\" 0 1 0\n\"2\" 1 0 2.5\n\"3\" 0 2.5 0\n")]
    public void Every_layout_gives_the_same_graph(string text) =>
        Assert.Equal(Graph.FromEdges([new("a", "b"), new("b", "c", 2.5)]).OrThrow(), Read(text, new() { Nodes = Nodes }).Value);

    [Theory]
    [InlineData("from,to\n1.0,2.0\n2.0,3.0\n")]
    [InlineData("1,1,0\n1,1,1\n0,1,1\n")]
    [InlineData("FALSE,TRUE,FALSE\nTRUE,FALSE,TRUE\nFALSE,TRUE,FALSE\n")]
    [InlineData(",X1,X2,X3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n")]
    public void Numbered_nodes_give_the_same_path(string text) =>
        Assert.Equal(Graph.Path(3).OrThrow(), Read(text, new() { DropSelfLoops = true }).Value);

    [Fact]
    public void The_ends_of_an_edge_can_be_named()
    {
        const string Text = "line,p,q\n7,#1,#2\n";
        Assert.Equal("assumed-ends", Read(Text, new()).Warnings[0].Code);
        Assert.Equal([new Edge("#1", "#2")], Read(Text, new() { Ends = ["p", "q"] }).Value.Edges);
    }

    [Fact]
    public void The_authors_files_are_joined_by_position_with_a_warning()
    {
        var rows = Enumerable.Range(0, 24).Select(i => string.Join(',', Reference.Portugal.Adjacency.Row(i)));
        var loaded = Read(
            string.Join('\n', rows.Prepend(string.Join(',', Enumerable.Range(1, 24).Select(i => $"V{i}")))),
            new() { Nodes = [.. Enumerable.Range(1, 24).Select(i => $"X{i}")] }
        );
        Assert.Equal(Reference.Portugal.Adjacency, loaded.Value.Adjacency);
        Assert.Equal(["joined-by-position"], loaded.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void A_directed_graph_keeps_its_direction_in_both_layouts()
    {
        Assert.Equal([new Edge("b", "a")], Read("to,from\na,b\n", new() { Directed = true }).Value.Edges);
        Assert.Equal([new Edge("b", "a")], Read("a,b\n0,0\n1,0\n", new() { Directed = true }).Value.Edges);
    }

    [Fact]
    public void What_is_assumed_is_said()
    {
        Assert.Equal(["isolated-nodes"], Read("a,b\n", new() { Nodes = Nodes }).Warnings.Select(warning => warning.Code));
        var distances = Read("from,to,km\na,b,40\n", new());
        Assert.Equal((1, "ignored-columns"), (distances.Value.Edges[0].Weight, distances.Warnings[0].Code));
        Assert.Equal(40, Read("from,to,km\na,b,40\n", new() { WeightColumn = "km", AreStrengths = true }).Value.Edges[0].Weight);
        Assert.Single(
            Read(
                "from,to\na,a\na,b\nb,z\n",
                new()
                {
                    Nodes = Nodes,
                    DropSelfLoops = true,
                    Subset = true,
                }
            ).Value.Edges
        );
    }

    [Theory]
    [InlineData("from,to\na,b\nb,b\n", "self-loop", "line 3", "drop-self-loops")]
    [InlineData("from,to,weight\na,b,-1\n", "invalid-weight", "line 2", "negative")]
    [InlineData("a,b,c\n0,1,0\n0,0,1\n0,1,0\n", "asymmetric-adjacency", "'a' to 'b'", "directed")]
    [InlineData("from,to\na,b\nb,cc\n", "node-mismatch", "'c'", "'cc'")]
    [InlineData("from,to\na,b\nb,c\nc,d\n", "node-mismatch", "'d'", "subset")]
    public void A_fault_names_the_file_the_place_and_the_fix(string text, string id, string place, string fix) =>
        Fails.With(id, GraphFile.Read(folder.Write("graph.csv", text), new() { Nodes = Nodes }), "graph.csv", place, fix);

    private Loaded<Graph> Read(string text, GraphOptions options) => GraphFile.Read(folder.Write("graph.csv", text), options).OrThrow();
}
