namespace GraphSupOU.Functional;

/// <summary>Which entries of a lagged product are matched.</summary>
public enum MomentSet
{
    /// <summary>The lower triangle of the product's symmetric part, which does not depend on the order of the nodes.</summary>
    Symmetric,

    /// <summary>The lower triangle, as in the paper. Where one node leads another, the fit depends on their order.</summary>
    Vech,

    /// <summary>All of them, which a directed graph needs.</summary>
    Vec,
}

/// <summary>How the moments are weighted.</summary>
public enum GmmWeight
{
    /// <summary>
    /// By the inverse of their long-run covariance, in a second step. With too many moments for the rows it falls back to diagonal.
    /// </summary>
    Efficient,

    /// <summary>By the inverse of the product of the two nodes' variances, so that their units do not matter.</summary>
    Diagonal,

    /// <summary>All alike.</summary>
    Identity,
}

/// <summary>The lag window of a long-run variance.</summary>
public enum HacKernel
{
    /// <summary>Andrews' quadratic spectral kernel.</summary>
    QuadraticSpectral,

    /// <summary>Newey and West's triangular kernel.</summary>
    Bartlett,
}

/// <summary>The form of the Lévy covariance Σ.</summary>
public enum CovarianceForm
{
    /// <summary>Any symmetric matrix.</summary>
    Full,

    /// <summary>Independent shocks at each node.</summary>
    Diagonal,

    /// <summary>Independent shocks of one size.</summary>
    Scalar,
}

/// <summary>
/// The generalised method of moments, which takes any graph, acyclic directed ones included. It matches products of the series' changes.
/// Any setting that is said to be for levels makes it match the mean and the first few autocovariances, as the paper does.
/// </summary>
/// <param name="Family">The mixing measures to search.</param>
/// <param name="Lags">For levels: the greatest lag matched, which is 5 unless it is given.</param>
public sealed record GmmEstimator(MixingFamily Family, int? Lags = null) : Estimator(Family), IRefitting
{
    private const int UsualLags = 5;

    /// <summary>The estimator that chooses its family, which needs increments.</summary>
    public GmmEstimator()
        : this(MixingFamily.Auto) { }

    /// <inheritdoc/>
    public override string Name => "gmm";

    /// <summary>
    /// Whether to match products of the series' changes, and not of its levels. That is unbiased under long memory, has intervals for
    /// every α, scales to large graphs, and can choose the family. By default it does, unless the other settings need levels.
    /// </summary>
    public bool? Increments { get; init; }

    /// <summary>What the rows record. By default it chooses between instants and means.</summary>
    public Sampling Sampling { get; init; } = Sampling.Auto;

    /// <summary>For levels: the entries matched, which are otherwise symmetric on an undirected graph and vec on a directed one.</summary>
    public MomentSet? Moments { get; init; }

    /// <summary>For levels: how the moments are weighted, if not efficiently.</summary>
    public GmmWeight? Weight { get; init; }

    /// <summary>For levels: the lag window of the long-run variances, if not the quadratic spectral one.</summary>
    public HacKernel? Kernel { get; init; }

    /// <summary>For levels: its bandwidth in rows, which is otherwise chosen from the data (Andrews, 1991).</summary>
    public double? Bandwidth { get; init; }

    /// <summary>The form of Σ. Any but the full one needs levels.</summary>
    public CovarianceForm Covariance { get; init; }

    /// <summary>
    /// Parameters to hold, by name: the family's, <c>c</c>, <c>mean[node]</c>,
    /// <c>covariance[node,node]</c>, or <c>variance</c> if Σ is scalar. Holding a Lévy moment needs levels.
    /// </summary>
    public ValueList<FixedValue> Fixed { get; init; } = [];

    /// <summary>The coverage of the intervals.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>Whether to find standard errors, intervals and the weak dependence, as by default.</summary>
    public bool Intervals { get; init; } = true;

    /// <summary>
    /// For levels: δ, or else 4. The shocks are taken to have 4 + δ moments when the condition for a normal limit is checked.
    /// </summary>
    public double? ExtraMoments { get; init; }

    /// <summary>Whether it matches increments, as it was told to or for want of any setting for levels.</summary>
    internal bool UsesIncrements => Increments ?? !(NeedsLevels || Lags is not null);

