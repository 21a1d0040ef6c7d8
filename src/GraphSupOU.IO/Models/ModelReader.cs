using System.Globalization;

namespace GraphSupOU.IO;

/// <summary>A forecaster from a saved model, with every part checked against the number of nodes.</summary>
internal static class ModelReader
{
    public static Forecaster Read(JsonCursor root)
    {
        var graph = ModesJson.Restore(ReadGraph(root), root);
        var nodes = graph.Size;
        var errors = root["errors"];
        var method = root["method"].Word<PredictionMethod>();
        var levy = new LevyMoments(root["levy"]["mean"].Numbers(nodes), root["levy"]["covariance"].ToMatrix(nodes, nodes));
        var share = root["familyShare"].MaybeNumber ?? 0;
        if (share is < 0 or > 1)
            throw root["familyShare"].Wrong("from 0 to 1");
        var usesFamily = root["freeModel"].IsNull || share > 0;
        if (usesFamily && (method == PredictionMethod.Auto || method == PredictionMethod.Modes && graph.IsDirected))
            throw root["method"].Wrong("joint or sparse, or on an undirected graph modes");

        var time = ReadTime(root["time"]);
        var model = SupOUModel.Create(graph, root["c"].Number, MixingJson.Read(root["mixing"]), levy).OrThrow();
        var delta = root["delta"].Number > 0 ? root["delta"].Number : throw root["delta"].Wrong("above 0");
        var noise = root["noise"].Number >= 0 ? root["noise"].Number : throw root["noise"].Wrong("at least 0");
        var sampling = root["sampling"].Word<Sampling>();
        if (sampling == Sampling.Auto)
            throw root["sampling"].Wrong("point or average");
        var trainingRows = (int)root["trainingRows"].Whole(1, int.MaxValue);
        var free = FreeModelJson.Read(root["freeModel"], model, trainingRows);
        var possible = PossibleJson.Read(root["possible"], nodes, time);
        var law = ErrorsJson.ReadLaw(errors, nodes, ErrorGrowth.Of(model, delta, free), time, possible.Idle);
        return new Forecaster(model, new Observation(delta, sampling, noise), method, law, possible)
        {
            Adjustments = [.. root["adjustments"].Items.Select(item => AdjustmentForms.Read(item, nodes, time))],
            Time = time,
            Min = root["min"].MaybeNumber,
            Max = root["max"].MaybeNumber,
            NodeBounds = PossibleJson.ReadBounds(root["nodeBounds"]),
            Sizes = PossibleJson.ReadSizes(root["sizes"], nodes),
            TrainingRows = trainingRows,
            Memory = free,
            FamilyShare = share,
            RowsRead = (int)root["rowsRead"].Whole(ModelPredictor.MostRows, 1_000_000),
            Corrections = ErrorsJson.ReadCorrections(errors, law.Calibration.Horizons, nodes, free),
        };
    }

    public static Graph ReadGraph(JsonCursor root) =>
        Graph
            .FromEdges(
                root["graph"]["edges"].Items.Select(edge => new Edge(edge["from"].Text, edge["to"].Text, edge["weight"].Number)),
                root["graph"]["directed"].Flag,
                root["nodes"].Items.Select(node => node.Text)
            )
            .OrThrow();

    public static TimeAxis? ReadTime(JsonCursor time) => time.IsNull ? null : Time(time);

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
}
