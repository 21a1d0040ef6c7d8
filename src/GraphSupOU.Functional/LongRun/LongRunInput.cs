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

    /// <summary>The greatest value that a node can take. By default there is one only if values crowd against it.</summary>
    public double? Max { get; init; }

    internal virtual Error? Problem =>
        Check.Bounds(Min, Max)
        ?? Seasons.CheckPeriods(Periods, int.MaxValue)
        ?? Check.That(Totals.All(total => total.IsValid(null)), $"A total needs some nodes, and one finite weight for each.");
}

/// <summary>A series in its own units, made ready for the long run.</summary>
/// <param name="Series">The series, with its gaps.</param>
/// <param name="Seasons">Its seasons.</param>
/// <param name="Graph">The network, which may have no edges.</param>
/// <param name="Limits">The least and the greatest value, if the user gave them.</param>
/// <param name="Totals">The weights of the nodes in each total, with one row per total.</param>
internal sealed record LongRunInput(TimeSeries Series, Seasons Seasons, Graph Graph, (double? Min, double? Max) Limits, Matrix Totals)
{
    /// <summary>A node with fewer values has no spread to speak of.</summary>
    private const int FewestValues = 5;

    private readonly Cached<WholeRecord> record = new();
    private readonly Cached<Interval[]> bounds = new();

    /// <summary>The bounds of each node.</summary>
    public Interval[] Bounds =>
        bounds.Get(() =>
            Work.Map(Series.Nodes.Count, node => PossibleValues.Of(Vectors.Sorted(Series.ByNode.RowSpan(node)), Limits.Min, Limits.Max)
                .Bounds));

    /// <summary>The series with every node over the whole period.</summary>
    public WholeRecord Record => record.Get(() => WholeRecord.Of(Series, Graph, Seasons, Bounds));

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
               let weights = Matrix.Create(totals.Count, series.Nodes.Count, (total, node) => totals[total][node])
               select new LongRunInput(series, seasons, aligned, (options.Min, options.Max), weights)
               {
                   Names = names,
                   Warnings =
                   [
                       .. (periods is null ? CalendarSeasons.Unsettled(series, choosesMethod: false).Where(_ => seasons.Periods is []) : []),
                    .. ShortRecords(series),
                ],
               };
    }

    /// <summary>The place in <see cref="Names"/> of what answers lead with: the first total, or else the largest node.</summary>
    public int Leading =>
        Totals.Rows > 0
            ? Series.Nodes.Count
            : NodeNames.ByName(Series.Nodes).MaxBy(node => Vectors.MeanOfPresent(Series.ByNode.RowSpan(node)));

    /// <summary>The bounds of a node, or after those of a total, from the bounds of all nodes.</summary>
    public Interval BoundsOf(Interval[] nodes, int channel) =>
        channel < nodes.Length ? nodes[channel] : PossibleValues.OfSum(nodes, [.. Totals.Row(channel - nodes.Length)]);

    /// <summary>A node's row of some values, or after those a total's. A total has a gap wherever one of its own nodes does.</summary>
    public ReadOnlySpan<double> Channel(Matrix values, int channel)
    {
        if (channel < values.Rows)
            return values.RowSpan(channel);
        var sum = new double[values.Columns];
        foreach (var (node, weight) in Totals.Row(channel - values.Rows).Index().Where(each => each.Item != 0))
            Vectors.AddScaled(weight, values.RowSpan(node), sum);
        return sum;
    }

    private static IEnumerable<Warning> ShortRecords(TimeSeries series)
    {
        if (series.Nodes.Where((_, node) => 2 * series.Missing[node] > series.Rows).ToArray() is [_, ..] names)
            yield return new(
                "short-records",
                $"Under half of the period was observed at {Wording.Names(names)}. The rest is inferred from the values that were seen, there and at any other nodes. That assumes that nothing changed in the gaps."
            );
    }
}
