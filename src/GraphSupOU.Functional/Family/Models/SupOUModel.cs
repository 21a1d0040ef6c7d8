namespace GraphSupOU.Functional;

/// <summary>A graph supOU process, X_t = ∫∫ exp(θK(t − s)) Λ(dθ, ds) with K = −I − cĀᵀ, and its second-order moments.</summary>
public sealed record SupOUModel
{
    private readonly Cached<Dynamics> dynamics = new();
    private readonly Cached<Matrix[]> partVariances = new();
    private readonly Cached<ValueList<double>> mean = new();
    private readonly Cached<Matrix> hopTable = new();

    internal SupOUModel(Graph graph, double networkEffect, MixingMeasure mixing, LevyBasis levy) =>
        (Graph, NetworkEffect, Mixing, Levy) = (graph, networkEffect, mixing, levy);

    /// <summary>The network.</summary>
    public Graph Graph { get; }

    /// <summary>c, between −1 and 1. A negative c pulls each node towards its neighbours.</summary>
    public double NetworkEffect { get; }

    /// <summary>π, the law of the rates at which shocks fade.</summary>
    public MixingMeasure Mixing { get; }

    /// <summary>Λ, the shocks.</summary>
    public LevyBasis Levy { get; }

    /// <summary>Whether the memory is long or short.</summary>
    public MemoryClass Memory => Mixing.Memory;

    /// <summary>K = −I − cĀᵀ.</summary>
    public Matrix Drift => Dynamics.MeanDrift.Matrix;

    /// <summary>E X = −m·K⁻¹μ.</summary>
    public ValueList<double> Mean => mean.Get(() => Dynamics.MeanFor(Levy.Mean));

    /// <summary>var X = m·P, where KP + PKᵀ = −Σ.</summary>
    public Matrix Variance => Dynamics.Sum(part => PartVariances[part]);

    /// <summary>The model with the same mean, and another covariance of its shocks.</summary>
    internal SupOUModel WithCovariance(Matrix covariance) => new(Graph, NetworkEffect, Mixing, new LevyMoments(Levy.Mean, covariance));

    internal Matrix HopTable => hopTable.Get(() => HopCovariances.Of(Variance, Graph.Averaging));

    internal Dynamics Dynamics => dynamics.Get(() => new Dynamics(Graph, NetworkEffect, Mixing));

    internal Matrix[] PartVariances => partVariances.Get(() => Dynamics.PartVariances(Levy.Covariance));

    /// <summary>A model in which every shock has the network effect c. The default shocks are standard Gaussian.</summary>
    public static Fin<SupOUModel> Create(Graph graph, double networkEffect, MixingMeasure mixing, LevyBasis? levy = null) =>
        Check.Build(
            () =>
                new SupOUModel(
                    graph,
                    networkEffect,
                    mixing,
                    levy ?? new LevyMoments(new(new double[graph.Size]), Matrix.Identity(graph.Size))
                ),
            Functional.Drift.CheckEffect(networkEffect),
            Check.That(
                mixing.OwnNetworkEffect is not { } own || Math.Abs(own - networkEffect) < 1e-12,
                $"A measure on pairs holds its own network effects, so the model takes no c. Leave it out, or in C# use FromPairs."
            ),
            Check.That(
                levy is null || levy.Mean.Count == graph.Size,
                $"The Lévy basis has {levy?.Mean.Count} dimensions, but the graph has {graph.Size} nodes."
            )
        );

    /// <summary>A model from a measure on pairs (θ₁, θ₂), which holds its own network effects.</summary>
    public static Fin<SupOUModel> FromPairs(Graph graph, MixingMeasure pairs, LevyBasis? levy = null) =>
        pairs.OwnNetworkEffect is { } effect
            ? Create(graph, effect, pairs, levy)
            : CodedError.Invalid("This measure holds no network effect. Use Create, with a c.");

    /// <summary>cov(X_lag, X_0), with the lag in units of time.</summary>
    public Matrix Autocovariance(double lag) => lag < 0 ? Autocovariance(-lag).Transpose() : Dynamics.Autocovariance(PartVariances, lag);

    /// <summary>
    /// The covariance between a row and the one some rows before it, if each row is the mean over an interval of length Δ.
    /// </summary>
    public Matrix AutocovarianceOfMeans(int rows, double delta = 1) =>
        rows < 0 ? AutocovarianceOfMeans(-rows, delta).Transpose() : new Observation(delta, Sampling.Average).Autocovariance(this, rows);

    /// <summary>R(h) = cov(X_h, X_0)·(var X)⁻¹, which is φ(−Kh), for h ≥ 0.</summary>
    public Matrix ScaledAutocovariance(double lag) =>
        Dynamics.Parts.Count == 1 && lag >= 0
            ? Dynamics.PartAutocorrelation(0, lag)
            : Autocovariance(lag) * Semidefinite.PseudoInverse(Variance).Inverse;

    /// <summary>
    /// The true spectral radius of R(h). On an undirected graph it is φ(h·min κ), which equals the paper's formula only for c ≤ 0.
    /// </summary>
    public double SpectralRadius(double lag) =>
        Dynamics.Parts.Count == 1
            ? Graph.Spectrum.Max(value => Mixing.Autocorrelation(Dynamics.MeanDrift.Rate(value) * Math.Abs(lag)).Magnitude)
            : LeadingEigenvalue.Modulus(ScaledAutocovariance(lag));

    /// <inheritdoc/>
    public override string ToString() => Invariant($"c = {NetworkEffect}, {Mixing}, {Graph}");
}
