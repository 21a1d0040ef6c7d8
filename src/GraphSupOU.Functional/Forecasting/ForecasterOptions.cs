namespace GraphSupOU.Functional;

/// <summary>How the family's linear prediction is worked out.</summary>
public enum PredictionMethod
{
    /// <summary>By modes on an undirected graph. On a directed one it is joint, or sparse beyond 40 nodes.</summary>
    Auto,

    /// <summary>Each mode of an undirected graph from its own last 256 rows.</summary>
    Modes,

    /// <summary>All nodes from the last 1,600/d rows of all, which uses the modes' cross-covariances.</summary>
    Joint,

    /// <summary>Each node from its own last 256 rows and its ancestors', at a cost that follows the edges.</summary>
    Sparse,
}

/// <summary>What the width of a forecast's interval follows.</summary>
public enum IntervalKind
{
    /// <summary>The node and the horizon alone.</summary>
    Constant,

    /// <summary>Also the recent errors at the node and around it, the level, and the place in the season.</summary>
    Adaptive,
}

/// <summary>How a fit becomes a forecaster.</summary>
public sealed record ForecasterOptions
{
    /// <summary>How the family's prediction is worked out. Naming one makes the family predict, in place of the free model.</summary>
    public PredictionMethod Method { get; init; }

    /// <summary>Whether to add to the model's prediction a cross-validated regression of its past errors, as by default.</summary>
    public bool UseCorrection { get; init; } = true;

    /// <summary>Whether that correction also draws on nodes that are not neighbours, as by default.</summary>
    public bool UseAllNodes { get; init; } = true;

    /// <summary>The kind of intervals. By default they are adaptive.</summary>
    public IntervalKind Intervals { get; init; } = IntervalKind.Adaptive;

    /// <summary>
    /// Whether the free model predicts, and not the fitted family. By default it does, unless a <see cref="Method"/> is named.
    /// </summary>
    public bool? UseFreeMemory { get; init; }

    /// <summary>
    /// Whether a node that is never negative in the training rows is kept so in forecasts, as by default. A least value overrules it.
    /// </summary>
    public bool KeepsSign { get; init; } = true;

    /// <summary>For a known model: whether the rows are instants, as by default, or means. A fit knows that itself.</summary>
    public Sampling Sampling { get; init; }

    internal Error? Problem =>
        Check.That(
            Method == PredictionMethod.Auto || UseFreeMemory != true,
            $"A 'method' makes the family predict, and 'free-memory: true' the free model. Keep one of them."
        );
}
