using MathNet.Numerics.Statistics;

namespace GraphSupOU.Benchmarks;

/// <summary>The tables in docs/accuracy.md on levels that move.</summary>
internal static class LevelRates
{
    private static readonly TimeAxis Months = TimeAxis.Create(new DateTime(1970, 1, 1), TimeUnit.Months, 1).OrThrow();

    private static readonly ValueList<double> Deciles = [.. Enumerable.Range(1, 9).Select(k => k / 10.0)];

    private static readonly (string Name, MixingMeasure Mixing)[] Memories =
    [
        ("Short", MixingMeasure.OrnsteinUhlenbeck(0.5).OrThrow()),
        ("α = 1.4", MixingMeasure.Gamma(1.4).OrThrow()),
    ];

    public static void Print(string part, int paths)
    {
        if (part is "drift" or "all")
            PrintDrifts(paths);
        if (part is "present" or "all")
            PrintPresent(paths);
        if (part is "real" or "all")
            PrintReal();
        if (part is "year" or "all")
            PrintOneYear(paths);
    }

    private static double[] Scores(MixingMeasure mixing, int rows, int seed)
    {
        var model = SupOUModel.Create(Graph.Path(1).OrThrow(), 0, mixing).OrThrow();
        return Vectors.Scaled(1 / Math.Sqrt(model.Variance[0, 0]), model.Simulate(rows, seed).OrThrow().ByNode.Data);
    }

    private static TimeSeries Series(IEnumerable<double> values, TimeAxis time) => new(["a"], Matrix.FromRows([[.. values]]), 1, time);

    /// <summary>Whether the 80% range holds an outcome, and the loss at the deciles; or null if the outlook is refused.</summary>
    private static (bool Holds, double Loss)? Score(TimeSeries past, TimeLength span, ChangeRule changes, double outcome) =>
        past.Outlook(new() { Spans = [span], Quantiles = Deciles, Changes = changes }).Match<(bool, double)?>(
            outlook => outlook.Spans[0].Quantiles.Data is var own
                ? (own[0] <= outcome && outcome <= own[^1], own.Zip(Deciles, (value, level) => (outcome - value) * (level - (outcome < value ? 1 : 0))).Average())
                : null,
            _ => null);

    /// <summary>The decade after 600 months, which rise by some standard deviations of their yearly means.</summary>
    private static void PrintDrifts(int paths)
    {
        Console.WriteLine("\n| Memory | Rise | Coverage, % | With `--changes keep` | Ratio of quantile loss | Refused, % |\n|---|---|---|---|---|---|");
        foreach (var (name, mixing) in Memories)
            foreach (var rise in new[] { 0, 3 })
            {
                var unit = Math.Sqrt(Enumerable.Range(0, 200).Average(seed => Math.Pow(Scores(mixing, 12, seed).Average(), 2)));
                var outcomes = Work.Map(paths, seed =>
                {
                    double[] values = [.. Scores(mixing, 720, seed).Select((score, t) => score + rise * unit * t / 600)];
                    return Array.ConvertAll(Enum.GetValues<ChangeRule>(), rule =>
                        Score(Series(values[..600], Months), TimeLength.Years(10), rule, values[600..].Average()));
                });
                var scored = Array.FindAll(outcomes, each => each[0] is not null);
                double Coverage(int rule) => scored.Average(each => each[rule].Value.Holds ? 100 : 0);
                Console.WriteLine(
                    $"| {name} | {rise} | {Coverage(0):0} | {Coverage(1):0} | {scored.Sum(each => each[0].Value.Loss) / scored.Sum(each => each[1].Value.Loss):0.00} | "
                        + $"{100.0 * (paths - scored.Length) / paths:0.0} |");
            }
    }

