using MathNet.Numerics.Statistics;

namespace GraphSupOU.Benchmarks;

/// <summary>Outlooks of skewed and seasonal series against the same span in past years, and against long scenarios.</summary>
internal static class OutlookLosses
{
    private const int Origins = 24, MostRows = 13_000;

    private static readonly ValueList<double> Levels = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];

    /// <summary>Each series, with the losses that release b412f64 has in this benchmark.</summary>
    private static readonly (string Name, double[] Release)[] Sets =
    [
        ("cyprus-flow", [1.164, 1.135, 1.062]),
        ("alpine-flow", [0.868, 1.063, 1.230]),
        ("susquehanna-flow", [1.011, 1.006, 1.035]),
        ("irish-wind", [0.824, 0.880, 0.827]),
        ("colorado-flow", [0.837, 0.911, 0.941]),
        ("uk-rain", [0.973, 0.962, 0.848]),
    ];

    /// <summary>
    /// From 24 origins in the last two thirds: the quantile loss over that of past years, with each node in its own means.
    /// </summary>
    public static void PrintLosses()
    {
        Console.WriteLine(
            "\n| Series | Rows ahead | Loss over past years' | Over the release's | Under the 10% quantile |\n|---|---|---|---|---|");
        var ratios = new List<double>();
        foreach (var (name, release) in Sets)
        {
            var whole = OutlookRates.Read(name);
            var series = whole.Slice(Math.Max(whole.Rows - MostRows, 0), Math.Min(whole.Rows, MostRows)).OrThrow();
            var (year, spans) = series.Rows < 2000 ? (12.0, new[] { 3, 12, 120 }) : (365.25, [30, 91, 365]);
            var outcomes = Work.Map(Origins, k =>
            {
                var origin = series.Rows / 3 + k * (series.Rows - spans[^1] - series.Rows / 3) / (Origins - 1);
                var options = new OutlookOptions { Spans = [.. spans.Select(TimeLength.Rows)], Quantiles = Levels };
                return series.Slice(0, origin).OrThrow().Outlook(options).OrThrow().Spans.Select(span => Scores(series, origin, year, span))
                    .ToArray();
            });
            foreach (var (s, span) in spans.Index())
            {
                var all = outcomes.SelectMany(outcome => outcome[s]).ToArray();
                var loss = all.Sum(each => each.Ours) / all.Sum(each => each.Past);
                ratios.Add(loss / release[s]);
                Console.WriteLine(
                    $"| `{name}` | {span} | {loss:0.000} | {ratios[^1]:0.00} | {100.0 * all.Count(each => each.IsUnder) / all.Length:0.0}% |");
            }
        }
        Console.WriteLine($"\nOver the release's, the geometric mean is {ratios.GeometricMean():0.000} and the worst {ratios.Max():0.00}.");
    }

    /// <summary>The scenarios are those of <c>supou fit --horizon 365 --scenarios 1000</c>.</summary>
    public static void PrintAgreement()
    {
        Console.WriteLine("\n| Series | Next year's median, from scenarios over from the outlook: least | Greatest |\n|---|---|---|");
        foreach (var name in new[] { "danube-discharge", "susquehanna-flow", "alpine-flow", "cyprus-flow" })
        {
            var series = OutlookRates.Read(name);
            var rows = new CalendarSeasons().Remainder(series).OrThrow();
            var paths = new WhittleEstimator(MixingFamily.Auto).Fit(rows).Bind(fit => fit.Forecast(rows, 365, new() { Scenarios = 1000 }))
                .OrThrow().Scenarios;
            var outlook = series.Outlook().OrThrow();
            double[] ratios = [.. series.Nodes.Select((node, j) => paths.Select(path => path.Column(j).Average())
                .Median() / outlook.Quantile(node, 0.5).Value)];
            Console.WriteLine($"| `{name}` | {ratios.Min():0.00} | {ratios.Max():0.00} |");
        }
    }

    private static (double Ours, double Past, bool IsUnder)[] Scores(TimeSeries series, int origin, double year, SpanOutlook span)
    {
        (double, double, bool)? Score(int node)
        {
            double MeanFrom(int start) => Vectors.Mean(series.ByNode.RowSpan(node).Slice(start, span.Rows));
            var (actual, unit) = (MeanFrom(origin), Vectors.MeanOfPresent(series.ByNode.RowSpan(node)));
            double[] past =
            [
                .. Enumerable.Range(1, (int)(origin / year)).Select(k => (int)Math.Round(origin - k * year))
                    .Where(start => start >= 0 && start <= origin - span.Rows).Select(MeanFrom).Where(double.IsFinite).Order(),
            ];
            double Loss(IEnumerable<double> quantiles) =>
                quantiles.Zip(Levels, (value, level) => (actual - value) * (level - (actual < value ? 1 : 0))).Average() / unit;
            return double.IsNaN(actual) || past is []
                ? null
                : (Loss(span.Quantiles.Row(node)), Loss(Levels.Select(level => Vectors.Quantile(past, level))),
                    actual < span.Quantiles[node, 0] - 1e-9);
        }
        return [.. Enumerable.Range(0, series.Nodes.Count).Select(Score).OfType<(double, double, bool)>()];
    }
}
