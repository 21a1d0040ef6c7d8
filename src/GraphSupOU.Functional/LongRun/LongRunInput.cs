namespace GraphSupOU.Functional;

/// <summary>A series in its own units, made ready for the long run.</summary>
/// <param name="Series">The series, with its gaps.</param>
/// <param name="Seasons">Its seasons.</param>
/// <param name="Graph">The network, which may have no edges.</param>
/// <param name="Rule">The values that are possible.</param>
/// <param name="Totals">The weights of the nodes in each total, with one row per total.</param>
internal sealed record LongRunInput(TimeSeries Series, Seasons Seasons, Graph Graph, PossibleRule Rule, Matrix Totals)
{
    /// <summary>A node with fewer values has no spread to speak of.</summary>
    private const int FewestValues = 5;

    private readonly Cached<WholeRecord> record = new();

    /// <summary>The months and hours that each node never saw.</summary>
    public UnseenSeasons Unseen { get; } = UnseenSeasons.Of(Series);

    /// <summary>The series with every node over the whole period.</summary>
    public WholeRecord Record => record.Get(() => Gaps.Record(Series, Graph, Seasons, Rule.Bounds));

    /// <summary>The names of the nodes and then of the totals.</summary>
    public ValueList<string> Names { get; init; } = [];

    public ValueList<Warning> Warnings { get; private init; } = [];

    /// <summary>The caller's bounds.</summary>
    public ValueBounds Given { get; init; } = new();

    /// <summary>What is made of a step or a trend. In under a year either may be nothing but the season, and so is not followed.</summary>
    public ChangeRule Changes
    {
        get;
        init => field = Seasons.IsPartOfYear(Series) ? ChangeRule.Keep : value;
    }

    /// <summary>The drift along which the series was taken to today's level, or null.</summary>
    public PresentLevel? Level { get; private init; }

    public static Fin<LongRunInput> Of(TimeSeries given, Graph? graph, LongRunOptions options)
    {
        var series = given.Adjustments is [] ? given : given.Restore();
        var periods = options.Periods
            ?? (given.Adjustments.SelectMany(removed => removed.Periods).ToValueList() is [_, ..] removed ? removed : null);
        Total[] sums = [.. options.Totals.Where(total => total is not { Nodes: [var only], Weights: null } || only != total.Name)];
        ValueList<string> names = [.. series.Nodes, .. sums.Select(total => total.Name)];
        string[] sparse = [.. series.Nodes.Where((_, node) => series.Rows - series.Missing[node] < FewestValues)];
        return from valid in Check.All(
                options.Problem ?? Seasons.CheckPeriods(periods, series.Rows) ?? Seasons.CheckApart(options.Periods ?? [], series.Rows),
                series.CheckRows(FreeMemoryFit.FewestRows, "The long run"),
                Check.That(
                    sparse.Length == 0,
                    "unusable-column",
                    $"There are under {FewestValues} values at {Wording.Names(sparse)}. Leave them out with 'exclude'."
                ),
                sparse is [] ? series.CheckSizes() : null,
                Check.That(
                    names.Distinct().Count() == names.Count,
                    "duplicate-name",
                    $"Each total needs a name that no node or other total has."
                ),
                Check.That(
                    options.Totals.All(total => total.IsValid(series.Nodes.Count)),
                    $"A total of all nodes needs one weight for each."
                ),
                options.CheckAgainst(series)
            )
               from aligned in graph is null ? Graph.Isolated(series.Nodes) : graph.AlignTo(series.Nodes)
               from totals in options.Totals.Select(total => total.WeightsOf(series.Nodes)).Collect()
               let ofSums = totals.Where((_, k) => sums.Contains(options.Totals[k])).ToArray()
               let rule = PossibleRule.Of(series, periods: periods).Within(options, series.Nodes)
               let known = rule.WithIdleGapsSet(series)
               let seasons = Seasons.Of(known, periods)
               let weights = Matrix.Create(ofSums.Length, series.Nodes.Count, (total, node) => ofSums[total][node])
               select new LongRunInput(known, seasons, aligned, rule, weights)
               {
                   Names = names,
                   Given = options.Bounds,
                   Changes = options.Changes,
                   Subject = options.Totals is [var first, ..] ? names.Span.IndexOf(first.Name) : aligned.Outlet,
                   Warnings =
                   [
                       .. periods is null ? CalendarSeasons.Unsettled(series, seasons.Periods) : [],
                       .. Gaps.ShortRecords([.. series.Nodes.Where((_, node) => 2 * known.Missing[node] > series.Rows)]),
                   ],
               };
    }

