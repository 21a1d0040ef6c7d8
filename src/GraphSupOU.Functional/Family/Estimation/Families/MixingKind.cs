namespace GraphSupOU.Functional;

/// <summary>A word for a kind of mixing, with all that it stands for in pipeline files, on the command line and in saved models.</summary>
/// <param name="Word">The word.</param>
/// <param name="Form">How such a measure is written down, or null if the word names only a family to fit.</param>
/// <param name="Family">The family to fit, given a number of components; or null if the word names none.</param>
internal sealed record MixingKind(string Word, MeasureForm? Form, Func<int, MixingFamily>? Family)
{
    /// <summary>Every kind. This is the one place where a new one is listed.</summary>
    public static ValueList<MixingKind> All { get; } =
    [
        new("gamma", MeasureForms.Gamma, _ => MixingFamily.Gamma),
        new("gamma-rate", null, _ => MixingFamily.GammaRate) { Candidates = [MixingFamily.GammaRate] },
        new("gamma-plus-ou", MeasureForms.GammaPlusOU, _ => MixingFamily.GammaPlusOrnsteinUhlenbeck)
        {
            Candidates = [MixingFamily.GammaPlusOrnsteinUhlenbeck],
        },
        new("ou", MeasureForms.OneExponential, _ => MixingFamily.OrnsteinUhlenbeck) { Candidates = [MixingFamily.OrnsteinUhlenbeck] },
        new("exponentials", MeasureForms.Exponentials, MixingFamily.Exponentials)
        {
            Candidates = [MixingFamily.Exponentials(2), MixingFamily.Exponentials(3)],
        },
        new("pairs", MeasureForms.Pairs, MixingFamily.Pairs),
        new("free", null, _ => MixingFamily.Free),
        new("density", MeasureForms.Density, null),
        new("mixture", MeasureForms.Mixture, null),
        new("auto", null, _ => MixingFamily.Auto),
    ];

    /// <summary>The families that it enters for <see cref="MixingFamily.Auto"/>.</summary>
    public ValueList<MixingFamily> Candidates { get; init; } = [];

    /// <summary>Whether its family depends on the number of components.</summary>
    public bool TakesComponents => Family is not null && Family(2) != Family(3);
}
