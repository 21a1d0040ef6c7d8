namespace GraphSupOU.Functional;

/// <summary>Stands for a choice among families, and cannot be searched itself.</summary>
internal sealed record AutoFamily : MixingFamily
{
    public static ValueList<MixingFamily> Candidates => [.. MixingKind.All.SelectMany(kind => kind.Candidates)];

    public override string Name => "auto";

    internal override ValueList<FamilyParameter> Parameters => [];

    internal override IEnumerable<double[]> Starts => [];

    internal override Error Problem =>
        CodedError.Invalid("Only the Whittle estimator, and GMM with 'increments', can choose the mixing family. Name one, such as gamma.");

    internal override MixingMeasure? Build(ReadOnlySpan<double> values) => null;
}
