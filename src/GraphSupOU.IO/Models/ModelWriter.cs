using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;

namespace GraphSupOU.IO;

/// <summary>The contents of a saved model.</summary>
internal static class ModelWriter
{
    public static JsonObject ToJson(Forecaster forecaster)
    {
        var (model, graph, calibration) = (forecaster.Model, forecaster.Model.Graph, forecaster.Calibration);
        return new JsonObject
        {
            ["format"] = ModelFile.Format,
            ["version"] = ModelFile.Version,
            ["nodes"] = Json.Of(graph.Nodes),
            ["delta"] = forecaster.Delta,
            ["c"] = model.NetworkEffect,
            ["mixing"] = ToJson(model.Mixing),
            ["noise"] = forecaster.NoiseVariance,
            ["method"] = Json.Word(forecaster.Method),
            ["trainingRows"] = forecaster.TrainingRows,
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
            ["levy"] = new JsonObject { ["mean"] = Json.Of(model.Levy.Mean), ["covariance"] = Json.Of(model.Levy.Covariance) },
            ["adjustments"] = Json.List(forecaster.Adjustments, ToJson),
            ["errors"] = new JsonObject
            {
                ["horizons"] = Json.Of(calibration.Horizons),
                ["scales"] = Json.Of(calibration.Scales),
                ["shapes"] = Json.Of(calibration.Shapes),
                ["residuals"] = Json.Of(forecaster.Residuals),
                ["correction"] = forecaster.Correction is { } correction ? Json.List(correction.Coefficients, Json.Of) : null,
            },
        };
    }

    /// <summary>A mixing measure, as results and saved models spell it.</summary>
    public static JsonObject ToJson(MixingMeasure mixing) =>
        mixing switch
        {
            GammaMixing gamma => new()
            {
                ["family"] = "gamma",
                ["alpha"] = gamma.Alpha,
                ["rate"] = gamma.Rate,
            },
            ExponentialMixing sum => new()
            {
                ["family"] = "exponentials",
                ["rates"] = Json.Of(sum.Rates),
                ["weights"] = Json.Of(sum.Weights),
            },
            PairMixing pairs => new()
            {
                ["family"] = "pairs",
                ["pairs"] = Json.List(pairs.Atoms, pair => new JsonObject
                {
                    ["theta1"] = pair.Network,
                    ["theta2"] = pair.Momentum,
                    ["weight"] = pair.Weight,
                })
            },
            DensityMixing density => new()
            {
                ["family"] = "density",
                ["rates"] = Json.Of(density.Atoms.Rates),
                ["shares"] = Json.Of(density.Atoms.Shares),
                ["powerAtZero"] = Json.Of(density.PowerAtZero),
            },
            _ => throw new UnreachableException(),
        };

    private static JsonObject ToJson(Adjustment adjustment) =>
        adjustment switch
        {
            Transformation function => new() { ["kind"] = function.Name },
            Standardisation scaling => new()
            {
                ["kind"] = "standardise",
                ["means"] = Json.Of(scaling.Means),
                ["scales"] = Json.Of(scaling.Scales),
            },
            Season season => new() { ["kind"] = "season", ["profile"] = Json.Of(season.Profile) },
            HarmonicSeason waves => new()
            {
                ["kind"] = "harmonics",
                ["frequencies"] = Json.Of(waves.Frequencies),
                ["coefficients"] = Json.Of(waves.Coefficients),
            },
            Trend trend => ToJson(trend),
            _ => throw new UnreachableException(),
        };

    /// <summary>A forecast reads only the last few hundred rows, so that is all that is kept of a very large trend.</summary>
    private static JsonObject ToJson(Trend trend)
    {
        var kept = Math.Min(trend.Levels.Columns, Math.Max(600, 200_000 / trend.Levels.Rows));
        var dropped = trend.Levels.Columns - kept;
        return new()
        {
            ["kind"] = "trend",
            ["firstRow"] = trend.FirstRow + dropped,
            ["levels"] = Json.Of(trend.Levels.View.ColumnRange(dropped, kept).ToMatrix()),
        };
    }
}
