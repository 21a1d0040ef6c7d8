namespace GraphSupOU.Functional;

/// <summary>Hansen's test that all the moment conditions hold.</summary>
/// <param name="Statistic">N times the loss.</param>
/// <param name="DegreesOfFreedom">The moments less the parameters.</param>
/// <param name="PValue">From the χ² law.</param>
public sealed record JTest(double Statistic, int DegreesOfFreedom, double PValue);

/// <summary>The weak dependence of a fitted model.</summary>
/// <param name="Lags">Some values of r, in units of time.</param>
/// <param name="Zeta">ζ(r). It is NaN on a directed graph of over 200 nodes, where it would cost more than the fit.</param>
/// <param name="Bound">Its upper bound.</param>
/// <param name="ExtraMoments">δ.</param>
/// <param name="AllowsNormalLimit">Whether ζ falls fast enough for asymptotic normality, given δ.</param>
public sealed record DependenceSummary(
    ValueList<double> Lags,
    ValueList<double> Zeta,
    ValueList<double> Bound,
    double ExtraMoments,
    bool AllowsNormalLimit
);

/// <summary>The evidence behind a GMM fit.</summary>
/// <param name="Moments">q, the number of moments.</param>
/// <param name="Parameters">The number of parameters, μ and Σ included.</param>
/// <param name="Weight">The weight that was used.</param>
public sealed record GmmDetails(int Moments, int Parameters, GmmWeight Weight) : IFitDetails
{
    /// <summary>Hansen's test, which needs the efficient weight and short memory.</summary>
    public JTest? JTest { get; init; }

    /// <summary>The free entries of μ and Σ with their intervals, where those exist.</summary>
    public ValueList<Estimate> LevyEstimates { get; init; } = [];

    /// <summary>The families compared, under the sampling that was chosen, if the choice was automatic.</summary>
    public ValueList<FamilyScore> Comparison { get; init; } = [];

    /// <summary>If the sampling was chosen, the best fit to the increments under each that was tried.</summary>
    public ValueList<FamilyScore> Samplings { get; init; } = [];

    /// <summary>The fitted model's weak dependence.</summary>
    public DependenceSummary? Dependence { get; init; }
}
