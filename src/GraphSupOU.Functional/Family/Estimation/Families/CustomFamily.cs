namespace GraphSupOU.Functional;

/// <summary>A user's own family.</summary>
internal sealed record CustomFamily(
    string Label,
    ValueList<FamilyParameter> Ranges,
    Func<ValueList<double>, Fin<MixingMeasure>> Measure
) : MixingFamily
{
    public override string Name => Label;

    internal override ValueList<FamilyParameter> Parameters => Ranges;

    internal override Error? Problem =>
        Check.That(
            Ranges.All(range => range.Lower < range.Upper && double.IsFinite(range.Upper - range.Lower)),
            $"Each parameter of '{Label}' needs a finite range with lower < upper."
        )
        ?? Check.That(
            Ranges.Select(range => range.Name).Concat(["c", "noise"]).Distinct().Count() == Ranges.Count + 2,
            $"The parameters of '{Label}' need distinct names, other than 'c' and 'noise'."
        )
        ?? (Starts.Any(start => Build(start) is not null) ? null : Measure([.. Starts.First()]).FirstError());

    /// <summary>A low-discrepancy spread over the box.</summary>
    internal override IEnumerable<double[]> Starts =>
        Enumerable
            .Range(0, 4 * Ranges.Count + 1)
            .Select(k =>
                Ranges
                    .Select(
                        (range, i) =>
                        {
                            double low = range.ToSearchScale(range.Lower),
                                share = (0.5 + k * Math.Pow(0.7549, i + 1)) % 1;
                            return range.FromSearchScale(low + share * (range.ToSearchScale(range.Upper) - low));
                        }
                    )
                    .ToArray()
            );

    internal override MixingMeasure? Build(ReadOnlySpan<double> values) =>
        Measure([.. values]) is { IsSucc: true } measure ? (MixingMeasure)measure : null;
}
