namespace GraphSupOU.Benchmarks;

/// <summary>The tables on outlooks in docs/accuracy.md.</summary>
internal static class OutlookRates
{
    private static readonly (string Name, Func<double, double> Transform, int[] Years, int Kept)[] Sets =
    [
        ("irish-wind", Math.Sqrt, [1], 365),
        ("danube-discharge", Math.Log, [1, 5], 365),
        ("colorado-flow", Math.Log, [1, 10], 120),
        ("uk-rain", Math.Sqrt, [1, 10], 120),
    ];

    public static void Print(string part, int paths)
    {
        if (part is "real" or "all")
            PrintReal();
        if (part is "losses" or "all")
            OutlookLosses.PrintLosses();
        if (part is "scenarios" or "all")
            OutlookLosses.PrintAgreement();
        if (part is "short" or "all")
            PrintShortRecords();
        if (part is "simulated" or "all")
            PrintSimulated(paths);
    }

    public static TimeSeries Read(string name) => SeriesFile.Read(Repository.Data($"{name}/series.csv")).OrThrow().Value;

    /// <summary>A series after a transform, as if those were its units, at the nodes where the transform is finite.</summary>
    private static TimeSeries Transformed(TimeSeries series, Func<double, double> transform)
    {
        var kept = series.WithNodes([
            .. series.Nodes.Where(node => series.Column(node).All(value => double.IsNaN(value) || double.IsFinite(transform(value)))),
        ]);
        return kept.With(new Matrix(kept.Nodes.Count, kept.Rows, Array.ConvertAll(kept.ByNode.Data, value => transform(value))));
    }

    private static void PrintReal()
    {
        Console.WriteLine(
            "\n| Series, years | Ours: coverage, CRPS | Autoregression: coverage | Past spans: coverage, CRPS | Ours, after a transform |\n|---|---|---|---|---|"
        );
        var all = new List<(ValueList<OutlookScore> Own, OutlookScore Transformed)>();
        static string Both(OutlookScore score) => $"{100 * score.Coverage:0}%, {score.RelativeCrps:0.00}";
        foreach (var (name, transform, spans, _) in Sets)
        {
            var options = new OutlookOptions { Spans = [.. spans.Select(TimeLength.Years)], Backtest = true };
            var (own, transformed) = (Read(name).Outlook(options).OrThrow(), Transformed(Read(name), transform).Outlook(options).OrThrow());
            foreach (var (k, years) in spans.Index())
            {
                var scores = own.Spans[k].Scores;
                all.Add((scores, transformed.Spans[k].Scores[0]));
                Console.WriteLine(
                    $"| {name}, {years} | {Both(scores[0])} | {100 * scores[1].Coverage:0}% | {Both(scores[2])} | {Both(all[^1].Transformed)} |"
                );
            }
        }
        static string Mean(IEnumerable<OutlookScore> scores) =>
            $"{100 * scores.Average(score => score.Coverage):0}%, {Math.Exp(scores.Average(score => Math.Log(score.RelativeCrps))):0.000}";
        Console.WriteLine(
            $"| Mean | {Mean(all.Select(each => each.Own[0]))} | {100 * all.Average(each => each.Own[1].Coverage):0}% | {Mean(all.Select(each => each.Own[2]))} | {Mean(all.Select(each => each.Transformed))} |"
        );
    }

