namespace GraphSupOU.Functional;

/// <summary>
/// The recommended estimator: the debiased Whittle likelihood (Sykulski et al., 2019) summed over the graph's modes.
/// It needs no number of lags and no inverse of V̂, so there may be more nodes than rows.
/// </summary>
/// <param name="Family">The mixing measures to search, or <see cref="MixingFamily.Auto"/>.</param>
public sealed record WhittleEstimator(MixingFamily Family) : Estimator(Family), IRefitting
{
    private const int FewestRows = 16;

    /// <summary>The estimator that chooses its family.</summary>
    public WhittleEstimator()
        : this(MixingFamily.Auto) { }

    /// <inheritdoc/>
    public override string Name => "whittle";

    /// <summary>Whether to estimate white measurement noise as well: independent at each node, with one variance for all.</summary>
    public bool Noise { get; init; }

    /// <summary>What the rows record. By default it chooses among instants, means, and instants with noise.</summary>
    public Sampling Sampling { get; init; } = Sampling.Auto;

    /// <summary>The coverage of the intervals.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>Whether to find intervals and check the fit, as by default. Without them it takes about half the time.</summary>
    public bool Intervals { get; init; } = true;

    /// <summary>Parameters to hold, by name, such as <c>c</c> or <c>rate</c>.</summary>
    public ValueList<FixedValue> Fixed { get; init; } = [];

    /// <summary>
    /// Whether this estimator can be used on a graph: any undirected one, or a directed one with a well-conditioned eigenbasis.
    /// </summary>
    public static bool Supports(Graph graph) => !graph.IsDirected || graph.Modes is not null;

    internal override Error? Problem =>
        Check.Level(Level)
        ?? Families
            .Select(family => family.Problem ?? ParameterSpace.CheckFixed(family, Noise, Fixed))
            .FirstOrDefault(error => error is not null);

    /// <summary>Whether a single family is searched as each is when there is a choice, which is several times quicker.</summary>
    internal bool StartsRoughly { get; init; }

    internal ValueList<MixingFamily> Families => Family is AutoFamily ? AutoFamily.Having(Fixed) : [Family];

    Estimator IRefitting.Repeating(Fit fit, ValueList<FixedValue> held) =>
        this with
        {
            Family = fit.Family,
            Fixed = [.. Fixed, .. held],
            Sampling = fit.Sampling,
            Noise = fit.NoiseVariance > 0,
            Intervals = false,
            StartsRoughly = ChoosesFamily,
        };

    internal override Fin<Fit> FitPrepared(TimeSeries series, Graph graph) =>
        Check
            .All(
                series.CheckRows(FewestRows, "The Whittle estimator"),
                series.CheckVaries("Leave out such columns."),
                Check.That(
                    Supports(graph),
                    "no-eigenbasis",
                    $"This directed graph has no well-conditioned eigenbasis (an acyclic one never has), so it has no modes to fit. Use the gmm estimator, or take the graph as undirected."
                )
            )
            .Map(_ => FitModes(new ModeSeries(series, graph)));

    private Fit FitModes(ModeSeries data)
    {
        var (chosen, details) = WhittleChoice.Of(this, data);
        var variance = MatrixProduct.Gram(data.Values.View, 1.0 / data.Series.Rows);
        var meanShares = WhittleLevy.MeanShares(chosen.Fit, data);
        var fit = WhittleLevy.AddTo(Intervals ? chosen.FitWithIntervals : chosen.Fit, data, variance, meanShares) with
        {
            Details = details,
            Series = data.Series,
        };
        return Intervals ? WhittleDiagnosis.AddTo(WithRateChecked(fit, data, chosen), data, chosen.Residuals, variance, meanShares) : fit;
    }

    /// <summary>
    /// The fit, with whether estimating β changes its memory. With β held at 1, α also stands in for the time scale,
    /// so slow short memory can pass for long memory, and the reverse.
    /// </summary>
    private Fit WithRateChecked(Fit fit, ModeSeries data, WhittleCandidate held)
    {
        if (Family != MixingFamily.Gamma || held.Fit["alpha"] is null)
            return fit;
        var free = WhittleCandidate.Rough(
            this,
            data,
            ParameterSpace.For(MixingFamily.GammaRate, data.Graph, fit.Observation, Fixed, fit.NoiseVariance > 0 ? data.MostNoise() : null)
        );
        var changes = free.Fit.Mixing.Memory != held.Fit.Mixing.Memory && held.IsBeatenBy(free);
        var doubt = new Warning(
            WarningCodes.MemoryDependsOnRate,
            $"With the rate estimated and not held at 1, the fit is clearly better and alpha is {Wording.Number(free.Fit.Mixing.TailIndex)}, "
                + "on the other side of 2. Use mixing: gamma-rate or auto to judge the memory."
        );
        return (fit with { Evidence = fit.Evidence with { RateChangesMemory = changes } }).Warn(changes ? doubt : null);
    }
}
