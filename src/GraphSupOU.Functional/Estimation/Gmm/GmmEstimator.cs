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
/// The generalised method of moments on the mean and the first few autocovariances. It takes any graph, acyclic directed ones included.
/// </summary>
/// <param name="Family">The mixing measures to search.</param>
/// <param name="Lags">The greatest lag matched.</param>
public sealed record GmmEstimator(MixingFamily Family, int Lags = 5) : Estimator
{
    /// <inheritdoc/>
    public override string Name => "gmm";

    /// <summary>
    /// Whether to match products of the series' changes, and not of its levels as the paper does. That is unbiased under long memory, has
    /// intervals for every α, scales to large graphs, and can choose the family. It chooses its own lags, moments and weight.
    /// </summary>
    public bool Increments { get; init; }

    /// <summary>The entries matched. The default is symmetric on an undirected graph and vec on a directed one.</summary>
    public MomentSet? Moments { get; init; }

    /// <summary>
    /// What the rows record: by default instants, unless the family is chosen too. <see cref="Functional.Sampling.Auto"/> chooses between
    /// instants and means.
    /// </summary>
    public Sampling? Sampling { get; init; }

    /// <summary>How the moments are weighted.</summary>
    public GmmWeight Weight { get; init; }

    /// <summary>The lag window of the long-run variances.</summary>
    public HacKernel Kernel { get; init; }

    /// <summary>Its bandwidth in rows. By default it is chosen from the data (Andrews, 1991).</summary>
    public double? Bandwidth { get; init; }

    /// <summary>The form of Σ.</summary>
    public CovarianceForm Covariance { get; init; }

    /// <summary>
    /// Parameters to hold, by name: the family's, <c>c</c>, <c>mean[node]</c>,
    /// <c>covariance[node,node]</c>, or <c>variance</c> if Σ is scalar.
    /// </summary>
    public ValueList<FixedValue> Fixed { get; init; } = [];

    /// <summary>The coverage of the intervals.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>Whether to find standard errors, intervals and the weak dependence, as by default.</summary>
    public bool Intervals { get; init; } = true;

    /// <summary>δ: the shocks are taken to have 4 + δ moments when the condition for a normal limit is checked.</summary>
    public double ExtraMoments { get; init; } = 4;

    internal Sampling[] Samplings =>
        Sampling == Functional.Sampling.Auto || Sampling is null && Family is AutoFamily
            ? [Functional.Sampling.Point, Functional.Sampling.Average]
            : [Sampling ?? Functional.Sampling.Point];

    internal ValueList<MixingFamily> Families =>
        Family is AutoFamily && Increments ? [.. AutoFamily.Candidates.Where(family => !family.HoldsEffects)] : [Family];

    internal override int? LagCount => Increments ? null : Lags;

    internal ValueList<FixedValue> FixedNonlinear => [.. Fixed.Where(held => !LevyParameters.IsOne(held.Name))];

    internal override Error? Problem =>
        Families
            .Select(family => family.Problem ?? ParameterSpace.CheckFixed(family, false, FixedNonlinear))
            .FirstOrDefault(error => error is not null)
        ?? Check.That(
            !Increments || !Family.HoldsEffects && Fixed == FixedNonlinear && Covariance == CovarianceForm.Full,
            $"With 'increments' the Lévy moments are free, and all shocks share one network effect. Hold none of them, and use a family other than pairs."
        )
        ?? Check.Level(Level)
        ?? Check.Positive(Bandwidth ?? 1, "The bandwidth")
        ?? Check.Positive(ExtraMoments, "The number of extra moments")
        ?? Check.That(Lags is >= 1 and <= 1000, $"The number of lags must be from 1 to 1000, but is {Lags}.");

    internal override Estimator ForRefit(Fit fit) =>
        this with
        {
            Family = fit.Family,
            Intervals = false,
            Sampling = fit.Sampling,
            Weight = fit.Gmm?.Weight ?? Weight,
        };

    private protected override MixingFamily Asked => Family;

    internal override Estimator SizedFor(TimeSeries series) => this with { Family = Family.SizedFor(series) };

    internal override double IntervalLevel => Level;

    internal override Estimator Holding(ValueList<FixedValue> values) => this with { Fixed = [.. Fixed, .. values] };

    private protected override Fin<Fit> FitAligned(TimeSeries series, Graph graph) =>
        Increments
            ? Check.All(series.CheckRows(32, "GMM on increments"), series.CheckVaries("Leave out such columns."))
                .Map(_ => IncrementFit.Of(this, series, graph))
            : FitLevels(series, graph);

    private Fin<Fit> FitLevels(TimeSeries series, Graph graph) =>
        from valid in Check.All(
            Check.That(
                series.Rows >= Lags + 16,
                "too-few-rows",
                $"{Lags} lags need at least {Lags + 16} rows, but there are {series.Rows}. Ask for fewer lags."
            ),
            Limits.CheckCells(
                12.0 * (Lags + 1) * graph.Size * graph.Size,
                $"The work space for {Lags} lags of {graph.Size} nodes",
                "Ask for fewer lags."
            ),
            series.CheckVaries("Leave out such columns.")
        )
        from levy in LevyParameters.For(graph.Nodes, Covariance, Fixed)
        let layout = new MomentLayout(graph.Size, Lags, Moments ?? (graph.IsDirected ? MomentSet.Vec : MomentSet.Symmetric))
        let sample = SampleMoments.Of(series)
        from fit in GmmFit.Of(this, graph, series.Delta, levy, new MomentSample(layout, sample))
        let explained = Intervals ? Findings.AddTo(fit, series) : fit
        select explained.Warn(Collinearity.Warning(series, sample.Variance));
}
