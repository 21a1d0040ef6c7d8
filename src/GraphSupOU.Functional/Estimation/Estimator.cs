namespace GraphSupOU.Functional;

/// <summary>A parameter that is held and not estimated.</summary>
/// <param name="Name">Its name, as in <see cref="Estimate.Name"/>.</param>
/// <param name="Value">Its value.</param>
public sealed record FixedValue(string Name, double Value);

/// <summary>A method of estimation and its settings. It holds no data, so one estimator serves any number of series.</summary>
public abstract record Estimator
{
    private protected Estimator(MixingFamily family, bool movingSeasons = true)
    {
        Family = family;
        MovingSeasons = movingSeasons;
    }

    /// <summary>The method's name in results: <c>two-step</c>, <c>whittle</c> or <c>gmm</c>.</summary>
    public abstract string Name { get; }

    /// <summary>The mixing measures to search.</summary>
    public MixingFamily Family { get; init; }

    /// <summary>
    /// Whether to allow for drift in the shape of the seasons that were removed, which would otherwise pass for memory.
    /// By default all do but the paper's two-step estimator.
    /// </summary>
    public bool MovingSeasons { get; init; }

    /// <summary>The estimator that suits a graph, with its own choice of family.</summary>
    public static Estimator For(Graph graph) => WhittleEstimator.Supports(graph) ? new WhittleEstimator() : new GmmEstimator();

    /// <summary>
    /// Fits a series, Lévy moments included. The graph is joined to it by node name; without one the nodes have no neighbours.
    /// </summary>
    public Fin<Fit> Fit(TimeSeries series, Graph? graph = null, Execution? execution = null)
    {
        return Work.Run(execution, () =>
            from valid in Check.All(Problem, series.CheckEnoughValues())
            from joined in graph?.AlignTo(series.Nodes) ?? Graph.Isolated(series.Nodes)
            let aligned = joined.InOrder(series.Order)
            let waves = MovingSeasons ? Functional.MovingSeasons.Find(series) : null
            let steady = waves is null or [] ? series : SeasonalDrift.Levelled(series, aligned, waves)
            let sized = this with { Family = Family.SizedFor(series) }
            let imputes = MultipleImputation.IsNeeded(this, series)
            from fit in imputes
                ? MultipleImputation.Fit(sized with { MovingSeasons = false }, steady, aligned)
                : sized.FitAligned(steady, aligned)
            select (fit with { Estimator = this, Series = series, MovingWaves = waves }).Warn([
                imputes ? null : FitWarnings.GapsFilled(series),
                imputes ? null : steady.Drawn.Warning,
                .. series.Preparation.Warnings,
            ])
        );
    }

    /// <summary>The number of lags that it matches, if it matches lags.</summary>
    internal virtual int? LagCount => null;

    /// <summary>If it is usually run at many numbers of lags, the one whose fit stands for them all in a report.</summary>
    internal virtual int? FeaturedLags => null;

    /// <summary>What is wrong with the settings, whatever the data.</summary>
    internal abstract Error? Problem { get; }

    /// <summary>The estimator that repeats a fit on a simulated path: the same family, and no intervals.</summary>
    internal virtual Estimator ForRefit(Fit fit) => this;

    /// <summary>The same estimator with more parameters held, or null if it cannot hold any.</summary>
    internal virtual Estimator? Holding(ValueList<FixedValue> values) => null;

    internal bool ChoosesFamily => Family is AutoFamily;

    /// <summary>Whether a family may be its result, and is not tried only to judge the sampling.</summary>
    internal bool Searches(MixingFamily family) => ChoosesFamily || family == Family;

    /// <summary>The coverage of its intervals.</summary>
    internal virtual double IntervalLevel => 0.95;

    private protected abstract Fin<Fit> FitAligned(TimeSeries series, Graph graph);
}
