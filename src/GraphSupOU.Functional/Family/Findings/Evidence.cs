namespace GraphSupOU.Functional;

/// <summary>A sign that a series is not of the kind that any supOU process describes.</summary>
internal enum Symptom
{
    None,

    /// <summary>It has almost no slow variation.</summary>
    Differenced,

    /// <summary>It wanders and does not return.</summary>
    RandomWalk,

    /// <summary>It has no autocorrelation.</summary>
    WhiteNoise,
}

/// <summary>A parameter that ran to an end of its range.</summary>
internal sealed record Bound(string Parameter, bool IsUpper);

/// <summary>An estimator's test of whether the model follows the data, with the figures behind it in words.</summary>
internal sealed record FitCheck(Verdict Verdict, string Figures, double? PValue);

/// <summary>What was measured about a fit and its data. Warnings and findings both follow from it, and never from each other.</summary>
internal sealed record Evidence
{
    public ValueList<Bound> Bounds { get; init; } = [];

    public Symptom Symptom { get; init; }

    /// <summary>The period, in rows, of a cycle that is left in the series.</summary>
    public double? CycleLeft { get; init; }

    /// <summary>Whether that cycle is a wave of a season that was removed.</summary>
    public bool CycleWasRemoved { get; init; }

    public string CycleAdvice =>
        CycleWasRemoved
            ? "It is part of a season that was removed, whose shape is too sharp or changes too much to be removed whole."
            : "Remove that season.";

    /// <summary>The timestamps of the series, which give spans their units.</summary>
    public TimeAxis? Time { get; init; }

    /// <summary>The estimator's own check of how well the model follows the data.</summary>
    public FitCheck? Check { get; init; }

    public bool IsPoorFit => Check?.Verdict == Verdict.No;

    /// <summary>The number of rows for each node.</summary>
    public double RowsPerNode { get; init; }

    /// <summary>The memory as the slow variation shows it, if that was measured.</summary>
    public MemoryProfile? Memory { get; init; }

    /// <summary>The graph against its own shuffles, if that was tested.</summary>
    public ShuffleTest? Shuffles { get; init; }

    /// <summary>The spread of means over each span, in the data and by the fit, if the estimator found them.</summary>
    public ValueList<SpreadOfMeans> Spreads { get; init; } = [];

    /// <summary>A path of the fit beside the data, if there were rows enough.</summary>
    public PathCheck? Path { get; init; }

    /// <summary>The trends, if they were measured.</summary>
    public TrendFinding? Trend { get; init; }

    /// <summary>The relative change that made the estimate of the Lévy covariance a covariance.</summary>
    public double CovarianceRepair { get; init; }

    /// <summary>For Gamma mixing with its rate held: whether estimating the rate changes the memory. Null if that was not tried.</summary>
    public bool? RateChangesMemory { get; init; }
}
