using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace GraphSupOU.Functional.Tests;

/// <summary>The parts of the model of records, each against a plain loop, an identity or a known value.</summary>
public class RecordModelTests
{
    private static readonly TimeSeries River = new MadeUpRiver().Flows(years: 12, gauges: 3, seed: 1);
    private static readonly RecordModel Model = RecordModel.Fit(River).OrThrow();

    [Fact]
    public void The_parts_take_the_real_record_to_its_shocks_and_back()
    {
        var scores = Model.Distribution.ToScores(River).OrThrow();
        var shocks = Model.Memory.ToShocks(scores).OrThrow();
        Close.To(River.ToMatrix(), Model.Memory.ToScores(shocks).Bind(Model.Distribution.ToValues).OrThrow().ToMatrix(), 1e-8);
        Close.To(1, scores.Column(0).StandardDeviation(), 0.05);
        Assert.True(Correlation.Pearson(shocks.Column(0), Model.Shocks.Values.Column(0)) > 0.999);
        Close.To(0, Correlation.Pearson(shocks.Column(0).Skip(5), shocks.Column(0).SkipLast(5)), 0.05);
        Close.To(1, Model.Memory.Autocovariances(0, 1)[0] / (Model.Memory.Modes * scores.ByNode).Row(0).Variance(), 0.25);

        // A later stretch finds its own place in the year.
        var later = Model.Distribution.ToScores(River.Slice(500, 100).OrThrow()).OrThrow();
        Close.To(scores.Slice(500, 100).OrThrow().ToMatrix(), later.ToMatrix(), 1e-9);
        Fails.With("invalid-argument", Model.Memory.ToScores(River), "mode 1");
        Fails.With("invalid-argument", Model.Record(1, rows: 0), "at least 1");
    }

    [Fact]
    public void A_quantile_is_that_of_the_real_values_at_its_time_of_year()
    {
        foreach (var day in new[] { 45, 228 })
        {
            var real = River.Column(2).Where((_, t) => Math.Abs(t % 365.25 - day) < 10).Median();
            Close.To(1, Model.Distribution.Quantile("3", day, 0.5).Value / real, 0.2);
        }
        Assert.Null(Model.Distribution.Quantile("4", 0, 0.5));
    }

    [Fact]
    public void Equal_calls_give_equal_models_and_a_call_can_be_cancelled()
    {
        Assert.Equal(Model, RecordModel.Fit(River, execution: new() { Threads = 1 }).OrThrow());
        var stopped = new Execution { Cancellation = new(canceled: true) };
        Assert.Throws<OperationCanceledException>(() => Model.Record(1, execution: stopped));
        Assert.Throws<OperationCanceledException>(() => Model.Path(1, 10, stopped));
    }

    [Fact]
    public void Paths_start_from_the_present_and_forget_it()
    {
        var wettest = Enumerable.Range(3000, 1000).MaxBy(t => River[t, 2]);
        var model = RecordModel.Fit(River.Slice(0, wettest + 1).OrThrow()).OrThrow();
        TimeSeries[] paths = [.. Enumerable.Range(0, 200).Select(seed => model.Path(seed, 731).OrThrow())];
        Assert.Equal(River.Time.At(wettest + 1), paths[0].Time.Start);
        Close.To(1, paths.Select(path => path[0, 2]).Median() / River[wettest + 1, 2], 0.25);
        Close.To(1, paths.Select(path => path[730, 2]).Median() / model.Distribution.Quantile("3", wettest + 731, 0.5).Value, 0.3);
    }

    [Fact]
    public void A_network_with_more_nodes_than_modes_keeps_its_correlations_and_each_nodes_memory()
    {
        var (own, shared) = (Samples.Autoregression(1500, 50, 0.8, 1), Samples.Normal(1500, 1, 2));
        var series = Samples.Series(1500, 50, (t, node) => own[t, node] + 1.5 * shared[t, 0]);
        var model = RecordModel.Fit(series).OrThrow();
        Assert.Equal(("mode 32", "rest of 1", 82), (model.Memory.Channels[31], model.Memory.Channels[32], model.Memory.Channels.Count));
        double Mean(Func<TimeSeries, int, double> statistic, TimeSeries of) => Enumerable.Range(0, 49).Average(node => statistic(of, node));
        Func<TimeSeries, int, double>[] statistics =
        [
            (of, node) => Correlation.Pearson(of.Column(node), of.Column(node + 1)),
            (of, node) => Correlation.Pearson(of.Column(node).Skip(3), of.Column(node).SkipLast(3)),
        ];
        Assert.All(statistics, each => Close.To(Mean(each, series), Mean(each, model.Record(1, 6000).OrThrow()), 0.04));
        var scores = model.Distribution.ToScores(series).OrThrow();
        Close.To(scores.ToMatrix(), model.Memory.ToShocks(scores).Bind(model.Memory.ToScores).OrThrow().ToMatrix(), 1e-8);
    }

