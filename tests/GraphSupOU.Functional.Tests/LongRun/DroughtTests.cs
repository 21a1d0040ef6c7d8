using MathNet.Numerics.Statistics;

namespace GraphSupOU.Functional.Tests;

/// <summary>
/// Generated records of rivers that rise at once and recede for weeks: their shape, their lows, their storage and their check.
/// </summary>
public class DroughtTests
{
    private static readonly TimeSeries River = new MadeUpRiver().Flows(years: 20, gauges: 3, seed: 2);

    private static readonly GeneratedRecords Records = River
        .Generate(new() { Records = 20, Storage = [0.5, 0.8], Totals = [new("upper", ["1", "2"])] }, MadeUpRiver.Graph(3))
        .OrThrow();

    private static readonly TimeSeries[] Made = [.. Records.All()];

    [Fact]
    public void Floods_rise_at_once_recede_slowly_and_travel_downstream()
    {
        static double[] Changes(TimeSeries of, int node) => [.. of.Column(node).Skip(1).Zip(of.Column(node), (next, flow) => next - flow)];
        var fifth = River.Column(0).Quantile(0.2);
        double Spell(TimeSeries of) =>
            of.Column(0).Count(flow => flow < fifth) / (double)Enumerable.Range(1, of.Rows - 1)
                .Count(t => of[t, 0] < fifth && of[t - 1, 0] >= fifth);
        static double Lead(TimeSeries of) =>
            Correlation.Pearson(Changes(of, 0)[..^1], Changes(of, 1)[1..]) - Correlation.Pearson(Changes(of, 1)[..^1], Changes(of, 0)[1..]);
        Close.To(1, Made.Average(record => Changes(record, 0).Count(change => change > 0)) / Changes(River, 0)
            .Count(change => change > 0), 0.07);
        Close.To(1, Made.Average(Spell) / Spell(River), 0.12);
        Assert.True(Lead(River) > 0.4);
        Close.To(Lead(River), Made.Average(Lead), 0.06);
        Close.To(Lead(River), RecordMeasures.Lead(River.Column(0).Span, River.Column(1).Span), 0.002);
    }

    [Fact]
    public void Records_pass_the_real_extremes_and_replay_no_season()
    {
        Assert.InRange(Made.Count(record => record.Column(0).Max() > River.Column(0).Max()), 2, 19);
        Assert.InRange(Made.Count(record => record.Column(0).Min() < River.Column(0).Min()), 2, 19);
        double[] real = [.. River.Column(0).Select(flow => Math.Log(flow))];
        foreach (var season in Made[0].Column(0).Select(flow => Math.Log(flow)).Chunk(120).SkipLast(1))
        {
            double Distance(int start) => Math.Sqrt(season.Select((own, t) => Math.Pow(own - real[start + t], 2)).Average());
            Assert.True(Enumerable.Range(0, real.Length - 120).Min(Distance) > 0.05);
        }
    }

    [Fact]
    public void Even_noise_is_not_replayed_value_for_value()
    {
        var noise = Samples.Series(Samples.Normal(600, 1, 1));
        var model = RecordModel.Fit(noise).OrThrow();
        var values = model.Record(1, 20_000).OrThrow().Column(0);
        Assert.Equal(values.Count, values.Distinct().Count());
        Assert.True(values.Max() > noise.Column(0).Max() && values.Min() < noise.Column(0).Min());
    }

    [Fact]
    public void A_river_that_runs_dry_stays_dry()
    {
        var river = new MadeUpRiver(Quick: 2, Slow: 20, Loss: 0.35).Flows(years: 20, gauges: 1, seed: 1);
        var model = RecordModel.Fit(river).OrThrow();
        TimeSeries[] made = [.. Enumerable.Range(0, 10).Select(seed => model.Record(seed).OrThrow())];
        static double Dry(TimeSeries of) => of.Column(0).Count(flow => flow == 0);
        static double Spells(TimeSeries of) => Enumerable.Range(1, of.Rows - 1).Count(t => of[t, 0] == 0 && of[t - 1, 0] > 0);
        Assert.True(Dry(river) > 0.2 * river.Rows);
        Close.To([1, 1], [made.Average(Dry) / Dry(river), made.Average(Spells) / Spells(river)], 0.15);
    }

