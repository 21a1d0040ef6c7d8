using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Column = MathNet.Numerics.LinearAlgebra.Vector<double>;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace GraphSupOU.Functional.Tests;

/// <summary>The formulas of the long run, each on a few numbers against a plain loop, dense algebra or a closed form.</summary>
public class LongRunFormulaTests
{
    private static readonly Interval Unbounded = new(double.NegativeInfinity, double.PositiveInfinity);

    [Fact]
    public void An_autoregressions_outlook_is_the_closed_form_of_the_first_order()
    {
        const int Span = 7;
        var raw = Samples.Autoregression(2000, 1, 0.7, 1).Column(0);
        double[] x = [.. raw.Select(value => value - raw.Average())];
        var variance = x.Average(value => value * value);
        var slope = x.Skip(1).Zip(x, (next, now) => next * now).Sum() / x.Length / variance;
        var kept = Enumerable.Range(1, Span).Average(h => Math.Pow(slope, h));
        var ofShocks = Enumerable.Range(1, Span).Sum(k => Math.Pow((1 - Math.Pow(slope, k)) / (1 - slope) / Span, 2));
        var (mean, spread) = SimpleOutlooks.Autoregression(x, Span);
        Close.To([kept * x[^1], Math.Sqrt(variance * (1 - slope * slope) * (ofShocks + Math.Pow((1 - kept) / (1 - slope), 2) / x.Length))], [mean, spread], 1e-10);
    }

    /// <summary>The means are 1, 3 and 8, and scipy.stats.t.ppf(0.9, 2) is 1.8856.</summary>
    [Fact]
    public void Past_spans_give_Students_prediction_interval()
    {
        var (mean, spread) = SimpleOutlooks.PastSpans([99, 0, 2, 3, 3, 7, 9], 2);
        Close.To([4, 1.885618083 * Math.Sqrt(13 * (1 + 1 / 3.0))], [mean, 1.281551566 * spread], 1e-7);
    }

