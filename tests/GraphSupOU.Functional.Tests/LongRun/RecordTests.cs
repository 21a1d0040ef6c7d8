using MathNet.Numerics.Statistics;

namespace GraphSupOU.Functional.Tests;

/// <summary>Generated records against the plain statistics of a made-up river, which is skewed, seasonal and at one gauge often dry.</summary>
public class RecordTests
{
    private const int Rows = 20 * 365;
    private static readonly TimeSeries River = MakeRiver();
    private static readonly GeneratedRecords Records = River.Generate(new() { Records = 40, Totals = [new("all")] }).OrThrow();

    [Fact]
    public void Records_keep_the_distribution_the_season_the_memory_and_the_ties()
    {
        TimeSeries[] made = [.. Records.All()];
        void Alike(Func<TimeSeries, double> statistic, double tolerance) => Close.To(statistic(River), made.Average(statistic), tolerance);
        foreach (var node in new[] { 0, 1, 2 })
        {
            var spread = River.Column(node).StandardDeviation();
            Alike(series => series.Column(node).Average(), 0.05 * spread);
            Alike(series => series.Column(node).StandardDeviation(), 0.08 * spread);
            Alike(series => series.Column(node).Where((_, t) => t % 365 is > 60 and < 120).Average(), 0.15 * spread);
            Alike(series => Correlation.Pearson(series.Column(node).Skip(5), series.Column(node).SkipLast(5)), 0.05);
        }
        Alike(series => series.Column(2).Count(value => value == 0) / (double)Rows, 0.02);
        Alike(series => Correlation.Pearson(series.Column(0), series.Column(1)), 0.05);
        Assert.Equal(0, made.Min(record => record.ByNode.Data.Min()));
        Assert.True(made.Max(record => record.Column(0).Max()) > River.Column(0).Max());
    }

    [Fact]
    public void A_record_depends_on_its_seed_and_number_and_not_on_threads_or_on_how_many_there_are()
    {
        var alone = River.Generate(new() { Records = 4, Length = TimeLength.Years(1) }, execution: new() { Threads = 1 }).OrThrow();
        Close.To(Records.Record(3).Slice(0, 365).OrThrow().ToMatrix(), alone.Record(3).ToMatrix(), 1e-12);
        Assert.Equal(Records.Record(3), Records.Record(3, new() { Threads = 1 }));
        Assert.NotEqual(Records.Record(3), Records.Record(4));
    }

    [Fact]
    public void A_low_is_reached_in_its_share_of_the_generated_years()
    {
        var low = Records.Lows.Single(each => each is { Name: "1", Years: 10 } && each.Window == TimeLength.Days(30));
        var minima = Enumerable.Range(200, 40).Select(index => Records.Record(index).Column(0).ToArray()).SelectMany(values =>
            Enumerable.Range(1, 19).Select(year => Enumerable.Range((int)(365.25 * year), 360).Min(end => Vectors.Mean(values.AsSpan(end - 30, 30)))));
        Assert.InRange(minima.Average(value => value < low.Value ? 1.0 : 0), 0.06, 0.14);
        Assert.True(low.Interval.Lower < low.Value && low.Value < low.Interval.Upper);
        Assert.Equal(4 * 2 * 3, Records.Lows.Count);
    }

    [Fact]
    public void The_check_names_what_the_records_cannot_follow()
    {
        Assert.All(Records.Likeness.Take(2), likeness => Assert.Empty(likeness.Unlike));
        var alternating = River.With(Matrix.Create(3, Rows, (node, t) => River[t, node] + 6 * ((int)(t / 365.25) % 2))).Generate().OrThrow();
        Assert.Equal(River.Nodes, alternating.Likeness.Single(likeness => likeness.Name.Contains("year to year")).Unlike);
    }

    [Fact]
    public void Long_scenarios_become_records_and_agree_with_the_outlook()
    {
        var rows = new CalendarSeasons().Remainder(River).OrThrow();
        var forecaster = new WhittleEstimator(MixingFamily.Auto).Fit(rows).Bind(fit => fit.ToForecaster(rows, new() { KeepsSign = true })).OrThrow();
        var forecast = forecaster.Forecast(rows, 730, new() { Scenarios = 400 }).OrThrow();
        Assert.Equal(0, Math.Min(forecast.Lower.Data.Min(), forecast.Scenarios.Min(path => path.Data.Min())));
        Close.To(River.Column(2).Count(value => value == 0) / (double)Rows, forecast.Scenarios.Average(path => path.Column(2).Skip(365).Count(value => value == 0) / 365.0), 0.04);
        double[] means = [.. forecast.Scenarios.Select(path => path.Column(0).Take(365).Average()).Order()];
        var outlook = River.Outlook().OrThrow().Spans[0].Quantiles.Row(0);
        Close.To(outlook, new[] { 0.1, 0.5, 0.9 }.Select(probability => Vectors.Quantile(means, probability)), 0.25 * (outlook[2] - outlook[0]));
    }

    private static TimeSeries MakeRiver()
    {
        var (quick, slow) = (Samples.Autoregression(Rows, 4, 0.8, 1), Samples.Autoregression(Rows, 1, 0.99, 2));
        double Flow(int t, int node) => Math.Exp(0.25 * quick[t, 3] + 0.15 * quick[t, node] + 0.04 * slow[t, 0] + 0.7 * double.SinPi(2 * t / 365.25));
        var days = TimeAxis.Every(TimeSpan.FromDays(1), new DateTime(2000, 1, 1)).OrThrow();
        return TimeSeries.Create(["1", "2", "3"], Matrix.Create(Rows, 3, (t, node) => node < 2 ? Flow(t, node) : Math.Max(Flow(t, node) - 0.7, 0)), time: days).OrThrow();
    }
}
