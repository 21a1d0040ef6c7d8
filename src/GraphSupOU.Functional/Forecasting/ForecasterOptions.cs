namespace GraphSupOU.Functional;

/// <summary>How the linear prediction is worked out.</summary>
public enum PredictionMethod
{
    /// <summary>
    /// Joint on a directed graph or a very short series, or where it does better on the training rows; otherwise by modes.
    /// Sparse on a directed graph of over 40 nodes that was fitted on increments.
    /// </summary>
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
    /// <summary>How the linear prediction is worked out.</summary>
    public PredictionMethod Method { get; init; }

    /// <summary>
    /// Whether to add to the model's prediction a cross-validated regression of its past errors on the latest rows.
    /// By default that is done for a fit whose family was chosen automatically, and after a trend that moves too quickly to be held.
    /// </summary>
    public bool? UseCorrection { get; init; }

    /// <summary>
    /// Whether the correction also draws on nodes that are not neighbours. By default it does if the family was chosen automatically.
    /// </summary>
    public bool? UseAllNodes { get; init; }

    /// <summary>
    /// The kind of intervals. By default they are adaptive if the family was chosen automatically, and otherwise constant.
    /// </summary>
    public IntervalKind? Intervals { get; init; }

    /// <summary>
    /// Whether each mode or node predicts with a free mixing measure of its own, seasons that move and an unknown level.
    /// By default it does if the family was chosen automatically or is the free one, unless a <see cref="Method"/> is named.
    /// </summary>
    public bool? UseFreeMemory { get; init; }

    /// <summary>
    /// Whether a node that is never negative in the training rows is kept so in forecasts, unless they are given a least value.
    /// By default it is not; the commands turn this on.
    /// </summary>
    public bool KeepsSign { get; init; }

    /// <summary>For a known model: whether the rows are instants, as by default, or means. A fit knows that itself.</summary>
    public Sampling Sampling { get; init; }

    /// <summary>
    /// The settings with their defaults filled in. A fit that was left to choose its family gets all that helps on real series, and one
    /// whose family was named gets the model alone. Only the data can settle the method, and whether a trend needs the correction.
    /// </summary>
    internal ForecasterOptions WithDefaults(bool choosesFamily, bool isFree = false) =>
        this with
        {
            UseCorrection = UseCorrection ?? (choosesFamily || UseAllNodes == true ? true : null),
            UseAllNodes = UseAllNodes ?? (choosesFamily && UseCorrection != false),
            UseFreeMemory = UseFreeMemory ?? ((choosesFamily || isFree) && Method == PredictionMethod.Auto),
            Intervals = Intervals ?? (choosesFamily ? IntervalKind.Adaptive : IntervalKind.Constant),
        };
}
