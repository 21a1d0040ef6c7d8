namespace GraphSupOU.Functional;

/// <summary>A set of mixing measures with a few parameters, among which an estimator searches.</summary>
public abstract record MixingFamily
{
    private protected MixingFamily() { }

    /// <summary>Gamma mixing with β = 1, as in the paper. Its α depends on the unit of time.</summary>
    public static MixingFamily Gamma { get; } = new GammaFamily(FreeRate: false);

    /// <summary>Gamma mixing with β estimated, so that the unit of time does not matter.</summary>
    public static MixingFamily GammaRate { get; } = new GammaFamily(FreeRate: true);

    /// <summary>
    /// Gamma mixing with β estimated, and one quick exponential with the parameters <c>quick-rate</c> and <c>quick-weight</c>.
    /// It suits series that mix quick weather with slow memory.
    /// </summary>
    public static MixingFamily GammaPlusOrnsteinUhlenbeck { get; } = new GammaPlusOUFamily();

    /// <summary>
    /// A free measure on twelve rates, with lives from a quarter of a row to half the series. Its parameters <c>share2</c> to
    /// <c>share6</c> are the variances at six of those lives, evenly spaced, over that at the shortest.
    /// </summary>
    public static MixingFamily Free { get; } = new FreeFamily();

    /// <summary>The graph OU process.</summary>
    public static MixingFamily OrnsteinUhlenbeck { get; } = Exponentials(1);

    /// <summary>
    /// Whichever of <see cref="GammaRate"/>, that with a quick component, OU, and two or three exponentials the estimator's criterion
    /// prefers.
    /// </summary>
    public static MixingFamily Auto { get; } = new AutoFamily();

    /// <summary>Its name in results.</summary>
    public abstract string Name { get; }

    internal abstract ValueList<FamilyParameter> Parameters { get; }

    /// <summary>Parameter values spread over the plausible range, with times in rows.</summary>
    internal abstract IEnumerable<double[]> Starts { get; }

    /// <summary>Whether the family's own parameters hold the network effects, so that there is no single c.</summary>
    internal virtual bool HoldsEffects => false;

    /// <summary>Whether a change of the unit of time stays within the family.</summary>
    internal bool IsScaleFree => Parameters.Any(parameter => parameter.TimePower != 0);

    /// <summary>
    /// The families whose best fit says what a row records. One that is too rigid cannot say so alone: it takes the quick shocks that it
    /// lacks for noise, and c then comes out wrong. So Gamma mixing with its time scale free is tried beside it.
    /// </summary>
    internal ValueList<MixingFamily> SamplingJudges => [.. new[] { GammaRate, this }.Distinct()];

    /// <summary>What is wrong with the family's own settings.</summary>
    internal virtual Error? Problem => null;

    /// <summary>A sum of a number of exponentials.</summary>
    public static MixingFamily Exponentials(int components) => new AtomicFamily(components, OwnEffects: false);

    /// <summary>
    /// A discrete measure on a number of pairs (θ₁, θ₂), with parameters <c>rate</c> (θ₂), <c>c</c> (θ₁/θ₂) and <c>weight</c> for each.
    /// </summary>
    public static MixingFamily Pairs(int components) => new AtomicFamily(components, OwnEffects: true);

    /// <summary>A family of your own.</summary>
    /// <param name="name">Its name in results.</param>
    /// <param name="parameters">Its parameters and their ranges. One with a positive lower bound is searched on a log scale.</param>
    /// <param name="measure">The measure for given values of the parameters, usually from <see cref="MixingMeasure.FromDensity"/>.</param>
    public static MixingFamily Custom(
        string name,
        IEnumerable<FamilyParameter> parameters,
        Func<ValueList<double>, Fin<MixingMeasure>> measure
    ) => new CustomFamily(name, [.. parameters], measure);

    /// <inheritdoc/>
    public sealed override string ToString() => Name;

    /// <summary>The same family, with any rates that depend on the length of the series made to suit one.</summary>
    internal virtual MixingFamily SizedFor(TimeSeries series) => this;

    /// <summary>The measure for values of the parameters, or null if they give none.</summary>
    internal abstract MixingMeasure? Build(ReadOnlySpan<double> values);

    /// <summary>Values for the same measure with its components in a standard order.</summary>
    internal virtual double[] InStandardOrder(double[] values) => values;
}
