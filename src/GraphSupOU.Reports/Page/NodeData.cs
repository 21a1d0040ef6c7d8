using System.Globalization;
using System.Text;
using System.Text.Json;

namespace GraphSupOU.Reports;

/// <summary>
/// What the page's script shows for each node, as JSON. The writer escapes every character that means something in HTML, so a node's
/// name cannot end the script element that holds it.
/// </summary>
internal static class NodeData
{
    /// <summary>The page rounds a forecast again, so it gets digits enough for that to give what rounding once would.</summary>
    private const int TableDigits = 9;

    /// <summary>The points of each curve, over all nodes. Six curves of this size stay below 5 MB.</summary>
    private const int MostPoints = 110_000;

    private const int MostEdges = 8000;

    /// <summary>The data, or null if there is no series.</summary>
    public static string? Of(Analysis analysis)
    {
        if ((analysis.Original ?? analysis.Series) is not { } series)
            return null;
        var points = Math.Clamp(MostPoints / series.Nodes.Count, 16, 600);
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream))
        {
            json.WriteStartObject();
            Texts(json, "nodes", series.Nodes);
            if (analysis.Graph is { Averaging.Count: > 0 } graph && graph.Nodes == series.Nodes)
                WriteMap(json, graph, analysis.SitesOf(graph));
            WriteHistory(json, series, points);
            if (analysis.Forecasts.FirstOrDefault(named => named.Forecast.Nodes.Any(series.Nodes.Contains)) is { } forecast)
                WriteForecast(json, forecast, series.Nodes, points);
            if (analysis.Records is { } records && records.Model.Distribution.Nodes == series.Nodes)
                WriteYears(json, records);
            json.WriteStartArray("facts");
            foreach (var (name, values, texts) in Facts(analysis, series))
            {
                json.WriteStartObject();
                json.WriteString("name", name);
                json.WritePropertyName("values");
                List(json, Numbers(values));
                Texts(json, "texts", texts);
                json.WriteEndObject();
            }
            json.WriteEndArray();
            json.WriteEndObject();
        }
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    /// <summary>One number for each node, by which the map can be coloured, and the same in words.</summary>
    private static IEnumerable<(string Name, double[] Values, IEnumerable<string> Texts)> Facts(Analysis analysis, TimeSeries series)
    {
        static string Shown(double value) => double.IsNaN(value) ? "none" : Wording.Number(value);
        var count = series.Nodes.Count;
        if (analysis.Forecasts is [var (_, forecast, _), ..])
        {
            var means = series.Nodes.Select(node => forecast[node]?.Point.Average() ?? double.NaN).ToArray();
            yield return ("Mean forecast", means, means.Select(Shown));
        }
        var levels = Work.Map(count, node => Vectors.MeanOfPresent(series.ByNode.RowSpan(node)));
        yield return ("Mean so far", levels, levels.Select(Shown));
        var gaps = Vectors.Create(count, node => 100.0 * series.Missing[node] / series.Rows);
        yield return (
            "Gaps, %",
            gaps,
            gaps.Select((share, node) => share == 0 ? "none" : Invariant($"{share:0.##}% ({series.Missing[node]:N0} values)"))
        );
        foreach (var fact in LongRunFacts.Of(analysis, series))
            yield return fact;
        if (analysis.LeadingMemory is { } memory && memory.Nodes == series.Nodes)
        {
            var own = memory.ByNode.Select(estimates => estimates[estimates.Count / 2]).ToArray();
            yield return (
                "Memory d, where 0 is short and 0.5 very long",
                [.. own.Select(each => each.D)],
                own.Select(each => Finding.Describe(each.D, each.Interval))
            );
        }
        if (analysis.Backtest is not { Models: [var ours, ..] } backtest || ours.Nodes.Count != count)
            yield break;
        foreach (var h in new[] { 0, backtest.Horizons.Count - 1 }.Distinct())
        {
            var rival = backtest.BestBaseline(h);
            string Score(BacktestScore node, int i) =>
                Invariant(
                    $"{node.Rmse[h]:G3}{(rival is null ? "" : Invariant($", against {rival.Nodes[i].Rmse[h]:G3} for {PlainNames.Of(rival.Name)}"))}; intervals held {100 * node.Coverage[h]:0}%"
                );
            yield return (
                $"Backtest error (RMSE), {Durations.Span(series.Time, backtest.Horizons[h])} ahead",
                [.. ours.Nodes.Select(node => node.Rmse[h])],
                ours.Nodes.Select(Score)
            );
        }
    }

    private static void WriteMap(Utf8JsonWriter json, Graph graph, ValueList<Site> sites)
    {
        var index = NodeNames.Index(graph.Nodes);
        var narrowing = sites[0].IsGeographic ? Math.Cos(sites.Average(site => site.Y) * Math.PI / 180) : 1;
        json.WriteStartObject("map");
        json.WriteBoolean("directed", graph.IsDirected);
        Rows(json, "sites", sites.Select(site => Numbers([narrowing * (site.X - sites[0].X), site.Y - sites[0].Y])));
        Rows(
            json,
            "edges",
            graph
                .Edges.OrderByDescending(edge => edge.Weight)
                .Take(MostEdges)
                .Select(edge => new double[] { index[edge.From], index[edge.To] })
        );
        json.WriteEndObject();
    }

    /// <summary>The whole record, as the mean and the missing share of each of some stretches.</summary>
    private static void WriteHistory(Utf8JsonWriter json, TimeSeries series, int points)
    {
        var step = (series.Rows - 1) / points + 1;
        Range[] stretches =
        [
            .. Enumerable.Range(0, (series.Rows - 1) / step + 1).Select(k => (k * step)..Math.Min((k + 1) * step, series.Rows)),
        ];
        json.WriteStartObject("history");
        json.WriteString("title", step == 1 ? "The whole record" : $"The whole record, as means over {Durations.Span(series.Time, step)}");
        Texts(json, "times", stretches.Select(rows => When(series.Time, rows.Start.Value, "row ", 1)));
        Rows(
            json,
            "values",
            Work.Map(series.Nodes.Count, i => Numbers(stretches.Select(rows => Vectors.MeanOfPresent(series.ByNode.RowSpan(i)[rows]))))
        );
        Rows(
            json,
            "gaps",
            Work.Map(series.Nodes.Count, node =>
                series.Missing[node] == 0
                    ? []
                    : Numbers(stretches.Select(rows => Math.Ceiling(100.0 * series.ByNode.RowSpan(node)[rows].Count(double.NaN) / step)))
            )
        );
        json.WriteEndObject();
    }

    /// <summary>A real year and a generated one of each node. Nodes share their labels where they share a year.</summary>
    private static void WriteYears(Utf8JsonWriter json, GeneratedRecords records)
    {
        var years = records.Pictures.Years.Take(records.Model.Distribution.Nodes.Count).ToArray();
        var (time, step) = (records.Time, years[0].Real.Step);
        TimeBlock[] stretches = [.. years.SelectMany(each => new[] { each.Real.Rows, each.Generated.Rows }).Distinct()];
        json.WriteStartObject("years");
        json.WriteString(
            "span", Durations.Span(time, stretches[0].Length) + (step > 1 ? $", as means over {Durations.Span(time, step)}" : ""));
        json.WriteStartArray("times");
        foreach (var rows in stretches)
            Texts(json, null, rows.Chunks(step).Select(some => When(time, some.Start, "row ", 1)));
        json.WriteEndArray();
        void Samples(string name, IEnumerable<SampleYear> samples)
        {
            json.WriteStartArray(name);
            foreach (var year in samples)
            {
                json.WriteStartObject();
                json.WriteNumber("times", Array.IndexOf(stretches, year.Rows));
                json.WritePropertyName("values");
                List(json, Numbers(year.Values));
                json.WriteEndObject();
            }
            json.WriteEndArray();
        }
        Samples("real", years.Select(each => each.Real));
        Samples("generated", years.Select(each => each.Generated));
        json.WriteEndObject();
    }

    private static void WriteForecast(Utf8JsonWriter json, NamedForecast named, ValueList<string> nodes, int points)
    {
        var (_, forecast, history) = named;
        var step = (forecast.Horizon - 1) / points + 1;
        int[] ahead = [.. Enumerable.Range(0, forecast.Horizon).Where(h => h % step == 0)];
        var count = Math.Min(Math.Min(Math.Max(3 * ahead.Length, 30), points), (history.Rows - 1) / step + 1);
        int[] past = [.. Enumerable.Range(0, count).Select(back => history.Rows - 1 - back * step).Reverse()];
        var fans = nodes.Select(node => forecast[node]).ToArray();
        json.WriteStartObject("forecast");
        json.WriteString("title", Invariant($"The latest values, and the forecast with its {100 * forecast.Level:0.#}% interval"));
        Texts(
            json,
            "times",
            [.. past.Select(row => When(history.Time, row, "", -history.Rows + 1)), .. ahead.Select(h => When(forecast.Time, h, "+", 1))]
        );
        json.WritePropertyName("horizons");
        List(json, [.. ahead.Select(h => h + 1.0)]);
        Rows(
            json,
            "past",
            nodes.Select(node => history.Column(node)).Select(own => Numbers(past.Select(row => own?[row] ?? double.NaN)))
        );
        Rows(json, "point", fans.Select(fan => Numbers(ahead.Select(h => fan?.Point[h] ?? double.NaN), TableDigits)));
        Rows(json, "lower", fans.Select(fan => Numbers(ahead.Select(h => fan?.Lower[h] ?? double.NaN), TableDigits)));
        Rows(json, "upper", fans.Select(fan => Numbers(ahead.Select(h => fan?.Upper[h] ?? double.NaN), TableDigits)));
        json.WriteEndObject();
    }

    /// <summary>A row's time; or with no timestamps, its number after a shift.</summary>
    private static string When(TimeAxis? time, int row, string prefix, int shift) =>
        time?.Format(row).Replace('T', ' ').Replace(":00:00", ":00") ?? Invariant($"{prefix}{row + shift}");

    /// <summary>Numbers with some digits beyond those that they all share, so that a small change on a high level is kept.</summary>
    private static double[] Numbers(IEnumerable<double> values, int digits = 5)
    {
        double[] all = [.. values];
        var known = Array.FindAll(all, double.IsFinite);
        var shared = known.Length > 1 ? Math.Log10(known.Max(Math.Abs) / (known.Max() - known.Min())) : double.PositiveInfinity;
        var format = Invariant($"G{Math.Min(digits + (shared > 0 ? Math.Floor(shared) : 0), 15)}");
        return Array.ConvertAll(
            all, value => double.Parse(value.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));
    }

    private static void Rows(Utf8JsonWriter json, string name, IEnumerable<double[]> rows)
    {
        json.WriteStartArray(name);
        foreach (var row in rows)
            List(json, row);
        json.WriteEndArray();
    }

    private static void List(Utf8JsonWriter json, double[] values)
    {
        json.WriteStartArray();
        foreach (var value in values)
            if (double.IsFinite(value))
                json.WriteNumberValue(value);
            else
                json.WriteNullValue();
        json.WriteEndArray();
    }

    private static void Texts(Utf8JsonWriter json, string? name, IEnumerable<string> texts)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartArray();
        foreach (var text in texts)
            json.WriteStringValue(text);
        json.WriteEndArray();
    }
}
