using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional.Tests;

/// <summary>Spells and chances of passing a threshold, and storage against a demand.</summary>
public class ThresholdTests
{
    private static readonly TimeAxis Days = TimeAxis.Every(TimeSpan.FromDays(1), new(2001, 1, 1)).OrThrow();
    private static readonly TimeAxis Hours = TimeAxis.Every(TimeSpan.FromHours(1), new(2021, 3, 3)).OrThrow();

    private static TimeSeries Dated(TimeSeries series, TimeAxis time) => TimeSeries.Create(series.Nodes, series.ToMatrix(), time: time).OrThrow();

    private static Forecaster Trained(TimeSeries series) => new WhittleEstimator().Fit(series).Bind(fit => fit.ToForecaster()).OrThrow();

    [Fact]
    public void A_value_at_the_threshold_ends_a_spell_and_a_gap_does_not()
    {
        double[] values = [6, 7, 5, 9, double.NaN, 8, 8, 1, 6];
        Assert.Equal(new(Rows: 6, Spells: 3, Longest: 3), YearOfSpells.Of(values, new(Side.Above, 5)));
        Assert.Equal(new(Rows: 1, Spells: 1, Longest: 1), YearOfSpells.Of(values, new(Side.Below, 5)));
    }

    [Fact]
    public void A_threshold_by_name_takes_the_place_of_those_for_all_on_its_side()
    {
        ValueList<Threshold> all = [new(Side.Above, 1), new(Side.Above, 2, "a"), new(Side.Below, 0)];
        Assert.Equal([all[1], all[2]], Threshold.For("a", all));
        Assert.Equal([all[0], all[2]], Threshold.For("b", all));
    }

    [Fact]
    public void Independent_days_pass_a_threshold_as_the_binomial_law_says()
    {
        var series = Dated(Samples.Series(Samples.Normal(365 * 30 + 7, 1, 3)), Days);
        var share = series.Column(0).Count(value => value > 1.28) / (double)series.Rows;
        var spells = series.Generate(new() { Thresholds = [new(Side.Above, 1.28)], YearStart = 1 }).OrThrow().Spells;
        SpellFigure Of(SpellStatistic statistic, int years) => spells.Single(each => each.Statistic == statistic && each.Years == years);
        Close.To(365 * share, Of(SpellStatistic.Rows, 2).Value, 1.5);
        Close.To(365 * share + 1.28 * Math.Sqrt(365 * share * (1 - share)), Of(SpellStatistic.Rows, 10).Value, 3);
        Close.To(365 * share * (1 - share), Of(SpellStatistic.Spells, 2).Value, 1.5);

        var yearly = series.Column(0).Index().GroupBy(day => Days.At(day.Index).Value.Year, day => day.Item).Select(year => (double)year.Count(value => value > 1.28));
        Assert.Equal(MathNet.Numerics.Statistics.Statistics.Median(yearly), Of(SpellStatistic.Rows, 2).Observed);
        Assert.Equal(double.NaN, Of(SpellStatistic.Rows, 50).Observed);
        Assert.All(spells, each => Assert.InRange(each.Value, each.Interval.Lower, each.Interval.Upper));
    }

    [Fact]
    public void Spells_need_one_whole_year_from_any_month_and_a_name_that_exists()
    {
        var options = new GenerateOptions { Thresholds = [new(Side.Below, -1)] };
        var year = Dated(Samples.Autoregression(366, 1, 0.5, 1), Days.From(181));
        Assert.All(year.Generate(options).OrThrow().Spells, each => Assert.InRange(each.Interval.Upper, each.Value, 365));
        Assert.Equal(7, year.Generate(options).OrThrow().YearStart);
        Fails.With("too-few-rows", year.Slice(0, 300).OrThrow().Generate(options), "whole");
        Fails.With("node-mismatch", year.Generate(options with { Thresholds = [new(Side.Below, -1, "north")] }), "'north'");
    }

    [Fact]
    public void A_summers_heat_and_a_winters_cold_are_each_one_spell_and_a_sparse_node_has_no_observed_count()
    {
        var noise = Samples.Normal(365 * 6, 2, 1);
        var series = Dated(Samples.Series(365 * 6, 2, (t, node) => node == 1 && t % 3 > 0 ? double.NaN : -10 * double.CosPi(t / 182.6) + 0.1 * noise[t, node]), Days);
        var longest = series.Generate(new() { Thresholds = [new(Side.Above, 5), new(Side.Below, -5)] }).OrThrow().Spells
            .Where(each => each is { Statistic: SpellStatistic.Longest, Years: 2 }).ToLookup(each => each.Name);
        Close.To([122, 122], longest["1"].Select(each => each.Observed), 3);
        Assert.Equal([double.NaN, double.NaN], longest["2"].Select(each => each.Observed));
    }

