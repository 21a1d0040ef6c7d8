using System.Globalization;

namespace GraphSupOU.IO;

/// <summary>A forecaster from a saved model, with every part checked against the number of nodes.</summary>
internal static class ModelReader
{
    public static Forecaster Read(JsonCursor root)
    {
        if (root["format"].IsNull || root["format"].Text != ModelFile.Format)
            throw new InputException(
                "invalid-model",
                "It is not a saved model. Give the model.json that 'supou fit' or the save-model step wrote."
            );
        if (root["version"].Whole(1, int.MaxValue) > ModelFile.Version)
            throw new InputException(
                "newer-version",
                $"It was saved in format version {root["version"].Number}, and this release reads up to {ModelFile.Version}. Update supou."
            );

        var graph = Graph
            .FromEdges(
                root["graph"]["edges"].Items.Select(edge => new Edge(edge["from"].Text, edge["to"].Text, edge["weight"].Number)),
                root["graph"]["directed"].Flag,
                root["nodes"].Items.Select(node => node.Text)
            )
            .OrThrow();
        var (d, errors, method) = (graph.Size, root["errors"], root["method"].Word<PredictionMethod>());
        var levy = new LevyMoments(root["levy"]["mean"].Numbers(d), root["levy"]["covariance"].ToMatrix(d, d));
        var horizons = errors["horizons"].Items.Select(item => (int)item.Whole(1, 10_000)).ToValueList();
        if (horizons is not [1, ..] || !horizons.SequenceEqual(horizons.Distinct().Order()))
            throw errors["horizons"].Wrong("a rising list that starts at 1");
        if (method == PredictionMethod.Auto || method == PredictionMethod.Modes && graph.IsDirected)
            throw root["method"].Wrong("joint, or on an undirected graph modes");

        var time = root["time"].IsNull ? null : Time(root["time"]);
        return new Forecaster(
            SupOUModel.Create(graph, root["c"].Number, Mixing(root["mixing"]), levy).OrThrow(),
            root["delta"].Number is > 0 and var delta ? delta : throw root["delta"].Wrong("above 0"),
            root["noise"].Number is >= 0 and var noise ? noise : throw root["noise"].Wrong("at least 0"),
            method,
            new ErrorCalibration(
                horizons,
                errors["scales"].ToMatrix(horizons.Count, d),
                errors["shapes"].ToMatrix(horizons.Count, ErrorCalibration.ShapePoints)
            ),
            errors["residuals"].ToMatrix(d)
        )
        {
            Adjustments = [.. root["adjustments"].Items.Select(item => Adjustment(item, d, LocalClock.Of(time)))],
            Time = time,
            TrainingRows = (int)root["trainingRows"].Whole(1, int.MaxValue),
            Correction =
                errors["correction"].IsNull ? null
                : errors["correction"].Items is var items && items.Length == horizons.Count
                    ? new ErrorCorrection(horizons, [.. items.Select(item => item.ToMatrix(d, ErrorCorrection.FeatureCount))])
                : throw errors["correction"].Wrong("one matrix per horizon"),
        };
    }

    private static TimeAxis Time(JsonCursor time)
    {
        if (
            !DateTime.TryParseExact(time["start"].Text, "O", CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind, out var start)
            || start.Kind == DateTimeKind.Local
        )
            throw time["start"].Wrong("an ISO 8601 time, in UTC or with no zone");
        var unit = time["unit"].Word<TimeUnit>();
        var axis =
            !time["timetable"].IsNull && time["timetable"].Items.Length > 0
                ? TimeAxis.Weekly(time["timetable"].Items.Select(entry => new TimeSpan(entry.Whole(0, long.MaxValue))), start).OrThrow()
                : TimeAxis.Create(start, unit, time["step"].Whole(1, long.MaxValue)).OrThrow();
        return time["zone"].IsNull ? axis : axis.InZone(time["zone"].Text).OrThrow();
    }

    private static MixingMeasure Mixing(JsonCursor mixing) =>
        mixing["family"].Text switch
        {
            "gamma" => MixingMeasure.Gamma(mixing["alpha"].Number, mixing["rate"].Number).OrThrow(),
            "exponentials" => MixingMeasure.Exponentials(mixing["rates"].Numbers(), mixing["weights"].Numbers()).OrThrow(),
            "pairs" => MixingMeasure
                .Pairs(
                    mixing["pairs"]
                        .Items.Select(pair => new MixingPair(pair["theta1"].Number, pair["theta2"].Number, pair["weight"].Number))
                )
                .OrThrow(),
            "density" when mixing["rates"].Numbers() is { Count: > 0 } rates && rates.All(rate => rate > 0) => new DensityMixing(
                new RateAtoms(rates, mixing["shares"].Numbers(rates.Count)),
                mixing["powerAtZero"].IsNull ? double.PositiveInfinity : mixing["powerAtZero"].Number
            ),
            _ => throw mixing.Wrong("a known mixing measure"),
        };

    private static Season Season(Matrix profile, LocalClock? clock) =>
        new(profile) { Clock = clock?.Governs(profile.Columns) == true ? clock : null };

    private static Adjustment Adjustment(JsonCursor item, int nodes, LocalClock? clock) =>
        item["kind"].Text switch
        {
            "standardise" => new Standardisation(item["means"].Numbers(nodes), item["scales"].Numbers(nodes)),
            "season" => Season(item["profile"].ToMatrix(nodes), clock),
            "harmonics" => new HarmonicSeason(
                item["frequencies"].Numbers(),
                item["coefficients"].ToMatrix(nodes, 2 * item["frequencies"].Items.Length + 1)
            )
            {
                Clock = clock,
            },
            "trend" => new Trend(item["levels"].ToMatrix(nodes), item["firstRow"].Whole(0, int.MaxValue)),
            var kind => Transformation.All.FirstOrDefault(function => function.Name == kind)
                ?? throw item["kind"].Wrong("a known adjustment"),
        };
}
