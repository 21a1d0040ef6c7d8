namespace GraphSupOU.Functional;

/// <summary>
/// A lasting change in a node's level or spread, as a dam or a moved sensor makes. The record is cut into blocks, and the best step through
/// their means, or their spreads, must stand far out of what it leaves. Long memory makes steps by chance, so the bar is set on paths at
/// α = 1.4, and rises with the number of nodes.
/// </summary>
/// <param name="Row">The first row after the change.</param>
/// <param name="IsLevel">Whether the level changed, and not only the spread.</param>
/// <param name="IsRise">Whether it rose.</param>
internal sealed record RegimeChange(int Row, bool IsLevel, bool IsRise)
{
    /// <summary>The blocks, and the fewest values in one.</summary>
    private const int Blocks = 32, FewestValues = 3;

    /// <summary>
    /// The bars for a step's t statistic. A step in level must pass the high one, which long memory seldom does, or pass the low one and
    /// explain this share of the variance of single rows. All rise with the logarithm of the number of nodes.
    /// </summary>
    private const double LowBar = 5.5, HighBar = 8.5, BarPerNodes = 0.4, LargeShare = 0.36, SharePerNodes = 0.011;

    /// <summary>A change matters if the level moves by this many standard deviations, or the log of the spread by this much.</summary>
    private const double LeastShift = 0.8, LeastScaling = 0.5;

    /// <summary>The warning for answers that take no account of some nodes' changes, or null if none has one.</summary>
    public static Warning? Warning(TimeSeries series, RegimeChange?[] changes) =>
        Described(series, changes) is not { } what ? null : new(
            WarningCodes.RegimeChange,
            $"{what} The answers are for the whole record, with the times before and after mixed. "
                + (Seasons.IsPartOfYear(series) ? "But in under a year of data it may be only the season. " : "")
                + (series.Time is null ? "Leave out the rows before it."
                    : $"To use only what came after, give --from {series.Time.Format(changes.Max(change => change?.Row ?? 0))}, or 'from' in a pipeline.")
        );

    /// <summary>Those changes in a sentence, or null.</summary>
    public static string? Described(TimeSeries series, RegimeChange?[] changes)
    {
        string When(RegimeChange change) => series.Time?.Format(change.Row) ?? Invariant($"row {change.Row + 1}");
        string[] described =
        [
            .. from node in NodeNames.ByName(series.Nodes)
               let change = changes[node]
               where change is not null
               orderby change.Row descending
               select $"the {(change.IsLevel ? "level" : "spread")} of '{series.Nodes[node]}' {(change.IsRise ? "rose" : "fell")} about {When(change)}",
        ];
        return described is [] ? null : $"There is a lasting change: {Wording.List(described, 4)}.";
    }

    /// <summary>The change at each node of a series that has no season, or null.</summary>
    public static RegimeChange?[] In(TimeSeries series) =>
        Work.Map(series.Nodes.Count, node => Find([.. series.ByNode.RowSpan(node)], series.Nodes.Count));

    /// <summary>The change in one of some nodes, or null.</summary>
    public static RegimeChange? Find(double[] anomalies, int nodes)
    {
        double[] values = [.. Vectors.Present(anomalies)];
        if (values.Length < Blocks * FewestValues || TimeSeries.IsConstant(values))
            return null;
        int RowOf(int place) => Enumerable.Range(0, anomalies.Length).Where(t => !double.IsNaN(anomalies[t])).ElementAt(place);
        var blocks = new TimeBlock(0, values.Length).Split(Blocks);
        var means = Array.ConvertAll(blocks, block => Vectors.Mean(values.AsSpan(block.Range)));
        var (more, spread) = (BarPerNodes * Math.Log(nodes), Vectors.Deviation(values));
        var (shift, clearness) = Step(means);
        if (clearness > LowBar + more)
        {
            var (place, gain) = Split(values, FewestValues);
            var share = gain / (spread * spread * (values.Length - 1));
            var isClear = clearness > HighBar + more || share > LargeShare + SharePerNodes * Math.Log(nodes);
            if (isClear && Math.Abs(shift) > LeastShift * spread * Math.Sqrt(Math.Max(1 - share, 0)))
                return new(RowOf(place), IsLevel: true, shift > 0);
        }

        // Sizes are taken about each block's own mean, so that a level which wanders does not pass for a spread that changes.
        var sizes = values;
        foreach (var (k, block) in blocks.Index())
            Vectors.Affine(1, sizes.AsSpan(block.Range), -means[k], sizes.AsSpan(block.Range));
        TensorPrimitives.Abs<double>(sizes, sizes);
        var (scaling, ofScaling) =
            Step(Array.ConvertAll(blocks, block => Math.Log(1e-3 * spread + Vectors.Mean(sizes.AsSpan(block.Range)))));
        return ofScaling > LowBar + more && Math.Abs(scaling) > LeastScaling
            ? new(RowOf(Split(sizes, FewestValues).Place), IsLevel: false, scaling > 0)
            : null;
    }

    /// <summary>The size of the best step, and its t statistic. That is 0 if a straight line fits better.</summary>
    private static (double Size, double Clearness) Step(double[] means)
    {
        var (place, gain) = Split(means, 1);
        var line = Vectors.Create(means.Length, k => k - (means.Length - 1) / 2.0);
        var ofLine = Math.Pow(Vectors.Dot(line, means), 2) / Vectors.Dot(line, line);
        return (
            Vectors.Mean(means.AsSpan(place)) - Vectors.Mean(means.AsSpan(0, place)),
            gain > ofLine ? Math.Sqrt(gain * (means.Length - 2) / Math.Max(Squares(means) - gain, 0)) : 0
        );
    }

    /// <summary>Where a step takes most from the squares about the mean, with some values on either side; and how much.</summary>
    public static (int Place, double Gain) Split(ReadOnlySpan<double> values, int margin)
    {
        var (mean, sum, best) = (Vectors.Mean(values), 0.0, (Place: margin, Gain: -1.0));
        for (var place = 1; place <= values.Length - margin; place++)
        {
            sum += values[place - 1] - mean;
            var gain = sum * sum * (1.0 / place + 1.0 / (values.Length - place));
            if (place >= margin && gain > best.Gain)
                best = (place, gain);
        }
        return best;
    }

    private static double Squares(ReadOnlySpan<double> values) => Math.Pow(Vectors.Norm(Vectors.Plus(-Vectors.Mean(values), values)), 2);
}