    [Fact]
    public void Chances_are_those_of_the_normal_law_for_an_autoregression_and_its_total()
    {
        var series = Samples.Autoregression(6000, 2, 0.8, 5);
        var options = new ForecastOptions { Totals = [new("all")], Thresholds = [new(Side.Above, 0.5), new(Side.Below, 0.5)] };
        var chances = Trained(series).Forecast(series, 4, options).OrThrow().Chances;
        foreach (var (name, last, nodes) in new[] { ("1", series[5999, 0], 1), ("all", series[5999, 0] + series[5999, 1], 2) })
        {
            double Under(int h) => Normal.CDF(Math.Pow(0.8, h) * last, Math.Sqrt(nodes * (1 - Math.Pow(0.64, h)) / 0.36), 0.5);
            var own = chances.Where(chance => chance.Name == name).ToArray();
            Close.To(Enumerable.Range(1, 4).Select(h => 1 - Under(h)), own[0].Probabilities, 0.05);
            Close.To(Enumerable.Range(1, 4).Select(Under), own[1].Probabilities, 0.05);
        }
    }

    [Fact]
    public void Chances_of_counts_are_for_whole_numbers_and_the_impossible_has_none()
    {
        var random = new Random(2);
        var counts = Samples.Series(4000, 1, (_, _) => Poisson.Sample(random, 2));
        var chances = Trained(counts).Forecast(counts, 1, new() { Thresholds = [new(Side.Above, 2), new(Side.Below, 2), new(Side.Below, 0)] }).OrThrow().Chances;
        Close.To([1 - Poisson.CDF(2, 2), Poisson.CDF(2, 1)], chances.Take(2).Select(chance => chance.Probabilities[0]), 0.04);
        Assert.Equal(0, chances[2].Probabilities[0]);
    }

    [Fact]
    public void Chances_are_corrected_where_the_errors_shape_is_wrong_for_a_node()
    {
        // The shape of the errors is pooled, so it suits neither the node that is skewed up nor the one that is skewed down.
        var random = new Random(3);
        var series = Samples.Series(4000, 2, (_, node) => (1 - 2 * node) * (Exponential.Sample(random, 1) - 1));
        var chances = Trained(series).Forecast(series, 1, new() { Thresholds = [new(Side.Above, 0)] }).OrThrow().Chances;
        Close.To([Math.Exp(-1), 1 - Math.Exp(-1)], chances.Select(chance => chance.Probabilities[0]), 0.05);
    }

    [Fact]
    public void The_mean_baselines_brier_score_is_a_quarter_at_the_median_and_the_models_is_less()
    {
        var options = new BacktestOptions([1]) { Thresholds = [new(Side.Above, 0)] };
        var backtest = Backtest.Run(Samples.Autoregression(4000, 2, 0.8, 6), options, rows => Trained(rows)).OrThrow();
        Close.To(0.25, backtest["mean"].Brier[0], 0.015);

        // For a normal pair with correlation ρ, the least Brier score at the median is 1/4 − asin(ρ²)/2π.
        Close.To(0.25 - Math.Asin(0.64) / (2 * Math.PI), backtest["supou"].Brier[0], 0.015);
    }

    [Fact]
    public void A_store_loses_a_share_of_what_it_takes_in_and_follows_the_demand()
    {
        Assert.Equal(3, Storages.Needed([0, 4, 0], 2, efficiency: 0.5));
        Assert.Equal(2, Storages.Needed([0, 4, 0], 2));
        Assert.Equal(1, Storages.Needed([0, 4, 0], 2, shape: [0.5, 1.5, 0.5]));
    }

    [Fact]
    public void A_demand_is_carried_over_by_month_weekday_and_hour()
    {
        static double Load(DateTime time) => time.Month + (time.DayOfWeek == DayOfWeek.Sunday ? 0 : 20) + time.Hour;
        var year = TimeAxis.Every(TimeSpan.FromHours(1), new(2010, 1, 1)).OrThrow();
        var (demand, real) = (Dated(Samples.Series(8760, 1, (t, _) => Load(year.At(t).Value)), year), Dated(Samples.Series(2000, 1, (t, _) => t), Hours));
        double[] expected = [.. Enumerable.Range(0, 3000).Select(t => Load(Hours.At(t).Value))];
        Close.To(expected.Select(value => value / expected[..2000].Average()), DemandShape.Of(demand, real, 3000).OrThrow(), 1e-12);

        // A day's pattern needs no timestamps, and a column that numbers its hours is no demand.
        var day = Samples.Series(24, 2, (t, column) => column == 0 ? t : t < 12 ? 1 : 3);
        Close.To([0.5, 1.5, 0.5], DemandShape.Of(day, real.Slice(0, 48).OrThrow(), 48).OrThrow().Where((_, t) => t is 11 or 12 or 24), 1e-12);
        Fails.With("invalid-argument", DemandShape.Of(demand.Slice(0, 4000).OrThrow(), real, 1), "part of the year");
        Fails.With("ambiguous-columns", DemandShape.Of(Samples.Series(24, 2, (t, _) => t + 5), real, 1));
    }

    [Fact]
    public void A_store_that_cannot_refill_is_named()
    {
        var noise = Samples.Normal(2400, 1, 1);
        var solar = Dated(Samples.Series(2400, 1, (t, _) => t % 24 < 12 ? 0 : 10 + noise[t, 0]), Hours);
        var records = solar.Generate(new() { Storage = [0.6, 0.7], Efficiency = 0.5 }).OrThrow();

        // Twelve hours at d need as much as twelve at (2 − d)/2 give, so d = 2/3 is the most that lasts.
        Assert.Contains("70%", Assert.Single(records.Warnings, warning => warning.Code == "never-refills").Message);
        Fails.With("invalid-argument", solar.Generate(new() { Efficiency = 0.5 }), "'storage'");
    }
}
