using System.Globalization;

namespace GraphSupOU.Cli.Tests;

/// <summary>Levels that move, and values that are possible, as the commands answer them unasked.</summary>
public class LevelCaseTests : ToolTests
{
    private static readonly string Fleet = Repository.File("data/rts-fleet/series.csv");

    private string Table(string name, string heading, IEnumerable<FormattableString> lines) =>
        Folder.Write(name, string.Join('\n', lines.Select(line => line.ToString(CultureInfo.InvariantCulture)).Prepend(heading)));

    private static void Near(double expected, double actual, double share) => Close.To(expected, actual, share * expected);

    /// <summary>A sine from sunrise to sunset, with days from 8 hours in December to 16 in June.</summary>
    private static double Sun(DateTime time) =>
        Math.Max(double.CosPi((time.TimeOfDay.TotalHours - 12) / 12) - 0.5 * double.CosPi(2 * (time.DayOfYear + 10) / 365.25), 0);

    [Fact]
    public void The_range_for_the_next_decade_follows_a_falling_line()
    {
        // The line is 100 − 0.08 a month, so the next 120 months have the mean 56.8.
        Json("outlook", Case("trend-outlook/flow.csv"), "--span", "10y");
        double[] range = [.. Column("outlook", "value")];
        Assert.InRange(56.8, range[0], range[2]);
        Assert.InRange(range[2] - range[0], 1, 10);
        Json("outlook", Case("trend-outlook/flow.csv"), "--span", "10y", "--changes", "keep");
        Assert.True(Column("outlook", "value")[0] > 60);
    }

    [Fact]
    public void Records_are_at_the_level_that_a_trend_has_reached_and_far_forecasts_go_on_from_it()
    {
        Assert.Contains("today's level", Succeed("generate", Case("trend-outlook/flow.csv"), "--out", Folder["out"]));
        Near(61.6, Column("records", "flow").Average(), 0.03);
        Json("fit", Case("trend-outlook/flow.csv"), "--horizon", "120", "--scenarios", "100");
        double[] forecast = [.. Column("forecast", "forecast")];
        Near(56.8, forecast.Average(), 0.04);
        Near(56.8, Column("forecast-scenarios", "flow").Average(), 0.04);
        Json("forecast", Folder.Write("model.json", File.ReadAllText(Folder["out/model.json"])), Case("trend-outlook/flow.csv"), "--horizon", "120");
        Close.To(forecast, Column("forecast", "forecast"), 1e-9);
    }

    [Fact]
    public void A_falling_well_is_not_foretold_to_rise()
    {
        var noise = Samples.Autoregression(2557, 1, 0.97, 1);
        var well = Table("well.csv", "date,head", Enumerable.Range(0, 2557).Select(t =>
            (FormattableString)$"{new DateTime(2016, 1, 1).AddDays(t):yyyy-MM-dd},{63 - 0.55 * t / 365.25 + 0.3 * double.SinPi(2 * t / 365.25) + 0.02 * noise[t, 0]:0.00}"));
        Json("outlook", well);
        Near(63 - 0.55 * 7.5, Column("outlook", "value")[1], 0.004);
    }

    [Fact]
    public void After_a_dam_the_lows_and_the_storage_are_those_of_the_river_as_it_is()
    {
        double[] Answers(params string[] more)
        {
            Json(["generate", Case("after-a-dam/flow.csv"), "--lows", "1M", "--storage", "0.5", "--records", "1", "--length", "10y", .. more]);
            return [Column("lows", "value")[1], Column("storage", "value")[1]];
        }
        var (unasked, since) = (Answers(), Answers("--from", "1992"));
        Assert.All(unasked.Zip(since, (a, b) => a / b), ratio => Assert.InRange(ratio, 0.8, 1.25));
        Assert.True(Answers("--changes", "keep")[1] > 5 * since[1]);
        Refuse(Supou("generate", Case("outlook-after-jump/zerostart.csv"), "--to", "1987-06", "--out", Folder["out"]), "Too little", "--from", "--changes");
    }

    [Fact]
    public void A_dam_that_flattens_the_season_is_found_too()
    {
        // Since 2020 the flow has never been under 24. Before, it fell under 10 in most summers.
        Json("generate", Case("step-change/flow.csv"), "--records", "1");
        Assert.All(Column("lows", "value"), low => Assert.InRange(low, 22, 27));
    }

    private string Days(int count, Func<int, double> value) =>
        Table("days.csv", "date,a", Enumerable.Range(0, count).Select(t => (FormattableString)$"{new DateTime(2020, 1, 1).AddDays(t):yyyy-MM-dd},{value(t):0.00}"));

