namespace GraphSupOU.Functional;

/// <summary>A bootstrap whose runs can be done in any order, on any machine.</summary>
internal sealed record BootstrapPlan(Fit Fit, SupOUModel Model, long Seed, double Kurtosis, double? Intensity)
{
    public static Fin<BootstrapPlan> For(Fit fit, TimeSeries series, long seed) =>
        from fitted in fit.SeriesFor(series)
        let kurtosis = Bootstrap.ExcessKurtosis(fitted)
        from matching in Bootstrap.MatchingIntensity(fit, kurtosis, SeededRandom.Split(seed, -1))
        let intensity = double.IsFinite(matching) ? matching : (double?)null
        from model in Simulator.ModelOf(fit, intensity)
        select new BootstrapPlan(fit with { Series = fitted }, model, seed, kurtosis, intensity);

    /// <summary>The path of a run. It has the data's gaps, so that its refit knows no more than the fit did.</summary>
    public Fin<TimeSeries> Path(int run)
    {
        var gaps = Gaps.Cells(Fit.Series!);
        return Simulator
            .Observed(Model, Fit, Fit.Series!.Rows, SeededRandom.Split(Seed, run))
            .Map(path => path.With(path.ByNode.With(gaps, Array.ConvertAll(gaps, _ => double.NaN))));
    }

    public FitRecord Run(int run) =>
        FitRecord.Of("bootstrap",
            Path(run).Bind(path => ((Fit.Estimator as IRefitting)?.Repeating(Fit) ?? Fit.Estimator).Fit(path, Fit.Graph)), null) with
        {
            LevyMean = [],
            LevyCovariance = [],
        };

    /// <summary>
    /// Basic intervals: the refits' errors are reflected about the estimate,
    /// on the parameter's search scale, which undoes the estimator's bias.
    /// </summary>
    public Fin<Fit> Finish(IReadOnlyList<FitRecord> runs, double level)
    {
        var summary = Study.Of([.. runs.Select(run => ValueList.Create([run]))]).Fits[0];
        var failures =
            summary.Failed == 0
                ? null
                : new Warning(
                    WarningCodes.FailedRuns,
                    $"{summary.Failed} of {runs.Count} bootstrap runs failed. The first: {summary.Failures[0].Message}"
                );
        if (summary.Failed > runs.Count / 2)
            return new CodedError("bootstrap-failed", failures!.Message);
        var doubtful = summary.Doubts.Sum(doubt => doubt.Runs);
        var scales = ParameterSpace.ParametersOf(Fit.Family, noise: true).ToDictionary(parameter => parameter.Name);
        var shocks = Intensity is { } intensity
            ? $"normal jumps at intensity {Wording.Number(intensity)}, which matches"
            : "Gaussian shocks, in view of";
        var fit = Fit with
        {
            Estimates =
            [
                .. Fit.Estimates.Select(estimate => WithInterval(estimate, scales[estimate.Name], summary[estimate.Name]!, level)),
            ],
            IntervalMethod =
                Invariant($"{100 * level:0.#}% basic bootstrap intervals from {runs.Count} paths of the fitted model, with {shocks} ")
                + $"the excess kurtosis of {Wording.Number(Kurtosis)} in the changes from row to row. "
                + "They assume that the model is right, and leave out any error from detrending.",
            Warnings =
            [
                .. Fit.Warnings.Except(FitWarnings.VagueEffects(Fit))
                    .Where(warning => warning.Code is not (WarningCodes.NoAsymptoticIntervals or WarningCodes.NormalLimitUnproven)),
            ],
        };
        var rough =
            doubtful * 10 <= runs.Count
                ? null
                : new Warning(
                    WarningCodes.DoubtfulRuns,
                    $"{doubtful} of {runs.Count} bootstrap fits ended at a bound or did not converge, so the intervals are rough."
                );
        return (fit.Warn(FitWarnings.VagueEffects(fit)) with { Findings = [.. fit.Findings.Select(finding => Revised(finding, fit))] })
            .Warn(failures, rough);
    }

    private static Finding Revised(Finding finding, Fit fit) =>
        finding.Topic switch
        {
            MemoryFinding.Topic => MemoryFinding.Of(fit),
            GraphFinding.Topic => GraphFinding.FromIntervals(fit),
            _ => finding,
        };

    private static Estimate WithInterval(Estimate estimate, FamilyParameter scale, ParameterSummary refits, double level)
    {
        double[] sorted = [.. refits.Values.Order()];
        double Reflected(double probability) =>
            scale.FromSearchScale(2 * scale.ToSearchScale(estimate.Value) - scale.ToSearchScale(Vectors.Quantile(sorted, probability)));
        var mean = sorted.Average();
        return estimate with
        {
            StandardError = Math.Sqrt(sorted.Sum(value => (value - mean) * (value - mean)) / (sorted.Length - 1)),
            Interval = new Interval(Reflected((1 + level) / 2), Reflected((1 - level) / 2)),
        };
    }
}
