namespace GraphSupOU.Functional;

/// <summary>A parameter that is held and not estimated.</summary>
/// <param name="Name">Its name, as in <see cref="Estimate.Name"/>.</param>
/// <param name="Value">Its value.</param>
public sealed record FixedValue(string Name, double Value);

/// <summary>A method of estimation and its settings. It holds no data, so one estimator serves any number of series.</summary>
public abstract record Estimator
{
    private protected Estimator() { }

    /// <summary>The method's name in results: <c>two-step</c>, <c>whittle</c> or <c>gmm</c>.</summary>
    public abstract string Name { get; }

    /// <summary>
    /// Whether its findings weigh a local Whittle estimate of d. By default they do if it chooses the family, or fits the free one.
    /// </summary>
    public bool? EstimatesD { get; init; }

    /// <summary>
    /// The share of missing values from which the Whittle and GMM estimators draw the gaps many times, as they always do if a node lacks
    /// over a tenth. By default it is 0.02 if they choose the family, and otherwise 1.
    /// </summary>
    public double? RedrawGapsFrom { get; init; }

    /// <summary>
    /// Whether to allow for drift in the shape of the seasons that were removed, which would otherwise pass for memory.
    /// By default it does if it chooses the family, or fits the free one.
    /// </summary>
    public bool? MovingSeasons { get; init; }

    /// <summary>The estimator that suits a graph, with its own choice of family.</summary>
    public static Estimator For(Graph graph) =>
        WhittleEstimator.Supports(graph)
            ? new WhittleEstimator(MixingFamily.Auto)
            : new GmmEstimator(MixingFamily.Auto) { Increments = true };

    /// <summary>
    /// Fits a series, Lévy moments included. The graph is joined to it by node name; without one the nodes have no neighbours.
    /// </summary>
    public Fin<Fit> Fit(TimeSeries series, Graph? graph = null, Execution? execution = null)
    {
        return Work.Run(execution, () =>
            from valid in Check.All(Problem, series.CheckRange(), Check.Share(RedrawGapsFromOrDefault, "'redraw-gaps-from'"))
            from joined in graph?.AlignTo(series.Nodes) ?? Graph.Isolated(series.Nodes)
            let aligned = joined.InOrder(series.Order)
            let waves = (MovingSeasons ?? LetsDataDecide) ? Functional.MovingSeasons.Find(series) : null
            let steady = waves is null or [] ? series : Functional.MovingSeasons.Levelled(series, aligned, waves)
            let sized = SizedFor(series)
            let imputes = MultipleImputation.IsNeeded(this, series)
            from fit in imputes
                ? MultipleImputation.Fit(sized with { MovingSeasons = false }, steady, aligned)
                : sized.FitAligned(steady, aligned)
            select (fit with { Estimator = this, Adjustments = series.Adjustments, MovingWaves = waves }).Warn([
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

    /// <summary>The family that it was asked for, if it may be asked to choose one.</summary>
    private protected virtual MixingFamily? Asked => null;

    internal bool ChoosesFamily => Asked is AutoFamily;

    /// <summary>Whether it chooses the family or fits the free one, and so assumes no shape for the memory.</summary>
    internal bool LetsDataDecide => Asked is AutoFamily or FreeFamily;

    /// <summary>The same estimator, with a family whose rates depend on the length of the series made to suit one.</summary>
    internal virtual Estimator SizedFor(TimeSeries series) => this;

    internal bool EstimatesDOrDefault => EstimatesD ?? LetsDataDecide;

    internal double RedrawGapsFromOrDefault => RedrawGapsFrom ?? (ChoosesFamily ? 0.02 : 1);

    /// <summary>The coverage of its intervals.</summary>
    internal virtual double IntervalLevel => 0.95;

    private protected abstract Fin<Fit> FitAligned(TimeSeries series, Graph graph);
}