    [Theory]
    [InlineData(150, "Too little")]
    [InlineData(500, "outage")]
    public void An_outage_at_the_end_is_not_taken_for_the_present(int days, string cause)
    {
        var wind = Samples.Autoregression(1500, 1, 0.5, 1);
        Refuse(Supou("outlook", Days(1500, t => t < 1500 - days ? Math.Clamp(45 + 20 * wind[t, 0], 0, 100) : 0), "--out", Folder["out"]), cause, "--to");
    }

    [Fact]
    public void The_rise_from_winter_to_summer_is_neither_a_dam_nor_a_trend()
    {
        var weather = Samples.Autoregression(240, 1, 0.7, 1);
        var file = Days(240, t => 5 - 12 * double.CosPi(2 * t / 365.0) + 2 * weather[t, 0]);
        Json("outlook", file, "--span", "60d", "--changes", "keep");
        double[] kept = [.. Column("outlook", "value")];
        Json("outlook", file, "--span", "60d");
        Assert.Equal(kept, Column("outlook", "value"));
        Assert.Equal(240, (int)Json("generate", file, "--records", "1")["records"]["rows"]);
    }

    [Fact]
    public void A_level_that_may_be_negative_falls_through_zero()
    {
        // The line reaches 0.5 at the last row, and has the mean −1.5 over the next 1,000 days.
        var noise = Samples.Normal(6000, 1, 1);
        Json("outlook", Days(6000, t => 24.5 - t / 250.0 + 0.1 * noise[t, 0]), "--min", "-100", "--span", "1000d");
        Close.To(-1.5, Column("outlook", "value")[1], 0.4);
    }

    [Fact]
    public void No_forecast_or_fill_passes_a_capacity_and_bounds_can_be_given_by_node()
    {
        var wind = Samples.Autoregression(1500, 2, 0.9, 1);
        string Power(int t, int node) => t % 100 is > 50 and < 60 && node == 0 ? "" : Math.Clamp(25 + 12 * wind[t, node], 0, 48).ToString("0.0", null);
        var farm = Table("farm.csv", "east,west", Enumerable.Range(0, 1500).Select(t => (FormattableString)$"{Power(t, 0)},{Power(t, 1)}"));
        Json("fill", farm);
        Assert.Equal(48, Column("filled-gaps", "upper").Max());
        Json("fit", farm, "--scenarios", "50");
        Assert.Equal([48, 48], [Column("forecast", "upper").Max(), Column("forecast-scenarios", "east").Max()]);

        Json("fit", farm, "--scenarios", "50", "--max", "60,east=50");
        Assert.Equal([50, 60], [Column("forecast-scenarios", "east").Max(), Column("forecast-scenarios", "west").Max()]);
        Json("forecast", Folder.Write("model.json", File.ReadAllText(Folder["out/model.json"])), farm, "--scenarios", "50");
        Assert.Equal(50, Column("forecast-scenarios", "east").Max());
        Refuse(Supou("generate", farm, "--max", "est=50", "--out", Folder["out"]), "est", "east");
        Refuse(Supou("fill", farm, "--max", "east=4.8", "--out", Folder["out"]), "'east'", "own units");
        Refuse(Supou("fit", farm, "--max", "47,5", "--out", Folder["out"]), "north=847");
        Refuse(Supou("fit", farm, "--max", "east=50,east=60", "--out", Folder["out"]), "north=847");
        Refuse(Supou("fit", farm, "--min", "east=500", "--max", "200", "--out", Folder["out"]), "'east'");
    }

    [Fact]
    public void Nights_keep_their_standby_draw()
    {
        var clouds = Samples.Autoregression(1200, 1, 0.9, 1);
        var random = new Random(1);
        var inverter = Table("inverter.csv", "time,ac", Enumerable.Range(0, 1200).Select(t => new DateTime(2022, 5, 1).AddHours(t)).Select((time, t) =>
            (FormattableString)$"{time:s},{(Sun(time) > 0 ? 3000 * Sun(time) / (1 + Math.Exp(clouds[t, 0] / 2)) : -3.6 + 1.2 * random.NextDouble()):0.0}"));
        Json("fit", inverter);
        Assert.All(["forecast", "lower", "upper"], column => Assert.All(Column("forecast", column).Take(3), value => Assert.InRange(value, -3.6, -2.4)));
        Assert.Equal(-3.6, Column("forecast", "lower").Min(), 9);
    }

