namespace GraphSupOU.Functional;

/// <summary>The evidence behind a Whittle fit.</summary>
/// <param name="Modes">The fit in each mode.</param>
/// <param name="Comparison">The families compared, under the sampling that was chosen, if the choice was automatic.</param>
public sealed record WhittleDetails(ValueList<ModeFit> Modes, ValueList<FamilyScore> Comparison) : IFitDetails
{
    /// <summary>If the sampling was chosen, the best fit under each that was tried.</summary>
    public ValueList<FamilyScore> Samplings { get; init; } = [];
}
