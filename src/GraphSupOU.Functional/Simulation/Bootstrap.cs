namespace GraphSupOU.Functional;

/// <summary>Parametric bootstrap intervals for any fit.</summary>
public static class Bootstrap
{
    /// <summary>Above this many jumps a row, the shocks are as good as Gaussian.</summary>
    private const double MostJumpsPerRow = 50;

    /// <summary>The fit with intervals from refitting paths of the fitted model. <see cref="Fit.IntervalMethod"/> says what was assumed.</summary>
    /// <param name="fit">A fit with its Lévy moments.</param>
    /// <param name="series">The series that was fitted, which sets the length of the paths and the weight of their tails.</param>
    /// <param name="runs">The number of paths.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="level">The coverage of the intervals.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public static Fin<Fit> WithBootstrapIntervals(this Fit fit, TimeSeries series, int runs, long seed, double level = 0.95, Execution? execution = null)
    {
        using var scope = Work.Enter(execution);
        return from valid in Check.All(CheckSettings(runs, level))
               from plan in BootstrapPlan.For(fit, series, seed)
               from result in plan.Finish(Work.Map(runs, plan.Run, "bootstrap"), level)
               select result;
    }

    internal static Error? CheckSettings(int runs, double level) =>
        Check.Level(level) ?? Check.That(runs * (1 - level) >= 0.999, $"Intervals at level {level} need at least {Math.Ceiling(0.999 / (1 - level))} runs, but there are {runs}.");

    /// <summary>
    /// The intensity at which normal jumps give the series' kurtosis, or null for Gaussian shocks. It is measured on the changes from row
    /// to row, which long memory does not distort. Excess kurtosis is inversely proportional to the intensity, so one pilot path fixes it.
    /// </summary>
    internal static Fin<double?> MatchingIntensity(Fit fit, double kurtosis, long seed) =>
        fit.Simulate(Math.Clamp(400_000 / fit.Graph.Size, 2000, 50_000), seed, 1 / fit.Delta)
            .Map(pilot => ExcessKurtosis(pilot) / kurtosis is > 0 and < MostJumpsPerRow and var perRow ? Math.Max(perRow, 0.01) / fit.Delta : (double?)null);

    /// <summary>The mean over the nodes of the excess kurtosis of their changes.</summary>
    internal static double ExcessKurtosis(TimeSeries series) => Work.Map(series.Nodes.Count, node =>
    {
        var squares = Enumerable.Range(1, series.Rows - 1).Select(t => Math.Pow(series[t, node] - series[t - 1, node], 2)).Where(double.IsFinite).ToArray();
        return Vectors.Dot(squares, squares) / squares.Length / Math.Pow(Vectors.Mean(squares), 2) - 3;
    }).Where(double.IsFinite).DefaultIfEmpty(0).Average();
}

/// <summary>A bootstrap whose runs can be done in any order, on any machine.</summary>
internal sealed record BootstrapPlan(Fit Fit, SupOUModel Model, int Rows, long Seed, double Kurtosis, double? Intensity)
{
    public static Fin<BootstrapPlan> For(Fit fit, TimeSeries series, long seed)
    {
        var kurtosis = Bootstrap.ExcessKurtosis(series);
        return from intensity in Bootstrap.MatchingIntensity(fit, kurtosis, SeededRandom.Split(seed, -1))
               from model in Simulator.ModelOf(fit, intensity)
               select new BootstrapPlan(fit, model, series.Rows, seed, kurtosis, intensity);
    }

    public FitRecord Run(int run) =>
        FitRecord.Of("bootstrap", Simulator.Observed(Model, Fit, Rows, SeededRandom.Split(Seed, run)).Bind(path => Fit.Estimator.ForRefit(Fit).Fit(path, Fit.Graph)), null) with
        {
            LevyMean = [],
            LevyCovariance = [],
        };

    /// <summary>Basic intervals: the refits' errors are reflected about the estimate, on the parameter's search scale, which undoes the estimator's bias.</summary>
    public Fin<Fit> Finish(IReadOnlyList<FitRecord> runs, double level)
    {
        var summary = Study.Of([.. runs.Select(run => ValueList.Create([run]))]).Fits[0];
        var failures = summary.Failed == 0 ? null : new Warning("failed-runs", $"{summary.Failed} of {runs.Count} bootstrap runs failed. The first: {summary.Failures[0].Message}");
        if (summary.Failed > runs.Count / 2)
            return new CodedError("bootstrap-failed", failures!.Message);
        var doubtful = summary.Doubts.Sum(doubt => doubt.Runs);
        var scales = ParameterSpace.ParametersOf(Fit.Family, noise: true).ToDictionary(parameter => parameter.Name);
        return (Fit with
        {
            Estimates = [.. Fit.Estimates.Select(estimate => WithInterval(estimate, scales[estimate.Name], summary[estimate.Name]!, level))],
            IntervalMethod = Invariant($"{100 * level:0.#}% basic bootstrap intervals from {runs.Count} paths of the fitted model, with ")
                + (Intensity is { } intensity ? $"normal jumps at intensity {Wording.Number(intensity)}, which matches" : "Gaussian shocks, in view of")
                + $" the excess kurtosis of {Wording.Number(Kurtosis)} in the changes from row to row. They assume that the model is right, and leave out any error from detrending.",
        }).Warn(failures, doubtful * 10 <= runs.Count ? null : new Warning("bootstrap-at-bound",
            $"{doubtful} of {runs.Count} bootstrap fits ended at a bound or did not converge, so the intervals are rough."));
    }

    private static Estimate WithInterval(Estimate estimate, FamilyParameter scale, ParameterSummary refits, double level)
    {
        double[] sorted = [.. refits.Values.Order()];
        double Reflected(double probability) => scale.FromSearchScale(2 * scale.ToSearchScale(estimate.Value) - scale.ToSearchScale(Vectors.Quantile(sorted, probability)));
        var mean = sorted.Average();
        return estimate with
        {
            StandardError = Math.Sqrt(sorted.Sum(value => (value - mean) * (value - mean)) / (sorted.Length - 1)),
            Interval = new Interval(Reflected((1 + level) / 2), Reflected((1 - level) / 2)),
        };
    }
}
