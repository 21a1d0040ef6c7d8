namespace GraphSupOU.Functional;

/// <summary>How the search for the best parameters ended.</summary>
public enum FitStatus
{
    /// <summary>It found a minimum inside the allowed range.</summary>
    Converged,

    /// <summary>A parameter ran to the edge of its range.</summary>
    AtBound,

    /// <summary>It ended before it found a minimum: it was still moving, or no step downhill could be taken.</summary>
    IterationLimit,
}

/// <summary>One estimated parameter.</summary>
/// <param name="Name">Such as <c>alpha</c>, <c>rate</c>, <c>c</c> or <c>weight1</c>.</param>
/// <param name="Value">The estimate.</param>
public sealed record Estimate(string Name, double Value)
{
    /// <summary>Its standard error, if the estimator gives one.</summary>
    public double? StandardError { get; init; }

    /// <summary>Its confidence interval, if the estimator gives one.</summary>
    public Interval? Interval { get; init; }

    /// <summary>The degrees of freedom of the t law behind its interval, which any test of it must use too.</summary>
    internal double Degrees { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// Whether it is a network effect near −1 or 1 whose interval runs on to near 0, so that its size is not known at all.
    /// </summary>
    internal bool IsVagueEffect =>
        Name is ['c'] or ['c', >= '1' and <= '9']
        && Math.Abs(Value) > 0.85
        && Interval is { } interval
        && Math.Min(Math.Sign(Value) * interval.Lower, Math.Sign(Value) * interval.Upper) < 0.3;
}

/// <summary>A fitted graph supOU process, with every reason to doubt it.</summary>
public sealed record Fit
{
    internal Fit(Estimator estimator, Graph graph, double delta, MixingFamily family, double networkEffect, MixingMeasure mixing) =>
        (Estimator, Graph, Delta, Family, NetworkEffect, Mixing) = (estimator, graph, delta, family, networkEffect, mixing);

    /// <summary>The method and settings that made it.</summary>
    public Estimator Estimator { get; internal init; }

    /// <summary>The network, in the order of the series' columns.</summary>
    public Graph Graph { get; }

    /// <summary>
    /// The series that was fitted. It is null for a fit to a model's exact autocovariances, and for a rival in a comparison.
    /// </summary>
    public TimeSeries? Series { get; internal init; }

    /// <summary>Δ, the time between the rows that were fitted.</summary>
    public double Delta { get; }

    /// <summary>The family that was searched.</summary>
    public MixingFamily Family { get; }

    /// <summary>The estimate of c.</summary>
    public double NetworkEffect { get; }

    /// <summary>The estimate of π.</summary>
    public MixingMeasure Mixing { get; }

    /// <summary>The parameters that were estimated, other than the Lévy moments.</summary>
    public ValueList<Estimate> Estimates { get; internal init; } = [];

    /// <summary>The estimator's loss at its minimum.</summary>
    public double Loss { get; internal init; }

    /// <summary>How the search ended.</summary>
    public FitStatus Status { get; internal init; }

    /// <summary>The estimates of μ and Σ. <c>MinimiseLoss</c> leaves them out until <c>WithLevyMoments</c> adds them.</summary>
    public LevyMoments? Levy { get; internal init; }

    /// <summary>The variance of the white measurement noise at each node. It is 0 unless the estimator was asked for it.</summary>
    public double NoiseVariance { get; internal init; }

    /// <summary>Whether the rows were taken as readings at an instant or as means. It is never <see cref="Sampling.Auto"/>.</summary>
    public Sampling Sampling { get; internal init; }

    /// <summary>How the intervals were made, or why there are none.</summary>
    public string? IntervalMethod { get; internal init; }

    /// <summary>Answers in words: is the memory long, does the graph matter, does the model fit, is there a trend?</summary>
    public ValueList<Finding> Findings { get; internal init; } = [];

    /// <summary>The memory as the slow variation shows it. It comes with the findings, or from <c>WithMemory</c>.</summary>
    public MemoryProfile? MemoryProfile => Evidence.Memory;

    /// <summary>The periods, in rows, of the seasons whose shape was found to drift. The estimates allow for that.</summary>
    public ValueList<double> MovingPeriods => [.. (MovingWaves ?? []).Select(wave => wave.Period).Distinct()];

    /// <summary>What only the Whittle estimator reports.</summary>
    public WhittleDetails? Whittle => Details as WhittleDetails;

    /// <summary>What only the GMM estimator reports.</summary>
    public GmmDetails? Gmm => Details as GmmDetails;

    /// <summary>The reasons to doubt the fit.</summary>
    public ValueList<Warning> Warnings { get; internal init; } = [];

    /// <summary>The estimate of a named parameter, or null if the fit has none by that name.</summary>
    public Estimate? this[string name] => Estimates.FirstOrDefault(estimate => estimate.Name == name);

    /// <summary>The fitted process.</summary>
    public Fin<SupOUModel> ToModel() =>
        Levy is null
            ? new CodedError(
                "no-levy-moments",
                "The fit has no Lévy moments yet. Add them first, with the levy-moments step or WithLevyMoments."
            )
            : new SupOUModel(Graph, NetworkEffect, Mixing, Levy);

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Estimator.Name} fit of {Family.Name}: {string.Join(", ", Estimates.Select(estimate => $"{estimate.Name} = {Wording.Number(estimate.Value)}"))} ({Status})";

    /// <summary>What only its own estimator reports.</summary>
    internal IFitDetails? Details { get; init; }

    /// <summary>The families that were compared, if the choice was automatic.</summary>
    internal ValueList<FamilyScore> Comparison => Details?.Comparison ?? [];

    /// <summary>The empirical and fitted autocorrelations of the graph's modes, if the estimator found them.</summary>
    internal ValueList<ModeFit> Modes => Details?.Modes ?? [];

    /// <summary>What was measured about the fit and its data, from which the findings follow.</summary>
    internal Evidence Evidence { get; init; } = new();

    /// <summary>The waves of its seasons whose size and phase drift, or null if none were looked for.</summary>
    internal ValueList<SeasonalWave>? MovingWaves { get; init; }

    /// <summary>What had been done to the series that was fitted.</summary>
    internal ValueList<Adjustment> Adjustments => Series?.Adjustments ?? [];

    /// <summary>The series that was fitted. One that a caller names must be that one, unless the fit has none.</summary>
    internal Fin<TimeSeries> SeriesFor(TimeSeries? named) =>
        (named ?? Series) is not { } series
            ? new CodedError("series-mismatch", "This fit was not made from a series. Give one.")
        : series.Nodes != Graph.Nodes
            ? new CodedError("node-mismatch", $"The series must have the fit's nodes, {Graph.Nodes}, in that order.")
        : series.Delta != Delta || !series.HasValuesOf(Series ?? series)
            ? new CodedError(
                "series-mismatch",
                "This is not the series that was fitted, which the fit holds as its Series. For new data, use the fit's Forecaster."
            )
        : Series ?? series;

    /// <summary>If the sampling was chosen, the best fit under each that was tried.</summary>
    internal ValueList<FamilyScore> Samplings => Details?.Samplings ?? [];

    internal Observation Observation => new(Delta, Sampling, NoiseVariance);

    internal Dynamics Dynamics => new(Graph, NetworkEffect, Mixing);

    internal Fit Warn(params IEnumerable<Warning?> warnings) => this with { Warnings = [.. Warnings.Union(warnings.OfType<Warning>())] };
}
