namespace GraphSupOU.Functional;

/// <summary>The paper's estimator: least squares on one eigenvalue of R̂(h) per lag, then the Lévy moments.</summary>
/// <param name="Family">The mixing measures to search.</param>
/// <param name="Lags">N*, the number of lags in the loss.</param>
public sealed record TwoStepEstimator(MixingFamily Family, int Lags = TwoStepEstimator.UsualLags) : Estimator(Family, movingSeasons: false)
{
    /// <summary>The N* of the paper's application.</summary>
    internal const int UsualLags = 40;

    /// <inheritdoc/>
    public override string Name => "two-step";

    /// <summary>The greatest α tried.</summary>
    public double AlphaMax { get; init; } = 100;

    /// <summary>Which eigenvalue stands for each lag.</summary>
    public EigenvalueRule Eigenvalue { get; init; }

    /// <summary>From 0 to 1: how far the correlations in V̂ are shrunk towards zero, which makes a singular V̂ usable.</summary>
    public double Shrinkage { get; init; }

    internal override Error? Problem =>
        Family.Problem
        ?? Check.That(AlphaMax is > 1.01 and <= 1e6, $"The greatest alpha must be above 1.01 and at most a million, but is {AlphaMax}.")
        ?? Check.That(
            !Family.HoldsEffects,
            $"One eigenvalue per lag cannot identify a measure on pairs. Use the Whittle or the GMM estimator."
        );

    internal override Fin<Fit> FitPrepared(TimeSeries series, Graph graph) =>
        from scaled in series.ScaledAutocovariance(Lags, Shrinkage)
        from radii in scaled.SpectralRadii(Eigenvalue)
        from best in radii.MinimiseLoss(graph, Family, Lags, AlphaMax)
        select best.WithLevyMoments();
}

/// <summary>The steps of the paper's estimator, one function each.</summary>
public static class TwoStep
{
    /// <summary>
    /// The empirical R̂(h) for h = 1 to <paramref name="lags"/>. See <see cref="TwoStepEstimator.Shrinkage"/> for a singular V̂.
    /// </summary>
    public static Fin<ScaledAutocovariances> ScaledAutocovariance(
        this TimeSeries series,
        int lags,
        double shrinkage = 0,
        Execution? execution = null
    )
    {
        return Work.Run(execution, () => ScaledAutocovariances.Of(series, lags, shrinkage));
    }

    /// <summary>
    /// A model's exact R(hΔ) for h = 1 to <paramref name="lags"/>, which shows what the estimator does with no sampling error.
    /// </summary>
    public static Fin<ScaledAutocovariances> ExactScaledAutocovariance(this SupOUModel model, int lags, double delta = 1) =>
        ScaledAutocovariances.Of(model, lags, delta);

    /// <summary>The leading eigenvalue at each lag.</summary>
    public static Fin<SpectralRadii> SpectralRadii(
        this ScaledAutocovariances scaled,
        EigenvalueRule rule = EigenvalueRule.LargestReal,
        Execution? execution = null
    )
    {
        using var scope = Work.Enter(execution);
        return new SpectralRadii(scaled, rule);
    }

    /// <summary>The global minimum of the paper's loss over the first <paramref name="lags"/> radii, or over all of them.</summary>
    public static Fin<Fit> MinimiseLoss(
        this SpectralRadii radii,
        Graph graph,
        MixingFamily family,
        int? lags = null,
        double alphaMax = 100,
        Execution? execution = null
    )
    {
        using var scope = Work.Enter(execution);
        var sized = radii.Series is { } series ? family.SizedFor(series) : family;
        var estimator = new TwoStepEstimator(sized, lags ?? radii.Values.Count)
        {
            AlphaMax = alphaMax,
            Eigenvalue = radii.Rule,
            Shrinkage = radii.Source.Shrinkage,
        };
        return graph.AlignTo(radii.Source.Nodes).Bind(aligned => RadiusFit.Minimise(estimator, radii, aligned));
    }

    /// <summary>One fit for each N*, from eigenvalues that were computed once.</summary>
    public static Fin<ValueList<Fit>> Sweep(
        this SpectralRadii radii,
        Graph graph,
        MixingFamily family,
        IEnumerable<int> lags,
        double alphaMax = 100,
        Execution? execution = null
    )
    {
        using var scope = Work.Enter(execution);
        var counts = lags.ToArray();
        return graph
            .AlignTo(radii.Source.Nodes)
            .Bind(aligned => Work.Map(counts.Length, i => radii.MinimiseLoss(aligned, family, counts[i], alphaMax)).Collect());
    }

    /// <summary>The paper's loss for Gamma mixing on a grid of α and c.</summary>
    public static Fin<LossSurface> LossSurface(
        this SpectralRadii radii,
        Graph graph,
        IEnumerable<double> alphas,
        IEnumerable<double> networkEffects,
        int? lags = null
    ) => Functional.LossSurface.Of(radii, graph, [.. alphas], [.. networkEffects], lags ?? radii.Values.Count);

    /// <summary>The fit with μ̂ = −K·X̄/m and Σ̂ = −(KV̂ + V̂Kᵀ)/m.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="series">By default the series that was fitted. Only a fit to a model's exact autocovariances takes another.</param>
    /// <exception cref="SupOUException">The series is not the one that was fitted.</exception>
    public static Fit WithLevyMoments(this Fit fit, TimeSeries? series = null) =>
        WithLevyMoments([fit with { Series = fit.SeriesFor(series).OrThrow() }])[0];

    /// <summary>The same for several fits of one series, with its sample moments computed once.</summary>
    internal static Fit[] WithLevyMoments(IReadOnlyList<Fit> fits)
    {
        var series = fits[0].Series!;
        var sample = SampleMoments.Of(series);
        var variance = sample.Variance();
        return
        [
            .. from fit in fits
            let levy = fit.Dynamics.LevyMomentsFor(sample.Mean, variance)
            select (fit with { Levy = levy }).Warn(FitWarnings.IndefiniteCovariance(levy.Covariance), FitWarnings.GapsFilled(series)),
        ];
    }
}
