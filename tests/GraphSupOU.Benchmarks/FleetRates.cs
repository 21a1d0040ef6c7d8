using MathNet.Numerics.Statistics;

namespace GraphSupOU.Benchmarks;

/// <summary>The figures in docs/accuracy.md on wind and solar power, whose values have a capacity and nights.</summary>
internal static class FleetRates
{
    public static void Print()
    {
        Console.WriteLine("| Series | Table | Values at night | Values over the greatest ever seen |\n|---|---|---|---|");
        foreach (var name in new[] { "rts-fleet", "wind-and-solar" })
            PrintImpossible(name, OutlookRates.Read(name));
        PrintDecembers();
        PrintMonths();
    }

    private static TimeSeries Prepared(TimeSeries series) => series.SqrtIfSkewed().Bind(new CalendarSeasons().Remainder).OrThrow();

    private static TimeSeries Without(TimeSeries series, Func<DateTime, bool> isGap) =>
        series.With(Matrix.Create(series.Nodes.Count, series.Rows, (node, t) => isGap(series.Time.At(t).Value) ? double.NaN : series[t, node]));

    /// <summary>Night is any hour of a month in which a node has never given anything.</summary>
    private static void PrintImpossible(string name, TimeSeries series)
    {
        (int, int) Cell(int row) => (series.Time.At(row).Value.Month, series.Time.At(row).Value.Hour);
        var lit = Work.Map(series.Nodes.Count, node => Enumerable.Range(0, series.Rows).Where(t => series[t, node] > 0).Select(Cell).ToHashSet());
        void Count(string table, int firstRow, params Matrix[] all)
        {
            int Where(Func<double, int, int, bool> isWrong) =>
                all.Sum(values => Enumerable.Range(0, values.Rows).Sum(t => values.Row(t).Where((value, node) => isWrong(value, firstRow + t, node)).Count()));
            double[] greatest = [.. series.Nodes.Select(node => series.Column(node).Max())];
            Console.WriteLine(
                $"| `{name}` | {table} | {Where((value, row, node) => value != 0 && !lit[node].Contains(Cell(row)))} | {Where((value, _, node) => value > greatest[node])} |");
        }
        var rows = Prepared(series);
        var forecaster = new WhittleEstimator().Fit(rows).Bind(fit => fit.ToForecaster()).OrThrow();
        foreach (var horizon in new[] { 168, 8766 })
        {
            var forecast = forecaster.Forecast(rows, horizon, new() { Scenarios = 20 }).OrThrow();
            Count($"Forecasts and scenarios, {horizon} rows", series.Rows, [forecast.Point, forecast.Upper, .. forecast.Scenarios]);
        }
        var gappy = Without(series, time => time is { Day: >= 10 and < 17, Month: 3 or 12 });
        var filled = Prepared(gappy).Fill().OrThrow();
        Count("Fills", 0, gappy.FilledFrom(filled.Estimate.ByNode).Transpose(), gappy.FilledFrom(filled.Upper.ByNode).Transpose());
        Count("Records", 0, [.. series.Generate().OrThrow().All().Select(record => record.ToMatrix())]);
    }

    private static void PrintDecembers()
    {
        foreach (var (name, node, years) in new[] { ("wind-and-solar", "solar", Enumerable.Range(2006, 7)), ("rts-fleet", "319_PV_1", [2020]) })
        {
            var series = OutlookRates.Read(name);
            double Ratio(int year)
            {
                bool IsHidden(DateTime time) => time is { Month: 12, Day: >= 5 and < 19 } && time.Year == year;
                double Energy(TimeSeries values) => values.Column(node).Where((_, t) => IsHidden(series.Time.At(t).Value)).Sum();
                return Energy(Prepared(Without(series, IsHidden)).Fill().OrThrow().Estimate) / Energy(series);
            }
            double[] ratios = [.. years.Select(Ratio)];
            Console.WriteLine($"\n`{name}`: a December fortnight is filled with {ratios.Median():0.00} of its energy ({ratios.Min():0.00} to {ratios.Max():0.00}).");
        }
    }

    private static void PrintMonths()
    {
        var series = OutlookRates.Read("rts-fleet");
        var records = series.Generate(new() { Records = 50, Totals = [new("all")] }).OrThrow();
        var all = records.All().ToArray();
        var months = Enumerable.Range(0, series.Rows).GroupBy(t => series.Time.At(t).Value.Month).ToArray();
        foreach (var kind in new[] { "PV", "WIND" })
        {
            double[] ratios =
            [
                .. from node in series.Nodes.Index()
                   where node.Item.Contains(kind)
                   from month in months
                   select all.Average(record => month.Average(t => record[t, node.Index])) / month.Average(t => series[t, node.Index]),
            ];
            Console.WriteLine($"\nMonthly means of records over the real ones, {kind}: {ratios.Min():0.00} to {ratios.Max():0.00}. The check says {records.Verdict}.");
        }
    }
}
