namespace GraphSupOU.Functional;

/// <summary>The evidence behind a Whittle fit.</summary>
/// <param name="Modes">The fit in each mode.</param>
/// <param name="Comparison">The families compared, if the choice was automatic.</param>
public sealed record WhittleDetails(ValueList<ModeFit> Modes, ValueList<FamilyScore> Comparison) : IFitDetails;
