using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional.Tests;

/// <summary>What the screen takes, and what it must leave.</summary>
public class ScreenTests
{
    private static readonly TimeSeries Weather = Samples.Autoregression(3000, 3, 0.6, 1);

    /// <summary>Three loads of about 100, with some cells changed.</summary>
    private static TimeSeries Loads(Func<int, int, double, double> change) =>
        Samples.Series(3000, 3, (t, node) => change(t, node, Math.Round(100 + 4 * Weather[t, node] + 4 * Weather[t, 0], 2)));

    private static (int Row, SuspectReason Reason)[] Taken(TimeSeries series) =>
        [.. series.Screen().OrThrow().Suspects.Select(suspect => (suspect.Row, suspect.Reason))];

    [Theory]
    [InlineData(10, 700)]
    [InlineData(0.1, 700)]
    [InlineData(-1, 700)]
    [InlineData(37, 700)]
    [InlineData(10, 0)]
    [InlineData(10, 2999)]
    public void A_lone_slip_becomes_a_gap_and_nothing_else_changes(double factor, int row)
    {
        var screened = Loads((t, node, value) => (t, node) == (row, 1) ? factor * value : value).Screen().OrThrow();
        Assert.Equal(Loads((t, node, value) => (t, node) == (row, 1) ? double.NaN : value), screened.Series);
        Assert.Equal((row, "2"), (screened.Suspects.Single().Row, screened.Suspects[0].Node));
    }

    [Fact]
    public void Several_decimal_slips_do_not_hide_each_other_even_beside_gaps() =>
        Assert.Equal(
            [100, 600, 1100, 1600, 2100, 2600],
            Taken(Loads((t, node, value) => node > 0 ? value : t % 500 == 100 ? 10 * value : t % 500 == 101 ? double.NaN : value)).Select(each => each.Row));

    [Fact]
    public void Many_slips_and_two_rows_running_are_found_but_a_price_that_reaches_its_cap_is_real()
    {
        Assert.Equal(30, Taken(Loads((t, node, value) => node == 0 && t % 100 == 7 ? 100 * value : value)).Length);
        Assert.Equal([700, 701], Taken(Loads((t, node, value) => node == 0 && t is 700 or 701 ? 100 * value : value)).Select(each => each.Row));
        Assert.Empty(RepeatedSlips.RowsIn([.. Loads((t, _, value) => t % 100 == 7 ? 9000 : value).Column(0)]));
    }

    [Fact]
    public void Four_kinds_of_marker_are_all_found()
    {
        double[] markers = [-777, -888, -999, -9999];
        Assert.Equal(8, Taken(Loads((t, node, value) => node == 0 && t % 100 == 7 && t < 800 ? markers[t / 100 % 4] : value)).Length);
    }

    [Fact]
    public void Minus_one_is_a_marker_among_values_of_any_size_and_a_standby_draw_among_the_lowest()
    {
        Assert.Equal(30, Taken(Loads((t, node, value) => node > 0 ? value : t % 100 == 7 ? -1 : Math.Abs(value - 85))).Length);
        Assert.Empty(Taken(Loads((_, _, value) => value < 88 ? -1 : value - 88)));
    }

    [Fact]
    public void A_run_far_beyond_all_other_values_is_stuck_and_one_at_a_floor_is_not()
    {
        Assert.Equal(60, Taken(Loads((t, node, value) => node == 0 && t >= 2940 ? 250 : value)).Length);
        Assert.Empty(Taken(Loads((t, _, value) => t is >= 500 and < 540 ? 60 : value)));
    }

    [Fact]
    public void A_peak_is_real_if_it_recedes_or_is_shared_or_has_come_before()
    {
        Assert.Empty(Taken(Loads((t, node, value) => node == 1 && t >= 700 ? value + 2000 * Math.Pow(0.1, t - 700) : value)));
        Assert.Empty(Taken(Loads((t, node, value) => t == 700 ? value + (node == 1 ? 400 : 60) : value)));
        Assert.Empty(Taken(Loads((t, node, value) => node == 1 && t % 700 == 350 ? 5 * value : value)));
    }

    [Fact]
    public void A_holiday_and_a_day_of_nothing_are_real() =>
        Assert.Empty(Taken(Loads((t, node, value) => (t, node) switch { (700, 0) => value / 3, (900, 1) => 0, _ => value })));