    [Fact]
    public void A_season_is_carried_into_the_next_span_and_taken_from_the_past()
    {
        static double Season(int t) => 5 + 2 * double.SinPi(t / 6.0);
        var (usual, anomalies) = SimpleOutlooks.Splitter(new([12], [1 / 12.0], null), 48, 3)(Vectors.Create(48, t => Season(t) + t % 2 - 0.5));
        Close.To([Enumerable.Range(48, 3).Average(Season), -0.5, 0.5], [usual, anomalies[0], anomalies[47]], 1e-10);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_years_low_is_the_least_mean_of_the_windows_that_end_in_it(bool hasGaps)
    {
        const int Window = 5;
        var noise = Samples.Normal(90, 1, 3);
        var values = Vectors.Create(90, t => hasGaps && t is 21 or 44 or 45 ? double.NaN : noise[t, 0] - (t is 29 or 30 or 59 ? 9 : 0));
        double Low(int year) =>
            Enumerable.Range(30 * year, 30).Where(t => t >= Window - 1)
                .Select(t => values[(t - Window + 1)..(t + 1)].Where(double.IsFinite).ToArray())
                .Where(seen => seen.Length >= 4)
                .Min(Enumerable.Average);
        var years = new RecordYears([new(0, 30), new(30, 60), new(60, 90)], null);
        Close.To([Low(0), Low(1), Low(2)], years.Lows(values, [Window])[0], 1e-12);
    }

    [Theory]
    [InlineData(double.NegativeInfinity)]
    [InlineData(0)]
    public void A_lows_interval_is_Students_about_the_spread_of_each_records_own_estimate(double bound)
    {
        var (noise, levels) = (Samples.Normal(6, 40, 1), Samples.Normal(6, 1, 2));
        double[][] records = [.. Enumerable.Range(0, 6).Select(k => noise.Row(k).Select(value => Math.Exp(0.3 * value + 0.05 * levels[k, 0])).ToArray())];
        double[] all = [.. records.SelectMany(each => each)];
        var shift = 0.1 * all.StandardDeviation();
        double Scaled(double low) => bound == 0 ? Math.Log(low + shift) : low;
        static double Tenth(IEnumerable<double> lows) => lows.QuantileCustom(0.1, QuantileDefinition.R7);
        var (value, spread) = (Tenth(all), all.Select(Scaled).StandardDeviation());
        var distance = (Scaled(value) - all.Average(Scaled)) / spread;
        var error = Math.Max(
            records.Select(own => Tenth(own.Select(Scaled))).StandardDeviation(),
            records.Select(own => own.Average(Scaled) + distance * own.Select(Scaled).StandardDeviation()).StandardDeviation());
        var worth = spread * spread / records.Select(own => own.Average(Scaled)).Variance() / 40;
        Assert.InRange(worth, 0.3, 0.99);
        var half = StudentT.InvCDF(0, 1, 1 / (1 / 5.0 + 1 / (worth * worth * 40)), 0.975) * error * Math.Sqrt(7 / 6.0);
        var low = ReturnLevels.Of([.. records], 0.1, Unbounded with { Lower = bound });
        Close.To([value, Scaled(value) - half, Scaled(value) + half], [low.Value, Scaled(low.Interval.Lower), Scaled(low.Interval.Upper)], 1e-10);
    }

    [Fact]
    public void Each_paths_level_has_the_mean_and_the_error_of_generalised_least_squares()
    {
        var series = Samples.Autoregression(60, 1, 0.7, 2);
        var scores = series.ByNode.RowsLess(series.ByNode.RowMeans());
        var paths = ScorePaths.Of(scores.Copy(), series, Graph.Isolated(series.Nodes).OrThrow(), SeasonCells.For(new([], [], null), 60), ModelUse.Foretelling);
        var lagged = paths.Memory.Autocovariances(0, 60);
        var weights = Dense.Build.Dense(60, 60, (i, j) => lagged[Math.Abs(i - j)]).Solve(Column.Build.Dense(60, 1));
        var level = paths.Levels[0];
        Close.To([weights * Column.Build.DenseOfEnumerable(scores.Row(0)) / weights.Sum(), 1 / Math.Sqrt(weights.Sum())], [level.Estimate, level.Error], 1e-8);

        // The shocks are drawn alike, so paths with and without doubt differ by the level's own draw, once the state has faded.
        var sure = paths with { Levels = [level with { Error = 0 }] };
        var drawn = new SeededRandom(7).NextNormal() * level.Error;
        Close.To(drawn, paths.Path(7, 3000).Row(0).Skip(500).Average() - sure.Path(7, 3000).Row(0).Skip(500).Average(), 0.3 * Math.Abs(drawn));
    }

    [Fact]
    public void A_regression_on_other_nodes_is_the_ridge_fit_and_its_weights_give_the_error_of_the_mean()
    {
        const int Rows = 60, Seen = 40;
        var (others, noise) = (Samples.Normal(2, Rows, 1), Samples.Normal(Rows, 1, 2));
        var whole = Vectors.Create(Rows, t => 3 + 2 * others[0, t] - others[1, t] + noise[t, 0]);
        var regression = new NodeRegression([.. whole.Select((value, t) => t < Seen ? value : double.NaN)], others, [(0, false), (1, false)], Matrix.Create(1, Rows, (_, _) => 1));
        double[] sizes = [.. Enumerable.Range(0, 2).Select(k => others.Row(k).Take(Seen).PopulationStandardDeviation())];
        var design = Dense.Build.Dense(Rows, 2, (t, k) => (others[k, t] - others.Row(k).Take(Seen).Average()) / sizes[k]);
        var (seen, mean) = (design.SubMatrix(0, Seen, 0, 2), whole[..Seen].Average());
        var centred = Column.Build.Dense(Seen, t => whole[t] - mean);
        Dense Solver(double ridge) => (seen.TransposeThisAndMultiply(seen) + ridge * Dense.Build.DenseIdentity(2)).Inverse() * seen.Transpose();
        double Left(Dense solver) => Math.Pow((centred - seen * solver * centred).L2Norm(), 2) / (Seen - 3);
        var second = Solver(2 * Left(Solver(2)) / centred.Variance());
        Close.To(design * second * centred + mean, regression.Fitted, 1e-9);
        Close.To([Left(second), .. (second * centred).Select((slope, k) => slope / sizes[k])], [regression.Variance, .. regression.Slopes], 1e-9);
        var throughSlopes = design.ColumnSums() / Rows * second;
        Close.To(Vectors.Create(Rows, t => t < Seen ? 1.0 / Seen - 1.0 / Rows + throughSlopes[t] : -1.0 / Rows), regression.ErrorWeights(), 1e-10);
    }

    [Fact]
    public void A_gap_is_bent_to_its_ends_as_a_normal_law_given_them_is()
    {
        static double Correlation(int lag) => lag == 0 ? 1 : 0.9 * Math.Pow(0.8, Math.Abs(lag));
        double[] observed = [double.NaN, 4, double.NaN, double.NaN, double.NaN, -1, double.NaN], filling = [1, 2, 3, 2, 1, 0.5, 7];
        var (values, unknown) = NodeResiduals.Joined(observed, filling, Correlation);
        foreach (var (t, ends) in new (int, int[])[] { (0, [1]), (2, [1, 5]), (3, [1, 5]), (4, [1, 5]), (6, [5]) })
        {
            var with = Column.Build.Dense(ends.Length, k => Correlation(t - ends[k]));
            var weights = Dense.Build.Dense(ends.Length, ends.Length, (i, j) => Correlation(ends[i] - ends[j])).Solve(with);
            Close.To([filling[t] + ends.Select((end, k) => weights[k] * (observed[end] - filling[end])).Sum(), 1 - weights * with], [values[t], unknown[t]], 1e-12);
        }
    }

    [Fact]
    public void A_residuals_own_correlation_is_found_from_rows_that_are_unevenly_spaced()
    {
        var (path, random) = (Samples.Autoregression(900, 1, 0.8, 4).Column(0), new Random(1));
        double[] values = [.. path.Select(value => random.Next(3) == 0 ? 10 + 3 * value : double.NaN)];
        var found = NodeResiduals.OwnCorrelation(values, new(values, new(0, 900), [], Matrix.Create(1, 900, (_, _) => 1)));
        Close.To([0.8, 0.33], [found(1), found(5)], 0.1);
    }

    [Fact]
    public void A_distribution_has_its_samples_quantiles_and_goes_on_beyond_them_at_the_slope_of_their_tails()
    {
        var sample = Vectors.Create(200, k => 10 + 2 * Normal.InvCDF(0, 1, (k + 0.5) / 200));
        var normal = new Marginal(sample);
        double[] scores = [-4.4, -3, -1.1, 0, 0.5, 2, 4];
        Close.To(scores.Select(score => 10 + 2 * score), scores.Select(normal.ValueAt), 0.005);
        Close.To(scores, scores.Select(score => normal.ScoreOf(10 + 2 * score)), 0.003);

        // Towards a bound the room that is left shrinks at a steady rate.
        var (room, beyond) = (sample[0] - 3, 4 + Normal.InvCDF(0, 1, 0.5 / 200));
        var bounded = new Marginal(sample, new(3, 17));
        Close.To([3 + room * Math.Exp(-2 * beyond / room), 17 - room * Math.Exp(-2 * beyond / room)], [bounded.ValueAt(-4), bounded.ValueAt(4)], 0.003);
        var map = normal.From(new Marginal(Vectors.Create(200, k => 3 * Normal.InvCDF(0, 1, (k + 0.5) / 200))));
        Close.To([10 - 2 * 7 / 3.0, 12, 10 + 2 * 13 / 3.0], [map.ValueAt(-7), map.ValueAt(3), map.ValueAt(13)], 0.01);
    }

    [Fact]
    public void Values_at_a_bound_have_their_share_of_the_scores_and_the_middle_one_of_those()
    {
        var sample = Vectors.Create(1000, k => Math.Clamp(Normal.InvCDF(0, 1, (k + 0.5) / 1000), -0.5244, 1.2816));
        var capped = new Marginal(sample, new(-0.5244, 1.2816));
        double[] chances = [0.3, 0.9, 0.15, 0.95];
        Close.To(chances.Select(chance => Normal.InvCDF(0, 1, chance)), [capped.AtLower, capped.AtUpper, capped.ScoreOf(-0.5244), capped.ScoreOf(1.2816)], 1e-9);
        Close.To([-0.5244, -0.45, 1.25, 1.2816], new[] { -0.55, -0.45, 1.25, 1.3 }.Select(capped.ValueAt), 1e-3);
    }

    [Fact]
    public void The_first_score_at_a_bound_is_the_truncated_mean_given_the_score_before_it()
    {
        double[] flows = [.. Samples.Autoregression(400, 1, 0.8, 1).Column(0).Select(value => Math.Clamp(value, -1, 2))];
        double[] sorted = [.. flows.Order()];
        var marginal = new Marginal(sorted, new(-1, 2));
        double[] plain = [.. flows.Select(marginal.ScoreOf)], scores = new NormalScores(flows, sorted, new(-1, 2)).Of(flows);
        var correlation = 1 - plain.Skip(1).Zip(plain, (next, now) => Math.Pow(next - now, 2)).Average() / 2 / plain.Average(score => score * score);
        var low = Enumerable.Range(1, 398).Where(t => flows[t - 1] > -1 && flows[t] == -1 && flows[t + 1] == -1).MinBy(t => flows[t - 1]);
        var first = NormalScores.Under(marginal.AtLower, correlation * plain[low - 1], 1 - correlation * correlation);
        var second = NormalScores.Under(marginal.AtLower, correlation * first.Mean, 1 - correlation * correlation * (1 - first.Variance));
        var high = Enumerable.Range(1, 399).Where(t => flows[t - 1] < 2 && flows[t] == 2).MaxBy(t => flows[t - 1]);
        var above = -NormalScores.Under(-marginal.AtUpper, -correlation * plain[high - 1], 1 - correlation * correlation).Mean;
        Close.To([first.Mean, second.Mean, above], [scores[low], scores[low + 1], scores[high]], 1e-10);
    }

    [Fact]
    public void A_rows_middle_lies_between_the_middles_of_two_cells_of_the_year_at_its_own_hour()
    {
        var cells = SeasonCells.For(new([4, 48], [], null), 960);
        Assert.Equal((12, 4, 48, 12), (cells.LongParts, cells.ShortParts, cells.Count, cells.Turns));
        Assert.Equal([new(44, 0, 0.625), new(3, 7, 0.375), new(6, 10, 0.125)], new[] { 0, 51, 6 }.Select(t => cells.Of(t, 1)[0]).Select(place => place with { Share = Math.Round(place.Share, 9) }).ToArray<CellPlace>());
        Assert.Equal(2.5, new CellPlace(0, 1, 0.25).Blend([2, 4]));
        int[][] groups = [.. Enumerable.Range(0, 48).Select(cell => new[] { cell })];
        Assert.Equal([1, 45, 5, 41, 9], cells.Around(1, groups, fewest: 4));
    }

    [Fact]
    public void A_key_holds_the_level_about_a_fading_average_and_twice_the_last_change()
    {
        var model = RecordModel.Fit(Samples.Autoregression(160, 1, 0.5, 1)).OrThrow();
        var shocks = model.Shocks;
        var key = new double[12];
        (key[0], key[8]) = (1, 2);
        shocks.MoveKey(key, 0, [7]);
        Close.To([7 - 2.5, 2 * (7 - 3), 2.5], [key[0], key[4], key[8]], 1e-12);
        ShockRun[] runs = [new(new(3, 5), 2), new(new(9, 10), 0.5)];
        var (gathered, real) = (new double[3], model.Memory.LeadFilter.Restore(shocks.Values.ByNode).Row(0));
        shocks.Gather(0, runs, 0.25, gathered);
        Close.To([2 * real[3] - 0.25, 2 * real[4] - 0.25, real[9] / 2 - 0.25], gathered, 1e-3);
        Close.To(gathered.Average() + 0.25, shocks.MeansOver(runs)[0], 1e-12);
        Close.To(1.5 * Math.Sqrt(Math.Sqrt(160)), shocks.RunLength, 1e-12);
    }

    [Fact]
    public void A_lead_is_one_correlation_of_changes_less_its_reverse()
    {
        double[] first = [0, 1, 3, 2, 5], second = [1, 1, 4, 9, 7];
        double[] one = [1, 2, -1, 3], other = [0, 3, 5, -2];
        var wanted = Enumerable.Range(0, 3).Sum(t => one[t] * other[t + 1] - other[t] * one[t + 1]) / Math.Sqrt(6) / Math.Sqrt(34);
        Close.To(wanted, RecordMeasures.Lead(first, second), 1e-12);
    }

    [Fact]
    public void The_checks_correlations_and_spreads_are_those_of_plain_loops()
    {
        var series = Samples.Series(Samples.Normal(240, 3, 1) * Matrix.Create(3, 3, (i, j) => i == j ? 1 : 0.4));
        var records = series.Generate(new() { Periods = [12], Records = 1 }).OrThrow();
        double Real(string name) => records.Likeness.Single(each => each.Name == name).Real[0];
        var cells = records.Model.Distribution.PlacesOf(0, 240).Select(place => place.Nearest).ToArray();
        double[] Anomalies(int node) => [.. series.Column(node).Select((value, t) => value - series.Column(node).Where((_, other) => cells[other] == cells[t]).Average())];
        var years = records.Check.Years.Blocks.Select(year => series.Column(0).Span[year.Range].ToArray().Average()).ToArray();
        Close.To((Correlation.Pearson(Anomalies(0), Anomalies(1)) + Correlation.Pearson(Anomalies(0), Anomalies(2))) / 2, Real(RecordMeasures.BetweenNodes), 1e-10);
        Close.To(Correlation.Pearson(years[1..], years[..^1]), Real("correlation from year to year"), 1e-10);
        var shares = Enumerable.Range(0, 3).Select(node => Anomalies(node).Chunk(4).Select(Enumerable.Average).StandardDeviation() / Anomalies(node).StandardDeviation());
        Close.To(shares.Median(), records.Pictures.Spreads[1].Real, 1e-10);
    }

    [Fact]
    public void A_statistic_differs_beyond_Students_prediction_limit_and_the_least_that_matters()
    {
        var series = Samples.Series(30, 1, (t, _) => t);
        var check = new RecordCheck(LongRunInput.Of(series, null, new GenerateOptions()).OrThrow(), new([], null), []);
        static RecordStatistics Of(double value) => new(Matrix.Create(1, 1, (_, _) => value), null, null);
        bool Differs(double real, Statistic statistic) => check.Likenesses([statistic], Of(real), [Of(9), Of(10), Of(11)])[0].Differs;

        // scipy.stats.t.ppf(0.995, 2) is 9.9248.
        var limit = 10 + 9.924843 * Math.Sqrt(4 / 3.0);
        Assert.Equal([false, true, false, true], [Differs(limit - 0.01, new("a")), Differs(limit + 0.01, new("a")), Differs(24.9, new("a", Share: 0.6)), Differs(25.1, new("a", Share: 0.6))]);
    }

    [Fact]
    public void A_long_term_means_interval_is_Students_about_its_error_and_a_totals_adds_its_nodes()
    {
        var graph = Graph.Star(4).OrThrow();
        var series = EveryAnswer.Flows(graph, 240, 1, hasGaps: true);
        OutlookOptions options = new() { Totals = [new("pair", ["1", "2"], [2, -3])] };
        var (errors, means) = (LongRunInput.Of(series, graph, options).OrThrow().Record.MeanErrors, series.Outlook(options, graph).OrThrow().Means);

        // scipy.stats.t.ppf(0.975, 4) is 2.7764.
        Close.To([2.776445 * errors[0], 2.776445 * errors[0]], [means[0].Interval.Upper - means[0].Mean, means[0].Mean - means[0].Interval.Lower], 1e-6);
        Close.To([2 * means[0].Mean - 3 * means[1].Mean, 2.776445 * (2 * errors[0] + 3 * errors[1])], [means[4].Mean, means[4].Interval.Upper - means[4].Mean], 1e-6);
    }

    [Fact]
    public void The_error_of_a_mean_with_independent_gaps_is_that_of_a_sample_from_a_finite_population()
    {
        var noise = Samples.Normal(3000, 1, 1);
        var series = Samples.Series(3000, 1, (t, _) => t % 4 == 0 ? double.NaN : 5 + 2 * noise[t, 0]);
        var record = Gaps.Record(series, null, new([], [], null), [Unbounded]);
        Close.To(1, record.MeanErrors[0] / (2 * Math.Sqrt(0.25 / 2250)), 0.15);
        double[] gaps = [.. record.Drawn.Row(0).Where((_, t) => t % 4 == 0)];
        Close.To([5, 2], [gaps.Average(), gaps.StandardDeviation()], 0.15);
    }

    [Fact]
    public void The_backtest_of_an_outlook_scores_past_spans_by_the_closed_form_of_a_normal_law()
    {
        const int Rows = 70, Span = 3;
        var series = Samples.Autoregression(Rows, 1, 0.5, 1);
        var scores = series.Outlook(new() { Spans = [TimeLength.Rows(Span)], Backtest = true, Periods = [] }).OrThrow().Spans[0].Scores;
        double Total(Func<double[], int, (double Mean, double Spread)> outlook) =>
            Enumerable.Range(0, 24).Select(k => 24 + k * (Rows - Span - 24) / 23).Sum(origin =>
            {
                double[] past = [.. series.Column(0).Take(origin)];
                var (mean, spread) = outlook([.. past.Select(value => value - past.Average())], Span);
                var z = (series.Column(0).Skip(origin).Take(Span).Average() - past.Average() - mean) / spread;
                return spread * (z * (2 * Normal.CDF(0, 1, z) - 1) + 2 * Normal.PDF(0, 1, z) - 1 / Math.Sqrt(Math.PI)) / past.PopulationStandardDeviation();
            });
        Close.To(Total(SimpleOutlooks.PastSpans) / Total(SimpleOutlooks.Autoregression), scores[2].RelativeCrps, 1e-4);
    }
}
