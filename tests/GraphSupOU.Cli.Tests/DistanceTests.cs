using GraphSupOU.IO;

namespace GraphSupOU.Cli.Tests;

public class DistanceTests : ToolTests
{
    [Fact]
    public void A_matrix_of_distances_is_doubted_and_the_advice_gives_the_fit_of_its_near_pairs()
    {
        string[] fit = ["fit", DistanceCase("series.csv"), "--mixing", "ou", "--out", Folder["out"], "--json", "--graph"];
        Assert.Matches(@"looks-like-distances.*--distances --nearest", Supou([.. fit, DistanceCase("edges.csv")]).Error);
        Assert.Equal(
            Succeed([.. fit, Folder.Write("pairs.csv", "from,to\nAlder,Birch\nCedar,Dune\n")]),
            Succeed([.. fit, DistanceCase("edges.csv"), "--distances", "--nearest", "1"])
        );
        Assert.Equal(
            Succeed([.. fit, Folder.Write("path.csv", "from,to\nAlder,Birch\nBirch,Cedar\nCedar,Dune\n")]),
            Succeed([.. fit, DistanceCase("edges.csv"), "--distances", "--within", "15"])
        );
        Refuse(Supou([.. fit, DistanceCase("edges.csv"), "--distances"]), "--within", "--nearest");
        Refuse(Supou([.. fit, DistanceCase("edges.csv"), "--within", "15"]), "--distances");
        Refuse(Supou([.. fit, DistanceCase("edges.csv"), "--distances", "--nearest", "4"]), "at most 3");
    }

    [SeededProperty]
    public void Distances_give_the_graph_of_their_coordinates(FsCheck.DoNotSize<int> seed, bool isList, bool directed)
    {
        var random = new Random(seed.Item);
        var sites = Sites(random, random.Next(6, 12));
        sites[1] = sites[0] with { Node = sites[1].Node };
        var (path, kept) = (Write(sites, isList, distance => distance), sites[..^1]);
        var options = new GraphOptions
        {
            Distances = true,
            Nodes = [.. kept.Select(site => site.Node)],
            Subset = true,
        };
        Assert.Equal(
            Graph.NearestNeighbours(kept, 2, directed).OrThrow().Edges,
            GraphFile.Read(path, options with { Nearest = 2, Directed = directed }).OrThrow().Value.Edges
        );
        var near = GraphFile.Read(path, options with { Within = 40 }).OrThrow().Value;
        Assert.Equal(Graph.WithinDistance(kept, 40).OrThrow().Edges, near.Edges);
    }

    [SeededProperty]
    public void Distances_are_doubted_and_closeness_is_not(FsCheck.DoNotSize<int> seed, bool isList)
    {
        var sites = Sites(new Random(seed.Item), 25);
        bool IsDoubted(Func<double, double> weight) =>
            GraphFile.Read(Write(sites, isList, weight)).Errors() is [{ Code: "looks-like-distances" }];
        Assert.All([d => d, d => d / 200, d => Math.Ceiling(d), d => d * d], (Func<double, double> each) => Assert.True(IsDoubted(each)));
        Assert.All([_ => 1, d => 1 / d, d => 1000 / d, d => Math.Exp(-d / 50), d => d < 30 ? 5 : 0], (Func<double, double> each) =>
            Assert.False(IsDoubted(each))
        );
    }

    [Theory]
    [InlineData(",a,b,c\na,0,,\nb,1,0,\nc,9,2,0\n", "ab bc", "")]
    [InlineData(",a,b,c\na,0,1,9\nb,0,0,2\nc,0,0,0\n", "ab bc", "")]
    [InlineData(",a,b,c\na,0,1,0\nb,1,0,2\nc,0,2,0\n", "ab bc", "zero-distance")]
    [InlineData(",a,b,c\na,0,1,\nb,1,0,2\nc,,2,0\n", "ab bc", "")]
    [InlineData("from,to,lanes,length_km\na,b,9,0\nb,c,1,9\n", "ab", "")]
    public void Triangles_gaps_and_zeros_are_read_as_meant(string text, string edges, string warning)
    {
        var loaded = GraphFile.Read(Folder.Write("d.csv", text), new() { Distances = true, Within = 5 }).OrThrow();
        Assert.Equal(edges, string.Join(' ', loaded.Value.Edges.Select(edge => edge.From + edge.To)));
        Assert.Equal(warning, string.Concat(loaded.Warnings.Select(each => each.Code)));
    }

    [Fact]
    public void A_column_headed_as_a_distance_is_never_advised_as_a_weight()
    {
        var path = Folder.Write("d.csv", "from,to,Distance (km)\na,b,3\nb,c,9\n");
        Assert.DoesNotContain("'weight'", GraphFile.Read(path).OrThrow().Warnings.Single().Message);
        Fails.With("looks-like-distances", GraphFile.Read(path, new() { WeightColumn = "Distance (km)" }), "'distances: false'");
        Assert.Equal(9, GraphFile.Read(path, new() { WeightColumn = "Distance (km)", AreStrengths = true }).OrThrow().Value.Adjacency[1, 2]);
    }

    private static string DistanceCase(string name) => Repository.File($"tests/cases/distance-matrix/{name}");

    private static Site[] Sites(Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(i => new Site($"n{i}", 100 * random.NextDouble(), 100 * random.NextDouble(), false))];

    private string Write(Site[] sites, bool isList, Func<double, double> weight)
    {
        string Cell(Site a, Site b) => a == b ? "0" : FormattableString.Invariant($"{weight(double.Hypot(a.X - b.X, a.Y - b.Y))}");
        var lines = isList
            ? (from a in sites from b in sites select $"{a.Node},{b.Node},{Cell(a, b)}").Prepend("from,to,weight")
            : sites
                .Select(a => $"{a.Node},{string.Join(',', sites.Select(b => Cell(a, b)))}")
                .Prepend($",{string.Join(',', sites.Select(site => site.Node))}");
        return Folder.Write("graph.csv", string.Join('\n', lines));
    }
}
