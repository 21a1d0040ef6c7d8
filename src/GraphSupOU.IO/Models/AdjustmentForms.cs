using System.Text.Json.Nodes;

namespace GraphSupOU.IO;

/// <summary>How each kind of adjustment is saved and read back.</summary>
internal static class AdjustmentForms
{
    /// <summary>A prediction rests on the last few hundred rows, so that is all that is kept of a very large trend.</summary>
    private const int FewestTrendRows = 600;
    private const int MostTrendCells = 200_000;

    /// <summary>Every kind. A test checks that no adjustment is missing.</summary>
    public static ValueList<AdjustmentForm> All { get; } =
    [
        .. Transformation.All.Select(function => new AdjustmentForm(
            function.Name,
            typeof(Transformation),
            given => given == function ? [] : null,
            (_, _, _) => function
        )),
        AdjustmentForm.Of<Standardisation>(
            "standardise",
            scaling => new() { ["means"] = Json.Of(scaling.Means), ["scales"] = Json.Of(scaling.Scales) },
            (item, nodes, _) => new(item["means"].Numbers(nodes), item["scales"].Numbers(nodes))
        ),
        AdjustmentForm.Of<Season>("season", season => new() { ["profile"] = Json.Of(season.Profile) }, ReadSeason),
        AdjustmentForm.Of<HarmonicSeason>(
            "harmonics",
            waves => new() { ["frequencies"] = Json.Of(waves.Frequencies), ["coefficients"] = Json.Of(waves.Coefficients) },
            ReadWaves
        ),
        AdjustmentForm.Of<Trend>("trend", WriteTrend, (item, nodes, _) =>
            new(item["levels"].ToMatrix(nodes), item["firstRow"].Whole(0, int.MaxValue))
        ),
        AdjustmentForm.Of<ShiftingDay>(
            "shifting-day",
            shifts => new() { ["daily"] = Json.Of(shifts.Daily), ["yearly"] = Json.Of(shifts.Yearly),
                ["coefficients"] = Json.Of(shifts.Coefficients) },
            ReadShifts
        ),
        AdjustmentForm.Of<DriftingLevel>(
            "drift",
            drift => new() { ["spacing"] = drift.Spacing, ["levels"] = Json.Of(drift.Levels), ["errors"] = Json.Of(drift.Errors) },
            (item, nodes, _) => new(
                item["spacing"].Number > 0 ? item["spacing"].Number : throw item["spacing"].Wrong("above 0"),
                item["levels"].ToMatrix(nodes, DriftingLevel.Knots),
                item["errors"].ToMatrix(nodes, DriftingLevel.Knots)
            )
        ),
        AdjustmentForm.Of<Regression>("regression", RegressionJson.Of, RegressionJson.Read),
    ];

    public static JsonObject Write(Adjustment adjustment)
    {
        var (kind, fields) = All.Select(form => (form.Kind, Fields: form.Write(adjustment))).First(written => written.Fields is not null);
        fields!.Insert(0, "kind", kind);
        return fields;
    }

    public static Adjustment Read(JsonCursor item, int nodes, TimeAxis? time) =>
        All.FirstOrDefault(form => form.Kind == item["kind"].Text)?.Read(item, nodes, time)
        ?? throw item["kind"].Wrong("a known adjustment");

    private static Season ReadSeason(JsonCursor item, int nodes, TimeAxis? time)
    {
        var profile = item["profile"].ToMatrix(nodes);
        return new(profile) { Clock = Cycle.Of(profile.Columns, time).Clock };
    }

    private static HarmonicSeason ReadWaves(JsonCursor item, int nodes, TimeAxis? time)
    {
        var frequencies = item["frequencies"].Numbers();
        return new(frequencies, item["coefficients"].ToMatrix(nodes, 2 * frequencies.Count + 1)) { Clock = LocalClock.Of(time) };
    }

    private static ShiftingDay ReadShifts(JsonCursor item, int nodes, TimeAxis? time)
    {
        var (daily, yearly) = (item["daily"].Numbers(), item["yearly"].Numbers());
        return new(daily, yearly, item["coefficients"].ToMatrix(nodes, 4 * daily.Count * yearly.Count), LocalClock.Of(time));
    }

    private static JsonObject WriteTrend(Trend trend)
    {
        var kept = Math.Min(trend.Levels.Columns, Math.Max(FewestTrendRows, MostTrendCells / trend.Levels.Rows));
        var dropped = trend.Levels.Columns - kept;
        return new()
        {
            ["firstRow"] = trend.FirstRow + dropped,
            ["levels"] = Json.Of(trend.Levels.View.ColumnRange(dropped, kept).ToMatrix()),
        };
    }
}

/// <summary>The saved form of one kind of adjustment.</summary>
/// <param name="Kind">Its name in the file.</param>
/// <param name="Type">Its type.</param>
/// <param name="Write">An adjustment's fields, or null if it is of another kind.</param>
/// <param name="Read">The adjustment at a place in the file, for a number of nodes and the timestamps of the training series.</param>
internal sealed record AdjustmentForm(
    string Kind,
    Type Type,
    Func<Adjustment, JsonObject?> Write,
    Func<JsonCursor, int, TimeAxis?, Adjustment> Read
)
{
    public static AdjustmentForm Of<T>(string kind, Func<T, JsonObject> write, Func<JsonCursor, int, TimeAxis?, T> read)
        where T : Adjustment => new(kind, typeof(T), adjustment => adjustment is T own ? write(own) : null, read);
}
