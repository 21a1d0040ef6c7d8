using System.Numerics;

namespace GraphSupOU.Functional.Tests;

public class WhittleTests
{
    private static readonly WhittleEstimator Gamma = new(MixingFamily.Gamma),
        Auto = new(MixingFamily.Auto);

    private static readonly (string Name, double Value)[] TruthWithNoise = [("alpha", 1.5), ("c", -0.8), ("noise", 1.44)];

    [Fact]
    public void The_Irish_wind_fit_agrees_with_SciPy()
    {
        var (expected, fit) = (
            Reference.Values["irishWind"]["whittle"],
            (Gamma with { Sampling = Sampling.Point, MovingSeasons = false })
                .Fit(Reference.IrishWind.Sqrt().Bind(Samples.StlWithTrend(365).Remainder).OrThrow(), Reference.IrishGraph).OrThrow()
        );
        Close.To([expected["alpha"].Number(), expected["c"].Number()], fit.Estimates.Select(estimate => estimate.Value), 2e-3);
    }

    [SeededProperty(MaxTest = 25)]
    public void The_loss_agrees_with_a_plain_loop(SupOUModel model, PositiveInt extra)
    {
        var (graph, rows) = (
            WhittleEstimator.Supports(model.Graph) ? model.Graph : Graph.Ring(model.Graph.Size + 2, directed: true).OrThrow(),
            16 + 3 * extra.Get
        );
        var data = new ModeSeries(Samples.Series(Samples.Autoregression(rows, graph.Size, 0.6, 1).ToMatrix(), 0.5), graph);
        var expected = Enumerable
            .Range(0, graph.Size)
            .Average(j =>
            {
                var (first, sign) = (Math.Min(j, data.Partner(j)), data.Partner(j) - j);
                var correlations = Enumerable
                    .Range(0, rows)
                    .Select(t => ModeAutocorrelation(model.Mixing, model.NetworkEffect, data.Eigenvalues[j], t * 0.5))
                    .ToArray();
                var ordinates = Enumerable
                    .Range(1, (rows - 1) / 2)
                    .Select(k =>
                    {
                        Complex transform = 0,
                            sum = 0;
                        for (var t = 0; t < rows; t++)
                        {
                            var wave = Complex.FromPolarCoordinates(1, -2 * Math.PI * k * t / rows);
                            transform += wave * new Complex(data.Values[first, t], sign == 0 ? 0 : sign * data.Values[first + 1, t]);
                            sum += wave * (1 - (double)t / rows) * correlations[t];
                        }
                        return (Periodogram: Math.Pow(transform.Magnitude, 2) / rows, Spectrum: 2 * sum.Real - 1);
                    })
                    .ToArray();
                return ordinates.Average(o => Math.Log(o.Spectrum)) + Math.Log(ordinates.Average(o => o.Periodogram / o.Spectrum));
            });
        Close.To(expected, data.Loss(new Candidate(model.Mixing, model.NetworkEffect, new(data.Series.Delta, Sampling.Point))), 1e-7);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Independent_noise_at_the_nodes_is_estimated_and_leaves_the_rest_unbiased(bool directed)
    {
        var fits = FitsWithNoise(directed);
        Assert.All(TruthWithNoise, truth => Close.To(truth.Value, Vectors.Median(fits.Select(fit => fit[truth.Name].Value)), 0.03));
        Close.To(5, Vectors.Median(fits.SelectMany(fit => fit.Levy.Covariance.Diagonal())), 0.3);

        // Of 90 independent 95% intervals, fewer than 78 cover less than once in a thousand trials.
        Assert.InRange(TruthWithNoise.Sum(truth => fits.Count(fit => fit[truth.Name].Interval.Contains(truth.Value))), 78, 90);
    }

    /// <summary>Errors counted in honest standard errors have a root mean square of 1, give or take 0.13 over thirty runs.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void With_noise_each_standard_error_is_the_size_of_the_errors(bool directed)
    {
        var fits = FitsWithNoise(directed);
        Assert.All(TruthWithNoise, truth =>
        {
            var errors = fits.Select(fit => (fit[truth.Name].Value - truth.Value) / fit[truth.Name].StandardError.Value);
            Close.To(1, Math.Sqrt(errors.Average(error => error * error)), 0.4);
        });
    }

    [SeededProperty(MaxTest = 25)]
    public void The_sample_means_share_of_the_variance_agrees_with_a_plain_sum(MixingMeasure mixing, PositiveInt extra)
    {
        var (graph, rows) = (Graph.Path(3).OrThrow(), 16 + 40 * extra.Get);
        var data = new ModeSeries(Samples.Autoregression(rows, 3, 0.6, 1), graph);
        var fit = new Fit(new WhittleEstimator(MixingFamily.Gamma), graph, 0.5, MixingFamily.Gamma, -0.9, mixing);
        double Share(Complex a) =>
            Enumerable
                .Range(1 - rows, 2 * rows - 1)
                .Sum(h => (rows - Math.Abs(h)) * ModeAutocorrelation(mixing, -0.9, a, Math.Abs(h) * 0.5).Real)
            / rows
            / rows;
        Close.To(data.Eigenvalues.Select(Share), WhittleLevy.MeanShares(fit, data), 1e-9);
    }

    [Fact]
    public void Slow_short_memory_is_not_called_long()
    {
        var model = Models.WithJumps(Reference.Portugal, -0.5, MixingMeasure.OrnsteinUhlenbeck(0.3).OrThrow());
        var fit = new WhittleEstimator(MixingFamily.Gamma).Fit(model.Path(2000), model.Graph).OrThrow();
        Assert.Equal((MemoryClass.LongMemory, Verdict.Unclear), (fit.Mixing.Memory, fit.Findings[0].Verdict));
        Assert.Contains("memory-depends-on-rate", fit.Codes());
    }

    [Fact]
    public void Many_gaps_are_warned_of_and_hopeless_columns_refused()
    {
        var (x, whittle) = (Models.Small.Path(600), new WhittleEstimator(MixingFamily.Gamma));
        Assert.Contains(
            "gaps-filled",
            whittle.Fit(Samples.Series(600, 4, (t, j) => j == 0 && t < 200 ? double.NaN : x[t, j])).OrThrow().Codes()
        );
        Fails.With("unusable-column", whittle.Fit(Samples.Series(600, 4, (t, j) => t % 2 == 0 ? double.NaN : x[t, j])), "Resample");
        Fails.With("unusable-column", whittle.Fit(Samples.Series(1e-200 * x.ToMatrix())), "rescale");
    }

    [Fact]
    public void In_the_papers_design_it_is_accurate_and_its_intervals_cover()
    {
        var fit = Study.Run(Models.Paper, 1000, new Dictionary<string, Estimator> { ["w"] = Gamma }, 300, 1).OrThrow().Fits[0];
        Assert.InRange(fit["alpha"].Rmse.Value, 0, 0.040);
        Assert.InRange(fit["c"].Rmse.Value, 0, 0.028);
        Assert.All(fit.Parameters, parameter => Assert.InRange(parameter.Coverage.Value, 0.90, 0.98));
        Close.To(5, Vectors.Median(fit.LevyCovariance.Diagonal()), 0.15);
    }

    [Fact]
    public void With_the_rate_free_the_unit_of_time_changes_only_the_rate()
    {
        var values = Models.Paper.Path(1000).ToMatrix();
        var fits = new[] { 1, 24 }
            .Select(delta => new WhittleEstimator(MixingFamily.GammaRate).Fit(Samples.Series(values, delta), Reference.Portugal).OrThrow())
            .ToArray();
        Close.To(
            [fits[0]["alpha"].Value, fits[0]["rate"].Value, fits[0].NetworkEffect],
            [fits[1]["alpha"].Value, fits[1]["rate"].Value / 24, fits[1].NetworkEffect],
            1e-6
        );
    }

    [Fact]
    public void More_nodes_than_rows_are_fitted()
    {
        var model = Models.WithJumps(Graph.Lattice(12, 12).OrThrow(), 0.5, Models.Gamma(2.5));
        var fit = Gamma.Fit(model.Path(100), model.Graph).OrThrow();
        Close.To([2.5, 0.5], fit.Estimates.Select(estimate => estimate.Value), 0.3);
        Assert.True(Semidefinite.Holds(fit.Levy.Covariance));
    }

    [Fact]
    public void A_directed_cycle_is_fitted_and_a_river_is_sent_to_gmm()
    {
        var model = Models.WithJumps(Graph.Ring(5, directed: true).OrThrow(), -0.7, Models.Gamma(2.5));
        var fit = Gamma.Fit(model.Path(8000), model.Graph).OrThrow();
        Close.To(2.5, fit["alpha"].Value, 3 * fit["alpha"].StandardError.Value);
        Close.To(-0.7, fit.NetworkEffect, Math.Min(0.05, 3 * fit["c"].StandardError.Value));
        Fails.With("no-eigenbasis", Gamma.Fit(model.Path(100), Graph.Path(5, directed: true).OrThrow()), "gmm");
    }

    [Fact]
    public void Pairs_are_fitted_with_an_effect_each()
    {
        var model = SupOUModel
            .FromPairs(Graph.Ring(8).OrThrow(), MixingMeasure.Pairs([new(-0.08, 0.1, 0.1), new(0.5, 1, 0.9)]).OrThrow())
            .OrThrow();
        var fit = new WhittleEstimator(MixingFamily.Pairs(2)).Fit(model.Path(20_000), model.Graph).OrThrow();
        (string Name, double Truth)[] all = [("rate1", 0.1), ("rate2", 1), ("weight1", 0.1), ("weight2", 0.9), ("c1", -0.8), ("c2", 0.5)];
        Assert.All(all, each =>
            Close.To(each.Truth, fit[each.Name].Value, Math.Min(0.07 * Math.Abs(each.Truth), 3 * fit[each.Name].StandardError.Value))
        );
    }

    [Theory]
    [InlineData("gamma-rate")]
    [InlineData("ou")]
    [InlineData("exponentials-2")]
    public void Auto_picks_the_true_family(string family)
    {
        var mixing =
            family == "gamma-rate"
                ? Models.Gamma(1.6, 2)
                : (family == "ou" ? MixingMeasure.OrnsteinUhlenbeck(0.4) : MixingMeasure.Exponentials([0.05, 1], [0.1, 0.9])).OrThrow();
        var fit = Auto.Fit(Models.WithJumps(Reference.Portugal, -0.6, mixing).Path(4000), Reference.Portugal).OrThrow();
        Assert.Equal(family, fit.Family.Name);
        Assert.Equal(5, fit.Whittle.Comparison.Count);
        Assert.Equal([Verdict.Yes, Verdict.Yes, Verdict.No], fit.Findings.Skip(1).Select(finding => finding.Verdict));
        Assert.Equal(family == "gamma-rate", fit.Findings[0].Verdict == Verdict.Yes);
    }

    [Theory]
    [InlineData(1.5, "alpha = 1.522, scores 5 worse; a gap above 10 is a clear one.")]
    [InlineData(6, "alpha = 5.881, scores 5 worse; a gap above 10 is a clear one.")]
    public void When_OU_wins_the_evidence_says_what_Gamma_found(double alpha, string ending)
    {
        var path = Models.WithJumps(Reference.Portugal, -0.6, MixingMeasure.Gamma(alpha).OrThrow()).Path(1000);
        var (gamma, ou) = (
            Gamma.Fit(path, Reference.Portugal).OrThrow(),
            (Gamma with { Family = MixingFamily.OrnsteinUhlenbeck }).Fit(path, Reference.Portugal).OrThrow()
        );
        var winner = ou with { Warnings = [], Details = new WhittleDetails([], [new FamilyScore(ou, 2, 0), new FamilyScore(gamma, 2, 5)]) };
        Assert.Contains(ending, MemoryFinding.Of(winner).Evidence);
    }

    [Fact]
    public void Data_of_another_kind_get_a_warning_that_names_the_cause()
    {
        var (graph, x) = (Models.Small.Graph, Models.WithJumps(Models.Small.Graph, -0.5, Models.Gamma(2)).Path(2001));
        string[] Codes(TimeSeries series) => Gamma.Fit(series, graph).OrThrow().Codes();
        Assert.Empty(Codes(x));
        Assert.Contains("looks-differenced", Codes(Samples.Series(2000, 4, (t, j) => x[t + 1, j] - x[t, j])));
        Assert.Contains("looks-like-random-walk", Codes(Samples.Autoregression(2000, 4, 1, 1)));
        Assert.Contains("looks-like-white-noise", Codes(Samples.Autoregression(2000, 4, 0, 1)));
        Assert.Contains("collinear-columns", Codes(Samples.Series(2000, 4, (t, j) => j == 3 ? 2 * x[t, 0] : x[t, j])));
        Assert.Contains("unequal-scales", Codes(Samples.Series(2000, 4, (t, j) => Math.Pow(1e8, j / 3.0) * x[t, j])));
        var seasonal = Gamma.Fit(Samples.Series(2000, 4, (t, j) => x[t, j] + Math.Sin(2 * Math.PI * t / 24)), graph).OrThrow();
        Assert.Contains(seasonal.Warnings, warning => warning.Code == "seasonality" && warning.Message.Contains("about 24"));
    }

    [Fact]
    public void Estimates_at_a_limit_are_reported_as_that()
    {
        var (graph, x) = (Models.Small.Graph, Samples.Autoregression(3001, 4, 0.7, 1));
        var limit = new WhittleEstimator(MixingFamily.GammaRate)
            .Fit(Samples.Series(3000, 4, (t, j) => x[t, j] + x[t + 1, j]), graph)
            .OrThrow();
        Assert.Equal(FitStatus.AtBound, limit.Status);
        Assert.Contains("ou-limit", limit.Codes());
        Assert.Null(limit["alpha"].Interval);
        Assert.Contains(
            "alpha-at-one",
            Gamma.Fit(Samples.Autoregression(2000, 4, 1, 1), Graph.Isolated(graph.Nodes).OrThrow()).OrThrow().Codes()
        );
        var (walk, fast) = (Samples.Autoregression(2000, 1, 1, 1), Samples.Autoregression(2000, 4, 0.1, 2));
        Assert.Contains(
            "c-at-bound",
            new WhittleEstimator(MixingFamily.OrnsteinUhlenbeck)
                .Fit(Samples.Series(2000, 4, (t, j) => 50 * walk[t, 0] + 50 * t + fast[t, j]), graph)
                .OrThrow()
                .Codes()
        );
    }

    [Fact]
    public void The_order_of_the_columns_changes_nothing_even_with_repeated_eigenvalues()
    {
        var model = Models.WithJumps(Graph.Star(6).OrThrow(), -0.5, Models.Gamma(2));
        var x = model.Path(500);
        var reversed = TimeSeries.Create(x.Nodes.Reverse(), Matrix.Create(500, 6, (t, j) => x[t, 5 - j])).OrThrow();
        Close.To(
            Gamma.Fit(x, model.Graph).OrThrow().Estimates.Select(e => e.Value),
            Gamma.Fit(reversed, model.Graph).OrThrow().Estimates.Select(e => e.Value),
            1e-7
        );
    }

    [Fact]
    public void Five_per_cent_missing_barely_moves_the_estimates()
    {
        var point = Gamma with { Intervals = false };
        var shifts = Work.Map(20, seed =>
        {
            var (x, random) = (Models.Paper.Path(1000, seed), new Random(seed));
            Fit whole = point.Fit(x, Reference.Portugal).OrThrow(),
                gappy = point
                    .Fit(Samples.Series(1000, 24, (t, j) => random.Next(20) == 0 ? double.NaN : x[t, j]), Reference.Portugal)
                    .OrThrow();
            return (Alpha: gappy["alpha"].Value - whole["alpha"].Value, C: gappy.NetworkEffect - whole.NetworkEffect);
        });
        Close.To([0, 0], [Vectors.Median(shifts.Select(shift => shift.Alpha)), Vectors.Median(shifts.Select(shift => shift.C))], 0.015);
    }

    private static Fit[] FitsWithNoise(bool directed)
    {
        var model = Models.WithJumps(directed ? Graph.Ring(12, true).OrThrow() : Reference.Portugal, -0.8, Models.Gamma(1.5));
        return Work.Map(30, run =>
        {
            var noisy = Samples.Series(model.Path(2000, run).ToMatrix() + 1.2 * Samples.Normal(2000, model.Graph.Size, run));
            return (Gamma with { Noise = true }).Fit(noisy, model.Graph).OrThrow();
        });
    }

    /// <summary>φ((1 + c·a)·t) for the mode with eigenvalue a. Pairs are independent OU processes, each weighted by its variance.</summary>
    private static Complex ModeAutocorrelation(MixingMeasure mixing, double c, Complex a, double time)
    {
        if (mixing is not PairMixing pairs)
            return mixing.Autocorrelation((1 + c * a) * time);
        Complex Covariance(double lag) =>
            pairs.Atoms.Aggregate(Complex.Zero, (sum, pair) =>
            {
                var rate = pair.Momentum + pair.Network * a;
                return sum + pair.Weight / (2 * rate.Real) * Complex.Exp(-rate * lag);
            });
        return Covariance(time) / Covariance(0);
    }
}
