namespace GraphSupOU.Functional;

/// <summary>
/// Takes what came before a node's lasting change to the mean and the spread that it has had since, and back. Gaps on both sides are then
/// filled by one relation to the other nodes, and not by a mix of two.
/// </summary>
/// <param name="Earlier">For each node, the map of its rows before its change; or null if it has none.</param>
internal sealed record EvenLevels(EvenLevels.Map?[] Earlier)
{
    public static EvenLevels Of(TimeSeries series, RegimeChange?[] changes) =>
        new(Work.Map(changes.Length, node =>
        {
            if (changes[node] is not { Row: var row })
                return null;
            var before = Vectors.Present(series.ByNode.RowSpan(node)[..row]);
            var since = Vectors.Present(series.ByNode.RowSpan(node)[row..]);
            var factor = TimeSeries.IsConstant(before) || TimeSeries.IsConstant(since)
                ? 1
                : Vectors.Deviation(since) / Vectors.Deviation(before);
            return new Map(row, factor, Vectors.Mean(since) - factor * Vectors.Mean(before));
        }));

    public TimeSeries Apply(TimeSeries series) => Mapped(series, map => map);

    public TimeSeries Undo(TimeSeries series) =>
        Mapped(series, map => map with { Factor = 1 / map.Factor, Shift = -map.Shift / map.Factor });

    private TimeSeries Mapped(TimeSeries series, Func<Map, Map> choose)
    {
        if (Earlier.All(map => map is null))
            return series;
        var values = series.ByNode.Copy();
        for (var node = 0; node < values.Rows; node++)
            if (Earlier[node] is { } own && choose(own) is var (rows, factor, shift))
                Vectors.Affine(factor, values.RowSpan(node)[..rows], shift, values.RowSpan(node)[..rows]);
        return series.With(values);
    }

    /// <summary>A factor and then a shift, for some first rows.</summary>
    internal sealed record Map(int Rows, double Factor, double Shift);
}
