namespace GraphSupOU.Functional.Tests;

/// <summary>The numbers behind every command, with the nodes in a given order and the data's unit taken out.</summary>
internal sealed class EveryAnswer(TimeSeries series, Graph graph, ValueList<string> nodes, double unit = 1)
{
    /// <summary>Monthly flows with a season, a slow swing and skew. The first node starts late, and the second has scattered gaps.</summary>
    public static TimeSeries Flows(Graph graph, int rows, int seed, bool hasGaps)
    {
        var (size, random) = (graph.Nodes.Count, new Random(seed));
        var (own, slow) = (Samples.Autoregression(rows, size, 0.6, seed), Samples.Autoregression(rows, 1, 0.95, seed + 1));
        double Around(int t, int node) => Enumerable.Range(0, size).Sum(other => graph.Adjacency[other, node] * own[Math.Max(t - 1, 0), other]);
        double Flow(int t, int node) =>
            hasGaps && ((node == 0 && 5 * t < 3 * rows) || (node == 1 && random.Next(8) == 0) || t % 97 is 50 or 51)
                ? double.NaN
                : (2 + node) * Math.Exp(0.2 * own[t, node] + 0.08 * Around(t, node) + 0.05 * slow[t, 0] + 0.5 * double.SinPi(t / 6.0 + 0.1 * slow[t, 0]));
        return TimeSeries.Create(graph.Nodes, Matrix.Create(rows, size, Flow), time: TimeAxis.Create(new(1980, 1, 1), TimeUnit.Months).OrThrow()).OrThrow();
    }

    public IEnumerable<(string Name, double[] Values)> Fit()
    {
        var rest = new CalendarSeasons().Remainder(series).OrThrow();
        var fit = Estimator.For(graph).Fit(rest, graph).OrThrow();
        yield return ("estimates", [.. fit.Estimates.Where(each => each.Name != "noise").SelectMany(each => new[] { each.Value, each.Interval?.Lower ?? 0, each.Interval?.Upper ?? 0 })]);
        yield return ("findings", [.. fit.Findings.SelectMany(each => new[] { (int)each.Verdict, each.PValue ?? 0 })]);
        yield return ("evidence", [fit.Evidence.Shuffles?.Score ?? 0, fit.Evidence.Shuffles?.TogetherPValue ?? 0, .. fit.Evidence.Spreads.SelectMany(each => new[] { each.Seen, each.Fitted, each.Error })]);
        var shock = ShockLife.Of(rest, graph).OrThrow();
        yield return ("shock", [.. shock.Own, .. shock.Neighbour, .. shock.NeighbourErrors]);
        var forecaster = fit.ToForecaster(rest, new() { Intervals = IntervalKind.Adaptive }).OrThrow();
        var forecast = forecaster.Forecast(series, 6, new() { Scenarios = 2 }).OrThrow();
        yield return ("forecast", [.. new[] { forecast.Point, forecast.Lower, forecast.Upper }.SelectMany(InOrder)]);
        yield return ("scenarios", [.. forecast.Scenarios.SelectMany(InOrder)]);
        yield return ("long scenarios", [.. forecaster.Forecast(series, 24, new() { Scenarios = 2 }).OrThrow().Scenarios.SelectMany(InOrder)]);
    }

    public IEnumerable<(string Name, double[] Values)> Backtest()
    {
        var backtest = Functional.Backtest.Run(series, new([1, 3]), train =>
            from rest in new CalendarSeasons().Remainder(train)
            from fit in Estimator.For(graph).Fit(rest, graph)
            from forecaster in fit.ToForecaster(rest)
            select forecaster).OrThrow();
        yield return ("backtest", Unitless(backtest.Models.SelectMany(model => model.Rmse.Concat(model.Crps))));
    }

    public IEnumerable<(string Name, double[] Values)> Fill()
    {
        var filled = new CalendarSeasons().Remainder(series).Bind(rest => rest.Fill(graph)).OrThrow();
        yield return ("fill", [.. new[] { filled.Estimate, filled.Lower, filled.Upper }.SelectMany(each => InOrder(each.ToMatrix()))]);
    }

    public IEnumerable<(string Name, double[] Values)> Outlook()
    {
        var outlook = series.Outlook(new() { Spans = [TimeLength.Years(1), TimeLength.Years(5)], Totals = [new("all")], Backtest = true }, graph).OrThrow();
        int[] places = [.. nodes.Append("all").Select(name => outlook.Names.Span.IndexOf(name))];
        yield return ("outlook", Unitless(outlook.Spans.SelectMany(span => places.SelectMany(span.Quantiles.Row).Concat(span.Leading.ShortMemory))));
        yield return ("means", Unitless(places.Select(k => outlook.Means[k]).SelectMany(each => new[] { each.Mean, each.Interval.Lower, each.Interval.Upper })));
        yield return ("trends", [.. places.Select(k => outlook.Trends[k]).SelectMany(each => new[] { each.Slope / unit, each.Interval.Upper / unit, each.PValue })]);
        yield return ("outlook scores", [.. outlook.Spans.SelectMany(span => span.Scores).SelectMany(each => new[] { each.Coverage, each.RelativeCrps })]);
    }

    public IEnumerable<(string Name, double[] Values)> Generate()
    {
        var records = series.Generate(new() { Records = 1, Lows = [TimeLength.Months(3)], Storage = [0.8] }, graph).OrThrow();
        yield return ("record", InOrder(records.Record(0).ToMatrix()));
        yield return ("lows", Unitless(nodes.SelectMany(node => records.Lows.Where(low => low.Name == node)).SelectMany(low => new[] { low.Value, low.Interval.Lower, low.Interval.Upper })));
        yield return ("storage", Unitless(nodes.SelectMany(node => records.Storage.Where(each => each.Name == node)).SelectMany(each => new[] { each.Value, each.Observed })));
        yield return ("check", [.. records.Likeness.SelectMany(each => nodes.Select(node => series.Nodes.Span.IndexOf(node)).Select(k => each.Generated[k] / each.Real[k]))]);
        var pictures = records.Pictures;
        yield return ("pictures", [.. Unitless(pictures.Seasonal.Generated.Data), .. pictures.Spreads.Select(each => each.Generated), .. Unitless(pictures.Years.Single(each => each.Name == nodes[^1]).Real.Values)]);
    }

    private double[] InOrder(Matrix byRow) => Unitless(nodes.SelectMany(node => byRow.Column(series.Nodes.Span.IndexOf(node))));

    private double[] Unitless(IEnumerable<double> values) => [.. values.Select(value => value / unit)];
}