    [Fact]
    public void A_slip_in_a_dry_spell_is_found_although_floods_are_larger()
    {
        double Flow(int t) => Math.Round(Math.Exp(3 * double.SinPi(t / 182.5) + 0.3 * Weather[t, 0]), 3);
        Assert.Equal([(270, SuspectReason.Slip)], Taken(Samples.Series(3000, 1, (t, _) => (t == 270 ? 1000 : 1) * Flow(t))));
    }

    [Fact]
    public void A_frozen_sensor_is_stuck_in_all_its_rows() =>
        Assert.Equal(
            Enumerable.Range(500, 40).Select(row => (row, SuspectReason.Stuck)),
            Taken(Loads((t, node, value) => node == 2 && t is >= 500 and < 540 ? 97.125 : value)));

    [Fact]
    public void Zeros_calms_a_capacity_and_a_rounded_drought_are_not_stuck()
    {
        static bool IsLong(int t) => t is >= 500 and < 700;
        Assert.Empty(Taken(Loads((t, _, value) => IsLong(t) ? 0 : value)));
        Assert.Empty(Taken(Loads((t, _, value) => IsLong(t) ? 150 : value)));
        Assert.Empty(Taken(Loads((t, _, value) => IsLong(t) ? 90 : Math.Max(value, 90))));
        Assert.Empty(Taken(Loads((t, _, value) => t is >= 1000 and < 1400 ? Math.Round(3 + 20 * Math.Exp((1000 - t) / 15.0)) : value)));
    }

    [Fact]
    public void A_standby_draw_and_a_switch_are_no_markers()
    {
        Assert.Empty(Taken(Loads((t, _, value) => t % 24 < 8 ? -3 : (t % 24 - 8) * value)));
        Assert.Empty(Taken(Loads((t, _, _) => t % 500 == 7 ? 50_000 : 0)));
    }

    [Fact]
    public void Markers_are_found_side_by_side_and_among_net_flows()
    {
        Assert.Equal(6, Taken(Loads((t, node, value) => node == 0 && t % 500 == 7 ? (t % 1000 == 7 ? 9998 : 9999) : value)).Length);
        Assert.Equal(6, Taken(Loads((t, node, value) => node == 0 && t % 500 == 7 ? -999 : 300.1 * (value - 100))).Length);
    }

    [SeededProperty(MaxTest = 60)]
    public void A_rivers_floods_are_never_taken(int seed)
    {
        var random = new Random(seed);
        var (kept, flow) = (0.05 + 0.85 * random.NextDouble(), 1.0);
        var river = Samples.Series(random.Next(300, 4000), 1, (_, _) =>
            flow = 1 + kept * (flow - 1) + 0.05 * random.NextDouble() + (random.Next(100) == 0 ? Pareto.Sample(random, 5, 1.2) : 0));
        Assert.Empty(Taken(river));
    }

    [Fact]
    public void A_last_value_that_cannot_be_judged_moves_its_own_forecast_and_does_not_carry_the_others()
    {
        var fitted = Loads((_, _, value) => value);
        var forecaster = new WhittleEstimator().Fit(fitted, Graph.Path(3).OrThrow()).Bind(fit => fit.ToForecaster()).OrThrow();
        var forecast = forecaster.Forecast(Loads((t, node, value) => (t, node) == (2999, 0) ? 100 * value : value), 3).OrThrow();
        Assert.True(forecast.Point[0, 0] > 1000);
        Assert.All([1, 2], node => Assert.All(forecast.Point.Column(node), value => Assert.InRange(value, fitted.Column(node).Min(), fitted.Column(node).Max())));
        Assert.Contains("'1'", forecast.Warnings.Single(warning => warning.Code == "unjudged-values").Message);
    }

    [Fact]
    public void Gaps_before_and_after_a_dam_are_filled_at_their_own_level_and_spread()
    {
        static bool IsGap(int t, int node) => node == 1 && t % 1000 is >= 600 and < 700;
        static double Dammed(int t, int node) => (node == 1 && t >= 2000 ? 0.2 : 1) * (100 + 10 * Weather[t, 0] + Weather[t, node]);
        var filled = Samples.Series(3000, 3, (t, node) => IsGap(t, node) ? double.NaN : Dammed(t, node)).Fill().OrThrow();
        double Error(int first) => Math.Sqrt(Enumerable.Range(first, 100).Average(t => Math.Pow(filled.Estimate[t, 1] / Dammed(t, 1) - 1, 2)));
        Assert.All([Error(600), Error(2600)], error => Assert.InRange(error, 0, 0.03));
        Assert.Contains(filled.Warnings, warning => warning.Code == "regime-change");
    }
}