    [Fact]
    public void A_desert_keeps_its_rare_storms()
    {
        var random = new Random(1);
        var rain = Samples.Series(8000, 1, (_, _) => random.NextDouble() < 0.02 ? -10 * Math.Log(random.NextDouble()) : 0);
        var made = RecordModel.Fit(rain).OrThrow().Record(1, 20 * rain.Rows).OrThrow().Column(0);
        Close.To([1, 1],
            [made.Average() / rain.Column(0).Average(), made.Count(day => day > 0) / 20.0 / rain.Column(0).Count(day => day > 0)], 0.2);
    }

    [Fact]
    public void A_swing_as_long_as_the_record_holds_no_record_at_an_extreme()
    {
        var weather = Samples.Autoregression(6000, 1, 0.97, 1);
        var series = Samples.Series(6000, 1, (t, _) => 10 * double.SinPi(t / 3000.0) + 0.4 * weather[t, 0]);
        var model = RecordModel.Fit(series, new RecordModelOptions { Changes = ChangeRule.Keep }).OrThrow();
        Assert.All(Enumerable.Range(0, 10), seed =>
            Assert.InRange(model.Record(seed, 10 * series.Rows).OrThrow().Column(0).Average(), -6, 6));
    }

    [Fact]
    public void Hours_that_were_never_seen_are_blank()
    {
        var hours = TimeAxis.Every(TimeSpan.FromHours(1), new(2020, 1, 1)).OrThrow();
        var noise = Samples.Autoregression(1200, 1, 0.8, 1);
        var days = TimeSeries.Create(["a"], Matrix.Create(1200, 1, (t, _) => t % 24 is < 4 or > 20 ? double.NaN : noise[t, 0]), time: hours)
            .OrThrow();
        var model = RecordModel.Fit(days).OrThrow();
        Assert.Equal(days.Column(0).Select(double.IsNaN), model.Record(1).OrThrow().Column(0).Select(double.IsNaN));
        Assert.Contains(model.Warnings, warning => warning.Message.Contains("the hours from 21:00 to 03:59"));
    }

    [Fact]
    public void Hourly_sunshine_keeps_its_nights_and_its_ramps()
    {
        var clouds = Samples.Autoregression(24 * 200, 1, 0.95, 1);
        double Power(int t) => Math.Max(-double.CosPi(t / 12.0) - 0.1, 0) / (1 + Math.Exp(0.4 * clouds[t, 0]));
        var hours = TimeAxis.Every(TimeSpan.FromHours(1), new(2020, 1, 1)).OrThrow();
        var sun = TimeSeries.Create(["sun"], Matrix.Create(clouds.Rows, 1, (t, _) => Power(t)), time: hours).OrThrow();
        var made = RecordModel.Fit(sun).OrThrow().Record(1, 5 * sun.Rows).OrThrow();
        Assert.All(made.Column(0).Where((_, t) => t % 24 is <= 6 or >= 18), power => Assert.Equal(0, power));
        static double Ramp(TimeSeries of) => of.Column(0).Skip(1).Zip(of.Column(0), (next, power) => Math.Abs(next - power)).Average();
        Close.To(1, Ramp(made) / Ramp(sun), 0.07);
    }

    [Fact]
    public void The_check_says_Yes_to_these_records_and_No_to_Gaussian_shocks()
    {
        Assert.Equal(Verdict.Yes, Records.Verdict);
        var (model, spreads) =
            (Records.Model, Enumerable.Range(0, 3).Select(k => Records.Model.Shocks.Values.Column(k).StandardDeviation()).ToArray());
        TimeSeries Gaussian(int seed) =>
            TimeSeries.Create(model.Memory.Channels, Samples.Normal(River.Rows, 3, seed) * Matrix.FromDiagonal(spreads))
                .Bind(model.Memory.ToScores)
                .Bind(model.Distribution.ToValues)
                .OrThrow();
        var failed =
            Records.Compare(Enumerable.Range(0, 20).Select(Gaussian)).OrThrow().Where(each => each.Differs).Select(each => each.Name);
        Assert.Empty(((string[])["share of rising rows", "length of dry spells", "lead along edges"]).Except(failed));
        Fails.With("invalid-argument", Records.Compare(Made[..2]), "at least 3");
    }

