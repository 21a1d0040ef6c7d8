using static GraphSupOU.Functional.Wording;

namespace GraphSupOU.Reports;

/// <summary>How often thresholds are passed, for how long, and how likely that is next, in words and tables.</summary>
internal static class ThresholdTexts
{
    /// <summary>A summary speaks of no more thresholds than this.</summary>
    private const int MostSpoken = 3;

    public static IEnumerable<Headline> Spells(GeneratedRecords records)
    {
        if (records.Pictures.Spells is not { } subject)
            yield break;
        var time = records.Time;
        foreach (var own in records.Spells.Where(each => each.Name == subject.Name).GroupBy(each => each.Threshold).Take(MostSpoken))
        {
            SpellFigure Of(SpellStatistic statistic, int years) => own.First(each => each.Statistic == statistic && each.Years == years);
            string Length(double rows) => Invariant($"{rows:N0} {LongRunTexts.RowInWords(time)}{(Math.Round(rows) == 1 ? "" : "s")}");
            string Longest(int years) => Length(Of(SpellStatistic.Longest, years).Value);
            var (rows, spells, rare) = (Of(SpellStatistic.Rows, 2), Of(SpellStatistic.Spells, 2), Of(SpellStatistic.Longest, 10));
            static string Range(SpellFigure figure) => Invariant($"({figure.Interval.Lower:N0} to {figure.Interval.Upper:N0})");
            var year = time is null ? "cycle" : "year";
            var usual = rows.Value < 0.5
                ? $"In a usual {year}, {subject.Words} is never {own.Key.InWords}. "
                : Invariant($"In a usual {year}, {subject.Words} is {own.Key.InWords} for {Length(rows.Value)} {Range(rows)}, in {spells.Value:N0} ")
                    + $"spell{(Math.Round(spells.Value) == 1 ? "" : "s")}, and the longest lasts {Longest(2)}. ";
            var inTen = Of(SpellStatistic.Rows, 10).Value < 0.5
                ? $"Nor is it one {year} in ten. "
                : $"One {year} in ten it is so for {Length(Of(SpellStatistic.Rows, 10).Value)}, and one in ten has a spell of {Longest(10)} {Range(rare)}. ";
            var real = own.Key == subject.Threshold && subject.LongestEver is { } most
                ? $"The longest real spell lasted {Length(most)}. "
                : "";
            var start = (own.Key.Side == Side.Above ? records.YearStartAbove : records.YearStart) is { } month
                ? $"Years start in {SeasonParts.MonthName(month)}. "
                : "";
            yield return new(
                $"How often is it {own.Key.InWords}, and for how long?", $"{usual}{inTen}{real}{start}spells.csv has every node.")
            {
                Figure = "records-spells",
            };
        }
    }

    /// <summary>The chances at the first total, or else at the first site, or else at the node that is likeliest to pass.</summary>
    public static IEnumerable<Headline> Chances(NamedForecast named, SiteModel? sites)
    {
        var (name, forecast, _) = named;
        string[] leading = [.. forecast.Totals.Select(total => total.Name), .. sites?.Names ?? []];
        var subject = leading.Select(each => forecast.Chances.FirstOrDefault(chance => chance.Name == each)).OfType<Chance>()
            .FirstOrDefault()
            ?? forecast.Chances.MaxBy(chance => chance.Probabilities.Max());
        foreach (var (_, threshold, chances) in forecast.Chances.Where(chance => chance.Name == subject!.Name).Take(MostSpoken))
        {
            string When(int h) => forecast.Time is { } time ? $"at {time.Format(h)}" : Invariant($"at horizon {h + 1}");
            var peak = chances.Span.IndexOf(chances.Max());
            var which = leading.Contains(subject!.Name) || forecast.Nodes.Count == 1 ? "" : ", the likeliest node";
            var later = Percent(chances[peak]) != Percent(chances[0]) ? $" It is greatest {When(peak)}, with {Percent(chances[peak])}."
                : chances.Count > 1 ? $" It is no greater later, and ends at {Percent(chances[^1])}."
                : "";
            yield return new(
                $"How likely is it to be {threshold.InWords}?",
                $"For '{subject.Name}'{which}, the chance is {Percent(chances[0])} {When(0)}.{later} {name}-chances.csv has every node."
            );
        }
    }

    /// <summary>The first model's Brier score against the best baseline's at each horizon, or null if no chance was scored.</summary>
    public static Headline? Brier(Backtest backtest, TimeAxis? time)
    {
        BacktestScore[] rivals = [.. backtest.Models.Where(model => backtest.Baselines.Contains(model.Name))];
        if (backtest.Models is not [{ Brier: [>= 0, ..] ours }, ..] || rivals is [])
            return null;
        string At(int horizon, int h) =>
            Invariant($"{ours[h]:0.000} against {rivals.Min(rival => rival.Brier[h]):0.000} at {Durations.Span(time, horizon)}");
        return new(
            "How good are the chances?",
            $"Their Brier score, beside the best simpler model's, is {List(backtest.Horizons.Select(At), 4)}. Lower is better."
        );
    }

    public static TextTable Table(GeneratedRecords records, IEnumerable<string> names, string more)
    {
        var byName = records.Spells.ToLookup(each => each.Name);
        static string Count(double value) => double.IsNaN(value) ? "" : Invariant($"{value:N0}");
        return new(
            $"A year's rows past each threshold, its spells and its longest spell, once in 2, 10 and 50 years{more}",
            ["node", "threshold", "statistic", "2", "10", "50", "real, 2", "real, 10"],
            [
                .. from name in names
                   from alike in byName[name].GroupBy(each => (each.Threshold, each.Statistic))
                   select (string[])
                   [
                       name,
                       alike.Key.Threshold.InWords,
                       Json.Word(alike.Key.Statistic),
                       .. alike.Select(each => Count(each.Value)),
                       .. alike.Take(2).Select(each => Count(each.Observed)),
                   ],
            ]
        );
    }

    private static string Percent(double chance) =>
        chance < 0.005 ? "under 1%" : chance >= 0.995 ? "over 99%" : Invariant($"{100 * chance:0}%");
}
