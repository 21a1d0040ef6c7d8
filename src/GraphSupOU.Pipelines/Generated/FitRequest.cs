namespace GraphSupOU.Pipelines;

/// <summary>
/// What <c>supou fit</c> was asked for. The options of the load step and of the graph are by their keys in a pipeline file.
/// </summary>
internal sealed record FitRequest(
    ValueList<string> Series,
    ILookup<string, string> LoadOptions,
    string? Graph,
    ILookup<string, string> GraphOptions
)
{
    public string? Sites { get; init; }

    public string? Transform { get; init; }

    /// <summary>The periods to remove, or null to find them from the timestamps.</summary>
    public ValueList<double>? Periods { get; init; }

    /// <summary>The files of other graphs to compare with the first.</summary>
    public ValueList<string> OtherGraphs { get; init; } = [];

    public string? Sampling { get; init; }

    public bool Trend { get; init; }

    public bool Harmonic { get; init; }

    public string? Mixing { get; init; }

    public CovariateRequest Covariates { get; init; } = new([], null);

    /// <summary>The options of the backtest by their keys, or null for none.</summary>
    public ILookup<string, string>? Backtest { get; init; }
}
