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

    /// <summary>A node that has stood still for this many years has closed. Until then it may start again.</summary>
    private const int LongestOutage = 3;

    /// <summary>
    /// The input since each node's last change, with a warning that says so; or under <see cref="ChangeRule.Keep"/> only a warning.
    /// </summary>
    public static Fin<LongRunInput> Since(LongRunInput input)
    {
        var changes = Find(input);
        if (RegimeChange.Described(input.Series, changes) is not { } what)
            return input;
        if (input.Changes == ChangeRule.Keep)
            return input.Warn(RegimeChange.Warning(input.Series, changes));

        var series = input.Series;
        var values = Matrix.Create(series.Nodes.Count, series.Rows, (node, t) => t < changes[node]?.Row ? double.NaN : series[t, node]);
        if (TooLittle(input, changes, values) is { } why)
            return new CodedError(
                WarningCodes.RegimeChange,
                $"{what} {why} Leave such nodes out with 'exclude', choose a steady stretch with 'from' and 'to', "
                    + "or take the record as it is with 'changes: keep'."
            );
        var first = changes.Min(change => change?.Row ?? 0);
        var since = series.With(values).Slice(first, series.Rows - first).OrThrow();
        var note = new Warning(
            WarningCodes.RegimeChange,
            $"{what} What came before is left out, so the answers are for the present. For the whole record as it is, set 'changes: keep'."
        );

        // An earlier and larger change may have hidden a later one.
        return Since(input.For(since).Warn(note));
    }

    /// <summary>
    /// Why the values since some changes cannot describe the present, or null. A record with timestamps needs a year, season or no.
    /// </summary>
    private static string? TooLittle(LongRunInput input, RegimeChange?[] changes, Matrix since)
    {
        var series = input.Series;
        var longest = input.Seasons.Periods.Append(Cycle.YearOf(series.Time)?.Period ?? 0).Max();
        var least = Math.Max(FreeMemoryFit.FewestRows, Seasons.LeastCycles * longest);
        string[] Changed(Func<double[], bool> test) =>
            [
                .. from node in series.Order
                   where changes[node] is not null && test([.. Vectors.Present(since.RowSpan(node))])
                   select series.Nodes[node],
            ];
        static bool IsStill(double[] sorted) => Vectors.Quantile(sorted, 0.05) == Vectors.Quantile(sorted, 0.95);
        return Changed(values => values.Length < least) is [_, ..] brief
            ? $"Too little has been seen since at {Wording.Names(brief)} to describe the present, which takes {Durations.Span(series.Time, least)}."
            : Changed(values => values.Length < LongestOutage * least && IsStill(Vectors.Sorted(values))) is [_, ..] still
                ? $"The values have stood still since at {Wording.Names(still)}, which may be an outage or a closure."
                : null;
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
