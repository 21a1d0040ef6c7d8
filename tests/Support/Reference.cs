using System.Globalization;
using System.Text.Json.Nodes;

namespace GraphSupOU.Tests;

/// <summary>The values from SciPy and R in tests/reference, and the shipped data, read without the product's own readers.</summary>
public static class Reference
{
    public static JsonNode Values { get; } =
        JsonNode.Parse(File.ReadAllText(Repository.File("tests/reference/values.json")).Replace("NaN", "null"));

    public static JsonNode Forecasts { get; } = JsonNode.Parse(File.ReadAllText(Repository.File("tests/reference/forecasts.json")));

    public static TimeSeries IrishWind { get; } = ReadSeries(Repository.File("data/irish-wind/series.csv"));

    public static Graph IrishGraph { get; } = ReadGraph(Repository.File("data/irish-wind/edges.csv")).AlignTo(IrishWind.Nodes).OrThrow();

    public static Graph Portugal { get; } =
        ReadGraph(Repository.File("data/portugal/edges.csv")).AlignTo(Enumerable.Range(1, 24).Select(i => $"{i}")).OrThrow();

    public static double Number(this JsonNode node) => node?.GetValue<double>() ?? double.NaN;

    public static double[] Numbers(this JsonNode node) => [.. node.AsArray().Select(Number)];

    public static Matrix ToMatrix(this JsonNode node) =>
        Matrix.Create(node.AsArray().Count, node[0].AsArray().Count, (i, j) => node[i][j].Number());

    /// <summary>One of the fifteen cases under "moments".</summary>
    public static SupOUModel Model(JsonNode entry)
    {
        var (adjacency, mixing) = (entry["adjacency"].ToMatrix(), entry["mixing"]);
        return SupOUModel
            .Create(
                Graph.FromAdjacency(adjacency, directed: adjacency != adjacency.Transpose()).OrThrow(),
                entry["c"].Number(),
                (
                    mixing["alpha"] is null
                        ? MixingMeasure.Exponentials(mixing["rates"].Numbers(), mixing["weights"].Numbers())
                        : MixingMeasure.Gamma(mixing["alpha"].Number(), mixing["rate"].Number())
                ).OrThrow(),
                LevyBasis.Gaussian(entry["levyMean"].Numbers(), entry["levyCovariance"].ToMatrix()).OrThrow()
            )
            .OrThrow();
    }

    public static TimeSeries ReadSeries(string path)
    {
        var lines = File.ReadLines(path).Select(line => line.Split(',')).ToArray();
        var skip = lines[0][0] is "date" or "time" ? 1 : 0;
        return TimeSeries
            .Create(
                lines[0][skip..],
                Matrix.Create(lines.Length - 1, lines[0].Length - skip, (t, j) =>
                    lines[t + 1][j + skip] is { Length: > 0 } cell ? double.Parse(cell, CultureInfo.InvariantCulture) : double.NaN
                )
            )
            .OrThrow();
    }

    public static Graph ReadGraph(string path, bool directed = false) =>
        Graph
            .FromEdges(
                File.ReadLines(path)
                    .Skip(1)
                    .Select(line => line.Split(','))
                    .Select(cells => new Edge(
                        cells[0],
                        cells[1],
                        cells.Length > 2 ? double.Parse(cells[2], CultureInfo.InvariantCulture) : 1
                    )),
                directed
            )
            .OrThrow();
}
