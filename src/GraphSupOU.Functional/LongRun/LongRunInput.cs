namespace GraphSupOU.Functional;

/// <summary>What outlooks and generated records both take from a series.</summary>
public abstract record LongRunOptions
{
    private protected LongRunOptions() { }

    /// <summary>Weighted sums of nodes, which get what each node gets.</summary>
    public ValueList<Total> Totals { get; init; } = [];

    /// <summary>
    /// The periods of the seasons, in rows. By default they are those that were removed from the series, or else the ones that its
    /// timestamps show.
    /// </summary>
    public ValueList<double>? Periods { get; init; }

    /// <summary>The least value that a node can take. By default it is 0 at a node that is never negative.</summary>
    public double? Min { get; init; }

    /// <summary>The greatest value that a node can take. By default there is one only if many values lie at it.</summary>
    public double? Max { get; init; }

    internal virtual Error? Problem =>
        Check.Bounds(Min, Max)
        ?? Seasons.CheckPeriods(Periods, int.MaxValue)
        ?? Check.That(Totals.All(total => total.IsValid(null)), $"A total needs some nodes, and one finite weight for each.");
}

/// <summary>A series in its own units, made ready for the long run.</summary>
/// <param name="Series">The series, with its gaps.</param>
/// <param name="Seasons">Its seasons.</param>
/// <param name="Bounds">The values that each node can take.</param>
/// <param name="Record">The series with every node over the whole period.</param>
/// <param name="Totals">The weights of the nodes in each total, with one row per total.</param>
internal sealed record LongRunInput(TimeSeries Series, Seasons Seasons, Interval[] Bounds, WholeRecord Record, Matrix Totals)
{
    /// <summary>A node with fewer values has no spread to speak of.</summary>
    private const int FewestValues = 5;

    /// <summary>The names of the nodes and then of the totals.</summary>
    public ValueList<string> Names { get; private init; } = [];

    public ValueList<Warning> Warnings { get; private init; } = [];

    public static Fin<LongRunInput> Of(TimeSeries given, Graph? graph, LongRunOptions options)
    {
        var series = given.Adjustments is [] ? given : given.Restore();
        var periods = options.Periods
            ?? (given.Adjustments.SelectMany(removed => removed.Periods).ToValueList() is [_, ..] removed ? removed : null);
        ValueList<string> names = [.. series.Nodes, .. options.Totals.Select(total => total.Name)];
        string[] sparse = [.. series.Nodes.Where((_, node) => series.Rows - series.Missing[node] < FewestValues)];
        return from valid in Check.All(
                options.Problem ?? Seasons.CheckPeriods(periods, series.Rows),
                Check.That(
                    series.Rows >= FreeMemoryFit.FewestRows,
                    "too-few-rows",
                    $"The long run needs at least {FreeMemoryFit.FewestRows} rows, but there are {series.Rows}. Use a longer series."
                ),
                Check.That(
                    sparse.Length == 0,
                    "unusable-column",
                    $"There are under {FewestValues} values at {Wording.Names(sparse)}. Leave them out with 'exclude'."
                ),
                Check.That(
                    names.Distinct().Count() == names.Count,
                    "duplicate-name",
                    $"Each total needs a name that no node or other total has."
                ),
                Check.That(
                    options.Totals.All(total => total.IsValid(series.Nodes.Count)),
                    $"A total of all nodes needs one weight for each."
                ),
                series.Outside(options.Min, options.Max) is { } outside ? new CodedError("outside-bounds", outside) : null
            )
               from aligned in graph is null ? Graph.Isolated(series.Nodes).ToFin() : graph.AlignTo(series.Nodes)
               from totals in options.Totals.Select(total => total.WeightsOf(series.Nodes)).Collect()
               let seasons = Seasons.Of(series, periods)
               let bounds = Work.Map(series.Nodes.Count, node => PossibleValues.Of(series.ByNode.RowSpan(node), options.Min, options.Max))
               let weights = Matrix.Create(totals.Count, series.Nodes.Count, (total, node) => totals[total][node])
               select new LongRunInput(series, seasons, bounds, WholeRecord.Of(series, aligned, seasons, bounds), weights)
               {
                   Names = names,
                   Warnings =
                   [
                       .. (periods is null ? CalendarSeasons.Unsettled(series, choosesMethod: false).Where(_ => seasons.Periods is []) : []),
                    .. ShortRecords(series),
                ],
               };
    }

    /// <summary>The bounds of each total.</summary>
    public Interval[] TotalBounds =>
        [.. Enumerable.Range(0, Totals.Rows).Select(total => PossibleValues.OfSum(Bounds, [.. Totals.Row(total)]))];

    /// <summary>Some values at the nodes, with those of the totals under them.</summary>
    public Matrix WithTotals(Matrix values) => Totals.Rows == 0 ? values : Matrix.Stack(values.View, (Totals * values).View);

    private static IEnumerable<Warning> ShortRecords(TimeSeries series)
    {
        if (series.Nodes.Where((_, node) => 2 * series.Missing[node] > series.Rows).ToArray() is [_, ..] names)
            yield return new(
                "short-records",
                $"Under half of the period was observed at {Wording.Names(names)}. The rest is inferred from the values that were seen, there and at any other nodes. That assumes that nothing changed in the gaps."
            );
    }
}
