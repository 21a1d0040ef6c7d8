namespace GraphSupOU.Functional;

/// <summary>How gaps are filled. Estimates and intervals are cut off at the bounds.</summary>
public sealed record FillOptions : ValueBounds
{
    /// <summary>The coverage of the intervals.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>Whether a node that is never negative is kept so, as by default. A least value overrules it.</summary>
    public bool KeepsSign { get; init; } = true;

    /// <summary>Places with no data, which get what each node gets.</summary>
    public SiteModel? Sites { get; init; }

    internal Error? Problem => Check.Level(Level) ?? BoundsProblem;
}

/// <summary>A series with no gaps, in its original units. Where a value was observed, all three hold it.</summary>
/// <param name="Estimate">The series with each gap's best estimate. After a transform that is a median.</param>
/// <param name="Lower">The lower ends of the gaps' intervals.</param>
/// <param name="Upper">The upper ends.</param>
public sealed record FilledSeries(TimeSeries Estimate, TimeSeries Lower, TimeSeries Upper)
{
    /// <summary>The reasons to doubt it.</summary>
    public ValueList<Warning> Warnings { get; init; } = [];
}

/// <summary>Estimates of a series' missing values.</summary>
public static class Filling
{
    private const int FewestRows = 32;

    /// <summary>Each gap's best estimate and interval, from the values around it at its own node and at the others.</summary>
    /// <param name="series">The series, after any transform and with its seasons removed.</param>
    /// <param name="graph">The network. Without one, nodes still inform each other through their correlation.</param>
    /// <param name="options">The level and any bounds.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public static Fin<FilledSeries> Fill(
        this TimeSeries series,
        Graph? graph = null,
        FillOptions? options = null,
        Execution? execution = null
    )
    {
        options ??= new();
        return Work.Run(execution, () =>
            from valid in Check.All(
                options.Problem,
                series.CheckRows(FewestRows, "Filling gaps"),
                Gaps.CheckForIntervals(series),
                options.CheckAgainst(series),
                options.Sites?.CheckNodes(series.Nodes)
            )
            from aligned in graph?.AlignTo(series.Nodes) ?? Graph.Isolated(series.Nodes)
            let filled = series.HasGaps
                ? FillGaps(TrendOutlook.WithSlowTrends(series) ?? series, aligned, options)
                : new FilledSeries(series.Restore(), series.Restore(), series.Restore())
            select options.Sites is { } sites ? WithSites(filled, sites.Within(options), options.Level) : filled
        );
    }

    private static FilledSeries WithSites(FilledSeries filled, SiteModel sites, double level)
    {
        var middle = filled.Estimate;
        TimeSeries Wider(Matrix values) => new([.. middle.Nodes, .. sites.Names], values, middle.Delta, middle.Time);
        return filled with
        {
            Estimate = Wider(sites.WithEstimates(middle.ByNode)),
            Lower = Wider(sites.WithEnds(middle.ByNode, filled.Lower.ByNode, (1 - level) / 2)),
            Upper = Wider(sites.WithEnds(middle.ByNode, filled.Upper.ByNode, (1 + level) / 2)),
        };
    }

    /// <summary>
    /// A quick trend must have been put back: it has seen the values that the trial hides, and would make them look easy.
    /// </summary>
    private static FilledSeries FillGaps(TimeSeries series, Graph graph, FillOptions options)
    {
        var changes = series.HasGaps && !Seasons.IsPartOfYear(series) ? RegimeChange.In(series) : [];
        var even = EvenLevels.Of(series, changes);
        var (evened, warnings) = Gaps.Intervals(even.Apply(series), graph, options.Level);
        var three = Array.ConvertAll(evened, even.Undo);
        var rule = PossibleRule.Of(series, options.KeepsSign).Within(options, series.Nodes);
        var levelsOf = rule.Idle?.Levels(0, series.Rows);
        foreach (var own in Gaps.Cells(series).GroupBy(cell => cell / series.Rows))
        {
            var (bounds, levels) = (rule.ByNode[own.Key].Bounds, levelsOf?.Invoke(own.Key));
            foreach (var (filled, side) in three.Zip<TimeSeries, int>([0, -1, 1]))
                foreach (var cell in own)
                {
                    var idle = levels?[cell % series.Rows] + side * rule.Idle?.Margins[own.Key] ?? double.NaN;
                    filled.ByNode.Data[cell] = Math.Clamp(double.IsNaN(idle) ? filled.ByNode.Data[cell] : idle, bounds.Lower, bounds.Upper);
                }
        }
        var changed = changes is not [] && RegimeChange.Described(series, changes) is { } what
            ? new Warning(WarningCodes.RegimeChange, $"{what} Gaps before it and after it are each filled at their own level and spread.")
            : null;
        return new(three[0], three[1],
            three[2])
        { Warnings = [.. series.Preparation.Warnings.Concat(warnings).Append(changed).OfType<Warning>()] };
    }
}
