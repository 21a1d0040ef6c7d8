namespace GraphSupOU.Functional;

/// <summary>What the long run makes of a record whose level has moved.</summary>
public enum ChangeRule
{
    /// <summary>Answers are for the present: what came before a lasting change is left out, and a trend is followed.</summary>
    Follow,

    /// <summary>Answers are for the whole record, as it is.</summary>
    Keep,
}

/// <summary>Leaves out what came before a lasting change, as a dam or a moved sensor makes. It becomes a gap at that node.</summary>
internal static class LastingChanges
{
    /// <summary>In a large series, scores are made for one row in this many. It has no factor in common with a day or a week.</summary>
    private const int LargeStride = 11;

    /// <summary>With fewer whole seasons than this, a quiet season could pass for a change in the values themselves.</summary>
    private const int FewestCycles = 6;

    /// <summary>The input since each node's last change, with a warning that says so; or under <see cref="ChangeRule.Keep"/> only a warning.</summary>
    public static Fin<LongRunInput> Since(LongRunInput input, ChangeRule rule)
    {
        var changes = Find(input);
        if (RegimeChange.Described(input.Series, changes) is not { } what)
            return input;
        if (rule == ChangeRule.Keep)
            return input.Warn(RegimeChange.Warning(input.Series, changes));

        var series = input.Series;
        var values = Matrix.Create(series.Nodes.Count, series.Rows, (node, t) => t < changes[node]?.Row ? double.NaN : series[t, node]);
        var least = Math.Max(FreeMemoryFit.FewestRows, input.Seasons.Periods.Select(period => Seasons.LeastCycles * period).DefaultIfEmpty().Max());
        if (series.Order.Where(node => changes[node] is not null && Vectors.Present(values.RowSpan(node)).Length < least).ToArray() is [_, ..] brief)
            return new CodedError(
                "regime-change",
                $"{what} Too little has been seen since at {Wording.Names(brief.Select(node => series.Nodes[node]))} to describe the present, which takes "
                    + $"{Durations.Span(series.Time, least)}. Leave such nodes out with 'exclude', choose a steady stretch with 'from' and 'to', or take the record as it is with 'changes: keep'."
            );
        var first = changes.Min(change => change?.Row ?? 0);
        var since = series.With(values).Slice(first, series.Rows - first).OrThrow();
        var note = new Warning(
            "regime-change", $"{what} What came before is left out, so the answers are for the present. For the whole record as it is, set 'changes: keep'.");

        // An earlier and larger change may have hidden a later one.
        return Since(input.For(since).Warn(note), rule);
    }

    /// <summary>
    /// Each node's change, or null. Scores show one among the lows, and anomalies a short and large one that ranks hide.
    /// Only the values themselves show a season that was flattened, since the season that the others lose is then wrong on both sides.
    /// </summary>
    public static RegimeChange?[] Find(LongRunInput input)
    {
        var (series, anomalies) = (input.Series, input.Anomalies());
        var stride = Gaps.IsLarge(series) && series.Rows - TensorPrimitives.Max(series.Missing) > 1000 * LargeStride ? LargeStride : 1;
        var scored = SeasonalDistribution.Start(input, stride).Of;
        RegimeChange? In(double[] values) => RegimeChange.Find(values, series.Nodes.Count);
        var cycle = (int)input.Seasons.Periods.DefaultIfEmpty().Max();

        // The last quiet season before the change looks like the time after it, so the change is put one cycle later.
        RegimeChange? InSeason(int node) =>
            cycle > 0 && series.Rows - series.Missing[node] >= FewestCycles * cycle && In([.. series.ByNode.RowSpan(node)]) is { } change
                ? change with { Row = Math.Min(change.Row + (change.IsRise ? 0 : cycle), series.Rows - 1) }
                : null;
        return Work.Map(series.Nodes.Count, node =>
            In(scored(node).Scores) is { } change ? change with { Row = stride * change.Row } : In(anomalies(node)) ?? InSeason(node));
    }
}
