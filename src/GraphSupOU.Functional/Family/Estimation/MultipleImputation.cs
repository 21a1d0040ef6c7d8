namespace GraphSupOU.Functional;

/// <summary>
/// A fit to a series with many gaps. They are drawn several times and each completed series is fitted. The estimates are averaged, and
/// their spread joins the intervals (Rubin, 1987).
/// </summary>
internal static class MultipleImputation
{
    /// <summary>The share of all values that must be missing for several draws.</summary>
    public const double LeastShare = 0.02;

    /// <summary>The share that is enough if one node lacks it.</summary>
    private const double LeastShareAtNode = 0.1;

    private const int FewestRows = 64, MostDraws = 8, MostValuesSideBySide = 2_000_000;

    /// <summary>The mean over m draws adds share/m to an estimate's variance. There are enough draws to keep that under this.</summary>
    private const double MostAdded = 0.03;

    /// <summary>Successive draws are not quite independent, so their spread shows only about this share of the true variance.</summary>
    private const double ShownShare = 0.85;

    /// <summary>
    /// The law of the draws is near the family, but is not it. On simulated paths with long gaps, that moves an estimate on its search
    /// scale by up to about this much times the share that is missing.
    /// </summary>
    private const double LawError = 0.2;

    /// <summary>If under this share of successive pairs was seen, the wrong sampling is chosen on about one path in seven.</summary>
    private const double FewestPairsForSampling = 0.3;

    /// <summary>Whether the gaps are many enough to show in an interval. If not, one quick draw serves.</summary>
    public static bool AreMany(TimeSeries series) =>
        Gaps.Shares(series) is var (all, worst) && (all >= LeastShare || worst > LeastShareAtNode);

    public static bool IsNeeded(TimeSeries series) =>
        series.HasGaps && series.Rows >= FewestRows && series.CheckVaries("") is null && AreMany(series);

    public static Fin<Fit> Fit(IRefitting estimator, TimeSeries series, Graph graph)
    {
        var share = Gaps.Shares(series).All;
        var (drawn, warning) = Gaps.Draws(series, graph, Draws(series));
        var completed = drawn(0);
        return from first in estimator.Fit(completed, graph)
               from others in Refits(estimator.Repeating(first), series, graph, drawn).Collect()
               let rival = UnderOtherSampling(estimator, first, completed)
               let pooled = first
                   .Estimates.Select(estimate => Pool(estimate, first, [first, .. others], series.Rows, share, estimator.Level))
                   .Select(estimate => Spanning(estimate, first, rival))
                   .ToValueList()
               let values = Normalised(pooled, first).Select(estimate => new FixedValue(estimate.Name, estimate.Value)).ToValueList()
               from held in others is [] ? first : estimator.Repeating(first, values).Fit(completed, graph)
               select Joined(first, held, pooled, series, rival is not null).Warn(warning);
    }

    /// <summary>In a large series, draws differ by far less than <see cref="LawError"/>, and so one serves.</summary>
    private static int Draws(TimeSeries series) =>
        Gaps.IsLarge(series) ? 1 : (int)Math.Clamp(Math.Ceiling(Gaps.Shares(series).All / MostAdded), 2, MostDraws);

    /// <summary>Much of a small fit runs on one thread, so those of several draws run side by side.</summary>
    private static Fin<Fit>[] Refits(Estimator estimator, TimeSeries series, Graph graph, Func<int, TimeSeries> drawn) =>
        [
            .. Enumerable.Range(1, Draws(series) - 1)
                .Chunk(series.ByNode.Data.Length <= MostValuesSideBySide ? Work.Threads : 1)
                .SelectMany(draws => Work.Map(draws.Length, i => estimator.Fit(drawn(draws[i]), graph), "fitting draws of the gaps")),
        ];

    private static FamilyParameter ParameterOf(Estimate estimate, Fit fit) =>
        ParameterSpace.ParametersOf(fit.Family, noise: true).First(parameter => parameter.Name == estimate.Name);

