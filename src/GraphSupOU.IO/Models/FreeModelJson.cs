using System.Text.Json.Nodes;

namespace GraphSupOU.IO;

/// <summary>The free model in a saved model. Its means are those of the family.</summary>
internal static class FreeModelJson
{
    private const int MostTerms = 200;

    public static JsonObject? Of(NetworkMemory? memory) =>
        memory is null ? null : new()
        {
            ["scales"] = Json.Of(memory.Scales),
            ["modes"] = Json.Of(memory.Modes),
            ["lives"] = Json.Of(memory.Lives.Select(term => term.Life)),
            ["frequencies"] = Json.Of(memory.Lives.Select(term => term.Frequency)),
            ["variances"] = Json.Of(memory.Free.Variances),
            ["weights"] = Json.Of(memory.Free.Weights),
            ["sources"] = Json.List(memory.LeadFilter.Sources, sources => Json.Of(sources)),
            ["leads"] = Json.Of(memory.LeadFilter.Weights),
            ["shockCovariance"] = Json.Of(memory.ShockCovariance),
        };

    public static NetworkMemory? Read(JsonCursor item, SupOUModel family, int trainingRows)
    {
        if (item.IsNull)
            return null;
        var nodes = family.Graph.Size;
        var basis = ReadModes(item["modes"], nodes);
        var scales = item["scales"].Numbers(nodes);
        if (!scales.All(ModelSense.IsSize))
            throw item["scales"].Wrong("sizes above 0");
        var covariance = item["shockCovariance"].ToMatrix(nodes, nodes);
        if (covariance.Diagonal().Any(variance => variance < 0))
            throw item["shockCovariance"].Wrong("a covariance matrix");
        var free = ReadMemory(item, basis.Count + basis.Remainders);
        return new(family.Graph.Nodes, trainingRows, basis, free, ReadLeads(item, nodes), covariance)
        {
            Means = family.Mean,
            Scales = scales
        };
    }

    private static PrincipalModes ReadModes(JsonCursor item, int nodes)
    {
        var modes = item.RowCount == 0 ? new Matrix(0, nodes) : item.ToMatrix(item.RowCount, nodes);
        var probe = Vectors.Create(modes.Rows, k => Math.Sin(1.0 + k * k));
        return modes.Times(modes.WeightedRows(probe)).Zip(probe, (back, own) => Math.Abs(back - own)).All(
            error => error < ModelSense.Rounding)
            ? new(modes)
            : throw item.Wrong("rows of length 1 at right angles to each other");
    }

    private static FreeMemory ReadMemory(JsonCursor item, int channels)
    {
        var lives = item["lives"].Numbers();
        if (lives.Count is 0 or > MostTerms || lives.Any(life => life is < 0.1 or > 1e10))
            throw item["lives"].Wrong("a list of 1 to 200 lives of a tenth of a row or more");
        var frequencies = item["frequencies"].Numbers(lives.Count);
        if (frequencies.Any(frequency => frequency is < 0 or > 0.5))
            throw item["frequencies"].Wrong("from 0 to 0.5");
        var memory = new FreeMemory(
            [.. lives.Zip(frequencies, (life, frequency) => new Fading(life, frequency))],
            item["weights"].ToMatrix(channels, lives.Count),
            item["variances"].Numbers(channels)
        );
        return Work.Map(channels, channel => MemoryFilter.After(memory, channel, Forecaster.UsualRowsRead).IsSound).Contains(false)
            ? throw item["weights"].Wrong("those of an autocovariance, with its 'variances'")
            : memory;
    }

    private static LeadFilter ReadLeads(JsonCursor item, int nodes)
    {
        var sources = item["sources"].ToMatrix(nodes);
        if (!sources.Data.All(source => double.IsInteger(source) && source >= 0 && source < nodes))
            throw item["sources"].Wrong("the places of nodes, from 0");
        var weights = item["leads"].ToMatrix(nodes);
        if (weights.Columns % sources.Columns != 0 || weights.Columns > NetworkLayout.MostLags * sources.Columns)
            throw item["leads"].Wrong($"a weight for each of the 'sources', at up to {NetworkLayout.MostLags} lags");
        var leads = new LeadFilter(
            [.. sources.Data.Chunk(sources.Columns).Select(row => row.Select(source => (int)source).ToValueList())], weights);
        return leads.Kept() < 1 ? leads : throw item["leads"].Wrong("weights under which an error fades");
    }
}
