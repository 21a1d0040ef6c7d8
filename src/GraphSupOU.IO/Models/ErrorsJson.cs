using System.Text.Json.Nodes;

namespace GraphSupOU.IO;

/// <summary>The part of a saved model that was learned from past errors: their law, and the corrections.</summary>
internal static class ErrorsJson
{
    public static JsonObject Of(Forecaster forecaster)
    {
        var calibration = forecaster.Errors.Calibration;
        return new JsonObject
        {
            ["horizons"] = Json.Of(calibration.Horizons),
            ["scales"] = Json.Of(calibration.Scales),
            ["shapes"] = Json.Of(calibration.Shapes),
            ["residuals"] = Json.Of(forecaster.Errors.Residuals),
            ["correction"] = forecaster.CorrectionParts.OfType<LocalCorrection>().FirstOrDefault() is { } local
                ? Json.List(local.Coefficients, Json.Of)
                : null,
            ["allNodes"] = forecaster.CorrectionParts.OfType<AllNodesCorrection>().FirstOrDefault() is { } allNodes ? Of(allNodes) : null,
            ["adaptive"] = forecaster.Errors.Adaptive is { } sizes ? Of(sizes) : null,
        };
    }

    public static ErrorLaw ReadLaw(JsonCursor errors, int nodes, ErrorGrowth growth, TimeAxis? time, IdleHours? idle)
    {
        var horizons = errors["horizons"].Items.Select(item => (int)item.Whole(1, 10_000)).ToValueList();
        if (horizons is not [1, ..] || !horizons.SequenceEqual(horizons.Distinct().Order()))
            throw errors["horizons"].Wrong("a rising list that starts at 1");
        var calibration = new ErrorCalibration(
            horizons,
            errors["scales"].ToMatrix(horizons.Count, nodes),
            errors["shapes"].ToMatrix(horizons.Count, ErrorCalibration.ShapePoints)
        );
        return new ErrorLaw(calibration, growth, errors["residuals"].ToMatrix(nodes))
        {
            Adaptive = errors["adaptive"].IsNull ? null : ReadSizes(errors["adaptive"], horizons, nodes, time, idle),
        };
    }

    /// <summary>
    /// The corrections. Those of a model that predicts with the free model act on departures, and stop at an earlier horizon.
    /// </summary>
    public static ValueList<Correction> ReadCorrections(JsonCursor errors, ValueList<int> horizons, int nodes, NetworkMemory? free)
    {
        ValueList<Correction> parts =
        [
            .. ReadParts(errors, free is null ? horizons : RelativeCorrection.Within(horizons, free.Rows), nodes),
        ];
        return free is not null && parts.Count > 0 ? [new RelativeCorrection(parts)] : parts;
    }

    private static IEnumerable<Correction> ReadParts(JsonCursor errors, ValueList<int> horizons, int nodes)
    {
        JsonCursor[] PerHorizon(JsonCursor list) =>
            list.Items.Length == horizons.Count ? list.Items : throw list.Wrong("one matrix per horizon");
        if (!errors["correction"].IsNull)
        {
            var matrices = PerHorizon(errors["correction"]);
            var features = matrices[0].ToMatrix(nodes).Columns is LocalFeatures.WithNonlinear and var all ? all : LocalFeatures.Linear;
            yield return new LocalCorrection(horizons, [.. matrices.Select(item => item.ToMatrix(nodes, features))]);
        }
        if (errors["allNodes"] is { IsNull: false } allNodes)
        {
            var factors = allNodes["factors"].ToMatrix(allNodes["factors"].RowCount, nodes);
            var features = AllNodesCorrection.FeaturesPerFactor * factors.Rows;
            yield return new AllNodesCorrection(
                horizons,
                factors,
                allNodes["centres"].Numbers(features),
                [.. PerHorizon(allNodes["coefficients"]).Select(item => item.IsNull ? null : item.ToMatrix(nodes, features))]
            );
        }
    }

    private static JsonObject Of(AllNodesCorrection correction) =>
        new()
        {
            ["factors"] = Json.Of(correction.Factors),
            ["centres"] = Json.Of(correction.Centres),
            ["coefficients"] = Json.List(correction.Coefficients, matrix => matrix is null ? null : Json.Of(matrix)),
        };

    private static JsonObject Of(SizeModel sizes) =>
        new()
        {
            ["coefficients"] = Json.Of(sizes.Coefficients),
            ["habits"] = Json.List(sizes.Variance.Nodes, node =>
                Json.Of([node.FirstLag, node.SecondLag, node.Surprise, node.Spread, node.LevelMean, node.LevelSpread])
            ),
            ["profiles"] = Json.List(sizes.Variance.Profiles, profile => new JsonObject
            {
                ["period"] = profile.Cycle.Period,
                ["steps"] = Json.Of(profile.Steps),
                ["levels"] = Json.Of(profile.Levels),
            }),
        };

    private static SizeModel ReadSizes(JsonCursor adaptive, ValueList<int> horizons, int nodes, TimeAxis? time, IdleHours? idle)
    {
        // These are logarithms of ratios of sizes, or their weights.
        static Matrix Moderate(JsonCursor item, int rows, int? columns = null) =>
            item.ToMatrix(rows, columns) is { MaxAbs: < 100 } values ? values : throw item.Wrong("numbers below 100 in size");
        SizeProfile Profile(JsonCursor item)
        {
            var steps = Moderate(item["steps"], nodes);
            return item["period"].Number >= 1
                ? new(Cycle.Of(item["period"].Number, time), steps, Moderate(item["levels"], nodes, steps.Columns))
                : throw item["period"].Wrong("a number of rows");
        }

        var own = adaptive["habits"].ToMatrix(nodes, 6);
        var usual = own.Data.Chunk(own.Columns).Select(row => new UsualSizes(row[0], row[1], row[2], row[3], row[4], row[5])).ToValueList();
        if (!usual.All(node => node is { Surprise: > 0, Spread: > 0, LevelSpread: > 0 }))
            throw adaptive["habits"].Wrong("a matrix whose sizes are above 0");
        var variance = new SeasonalVariance(usual, [.. adaptive["profiles"].Items.Select(Profile)], idle);
        return new SizeModel(variance, horizons, Moderate(adaptive["coefficients"], horizons.Count, Conditions.Count));
    }
}