    internal HacKernel LagWindow => Kernel ?? HacKernel.QuadraticSpectral;

    internal ValueList<MixingFamily> Families => Family is AutoFamily && UsesIncrements ? AutoFamily.Having(Fixed) : [Family];

    /// <summary>The number of lags that it matches, or null if it matches increments.</summary>
    internal int? LagCount => UsesIncrements ? null : Lags ?? UsualLags;

    internal ValueList<FixedValue> FixedNonlinear => [.. Fixed.Where(held => !LevyParameters.IsOne(held.Name))];

    internal override Error? Problem =>
        Check.That(
            !(UsesIncrements && NeedsLevels),
            $"With 'increments' the Lévy moments are free, all shocks share one network effect, and it chooses its own moments and weight. Remove it, or the settings that need levels."
        )
        ?? Families
            .Select(family => family.Problem ?? ParameterSpace.CheckFixed(family, false, FixedNonlinear))
            .FirstOrDefault(error => error is not null)
        ?? Check.Level(Level)
        ?? Check.Positive(Bandwidth ?? 1, "The bandwidth")
        ?? Check.Positive(ExtraMoments ?? 1, "The number of extra moments")
        ?? Check.That(Lags is null or (>= 1 and <= 1000), $"The number of lags must be from 1 to 1000, but is {Lags}.");

    /// <summary>Whether any setting has a meaning only for levels, and could not just be passed over.</summary>
    private bool NeedsLevels =>
        Family.HoldsEffects
        || Fixed != FixedNonlinear
        || Covariance != CovarianceForm.Full
        || new object?[] { Moments, Weight, Kernel, Bandwidth, ExtraMoments }.Any(setting => setting is not null);

    Estimator IRefitting.Repeating(Fit fit, ValueList<FixedValue> held) =>
        this with
        {
            Family = fit.Family,
            Fixed = [.. Fixed, .. held],
            Intervals = false,
            Sampling = fit.Sampling,
            Weight = UsesIncrements ? null : fit.Gmm?.Weight ?? Weight,
        };

    /// <summary>The estimator with the best of the samplings that were compared, if any were.</summary>
    internal GmmEstimator Under(ValueList<FamilyScore> samplings) =>
        this with { Sampling = samplings.MinBy(score => score.Criterion)?.Fit.Sampling ?? Sampling };

    internal override Fin<Fit> FitPrepared(TimeSeries series, Graph graph) =>
        LagCount is not { } lags
            ? Check.All(series.CheckRows(IncrementFit.FewestRows, "Unless 'lags' asks for levels, GMM"),
                series.CheckVaries("Leave out such columns."))
                .Map(_ => IncrementFit.Of(this, series, graph))
            : FitLevels(series, graph, lags);

    private Fin<Fit> FitLevels(TimeSeries series, Graph graph, int lags) =>
        from valid in Check.All(
            Check.That(
                series.Rows >= lags + 16,
                "too-few-rows",
                $"{lags} lags need at least {lags + 16} rows, but there are {series.Rows}. Ask for fewer lags."
            ),
            Limits.CheckCells(
                12.0 * (lags + 1) * graph.Size * graph.Size,
                $"The work space for {lags} lags of {graph.Size} nodes",
                "Ask for fewer lags."
            ),
            series.CheckVaries("Leave out such columns.")
        )
        from levy in LevyParameters.For(graph.Nodes, Covariance, Fixed)
        let layout = new MomentLayout(graph.Size, lags, Moments ?? (graph.IsDirected ? MomentSet.Vec : MomentSet.Symmetric))
        let sample = SampleMoments.Of(series)
        // A few lags of levels tell instants from means poorly, so the increments do that.
        let samplings = Sampling == Sampling.Auto && series.Rows >= IncrementFit.FewestRows
            ? IncrementFit.Samplings(this, graph, series.Delta, new IncrementMoments(series, graph))
            : []
        from fit in GmmFit.Of(Under(samplings), graph, series.Delta, levy, new MomentSample(layout, sample))
        let judged = fit with { Details = fit.Gmm! with { Samplings = samplings } }
        let explained = Intervals ? Findings.AddTo(judged, series) : judged
        select explained.Warn(Collinearity.Warning(series, sample.Variance));
}
