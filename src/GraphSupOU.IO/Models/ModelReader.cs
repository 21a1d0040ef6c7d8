using System.Globalization;

namespace GraphSupOU.IO;

/// <summary>A forecaster from a saved model, with every part checked against the number of nodes.</summary>
internal static class ModelReader
{
    /// <summary>An older model goes on reading as many rows as it did when it was saved, and so keeps its forecasts.</summary>
    private const int RowsReadBeforeFormat3 = 512;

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
        graph = ModesJson.Restore(graph, root);
        var nodes = graph.Size;
        var errors = root["errors"];
        var method = root["method"].Word<PredictionMethod>();
        var levy = new LevyMoments(root["levy"]["mean"].Numbers(nodes), root["levy"]["covariance"].ToMatrix(nodes, nodes));
        if (method == PredictionMethod.Auto || method == PredictionMethod.Modes && graph.IsDirected)
            throw root["method"].Wrong("joint or sparse, or on an undirected graph modes");

        var time = root["time"].IsNull ? null : Time(root["time"]);
        var model = SupOUModel.Create(graph, root["c"].Number, MixingJson.Read(root["mixing"]), levy).OrThrow();
        var delta = root["delta"].Number > 0 ? root["delta"].Number : throw root["delta"].Wrong("above 0");
        var noise = root["noise"].Number >= 0 ? root["noise"].Number : throw root["noise"].Wrong("at least 0");
        var sampling = root["sampling"].IsNull ? Sampling.Point : root["sampling"].Word<Sampling>();
        if (sampling == Sampling.Auto)
            throw root["sampling"].Wrong("point or average");
        var isOld = root["version"].Number < 3;
        var trainingRows = (int)root["trainingRows"].Whole(1, int.MaxValue);
        var free = FreeMemoryJson.Read(root["freeMemory"], graph, trainingRows);
        var law = ErrorsJson.ReadLaw(errors, nodes, ErrorGrowth.Of(model, delta, free), time);
        return new Forecaster(model, new Observation(delta, sampling, noise), method, law)
        {
            Adjustments =
            [
                .. root["adjustments"]
                    .Items.Select(item => AdjustmentForms.Read(item, nodes, time))
                    .Select(each => isOld ? WithStampedHolidays(each) : each),
            ],
            Time = time,
            Min = root["min"].IsNull ? null : root["min"].Number,
            Max = root["max"].IsNull ? null : root["max"].Number,
            TrainingRows = trainingRows,
            Free = free,
            NeverNegative = NeverNegative(root["neverNegative"], graph),
            RowsRead = isOld ? RowsReadBeforeFormat3 : (int)root["rowsRead"].Whole(ModelPredictor.MostRows, 1_000_000),
            Corrections = ErrorsJson.ReadCorrections(errors, law.Calibration.Horizons, nodes, free),
        };
    }

    /// <summary>
    /// Before version 3, a holiday counted for a week or a month only if it fell on the row's own date. The effect was fitted to
    /// those rows, so such a model keeps just those dates.
    /// </summary>
    private static Adjustment WithStampedHolidays(Adjustment adjustment)
    {
        if (adjustment is not Regression { Time: { } time } regression || time.DaysOf(0) is var days && days.First == days.Last)
            return adjustment;
        bool IsStamp(DateOnly date) => time.RowOf(date.ToDateTime(TimeOnly.FromDateTime(time.Start), time.Start.Kind)) is not null;
        return regression with
        {
            Terms =
            [
                .. regression.Terms.Select(term => term.Dates.Any(IsStamp) ? term with { Dates = [.. term.Dates.Where(IsStamp)] } : term),
            ],
        };
    }

    private static ValueList<bool> NeverNegative(JsonCursor list, Graph graph)
    {
        var names = (list.IsNull ? [] : list.Items).Select(item => item.Text).ToHashSet();
        return names.Count == 0 ? []
            : names.IsSubsetOf(graph.Nodes) ? [.. graph.Nodes.Select(names.Contains)]
            : throw list.Wrong("a list of the model's nodes");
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
}
