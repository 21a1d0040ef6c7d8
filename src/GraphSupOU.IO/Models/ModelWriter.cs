using System.Globalization;
using System.Text.Json.Nodes;

namespace GraphSupOU.IO;

/// <summary>The contents of a saved model.</summary>
internal static class ModelWriter
{
    public static JsonObject ToJson(Forecaster forecaster)
    {
        var model = forecaster.Model;
        var graph = model.Graph;
        var json = new JsonObject
        {
            ["format"] = ModelFile.Format,
            ["version"] = ModelFile.Version,
            ["nodes"] = Json.Of(graph.Nodes),
            ["delta"] = forecaster.Delta,
            ["c"] = model.NetworkEffect,
            ["mixing"] = MixingJson.Of(model.Mixing),
            ["noise"] = forecaster.NoiseVariance,
            ["sampling"] = Json.Word(forecaster.Sampling),
            ["method"] = Json.Word(forecaster.Method),
            ["min"] = forecaster.Min,
            ["max"] = forecaster.Max,
            ["nodeBounds"] = PossibleJson.Of(forecaster.NodeBounds),
            ["possible"] = PossibleJson.Of(forecaster.Possible),
            ["sizes"] = PossibleJson.Of(forecaster.Sizes),
            ["trainingRows"] = forecaster.TrainingRows,
            ["rowsRead"] = forecaster.RowsRead,
            ["time"] = forecaster.Time is not { } time
                ? null
                : new JsonObject
                {
                    ["start"] = time.Start.ToString("O", CultureInfo.InvariantCulture),
                    ["unit"] = Json.Word(time.Unit),
                    ["step"] = time.Step,
                    ["timetable"] = Json.List(time.Timetable, entry => entry.Ticks),
                    ["zone"] = time.Zone,
                },
            ["graph"] = new JsonObject
            {
                ["directed"] = graph.IsDirected,
                ["edges"] = Json.List(graph.Edges, edge => new JsonObject
                {
                    ["from"] = edge.From,
                    ["to"] = edge.To,
                    ["weight"] = edge.Weight,
                })
            },
            ["nodeOrder"] = Json.Of(graph.Order.Select(node => graph.Nodes[node])),
            ["modes"] = forecaster.UsesFamily && graph.UndirectedModes is { } modes ? ModesJson.Of(modes) : null,
            ["levy"] = new JsonObject { ["mean"] = Json.Of(model.Levy.Mean), ["covariance"] = Json.Of(model.Levy.Covariance) },
            ["freeModel"] = FreeModelJson.Of(forecaster.Memory),
            ["familyShare"] = forecaster.FamilyShare,
            ["adjustments"] = Json.List(forecaster.Adjustments, AdjustmentForms.Write),
            ["errors"] = ErrorsJson.Of(forecaster),
        };
        if (graph.Size >= PackedMatrices.FewestNodes)
            PackedMatrices.PackAll(json);
        return json;
    }
}