    [Fact]
    public void Nights_that_were_not_logged_count_as_nothing()
    {
        var clouds = Samples.Autoregression(13_149, 1, 0.8, 1);
        (DateTime Time, double Power)[] rows =
            [.. Enumerable.Range(0, 13_149).Select(t => new DateTime(2021, 1, 1).AddHours(2 * t)).Select((time, t) => (time, Math.Round(500 * Sun(time) / (1 + Math.Exp(clouds[t, 0])))))];
        var result = Json("outlook", Table("pv.csv", "time,pv", rows.Where(row => row.Power > 0).Select(row => (FormattableString)$"{row.Time:s},{row.Power}")));

        // Hours that were never logged have no row, so the mean is over the others.
        Near(rows.Sum(row => row.Power) / (int)result["series"]["rows"], Column("means", "mean").Single(), 0.02);
    }

    [Fact]
    public void One_year_keeps_its_shape_in_records_and_outlooks()
    {
        // The record's June has the mean 46.8, and its December 5.8.
        Json("generate", Case("one-year-season/yield.csv"), "--records", "20");
        var byDay = Column("records", "roof_kwh").Index().ToLookup(each => each.Index % 365, each => each.Item);
        double Mean(int first, int days) => Enumerable.Range(first, days).Average(day => byDay[day].Average());
        Assert.All([Mean(151, 30) / 46.8, Mean(334, 31) / 5.8], ratio => Assert.InRange(ratio, 0.85, 1.15));
        Json("outlook", Case("one-year-season/yield.csv"), "--span", "30d");
        Assert.InRange(Column("outlook", "value")[1], 4, 11);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_typical_year_is_read_in_its_order_with_its_seasons(int firstHour)
    {
        int[] years = [2014, 2012, 2016, 2009, 2009, 2018, 2011, 2007, 2015, 2013, 2010, 2017];
        var clouds = Samples.Autoregression(8760, 1, 0.9, 1);
        var file = Table("tmy.csv", "time,G", Enumerable.Range(0, 8760).Select(t => new DateTime(2001, 1, 1).AddHours(t)).Select((time, t) =>
            (FormattableString)$"{time.AddYears(years[time.Month - 1] - 2001).AddHours(firstHour):s},{600 * Sun(time) / (1 + Math.Exp(clouds[t, 0] / 2)):0}"));
        var result = Json("fit", file);
        Assert.Equal(8760, (int)result["series"]["rows"]);
        Assert.Contains("a daily and a yearly season", result["series"]["prepared"].ToJsonString());
        Assert.Contains("2014", Message(result, "typical-year"));
    }

    [Fact]
    public void A_season_with_no_timestamps_is_used_and_two_nearly_equal_periods_are_refused()
    {
        var dated = Repository.File("data/colorado-flow/series.csv");
        var lines = File.ReadAllLines(dated);
        var column = Array.IndexOf(lines[0].Split(','), "LeesFerry");
        var plain = Folder.Write("flow.csv", string.Join('\n', lines.Select(line => line.Split(',')[column])));
        Json("outlook", dated, "--columns", "LeesFerry", "--span", "6");
        double[] withTimes = [.. Column("outlook", "value")];
        Assert.Contains("every 12 rows", Message(Json("outlook", plain, "--span", "6"), "period-suggested"));
        Close.To(withTimes, Column("outlook", "value"), 0.01);
        Assert.All(["outlook", "fit"], command =>
            Refuse(Supou(command, Wind("series"), "--period", "365", "--period", "365.25", "--out", Folder["out"]), "too nearly equal"));
    }

    [Fact]
    public void The_fleets_solar_plants_give_nothing_on_a_december_evening_and_its_totals_are_checked()
    {
        var lines = File.ReadAllLines(Fleet);
        static bool IsHidden(string line) => line.StartsWith("2020-12-1", StringComparison.Ordinal);
        Json("fill", Folder.Write("gappy.csv", string.Join('\n', lines.Select(line => IsHidden(line) ? line[..(line.LastIndexOf(',') + 1)] : line))));
        double[] real = [.. lines.Where(IsHidden).Select(line => double.Parse(line.Split(',')[^1], null))];
        Assert.Equal(real.Select(value => value == 0), Column("filled-gaps", "upper").Select(value => value == 0));
        Close.To(1, Column("filled-gaps", "estimate").Sum() / real.Sum(), 0.15);

        var check = Json("generate", Fleet, "--records", "1", "--total", "all")["records"]["check"].AsArray();
        Assert.Equal([847, 0], [Column("records", "303_WIND_1").Max(), Column("records", "215_PV_1").Where((_, t) => t % 24 < 4).Max()]);
        Assert.Contains(check, each => (string)each["statistic"] == "mean in the lowest month" && (string)each["totals"][0]["name"] == "all");
    }
}
