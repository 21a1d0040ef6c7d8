namespace GraphSupOU.Functional;

/// <summary>Stands for a choice among families, and cannot be searched itself.</summary>
internal sealed record AutoFamily : MixingFamily
{
    public static ValueList<MixingFamily> Candidates => [.. MixingKind.All.SelectMany(kind => kind.Candidates)];

    public override string Name => "auto";

    internal override ValueList<FamilyParameter> Parameters => [];

    internal override IEnumerable<double[]> Starts => [];

    internal override Error Problem =>
        CodedError.Invalid("Only the Whittle estimator, and GMM on increments, can choose the mixing family. Name one, such as gamma.");

    /// <summary>The candidates that have every held parameter. If none does, it is all of them, whose checks then name the fault.</summary>
    public static ValueList<MixingFamily> Having(ValueList<FixedValue> held) =>
        Candidates.Where(family => ParameterSpace.CheckFixed(family, noise: true, held) is null).ToValueList() is [_, ..] able
            ? able
            : Candidates;

    internal override MixingMeasure? Build(ReadOnlySpan<double> values) => null;
}
