namespace GraphSupOU.Functional;

/// <summary>How well one kind of outlook foretold the means of past spans, over all nodes and origins.</summary>
/// <param name="Model"><c>supou</c>, <c>autoregression</c>, or <c>past-spans</c> for the earlier spans taken as independent.</param>
/// <param name="Coverage">The share of the means that fell between its 10% and 90% quantiles, which should be 0.8.</param>
/// <param name="RelativeCrps">
/// Its mean CRPS, with each node in its own standard deviations, over the autoregression's. Lower is better.
/// </param>
/// <param name="Count">The number of means that were scored. They overlap, and so count for fewer.</param>
public sealed record OutlookScore(string Model, double Coverage, double RelativeCrps, int Count);

/// <summary>Outlooks from origins in the last two thirds of a record, each from the rows before it alone.</summary>
internal static class OutlookBacktest
{
    private const int Origins = 24;

    /// <summary>A mean is scored if this share of its rows was observed.</summary>
    private const double LeastObserved = 0.9;

    private static readonly string[] Models = ["supou", "autoregression", "past-spans"];
    private static readonly double[] NormalSample = Vectors.Create(1000, i =>
        MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (i + 0.5) / 1000)
    );

    /// <summary>The scores, or none if the record is too short to hold two spans before an origin and one after it.</summary>
    public static ValueList<OutlookScore> Of(LongRunInput input, OutlookOptions options, int span)
    {
        var series = input.Series;
        var (first, last) = (Math.Max(Math.Max(series.Rows / 3, 2 * span), FreeMemoryFit.FewestRows), series.Rows - span);
        int[] origins =
            first > last
                ? []
                : [.. Enumerable.Range(0, Origins).Select(k => first + (int)((long)k * (last - first) / (Origins - 1))).Distinct()];
        var outcomes = Work.Map(origins.Length, k => At(input, options, origins[k], span), "backtest")
            .SelectMany(each => each)
            .ToArray();
        double Crps(int model) => outcomes.Sum(outcome => outcome[model].Crps);
        return outcomes is []
            ? []
            :
            [
                .. Models.Select(
                    (name, m) =>
                        new OutlookScore(
                            name,
                            outcomes.Average(outcome => outcome[m].IsCovered ? 1.0 : 0),
                            Crps(m) / Crps(1),
                            outcomes.Length
                        )
                ),
            ];
    }

    /// <summary>For each node that can be scored at an origin, the outcome of each model.</summary>
    private static (bool IsCovered, double Crps)[][] At(LongRunInput whole, OutlookOptions asked, int origin, int span)
    {
        var series = whole.Series;
        var before = series.Slice(0, origin).OrThrow();
        ValueList<string> begun = [.. series.Nodes.Where((_, node) => origin - before.Missing[node] >= FreeMemoryFit.FewestRows)];
        if (begun is [])
            return [];

        // Each origin has the user's bounds. It finds its own seasons, unless those were given or there are no timestamps to show them.
        var periods = series.Time is null ? whole.Seasons.Periods : asked.Periods;
        var past = before.WithNodes(begun);
        var seasons = Seasons.Of(past, periods?.Where(period => Seasons.LeastCycles * period <= origin).ToValueList());
        var rule = PossibleRule.Of(past, periods: periods).Within(asked, begun);
        var input = new LongRunInput(past, seasons, whole.Graph.Subgraph(begun).OrThrow(), rule, new(0, begun.Count))
        {
            Names = begun,
            Given = asked.Bounds,
            Changes = asked.Changes,
        };

        // Where an outlook would have been refused, there is none to score.
        if (LastingChanges.Since(input).Match(since => since.Series.Rows >= span ? since : null, _ => null) is not { } present)
            return [];
        var ours = NextMeans.Of(present, span);
        var split = SimpleOutlooks.Splitter(seasons, origin, span);
        (bool, double)[]? Score(int node)
        {
            double[] next = [.. series.Column(begun[node])!.Skip(origin).Take(span).Where(double.IsFinite)];
            var (usual, anomalies) = split([.. input.Record.Drawn.RowSpan(node)]);
            var unit = Vectors.Norm(anomalies) / Math.Sqrt(origin);
            if (next.Length < LeastObserved * span || input.UnseenBy(node).Any || TimeSeries.IsConstant(input.Record.Drawn.RowSpan(node)))
                return null;
            double[] Sample((double Mean, double Spread) law) =>
                Array.ConvertAll(NormalSample, score => usual + law.Mean + law.Spread * score);
            double[][] samples =
            [
                ours[node],
                Sample(SimpleOutlooks.Autoregression(anomalies, span)),
                Sample(SimpleOutlooks.PastSpans(anomalies, span)),
            ];
            var actual = next.Average();
            return Array.ConvertAll(samples, sample =>
                (Vectors.Quantile(sample, 0.1) <= actual && actual <= Vectors.Quantile(sample, 0.9), Crps(sample, actual) / unit)
            );
        }
        return [.. Enumerable.Range(0, begun.Count).Select(Score).OfType<(bool, double)[]>()];
    }

    /// <summary>The continuous ranked probability score of a sorted sample: twice its mean quantile loss.</summary>
    private static double Crps(double[] sorted, double actual) =>
        2 * sorted.Select((value, i) => ((value > actual ? 1 : 0) - (i + 0.5) / sorted.Length) * (value - actual)).Average();
}
