using System.Text.Json.Nodes;

namespace GraphSupOU.IO;

/// <summary>The free memory in a saved model.</summary>
internal static class FreeMemoryJson
{
    public static JsonObject? Of(FreePrediction? free) =>
        free is null ? null : new()
        {
            ["channels"] = free.InModes ? "modes" : "nodes",
            ["graphShare"] = free.GraphShare,
            ["lives"] = Json.Of(free.Memory.Terms.Select(term => term.Life)),
            ["frequencies"] = Json.Of(free.Memory.Terms.Select(term => term.Frequency)),
            ["variances"] = Json.Of(free.Memory.Variances),
            ["weights"] = Json.Of(free.Memory.Weights),
        };

    public static FreePrediction? Read(JsonCursor item, Graph graph, int trainingRows)
    {
        const int MostTerms = 200;
        if (item.IsNull)
            return null;
        var lives = item["lives"].Numbers();
        if (lives.Count is 0 or > MostTerms || lives.Any(life => life is < 0.1 or > 1e10))
            throw item["lives"].Wrong("a list of 1 to 200 lives of a tenth of a row or more");
        var frequencies = item["frequencies"].Numbers(lives.Count);
        if (frequencies.Any(frequency => frequency is < 0 or > 0.5))
            throw item["frequencies"].Wrong("from 0 to 0.5");
        if (item["channels"].Text != "nodes" && (item["channels"].Text != "modes" || graph.IsDirected))
            throw item["channels"].Wrong("nodes, or on an undirected graph modes");
        var memory = new FreeMemory(
            [.. lives.Zip(frequencies, (life, frequency) => new Fading(life, frequency))],
            item["weights"].ToMatrix(graph.Size, lives.Count),
            item["variances"].Numbers(graph.Size)
        );
        if (Work.Map(graph.Size, channel => MemoryFilter.After(memory, channel, Forecaster.UsualRowsRead).IsSound).Contains(false))
            throw item["weights"].Wrong("those of an autocovariance, with its 'variances'");
        var share = item["graphShare"].Number is >= 0 and <= 1 and var given ? given : throw item["graphShare"].Wrong("from 0 to 1");
        return new FreePrediction(memory, item["channels"].Text == "modes", trainingRows, share);
    }
}
