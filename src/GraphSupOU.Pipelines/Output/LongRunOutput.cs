using System.Text.Json.Nodes;

namespace GraphSupOU.Pipelines;

/// <summary>Outlooks and generated records as tables, each in CSV and Parquet, and as parts of result.json.</summary>
internal static class LongRunOutput
{
    public static string[] OutlookFiles { get; } = Twins("outlook", "means", "trends");

    public static string[] RecordFiles { get; } = Twins("records", "lows");

    public static IEnumerable<OutputFile> Files(Outlook outlook) =>
        OutlookFiles.Select(path => OutputFile.Of(path, () => Path.GetFileNameWithoutExtension(path) switch
                {
                    "outlook" => Quantiles(outlook),
                    "means" => new([
                        new TextColumn("node", [.. outlook.Names]),
                        new NumberColumn("observed", outlook.Means.Select(each => each.Observed)),
                        .. Estimates("mean", outlook.Means.Select(each => (each.Mean, each.Interval))),
                    ]),
                    _ => new([
                        new TextColumn("node", [.. outlook.Names]),
                        .. Estimates("slope", outlook.Trends.Select(each => (each.Slope, each.Interval))),
                    ]),
                }));

    /// <summary>The records are made anew for each file, and written as they are made.</summary>
    public static IEnumerable<OutputFile> Files(GeneratedRecords records) =>
        RecordFiles.Select(path =>
            path.StartsWith("lows", StringComparison.Ordinal)
                ? OutputFile.Of(path, () => Lows(records.Lows))
                : new OutputFile(path, stream =>
                    OutputTable.Write(records.All().Select((record, index) => Record(record, index, records.Count)), stream, path)
                )
        );

    public static JsonObject ToJson(Outlook outlook, TimeAxis? time)
    {
        var trend = TrendFinding.Of(outlook.LeadingTrend!, time, isTransformed: false);
        return new()
        {
            ["names"] = Json.Of(outlook.Names),
            ["probabilities"] = Json.Of(outlook.Probabilities),
            ["periods"] = Json.Of(outlook.Periods),
            ["spans"] = Json.List(outlook.Spans, span => new JsonObject
            {
                ["span"] = span.Span.ToString(),
                ["rows"] = span.Rows,
                ["quantiles"] = Json.Of(span.Quantiles),
                ["backtest"] = Json.List(span.Scores, score => new JsonObject
                {
                    ["model"] = score.Model,
                    ["coverage"] = score.Coverage,
                    ["relativeCrps"] = Json.Of(score.RelativeCrps),
                    ["count"] = score.Count,
                }),
            }),
            ["trend"] = new JsonObject
            {
                ["verdict"] = Json.Word(trend.Verdict),
                ["summary"] = trend.Summary,
                ["pValue"] = Json.Of(trend.PValue),
            },
        };
    }

    public static JsonObject ToJson(GeneratedRecords records) =>
        new()
        {
            ["count"] = records.Count,
            ["rows"] = records.Rows,
            ["check"] = Json.List(records.Likeness, likeness => new JsonObject
            {
                ["statistic"] = likeness.Name,
                ["real"] = Json.List(likeness.Real, value => Json.Of(value)),
                ["generated"] = Json.List(likeness.Generated, value => Json.Of(value)),
                ["unlike"] = Json.Of(likeness.Unlike),
            }),
        };

    private static string[] Twins(params string[] stems) => [.. stems.SelectMany(stem => new[] { $"{stem}.csv", $"{stem}.parquet" })];

    private static NumberColumn[] Estimates(string name, IEnumerable<(double Value, Interval Interval)> estimates) =>
        [
            new(name, estimates.Select(each => each.Value)),
            new("lower", estimates.Select(each => each.Interval.Lower)),
            new("upper", estimates.Select(each => each.Interval.Upper)),
        ];

    private static OutputTable Quantiles(Outlook outlook)
    {
        var rows = (
            from name in outlook.Names.Index()
            from span in outlook.Spans
            from probability in outlook.Probabilities.Index()
            select (name, span, probability)
        ).ToArray();
        return new([
            new TextColumn("node", [.. rows.Select(row => row.name.Item)]),
            new TextColumn("span", [.. rows.Select(row => row.span.Span.ToString())]),
            new WholeColumn("rows", [.. rows.Select(row => row.span.Rows)]),
            new NumberColumn("quantile", rows.Select(row => row.probability.Item)),
            new NumberColumn("value", rows.Select(row => row.span.Quantiles[row.name.Index, row.probability.Index])),
        ]);
    }

    private static OutputTable Lows(ValueList<Low> lows) =>
        new([
            new TextColumn("node", [.. lows.Select(low => low.Name)]),
            new TextColumn("window", [.. lows.Select(low => low.Window.ToString())]),
            new WholeColumn("years", [.. lows.Select(low => low.Years)]),
            .. Estimates("value", lows.Select(low => (low.Value, low.Interval))),
        ]);

    /// <summary>Records count from 1, and so do their rows if there are no timestamps.</summary>
    private static OutputTable Record(TimeSeries record, int index, int count)
    {
        Work.Report("writing records", index, count);
        return OutputTable.Of(
            record.Nodes,
            record.ByNode,
            new WholeColumn("record", [.. Enumerable.Repeat(index + 1, record.Rows)]),
            record.Time is { } time
                ? new StampColumn("time", time, [.. Enumerable.Range(0, record.Rows)])
                : new WholeColumn("time", [.. Enumerable.Range(1, record.Rows)])
        );
    }
}
