using Fact = (string Name, double[] Values, System.Collections.Generic.IEnumerable<string> Texts);

namespace GraphSupOU.Reports;

/// <summary>Each node's outlook, long-term mean, trend, lows and storage, for the page to show when that node is picked.</summary>
internal static class LongRunFacts
{
    public static IEnumerable<Fact> Of(Analysis analysis, TimeSeries series)
    {
        Fact Each(string title, IEnumerable<(string Name, double Value, string Text)> entries)
        {
            var byName = entries.Where(entry => double.IsFinite(entry.Value)).ToLookup(entry => entry.Name);
            var own = series.Nodes.Select(node => byName[node].FirstOrDefault((node, double.NaN, "none"))).ToArray();
            return (title, Array.ConvertAll(own, entry => entry.Item2), own.Select(entry => entry.Item3));
        }
        static (string, double, string) Estimate(string name, double value, Interval interval) =>
            (name, value, Finding.Within(value, interval) + (interval.Lower < interval.Upper ? $" ({Finding.Describe(interval)})" : ""));

        if (analysis.Outlook is { } outlook)
        {
            foreach (var (index, span) in outlook.Spans.Index())
                yield return Each(
                    $"Mean over the next {LongRunTexts.Next(span, series.Time)}",
                    from name in outlook.Names
                    let row = LongRunTexts.Quantiles(outlook, name, index)
                    where row is not []
                    let texts = outlook.Probabilities.Zip(row, (p, value) => Invariant($"{100 * p:0.#}% under {Wording.Number(value)}"))
                    select (name, row[row.Length / 2], string.Join("; ", texts))
                );
            yield return Each("Long-term mean", outlook.Means.Select(each => Estimate(each.Name, each.Mean, each.Interval)));
            yield return Each(
                $"Trend per {(series.Time is null ? "row" : "year")}",
                outlook.Trends.Select(each => Estimate(each.Name, each.Slope, each.Interval))
            );
        }
        if (analysis.Records is not { } records)
            yield break;
        foreach (var lows in records.Lows.Where(low => low.Years == 10).GroupBy(low => low.Window))
            yield return Each(
                $"Low of {lows.Key.InWords}, one year in ten", lows.Select(low => Estimate(low.Name, low.Value, low.Interval)));
        foreach (var stores in records.Storage.Where(each => each.Probability == 0.9).GroupBy(each => each.Draft))
            yield return Each(
                Invariant($"Storage for {100 * stores.Key:0.#}% of the mean, enough in nine records of ten"),
                stores.Select(each => (each.Name, each.Value, Wording.Number(each.Value)))
            );
    }
}