    /// <summary>The place in <see cref="Names"/> of what answers for all nodes: the first total, or a river's outlet; or null.</summary>
    public int? Subject { get; private init; }

    /// <summary>What answers lead with: that, or else the largest node.</summary>
    public int Leading =>
        Subject ?? Series.Order.MaxBy(node =>
            (!TimeSeries.IsConstant(Series.ByNode.RowSpan(node)), Vectors.MeanOfPresent(Series.ByNode.RowSpan(node))));

    /// <summary>A node or a total as it stands in a sentence.</summary>
    public string InWords(int channel) => channel < Series.Nodes.Count ? Graph.InWords(channel) : $"the total '{Names[channel]}'";

    /// <summary>What a node never saw, or after those what any node of a total never saw.</summary>
    public SeasonParts UnseenBy(int channel) =>
        channel < Series.Nodes.Count
            ? Unseen.ByNode[channel]
            : Unseen.ByNode.Where((_, node) => Totals[channel - Series.Nodes.Count, node] != 0)
                .Aggregate(new SeasonParts(), (all, own) => all | own);

    /// <summary>Whether each of some rows is at a time of day and year that a node or total has seen.</summary>
    public bool[] OpenRows(int channel, long firstRow, int rows) => Unseen.Outside(UnseenBy(channel), firstRow, rows);

    /// <summary>The trend of each node and total, from the rows that were seen, and the one answer. A total's other rows are estimated.</summary>
    public (NodeTrend[] All, TrendFinding Finding) Trends()
    {
        var (trends, anomalies) = (new Trends(Series.Time, Seasons.Periods), Anomalies());
        var all = Work.Map(Names.Count, channel => trends.Of(Names[channel], anomalies(channel)), "trends");
        var subject = Subject is { } channel ? all[channel] with { Name = InWords(channel) } : null;
        return (all, new(new(all[..Series.Nodes.Count]), trends.Together(Series.Order, anomalies), subject));
    }

    /// <summary>The same questions of another series at these nodes. Its possible values are its own.</summary>
    public LongRunInput For(TimeSeries series) =>
        With(series, Seasons with { Time = series.Time }, PossibleRule.Of(series, periods: Seasons.Periods).Within(Given, series.Nodes));

    /// <summary>The series with its past taken to today's level.</summary>
    public LongRunInput AtPresent(double priorOfDrift = DriftFit.UsualPrior)
    {
        var level = PresentLevel.Of(this, priorOfDrift);
        return With(Series.With(level.ToPresent(Series.ByNode)), Seasons, Rule) with { Level = level };
    }

    public LongRunInput Warn(Warning? warning) => warning is null ? this : this with { Warnings = [.. Warnings, warning] };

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

    /// <summary>The values of a node or total, less its season.</summary>
    public Func<int, double[]> Anomalies()
    {
        var (fit, whole) = (new WaveFit(Seasons.Waves(Series.Rows)), Series.HasGaps ? Record.Expected : Series.ByNode);
        return channel =>
        {
            double[] values = [.. Channel(whole, channel)];
            if (!TimeSeries.IsConstant(values))
                fit.RemoveFrom(values);
            return SeenOnly(values, channel);
        };
    }

    /// <summary>A new record, since a copy would keep what this one has worked out from its own series.</summary>
    private LongRunInput With(TimeSeries series, Seasons seasons, PossibleRule rule) =>
        new(series, seasons, Graph, rule, Totals)
        {
            Names = Names,
            Subject = Subject,
            Warnings = Warnings,
            Given = Given,
            Changes = Changes,
        };

    /// <summary>Some values, with NaN put into the gaps of a node: 0 times NaN is NaN.</summary>
    private double[] SeenOnly(double[] values, int channel)
    {
        if (channel < Series.Nodes.Count && Series.Missing[channel] > 0)
            Vectors.AddScaled(0, Series.ByNode.RowSpan(channel), values);
        return values;
    }
}
