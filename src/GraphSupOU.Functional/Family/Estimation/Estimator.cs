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
    public Fin<Fit> Fit(TimeSeries series, Graph? graph = null, Execution? execution = null) =>
        Work.Run(execution, () =>
            from valid in Check.All(Problem, series.CheckEnoughValues())
            from joined in graph?.AlignTo(series.Nodes) ?? Graph.Isolated(series.Nodes)
            from fit in Fitting.Of(this, series, joined.InOrder(series.Order))
            select fit
        );

    /// <summary>What is wrong with the settings, whatever the data.</summary>
    internal abstract Error? Problem { get; }

    internal bool ChoosesFamily => Family is AutoFamily;

    /// <summary>Whether a family may be its result, and is not tried only to judge the sampling.</summary>
    internal bool Searches(MixingFamily family) => ChoosesFamily || family == Family;

    /// <summary>The method itself, on a series whose seasons are steady and a graph in the order of its columns.</summary>
    internal abstract Fin<Fit> FitPrepared(TimeSeries series, Graph graph);
}

/// <summary>
/// An estimator that can repeat a fit with its choices held. Draws of the gaps need that, and the bootstrap gains from it.
/// </summary>
internal interface IRefitting
{
    /// <summary>The coverage of its intervals.</summary>
    double Level { get; }

    /// <inheritdoc cref="Estimator.Fit"/>
    Fin<Fit> Fit(TimeSeries series, Graph? graph = null, Execution? execution = null);

    /// <summary>
    /// The estimator that repeats a fit on other data: the same family and sampling, no intervals, and some more parameters held.
    /// </summary>
    Estimator Repeating(Fit fit, params ValueList<FixedValue> held);
}