    /// <summary>Rubin's rules, on the scale on which the parameter's interval is symmetric.</summary>
    private static Estimate Pool(Estimate estimate, Fit first, Fit[] fits, int rows, double share, double level)
    {
        var parameter = ParameterOf(estimate, first);
        var points = Array.ConvertAll(fits, fit => parameter.ToSearchScale(fit[estimate.Name]!.Value));
        var centre = points.Average();
        if (estimate.StandardError is not { } error)
            return new Estimate(estimate.Name, parameter.FromSearchScale(centre));
        double Slope(double at) => (parameter.FromSearchScale(at + 1e-5) - parameter.FromSearchScale(at - 1e-5)) / 2e-5;
        var within = Math.Pow(error / Slope(points[0]), 2);
        var between = fits.Length == 1 ? 0 : Between(MathNet.Numerics.Statistics.Statistics.Variance(points) / ShownShare, within);

        // Rubin's variance is within + between. But Gaussian draws thin out the jumps, and so understate the first term. What the observed
        // values add to it is therefore scaled up by the information that was lost, which is at least the share of the values.
        var loss = Math.Max(1 + between / within, 1 / (1 - share));
        var total = loss * (loss * within - between) + between / fits.Length + Math.Pow(LawError * share, 2);
        var degrees = 1 / (1.0 / CosineVariance.Degrees(rows) + Math.Pow(between / total, 2) / Math.Max(fits.Length - 1, 1));
        var half = Math.Sqrt(total) * MathNet.Numerics.Distributions.StudentT.InvCDF(0, 1, degrees, (1 + level) / 2);
        return new Estimate(estimate.Name, parameter.FromSearchScale(centre))
        {
            StandardError = Math.Sqrt(total) * Slope(centre),
            Interval = new(parameter.FromSearchScale(centre - half), parameter.FromSearchScale(centre + half)),
            Degrees = degrees,
        };
    }

    /// <summary>
    /// Rubin's variance between draws, which includes the doubt about their law. Ours come from a law that is only refitted. If the share f
    /// of the information is missing, they vary by f/(1 − f²) of the variance within, where his vary by f/(1 − f) (Nielsen, 2000).
    /// </summary>
    private static double Between(double seen, double within)
    {
        var missing = 2 * seen / (within + Math.Sqrt(within * within + 4 * seen * seen));
        return (1 + missing) * seen;
    }

    /// <summary>The fit under the sampling that was not chosen, if too little was seen to rule that out.</summary>
    private static Fit? UnderOtherSampling(IRefitting estimator, Fit first, TimeSeries completed)
    {
        if (first.Details is not { Samplings.Count: > 1 } || Gaps.PairsSeen(completed) >= FewestPairsForSampling)
            return null;
        var other = first with { Sampling = first.Sampling == Sampling.Point ? Sampling.Average : Sampling.Point, NoiseVariance = 0 };
        return estimator.Repeating(other).Fit(completed, first.Graph).OrThrow();
    }

    /// <summary>An estimate whose interval is stretched as far as a rival fit would move it.</summary>
    private static Estimate Spanning(Estimate estimate, Fit first, Fit? rival)
    {
        if (estimate.Interval is not { } interval || rival?[estimate.Name] is not { } other)
            return estimate;
        var parameter = ParameterOf(estimate, first);
        var shift = parameter.ToSearchScale(other.Value) - parameter.ToSearchScale(first[estimate.Name]!.Value);
        double Moved(double end, double by) => by == 0 ? end : parameter.FromSearchScale(parameter.ToSearchScale(end) + by);
        return estimate with { Interval = new(Moved(interval.Lower, Math.Min(shift, 0)), Moved(interval.Upper, Math.Max(shift, 0))) };
    }

    /// <summary>The estimates, with their weights scaled to the sum that they had.</summary>
    private static IEnumerable<Estimate> Normalised(ValueList<Estimate> pooled, Fit first)
    {
        bool IsWeight(Estimate estimate) => ParameterOf(estimate, first).Scale == ParameterScale.Weight;
        var factor = first.Estimates.Where(IsWeight).Sum(weight => weight.Value) / pooled.Where(IsWeight).Sum(weight => weight.Value);
        return pooled.Select(estimate => IsWeight(estimate) ? estimate with { Value = factor * estimate.Value } : estimate);
    }

    /// <summary>The process at the pooled estimates, with the evidence of the first fit.</summary>
    private static Fit Joined(Fit first, Fit held, ValueList<Estimate> pooled, TimeSeries series, bool spansSamplings)
    {
        var fit = held with
        {
            Estimator = first.Estimator,
            Estimates = [.. Normalised(pooled, first)],
            Status = first.Status,
            Details = first.Details,
            Warnings = [.. first.Warnings.Except(FitWarnings.VagueEffects(first))],
            IntervalMethod = first.IntervalMethod is null
                ? null
                : $"{first.IntervalMethod} They are widened for the gaps{(Draws(series) > 1 ? $", by the spread between {Draws(series)} draws" : "")}."
                    + (spansSamplings ? " They also span both samplings, since too few successive values were seen to choose one." : ""),
            Evidence = first.Evidence,
        };
        var note = FitWarnings.Gappy(series, "The estimates and their intervals allow for that. "
            + "The choice of family, d and the checks of fit use one draw of the gaps, and so look surer than they are.");
        return (first.Findings.Count > 0 ? Findings.Restated(fit) : fit).Warn(note);
    }
}