    /// <summary>
    /// Each node in turn keeps one short stretch, at so many places that there are about 120 cases of days or 300 of months.
    /// </summary>
    private static void PrintShortRecords()
    {
        Console.WriteLine(
            "\n| Series, rows seen | RMSE over that of the node's own mean; 95% coverage | The same, after a transform |\n|---|---|---|"
        );
        foreach (var (name, transform, _, kept) in Sets)
        {
            string Scores(TimeSeries series)
            {
                var (random, seasons) = (new Random(1), Seasons.Of(series, null));
                var cases = (
                    from node in Enumerable.Range(0, series.Nodes.Count)
                    from _ in Enumerable.Range(0, (series.Rows > 5000 ? 125 : 300) / series.Nodes.Count)
                    select (Node: node, Start: random.Next(series.Rows - kept))
                ).ToArray();
                var outcomes = Work.Map(cases.Length, i =>
                {
                    var ((node, start), values) = (cases[i], series.ByNode.Copy());
                    values.RowSpan(node)[..start].Fill(double.NaN);
                    values.RowSpan(node)[(start + kept)..].Fill(double.NaN);
                    var record = LongRunInput
                        .Of(series.With(values), null, new OutlookOptions { Periods = seasons.Periods })
                        .OrThrow()
                        .Record;
                    var truth = Vectors.MeanOfPresent(series.ByNode.RowSpan(node));
                    var error = Vectors.Mean(record.Expected.RowSpan(node)) - truth;
                    var half = MathNet.Numerics.Distributions.StudentT.InvCDF(0, 1, WholeRecord.Degrees, 0.975) * record.MeanErrors[node];
                    return (Ours: error, Own: Vectors.MeanOfPresent(values.RowSpan(node)) - truth, IsCovered: Math.Abs(error) <= half);
                });
                return $"{Math.Sqrt(outcomes.Sum(each => each.Ours * each.Ours) / outcomes.Sum(each => each.Own * each.Own)):0.00}; {100.0 * outcomes.Count(each => each.IsCovered) / cases.Length:0}%";
            }
            Console.WriteLine($"| {name}, {kept} | {Scores(Read(name))} | {Scores(Transformed(Read(name), transform))} |");
        }
    }

    /// <summary>Paths of 1,000 rows, at one node and at six, with the next 100 rows to foretell.</summary>
    private static void PrintSimulated(int paths)
    {
        const int Rows = 1000, Span = 100;
        Console.WriteLine(
            "\n| Memory, values, nodes | 80% range: nodes, total | False trends | A trend of 3 deviations is found |\n|---|---|---|---|"
        );
        (string, MixingMeasure)[] memories =
        [
            ("short", MixingMeasure.OrnsteinUhlenbeck(0.2).OrThrow()),
            ("α = 1.4", MixingMeasure.Gamma(1.4).OrThrow()),
        ];
        foreach (var (name, mixing) in memories)
            foreach (var (isSkewed, size) in new[] { (false, 1), (false, 6), (true, 1), (true, 6) })
            {
                var shocks = LevyBasis.Gaussian(new double[size], Matrix.Create(size, size, (i, j) => i == j ? 1 : 0.5)).OrThrow();
                var model = SupOUModel.Create(Graph.Path(size).OrThrow(), size > 1 ? -0.5 : 0, mixing, shocks).OrThrow();
                var outcomes = Work.Map(paths, seed =>
                {
                    var scores = model.Simulate(Rows + Span, seed).OrThrow().ByNode.RowsOver([.. model.Variance.Diagonal().Select(Math.Sqrt)]);
                    var whole = new TimeSeries(
                        model.Graph.Nodes,
                        isSkewed ? Matrix.Create(size, Rows + Span, (j, t) => Math.Exp(0.8 * scores[j, t])) : scores,
                        1
                    );
                    var past = whole.Slice(0, Rows).OrThrow();
                    var options = new OutlookOptions
                    {
                        Spans = [TimeLength.Rows(Span)],
                        Totals = [new("all")],
                        Periods = [],
                    };
                    Outlook OutlookOf(TimeSeries series) =>
                        series.Outlook(options).IfFail(_ => series.Outlook(options with { Changes = ChangeRule.Keep }).OrThrow());
                    var outlook = OutlookOf(past);
                    var next = whole.Slice(Rows, Span).OrThrow().ByNode.RowMeans();
                    double Covers(int j, double mean) =>
                        outlook.Spans[0].Quantiles[j, 0] <= mean && mean <= outlook.Spans[0].Quantiles[j, 2] ? 100 : 0;
                    var spreads = Vectors.Create(size, j => MathNet.Numerics.Statistics.Statistics.StandardDeviation(past.Column(j)));
                    var rising = OutlookOf(past.With(Matrix.Create(size, Rows, (j, t) => past[t, j] + 3 * spreads[j] * t / Rows)));
                    static double Found(Outlook of) => of.Trends.Average(trend => trend.Interval.Contains(0) ? 0.0 : 100);
                    return new[]
                    {
                    next.Select((mean, j) => Covers(j, mean)).Average(),
                    Covers(size, next.Sum()),
                    Found(outlook),
                    Found(rising),
                    };
                });
                string Mean(int k) => $"{outcomes.Average(outcome => outcome[k]):0.0}%";
                Console.WriteLine($"| {name}, {(isSkewed ? "skewed" : "normal")}, {size} | {Mean(0)}, {Mean(1)} | {Mean(2)} | {Mean(3)} |");
            }
    }
}
