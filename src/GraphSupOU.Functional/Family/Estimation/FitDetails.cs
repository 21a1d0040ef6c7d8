namespace GraphSupOU.Functional;

/// <summary>An estimator's own part of a fit. Tables, figures and findings show whichever of these it has.</summary>
internal interface IFitDetails
{
    /// <summary>The families that were compared.</summary>
    ValueList<FamilyScore> Comparison => [];

    /// <summary>If the sampling was chosen, the best fit under each that was tried.</summary>
    ValueList<FamilyScore> Samplings => [];

    /// <summary>The fit in each of the graph's modes.</summary>
    ValueList<ModeFit> Modes => [];
}

/// <summary>One mode's autocorrelation at lags 0, 1, 2, ….</summary>
/// <param name="Eigenvalue">
/// The real part of the mode's eigenvalue a. Near 1 the mode is smooth across the graph; near −1 it alternates.
/// </param>
/// <param name="Empirical">What the data show.</param>
/// <param name="Fitted">What the fit expects them to show, allowing for the removal of the sample mean.</param>
public sealed record ModeFit(double Eigenvalue, ValueList<double> Empirical, ValueList<double> Fitted);

/// <summary>One of the families that <see cref="MixingFamily.Auto"/> compared.</summary>
/// <param name="Fit">Its fit, without Lévy moments. Only the chosen one is sure to have intervals.</param>
/// <param name="EffectiveParameters">tr(H⁻¹J), which exceeds the number of parameters when modes are correlated or tails heavy.</param>
/// <param name="Criterion">The composite-likelihood BIC (Gao and Song, 2010), less the best one's. The chosen family has 0.</param>
public sealed record FamilyScore(Fit Fit, double EffectiveParameters, double Criterion);
