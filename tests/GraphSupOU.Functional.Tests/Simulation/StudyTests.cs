namespace GraphSupOU.Functional.Tests;

public class StudyTests
{
    [Fact]
    public void The_papers_study_agrees_with_NumPy_within_Monte_Carlo_error()
    {
        var expected = Reference.Values["study"][0]["twoStep40"];
        var estimators = new Dictionary<string, Estimator> { ["paper"] = new TwoStepEstimator(MixingFamily.Gamma, 40) { AlphaMax = 10 } };
        var fit = Study.Run(Models.Paper, 1000, estimators, 400, 1, new() { BurnIn = 100 }).OrThrow().Fits[0];
        Close.To(expected["median"].Numbers(), fit.Parameters.Select(parameter => parameter.Median), 0.13);
        Close.To(expected["medianAbsoluteError"].Numbers(), fit.Parameters.Select(parameter => parameter.MedianAbsoluteError.Value), 0.04);
    }

    [Fact]
    public void A_summary_has_the_textbook_measures_and_counts_failures()
    {
        FitRecord Run(double value) => new("fit", null, null, [new("c", value, value - 1.5, value + 1.5, 2)], [value], [2 * value]);
        var fit = Study
            .Of([
                [Run(1)],
                [FitRecord.Of("fit", new CodedError("cause", "Why."), null)],
                [Run(2)],
                [Run(6)],
            ])
            .Fits[0];
        Close.To(
            [2, 1, Math.Sqrt(17.0 / 3), 1, 2.0 / 3],
            [fit["c"].Median, fit["c"].Bias.Value, fit["c"].Rmse.Value, fit["c"].MedianAbsoluteError.Value, fit["c"].Coverage.Value],
            1e-14
        );
        Assert.Equal([new RunCount("cause", 1, 2, "Why.")], fit.Failures);
        Assert.Equal((2, 4), (fit.LevyMean[0], fit.LevyCovariance[0, 0]));
    }

    [Fact]
    public void Bootstrap_intervals_agree_with_the_sandwich_and_say_what_they_assume()
    {
        var series = Models.Small.Path(3000);
        var fit = new WhittleEstimator(MixingFamily.Gamma).Fit(series, Models.Small.Graph).OrThrow();
        var boot = fit.WithBootstrapIntervals(series, 150, 1).OrThrow();
        Assert.All(new[] { "alpha", "c" }, name => Close.To(1, boot[name].StandardError.Value / fit[name].StandardError.Value, 0.3));
        Assert.All(boot.Estimates, estimate => Assert.True(estimate.Interval.Contains(estimate.Value)));
        Assert.Contains("kurtosis", boot.IntervalMethod);
        Close.To(5, Bootstrap.MatchingIntensity(fit, Bootstrap.ExcessKurtosis(Models.Small.Path(40_000)), SeededRandom.Split(1, -1)).OrThrow(), 1);
    }

    [Fact]
    public void The_bootstrap_revises_the_findings_of_a_fit_that_had_no_intervals()
    {
        var river = Models.WithJumps(Graph.Path(4, directed: true).OrThrow(), -0.6, Models.Gamma(1.6));
        var series = river.Path(3000);
        var fit = new GmmEstimator(MixingFamily.Gamma, 2).Fit(series, river.Graph).OrThrow();
        var boot = fit.WithBootstrapIntervals(series, 40, 1).OrThrow();
        Assert.Contains("has no standard error", fit.Findings[1].Evidence);
        Assert.Contains("with interval", boot.Findings[1].Evidence);
        Assert.Equal((Verdict.Yes, Verdict.Yes), (fit.Findings[1].Verdict, boot.Findings[1].Verdict));
        Assert.Equal((true, false), (fit.Codes().Contains("no-asymptotic-intervals"), boot.Codes().Contains("no-asymptotic-intervals")));
        Fails.With("series-mismatch", fit.WithBootstrapIntervals(series.Standardise().OrThrow(), 40, 1));
    }

    [Fact]
    public void A_study_keeps_the_rates_of_different_families_apart()
    {
        var model = Models.WithJumps(Graph.Path(3).OrThrow(), -0.5, Models.Gamma(4, 8));
        var fit = Study.Run(model, 1000, [new("auto", new WhittleEstimator(MixingFamily.Auto))], 12, 1).OrThrow().Fits[0];
        Assert.Equal((8, null, null), (fit["gamma-rate.rate"].Truth, fit["ou.rate"].Truth, fit["rate"]));
        Assert.Equal(12, fit["c"].Values.Count);
    }

    [Fact]
    public void A_fit_with_noise_is_simulated_with_it()
    {
        var clean = Models.WithJumps(Graph.Ring(6).OrThrow(), -0.6, MixingMeasure.OrnsteinUhlenbeck(0.2).OrThrow());
        var estimator = new WhittleEstimator(MixingFamily.OrnsteinUhlenbeck) { Noise = true };
        var fit = estimator.Fit(clean.Path(4000), clean.Graph).OrThrow() with { NoiseVariance = 3 };
        Close.To(
            [0.2, -0.6, 3],
            estimator.Fit(fit.Simulate(20_000, 2).OrThrow(), clean.Graph).OrThrow().Estimates.Select(estimate => estimate.Value),
            0.1
        );
    }

    [Fact]
    public void A_long_call_reports_progress_and_can_be_cancelled()
    {
        using var source = new CancellationTokenSource();
        var progress = new CancelAtThree(source);
        var estimators = new Dictionary<string, Estimator> { ["w"] = new WhittleEstimator(MixingFamily.Gamma) };
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Study.Run(Models.Small, 200, estimators, 1_000_000, 1, execution: new() { Cancellation = source.Token, Progress = progress })
        );
        Assert.Equal(new WorkProgress("runs", 3, 1_000_000), progress.Seen);
    }

    [Fact]
    public void Calls_on_shared_inputs_are_thread_safe()
    {
        var (series, graph) = (Models.Small.Path(500), Graph.Path(4).OrThrow());
        var fits = Enumerable
            .Range(0, 8)
            .AsParallel()
            .WithDegreeOfParallelism(4)
            .Select(_ => new WhittleEstimator(MixingFamily.Auto).Fit(series, graph).OrThrow());
        Assert.Single(fits.ToArray().Distinct());
    }

    private sealed class CancelAtThree(CancellationTokenSource source) : IProgress<WorkProgress>
    {
        public WorkProgress Seen { get; private set; }

        public void Report(WorkProgress value)
        {
            if (value.Done != 3)
                return;
            Seen = value;
            source.Cancel();
        }
    }
}
