using System.Text.Json.Nodes;

namespace GraphSupOU.Pipelines;

/// <summary>Outlooks and generated records as tables, each in CSV and Parquet, and as parts of result.json.</summary>
internal static class LongRunOutput
{
    public static string[] OutlookFiles { get; } = Twins("outlook", "means", "trends");

    /// <summary>The files of generated records that are written only if they are asked for.</summary>
    public static string[] RecordExtras { get; } = Twins("storage", "spells");

    public static string[] RecordFiles(GenerateOptions options) =>
        Twins(["records", "lows", .. options.Storage is [] ? [] : (string[])["storage"], .. options.Thresholds is []
            ? []
            : (string[])["spells"]]);

    /// <summary>
    /// About the size of records.csv and its twin. Generated values have as many digits as the real ones, which are sampled.
    /// </summary>
    public static double Bytes(TimeSeries like, int columns, int records, int rows)
    {
        const int Samples = 1000, InParquet = 5, OfLabels = 24;
        var cells = like.ByNode.Data;
        var inText = Enumerable.Range(0, Samples).Select(k => cells[(long)k * cells.Length / Samples])
            .Average(value => Invariant($"{value},").Length);
        return (double)records * rows * (OfLabels + columns * (inText + InParquet));
    }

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
    public static IEnumerable<OutputFile> Files(GeneratedRecords records, string[] paths) =>
        paths.Select(path => Path.GetFileNameWithoutExtension(path) switch
        {
            "lows" => OutputFile.Of(path, () => Lows(records.Lows)),
            "spells" => OutputFile.Of(path, () => Spells(records.Spells)),
            "storage" => OutputFile.Of(path, () => Storage(records.Storage)),
            _ => new OutputFile(path, stream => OutputTable.Write(Records(records), stream, path)),
        });

    public static JsonObject ToJson(Outlook outlook, TimeAxis? time)
    {
        var trend = outlook.Subject!.Trend.Answer(time, isTransformed: false);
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
            ["yearStart"] = records.YearStart,
            ["yearStartAbove"] = records.YearStartAbove,
            ["verdict"] = Json.Word(records.Verdict),
            ["check"] = Json.List(records.Likeness, likeness => new JsonObject
            {
                ["statistic"] = likeness.Name,
                ["real"] = Json.List(likeness.Real, value => Json.Of(value)),
                ["generated"] = Json.List(likeness.Generated, value => Json.Of(value)),
                ["totals"] = Json.List(likeness.Totals, total => new JsonObject
                {
                    ["name"] = total.Name,
                    ["real"] = Json.Of(total.Real),
                    ["generated"] = Json.Of(total.Generated),
                    ["unlike"] = total.IsUnlike,
                }),
                ["unlike"] = Json.Of(likeness.Unlike),
            }),
        };

    public static JsonObject ToJson(SiteModel sites) =>
        new()
        {
            ["means"] = Json.List(sites.Means, mean => new JsonObject
            {
                ["site"] = mean.Site.Node,
                ["mean"] = mean.Value,
                ["interval"] = Json.Of([mean.Interval.Lower, mean.Interval.Upper]),
            }),
            ["leftOut"] = Json.List(sites.Scores, score => new JsonObject
            {
                ["node"] = score.Node,
                ["rmse"] = Json.Of(score.Rmse),
                ["nearestRmse"] = Json.Of(score.NearestRmse),
                ["coverage"] = Json.Of(score.Coverage),
                ["mean"] = score.Mean,
                ["estimate"] = score.Estimate.Value,
                ["interval"] = Json.Of([score.Estimate.Interval.Lower, score.Estimate.Interval.Upper]),
            }),
        };

    public static OutputColumn[] Thresholds(Threshold[] rows) =>
        [new TextColumn("side", [.. rows.Select(row => Json.Word(row.Side))]),
            new NumberColumn("threshold", rows.Select(row => row.Value))];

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
            new NumberColumn("sum", rows.Select(row =>
                outlook.Unseen[row.name.Index].Any
                    ? double.NaN
                    : row.span.Rows * row.span.Quantiles[row.name.Index, row.probability.Index])),
        ]);
    }

    private static OutputTable Lows(ValueList<Low> lows) =>
        new([
            new TextColumn("node", [.. lows.Select(low => low.Name)]),
            new TextColumn("window", [.. lows.Select(low => low.Window.ToString())]),
            new WholeColumn("years", [.. lows.Select(low => low.Years)]),
            .. Estimates("value", lows.Select(low => (low.Value, low.Interval))),
        ]);

    private static OutputTable Spells(ValueList<SpellFigure> spells) =>
        new([
            new TextColumn("node", [.. spells.Select(each => each.Name)]),
            .. Thresholds([.. spells.Select(each => each.Threshold)]),
            new TextColumn("statistic", [.. spells.Select(each => Json.Word(each.Statistic))]),
            new WholeColumn("years", [.. spells.Select(each => each.Years)]),
            .. Estimates("value", spells.Select(each => (each.Value, each.Interval))),
            new NumberColumn("observed", spells.Select(each => each.Observed)),
        ]);

    private static OutputTable Storage(ValueList<Storage> storage) =>
        new([
            new TextColumn("node", [.. storage.Select(each => each.Name)]),
            new NumberColumn("draft", storage.Select(each => each.Draft)),
            new NumberColumn("quantile", storage.Select(each => each.Probability)),
            new NumberColumn("value", storage.Select(each => each.Value)),
            new NumberColumn("observed", storage.Select(each => each.Observed)),
        ]);

    /// <summary>
    /// Records count from 1, and so do their rows if there are no timestamps. Short ones share a table, since Parquet holds on to a
    /// description of each table until the file ends.
    /// </summary>
    private static IEnumerable<OutputTable> Records(GeneratedRecords records)
    {
        var done = 0;
        foreach (var some in records.Batches())
        {
            Work.Report("writing records", done, records.Count);
            int[] rows = [.. some.SelectMany(_ => Enumerable.Range(0, records.Rows))];
            yield return OutputTable.Of(
                records.Nodes,
                some is [var only] ? only.ByNode : Matrix.Beside([.. some.Select(record => record.ByNode.View)]),
                new WholeColumn(
                    "record", [.. Enumerable.Range(done + 1, some.Length).SelectMany(number => Enumerable.Repeat(number, records.Rows))]),
                records.Time is { } time
                    ? new StampColumn("time", time, rows)
                    : new WholeColumn("time", Array.ConvertAll(rows, row => row + 1))
            );
            done += some.Length;
        }
    }
}
