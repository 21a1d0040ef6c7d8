using LanguageExt;
using MathNet.Numerics.Statistics;

namespace GraphSupOU.Benchmarks;

/// <summary>The figures in docs/accuracy.md on sites. Each node in turn is taken out of the data and asked for as a site.</summary>
internal static class SiteRates
{
    private static readonly (string Name, MadeUpField Field)[] Fields =
    [
        ("Rough", new(0.5, false, 0.05, 0.3)),
        ("Smooth", new(0.3, true, 0.01, 0.5)),
        ("Noisy, with unlike means", new(0.2, false, 0.4, 1)),
    ];

    public static void Print(string part, int paths)
    {
        Console.WriteLine("| Series | Nodes | RMSE | Of inverse distances | Of kriging | Values covered, % | Means covered, % |\n|---|---|---|---|---|---|---|");
        var real = Array.ConvertAll(["irish-wind", "uk-rain"], name =>
            (Name: $"`{name}`", Series: OutlookRates.Read(name), Places: GraphFile.ReadSites(Repository.Data($"{name}/nodes.csv")).OrThrow().Value));
        foreach (var (name, series, places) in real)
            PrintRow(name, series.Nodes.Count, [.. series.Nodes.Select(node => Score(series, places, node))]);
        foreach (var (name, field) in part is "all" or "simulated" ? Fields : [])
            foreach (var nodes in new[] { 10, 30 })
                PrintRow(name, nodes, Work.Map(paths, seed => field.Draw(nodes + 1, 500, seed) is var (series, places) ? Score(series, places, "1") : null));
        if (part is not ("all" or "answers"))
            return;

        Console.WriteLine("\n| Series | Spread over the mean | Correlation after one row | Spread of yearly means | Lows covered, % | Spells covered, % | Forecasts covered, % | Next year in its 80% range, % |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        foreach (var (name, series, places) in real)
        {
            var each = series.Nodes.Select(node => Answers(series, places, node)).ToArray();
            string[] cells = [.. Enumerable.Range(0, 7).Select(k => k < 3 ? $"{each.Select(own => own[k]).Median():0.00}" : $"{100 * each.Average(own => own[k]):0}")];
            Console.WriteLine($"| {name} | {string.Join(" | ", cells)} |");
        }
    }

    private static void PrintRow(string name, int nodes, double[][] scores)
    {
        var kept = scores.Where(each => each is not null).ToArray();
        double Mean(int k) => kept.Average(each => each[k]);
        var refused = kept.Length < scores.Length ? $" {scores.Length - kept.Length} of {scores.Length} were refused." : "";
        Console.WriteLine($"| {name} | {nodes} | {Math.Sqrt(Mean(0)):G4} | {Math.Sqrt(Mean(1)):G4} | {Math.Sqrt(Mean(2)):G4} | {100 * Mean(3):0.0} | {100 * Mean(4):0} |{refused}");
    }

    private static (TimeSeries Others, Graph Graph, Fin<SiteModel> Sites) Without(TimeSeries series, ValueList<Site> places, string node)
    {
        var others = series.WithNodes([.. series.Nodes.Except([node])]);
        var graph = Graph.Isolated(others.Nodes).Bind(plain => plain.WithSites(places)).OrThrow();
        return (others, graph, SiteModel.Fit(others, graph, [places.First(place => place.Node == node)]));
    }

    private static double Inside(double value, Interval interval) => interval.Lower <= value && value <= interval.Upper ? 1 : 0;

    /// <summary>The three mean squared errors, and the two coverages; or null if the site is refused.</summary>
    private static double[] Score(TimeSeries series, ValueList<Site> places, string node)
    {
        var (others, graph, fitted) = Without(series, places, node);
        if (fitted.IsFail)
            return null;
        var filled = others.Fill(graph, new() { Sites = fitted.OrThrow() }).OrThrow();
        var (truth, whole) = (series.Column(node), filled.Estimate.WithNodes(others.Nodes).ByNode);
        double MeanOf(Func<int, double> score) => Enumerable.Range(0, series.Rows).Where(t => !double.IsNaN(truth[t])).Average(score);
        double Loss(IReadOnlyList<double> estimates) => MeanOf(t => Math.Pow(estimates[t] - truth[t], 2));
        var kriging = Kriging.Fit(graph.Sites, [.. Enumerable.Range(0, whole.Rows)], whole);
        double[] With(double share) => (kriging with { InverseShare = share }).At(fitted.OrThrow().Means[0].Site).Estimate(whole);
        var (lower, upper) = (filled.Lower.Column(node), filled.Upper.Column(node));
        return
        [
            Loss(filled.Estimate.Column(node)),
            Loss(With(1)),
            Loss(With(0)),
            MeanOf(t => Inside(truth[t], new(lower[t], upper[t]))),
            Inside(MeanOf(t => truth[t]), fitted.OrThrow().Means[0].Interval),
        ];
    }

    /// <summary>Three statistics of a site's records over the node's real ones, and the coverage of the node's own answers by the site's intervals.</summary>
    private static double[] Answers(TimeSeries series, ValueList<Site> places, string node)
    {
        const int Origins = 3;
        var (others, graph, fitted) = Without(series, places, node);
        double[] truth = [.. series.Column(node).Where(double.IsFinite)];
        var year = (int)Math.Round(Durations.DaysInYear / series.Time.DaysPerRow());
        var asked = new GenerateOptions { Records = 20, Thresholds = [new(Side.Below, truth.Quantile(0.1)), new(Side.Above, truth.Quantile(0.9))] };
        var (own, site) = (series.Generate(asked).OrThrow(), others.Generate(asked with { Sites = fitted.OrThrow() }, graph).OrThrow());
        double Ratio(Func<double[], double> statistic) => site.All().Select(record => statistic([.. record.Column(node)])).Median() / statistic(truth);
        var held = Work.Map(Origins, k =>
        {
            var end = series.Rows - (k + 2) * year - 37 * k;
            var (past, _, sites) = Without(series.Slice(0, end).OrThrow(), places, node);
            var rows = past.SqrtIfSkewed().Bind(new CalendarSeasons().Remainder).OrThrow();
            var fan = new WhittleEstimator().Fit(rows).Bind(fit => fit.ToForecaster())
                .Bind(model => model.Forecast(rows, 24, new() { Sites = sites.OrThrow() })).OrThrow()[node];
            var outlook = past.Outlook(new() { Sites = sites.OrThrow() }).OrThrow();
            var next = series.Column(node).Skip(end).ToArray();
            return (
                Forecasts: Enumerable.Range(0, 24).Where(h => !double.IsNaN(next[h])).Average(h => (double?)Inside(next[h], new(fan.Lower[h], fan.Upper[h]))),
                Year: Inside(Vectors.MeanOfPresent(next.AsSpan(0, year)), new(outlook.Quantile(node, 0.1).Value, outlook.Quantile(node, 0.9).Value)));
        });
        return
        [
            Ratio(values => values.StandardDeviation() / values.Mean()),
            Ratio(values => Correlation.Pearson(values[1..], values[..^1])),
            Ratio(values => values.Chunk(year).Where(rows => rows.Length == year).Select(Enumerable.Average).StandardDeviation()),
            own.Lows.Where(low => low.Name == node).Zip(site.Lows.Where(low => low.Name == node), (real, low) => Inside(real.Value, low.Interval)).Average(),
            own.Spells.Where(each => each.Name == node).Zip(site.Spells.Where(each => each.Name == node), (real, each) => Inside(real.Value, each.Interval)).Average(),
            held.Average(each => each.Forecasts).Value,
            held.Average(each => each.Year),
        ];
    }
}