    /// <summary>Forty years of a skewed monthly river with a season, whose level falls to 0.4 at once or steadily.</summary>
    private static void PrintPresent(int paths)
    {
        Console.WriteLine("\n| Memory | The level falls | Median ratio | Its 10% and 90% quantiles | With `--changes keep` |\n|---|---|---|---|---|");
        foreach (var (name, mixing) in Memories)
            foreach (var isStep in new[] { true, false })
            {
                var ratios = Work.Map(paths, seed =>
                {
                    double[] steady = [.. Scores(mixing, 480, seed).Select((score, t) => Math.Exp(0.5 * score + 0.6 * double.SinPi(t / 6.0)))];
                    var series = Series(steady.Select((value, t) => value * (isStep ? (t < 300 ? 1 : 0.4) : 1 - 0.6 * t / 480)), Months);
                    double Ratio(ChangeRule rule) =>
                        RecordModel.Fit(series, new RecordModelOptions { Changes = rule }).Match(
                            model => Enumerable.Range(0, 20).Average(each => model.DrawRecord(each, 480).Data.Average()) / (0.4 * steady.Average()),
                            _ => double.NaN);
                    return Array.ConvertAll(Enum.GetValues<ChangeRule>(), Ratio);
                });
                double At(int rule, double share) => ratios.Select(each => each[rule]).Where(double.IsFinite).Quantile(share);
                Console.WriteLine($"| {name} | {(isStep ? "At once" : "Steadily")} | {At(0, 0.5):0.00} | {At(0, 0.1):0.00} to {At(0, 0.9):0.00} | {At(1, 0.5):0.00} |");
            }
    }

    /// <summary>Each real series' lows of one year in ten and its storage, over those of the whole record as it is, at the median node.</summary>
    private static void PrintReal()
    {
        Console.WriteLine("\n| Series | What was found | Lows | Storage |\n|---|---|---|---|");
        foreach (var name in new[] { "danube-discharge", "susquehanna-flow", "alpine-flow", "cyprus-flow", "colorado-flow", "irish-wind", "uk-rain", "wind-and-solar" })
        {
            var both = Array.ConvertAll(Enum.GetValues<ChangeRule>(), rule =>
                OutlookRates.Read(name).Generate(new() { Records = 1, Lows = [TimeLength.Months(1)], Storage = [0.7], Changes = rule }).OrThrow());
            double Ratio(Func<GeneratedRecords, IEnumerable<double>> values) => values(both[0]).Zip(values(both[1]), (own, kept) => own == kept ? 1 : own / kept).Median();
            Console.WriteLine(
                $"| `{name}` | {string.Join(", ", both[0].Warnings.Select(warning => warning.Code))} | "
                    + $"{Ratio(records => records.Lows.Where(low => low.Years == 10).Select(low => low.Value)):0.00} | "
                    + $"{Ratio(records => records.Storage.Where(each => each.Probability == 0.9).Select(each => each.Value)):0.00} |");
        }
    }

    /// <summary>The quarter after a short daily record, with a yearly season of some standard deviations.</summary>
    private static void PrintOneYear(int paths)
    {
        Console.WriteLine("\n| Memory | Season | Coverage after 1 year, % | After 1.5 | After 2 | After 4 |\n|---|---|---|---|---|---|");
        var days = TimeAxis.Every(TimeSpan.FromDays(1), new DateTime(2021, 1, 1)).OrThrow();
        foreach (var (name, mixing) in Memories)
            foreach (var size in new[] { 0, 2 })
            {
                double Coverage(int rows) =>
                    Work.Map(paths, seed =>
                    {
                        double[] values = [.. Scores(mixing, rows + 91, seed).Select((score, t) => score + size * double.SinPi(2 * t / 365.25 + 0.1 * seed))];
                        return Score(Series(values[..rows], days), TimeLength.Rows(91), ChangeRule.Follow, values[rows..].Average());
                    }).OfType<(bool Holds, double)>().Average(each => each.Holds ? 100 : 0);
                Console.WriteLine($"| {name} | {size} | {string.Join(" | ", new[] { 365, 548, 730, 1461 }.Select(rows => $"{Coverage(rows):0}"))} |");
            }
    }
}
