using static GraphSupOU.Functional.Wording;

namespace GraphSupOU.Reports;

/// <summary>
/// What generated records say, in sentences: whether they are like the real one, how low it gets, and the storage needed.
/// </summary>
internal static class RecordTexts
{
    public static IEnumerable<Headline> Headlines(GeneratedRecords records) =>
        ((Headline?[])[Check(records), Low(records), .. ThresholdTexts.Spells(records), Storage(records)]).OfType<Headline>();

    private static Headline Check(GeneratedRecords records)
    {
        string Difference(Likeness each)
        {
            var higher = each.Unlike.Count(name => records.Nodes.Span.IndexOf(name) is var node && each.Generated[node] > each.Real[node]);
            TotalLikeness[] totals = [.. each.Totals.Where(total => total.IsUnlike)];
            string[] names = [.. totals.Select(total => total.Name), .. each.Unlike];
            higher += totals.Count(total => total.Generated > total.Real);
            var way = higher == names.Length ? "too high" : higher == 0 ? "too low" : "off";
            return $"Their {each.Name} is {way} at {Names(names, 4)}.";
        }
        var (failed, passed) = (records.Likeness.Where(each => each.Differs), records.Likeness.Where(each => !each.Differs).ToArray());
        var where = records.Model.Distribution.Nodes.Count >= 10 ? "At nine nodes in ten or more, they" : "They";
        var alike = passed is [] ? "" : $"{where} are like it in these: {List(passed.Select(each => each.Name), 20)}.";
        return new(
            $"Do the generated records look like the real one? {(records.Verdict == Verdict.Yes ? "Yes" : "No")}.",
            string.Join(' ', [.. failed.Select(Difference), alike, .. passed.Where(each => each.Unlike.Count > 0).Select(Difference)])
        )
        {
            Figure = "records-year",
        };
    }

    private static Headline? Low(GeneratedRecords records)
    {
        var tenths = records.Lows.Where(low => low.Years == 10).ToArray();
        if (tenths.FirstOrDefault(low => low.Name == records.Subject.Name) is not { } low)
            return null;
        var often = records.Time is null
            ? $"In one cycle of {Durations.Span(null, records.Model.Distribution.Periods[^1])} in ten"
            : "One year in ten";
        var under = low.Interval.Lower == low.Interval.Upper
            ? Number(low.Value)
            : $"under {Finding.Within(low.Value, low.Interval)} ({Finding.Describe(low.Interval)})";
        return new(
            "How low does it get?",
            $"{often}, the lowest mean of '{low.Name}' over {low.Window.InWords} is {under}. "
                + LongRunTexts.OnlySeen(records.Pictures.Unseen)
                + (records.YearStart is { } month ? $"Years start in {SeasonParts.MonthName(month)}. " : "")
                + "lows.csv has every node."
        )
        {
            Figure = "records-lows",
        };
    }

    /// <summary>The middle one of the drafts that were asked for.</summary>
    private static Headline? Storage(GeneratedRecords records)
    {
        if (records.Pictures.Storage is not [var first, ..])
            return null;
        var drafts = records.Storage.Where(each => each.Name == first.Name).GroupBy(each => each.Draft).ToArray();
        var (usual, safe) = (drafts[drafts.Length / 2].First(), drafts[drafts.Length / 2].ElementAt(1));
        var supply = safe.Draft * records.Pictures.StorageMean;
        static string Rough(double value) => Number(value, 0, value / 10);
        var lasts = safe.Value > 0 ? $", which is {Durations.Span(records.Time, safe.Value / supply)} of that supply" : "";
        var (demand, efficiency) = (records.Options.Demand, records.Options.Efficiency);
        var real = double.IsNaN(safe.Observed)
            ? ""
            : $", and the real record needed {Rough(safe.Observed)} over its {Durations.Span(records.Time, records.Model.Rows)}";
        var doubt = double.IsNaN(safe.Observed) ? "The records of a site differ in level, as far as that is in doubt. " : "";
        var losses = efficiency < 1
            ? Invariant($"That is what it can give back, which is {100 * efficiency:0.#}% of what it takes in. ")
            : "";
        var drains = records.Pictures.Draining.Contains(safe.Draft)
            ? "After those losses it never refills, so no store keeps this supply up for good. "
            : "";
        return new(
            $"How much storage does {(demand is null ? "a steady supply" : "the demand")} need?",
            Invariant(
                $"To supply {100 * safe.Draft:0.#}% of the mean of '{safe.Name}', or {Number(supply)}{(demand is null ? "" : " on average")}, without fail for {Durations.Span(records.Time, records.Rows)}, ")
                + $"a store of {Rough(safe.Value)} is enough in nine records of ten{lasts}. Half of them need {Rough(usual.Value)} or less{real}. {doubt}{losses}{drains}"
                + $"The unit is the data's, times one {LongRunTexts.RowInWords(records.Time)}. storage.csv has every node."
        )
        {
            Figure = "records-storage",
        };
    }
}