    [SeededProperty(MaxTest = 10)]
    public void The_steady_filter_goes_on_as_the_exact_one_does(DoNotSize<int> seed)
    {
        var random = new SeededRandom(seed.Item);
        var parts = new MemoryParts(300, []);
        var memory = parts.Sum(Matrix.Create(1, parts.Spectra.Rows, (_, _) => random.NextDouble()));
        var exact = MemoryFilter.After(memory, 0, 3000);
        var steady = SteadyFilter.Of(exact);
        var shocks = Vectors.Create(200, _ => random.NextNormal());
        double[] wanted = [.. shocks], plain = [.. shocks];
        exact.Drive(wanted);
        steady.Drive(plain, new double[steady.Gains.Count]);
        Close.To(wanted, plain, 1e-6);
    }

    [Fact]
    public void Slow_variation_is_scaled_and_quick_is_not()
    {
        double[] level = Vectors.Create(2000, _ => 1), flicker = Vectors.Create(2000, t => t % 2 - 0.5);
        Array.ForEach([level, flicker], scores => new SlowVariation(Span: 100, Factor: 1.7).Apply(scores));
        Close.To([1, 1.7, 0.5], [level[0], level[^1], flicker[^1]], 0.005);
    }

    [Fact]
    public void Yearly_means_vary_as_the_real_ones_do_even_where_no_mixture_of_rates_would()
    {
        // Part of each long swing is taken out, so years vary far less than months suggest.
        var noise = Samples.Autoregression(9000, 1, 0.97, 1).Column(0).ToArray();
        var series = Samples.Series(9000, 1, (t, _) => noise[t] - 0.4 * noise.Skip(Math.Max(t - 250, 0)).Take(500).Average());
        var model = RecordModel.Fit(series).OrThrow();
        static double Spread(TimeSeries of) => of.Column(0).Chunk(562).SkipLast(1).Select(Enumerable.Average).StandardDeviation();
        Close.To(1, Enumerable.Range(0, 30).Average(seed => Spread(model.Record(seed).OrThrow())) / Spread(series), 0.2);
        Close.To(0.5, SlowVariation.Share([0, 1, 1, 0], 2), 1e-12);
    }

    /// <summary>The values are scipy.stats.truncnorm's.</summary>
    [Fact]
    public void A_score_at_a_bound_is_the_mean_of_its_side_and_sinks_while_it_stays_there()
    {
        var (mean, variance) = NormalScores.Under(edge: 0, mean: 1, variance: 4);
        Close.To([-1.28215554073613, 1.0739216286235118], [mean, variance], 1e-9);
        double[] flows = [.. Enumerable.Range(0, 2000).Select(t => Math.Max(Math.Sin(t / 30.0), 0))];
        var scale = new NormalScores(flows, [.. flows.Order()], new(0, double.PositiveInfinity));
        var scores = scale.Of(flows);
        var edge = Normal.InvCDF(0, 1, flows.Count(flow => flow == 0) / 2000.0);
        Assert.True(scores[94] > edge && edge > scores[95] && scores[95] > scores[110] && scores[110] > scores[170]);
        Close.To(flows, scores.Select(scale.ValueAt), 1e-9);
    }

    [Fact]
    public void A_value_at_a_bound_but_for_rounding_is_put_there_in_a_record_with_gaps() =>
        Assert.Equal([double.NaN, 0, 0.5, 1], new PossibleValues(new(0, 1), 0).WithExactBounds([double.NaN, 1e-15, 0.5, 1 - 1e-15]));

    [Theory]
    [InlineData(1)]
    [InlineData(1000)]
    [InlineData(0.0283168)]
    public void Possible_values_are_the_same_in_any_unit(double unit)
    {
        var random = new Random(1);
        PossibleValues Of(Func<double> draw, double? max = null) =>
            Vectors.Create(3000, _ => unit * draw()) is var values
                ? PossibleValues.Of(values, Vectors.Sorted(values)).Within((null, max * unit))
                : null;
        var day = 0;
        Assert.Equal(double.PositiveInfinity, Of(() => day++ + random.NextDouble()).Bounds.Upper);
        var counts = Of(() => Poisson.Sample(random, 2), max: 5.6);
        Close.To([0, 5, 1, 5, 3], new[] { counts.Bounds.Lower, counts.Bounds.Upper, counts.Step, counts.Nearest(9 * unit),
            counts.Nearest(2.7 * unit) }.Select(value => value / unit), 1e-12);
        var river = Of(() => Math.Round(0.03 * LogNormal.Sample(random, 0, 1), 4));
        Assert.Equal(new Interval(0, double.PositiveInfinity), river.Bounds);
        Close.To(1e-4, river.Step / unit, 1e-15);
        var farm = Of(() => Math.Pow(Math.Sin(3 * random.NextDouble()), 2));
        Close.To([0, 1, 0], [farm.Bounds.Lower, farm.Bounds.Upper / unit, farm.Step], 1e-3);
        Assert.Equal(new(new(double.NegativeInfinity, double.PositiveInfinity), 0), Of(() => Normal.Sample(random, 0, 1)));
    }
}