    [Fact]
    public void The_checks_real_statistics_are_those_of_plain_loops()
    {
        var flows = River.Column(0).ToArray();
        int[][] years =
        [
            .. Enumerable.Range(0, River.Rows).GroupBy(t => River.Time.At(t).Value.AddMonths(1 - Records.YearStart.Value).Year)
                .Select(year => year.ToArray()).Where(year => year.Length >= 365),
        ];
        void Is(string name, double wanted) => Close.To(wanted, Records.Likeness.Single(each => each.Name == name).Real[0], 1e-9);
        double OneInTen(Func<int[], double> extreme, double share) => years.Select(extreme).QuantileCustom(share, QuantileDefinition.R7);
        var drawdowns = Drawdowns(flows, 0.7 * flows.Average());
        Is("one-in-ten-year peak", OneInTen(year => year.Max(t => flows[t]), 0.9));
        Is("one-in-ten-year drawdown", OneInTen(year => year.Max(t => drawdowns[t]), 0.9));
        Is("one-in-ten-year low of 90d", OneInTen(year => year.Where(t => t >= 89).Min(t => flows[(t - 89)..(t + 1)].Average()), 0.1));
        Is("spread of yearly means", years.Select(year => year.Average(t => flows[t])).StandardDeviation());
        Assert.Equal((0.4, 1.5), RecordMeasures.Shape([3, 1, 0, 5, 5, 1, 4, double.NaN, 2], level: 1));
    }

    [Fact]
    public void Storage_is_the_sequent_peak_of_the_records_that_are_written()
    {
        static double[] Upper(TimeSeries of) => [.. of.Column(0).Zip(of.Column(1), (one, other) => one + other)];
        var supply = 0.8 * Upper(River).Average();
        var found = Records.Storage.Where(each => each is { Name: "upper", Draft: 0.8 }).ToArray();
        var needed = Work.Map(500, index => Drawdowns(Upper(Records.Record(index)), supply).Max());
        Assert.Equal([0.5, 0.9, 0.99], found.Select(each => each.Probability));
        Close.To(
            found.Select(each => needed.QuantileCustom(each.Probability, QuantileDefinition.R7)), found.Select(each => each.Value), 1e-6);
        Close.To(Drawdowns(Upper(River), supply).Max(), found[0].Observed, 1e-6);
        Assert.Equal(4 * 2 * 3, Records.Storage.Count);
        Fails.With("invalid-argument", River.Generate(new() { Storage = [70] }), "0.7");
    }

    [Fact]
    public void Years_start_away_from_the_low_season_unless_they_are_told_to()
    {
        Assert.InRange(Records.YearStart.Value, 2, 5);
        var southern = TimeSeries.Create(River.Nodes, River.ToMatrix(), time: River.Time.From(182)).OrThrow();
        Assert.InRange(southern.Generate().OrThrow().YearStart.Value, 8, 11);
        Assert.Equal(10, River.Slice(0, 1500).OrThrow().Generate(new() { YearStart = 10 }).OrThrow().YearStart);

        // Three calendar years hold no three others.
        var brief = River.Slice(0, 1096).OrThrow().Generate(new() { Lows = [TimeLength.Days(7)] }).OrThrow();
        Assert.Equal((1, 9), (brief.YearStart, brief.Lows.Count));
    }

    [Fact]
    public void A_gauge_that_starts_late_takes_its_missing_drought_from_the_others()
    {
        static TimeSeries Late(Matrix all) =>
            River.With(Matrix.Create(3, River.Rows, (node, t) => node == 0 && t < 2922 ? double.NaN : all[node, t]));
        Close.To(1, Late(River.ByNode).Generate().OrThrow().Lows[1].Value / Records.Lows[1].Value, 0.2);

        // Now the first eight years are a third drier at every gauge, so what gauge 1 saw is 15% too wet.
        var drier = Matrix.Create(3, River.Rows, (node, t) => River[t, node] * (t < 2922 ? 0.67 : 1));
        var gappy = Late(drier).Generate(new() { Records = 30 }).OrThrow();
        Close.To(1, gappy.All().Average(record => record.Column(0).Average()) / drier.Row(0).Average(), 0.06);
        Assert.True(gappy.All().All(record => record.Column(0).Min() > 0));
    }

    [Fact]
    public void A_change_of_unit_scales_the_records()
    {
        var rounded = Matrix.Create(3, 2000, (node, t) => Math.Round(River[t, node], 3));
        TimeSeries Record(double unit) => RecordModel.Fit(new(River.Nodes, unit * rounded, 1, River.Time)).OrThrow().Record(1).OrThrow();
        Close.To(Record(1).ToMatrix(), 1 / 35.3147 * Record(35.3147).ToMatrix(), 1e-9);
        Assert.All(Record(1000).ByNode.Data, litres => Assert.Equal(Math.Round(litres), litres));
    }

    private static double[] Drawdowns(double[] flows, double supply)
    {
        var (owed, least) = (0.0, 0.0);
        return Array.ConvertAll(flows, flow =>
        {
            owed += supply - flow;
            least = Math.Min(least, owed);
            return owed - least;
        });
    }
}
